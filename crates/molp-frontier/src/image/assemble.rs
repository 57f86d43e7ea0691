//! How an image becomes a [`Frontier`], in the user's objectives.

use std::sync::Arc;

use molp_enum::{Status, StopReason};
use molp_model::Real;
use molp_run::{Halt, Stop, sort_by};
use molp_simplex::arithmetic::Field;

use super::{Found, Image, order};
use crate::duals::shadow_prices;
use crate::faces;
use crate::frontier::{Direction, Facet, Frontier, Point};
use crate::hull::{Added, HullFacet, is_point};
use crate::options::Engine;
use crate::plans::Plans;
use crate::run::Run;

/// A stopped run lists no facets if it has more than this, since they would take seconds.
const MAX_FACETS_WHEN_STOPPED: usize = 100_000;

impl<F: Field, N: Real> Image<'_, F, N> {
    /// A generator in the user's objectives.
    fn unscaled(&self, generator: &[F]) -> Vec<N> {
        let objectives = self.problem.objectives().iter().zip(self.units).zip(generator);
        let value = |((objective, unit), entry): ((&molp_model::Objective, &f64), &F)| {
            let constant = if is_point(generator) { F::of(objective.constant()) } else { F::ZERO };
            constant.add_product(entry, &F::of(&unit.recip())).result()
        };
        objectives.map(value).collect()
    }

    /// A direction in the user's objectives, with the change of plan scaled alike.
    pub fn direction(&self, generator: &[F], plan: Option<Vec<N>>) -> Direction<N> {
        let y = self.unscaled(generator);
        let largest = y.iter().map(Real::size).fold(N::default(), |a, b| if a < b { b } else { a });
        let shrink =
            |vector: Vec<N>| vector.into_iter().map(|entry| entry / largest.clone()).collect();
        Direction { y: shrink(y), x: plan.map(shrink) }
    }

    fn facet(
        &self,
        (facet, duals): (&HullFacet<F>, &[F]),
        units: &[F],
        constants: &[F],
        places: &[Place],
    ) -> Facet<N> {
        let entries = facet.normal.entries();
        let normal: Vec<F> =
            entries.iter().zip(units).map(|(entry, unit)| entry.times(unit)).collect();
        let offset = F::dot(&normal, constants).minus(&entries[units.len()]);
        let normal: Vec<N> = normal.iter().map(F::result).collect();
        let sum: N = normal.iter().map(Real::size).sum();
        let is_direction = |g: &&u32| matches!(places[**g as usize], Place::Direction(_));
        let count = facet.generators.iter().filter(is_direction).count();
        let [mut vertices, mut directions] =
            [facet.generators.len() - count, count].map(Vec::with_capacity);
        for &generator in &facet.generators {
            match places[generator as usize] {
                Place::Vertex(index) => vertices.push(index),
                Place::Direction(index) => directions.push(index),
                Place::Inside => {}
            }
        }
        vertices.sort_unstable();
        directions.sort_unstable();
        let normal = normal.into_iter().map(|entry| entry / sum.clone()).collect();
        let duals = duals.iter().map(|dual| dual.result::<N>() / sum.clone()).collect();
        Facet { normal, duals, offset: offset.result::<N>() / sum, vertices, directions }
    }

    /// The frontier that the hull's extreme generators span.
    pub fn finish(
        &mut self,
        status: Status<N>,
        engine: Engine,
        run: &Run<'_>,
    ) -> Result<Frontier<N>, Halt> {
        let lists: Vec<Arc<Plans<N>>> =
            std::mem::take(&mut self.lists).into_iter().map(Arc::new).collect();
        let (mut points, mut directions) = (Vec::new(), Vec::new());
        let are_extreme = self.hull.are_extreme(&run.workers);
        for (index, (generator, source)) in
            self.hull.generators().iter().zip(&self.sources).enumerate()
        {
            let plan = source.map(|[list, at]| (Arc::clone(&lists[list]), at));
            match (are_extreme[index], is_point(generator)) {
                (false, _) => {}
                (true, false) => {
                    directions.push((
                        self.direction(generator, plan.map(|(list, at)| list.get(at))),
                        index,
                    ));
                }
                (true, true) => {
                    let plan = plan.filter(|_| run.options.keeps_plans());
                    points.push((Point::new(self.unscaled(generator), plan), index));
                }
            }
        }
        sort_by(&mut points, |a, b| order(a.0.y(), b.0.y()));
        sort_by(&mut directions, |a, b| order(a.0.y(), b.0.y()));
        let mut places = vec![Place::Inside; self.hull.generators().len()];
        points
            .iter()
            .enumerate()
            .for_each(|(place, (_, index))| places[*index] = Place::Vertex(place));
        directions
            .iter()
            .enumerate()
            .for_each(|(place, (_, index))| places[*index] = Place::Direction(place));

        self.hull.free_scratch();
        self.is_partial |= matches!(status, Status::Stopped(_))
            && !run.options.counts_only
            && self.hull.facet_count() > MAX_FACETS_WHEN_STOPPED;
        let mut frontier = Frontier::empty(status, engine);
        frontier.vertices = points.into_iter().map(|(point, _)| point).collect();
        frontier.directions = directions.into_iter().map(|(direction, _)| direction).collect();
        let sides: Vec<_> =
            self.hull.facets().filter(|facet| !facet.normal.is_at_infinity()).collect();
        if run.options.wants_faces()
            && frontier.status == Status::Solved
            && !run.options.is_approximate()
        {
            let generators = self.hull.generators();
            let ordering = generators
                .iter()
                .zip(&self.sources)
                .map(|(g, source)| !is_point(g) && source.is_none());
            match faces::find(run, self.units, &sides, (generators, &Vec::from_iter(ordering))) {
                Err(Halt::Stopped) => frontier.status = Status::Stopped(run.stop.reason()),
                found => {
                    let found = found?;
                    if found.is_stopped {
                        frontier.status = Status::Stopped(run.stop.reason());
                    }
                    (frontier.faces, frontier.face_bases) = (Some(found.faces), found.bases);
                }
            }
        }
        if run.options.facets && !self.is_partial && run.options.counts_only {
            frontier.counts.facets = Some(sides.len() as u64);
        } else if run.options.facets && !self.is_partial {
            let units: Vec<F> = self.units.iter().map(F::of).collect();
            let constants: Vec<F> =
                self.problem.objectives().iter().map(|o| F::of(o.constant())).collect();
            let mut duals = Vec::new();
            if run.options.duals && frontier.status == Status::Solved {
                let normals = Vec::from_iter(sides.iter().map(|facet| facet.normal.entries()));
                match shadow_prices(
                    run,
                    self.units,
                    normals.iter().map(|normal| &normal[..units.len()]),
                ) {
                    Err(Halt::Stopped) => frontier.status = Status::Stopped(run.stop.reason()),
                    prices => duals = prices?,
                }
            }
            let priced = sides
                .into_iter()
                .enumerate()
                .map(|(i, side)| (side, duals.get(i).map_or(&[][..], Vec::as_slice)));
            frontier.facets =
                priced.map(|facet| self.facet(facet, &units, &constants, &places)).collect();
            sort_by(&mut frontier.facets, |a, b| {
                (&a.vertices, &a.directions).cmp(&(&b.vertices, &b.directions))
            });
        }
        Ok(frontier)
    }

    /// The inner approximation's frontier, with further points that the hull lacks.
    pub fn finish_with(
        &mut self,
        further: Vec<Found<F, N>>,
        status: Status<N>,
        run: &Run<'_>,
    ) -> Result<Frontier<N>, Halt> {
        self.is_partial |= !further.is_empty();
        let mut frontier = self.finish(status, Engine::Inner, run)?;
        let mut plans = Plans::new(self.problem.variables().len());
        let listed = |found: Found<F, N>| {
            (self.unscaled(&found.generator), found.plan.map(|plan| plans.push(plan)))
        };
        let further: Vec<_> = further.into_iter().map(listed).collect();
        let plans = Arc::new(plans);
        for (y, index) in further {
            frontier.vertices.push(Point::new(y, index.map(|index| (Arc::clone(&plans), index))));
        }
        sort_by(&mut frontier.vertices, |a, b| order(a.y(), b.y()));
        Ok(frontier)
    }

    /// Adds a walk's rays and its first vertex, which tells the extreme directions, and for the
    /// facets its other vertices too. False if a limit keeps some vertices out of the hull.
    pub fn add_walked(
        &mut self,
        status: &mut Status<N>,
        mut vertices: impl Iterator<Item = Vec<F>>,
        list: Option<usize>,
        rays: Vec<(Vec<F>, Vec<N>)>,
        run: &Run<'_>,
    ) -> Result<bool, Halt> {
        let never = Stop::default();
        let add_vertex = |image: &mut Self, index: usize, generator, stop| {
            if image.add(generator, None, &run.workers, stop)? == Added::Outside {
                image.sources.pop();
                image.sources.push(list.map(|list| [list, index]));
            }
            Ok(())
        };
        vertices.next().into_iter().try_for_each(|first| add_vertex(self, 0, first, &never))?;
        let mut ending = rays.into_iter().try_for_each(|(ray, plan)| {
            match self.add(ray, Some(plan), &run.workers, &run.stop)? {
                Added::Line => Err(Halt::Unsettled),
                _ => Ok(()),
            }
        });
        for (index, vertex) in (1..).zip(vertices.take_while(|_| run.options.needs_hull())) {
            ending = ending.and_then(|()| add_vertex(self, index, vertex, &run.stop));
            if ending.is_ok() && run.is_out_of_memory(|| self.reserve(run.options)) {
                (*status, self.is_partial) = (Status::Stopped(StopReason::MemoryLimit), true);
            }
            if ending.is_err() || self.is_partial {
                break;
            }
        }
        match ending {
            Err(Halt::Stopped) => {
                (*status, self.is_partial) = (Status::Stopped(run.stop.reason()), true)
            }
            ending => ending?,
        }
        Ok(run.options.needs_hull() && !self.is_partial)
    }

    /// The frontier with a walk's vertices and rays.
    pub fn finish_walk(
        mut self,
        mut status: Status<N>,
        vertices: Vec<Vec<F>>,
        plans: Option<Plans<N>>,
        rays: Vec<(Vec<F>, Vec<N>)>,
        run: &Run<'_>,
    ) -> Result<Frontier<N>, Halt> {
        if vertices.is_empty() {
            return Ok(Frontier::empty(status, Engine::Walk));
        }
        let list = plans.map(|plans| self.adopt(plans));
        let has_all = self.add_walked(&mut status, vertices.iter().cloned(), list, rays, run)?;
        let plans = list.filter(|_| !has_all).map(|list| self.take_list(list));
        let mut frontier = self.finish(status, Engine::Walk, run)?;
        if !has_all {
            let point = |(index, y): (usize, Vec<F>)| {
                Point::new(self.unscaled(&y), plans.clone().map(|p| (p, index)))
            };
            frontier.vertices = vertices.into_iter().enumerate().map(point).collect();
            sort_by(&mut frontier.vertices, |a, b| order(a.y(), b.y()));
        }
        Ok(frontier.with_bound_if_solved())
    }

    /// Takes back a list of plans. The hull's points lose theirs.
    pub fn take_list(&mut self, list: usize) -> Arc<Plans<N>> {
        self.sources.iter_mut().for_each(|source| _ = source.take_if(|[own, _]| *own == list));
        Arc::new(std::mem::replace(&mut self.lists[list], Plans::new(0)))
    }
}

/// What a generator has become in the result.
#[derive(Clone, Copy)]
enum Place {
    Vertex(usize),
    Direction(usize),
    Inside,
}
