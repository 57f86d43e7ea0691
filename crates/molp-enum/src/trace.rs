//! The search as text, for a reader who follows the method by hand.

use molp_model::{Number, Problem};
use molp_simplex::dense::{Dictionary, Scalar};
use molp_simplex::model::Kind;

use crate::Method;
use crate::search::Search;

/// Tells of Benson's test.
pub fn start(search: &Search<'_>) {
    if let Some(show) = &search.options.on_trace {
        show(&format!(
            "Benson's test is bounded and gives the weights {}.\n\
             The walk starts at a vertex that is optimal for them.\n",
            tuple(&search.origin.weights)
        ));
    }
}

/// Tells of one basis: its tableau, and each edge's direction and verdict.
#[inline]
pub fn basis<T: Scalar>(search: &Search<'_>, dictionary: &Dictionary<'_, T>, efficient: &[usize]) {
    if let Some(show) = &search.options.on_trace {
        show(&describe(search, dictionary, efficient));
    }
}

fn describe<T: Scalar>(
    search: &Search<'_>,
    dictionary: &Dictionary<'_, T>,
    efficient: &[usize],
) -> String {
    let (problem, layout) = (search.problem, dictionary.layout());
    let values = |variables: std::ops::Range<usize>| {
        variables.map(|v| dictionary.value(v)).collect::<Vec<Number>>()
    };
    let x = values(0..layout.columns());
    let mut columns: Vec<usize> = dictionary.movable_columns().collect();
    columns.sort_unstable_by_key(|&column| dictionary.tableau().nonbasic()[column]);

    let mut text =
        format!("\nVertex x = {}, y = {}\n\n", tuple(&x), tuple(&values(layout.objectives())));
    text += &table(problem, dictionary, &columns);
    for column in columns {
        let side = dictionary.side_of_column(column);
        let z: Vec<Number> =
            (0..layout.columns()).map(|variable| dictionary.rate(variable, column)).collect();
        let verb = if side.upper { "Lower" } else { "Raise" };
        text +=
            &format!("\n  {verb} {}: direction z = {}\n", name(problem, side.variable), tuple(&z));

        let is_efficient = efficient.contains(&column);
        let reason = match (search.options.method, is_efficient) {
            (Method::Paper, true) => "System 11 is feasible, so the edge is efficient.",
            (Method::Paper, false) => "System 11 is infeasible, so the edge is not efficient.",
            (Method::Cone, true) => {
                "Some weights make its reduced cost zero, so the edge is efficient."
            }
            (Method::Cone, false) => {
                "All weights leave its reduced cost positive, so the edge is not efficient."
            }
        };
        text += &format!("    {reason}\n");
        if is_efficient {
            text += &format!("    {}\n", destination(search, dictionary, column));
        }
    }
    text
}

/// The basic variables and objectives, with their rates of change along each column's edge.
fn table<T: Scalar>(
    problem: &Problem,
    dictionary: &Dictionary<'_, T>,
    columns: &[usize],
) -> String {
    let tableau = dictionary.tableau();
    let mut basic = tableau.basic().to_vec();
    basic.sort_unstable();
    basic.retain(|&variable| dictionary.layout().kinds().get(variable) != Some(&Kind::Fixed));

    let names = columns.iter().map(|&column| name(problem, tableau.nonbasic()[column]).to_owned());
    let mut rows =
        vec![[String::new(), "value".to_owned()].into_iter().chain(names).collect::<Vec<_>>()];
    for variable in basic {
        let rates =
            columns.iter().map(|&column| dictionary.rate::<Number>(variable, column).to_string());
        let start =
            [name(problem, variable).to_owned(), dictionary.value::<Number>(variable).to_string()];
        rows.push(start.into_iter().chain(rates).collect());
    }
    let width = |j: usize| rows.iter().map(|row| row[j].chars().count()).max().unwrap_or(0) + 3;
    let widths: Vec<usize> = (0..columns.len() + 2).map(width).collect();
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect::<String>()
            + "\n"
    };
    rows.iter().map(line).collect()
}

fn destination<T: Scalar>(
    search: &Search<'_>,
    dictionary: &Dictionary<'_, T>,
    column: usize,
) -> String {
    let tableau = dictionary.tableau();
    let Some(block) = tableau.ratio_test(column, &mut Vec::new()) else {
        return "Nothing stops it: it is a ray.".to_owned();
    };
    if tableau.is_tight(block) {
        return "It has no length, and leads to another basis of this vertex.".to_owned();
    }
    let mut next = dictionary.clone();
    next.step(column, block);
    let x: Vec<Number> =
        (0..next.layout().columns()).map(|variable| next.value(variable)).collect();
    let stopper = name(search.problem, dictionary.side_of(block, column).variable);
    format!("{stopper} reaches its limit at x = {}.", tuple(&x))
}

fn name(problem: &Problem, variable: usize) -> &str {
    let names = problem.variables().iter().map(|v| v.name());
    let names = names.chain(problem.constraints().iter().map(|c| c.name()));
    names.chain(problem.objectives().iter().map(|o| o.name())).nth(variable).unwrap_or_default()
}

fn tuple(numbers: &[Number]) -> String {
    format!("({})", numbers.iter().map(Number::to_string).collect::<Vec<_>>().join(", "))
}
