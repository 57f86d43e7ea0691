//! The plan that rounded decimals most likely stand for.
//!
//! Efficient plans lie on limits, and rounding moves a plan just off them, to one side or the
//! other. So the plan that was meant is put back on the limits that are within its margins.

use molp_lp::{LinearProgram, Outcome};
use molp_model::{Number, Problem};
use molp_run::sort_by;

use super::forms::{Terms, bounded_forms, dot, solve};
use crate::Error;

/// A limit that the margins can reach: a form in the program's variables, and its value there.
type Near = (Terms, Number);

/// A feasible point within the margins of `x`, if there is one. It lies on as many limits as it
/// can, the nearest first, and is otherwise as close to `x` as it can be.
pub fn unround(
    problem: &Problem,
    x: &[Number],
    margins: &[Number],
) -> Result<Option<Vec<Number>>, Error> {
    if margins.iter().all(Number::is_zero) {
        return Ok(None);
    }
    // Each rounded value rises by one share of its margin, and falls by another.
    let mut program = LinearProgram::new();
    let mut share = || program.add_variable(Number::ONE, Some(Number::ZERO), Some(Number::ONE));
    let mut moves = |margin: &Number| vec![(share(), margin.clone()), (share(), -margin)];
    let moves: Vec<Terms> = margins
        .iter()
        .map(|margin| if margin.is_zero() { vec![] } else { moves(margin) })
        .collect();

    let mut near = Vec::new();
    for form in bounded_forms(problem) {
        let value = dot(&form.terms, x);
        let greatest_change: Number = form.terms.iter().map(|(j, a)| a.abs() * &margins[*j]).sum();
        let terms =
            form.terms.iter().flat_map(|(j, a)| moves[*j].iter().map(move |(k, m)| (*k, a * m)));
        let gaps = [&form.bounds.lower, &form.bounds.upper].map(|end| Some(end.as_ref()? - &value));
        for gap in gaps
            .iter()
            .flatten()
            .filter(|gap| greatest_change.is_positive() && gap.abs() <= greatest_change)
        {
            near.push((gap.abs() / &greatest_change, (terms.clone().collect(), gap.clone())));
        }
        let [lower, upper] = gaps;
        program.add_row(terms, lower, upper);
    }
    sort_by(&mut near, |a, b| a.0.cmp(&b.0));
    let near: Vec<Near> = near.into_iter().map(|(_, limit)| limit).collect();

    let Outcome::Optimal(mut shares) = solve(&program)? else { return Ok(None) };
    tighten(&mut program, &near, &mut shares)?;
    Ok(Some(x.iter().zip(&moves).map(|(value, moves)| dot(moves, &shares) + value).collect()))
}

/// Makes all the limits tight if that is feasible, and otherwise tries each half of them.
fn tighten(
    program: &mut LinearProgram<Number>,
    limits: &[Near],
    shares: &mut Vec<Number>,
) -> Result<(), Error> {
    let mut tighter = program.clone();
    for (terms, gap) in limits {
        tighter.add_row(terms.clone(), Some(gap.clone()), Some(gap.clone()));
    }
    if let Outcome::Optimal(found) = solve(&tighter)? {
        (*program, *shares) = (tighter, found);
    } else if limits.len() > 1 {
        let (nearer, further) = limits.split_at(limits.len() / 2);
        tighten(program, nearer, shares)?;
        tighten(program, further, shares)?;
    }
    Ok(())
}
