//! A problem in sparse integers. Its quantities are the variables and then the constraints, each
//! multiplied by a positive factor.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use molp_model::{Bounds, Number, Objective, Problem, Sense};

use super::dictionary::Range;

pub type Terms = Vec<(usize, IBig)>;

pub struct Scaled {
    pub columns: usize,
    pub rows: Vec<Terms>,
    pub ranges: Vec<Range>,
    /// The factor on every variable, which makes all bounds integers.
    pub unit: IBig,
    /// The objectives, with the maximised ones negated, and the one factor on them all.
    pub costs: Vec<Terms>,
    pub cost_unit: IBig,
}

impl Scaled {
    pub fn new(problem: &Problem) -> Self {
        let scaled = |Bounds { lower, upper }: &Bounds, factor: &Number| {
            [lower, upper].map(|end| end.as_ref().map(|end| end * factor))
        };
        let mut ends: Vec<_> =
            problem.variables().iter().map(|v| scaled(v.bounds(), &Number::ONE)).collect();
        let mut rows = Vec::new();
        for row in problem.constraints() {
            let (terms, factor) = whole_terms(row.terms());
            rows.push(terms);
            ends.push(scaled(row.bounds(), &factor));
        }
        let unit = common_denominator(ends.iter().flatten().flatten());
        let whole = |end: &Option<Number>| end.as_ref().map(|end| times(end, &unit));
        let ranges = ends.iter().map(|ends| ends.each_ref().map(whole)).collect();

        let costs: Vec<_> = problem.objectives().iter().map(cost).collect();
        let cost_unit = common_denominator(costs.iter().flatten().map(|(_, value)| value));
        let whole = |terms: &Vec<(usize, Number)>| {
            terms.iter().map(|(j, value)| (*j, times(value, &cost_unit))).collect()
        };
        let costs = costs.iter().map(whole).collect();
        Self {
            columns: problem.variables().len(),
            rows,
            ranges,
            unit: unit.into(),
            costs,
            cost_unit: cost_unit.into(),
        }
    }

    /// The user's objectives, with the maximised ones negated and with no constants, where the scaled
    /// variables are `values` over `denominator`.
    pub fn losses(&self, values: &[IBig], denominator: &IBig) -> impl Iterator<Item = Number> {
        let divisor = denominator * &self.unit * &self.cost_unit;
        self.costs.iter().map(move |terms| fraction(&sum(terms, values), &divisor))
    }

    /// Whether no limit stops a move in this direction.
    pub fn is_ray(&self, direction: &[Number]) -> bool {
        let step = integers(direction.iter()).0;
        let sums =
            self.rows.iter().map(|terms| terms.iter().map(|(j, value)| value * &step[*j]).sum());
        step.len() == self.columns
            && step.iter().cloned().chain(sums).zip(&self.ranges).all(
                |(change, range): (IBig, _)| {
                    change.is_zero() || range[usize::from(change > IBig::ZERO)].is_none()
                },
            )
    }
}

pub fn sum(terms: &Terms, values: &[IBig]) -> IBig {
    let used = terms.iter().filter(|(j, _)| !values[*j].is_zero());
    used.fold(IBig::ZERO, |sum, (j, factor)| sum + factor * &values[*j])
}

/// The terms times the positive factor that makes them the least integers, and that factor.
pub fn whole_terms(terms: &[(usize, Number)]) -> (Terms, Number) {
    let (cells, factor) = integers(terms.iter().map(|(_, value)| value));
    (terms.iter().map(|(j, _)| *j).zip(cells).collect(), factor)
}

/// An objective's terms, negated if it is maximised.
pub fn cost(objective: &Objective) -> Vec<(usize, Number)> {
    objective.terms().iter().map(|(j, value)| (*j, as_cost(objective, value.clone()))).collect()
}

/// A value of an objective, negated if it is maximised.
pub fn as_cost(objective: &Objective, value: Number) -> Number {
    if objective.sense() == Sense::Min { value } else { -value }
}

/// How much worse a step makes an objective.
pub fn loss(objective: &Objective, step: &[Number]) -> Number {
    dot(&cost(objective), step)
}

pub fn dot(terms: &[(usize, Number)], x: &[Number]) -> Number {
    terms.iter().map(|(j, value)| value * &x[*j]).sum()
}

/// The values times the positive factor that makes them the least integers, and that factor.
pub fn integers<'a>(values: impl Iterator<Item = &'a Number> + Clone) -> (Vec<IBig>, Number) {
    let multiple = common_denominator(values.clone());
    let whole: Vec<IBig> = values.map(|value| times(value, &multiple)).collect();
    let sizes = whole.iter().filter(|value| !value.is_zero()).map(|value| value.unsigned_abs());
    let divisor: IBig = sizes.reduce(|a, b| a.gcd(b)).unwrap_or(UBig::ONE).into();
    (whole.iter().map(|value| value / &divisor).collect(), fraction(&multiple.into(), &divisor))
}

fn common_denominator<'a>(values: impl Iterator<Item = &'a Number>) -> UBig {
    let denominators = values.map(|value| value.as_rational().denominator());
    denominators.fold(UBig::ONE, |multiple, next| next / next.gcd(&multiple) * multiple)
}

fn times(value: &Number, multiple: &UBig) -> IBig {
    value.as_rational().numerator() * (multiple / value.as_rational().denominator())
}

pub fn fraction(top: &IBig, bottom: &IBig) -> Number {
    Number::from_rational(RBig::from_parts_signed(top.clone(), bottom.clone()))
}
