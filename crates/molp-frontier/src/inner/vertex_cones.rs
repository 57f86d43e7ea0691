//! A proof that the known vertices are all there are, which takes no facets.
//!
//! Each known vertex is the best of them under a cone of weights, and these cones cover all weights.
//! If one basis is optimal throughout each cone, no other vertex is optimal anywhere. That takes a
//! small linear program for each of the basis's edges, where a hull can take billions of facets. An
//! edge that fails gives weights under which to look for a new vertex.
//!
//! A highly degenerate vertex needs several bases for its cone, and then this gives up.

use std::collections::HashSet;

use molp_lp::certified::{Session, Solved, SparseForms};
use molp_model::{Bounds, Number, Real};
use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::{Field, as_floats, negated_if};
use molp_simplex::model::{Model, Objective};
use molp_simplex::sparse::{Certifier, Proof, Revised, next_random};

use crate::hull::is_point;
use crate::reduced::{Fine, Reduced};
use crate::run::Run;

/// The bases that are tried on one cone.
const MAX_BASES: usize = 4;
/// The scaled rows are relaxed by about this much, so that floats choose a basis with the least
/// dual values. A row that does not matter then has none, and does not narrow the basis's weights.
const RELAXATION: f64 = 1e-5;
/// About the operations for each coefficient of a program over a cone: to build it, and to solve it.
const BUILD_WORK: u64 = 500;
const SOLVE_WORK: u64 = 30;

/// A generator of the image, with the presolved model's scaled point or direction behind it.
pub struct Attained {
    pub generator: Vec<Number>,
    pub x: Vec<Number>,
    /// Whether it is a point that has been proved to be a vertex.
    pub is_vertex: bool,
}

pub struct VertexCones<'a> {
    fine: &'a Fine<Number>,
    stop: &'a Stop,
    revised: Revised<'a>,
    certifier: Certifier<'a, Number>,
    /// The ordering cone's directions, and weights that are positive on them.
    ordering: Vec<Vec<Number>>,
    central_weights: Vec<Number>,
    pub attained: Vec<Attained>,
    /// How many of those have been dealt with.
    done: usize,
    work: u64,
}

/// What the optimum under some weights turned out to be.
enum Optimum {
    New,
    Known(usize),
}

impl<'a> VertexCones<'a> {
    /// Starts from a solver's basis.
    pub fn new(run: &'a Run<'a>, reduced: &'a Reduced<'a>, solver: &Revised<'a>) -> Self {
        let (mut revised, mut random) = (Revised::new(&reduced.float), 1);
        revised.set_states(solver.states());
        let bounds = reduced.float.float_bounds().into_iter().enumerate();
        for (row, [lower, upper]) in bounds.skip(reduced.float.width()) {
            let step = if lower < upper { RELAXATION * next_random(&mut random) } else { 0.0 };
            revised.set_bounds(row, [lower - step, upper + step]);
        }
        let scaled = |vector: &[Number], power: i32| -> Vec<Number> {
            let pairs = vector.iter().zip(reduced.units());
            pairs.map(|(entry, unit)| entry * &unit.abs().powi(power).to_number()).collect()
        };
        let fine = reduced.fine();
        Self {
            fine,
            stop: &run.stop,
            revised,
            certifier: Certifier::new(&fine.form),
            ordering: run.order.generators.iter().map(|direction| scaled(direction, 1)).collect(),
            central_weights: scaled(&run.order.central_weights(), -1),
            attained: Vec::new(),
            done: 0,
            work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.work + self.revised.work() + self.certifier.work()
    }

    pub fn is_complete(&self) -> bool {
        self.done == self.attained.len() && self.attained.iter().any(|known| known.is_vertex)
    }

    /// Finds a generator, or deals with one. It is unsettled if no proof of this kind is in reach.
    pub fn step(&mut self) -> Result<(), Halt> {
        if !self.attained.iter().any(|known| is_point(&known.generator)) {
            // After a direction, any feasible point will do.
            let mut weights = self.central_weights.clone();
            weights
                .iter_mut()
                .filter(|_| !self.attained.is_empty())
                .for_each(|w| *w = Number::ZERO);
            return self.minimize(&weights).map(drop);
        }
        let own = self.attained.get(self.done).ok_or(Halt::Unsettled)?;
        if !is_point(&own.generator) || self.cover_cone()? {
            self.done += 1;
        }
        Ok(())
    }

    /// Whether the next point's cone is empty or one basis covers it. If not, it found a generator.
    fn cover_cone(&mut self) -> Result<bool, Halt> {
        let (rows, count) = (self.cone_rows(), self.central_weights.len());
        let size = (rows.len() * count) as u64;
        self.work += BUILD_WORK * size;
        // With each row at least 1, the weights are inside the cone, and their rays are the cone.
        let (free, positive) =
            (Bounds::default(), Bounds { lower: Some(Number::ONE), upper: None });
        let axes = Vec::from_iter((0..count).map(|k| [(k, Number::ONE)]));
        let objective = |terms| Objective { terms, constant: Number::ZERO, maximised: false };
        let forms = SparseForms::new(Model {
            bounds: [vec![&free; count], vec![&positive; rows.len()]].concat(),
            rows: rows.iter().map(Vec::as_slice).collect(),
            objectives: axes.iter().map(|terms| objective(&terms[..])).collect(),
        });
        let mut cone = Session::new(&forms, false, None).map_err(|_| Halt::Unsettled)?;
        let inside = match cone.minimize(&self.ordering[0], self.stop)? {
            Solved::Optimal(weights) => weights.x,
            Solved::Infeasible(_) => return Ok(true),
            Solved::Unbounded(_) => return Err(Halt::Unsettled),
        };
        cone.wants_numbers = false;

        let (mut weights, mut passed) = (inside.clone(), HashSet::new());
        'bases: for _ in 0..MAX_BASES {
            match self.minimize(&weights)? {
                Optimum::New => return Ok(false),
                Optimum::Known(index) if index == self.done => {}
                Optimum::Known(_) => break,
            }
            for edge in self.edges() {
                if !passed.contains(&edge) {
                    self.work += SOLVE_WORK * size;
                    if let Solved::Unbounded(ray) = cone.minimize(&edge, self.stop)? {
                        weights = moved_inside(&ray, &inside, &edge);
                        continue 'bases;
                    }
                    passed.insert(edge);
                }
            }
            self.attained[self.done].is_vertex = true;
            return Ok(true);
        }
        Err(Halt::Unsettled)
    }

    /// The step from the next point to each other one, and each direction.
    fn cone_rows(&self) -> Vec<Vec<(usize, Number)>> {
        let own = &self.attained[self.done].generator;
        let others = self.attained.iter().map(|known| &known.generator).filter(|g| *g != own);
        let step = |other: &Vec<Number>| -> Vec<Number> {
            let (last, y) = (&other[own.len() - 1], &other[..own.len() - 1]);
            y.iter().zip(own).map(|(other, own)| other - &(own * last)).collect()
        };
        let terms = |row: Vec<Number>| (0..).zip(row).filter(|(_, a)| !a.is_zero()).collect();
        self.ordering.iter().cloned().chain(others.map(step)).map(terms).collect()
    }

    /// How the objectives change along each edge of the certifier's basis.
    fn edges(&mut self) -> Vec<Vec<Number>> {
        let count = self.central_weights.len();
        let axis = |k: usize| Vec::from_iter((0..count).map(|i| i32::from(i == k).into()));
        let rates = Vec::from_iter((0..count).map(|k| self.certifier.reduced_costs(&axis(k))));
        let (bounds, mut edges) = (self.revised.true_bounds(), Vec::new());
        for side in self.certifier.nonbasic_sides() {
            let is_free = bounds[side.variable].iter().all(|end| end.is_infinite());
            for falls in [side.upper].into_iter().chain(is_free.then_some(!side.upper)) {
                let changes = rates.iter().map(|rates| &rates.values[side.variable]);
                edges.push(changes.map(|change| negated_if(change, falls)).collect());
            }
        }
        edges
    }

    fn minimize(&mut self, weights: &[Number]) -> Result<Optimum, Halt> {
        let ending = self.revised.minimize(&as_floats(weights).0, f64::INFINITY, self.stop)?;
        let (x, is_point) =
            match self.certifier.minimize(weights, self.revised.states(), ending, self.stop)? {
                Proof::Optimal { point, .. } => (point, true),
                Proof::Unbounded(direction) => (direction, false),
                Proof::Infeasible(_) => return Err(Halt::Unsettled),
            };
        let generator = self.fine.generator(&self.fine.form.image(&x), is_point);
        let known = self.attained.iter().position(|known| known.generator == generator);
        self.attained.extend(known.is_none().then_some(Attained {
            generator,
            x,
            is_vertex: false,
        }));
        Ok(known.map_or(Optimum::New, Optimum::Known))
    }
}

/// Weights between a ray of the cone and its inside, under which an edge still lowers the cost.
fn moved_inside(ray: &[Number], inside: &[Number], edge: &[Number]) -> Vec<Number> {
    let [fall, rise] = [ray, inside].map(|weights| Number::dot(weights, edge).to_f64().abs());
    let most = 1.0 / as_floats(inside).1;
    let share = (fall / (2.0 * rise)).min(most).min(f64::MAX).to_number();
    ray.iter().zip(inside).map(|(ray, inside)| inside * &share + ray).collect()
}
