//! The main loop: test the open facets, and add what lies beyond them.

use std::collections::BinaryHeap;
use std::time::Instant;

use molp_enum::{Status, StopReason};
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::sparse::State;

use super::by_faces::ByFaces;
use super::facet_test::{FacetTest, FacetTester};
use super::outer::{Outer, distance, unit_halfspace};
use super::rounds::Rounds;
use super::vertex_cones::VertexCones;
use crate::assemble::{Found, Image};
use crate::hull::{Added, HullFacet, Normal, is_point};
use crate::reduced::Reduced;
use crate::run::Run;
use crate::search::Advance;

/// Bases are stored to start from once a solve takes this many times the work of a factorisation.
const COSTLY_SOLVE: u64 = 30;
/// A hull with more facets than this for each generator is built anew, face by face.
const MAX_FACETS_PER_GENERATOR: usize = 20;
/// That takes many solves, so it waits while the solves cost more than this many times the hull.
const SOLVE_WORK_PER_HULL_WORK: u64 = 16;

pub struct Inner<'a, F, N> {
    pub(super) run: &'a Run<'a>,
    pub(super) reduced: &'a Reduced<'a>,
    pub(super) image: Image<'a, F, N>,
    /// The error that is allowed: a facet's depth may be its normal's product with any of these.
    pub(super) tolerances: Vec<Vec<f64>>,
    /// Each scaled objective's range, once that is worked out for a gap.
    pub(super) ranges: Option<Vec<f64>>,
    pub(super) testers: Vec<FacetTester<'a, F>>,
    /// The facets to test, by priority and number. Among equals the newest go first, as their
    /// optima lie near the last one.
    pub(super) open: BinaryHeap<(u64, usize)>,
    /// The facets that have been considered for `open`.
    pub(super) queued: usize,
    /// The points in the hull, though some may no longer be vertices.
    pub(super) points: u64,
    /// In an approximate run with costly solves, the basis and the weights that gave each generator.
    pub(super) bases: Vec<Option<(Vec<State>, Vec<f64>)>>,
    /// In such a run, what the tests have shown. A checkpoint holds only the depths that it gave.
    pub(super) outer: Outer,
    pub(super) tests: u64,
    pub(super) rounds: Rounds,
    pub(super) insertion: Insertion<'a, F, N>,
    pub(super) attempt: Attempt<'a>,
    /// The operations that went into a hull or a solver that has been replaced.
    pub(super) earlier_work: u64,
}

/// The order in which generators enter the hull.
pub(super) enum Insertion<'a, F, N> {
    /// As they are found, until the hull outgrows them.
    AsFound,
    /// Face by face, into a second hull. The first one meanwhile bounds the error.
    ByFaces(Box<ByFaces<'a, F, N>>),
    /// As they are found, to the end.
    Final,
}

/// The attempt to finish without facets. A run that resumes from a checkpoint begins it again.
pub(super) enum Attempt<'a> {
    NotBegun,
    Begun(Box<VertexCones<'a>>),
    Failed,
}

impl<'a, F: Field, N: Real> Inner<'a, F, N> {
    pub(super) fn work(&self) -> u64 {
        let own = self.testers.iter().map(FacetTester::work).sum::<u64>() + self.image.hull.work();
        own + self.earlier_work + self.by_faces().map_or(0, ByFaces::work)
    }

    pub(super) fn by_faces(&self) -> Option<&ByFaces<'a, F, N>> {
        if let Insertion::ByFaces(by_faces) = &self.insertion { Some(by_faces) } else { None }
    }

    /// Whether the hull is to be built anew, face by face. An approximation has no use for that,
    /// as it is not to have all the vertices of any face. It also takes floats that find optima.
    pub(super) fn has_outgrown(&self) -> bool {
        let hull = &self.image.hull;
        matches!(self.insertion, Insertion::AsFound)
            && self.points > 0
            && !self.run.options.is_approximate()
            && !self.testers.iter().any(|tester| tester.has_false_optima)
            && hull.facet_count() > MAX_FACETS_PER_GENERATOR * hull.generators().len()
            && SOLVE_WORK_PER_HULL_WORK * hull.work() > self.work()
    }

    /// Tests facets for about this many operations.
    pub(super) fn refine(&mut self, work: u64) -> Result<Advance<N>, Halt> {
        // The first facets are all tested before any is cut off. Later ones inherit their depths,
        // so there is a bound on the error from then on.
        self.queue_new_facets();
        let (mut found, until) = (Vec::new(), self.work().saturating_add(work));
        while self.points == 1 && !self.open.is_empty() {
            found.extend(self.test(Some(1))?);
        }
        loop {
            if let Some(status) = self.add_found(found)? {
                return Ok(Advance::Ended(status));
            }
            self.queue_new_facets();
            if self.open.is_empty() {
                return Ok(Advance::Ended(Status::Solved));
            } else if self.run.is_out_of_memory(|| self.image.reserve(self.run.options)) {
                return Ok(Advance::Ended(Status::Stopped(StopReason::MemoryLimit)));
            } else if self.work() > until || self.has_outgrown() {
                return Ok(Advance::Paused);
            }
            let began = Instant::now();
            found = self.test(self.rounds.share())?;
            self.rounds.note(began.elapsed(), !found.is_empty());
        }
    }

    /// The depth that a facet may have.
    pub(super) fn allowed(&self, facet: &HullFacet<F>) -> f64 {
        self.tolerances.iter().map(|step| facet.reach(step)).reduce(f64::min).unwrap_or(0.0)
    }

    /// Whether it is an approximate run whose solves cost far more than a change of basis.
    fn has_costly_solves(&self) -> bool {
        let revised = &self.testers[0].proposer.revised;
        let is_costly =
            revised.work() > COSTLY_SOLVE * (self.tests + 1) * revised.factorisation_work();
        !self.tolerances.is_empty() && (is_costly || self.run.options.solver.is_some())
    }

    pub(super) fn queue_new_facets(&mut self) {
        let created = self.image.hull.facets_created();
        for number in std::mem::replace(&mut self.queued, created)..created {
            self.bound_depth(number);
            let facet = self.image.hull.facet(number);
            let Some(facet) = facet.filter(|facet| !facet.normal.is_at_infinity()) else {
                continue;
            };
            let allowed = self.allowed(facet);
            if allowed == 0.0 || facet.depth > allowed {
                // Where the order costs nothing, the widest gap goes first. Of those with no bound
                // the oldest does, so that later facets inherit one.
                let width = (facet.depth / allowed).min(f64::MAX / (1 + number) as f64);
                let width = if self.has_costly_solves() { width } else { 0.0 };
                let is_ordered = matches!(self.insertion, Insertion::Final);
                self.open.push((if is_ordered { u64::MAX } else { width.abs().to_bits() }, number));
            }
        }
    }

    /// Narrows a facet's depth by the outer approximation, if a test would cost far more.
    fn bound_depth(&mut self, number: usize) {
        let facet = self.image.hull.facet(number).filter(|_| self.has_costly_solves());
        let open = facet.filter(|facet| facet.depth > self.allowed(facet));
        if let Some(depth) = open.and_then(|facet| self.outer.depth(facet.normal.floats())) {
            self.image.hull.narrow_depth(number, depth);
        }
    }

    /// The stored basis of a generator on a facet whose weights were nearest to its normal.
    fn nearest_basis(&self, facet: &HullFacet<F>) -> Option<&[State]> {
        let own = shares(&facet.normal);
        let stored = facet.generators.iter().filter_map(|&g| self.bases.get(g as usize)?.as_ref());
        Some(&stored.min_by(|a, b| distance(&own, &a.1).total_cmp(&distance(&own, &b.1)))?.0)
    }

    /// Has each thread test up to `share` facets, until it finds something beyond one. With no
    /// share, one thread tests one.
    fn test(&mut self, share: Option<usize>) -> Result<Vec<Beyond<F, N>>, Halt> {
        let threads = share.map_or(1, |_| self.run.workers.size().min(self.open.len()).max(1));
        while self.testers.len() < threads {
            let proposer =
                self.testers[0].proposer.fork(self.run.load_solver(self.reduced).ok().flatten());
            let (fine, keeps_plans) = (self.reduced.fine(), self.run.options.keeps_plans());
            self.testers.push(FacetTester::new(fine, proposer, keeps_plans, &self.run.stop));
        }
        let (mut open, mut testers) =
            (std::mem::take(&mut self.open), std::mem::take(&mut self.testers));
        let present = std::iter::from_fn(|| open.pop()).filter_map(|entry| {
            let facet = self.image.hull.facet(entry.1)?;
            Some((entry, &facet.normal, self.allowed(facet), self.nearest_basis(facet)))
        });
        let taken: Vec<_> =
            present.take(if threads == 1 { 1 } else { threads * share.unwrap_or(1) }).collect();
        let parts: Vec<_> = taken.chunks(taken.len().div_ceil(threads).max(1)).collect();
        let answers =
            self.run.workers.map(testers.iter_mut().zip(&parts).collect(), |(tester, part)| {
                let mut tests: Vec<FacetTest<F, N>> = Vec::new();
                for (_, normal, allowed, start) in part.iter() {
                    start.iter().for_each(|states| tester.proposer.set_states(states));
                    tests.push(tester.test(normal, *allowed)?);
                    if tests.last().is_some_and(|test| test.beyond.is_some()) {
                        break;
                    }
                }
                Ok(tests)
            });
        let entries: Vec<Vec<_>> =
            parts.iter().map(|part| part.iter().map(|t| t.0).collect()).collect();
        (self.open, self.testers) = (open, testers);
        let answers: Result<Vec<_>, Halt> = answers.into_iter().collect();
        let answers = answers.inspect_err(|_| self.open.extend(entries.iter().flatten()))?;

        let mut found = Vec::new();
        for (thread, (entries, tests)) in entries.iter().zip(answers).enumerate() {
            self.open.extend(&entries[tests.len()..]);
            for (&(_, number), test) in entries.iter().zip(tests) {
                self.tests += 1;
                self.image.hull.narrow_depth(number, test.depth);
                let facet = self.image.hull.facet(number).filter(|_| self.has_costly_solves());
                facet.iter().for_each(|facet| self.outer.add(facet.normal.floats(), test.depth));
                let Some(generator) = test.beyond else { continue };
                let basis =
                    facet.map(|f| (self.testers[thread].states().to_vec(), shares(&f.normal)));
                found.push((generator, basis));
            }
        }
        Ok(found)
    }

    /// Adds what was found to the hull. Gives the status if that ends the run.
    pub(super) fn add_found(
        &mut self,
        found: Vec<Beyond<F, N>>,
    ) -> Result<Option<Status<N>>, Halt> {
        for (Found { generator, plan }, basis) in found {
            if self.has_outgrown() {
                break;
            }
            let is_point = is_point(&generator);
            let most = self.run.options.max_vertices.unwrap_or(u64::MAX);
            if is_point && self.points >= most {
                self.points = self.image.vertices() as u64;
                if self.points >= most && !self.image.hull.holds(&generator)? {
                    return Ok(Some(Status::Stopped(StopReason::VertexLimit)));
                }
            }
            match self.image.add(generator.clone(), plan, &self.run.workers, &self.run.stop)? {
                Added::Inside => {}
                Added::Outside => {
                    self.points += u64::from(is_point);
                    if basis.is_some() {
                        self.bases.resize(self.image.hull.generators().len() - 1, None);
                        self.bases.push(basis);
                    }
                }
                Added::Line => {
                    return Ok(Some(Status::NoVertex(self.image.direction(&generator, None).y)));
                }
            }
        }
        Ok(None)
    }
}

/// A generator, with the basis and the weights that gave it if they are to be stored.
pub(super) type Beyond<F, N> = (Found<F, N>, Option<(Vec<State>, Vec<f64>)>);

/// A normal's weights in floats, with sizes that add up to 1.
fn shares<F: Field>(normal: &Normal<F>) -> Vec<f64> {
    unit_halfspace(normal.floats()).0
}
