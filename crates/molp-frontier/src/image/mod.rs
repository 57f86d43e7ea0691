//! The part of the upper image that is known so far: a hull in scaled objectives, with the plans
//! behind it.

mod assemble;

use std::cmp::Ordering;

use molp_model::{Number, Problem, Real};
use molp_run::{Halt, Stop, Workers};
use molp_simplex::arithmetic::Field;

use crate::hull::{Added, Hull, is_point};
use crate::options::Options;
use crate::order::Order;
use crate::plans::Plans;

/// The bytes of a facet in the result beside its numbers, or in the hull while it is being created.
const FACET: usize = 256;
/// A generator seldom adds more than this many times the facets that any before it did.
const NEW_FACETS_GROWTH: usize = 3;

/// A generator of the hull.
#[derive(Clone)]
pub struct Found<F, N> {
    pub generator: Vec<F>,
    /// Its plan or change of plan. A point has one only if plans are wanted.
    pub plan: Option<Vec<N>>,
}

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
    pub fn vertices(&self, workers: &Workers) -> usize {
        let generators = self.hull.generators().iter().zip(self.hull.are_extreme(workers));
        generators.filter(|(generator, is_extreme)| *is_extreme && is_point(generator)).count()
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
}

/// About the bytes that a number like this takes. A fraction has fewer on the heap than digits.
pub fn footprint<N: Real>(number: &N) -> usize {
    size_of::<N>() + if N::EXACT { number.to_string().len() } else { 0 }
}

pub fn order<N: Real>(a: &[N], b: &[N]) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}
