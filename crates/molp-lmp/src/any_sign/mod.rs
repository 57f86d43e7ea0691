//! Products whose factors may be 0 or negative.
//!
//! Call the product's sign *wanted* if it is negative in a minimum, or positive in a maximum. There
//! are three cases, and the first that applies holds the optimum.
//!
//! 1. Some plan has the wanted sign. Then the product's size is to be greatest, which is a concave
//!    problem for each choice of the factors' signs ([`orthants`]).
//! 2. Some factor reaches 0, and so does the product.
//! 3. Each factor keeps one sign, and the product's size is to be least ([`least`]).

mod orthants;
mod ranges;

use molp_model::{Expression, Number, Problem, Var};
use molp_run::sort_by;

use self::ranges::Ranges;
use crate::error::Error;
use crate::found::Found;
use crate::least;
use crate::outcome::Status;
use crate::run::Run;

pub fn search(run: &Run<'_>) -> Result<Found, Error> {
    let Ranges { ranges, zero } = match ranges::find(run) {
        Ok(Ok(ranges)) => ranges,
        Ok(Err(status)) => return Ok(status.into()),
        Err(halt) => return run.ending(halt.into()).map(Found::from),
    };
    let factors = run.problem.objectives().iter().zip(&run.product.exponents).zip(&ranges);
    for ((factor, exponent), range) in factors {
        if range.is_negative() != Some(false) && !exponent.as_rational().is_int() {
            let (name, exponent) = (factor.name().into(), exponent.clone());
            return Err(Error::NegativeBase { name, exponent });
        }
    }

    match (orthants::search(run, &ranges), zero) {
        (Err(halt), _) => run.ending(halt.into()).map(Found::from),
        (Ok(Some(found)), _) => Ok(found),
        (Ok(None), Some(zero)) => Ok(Found { points: vec![zero], ..Status::Solved.into() }),
        (Ok(None), None) => {
            let negated: Vec<bool> = ranges.iter().map(|r| r.is_negative() == Some(true)).collect();
            least_size(run, &negated)
        }
    }
}

/// The least product of the factors' sizes, given which factors are negative throughout.
fn least_size(run: &Run<'_>, negated: &[bool]) -> Result<Found, Error> {
    let (sizes, options) = (with_negated_factors(run.problem, negated)?, run.options_left());
    let part = Run::new(&sizes, &options, run.precision)?;
    let mut found = least::search(&part)?;
    let (mut state, counts) = (run.state(), part.state());
    (state.boxes, state.vertices) = (state.boxes + counts.boxes, state.vertices + counts.vertices);

    found.points.iter_mut().for_each(|point| point.negate_factors(negated));
    sort_by(&mut found.points, |a, b| (&a.y, &a.x).cmp(&(&b.y, &b.x)));
    Ok(found)
}

/// The problem with these factors negated, and with all minimised.
fn with_negated_factors(problem: &Problem, negated: &[bool]) -> Result<Problem, Error> {
    let mut model = Problem::builder();
    let x: Vec<Var> =
        problem.variables().iter().map(|x| model.variable(x.name(), x.bounds())).collect();
    let sum = |terms: &[(usize, Number)]| -> Expression {
        terms.iter().map(|(j, coefficient)| x[*j] * coefficient).sum()
    };
    for row in problem.constraints() {
        model.constraint(row.name(), sum(row.terms()), row.bounds());
    }
    for (factor, &is_negated) in problem.objectives().iter().zip(negated) {
        let value = sum(factor.terms()) + factor.constant();
        model.minimize(factor.name(), if is_negated { -value } else { value });
    }
    model.build().map_err(|_| molp_enum::Error::Numerical.into())
}
