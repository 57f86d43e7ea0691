//! Branch and bound on the factors' signs, for the greatest size of a product with the wanted sign.
//!
//! While a factor's sign is open, its size is replaced by the chord of `|y|` over its range. That
//! lies above the size and is linear, so the greatest product with it bounds every choice of signs.

use molp_model::{Number, Real, Sense};
use molp_run::{Halt, sort_by};
use molp_simplex::model::{Model, Objective};

use super::ranges::Range;
use crate::found::Found;
use crate::greatest::{self, Ending, Factor, Goal, Maximum, Optimum, rounded};
use crate::outcome::Status;
use crate::product::is_odd;
use crate::run::Run;

/// A range's ends are moved apart by this share, which covers their rounding to half as many bits.
const WIDENING: f64 = 1.0 / (1 << 20) as f64;
const END_BITS: usize = 40;

/// A chord that is flatter than this is replaced by the greater of its ends.
const LEAST_SLOPE: f64 = 1e-3;

/// The plans at which the factors have some of their signs.
#[derive(Clone)]
struct Node {
    /// Whether each factor is negative, where that is decided.
    negative: Vec<Option<bool>>,
    /// A log product that the sizes of no plan in it exceed.
    bound: f64,
}

struct Search<'a> {
    run: &'a Run<'a>,
    ranges: &'a [Range],
    objectives: Vec<Objective<'a, Number>>,
    /// The nodes still to be examined, and last the one that is being examined.
    open: Vec<Node>,
    /// The best plan, with its factors' sizes for `y`, and which of them are negative.
    best: Option<(Optimum, Vec<bool>)>,
    /// The greatest bound among the finished choices of signs, and among those whose optimum has no
    /// fractions.
    finished_bound: f64,
    irrational_bound: f64,
}

/// The optimum, or `None` if no plan's product has the wanted sign.
pub fn search<'a>(run: &'a Run<'a>, ranges: &'a [Range]) -> Result<Option<Found>, Halt> {
    let mut search = Search {
        run,
        ranges,
        objectives: Model::from(run.problem).objectives,
        open: Vec::new(),
        best: None,
        finished_bound: f64::NEG_INFINITY,
        irrational_bound: f64::NEG_INFINITY,
    };
    let root =
        Node { negative: ranges.iter().map(Range::is_negative).collect(), bound: f64::INFINITY };
    search.open.extend(search.with_wanted_sign(root));
    let is_stopped = match search.explore() {
        Err(Halt::Stopped) if search.best.is_some() => true,
        result => result.map(|()| false)?,
    };

    let (bound, is_irrational) = (search.bound(), search.irrational_bound > search.cutoff());
    Ok(search.best.map(|(mut optimum, negated)| {
        optimum.point.negate_factors(&negated);
        optimum.bound = bound;
        let found = optimum.into_found(run);
        match found.status {
            Status::Unbounded { .. } => found,
            _ if is_stopped => Found {
                points: found.points,
                bound: Some(bound),
                ..Status::Stopped(run.stop_reason()).into()
            },
            _ => Found { is_irrational, ..found },
        }
    }))
}

impl Search<'_> {
    /// Searches depth first, the child with the greater bound first.
    fn explore(&mut self) -> Result<(), Halt> {
        while let Some(node) = self.open.last().cloned() {
            let mut children = Vec::new();
            if node.bound >= self.cutoff() {
                match self.factor_to_split(&node) {
                    Some(factor) => children = self.split(&node, factor)?,
                    None if self.solve_orthant(&node)? => {}
                    None => return Ok(()),
                }
            }
            self.open.pop();
            self.open.extend(children);
        }
        Ok(())
    }

    /// A log product that the best plan's is at least.
    fn cutoff(&self) -> f64 {
        let log_product = |(best, _): &(Optimum, _)| self.run.product.log_product(&best.point.y);
        self.best.as_ref().map_or(f64::NEG_INFINITY, |best| log_product(best).low())
    }

    fn bound(&self) -> f64 {
        self.open.iter().map(|node| node.bound).fold(self.finished_bound, f64::max)
    }

    /// Decides the last sign that bears on the product's. `None` if the product's is not wanted.
    fn with_wanted_sign(&self, mut node: Node) -> Option<Node> {
        let odd = || (0..self.ranges.len()).filter(|&k| is_odd(&self.run.product.exponents[k]));
        let is_negative = odd().filter(|&k| node.negative[k] == Some(true)).count() % 2 == 1;
        let is_wanted = is_negative == (self.run.product.sense == Sense::Min);
        match odd().filter(|&k| node.negative[k].is_none()).collect::<Vec<_>>()[..] {
            [] if !is_wanted => return None,
            [last] => node.negative[last] = Some(!is_wanted),
            _ => {}
        }
        Some(node)
    }

    /// The open factor whose chord is furthest from its size, as a share of its greatest size.
    fn factor_to_split(&self, node: &Node) -> Option<usize> {
        let score = |&k: &usize| match (&self.ranges[k].least, &self.ranges[k].greatest) {
            (Some(least), Some(greatest)) => {
                let ratio = (least / greatest).abs().to_f64();
                ratio.min(1.0 / ratio) * self.run.product.relative_exponents[k]
            }
            (None, None) => 3.0,
            _ => 2.0,
        };
        let open = (0..self.ranges.len()).filter(|&k| node.negative[k].is_none());
        open.max_by(|a, b| score(a).total_cmp(&score(b)))
    }

    /// The children that hold a plan with no factor 0, the one with the greater bound last.
    fn split(&self, parent: &Node, factor: usize) -> Result<Vec<Node>, Halt> {
        let mut children = Vec::new();
        for is_negative in [true, false] {
            let mut child = parent.clone();
            child.negative[factor] = Some(is_negative);
            let Some(mut child) = self.with_wanted_sign(child) else { continue };
            if child.negative.contains(&None) {
                let Some(bound) = self.relaxed_bound(&child)? else { continue };
                child.bound = child.bound.min(bound);
            }
            children.push(child);
        }
        sort_by(&mut children, |a, b| a.bound.total_cmp(&b.bound));
        Ok(children)
    }

    /// The bound from the chords, or `None` if some factor is 0 at every plan of the node.
    fn relaxed_bound(&self, node: &Node) -> Result<Option<f64>, Halt> {
        let (factors, slopes): (Vec<_>, Vec<_>) =
            (0..self.ranges.len()).map(|k| self.linear_bound(k, node.negative[k])).unzip();
        let slopes: Option<Vec<Number>> = slopes.into_iter().collect();
        let shift =
            slopes.map_or(f64::INFINITY, |slopes| self.run.product.log_product(&slopes).high());
        let goal = Goal { is_rough: true, cutoff: self.cutoff() - shift };
        let report = |_, _| self.run.report(self.cutoff(), self.bound());
        self.run.state().boxes += 1;
        match greatest::maximize(self.run, &factors, goal, &report)? {
            Maximum::Found(Optimum { ending: Ending::Stopped, .. }) => Err(Halt::Stopped),
            Maximum::Found(optimum) => Ok(Some((optimum.bound + shift).next_up())),
            Maximum::Infeasible(_) | Maximum::Zero(_) => Ok(None),
        }
    }

    /// A linear factor, and a multiple of it that factor `k` does not exceed in size. There is no
    /// such multiple if its sign is open and it is unbounded both ways.
    fn linear_bound(&self, k: usize, negative: Option<bool>) -> (Factor<'_>, Option<Number>) {
        let (own, range) = (&self.objectives[k], &self.ranges[k]);
        let shifted = |maximised: bool, shift: Number| Factor {
            objective: Objective { terms: own.terms, constant: shift + &own.constant, maximised },
            is_nonnegative: negative.is_none() || range.is_negative().is_some(),
        };
        let one = Factor {
            objective: Objective { terms: &[], constant: Number::ONE, maximised: true },
            is_nonnegative: true,
        };
        let widened =
            |end: &Number| rounded(&(end * &Number::from_binary(1.0 + WIDENING)), END_BITS);
        let minus_two = Number::from(-2);
        match (negative, range.least.as_ref().map(widened), range.greatest.as_ref().map(widened)) {
            (Some(negative), ..) => (shifted(!negative, Number::ZERO), Some(Number::ONE)),
            (None, None, None) => (one, None),
            (None, Some(least), None) => (shifted(true, least * minus_two), Some(Number::ONE)),
            (None, None, Some(most)) => (shifted(false, most * minus_two), Some(Number::ONE)),
            (None, Some(least), Some(most)) => {
                let slope = (&most + &least) / (&most - &least);
                if slope.to_f64().abs() < LEAST_SLOPE {
                    return (one, Some(most.max(-least)));
                }
                let shift = minus_two * &least * &most / (most + least);
                (shifted(slope.is_positive(), shift), Some(slope.abs()))
            }
        }
    }

    /// Maximises the product's size for one choice of all signs. False if it is unbounded.
    fn solve_orthant(&mut self, node: &Node) -> Result<bool, Halt> {
        let factors: Vec<_> =
            (0..self.ranges.len()).map(|k| self.linear_bound(k, node.negative[k]).0).collect();
        let goal = Goal { is_rough: false, cutoff: self.cutoff() };
        let others = self.open.iter().rev().skip(1).map(|node| node.bound);
        let others = others.fold(self.finished_bound, f64::max);
        let report = |value: f64, bound: f64| {
            self.run.report(value.max(goal.cutoff), others.max(bound.min(node.bound)));
        };
        self.run.state().boxes += 1;
        let Maximum::Found(optimum) = greatest::maximize(self.run, &factors, goal, &report)? else {
            return Ok(true);
        };

        let (ending, bound) = (optimum.ending.clone(), optimum.bound.min(node.bound));
        let is_unbounded = matches!(ending, Ending::Unbounded(_));
        let is_better = |(best, _): &(Optimum, _)| {
            self.run.product.compare(&optimum.point.y, &best.point.y).is_gt()
        };
        if is_unbounded || bound >= goal.cutoff && self.best.as_ref().is_none_or(is_better) {
            self.best = Some((optimum, node.negative.iter().map(|&n| n == Some(true)).collect()));
        }
        self.finished_bound = self.finished_bound.max(bound);
        match ending {
            Ending::Irrational => self.irrational_bound = self.irrational_bound.max(bound),
            Ending::Stopped => {
                self.open.pop();
                return Err(Halt::Stopped);
            }
            _ => {}
        }
        Ok(!is_unbounded)
    }
}
