//! The frontier as people read it.

use std::io::{self, Write};

use molp_enum::Status;
use molp_frontier::Counts;
use molp_model::{Problem, Real};

use super::{FrontierReport, scene};
use crate::text::{
    Align, Plan, Table, counted, number, objective_head, printable, signed, write_paragraph,
    write_plans, write_plot,
};
use crate::{Screen, status};

const NO_VERTEX: &str = "No vertex: efficient plans exist, but each can be traded for another for \
    ever along this line in the objectives, either way, so the frontier has no corner to list. A \
    limit is probably missing.";

/// A factor that rounds a bound up to the digits that [`number`] shows, so that it stays a bound.
const ROUND_UP: f64 = 1.0 + 5e-6;

/// The status in words, with the error bound if the frontier is not whole.
pub fn sentence<N: Real>(report: &FrontierReport<'_, N>) -> String {
    let frontier = report.frontier;
    if let Status::NoVertex(_) = frontier.status {
        return NO_VERTEX.to_owned();
    }
    let Counts { vertices, directions, facets, .. } = frontier.counts;
    let mut found = format!(
        "{}, {}",
        counted(vertices, "frontier vertex", "frontier vertices"),
        counted(directions, "direction", "directions")
    );
    found.extend(facets.map(|facets| format!(", {}", counted(facets, "facet", "facets"))));
    let sentence = status::sentence(&frontier.status, &found);
    match frontier.error_bound {
        _ if !report.is_approximate() => sentence,
        Some(bound) => {
            format!("{sentence} The true frontier lies within {} of this one.", at_least(bound))
        }
        None => format!("{sentence} There is no bound on the error yet."),
    }
}

fn at_least(bound: f64) -> String {
    let text = number(&bound);
    if text.parse().is_ok_and(|shown: f64| shown >= bound) {
        text
    } else {
        number(&(bound * ROUND_UP))
    }
}

pub fn write<N: Real>(
    out: &mut impl Write,
    report: &FrontierReport<'_, N>,
    screen: Screen,
) -> io::Result<()> {
    let FrontierReport { problem, frontier, .. } = *report;
    write_paragraph(out, &sentence(report), screen)?;
    match &frontier.status {
        Status::NoVertex(line) => {
            writeln!(out)?;
            return line_table(problem, line).write(out, screen);
        }
        status => status::write_evidence(out, problem, status, screen)?,
    }
    if frontier.counts.vertices == 0 {
        return Ok(());
    }
    write_ranges(out, report, screen)?;

    let steps = frontier.directions.iter().enumerate();
    let steps: Vec<_> =
        steps.filter_map(|(label, step)| Some((label, step.y(), step.x()?))).collect();
    let (points, facets) = (&frontier.vertices, &frontier.facets);
    let screen = screen.less(problem.objectives().len() + 2);
    let screen = write_plot(out, problem, || scene::findings(report), screen)?;
    let (screen, facet_screen) = screen.shared(points.len() + steps.len(), facets.len());
    let (screen, step_screen) = screen.shared(points.len(), steps.len());
    let plans = points.iter().enumerate().map(|(label, p)| Plan { label, y: p.y(), x: p.x() });
    write_plans(out, problem, "#", plans, screen)?;
    if !steps.is_empty() {
        writeln!(out)?;
        let intro = "Directions in which the frontier goes on for ever. The others only lead to \
                     worse points.";
        write_paragraph(out, intro, screen)?;
        let steps = steps.iter().map(|&(label, y, x)| Plan { label, y, x });
        write_plans(out, problem, "#", steps, step_screen)?;
    }
    write_facets(out, report, facet_screen)
}

/// The objectives that change along a line in the image.
pub fn line_table<N: Real>(problem: &Problem, line: &[N]) -> Table {
    let mut table = Table::new([Align::Left, Align::Left, Align::Point]);
    let changes = problem.objectives().iter().zip(line);
    for (objective, change) in changes.filter(|(_, change)| **change != N::default()) {
        table.push(["objective", &printable(objective.name()), &signed(change)]);
    }
    table
}

/// Each objective's best and worst value.
fn write_ranges<N: Real>(
    out: &mut impl Write,
    report: &FrontierReport<'_, N>,
    screen: Screen,
) -> io::Result<()> {
    let [best, worst] =
        if report.is_approximate() { ["best found", "worst found"] } else { ["ideal", "nadir"] };
    let mut table =
        Table::with_heads([("", Align::Left), (best, Align::Point), (worst, Align::Point)]);
    let ends = report.frontier.ideal.iter().zip(&report.frontier.nadir);
    let shown = |end: &Option<N>| end.as_ref().map_or_else(|| "no limit".to_owned(), number);
    for (objective, (best, worst)) in report.problem.objectives().iter().zip(ends) {
        table.push([objective_head(objective), shown(best), shown(worst)]);
    }
    writeln!(out)?;
    table.write(out, screen)
}

fn write_facets<N: Real>(
    out: &mut impl Write,
    report: &FrontierReport<'_, N>,
    screen: Screen,
) -> io::Result<()> {
    let (problem, facets) = (report.problem, &report.frontier.facets);
    if facets.is_empty() {
        return Ok(());
    }
    writeln!(out)?;
    // The facets of an approximation lie inside the true frontier.
    let plan = if report.is_approximate() { "plan that was found" } else { "plan" };
    let intro = format!("Facets: no {plan} brings these sums of the objectives lower.");
    write_paragraph(out, &intro, screen)?;
    let names: Vec<_> = problem.objectives().iter().map(|o| printable(o.name())).collect();
    let heads = ["#"].into_iter().chain(names.iter().map(|name| &**name)).chain(["at least"]);
    let mut table = Table::with_heads(heads.map(|head| (head, Align::Point)));
    for (index, facet) in facets.iter().enumerate() {
        let numbers = facet.normal().iter().chain([facet.offset()]).map(number);
        table.push([index.to_string()].into_iter().chain(numbers));
    }
    writeln!(out)?;
    table.write(out, screen)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_is_never_rounded_down() {
        assert_eq!([0.5, 1.0 / 3.0, 2.0 / 3.0].map(at_least), ["0.5", "0.333335", "0.666667"]);
    }
}
