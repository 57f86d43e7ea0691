//! The inner approximation, which is the dual form of Benson's algorithm.
//!
//! Keep the hull of what has been found. Take a facet and minimise its normal over the feasible
//! set. If the optimum lies beyond the facet, add it; if not, the facet is final.

mod approximation;
mod by_faces;
mod facet_test;
mod outer;
mod pace;
mod refine;
mod reorder;
mod start;
mod stored;
mod stored_image;
mod vertex_cones;
mod without_facets;

use molp_enum::Status;
use molp_model::Real;
use molp_run::Halt;
use molp_run::checkpoint::Encoder;

pub use self::approximation::Inner;
use crate::checkpoint::Stored;
use crate::frontier::Frontier;
use crate::options::Engine;
use crate::search::{Advance, Search, Tally};

impl<F: Stored, N: Real> Search<N> for Inner<'_, F, N> {
    fn advance(&mut self, work: u64) -> Result<Advance<N>, Halt> {
        let status = if self.points == 0 {
            self.find_first_point()?
        } else if self.run.options.gap > 0.0 && self.ranges.is_none() {
            self.find_ranges()?
        } else if self.has_outgrown() || self.by_faces().is_some() {
            if self.cover_cones()? {
                return Ok(Advance::Ended(Status::Solved));
            }
            return self.build_by_faces(work);
        } else {
            return self.refine(work);
        };
        Ok(status.map_or(Advance::Paused, Advance::Ended))
    }

    fn tally(&self) -> Tally {
        let open = self.open.len().min(self.image.hull.facet_count());
        let pending =
            self.by_faces().map_or(open, |by_faces| by_faces.image.hull.facet_count()) as u64;
        let found = self.by_faces().map_or(0, |by_faces| by_faces.point_count() as u64);
        Tally { engine: Engine::Inner, work: self.work(), found: self.points.max(found), pending }
    }

    fn gap(&self) -> Option<f64> {
        self.image.gap(&self.run.order, self.ranges.as_deref())
    }

    fn reserve(&self) -> usize {
        self.by_faces().map_or(&self.image, |by_faces| &by_faces.image).reserve(self.run.options)
    }

    fn save(&mut self, to: &mut Encoder<'_>) {
        self.write(to);
    }

    fn finish(&mut self, status: Status<N>) -> Result<Frontier<N>, Halt> {
        if self.points == 0 || !matches!(status, Status::Solved | Status::Stopped(_)) {
            return Ok(Frontier::empty(status, Engine::Inner));
        } else if let Some(frontier) = self.frontier_by_cones() {
            return frontier;
        }
        let (error_bound, gap) = (self.image.error_bound(&self.run.order), self.gap());
        let most = self
            .run
            .options
            .max_vertices
            .map_or(usize::MAX, |most| most.saturating_sub(self.points) as usize);
        let further = self.by_faces().map_or(Vec::new(), |by_faces| {
            by_faces.points_beside(self.image.hull.generators()).take(most).collect()
        });
        Ok(Frontier { error_bound, gap, ..self.image.finish_with(further, status, self.run)? })
    }
}
