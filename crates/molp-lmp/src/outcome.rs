//! How a search ended, and what it found.

use molp_enum::{Limit, StopReason};
use molp_model::{Number, Real};

/// How a search ended. Only [`Status::Solved`] and [`Status::Stopped`] come with points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Status<N = f64> {
    /// The least product is proved, and every vertex that attains it is listed.
    Solved,
    /// No point keeps within these limits, though one keeps within any fewer of them.
    Infeasible(Vec<Limit>),
    /// A factor is zero or negative somewhere on the feasible set.
    FactorNotPositive {
        /// The first such factor's index among the objectives.
        factor: usize,
        /// A feasible point at which it is not positive.
        witness: Point<N>,
    },
    /// The factors are positive, but the feasible set holds whole lines in this direction.
    NoVertex(Vec<N>),
    /// The search ended early. Its best point is feasible, but may not be optimal.
    Stopped(StopReason),
}

impl<N> Status<N> {
    /// What ended the search early, if anything did.
    pub fn stop_reason(&self) -> Option<StopReason> {
        if let Self::Stopped(reason) = self { Some(*reason) } else { None }
    }
}

/// A feasible point.
#[derive(Clone, Debug, PartialEq)]
pub struct Point<N = f64> {
    pub(crate) x: Vec<N>,
    pub(crate) y: Vec<N>,
}

impl<N> Point<N> {
    /// The value of each variable.
    pub fn x(&self) -> &[N] {
        &self.x
    }

    /// The value of each factor, constant included, before its exponent.
    pub fn y(&self) -> &[N] {
        &self.y
    }
}

impl<N: Real> Point<N> {
    /// The nearest point in another kind of number.
    pub(crate) fn convert<M: Real>(&self) -> Point<M> {
        let convert = |value: &N| M::from_number(&value.to_number());
        Point { x: self.x.iter().map(convert).collect(), y: self.y.iter().map(convert).collect() }
    }
}

/// How a search ended, and the least product that it found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<N = f64> {
    /// How the search ended.
    pub status: Status<N>,
    /// The exponent of each factor.
    pub exponents: Vec<Number>,
    /// Every optimal vertex, sorted by `y`, then by `x`. After a stop it is the best point found,
    /// or nothing if the factors were not yet proved positive.
    pub points: Vec<Point<N>>,
    /// The product at those points, if `N` can hold it. An `f64` cannot outside its range, and a
    /// [`Number`] cannot if the product is irrational or runs to more than a million bits.
    pub value: Option<N>,
    /// The natural logarithm of that product, if there are points.
    pub log_value: Option<f64>,
    /// A lower bound on the logarithm of every feasible product, if there are points. It equals
    /// `log_value` once the problem is solved.
    pub log_bound: Option<f64>,
    /// The boxes that branch and bound examined.
    pub boxes: u64,
    /// The efficient vertices that were visited.
    pub vertices: u64,
}

impl<N> Solution<N> {
    /// The share of the product that a better point could still save, from 0 to 1.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.log_value?, self.log_bound?))
    }
}

pub(crate) fn gap(log_value: f64, log_bound: f64) -> f64 {
    if log_bound < log_value { -(log_bound - log_value).exp_m1() } else { 0.0 }
}
