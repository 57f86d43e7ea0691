//! Replaces a hull that has outgrown its generators with one that is built face by face.

use molp_enum::{Status, StopReason};
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;

use super::approximation::{Inner, Insertion};
use super::by_faces::{ByFaces, FaceSolver};
use crate::image::Image;
use crate::search::Advance;

/// The least depth that a facet inherits.
const MIN_DEPTH: f64 = 1e-100;

impl<'a, F: Field, N: Real> Inner<'a, F, N> {
    pub(super) fn new_by_faces(&self) -> Box<ByFaces<'a, F, N>> {
        let solver = FaceSolver::new(self.run, self.reduced, self.testers[0].proposer.fork(None));
        Box::new(ByFaces::new(self.run, solver, &self.image))
    }

    /// Builds the second hull for about this many operations.
    pub(super) fn build_by_faces(&mut self, work: u64) -> Result<Advance<N>, Halt> {
        let run = self.run;
        if self.has_outgrown() {
            self.insertion = Insertion::ByFaces(self.new_by_faces());
        }
        let Insertion::ByFaces(by_faces) = &mut self.insertion else { return Ok(Advance::Paused) };
        let until = by_faces.work().saturating_add(work);
        while by_faces.step()? {
            if run.options.max_vertices.is_some_and(|most| by_faces.point_count() as u64 > most) {
                return Ok(Advance::Ended(Status::Stopped(StopReason::VertexLimit)));
            } else if run.is_out_of_memory(|| by_faces.image.reserve(run.options)) {
                return Ok(Advance::Ended(Status::Stopped(StopReason::MemoryLimit)));
            } else if by_faces.work() > until {
                return Ok(Advance::Paused);
            }
        }
        // With all the first hull's points, the second keeps its bound on the error.
        by_faces.include(&self.image)?;
        self.take_second_hull();
        Ok(Advance::Paused)
    }

    /// Goes on with the second hull, all of whose facets are to be tested.
    fn take_second_hull(&mut self) {
        let work = self.work();
        if let Insertion::ByFaces(by_faces) =
            std::mem::replace(&mut self.insertion, Insertion::Final)
        {
            let first = std::mem::replace(&mut self.image, by_faces.image);
            self.inherit_depths(&first);
        }
        let hull = &self.image.hull;
        self.points = hull.point_count() as u64;
        self.queued = hull.facets_created();
        let is_open =
            |&n: &usize| hull.facet(n).is_some_and(|facet| !facet.normal.is_at_infinity());
        self.queue_in_order((0..self.queued).filter(is_open).collect());
        self.earlier_work += work - self.work();
    }

    /// Bounds each facet's depth by the error of a hull that lies inside this one.
    fn inherit_depths(&mut self, inside: &Image<'a, F, N>) {
        let order = &self.run.order;
        let steps = [inside.interior(order), inside.step_within(order, &inside.hull.ranges())];
        let bounds = steps.map(|step| Some((inside.hull.error_bound(&step)?, step)));
        let hull = &mut self.image.hull;
        for number in 0..hull.facets_created() {
            let Some(facet) = hull.facet(number) else { continue };
            let depths = bounds.iter().flatten().map(|(bound, step)| bound * facet.reach(step));
            // A depth of 0 would count as a proof.
            let depth =
                depths.map(|depth| depth.max(MIN_DEPTH).next_up()).fold(f64::INFINITY, f64::min);
            hull.narrow_depth(number, if facet.normal.is_at_infinity() { 0.0 } else { depth });
        }
    }

    /// Makes these the open facets, with those that share most generators side by side.
    pub(super) fn queue_in_order(&mut self, numbers: Vec<usize>) {
        self.open = (1..).zip(self.image.hull.in_test_order(numbers, &self.run.workers)).collect();
    }
}
