//! The searches. Each gives its answer, and the exception that interrupted it if one did.

use std::io;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use molp::enumerate::checkpoint::{CheckpointError, Decoder, Encoder};
use molp::enumerate::{Collector, solve_faces_as};
use molp::frontier::{Engine, Frontier};
use molp::lp::{self, GoodLp};
use molp::model::file;
use molp::pick::Hints;
use molp::report::{BensolveFiles, LmpReport, frontier_hints};
use molp::{Method, Number, Problem, Real, Sink, Strategy, integer};
use molp_run::Budget;
use pyo3::prelude::*;

use crate::answer::{Found, Product};
use crate::error::{failure, value_error};
use crate::model::{Model, numbers};
use crate::settings::{Ending, Run, Settings, shared};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Solve {
    faces: bool,
    count: bool,
    search: String,
    method: String,
    backend: String,
    unchecked: bool,
    trace: Option<Py<PyAny>>,
    on_vertex: Option<Py<PyAny>>,
}

fn backend(name: &str) -> PyResult<Option<Arc<dyn lp::Backend>>> {
    Ok(Some(match name {
        "minilp" => Arc::new(lp::Minilp),
        "microlp" => Arc::new(GoodLp::microlp()),
        "clarabel" => Arc::new(GoodLp::clarabel()),
        "highs" => Arc::new(lp::Highs::load().map_err(value_error)?),
        "sparse" => Arc::new(lp::Sparse),
        _ => return Ok(None),
    }))
}

#[pyfunction]
pub fn solve(py: Python<'_>, model: &Model, settings: Settings, mut own: Solve) -> Ending {
    settings.run(py, model, move |problem, run| {
        let progress = run.clone();
        let mut options = molp::Options::new()
            .budget(run.budget.clone())
            .method(if own.method == "paper" { Method::Paper } else { Method::Cone })
            .strategy(if own.search == "reverse" { Strategy::Reverse } else { Strategy::Adjacency })
            .unchecked(own.unchecked)
            .route(Arc::new(molp::frontier::ByFaces::new()))
            .exact(own.backend == "exact" || run.exact)
            .on_progress(move |now| progress.report(now.found, now.pending, None));
        options = backend(&own.backend)?.into_iter().fold(options, molp::Options::backend);
        options = run.max_vertices.into_iter().fold(options, molp::Options::max_vertices);
        options = run.checkpoint.iter().cloned().fold(options, molp::Options::checkpoint);
        if let Some(show) = own.trace.take() {
            let run = run.clone();
            options = options.on_trace(move |text| _ = run.call(&show, (text,)));
        }
        let search = if run.exact { solve_in::<Number> } else { solve_in::<f64> };
        search(problem, &options, &own, run).map_err(|error| failure(error.is_numerical(), error))
    })
}

fn solve_in<N: Real>(
    problem: &Problem,
    options: &molp::Options,
    own: &Solve,
    run: &Run,
) -> Result<Arc<dyn Found>, molp::Error> {
    let mut sink =
        Forwarding { collector: Collector::<N>::new(), on_vertex: own.on_vertex.as_ref(), run };
    let summary = match own.count {
        _ if own.faces => {
            return solve_faces_as::<N>(problem, options)
                .map(|(set, faces)| shared((set, Some(faces))));
        }
        true => molp::count_as(problem, options)?,
        false => molp::stream(problem, options, &mut sink)?,
    };
    let (counts, mut solution) = (summary.counts, sink.collector.into_solution(summary));
    solution.counts = counts;
    Ok(shared((solution, None)))
}

/// Collects the results, and shows each vertex to a function that can stop the search.
struct Forwarding<'a, N> {
    collector: Collector<N>,
    on_vertex: Option<&'a Py<PyAny>>,
    run: &'a Run,
}

impl<N: Real> Sink<N> for Forwarding<'_, N> {
    fn vertex(&mut self, x: &[N], y: &[N], weights: &[N]) -> ControlFlow<()> {
        self.collector.vertex(x, y, weights)?;
        let stops = self.on_vertex.is_some_and(|function| match N::EXACT {
            true => self.run.call(
                function,
                <(_, _)>::from([x, y].map(|all| Vec::from_iter(all.iter().map(N::to_string)))),
            ),
            false => self.run.call(
                function,
                <(_, _)>::from([x, y].map(|all| Vec::from_iter(all.iter().map(N::to_f64)))),
            ),
        });
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn edge(&mut self, from: usize, to: usize) {
        self.collector.edge(from, to);
    }

    fn ray(&mut self, from: usize, direction: &[N]) {
        self.collector.ray(from, direction);
    }

    fn reserve(&self) -> usize {
        self.collector.reserve()
    }

    fn save(&mut self, to: &mut Encoder<'_>) -> io::Result<()> {
        self.collector.save(to)
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        self.collector.restore(from)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Surface {
    facets: bool,
    faces: bool,
    ranges: bool,
    hints: bool,
    count: bool,
    plans: bool,
    epsilon: f64,
    gap: f64,
    engine: Option<String>,
    bensolve_files: Option<PathBuf>,
}

#[pyfunction]
pub fn frontier(py: Python<'_>, model: &Model, settings: Settings, own: Surface) -> Ending {
    use molp::frontier::{Options, solve, solve_exact};
    settings.run(py, model, move |problem, run| {
        let (progress, wants_files) = (run.clone(), own.bensolve_files.is_some());
        let mut options = Options::new()
            .budget(run.budget.clone())
            .facets(own.facets || own.hints || wants_files)
            .duals(wants_files)
            .counts_only(own.count)
            .plans(own.plans)
            .epsilon(own.epsilon)
            .gap(own.gap)
            .on_progress(move |now| progress.report(now.found, now.pending, now.gap));
        let engine = own
            .engine
            .as_deref()
            .map(|name| if name == "walk" { Engine::Walk } else { Engine::Inner });
        options = own.faces.then_some(own.ranges).into_iter().fold(options, Options::faces);
        options = engine.into_iter().fold(options, Options::engine);
        options = run.solver.iter().cloned().fold(options, Options::solver);
        options = run.max_vertices.into_iter().fold(options, Options::max_vertices);
        options = run.checkpoint.iter().cloned().fold(options, Options::checkpoint);
        let failed = |error: molp::Error| failure(error.is_numerical(), error);
        let began = Instant::now();
        let adviser = || Hints::new(run.pick_options().budget(run.budget.left(began))).always();
        match run.exact {
            false => completed(problem, solve(problem, &options).map_err(failed)?, &own, adviser),
            true => {
                completed(problem, solve_exact(problem, &options).map_err(failed)?, &own, adviser)
            }
        }
    })
}

/// Writes Bensolve's files and finds the hints, if they are wanted and the frontier is solved.
fn completed<N: Real>(
    problem: &Problem,
    frontier: Frontier<N>,
    own: &Surface,
    adviser: impl FnOnce() -> Hints,
) -> PyResult<Arc<dyn Found>> {
    if let Some(prefix) = &own.bensolve_files
        && let Some(files) = BensolveFiles::new(problem, &frontier)
    {
        for suffix in BensolveFiles::SUFFIXES {
            let mut path = prefix.clone().into_os_string();
            path.push(suffix);
            file::replace(path.as_ref(), |out| files.write(suffix, out))?;
        }
    }
    let hints = own.hints.then(|| frontier_hints(problem, &frontier, &adviser()));
    Ok(shared((frontier, hints)))
}

/// So many evenly spread points, or else an integer model's front.
#[pyfunction]
pub fn points(
    py: Python<'_>,
    model: &Model,
    settings: Settings,
    count: Option<usize>,
    supported: bool,
    gap: f64,
    plans: bool,
) -> Ending {
    settings.run(py, model, move |problem, run| {
        let progress = run.clone();
        let mut options = integer::Options::new()
            .budget(run.budget.clone())
            .supported(supported)
            .gap(gap)
            .on_progress(move |now| progress.report(now.found, now.pending, None));
        options = run.solver.iter().cloned().fold(options, integer::Options::solver);
        options = run.max_vertices.into_iter().fold(options, integer::Options::max_points);
        options = run.checkpoint.iter().cloned().fold(options, integer::Options::checkpoint);
        let found = match (count, run.exact) {
            (Some(count), false) => molp::pick::spread(problem, count, &run.pick_options())
                .map(|front| shared((front, plans))),
            (Some(count), true) => molp::pick::spread_exact(problem, count, &run.pick_options())
                .map(|front| shared((front, plans))),
            (None, false) => integer::solve(problem, &options)
                .map(|front| shared((front, plans)))
                .map_err(Into::into),
            (None, true) => integer::solve_exact(problem, &options)
                .map(|front| shared((front, plans)))
                .map_err(Into::into),
        };
        found.map_err(|error| failure(error.is_numerical(), error))
    })
}

#[pyfunction]
pub fn lmp(
    py: Python<'_>,
    model: &Model,
    settings: Settings,
    exponents: Option<Vec<Bound<'_, PyAny>>>,
    enumerates: bool,
    any_sign: bool,
) -> Ending {
    use molp::lmp::{Error, Method, Options, solve, solve_exact};
    let exponents = exponents.map(|list| numbers(&list)).transpose()?;
    settings.run(py, model, move |problem, run| {
        let (method, progress) =
            (if enumerates { Method::Enumerate } else { Method::Prune }, run.clone());
        let own = Options::new().budget(run.budget.clone()).method(method).any_sign(any_sign);
        let own = own.on_progress(move |now| progress.report(now.vertices, 0, Some(now.gap())));
        let own = &exponents.into_iter().fold(own, Options::exponents);
        let budget = Budget { interrupt: None, ..run.budget.clone() };
        let options = LmpReport::frontier_options(budget.time_limit)
            .budget(Budget { time_limit: None, ..budget });
        let found = match run.exact {
            false => solve(problem, own).map(|solution| {
                shared(Product { solution, find_frontier: molp::frontier::solve, options })
            }),
            true => solve_exact(problem, own).map(|solution| {
                shared(Product { solution, find_frontier: molp::frontier::solve_exact, options })
            }),
        };
        found.map_err(|error| match error {
            Error::Exponent { .. } | Error::NegativeBase { .. } => {
                value_error(format_args!("exponents: {error}"))
            }
            Error::Irrational => value_error(format_args!("exact: {error}")),
            Error::Maximised { .. } => value_error(format_args!("sense: {error}")),
            _ => failure(error.is_numerical(), error),
        })
    })
}
