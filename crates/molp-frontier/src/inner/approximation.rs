//! The state of the approximation: its hull, and the queue of facets that are still to be tested.

use std::collections::BinaryHeap;

use molp_enum::{Status, StopReason};
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::sparse::State;

use super::by_faces::ByFaces;
use super::facet_test::FacetTester;
use super::outer::Outer;
use super::pace::Pace;
use super::vertex_cones::VertexCones;
use crate::hull::{Added, HullFacet, Normal, is_point};
use crate::image::{Found, Image};
use crate::reduced::Reduced;
use crate::run::Run;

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
    /// The last normal that was tested on this thread.
    pub(super) last_tested: Option<Normal<F>>,
    /// The points in the hull, though some may no longer be vertices.
    pub(super) points: u64,
    /// In an approximate run with costly solves, the basis and the weights that gave each generator.
    pub(super) bases: Vec<Option<(Vec<State>, Vec<f64>)>>,
    /// In such a run, what the tests have shown. A checkpoint holds only the depths that it gave.
    pub(super) outer: Outer,
    pub(super) tests: u64,
    pub(super) pace: Pace,
    pub(super) insertion: Insertion<'a, F, N>,
    pub(super) attempt: Attempt<'a>,
    /// The operations that went into a hull or a solver that has been replaced, or is lent to a thread.
    pub(super) earlier_work: u64,
}

/// The order in which generators enter the hull.
pub(super) enum Insertion<'a, F, N> {
    /// As they are found, until the hull outgrows them.
    AsFound,
    /// It has, and takes in nothing more. The second hull is still to be begun.
    Outgrown,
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

    pub(super) fn has_outgrown(&self) -> bool {
        matches!(self.insertion, Insertion::Outgrown)
    }

    /// Whether the hull is to be built anew, face by face. An approximation has no use for that,
    /// as it is not to have all the vertices of any face. It also takes floats that find optima.
    fn is_too_large(&self) -> bool {
        let hull = &self.image.hull;
        matches!(self.insertion, Insertion::AsFound)
            && self.points > 0
            && !self.run.options.is_approximate()
            && !self.testers.iter().any(|tester| tester.has_false_optima)
            && hull.facet_count() > MAX_FACETS_PER_GENERATOR * hull.generators().len()
            && SOLVE_WORK_PER_HULL_WORK * hull.work() > self.work()
    }

    /// The depth that a facet may have.
    pub(super) fn allowed(&self, facet: &HullFacet<F>) -> f64 {
        self.tolerances.iter().map(|step| facet.reach(step)).reduce(f64::min).unwrap_or(0.0)
    }

    /// Whether it is an approximate run whose solves cost far more than a change of basis.
    pub(super) fn has_costly_solves(&self) -> bool {
        let revised = &self.testers[0].proposer.revised;
        let least = COSTLY_SOLVE * (self.tests + 1) * revised.factorisation_work();
        let is_costly = self.work() - self.image.hull.work() > least;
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
        let facet = self.image.hull.facet(number).filter(|_| !N::EXACT && self.has_costly_solves());
        let open = facet.filter(|facet| facet.depth > self.allowed(facet));
        if let Some(depth) = open.and_then(|facet| self.outer.depth(facet.normal.floats())) {
            self.image.hull.narrow_depth(number, depth);
        }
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
                self.points = self.image.vertices(&self.run.workers) as u64;
                if self.points >= most && !self.image.hull.holds(&generator, &self.run.workers)? {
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
                    if self.is_too_large() {
                        self.insertion = Insertion::Outgrown;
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
