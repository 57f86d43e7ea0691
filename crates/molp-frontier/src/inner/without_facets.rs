//! Tries to finish by the vertices' cones while a large hull is built, if its facets are not wanted.

use molp_enum::Status;
use molp_model::{Number, Real};
use molp_run::Halt;
use molp_simplex::arithmetic::Field;

use super::approximation::{Attempt, Inner, Insertion};
use super::vertex_cones::{Attained, VertexCones};
use crate::frontier::Frontier;
use crate::hull::is_point;
use crate::image::{Found, Image};
use crate::options::Engine;
use crate::plans::Plans;

/// The attempt starts once the run has cost this many exact factorisations.
const FACTORISATIONS_BEFORE_ATTEMPT: u64 = 20;
/// It then gets one operation for this many of the hull's.
const HULL_WORK_PER_OPERATION: u64 = 3;

impl<F: Field, N: Real> Inner<'_, F, N> {
    /// Gives the attempt its share of the work. True once it has proved the frontier.
    pub(super) fn cover_cones(&mut self) -> Result<bool, Halt> {
        let (work, revised) = (self.work(), &self.testers[0].proposer.revised);
        let least = FACTORISATIONS_BEFORE_ATTEMPT * Number::COST * revised.factorisation_work();
        if matches!(self.attempt, Attempt::NotBegun)
            && work > least
            && !self.run.options.needs_hull()
        {
            self.attempt = Attempt::Begun(VertexCones::new(self.run, self.reduced, revised).into());
        }
        let Attempt::Begun(cones) = &mut self.attempt else { return Ok(false) };
        let (known, mut ending) = (cones.attained.len(), Ok(()));
        while ending.is_ok()
            && !cones.is_complete()
            && cones.work() < work / HULL_WORK_PER_OPERATION
        {
            ending = cones.step();
        }
        let is_complete = cones.is_complete();
        let (reduced, keeps_plans) = (self.reduced, self.run.options.keeps_plans());
        if let Insertion::ByFaces(by_faces) = &mut self.insertion {
            for Attained { generator, x, .. } in &cones.attained[known..] {
                by_faces.keep_if_new(is_point(generator).then(|| Found {
                    generator: generator.iter().map(F::of).collect(),
                    plan: keeps_plans.then(|| reduced.fine::<Number>().plan(x, true)),
                }));
            }
        }
        let vertices = cones.attained.iter().filter(|known| known.is_vertex).count() as u64;
        let has_too_many = self.run.options.max_vertices.is_some_and(|most| vertices > most);
        if ending == Err(Halt::Unsettled) || has_too_many {
            self.attempt = Attempt::Failed;
            return Ok(false);
        }
        ending.map(|()| is_complete)
    }

    /// The frontier, if the attempt has proved it.
    pub(super) fn frontier_by_cones(&self) -> Option<Result<Frontier<N>, Halt>> {
        let Attempt::Begun(cones) = &self.attempt else { return None };
        cones.is_complete().then_some(())?;
        let (run, fine) = (self.run, self.reduced.fine::<Number>());
        let (mut vertices, mut rays) = (Vec::new(), Vec::new());
        let mut plans =
            run.options.keeps_plans().then(|| Plans::new(run.problem.variables().len()));
        for Attained { generator, x, is_vertex } in &cones.attained {
            let rounded = generator.iter().map(F::of).collect();
            if *is_vertex {
                vertices.push(rounded);
                plans.iter_mut().for_each(|plans| _ = plans.push(fine.plan(x, true)));
            } else if !is_point(generator) {
                rays.push((rounded, fine.plan(x, false)));
            }
        }
        let image = Image::<F, N>::new(run.problem, &run.order, self.image.units, &run.workers);
        let frontier =
            image.and_then(|image| image.finish_walk(Status::Solved, vertices, plans, rays, run));
        Some(frontier.map(|frontier| Frontier { engine: Engine::Inner, ..frontier }))
    }
}
