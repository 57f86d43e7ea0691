//! A first basis for a solver on the whole model, found on the reduced one.

use molp_model::{Bounds, Number, Real};
use molp_run::{Halt, Stop};

use super::presolved::Presolved;
use crate::model::{Model, Objective, Side, balance};
use crate::sparse::{Ending, Revised, SparseForm};

/// Presolve costs more than it saves on a model with fewer rows.
const MIN_ROWS: usize = 50;
/// The fewest terms of a row that is taken for a limit on an objective.
const LONG_ROW: usize = 100;
/// The most such rows that are set aside, one after another, while the model stays infeasible.
const LONG_ROWS_TRIED: usize = 3;

/// Gives a solver that has no basis one that is nearly optimal under `weights` on its scaled
/// objectives, or that shows the model to be infeasible. The solver's form must be that of `model`,
/// which has no crossed bounds.
pub fn warm_start<N: Real>(
    solver: &mut Revised<'_>,
    model: &Model<'_, N>,
    weights: &[f64],
    stop: &Stop,
) -> Result<(), Halt> {
    if solver.is_warm() || model.rows.len() < MIN_ROWS {
        return Ok(());
    }
    let exact =
        |terms: &[(usize, N)]| terms.iter().map(|(j, value)| (*j, value.to_number())).collect();
    let rows: Vec<Vec<(usize, Number)>> = model.rows_and_objectives().map(exact).collect();
    let end = |end: &Option<N>| end.as_ref().map(N::to_number);
    let ends =
        model.bounds.iter().map(|ends| Bounds { lower: end(&ends.lower), upper: end(&ends.upper) });
    let (bounds, (rows, costs)): (Vec<_>, _) = (ends.collect(), rows.split_at(model.rows.len()));
    let objectives = costs.iter().zip(&model.objectives).map(|(terms, objective)| Objective {
        terms: &terms[..],
        constant: Number::ZERO,
        maximised: objective.maximised,
    });
    let model = Model {
        bounds: bounds.iter().collect(),
        rows: rows.iter().map(Vec::as_slice).collect(),
        objectives: objectives.collect(),
    };
    start(solver, &model, weights, LONG_ROWS_TRIED, stop)
}

fn start(
    solver: &mut Revised<'_>,
    model: &Model<'_, Number>,
    weights: &[f64],
    tries: usize,
    stop: &Stop,
) -> Result<(), Halt> {
    let is_nonnegative = weights.iter().all(|weight| *weight >= 0.0);
    let presolved = Presolved::reduce(model, is_nonnegative, stop)?;
    if presolved.start_at_conflict(solver) {
        return Ok(());
    }
    let reduced = presolved.model();
    let form = SparseForm::new(&reduced, &balance(&reduced));
    let units = solver.form().objective_units().iter().zip(form.objective_units());
    let own: Vec<f64> = weights.iter().zip(units).map(|(w, (old, new))| w * old / new).collect();
    let mut first = Revised::new(&form);
    let ending = first.minimize(&own, f64::INFINITY, stop)?;
    *solver.effort() = *first.effort();
    let is_in_doubt = matches!(ending, Ending::Infeasible(_)) && first.effort().is_costly();
    if !(is_in_doubt && tries > 0 && start_at_longest_row(solver, model, tries, stop)?) {
        presolved.start(solver, first.states(), ending, weights);
    }
    Ok(())
}

/// Tries to show a model infeasible by the best value of its longest inequality under the others.
///
/// A long dual simplex may end at a basis that is nearly singular, and then proves nothing. This one is
/// an ordinary optimum. The row is most often a limit that a user has put on an objective.
fn start_at_longest_row(
    solver: &mut Revised<'_>,
    model: &Model<'_, Number>,
    tries: usize,
    stop: &Stop,
) -> Result<bool, Halt> {
    let bounds = |row: usize| model.bounds[model.columns() + row];
    let is_one_sided = |&row: &usize| bounds(row).lower.is_some() != bounds(row).upper.is_some();
    let rows = (0..model.rows.len()).filter(is_one_sided);
    let longest = rows.max_by_key(|&row| model.rows[row].len());
    let Some(row) = longest.filter(|&row| model.rows[row].len() >= LONG_ROW) else {
        return Ok(false);
    };
    let side = Side { variable: model.columns() + row, upper: bounds(row).upper.is_some() };

    let (mut relaxed, free) = (model.clone(), Bounds::default());
    relaxed.bounds[side.variable] = &free;
    relaxed.objectives =
        vec![Objective { terms: model.rows[row], constant: Number::ZERO, maximised: !side.upper }];
    let form = SparseForm::new(&relaxed, &balance(&relaxed));
    let mut own = Revised::new(&form);
    start(&mut own, &relaxed, &[1.0], tries - 1, stop)?;
    let unreached = match own.minimize(&[1.0], f64::INFINITY, stop)? {
        Ending::Infeasible(other) => Some(other),
        Ending::Optimal => {
            let best = own.point()[side.variable] / form.variable_units()[side.variable];
            let Bounds { lower, upper } = bounds(row);
            let is_beyond = upper.iter().any(|end| best > end.to_f64())
                || lower.iter().any(|end| best < end.to_f64());
            is_beyond.then_some(side)
        }
        _ => None,
    };
    if let Some(side) = unreached {
        solver.set_states(own.states());
        solver.claim_infeasible(side);
    }
    Ok(unreached.is_some())
}

#[cfg(test)]
mod tests {
    use molp_model::{Expression, Problem};

    use super::*;
    use crate::sparse::{Certifier, Proof};

    /// Each pair of 120 columns adds up to at least 1, and all to at most `most`.
    fn pairs(most: i32) -> Problem {
        let mut model = Problem::builder();
        let x = Vec::from_iter((0..120).map(|j| model.variable(format!("x{j}"), 0..)));
        for (i, pair) in x.chunks(2).enumerate() {
            model.constraint(format!("pair{i}"), pair[0] + pair[1], 1..);
        }
        model.constraint("all", x.iter().map(|&x| 1 * x).sum::<Expression>(), ..=most);
        model.minimize("first", x[0]);
        model.build().unwrap()
    }

    #[test]
    fn the_longest_row_is_claimed_only_if_it_is_out_of_reach() {
        for (most, is_infeasible) in [(59, true), (60, false)] {
            let (problem, stop) = (pairs(most), Stop::default());
            let (model, all) = (Model::from(&problem), Side { variable: 180, upper: true });
            let scaling = balance(&model);
            let (float, exact) =
                (SparseForm::new(&model, &scaling), SparseForm::new(&model, &scaling));
            let mut solver = Revised::new(&float);
            assert_eq!(start_at_longest_row(&mut solver, &model, 1, &stop), Ok(is_infeasible));
            let ending = solver.minimize(&[1.0], f64::INFINITY, &stop).unwrap();
            assert_eq!(
                ending,
                if is_infeasible { Ending::Infeasible(all) } else { Ending::Optimal }
            );
            let proof = Certifier::new(&exact).solve(&mut solver, &[Number::ONE], &stop).unwrap();
            assert_eq!(
                matches!(proof, Proof::Infeasible(sides) if sides.len() == 61),
                is_infeasible
            );
        }
    }
}
