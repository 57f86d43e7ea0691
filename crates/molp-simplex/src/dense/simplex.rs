//! The primal simplex method with bounds, and its Phase I.
//!
//! Each round looks at the dictionary anew and forgets earlier doubt, since only the signs behind
//! the final verdict need to be right.

use std::cmp::Ordering;

use super::ratio::Candidate;
use super::{Block, Dictionary, Perturbation, Place, Scalar, SlackRange};
use crate::model::Side;
use molp_run::{Halt, Stop};

/// After this many steps of no length in a row, ties are broken lexicographically. That rule
/// cannot cycle, but unlike the usual one it may pick a small pivot.
const MAX_STALLED_PIVOTS: usize = 24;

/// Inexact arithmetic gives up after this many rounds for each variable.
const ROUNDS_PER_VARIABLE: usize = 200;

/// How a linear program ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The basis is feasible and optimal.
    Optimal,
    /// The basis is feasible, and the cost falls for ever along this column.
    Unbounded(usize),
    /// These limits cannot hold together, though any fewer of them can.
    Infeasible(Vec<Side>),
}

/// The reduced costs of one round.
struct Prices<T> {
    /// The cost on each row's slack.
    weights: Vec<T>,
    /// The sum of the costs' sizes, which scales the error in a reduced cost.
    size: f64,
    reduced: Vec<T>,
    lengths: Vec<f64>,
}

impl<T: Scalar> Dictionary<'_, T> {
    /// Minimises `Σ weight · variable`, in the form's units, from the present basis.
    #[inline(never)]
    pub fn minimize(&mut self, cost: &[(usize, T)], stop: &Stop) -> Result<Verdict, Halt> {
        let columns = self.tableau.columns();
        let mut prices = Prices {
            weights: vec![T::ZERO; self.tableau.stride()],
            size: 0.0,
            reduced: vec![T::ZERO; columns],
            lengths: vec![0.0; columns],
        };
        let mut violated = Vec::new();
        let mut is_infeasible = false;
        let (mut stalled, mut perturbation) = (0, None);

        for round in 0.. {
            if T::ROUNDOFF > 0.0 && round > ROUNDS_PER_VARIABLE * (columns + self.tableau.rows()) {
                break;
            }
            stop.check()?;
            self.refresh(stop)?;
            self.tableau.clear_doubt();

            // Phase I minimises the sum of the violations. Once that cannot fall, it removes them one at
            // a time, until a single row shows the conflict.
            self.list_violated(&mut violated);
            if is_infeasible {
                violated.truncate(1);
            }
            self.price(if violated.is_empty() { cost } else { &[] }, &violated, &mut prices);

            let Some(column) = self.choose_column(&prices) else {
                match violated[..] {
                    [] => return Ok(Verdict::Optimal),
                    [limit] => return Ok(Verdict::Infeasible(self.conflict(limit, &prices))),
                    _ => (is_infeasible, stalled, perturbation) = (true, 0, None),
                }
                continue;
            };
            let Some(limit) = self.choose_block(column, perturbation.as_ref()) else {
                return if violated.is_empty() {
                    Ok(Verdict::Unbounded(column))
                } else {
                    Err(Halt::Unsettled)
                };
            };
            let has_length = self.tableau.sign(&limit.gap).is_gt();
            self.step(column, limit.block);

            stalled = if has_length { 0 } else { stalled + 1 };
            match stalled {
                0 => perturbation = None,
                MAX_STALLED_PIVOTS => perturbation = Some(Perturbation::at(self)),
                _ => {}
            }
        }
        Err(Halt::Unsettled)
    }

    fn list_violated(&self, violated: &mut Vec<Block>) {
        violated.clear();
        self.tableau.for_each_gap(|block, gap| {
            if self.tableau.sign(&gap).is_lt() {
                violated.push(block);
            }
        });
        // A fixed order, so that removing one at a time keeps to the same one.
        violated.sort_unstable_by_key(|&block| self.side_of(block, 0));
    }

    fn price(&self, cost: &[(usize, T)], violated: &[Block], prices: &mut Prices<T>) {
        prices.weights.fill(T::ZERO);
        for block in violated {
            match *block {
                Block::Lower(row) => prices.weights[row] = T::ONE.negated(),
                Block::Upper(row) => prices.weights[row] = T::ONE,
                Block::Opposite => {}
            }
        }
        for (variable, weight) in cost {
            if let Place::Row(row) = self.tableau.place(*variable) {
                prices.weights[row] = self.oriented(*variable, weight);
            }
        }
        T::combine(&self.tableau, &prices.weights, &mut prices.reduced, &mut prices.lengths);
        for (variable, weight) in cost {
            if let Place::Column(j) = self.tableau.place(*variable) {
                prices.reduced[j] =
                    prices.reduced[j].plus(&self.scaled_rate(*variable, j).times(weight));
            }
        }
        prices.size =
            violated.len() as f64 + cost.iter().map(|(_, w)| w.approx().abs()).sum::<f64>();
    }

    /// The steepest edge along which the cost falls.
    fn choose_column(&mut self, prices: &Prices<T>) -> Option<usize> {
        if prices.size == 0.0 {
            return None;
        }
        let mut best = None;
        for (column, reduced) in prices.reduced.iter().enumerate() {
            let falls = match self.tableau.slack_range(self.tableau.nonbasic()[column]) {
                SlackRange::Fixed => false,
                SlackRange::Free => self.tableau.sign_of_sum(reduced, prices.size).is_ne(),
                _ => self.tableau.sign_of_sum(reduced, prices.size).is_lt(),
            };
            let slope = reduced.approx().powi(2) / (1.0 + prices.lengths[column]);
            if falls && best.is_none_or(|(_, steepest)| slope > steepest) {
                best = Some((column, slope));
            }
        }
        let (column, _) = best?;
        if prices.reduced[column].approx() > 0.0 {
            self.flip(self.tableau.nonbasic()[column]);
        }
        Some(column)
    }

    /// The limit that stops `column`: one that would be violated, or a violated one that comes to hold.
    fn choose_block(
        &self,
        column: usize,
        perturbation: Option<&Perturbation>,
    ) -> Option<Candidate<T>> {
        let tableau = &self.tableau;
        let mut ahead = Vec::new();
        tableau.for_each_candidate(column, |limit| {
            match (tableau.sign(&limit.gap), tableau.sign(&limit.rate)) {
                (Ordering::Greater, Ordering::Greater) => ahead.push(limit),
                (Ordering::Equal, Ordering::Greater) => {
                    ahead.push(Candidate { gap: T::ZERO, ..limit })
                }
                (Ordering::Less, Ordering::Less) => {
                    ahead.push(Candidate {
                        gap: limit.gap.negated(),
                        rate: limit.rate.negated(),
                        ..limit
                    });
                }
                _ => {}
            }
        });
        let first = ahead.iter().reduce(|a, b| if b.is_before(a) { b } else { a })?.clone();
        let is_tied = |limit: &Candidate<T>| {
            limit.block == first.block
                || tableau
                    .sign_of_minor([&limit.gap, &limit.rate], [&first.gap, &first.rate])
                    .is_le()
        };
        ahead.into_iter().filter(is_tied).reduce(|a, b| {
            let prefers_b = match perturbation {
                Some(order) => order.first(self, column, [a.block, b.block]) == b.block,
                None => b.rate.approx() > a.rate.approx(),
            };
            if prefers_b { b } else { a }
        })
    }

    /// A violated limit that no move can satisfy, with the limits that prevent it.
    fn conflict(&self, violated: Block, prices: &Prices<T>) -> Vec<Side> {
        let mut sides = vec![self.side_of(violated, 0)];
        for (column, reduced) in prices.reduced.iter().enumerate() {
            let Side { variable, upper } = self.side_of_column(column);
            match self.tableau.sign(reduced) {
                Ordering::Greater => sides.push(Side { variable, upper }),
                Ordering::Less => sides.push(Side { variable, upper: !upper }),
                Ordering::Equal => {}
            }
        }
        sides.sort_unstable();
        sides
    }

    /// Turns a feasible basis into a vertex's: every fixed variable that can leave it does, and
    /// every free one that can enter does. Neither kind moves again.
    pub fn make_vertex_basis(&mut self, stop: &Stop) -> Result<(), Halt> {
        for row in 0..self.tableau.rows() {
            if matches!(self.tableau.slack_range(self.tableau.basic()[row]), SlackRange::Fixed) {
                let size = |&column: &usize| self.tableau.at(row, column).approx().abs();
                let largest = self.movable_columns().max_by(|a, b| size(a).total_cmp(&size(b)));
                if let Some(column) =
                    largest.filter(|column| size(column) > self.tableau.tolerance())
                {
                    stop.check()?;
                    self.tableau.pivot(row, column);
                }
            }
        }
        for column in 0..self.tableau.columns() {
            let variable = self.tableau.nonbasic()[column];
            if matches!(self.tableau.slack_range(variable), SlackRange::Free) {
                stop.check()?;
                let limit = self.choose_block(column, None).or_else(|| {
                    self.flip(variable);
                    self.choose_block(column, None)
                });
                if let Some(limit) = limit {
                    self.step(column, limit.block);
                }
            }
        }
        Ok(())
    }

    /// The columns whose variable is not fixed.
    #[inline]
    pub fn movable_columns(&self) -> impl Iterator<Item = usize> {
        let nonbasic = self.tableau.nonbasic().iter().enumerate();
        nonbasic
            .filter(|(_, v)| !matches!(self.tableau.slack_range(**v), SlackRange::Fixed))
            .map(|(j, _)| j)
    }
}
