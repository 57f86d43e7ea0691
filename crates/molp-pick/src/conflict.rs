//! The limits that cannot be met together, and how far one of them would have to give way.

use molp_enum::Limit;
use molp_lp::certified::{Session, Solved, SparseForms};
use molp_model::{Bounds, Number, Real};
use molp_simplex::model::{Model, Objective};

use crate::picked::Relaxation;
use crate::setting::Setting;

/// The most limits that are tried. Each takes a solve.
const MAX_TRIED: usize = 8;
/// With so many rows a solve takes seconds. Only the first limit and rows with so many terms are then
/// tried, as limits on objectives and budgets are.
const HUGE_ROWS: usize = 20_000;
const LONG_ROW: usize = 100;

/// The conflict, with the least relaxation of each of its last limits that would do alone. For an
/// integer model the conflict is that of its relaxation, if there is any.
pub fn explain<N: Real>(
    setting: &Setting<'_>,
    mut limits: Vec<Limit>,
) -> (Vec<Limit>, Vec<Relaxation<N>>) {
    let model = Model::from(setting.problem);
    if setting.problem.first_integer().is_some()
        && let Some(Solved::Infeasible(sides)) = solve(setting, with_cost(&model, &[], false))
    {
        limits = sides.into_iter().map(|side| Limit::of(side, model.columns())).collect();
    }
    // Those that a user adds to a model are its last constraints.
    let mut tried = limits.clone();
    tried.sort_by_key(|&limit| std::cmp::Reverse(variable(limit, model.columns())));
    let terms = |limit: &Limit| {
        let row = variable(*limit, model.columns()).checked_sub(model.columns());
        row.map_or(1, |row| model.rows[row].len())
    };
    let (first, is_huge) = (tried.first().copied(), model.rows.len() >= HUGE_ROWS);
    tried.retain(|limit| !is_huge || Some(*limit) == first || terms(limit) >= LONG_ROW);
    let relaxations =
        tried.into_iter().take(MAX_TRIED).filter_map(|limit| relax(setting, &model, limit));
    let relaxations = relaxations.collect();
    (limits, relaxations)
}

fn variable(limit: Limit, columns: usize) -> usize {
    match limit {
        Limit::VariableLower(j) | Limit::VariableUpper(j) => j,
        Limit::ConstraintLower(i) | Limit::ConstraintUpper(i) => columns + i,
    }
}

fn with_cost<'a>(
    model: &Model<'a, Number>,
    terms: &'a [(usize, Number)],
    maximised: bool,
) -> Model<'a, Number> {
    Model {
        objectives: vec![Objective { terms, constant: Number::ZERO, maximised }],
        ..model.clone()
    }
}

fn solve(setting: &Setting<'_>, model: Model<'_, Number>) -> Option<Solved> {
    let forms = SparseForms::new(model);
    Session::new(&forms, setting.is_exact, setting.solver)
        .ok()?
        .minimize(&[Number::ONE], &setting.stop)
        .ok()
}

/// Takes one limit away, and brings its variable or row as near to it as the others allow.
fn relax<N: Real>(
    setting: &Setting<'_>,
    model: &Model<'_, Number>,
    limit: Limit,
) -> Option<Relaxation<N>> {
    let variable = variable(limit, model.columns());
    let (own, Bounds { lower, upper }) =
        ([(variable, Number::ONE)], model.bounds[variable].clone());
    let rest = if limit.is_upper() {
        Bounds { lower, upper: None }
    } else {
        Bounds { lower: None, upper }
    };
    let terms = variable.checked_sub(model.columns()).map_or(&own[..], |row| model.rows[row]);
    let mut relaxed = with_cost(model, terms, !limit.is_upper());
    relaxed.bounds[variable] = &rest;
    let value = if setting.problem.first_integer().is_some() {
        let is_integer = setting.problem.variables().iter().map(|x| x.is_integer()).collect();
        let solved =
            molp_integer::minimize_in_order(&relaxed, is_integer, setting.solver, &setting.stop);
        let Solved::Optimal(vertex) = solved.ok()?? else { return None };
        terms.iter().map(|(j, factor)| factor * &vertex.x[*j]).sum()
    } else {
        let Solved::Optimal(mut vertex) = solve(setting, relaxed)? else { return None };
        vertex.y.pop()?
    };
    Some(Relaxation { limit, value: N::from_number(&value) })
}
