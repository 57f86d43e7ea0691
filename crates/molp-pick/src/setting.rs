//! What all the solves of a run share.

use std::cell::{OnceCell, RefCell};

use molp_lp::Solver;
use molp_model::{Number, Problem, Sense};
use molp_run::{Halt, Stop};

use crate::cost::Cost;
use crate::multipliers::WeightedSums;
use crate::options::Options;
use crate::rule::axis;

/// From this many rows on, each sequence starts from a basis of [`WeightedSums`].
const LARGE_ROWS: usize = 700;
/// The same for a run with a single sequence, in which no optimum is used twice.
const LARGE_ROWS_FOR_ONE: usize = 3_000;

pub struct Setting<'a> {
    pub problem: &'a Problem,
    pub solver: Option<&'a dyn Solver>,
    pub is_exact: bool,
    pub stop: Stop,
    large_rows: usize,
    /// What finds the first bases of a large model, once one is needed.
    sums: OnceCell<Option<RefCell<WeightedSums>>>,
}

impl<'a> Setting<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, is_exact: bool) -> Self {
        let (solver, stop) = (options.solver.as_deref(), options.budget.stop());
        Self { problem, solver, is_exact, stop, large_rows: LARGE_ROWS, sums: OnceCell::new() }
    }

    pub fn for_one_sequence(self) -> Self {
        Self { large_rows: LARGE_ROWS_FOR_ONE, ..self }
    }

    /// What finds the first bases, unless the model is small or an outside solver proposes them.
    pub fn sums(&self) -> Result<Option<&RefCell<WeightedSums>>, Halt> {
        let is_large = self.problem.constraints().len() >= self.large_rows;
        if self.sums.get().is_none() && is_large && self.solver.is_none() {
            _ = self.sums.set(WeightedSums::new(self.problem, &self.stop)?.map(RefCell::new));
        }
        Ok(self.sums.get().and_then(Option::as_ref))
    }

    pub fn objectives(&self) -> usize {
        self.problem.objectives().len()
    }

    /// One objective as a cost, or past them the shortfall.
    pub fn axis(&self, objective: usize) -> Cost {
        axis(objective, self.objectives() + 1)
    }

    /// The objectives in their order, which settles every tie.
    pub fn in_order(&self) -> impl Iterator<Item = Cost> {
        (0..self.objectives()).map(|k| self.axis(k))
    }

    /// A value of one objective, negated if it is maximised.
    pub fn as_cost(&self, objective: usize, value: &Number) -> Number {
        let is_maximised =
            self.problem.objectives().get(objective).is_some_and(|o| o.sense() == Sense::Max);
        if is_maximised { -value } else { value.clone() }
    }

    /// A cost at these objective values.
    pub fn value(&self, cost: &[Number], y: &[Number]) -> Number {
        cost.iter().zip(y).enumerate().map(|(k, (weight, y))| weight * &self.as_cost(k, y)).sum()
    }

    /// A cost's terms, and its constant.
    pub fn terms(&self, cost: &[Number]) -> (Vec<(usize, Number)>, Number) {
        let (sum, shortfall) = (self.problem.weighted_sum(cost), &cost[self.objectives()]);
        let own =
            (!shortfall.is_zero()).then(|| (self.problem.variables().len(), shortfall.clone()));
        (sum.terms().iter().cloned().chain(own).collect(), sum.constant().clone())
    }
}
