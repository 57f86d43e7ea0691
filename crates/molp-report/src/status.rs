//! How a search ended, in a sentence and with its evidence: the conflict, the direction or the line.

use std::io::{self, Write};

use molp_enum::{Limit, Status, StopReason};
use molp_model::{Number, Problem, Real, Sense};
use serde::Serialize;

use crate::json::{Document, Scalar, Vector};
use crate::text::{Align, Table, counted, exactly, printable, signed};
use crate::{Outcome, Screen};

/// A table shows only the last limits of a longer conflict, since those that users add come last.
const LONG_CONFLICT: usize = 200;
const SHOWN_OF_LONG_CONFLICT: usize = 20;

impl<N> From<&Status<N>> for Outcome {
    fn from(status: &Status<N>) -> Self {
        match status {
            Status::Solved => Self::Solved,
            Status::Infeasible(_) => Self::Infeasible,
            Status::NoEfficientSolution(_) => Self::NoEfficientSolution,
            Status::NoVertex(_) => Self::NoVertex,
            Status::Unbounded(_) => Self::Unbounded,
            _ => Self::Stopped,
        }
    }
}

/// The status in words. `found` says what a finished or stopped run has, as in "3 vertices".
pub fn sentence<N>(status: &Status<N>, found: &str) -> String {
    match status {
        Status::Solved => format!("Solved: {found}."),
        Status::Infeasible(limits) if limits.is_empty() => {
            "Infeasible: no plan with whole numbers \
             for the integer variables keeps within the limits."
                .to_owned()
        }
        Status::Unbounded(_) => "Unbounded: an objective improves for ever by repeating this \
             step, so it has no best value and the trade-offs have no end. Put a limit on it."
            .to_owned(),
        Status::Infeasible(limits) if limits.len() == 1 => {
            "Infeasible: no plan can keep within this limit.".to_owned()
        }
        Status::Infeasible(_) => "Infeasible: no plan keeps within all of these limits. At least \
                                  one of them must give way."
            .to_owned(),
        Status::NoEfficientSolution(_) => "No efficient solution: every plan can be improved for \
             ever by repeating this step. A limit is probably missing."
            .to_owned(),
        Status::NoVertex(_) => "No vertex: efficient plans exist, but each can slide for ever \
             along this line, either way, so there is no corner to list. Put a bound on one of \
             its variables."
            .to_owned(),
        Status::Stopped(reason) => {
            format!("Stopped {}, so this result is partial: {found}.", stop_words(*reason).1)
        }
        _ => format!("Stopped, so this result is partial: {found}."),
    }
}

/// The reason's name in JSON, and its words in a sentence.
fn stop_words(reason: StopReason) -> (&'static str, &'static str) {
    match reason {
        StopReason::VertexLimit => ("vertex_limit", "at the limit on vertices"),
        StopReason::TimeLimit => ("time_limit", "at the time limit"),
        StopReason::MemoryLimit => ("memory_limit", "at the limit on memory"),
        StopReason::Interrupted => ("interrupted", "by an interrupt"),
        _ => ("requested", "on request"),
    }
}

/// Writes the table that follows the [`sentence`], if the status has one.
pub fn write_evidence<N: Real>(
    out: &mut impl Write,
    problem: &Problem,
    status: &Status<N>,
    screen: Screen,
) -> io::Result<()> {
    let Some(table) = evidence(problem, status) else { return Ok(()) };
    writeln!(out)?;
    table.write(out, screen)
}

/// The table that follows the [`sentence`].
pub fn evidence<N: Real>(problem: &Problem, status: &Status<N>) -> Option<Table> {
    match status {
        Status::Infeasible(limits) if !limits.is_empty() => Some(conflict_table(problem, limits)),
        Status::NoEfficientSolution(step) | Status::NoVertex(step) | Status::Unbounded(step) => {
            Some(step_table(problem, step))
        }
        _ => None,
    }
}

fn conflict_table(problem: &Problem, limits: &[Limit]) -> Table {
    let mut table = Table::new([Align::Left; 3]);
    let left_out =
        if limits.len() > LONG_CONFLICT { limits.len() - SHOWN_OF_LONG_CONFLICT } else { 0 };
    if left_out > 0 {
        table.push([&counted(left_out as u64, "limit", "limits"), "that only JSON lists", ""]);
    }
    for &limit in &limits[left_out..] {
        if let Some((name, value)) = limit.in_problem(problem) {
            table.push([kind(limit), &printable(name), &relation(limit, value)]);
        }
    }
    table
}

/// `variable` or `constraint`.
pub fn kind(limit: Limit) -> &'static str {
    match limit {
        Limit::VariableLower(_) | Limit::VariableUpper(_) => "variable",
        Limit::ConstraintLower(_) | Limit::ConstraintUpper(_) => "constraint",
    }
}

/// `lower` or `upper`.
pub fn side(limit: Limit) -> &'static str {
    if limit.is_upper() { "upper" } else { "lower" }
}

/// What a limit asks, as in `<= 40`.
pub fn relation(limit: Limit, bound: &Number) -> String {
    format!("{} {}", if limit.is_upper() { "<=" } else { ">=" }, exactly(bound))
}

/// The variables and objectives that a step changes.
pub fn step_table<N: Real>(problem: &Problem, step: &[N]) -> Table {
    let mut table = Table::new([Align::Left, Align::Left, Align::Point, Align::Left]);
    let zero = N::default();
    for (variable, change) in problem.variables().iter().zip(step).filter(|(_, c)| **c != zero) {
        table.push(["variable", &printable(variable.name()), &signed(change), ""]);
    }
    let effects = problem.objectives().iter().zip(effect(problem, step));
    for (objective, change) in effects.filter(|(_, change)| *change != zero) {
        let is_better = (change > zero) == (objective.sense() == Sense::Max);
        let verdict = match is_better {
            _ if problem.cone().is_some() => "",
            true => "better",
            false => "worse",
        };
        table.push(["objective", &printable(objective.name()), &signed(&change), verdict]);
    }
    table
}

/// A sum of floats below this share of its terms' size is only the rounding in the step's entries.
const ROUNDING: f64 = 1e-12;

/// What a step in the variables does to each objective.
pub fn effect<N: Real>(problem: &Problem, step: &[N]) -> Vec<N> {
    let change = |terms: &[(usize, Number)]| {
        let moving = terms.iter().filter(|(j, _)| step.get(*j).is_some_and(|s| *s != N::default()));
        let parts = moving.map(|(j, cost)| step[*j].clone() * N::from_number(cost));
        let sum: N = parts.clone().sum();
        let size = || parts.map(|part| part.to_f64().abs()).sum::<f64>();
        if !N::EXACT && sum.to_f64().abs() < ROUNDING * size() { N::default() } else { sum }
    };
    problem.objectives().iter().map(|objective| change(objective.terms())).collect()
}

/// Adds the status's own fields: `conflict`, `direction`, `line`, or `partial` and `reason`.
pub fn add_evidence<N: Real>(
    document: &mut Document<impl Write>,
    problem: &Problem,
    status: &Status<N>,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Conflict<'a, V> {
        kind: &'a str,
        name: &'a str,
        side: &'a str,
        value: V,
    }
    match status {
        Status::Infeasible(limits) => {
            let named =
                limits.iter().filter_map(|&limit| Some((limit, limit.in_problem(problem)?)));
            let named: Vec<_> =
                named.map(|(limit, (name, value))| (limit, name, N::from_number(value))).collect();
            let conflict = named.iter().map(|(limit, name, value)| Conflict {
                kind: kind(*limit),
                name,
                side: side(*limit),
                value: Scalar(value),
            });
            document.list("conflict", conflict)
        }
        Status::NoEfficientSolution(step) | Status::Unbounded(step) => {
            document.field("direction", Vector(step))
        }
        Status::NoVertex(step) => document.field("line", Vector(step)),
        Status::Stopped(reason) => {
            document.field("partial", true)?;
            document.field("reason", stop_words(*reason).0)
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_conflict_shows_its_last_limits_and_counts_the_rest() {
        let mut model = Problem::builder();
        let x = model.variable("x", 0..);
        model.minimize("cost", x);
        (0..300).for_each(|i| model.constraint(format!("r{i}"), x, ..=i));
        let status = Status::<f64>::Infeasible((0..300).map(Limit::ConstraintUpper).collect());
        let mut text = Vec::new();
        write_evidence(&mut text, &model.build().unwrap(), &status, Screen::UNLIMITED).unwrap();
        let text = String::from_utf8(text).unwrap();
        let lines = Vec::from_iter(text.trim().lines());
        assert_eq!(lines.len(), 21, "{text}");
        assert!(lines[0].contains("280 limits") && lines[20].contains("r299"), "{text}");
    }
}
