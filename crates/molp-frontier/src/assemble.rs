//! A hull in scaled objectives, with the plans behind it, and how it becomes a [`Frontier`].

use std::cmp::Ordering;
use std::sync::Arc;

use molp_enum::{Status, StopReason};
use molp_model::{Number, Problem, Real};
use molp_run::{Halt, Stop, Workers, sort_by};
use molp_simplex::arithmetic::Field;

use crate::duals::shadow_prices;
use crate::faces;
use crate::frontier::{Direction, Facet, Frontier, Point};
use crate::hull::{Added, Hull, HullFacet, is_point};
use crate::options::{Engine, Options};
use crate::order::Order;
use crate::plans::Plans;
use crate::run::Run;

/// The bytes of a facet in the result beside its numbers, or in the hull while it is being created.
const FACET: usize = 256;
/// A generator seldom adds more than this many times the facets that any before it did.
const NEW_FACETS_GROWTH: usize = 3;
/// A stopped run lists no facets if it has more than this, since they would take seconds.
const MAX_FACETS_WHEN_STOPPED: usize = 100_000;

/// A generator of the hull.
#[derive(Clone)]
pub struct Found<F, N> {
    pub generator: Vec<F>,
    /// Its plan or change of plan. A point has one only if plans are wanted.
    pub plan: Option<Vec<N>>,
}

/// The part of the upper image that is known so far.
pub struct Image<'a, F, N> {
    pub hull: Hull<F>,
    /// Where the plan or the change of plan behind each generator is, as a list and an index. The
    /// ordering cone's have none, and nor do points if plans are not wanted.
    sources: Vec<Option<[usize; 2]>>,
    /// The lists of plans. New ones join the first.
    lists: Vec<Plans<N>>,
    problem: &'a Problem,
    /// What each objective is multiplied by in the hull. It is negative for a maximised one.
    pub units: &'a [f64],
    /// The most facets that one generator has added.
    most_new_facets: usize,
    /// Whether the result is to have no facets, as when the hull lacks some of its vertices.
    is_partial: bool,
}

impl<'a, F: Field, N: Real> Image<'a, F, N> {
    /// An image with no generator.
    pub fn empty(problem: &'a Problem, units: &'a [f64]) -> Self {
        Self {
            hull: Hull::new(units.len() + 1),
            sources: Vec::new(),
            lists: vec![Plans::new(problem.variables().len())],
            problem,
            units,
            most_new_facets: 0,
            is_partial: false,
        }
    }

    /// The ordering cone alone.
    pub fn new(
        problem: &'a Problem,
        order: &Order,
        units: &'a [f64],
        workers: &Workers,
    ) -> Result<Self, Halt> {
        let mut image = Self::empty(problem, units);
        for generator in &order.generators {
            let mut direction = image.scaled(generator);
            direction.push(F::ZERO);
            image.add(direction, None, workers, &Stop::default())?;
        }
        Ok(image)
    }

    /// A change in the objectives, with maximised ones negated, in the hull's units.
    pub fn scaled(&self, change: &[Number]) -> Vec<F> {
        change
            .iter()
            .zip(self.units)
            .map(|(entry, unit)| F::of(entry).times(&F::of(&unit.abs())))
            .collect()
    }

    pub fn add(
        &mut self,
        generator: Vec<F>,
        plan: Option<Vec<N>>,
        workers: &Workers,
        stop: &Stop,
    ) -> Result<Added, Halt> {
        let facets_created = self.hull.facets_created();
        let added = self.hull.add(generator, workers, stop)?;
        self.most_new_facets =
            self.most_new_facets.max(self.hull.facets_created().saturating_sub(facets_created));
        if added == Added::Outside {
            self.push_plan(plan);
        }
        Ok(added)
    }

    /// Replaces the hull. The plan of each of its generators is to be pushed next.
    pub fn reset(&mut self, hull: Hull<F>) {
        self.hull = hull;
        self.sources.clear();
    }

    pub fn push_plan(&mut self, plan: Option<Vec<N>>) {
        self.sources.push(plan.map(|plan| [0, self.lists[0].push(plan)]));
    }

    /// Takes over a list of plans, and gives its number.
    pub fn adopt(&mut self, plans: Plans<N>) -> usize {
        self.lists.push(plans);
        self.lists.len() - 1
    }

    pub fn push_stored_plan(&mut self, list: usize, index: usize) {
        self.sources.push(Some([list, index]));
    }

    pub fn plan(&self, generator: usize) -> Option<Vec<N>> {
        self.sources[generator].map(|[list, index]| self.lists[list].get(index))
    }

    /// The hull's generators with their plans.
    pub fn generators(&self) -> impl Iterator<Item = Found<F, N>> {
        let numbered = self.hull.generators().iter().cloned().enumerate();
        numbered.map(|(number, generator)| Found { generator, plan: self.plan(number) })
    }

    /// The vector along which an error is measured, in the hull's units.
    pub fn interior(&self, order: &Order) -> Vec<f64> {
        self.scaled(&order.interior).iter().map(F::approx).collect()
    }

    /// The step that a gap of 1 stands for: the ranges, or under an ordering cone the longest
    /// multiple of its interior vector that keeps within them.
    pub fn step_within(&self, order: &Order, ranges: &[f64]) -> Vec<f64> {
        if self.problem.cone().is_none() {
            return ranges.to_vec();
        }
        let interior = self.interior(order);
        let steps = ranges.iter().zip(&interior).filter(|(_, step)| **step != 0.0);
        let factor = steps.map(|(range, step)| range / step.abs()).fold(f64::INFINITY, f64::min);
        interior.iter().map(|step| step * factor).collect()
    }

    /// How far the true image can reach past this one, along the interior vector.
    pub fn error_bound(&self, order: &Order) -> Option<f64> {
        self.hull.error_bound(&self.interior(order))
    }

    /// The same as a share of these ranges, or else of those of the points so far.
    pub fn gap(&self, order: &Order, ranges: Option<&[f64]>) -> Option<f64> {
        let ranges = ranges.map_or_else(|| self.hull.ranges(), <[f64]>::to_vec);
        self.hull.error_bound(&self.step_within(order, &ranges))
    }

    /// The number of points that are vertices of the hull.
    pub fn vertices(&self) -> usize {
        let generators = self.hull.generators().iter().enumerate();
        generators
            .filter(|(index, generator)| is_point(generator) && self.hull.is_extreme(*index))
            .count()
    }

    /// The memory that the next generator may need, and then the result.
    pub fn reserve(&self, options: &Options) -> usize {
        let Some(last) = self.hull.generators().last() else { return 0 };
        let item = FACET + last.len() * footprint(&last[0].result::<N>());
        let listed = self.sources.len()
            + if options.needs_hull() && !options.counts_only {
                self.hull.facet_count()
            } else {
                0
            };
        self.lists[0].reserve()
            + listed * item
            + NEW_FACETS_GROWTH * self.most_new_facets * (item + size_of_val(&last[..]))
    }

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
        for (index, (generator, source)) in
            self.hull.generators().iter().zip(&self.sources).enumerate()
        {
            let plan = source.map(|[list, at]| (Arc::clone(&lists[list]), at));
            match (self.hull.is_extreme(index), is_point(generator)) {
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

/// About the bytes that a number like this takes. A fraction has fewer on the heap than digits.
pub fn footprint<N: Real>(number: &N) -> usize {
    size_of::<N>() + if N::EXACT { number.to_string().len() } else { 0 }
}

pub fn order<N: Real>(a: &[N], b: &[N]) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}
