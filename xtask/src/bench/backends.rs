//! Every method and backend on the same problems, each checked against the default's answer.

use std::sync::Arc;
use std::time::Duration;

use molp_enum::{EfficientSet, Method, Options, Solution, Status, Vertex};
use molp_lp::Backend;
use molp_model::Problem;
use serde_json::json;

use super::Args;
use crate::Result;
use crate::families::{self, Shape};
use crate::measure::{progress, timed};
use crate::table::{self, Table};

const SHAPES: [Shape; 3] = [Shape::new(3, 17, 20), Shape::new(5, 17, 20), Shape::new(7, 17, 20)];
const METHODS: [(&str, Method); 2] = [("cone", Method::Cone), ("paper", Method::Paper)];

/// Two runs' values for one vertex differ by less than this share of their size.
const AGREEMENT: f64 = 1e-9;

const LEGEND: &str = "\
A basis is a vertex, unless the vertex is degenerate. Slowdown is the time a basis over that of the
default (cone, simplex), which is run just before on each of the same problems. A cell that hit the
cap is measured on the bases that it had examined by then.";

/// What one method and backend did on one shape.
#[derive(Default)]
struct Cell {
    solved: usize,
    failed: usize,
    is_capped: bool,
    bases: u64,
    seconds: f64,
    /// What the default takes for as many bases of the same problems.
    default_seconds: f64,
    disagreements: Vec<String>,
}

pub fn run(args: &Args) -> Result {
    args.output.iter().try_for_each(|path| table::check_destination(path, &["csv", "json"]))?;
    let shapes = if args.shapes.is_empty() { &SHAPES } else { args.shapes.as_slice() };
    let backends = molp_lp::backends();
    let heads = ["Shape", "Method", "Backend", "Solved", "Bases", "Seconds", "µs a basis"];
    let mut table = Table::new(heads.into_iter().chain(["Slowdown", "Note"]));
    let mut disagreements = Vec::new();

    let bar = progress(shapes.len() * METHODS.len() * backends.len())?;
    for &shape in shapes {
        let problems = families::paper(shape, args.count.get(), args.seed)?.problems;
        for (name, method) in METHODS {
            for backend in &backends {
                let label = format!("{shape}, {name}, {}", backend.name());
                bar.set_message(label.clone());
                let cell = measure(&problems, method, backend, args)?;
                table.push([
                    json!(shape.to_string()),
                    json!(name),
                    json!(backend.name()),
                    json!(cell.solved),
                    json!(cell.bases),
                    json!(cell.seconds),
                    json!(1e6 * cell.seconds / cell.bases as f64),
                    json!(cell.seconds / cell.default_seconds),
                    json!(cell.note()),
                ]);
                disagreements.extend(cell.disagreements.iter().map(|d| format!("{label}: {d}")));
                bar.inc(1);
            }
        }
    }
    drop(bar);

    args.conclude(&table, LEGEND, &disagreements)
}

fn measure(
    problems: &[Problem],
    method: Method,
    backend: &Arc<dyn Backend>,
    args: &Args,
) -> Result<Cell> {
    let default = Options::new().threads(args.threads.get());
    // The same choices as the command line's: our own two backends run inside the search.
    let options = match backend.name() {
        "simplex" => default.clone(),
        "exact" => default.clone().exact(true),
        _ => default.clone().backend(Arc::clone(backend)),
    };
    let (mut cell, mut spent) = (Cell::default(), Duration::ZERO);
    for (number, problem) in (1..).zip(problems) {
        let (reference, default_seconds) = timed(|| molp_enum::solve(problem, &default));
        let reference = reference?;
        let options = options.clone().method(method).time_limit(args.cap.saturating_sub(spent));
        let (solution, seconds) = timed(|| molp_enum::solve(problem, &options));
        spent += Duration::from_secs_f64(seconds);

        let solution = match solution {
            Ok(solution) => solution,
            Err(error) => {
                cell.failed += 1;
                // An interior-point method may be unable to decide an edge. A simplex may not.
                if backend.name() != "clarabel" {
                    cell.disagreements.push(format!("problem {number}: {error}"));
                }
                continue;
            }
        };
        if let Some(difference) = difference(&solution, &reference) {
            cell.disagreements.push(format!("problem {number}: {difference}"));
        }
        let bases = solution.bases;
        cell.bases += bases;
        cell.seconds += seconds;
        cell.default_seconds += default_seconds * bases as f64 / reference.bases as f64;
        if solution.status != Status::Solved {
            cell.is_capped = true;
            break;
        }
        cell.solved += 1;
    }
    Ok(cell)
}

impl Cell {
    fn note(&self) -> String {
        let notes = [
            self.is_capped.then(|| "hit the cap".to_owned()),
            (self.failed > 0).then(|| format!("{} failed", self.failed)),
            (!self.disagreements.is_empty()).then(|| "DISAGREES".to_owned()),
        ];
        notes.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

/// How a solution departs from a complete one. If it was stopped, it need only be a part.
fn difference(solution: &Solution, reference: &Solution) -> Option<String> {
    let (own, whole) = (solution, reference);
    let is_complete = !matches!(own.status, Status::Stopped(_));
    if is_complete && (&own.status, own.counts) != (&whole.status, whole.counts) {
        return Some(format!("{own:?}, where the default has {whole:?}"));
    }
    let stray = stray_vertex(&solution.set, &reference.set)?;
    Some(format!("the default has no vertex {:?}", stray.x()))
}

/// A vertex of `part` that has no partner of its own in `whole`.
fn stray_vertex<'a>(part: &'a EfficientSet, whole: &EfficientSet) -> Option<&'a Vertex> {
    let slack = |value: f64| AGREEMENT * (1.0 + value.abs());
    let whole: Vec<&Vertex> = whole.vertices().collect();
    let mut is_taken = vec![false; whole.len()];
    part.vertices().find(|vertex| {
        // Vertices are sorted by their first objective, so a partner lies in a narrow window.
        let first = vertex.y()[0];
        let start = whole.partition_point(|other| other.y()[0] < first - slack(first));
        let end = whole.partition_point(|other| other.y()[0] <= first + slack(first));
        let is_same =
            |i: usize| whole[i].x().iter().zip(vertex.x()).all(|(a, b)| (a - b).abs() <= slack(*b));
        let partner = (start..end).find(|&i| !is_taken[i] && is_same(i));
        partner.map(|i| is_taken[i] = true).is_none()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_agrees_and_any_other_set_does_not() {
        let problems = families::paper(Shape::new(3, 6, 6), 2, 1).unwrap().problems;
        let solve = |i: usize, options| molp_enum::solve(&problems[i], &options).unwrap();
        let (whole, part) = (solve(0, Options::new()), solve(0, Options::new().max_vertices(1)));
        assert!(whole.counts.vertices > 1);
        assert_eq!(difference(&whole, &whole), None);
        assert_eq!(difference(&part, &whole), None);
        assert!(difference(&whole, &part).is_some());

        let mut other = solve(1, Options::new());
        (other.counts, other.bases) = (whole.counts, whole.bases);
        assert!(difference(&other, &whole).is_some());
    }
}
