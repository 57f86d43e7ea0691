//! The choice of each next face in the chain: a facet of the last that holds many vertices.

use molp_model::Real;
use molp_run::{Halt, sort_by};
use molp_simplex::arithmetic::Field;

use super::face_solver::FaceSolver;
use super::large_facet::{self, DIRECTION_WEIGHT, dot, is_point, lies_on, weight, with_length_one};
use super::waiting::{Waiting, add_new};
use crate::run::Run;

/// Each face is sampled with up to so many random weights, or until so many in a row give no new
/// vertex.
const MAX_SAMPLES: usize = 60;
const MAX_REPEATS: usize = 5;
/// A face with no more generators than this beyond its dimension has few facets, and ends the chain.
const SPARE_GENERATORS: usize = 4;
/// The searches for candidates on one face, and the candidates to check against the model after each.
const MAX_SEARCHES: usize = 12;
const CHECKS_PER_SEARCH: usize = 4;
/// The points that a search aims at in the first chain. The next three chains each double them.
const FIRST_TARGETS: usize = 4;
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
    /// The operations that the searches have taken.
    pub work: u64,
}

impl Candidates {
    /// Those for a chain after so many others. Each searches harder than the last.
    pub fn new(earlier_chains: u32) -> Self {
        Self {
            normals: Vec::new(),
            seeks_whole_face: true,
            targets: FIRST_TARGETS << earlier_chains.min(3),
            work: 0,
        }
    }

    /// The normal of the next face, unless the chain ends at the solver's. The vertices that are met
    /// on the way join those that wait.
    pub fn next_face<F: Field, N: Real>(
        &mut self,
        solver: &mut FaceSolver<'_, F>,
        waiting: &mut Vec<Waiting<F, N>>,
        run: &Run<'_>,
    ) -> Result<Option<Vec<f64>>, Halt> {
        let mut repeats = 0;
        for _ in 0..MAX_SAMPLES {
            let is_new = solver.random_vertex()?.is_some_and(|found| add_new(waiting, found));
            repeats = if is_new { 0 } else { repeats + 1 };
            if repeats == MAX_REPEATS {
                break;
            }
        }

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
            if !self.normals.iter().any(|normal| held_weight(normal, &generators) > Some(enough)) {
                self.search(&generators, solver, run)?;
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

    fn search<F: Field>(
        &mut self,
        generators: &[&[f64]],
        solver: &mut FaceSolver<'_, F>,
        run: &Run<'_>,
    ) -> Result<(), Halt> {
        let (mut points, mut targets): (Vec<&[f64]>, Vec<&[f64]>) =
            generators.iter().partition(|generator| is_point(generator));
        for _ in 0..self.targets.min(points.len()) {
            targets.push(points.swap_remove(solver.random_index(points.len())));
        }
        let (normals, work) = large_facet::normals(generators, &targets, run)?;
        self.normals.extend(normals);
        self.work += work;
        Ok(())
    }

    /// Keeps the best normals for these generators, with the very best last.
    fn rank(&mut self, generators: &[&[f64]]) {
        let weighed = |normal: Vec<f64>| Some((held_weight(&normal, generators)?, normal));
        let mut ranked: Vec<_> = self.normals.drain(..).filter_map(weighed).collect();
        sort_by(&mut ranked, |a, b| b.0.total_cmp(&a.0));
        ranked.dedup_by(|a, b| generators.iter().all(|g| lies_on(&a.1, g) == lies_on(&b.1, g)));
        ranked.truncate(MAX_CANDIDATES);
        self.normals.extend(ranked.into_iter().rev().map(|(_, normal)| normal));
    }
}

/// The weight of the generators on a normal, if it exposes a proper face of theirs with a point.
fn held_weight(normal: &[f64], generators: &[&[f64]]) -> Option<f64> {
    let (mut held, mut has_point, mut is_proper) = (0.0, false, false);
    for generator in generators {
        if lies_on(normal, generator) {
            held += weight(generator);
            has_point |= is_point(generator);
        } else if dot(normal, generator) < 0.0 {
            return None;
        } else {
            is_proper = true;
        }
    }
    (has_point && is_proper).then_some(held)
}
