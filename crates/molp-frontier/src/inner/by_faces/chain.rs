//! The choice of each next face in the chain: a facet of the last that holds many vertices.

use std::cmp::Ordering;

use molp_model::Real;
use molp_run::{Halt, sort_by};
use molp_simplex::arithmetic::Field;

use super::face_solver::FaceSolver;
use super::facet_walk::walk;
use super::generators::{DIRECTION_WEIGHT, is_point, lies_on, side, weight, with_length_one};
use super::polar::Polar;
use super::waiting::{Waiting, add_new};

/// Each face is sampled with up to so many random weights, or until so many in a row give no new
/// vertex.
const MAX_SAMPLES: usize = 60;
const MAX_REPEATS: usize = 5;
/// The steps without a find that end a walk on the whole image, and on a smaller face.
const MAX_FAILURES: [usize; 2] = [300, 150];
/// A face gets a walk if it has under this share of the points of the last face that got one.
const SHRINKING_BEFORE_WALK: f64 = 0.85;
/// A face with no more generators than this beyond its dimension has few facets, and ends the chain.
const SPARE_GENERATORS: usize = 4;
/// The searches for candidates on one face, and the candidates to check against the model after each.
const MAX_SEARCHES: usize = 12;
const CHECKS_PER_SEARCH: usize = 4;
/// The points that a search aims at in the first chain. The next two chains each double them.
const FIRST_TARGETS: usize = 8;
/// The candidates that are kept for the next face.
const MAX_CANDIDATES: usize = 64;
/// On a face with under half the weight of all, a candidate with this share of that will do.
const FAIR_SHARE: f64 = 0.6;
/// The length that a dominated point is given, so that the search avoids a facet that misses it.
const DOMINATED_LENGTH: f64 = 100.0;

/// The normals that may expose a large face.
pub struct Candidates {
    normals: Vec<Vec<f64>>,
    /// Whether to go on preferring a facet that holds every attained point of the face.
    seeks_whole_face: bool,
    /// The points that each search aims at, beside all the directions.
    targets: usize,
    /// The points that the last face with a walk had after it.
    points_at_walk: f64,
    /// The operations that the searches have taken.
    pub work: u64,
}

impl Candidates {
    /// Those for a chain after so many others. Each searches harder than the last.
    pub fn new(earlier_chains: u32) -> Self {
        Self {
            normals: Vec::new(),
            seeks_whole_face: true,
            targets: FIRST_TARGETS << earlier_chains.min(2),
            work: 0,
            points_at_walk: f64::INFINITY,
        }
    }

    /// The normal of the next face, unless the chain ends at the solver's. The vertices that are met
    /// on the way join those that wait.
    pub fn next_face<F: Field, N: Real>(
        &mut self,
        solver: &mut FaceSolver<'_, F>,
        waiting: &mut Vec<Waiting<F, N>>,
    ) -> Result<Option<Vec<f64>>, Halt> {
        self.find_vertices(solver, waiting)?;

        // A facet may hold all known points and miss many unknown ones. One that also holds the sum
        // of some dominated points is likely to hold every attained point.
        let (dimension, mut dominated) = (solver.dimension(), Vec::new());
        for search in 1..=MAX_SEARCHES {
            let on_face = waiting.iter().filter(|known| known.lies_on(solver.normals()));
            let mut generators: Vec<&[f64]> = on_face.map(|known| &known.unit[..]).collect();
            if generators.len() <= dimension + SPARE_GENERATORS || dimension <= 3 {
                break;
            }
            generators.extend((!dominated.is_empty()).then_some(&dominated[..]));
            let own: f64 = generators.iter().map(|generator| weight(generator)).sum();
            let all: f64 = waiting.iter().map(|known| weight(&known.unit)).sum();
            let enough =
                if own < all / 2.0 { own * FAIR_SHARE } else { own - 1.5 * DIRECTION_WEIGHT };
            let suffices =
                |normal: &Vec<f64>| weigh(normal, &generators).is_some_and(|own| own.0 > enough);
            if !self.normals.iter().any(suffices) {
                self.search(&generators, solver);
            }
            self.rank(&generators);
            let holds_all = |normal| generators.iter().all(|g| !is_point(g) || lies_on(normal, g));
            let holds_all = self.normals.last().is_some_and(|best| holds_all(best));
            self.seeks_whole_face &= search < MAX_SEARCHES && (holds_all || dominated.is_empty());

            let Some(normal) = self.best_valid(solver, waiting)? else { continue };
            let furthest = if self.seeks_whole_face && holds_all {
                solver.point_furthest_inside(&normal)?
            } else {
                None
            };
            let Some(point) =
                furthest.map(with_length_one).filter(|point| !lies_on(&normal, point))
            else {
                return Ok(Some(normal));
            };
            dominated.resize(point.len(), 0.0);
            dominated
                .iter_mut()
                .zip(point)
                .for_each(|(sum, entry)| *sum += DOMINATED_LENGTH * entry);
            self.normals.push(normal);
        }
        Ok(None)
    }

    /// Looks for vertices of the solver's face under random weights. It also walks over the facets of the
    /// whole image, and of each face that has far fewer points than the last on which it did.
    fn find_vertices<F: Field, N: Real>(
        &mut self,
        solver: &mut FaceSolver<'_, F>,
        waiting: &mut Vec<Waiting<F, N>>,
    ) -> Result<(), Halt> {
        let mut repeats = 0;
        for _ in 0..MAX_SAMPLES {
            let is_new = solver.random_vertex()?.is_some_and(|found| add_new(waiting, found));
            repeats = if is_new { 0 } else { repeats + 1 };
            if repeats == MAX_REPEATS {
                break;
            }
        }
        let points = |solver: &FaceSolver<'_, F>, waiting: &[Waiting<F, N>]| {
            let on_face = waiting.iter().filter(|known| known.lies_on(solver.normals()));
            on_face.filter(|known| is_point(&known.unit)).count() as f64
        };
        if points(solver, waiting) < SHRINKING_BEFORE_WALK * self.points_at_walk {
            let max_failures = MAX_FAILURES[usize::from(!solver.normals().is_empty())];
            self.work += walk(solver, waiting, max_failures)?;
            self.points_at_walk = points(solver, waiting);
        }
        Ok(())
    }

    /// Takes the best normal that holds on the whole face, if that is one of the first few.
    fn best_valid<F: Field, N: Real>(
        &mut self,
        solver: &mut FaceSolver<'_, F>,
        waiting: &mut Vec<Waiting<F, N>>,
    ) -> Result<Option<Vec<f64>>, Halt> {
        for normal in std::iter::from_fn(|| self.normals.pop()).take(CHECKS_PER_SEARCH) {
            match solver.vertex_beyond(&normal)? {
                Some(found) => _ = add_new(waiting, found),
                None => return Ok(Some(normal)),
            }
        }
        Ok(None)
    }

    /// Finds the facets that are furthest from single generators. Those tend to hold most others.
    fn search<F: Field>(&mut self, generators: &[&[f64]], solver: &mut FaceSolver<'_, F>) {
        let (mut points, mut targets): (Vec<&[f64]>, Vec<&[f64]>) =
            generators.iter().partition(|generator| is_point(generator));
        for _ in 0..self.targets.min(points.len()) {
            targets.push(points.swap_remove(solver.random_index(points.len())));
        }
        let Some(mut polar) = Polar::new(generators) else { return };
        let furthest = |target| polar.maximize(target).map(|()| polar.normal());
        self.normals.extend(targets.into_iter().map_while(furthest));
        self.work += polar.work;
    }

    /// Keeps the best normals for these generators, with the very best last.
    fn rank(&mut self, generators: &[&[f64]]) {
        let weighed = |normal: Vec<f64>| {
            weigh(&normal, generators).map(|(weight, held)| (weight, held, normal))
        };
        let mut ranked: Vec<_> = self.normals.drain(..).filter_map(weighed).collect();
        sort_by(&mut ranked, |a, b| b.0.total_cmp(&a.0));
        ranked.dedup_by(|a, b| a.1 == b.1);
        ranked.truncate(MAX_CANDIDATES);
        self.normals.extend(ranked.into_iter().rev().map(|(.., normal)| normal));
    }
}

/// The weight of the generators on a normal and which they are, if it exposes a proper face of theirs
/// with a point.
fn weigh(normal: &[f64], generators: &[&[f64]]) -> Option<(f64, Vec<bool>)> {
    let is_held = |generator: &&[f64]| match side(normal, generator) {
        Ordering::Less => None,
        side => Some(side.is_eq()),
    };
    let held: Vec<bool> = generators.iter().map(is_held).collect::<Option<_>>()?;
    let own = || generators.iter().zip(&held).filter(|(_, is_held)| **is_held).map(|(g, _)| *g);
    (own().any(is_point) && held.contains(&false)).then(|| own().map(weight).sum()).zip(Some(held))
}
