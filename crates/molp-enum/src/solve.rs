//! The ways into a search: keep everything, count, or stream.

use std::time::Instant;

use molp_model::{Number, Problem, Real};
use molp_run::checkpoint::{CheckpointWriter, Decoder};

use crate::route::{self, Setting};
use crate::search::{Purpose, Receiver, Search, State, run_threads};
use crate::setup::{forms_for, open_checkpoint};
use crate::{
    Collector, Error, Method, Options, Sink, Solution, Status, Strategy, Summary, ordered, paper,
    reverse,
};

/// Finds every efficient vertex, edge and ray.
///
/// ```
/// use molp_enum::{Options, Status};
/// use molp_model::Problem;
///
/// let mut model = Problem::builder();
/// let (x, y) = (model.variable("x", 0..), model.variable("y", 0..));
/// model.minimize("first", x);
/// model.minimize("second", y);
/// model.constraint("enough", x + y, 1..);
///
/// let solution = molp_enum::solve(&model.build()?, &Options::new())?;
/// assert_eq!(solution.status, Status::Solved);
/// let plans: Vec<&[f64]> = solution.set.vertices().map(|vertex| vertex.x()).collect();
/// assert_eq!(plans, [[0.0, 1.0], [1.0, 0.0]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution, Error> {
    solve_as(problem, options)
}

/// Like [`solve`], in exact arithmetic and with fractions for results.
///
/// ```
/// let mut model = molp_model::Problem::builder();
/// let (x, y) = (model.variable("x", 0..), model.variable("y", 0..));
/// model.minimize("first", x);
/// model.minimize("second", y);
/// model.constraint("enough", 3 * x + y, 1..);
///
/// let solution = molp_enum::solve_exact(&model.build()?, &molp_enum::Options::new())?;
/// let last = solution.set.vertices().last().unwrap();
/// assert_eq!(last.x()[0].to_string(), "1/3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_exact(problem: &Problem, options: &Options) -> Result<Solution<Number>, Error> {
    solve_as(problem, options)
}

/// [`solve`] with results of type `N`. The type is the one way to ask for exact arithmetic:
/// [`Number`]s always come from it, here as in [`count_as`], [`stream`] and
/// [`explore`](crate::explore). Each `_exact` function is short for that.
pub fn solve_as<N: Real>(problem: &Problem, options: &Options) -> Result<Solution<N>, Error> {
    let mut collector = Collector::new();
    let summary = stream(problem, options, &mut collector)?;
    Ok(collector.into_solution(summary))
}

/// Counts the efficient vertices, edges and rays without working out their coordinates.
///
/// ```
/// let mut model = molp_model::Problem::builder();
/// let (x, y) = (model.variable("x", 0..), model.variable("y", 0..));
/// model.minimize("first", x);
/// model.minimize("second", y);
/// model.constraint("enough", 3 * x + y, 1..);
///
/// let counts = molp_enum::count(&model.build()?, &molp_enum::Options::new())?.counts;
/// assert_eq!([counts.vertices, counts.edges, counts.rays], [2, 1, 0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn count(problem: &Problem, options: &Options) -> Result<Summary, Error> {
    run(problem, options, Receiver::Count)
}

/// Like [`count`], in exact arithmetic and with fractions in the status.
pub fn count_exact(problem: &Problem, options: &Options) -> Result<Summary<Number>, Error> {
    run(problem, options, Receiver::Count)
}

/// [`count`] in the arithmetic of `N`: see [`solve_as`].
pub fn count_as<N: Real>(problem: &Problem, options: &Options) -> Result<Summary<N>, Error> {
    run(problem, options, Receiver::Count)
}

/// Hands each efficient vertex, edge and ray to `sink` as it is found, and keeps none. A sink of
/// [`Number`]s makes the search exact.
///
/// ```
/// use std::ops::ControlFlow;
///
/// struct Cheapest(f64);
///
/// impl molp_enum::Sink for Cheapest {
///     fn vertex(&mut self, _x: &[f64], y: &[f64], _weights: &[f64]) -> ControlFlow<()> {
///         self.0 = self.0.min(y[0]);
///         ControlFlow::Continue(())
///     }
/// }
///
/// let mut model = molp_model::Problem::builder();
/// let (x, y) = (model.variable("x", 0..), model.variable("y", 0..));
/// model.minimize("first", x);
/// model.minimize("second", y);
/// model.constraint("enough", 3 * x + y, 1..);
///
/// let mut sink = Cheapest(f64::INFINITY);
/// molp_enum::stream(&model.build()?, &molp_enum::Options::new(), &mut sink)?;
/// assert_eq!(sink.0, 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn stream<N: Real>(
    problem: &Problem,
    options: &Options,
    sink: &mut dyn Sink<N>,
) -> Result<Summary<N>, Error> {
    run(problem, options, Receiver::Set(sink))
}

fn run<N: Real>(
    problem: &Problem,
    options: &Options,
    receiver: Receiver<'_, N>,
) -> Result<Summary<N>, Error> {
    run_with_writer(problem, options, receiver).map(|(summary, _)| summary)
}

/// Searches, and also gives the checkpoint's writer, for work that goes on from the results.
#[inline(never)] // Compiled once: see CONTRIBUTING.md.
pub(crate) fn run_with_writer<'a, N: Real>(
    problem: &'a Problem,
    options: &'a Options,
    receiver: Receiver<'_, N>,
) -> Result<(Summary<N>, Option<CheckpointWriter<'a>>), Error> {
    let by_reverse = |sink| Ok((reverse::walk(problem, options, sink)?, None));
    let mut receiver = match (options.strategy, receiver) {
        (Strategy::Reverse, Receiver::Count) => return by_reverse(None),
        (Strategy::Reverse, Receiver::Set(sink)) => return by_reverse(Some(sink)),
        (_, receiver) => receiver,
    };
    let lists = receiver.purpose() != Purpose::Count;
    let (writer, mut saved) = open_checkpoint::<N>(problem, options, "molp solve", lists)?;
    if options.unchecked && writer.as_ref().is_some_and(|writer| writer.keeps(None)) {
        return Err(Error::Unchecked("a checkpoint"));
    }
    saved.iter_mut().try_for_each(|from| receiver.restore(from))?;
    let began = Instant::now();
    if let Some(summary) = by_route(problem, options, &mut receiver, writer.as_ref(), &mut saved)? {
        return Ok((summary, None));
    }
    let rest = Options { budget: options.budget.left(began), ..options.clone() };
    Ok((resume(problem, &rest, receiver, writer.as_ref(), saved)?, writer))
}

/// Lists the set by the options' route, unless that declines or the walk has saved a state.
fn by_route<N: Real>(
    problem: &Problem,
    options: &Options,
    receiver: &mut Receiver<'_, N>,
    writer: Option<&CheckpointWriter<'_>>,
    saved: &mut Option<Decoder>,
) -> Result<Option<Summary<N>>, Error> {
    let mut own = saved.take_if(|from| from.starts_with(route::TAG));
    own.iter_mut().try_for_each(|from| from.word().map(drop))?;
    let is_plain = !options.uses_backend() && options.on_trace.is_none();
    let route = match (&options.route, &own) {
        (Some(route), Some(_)) => route,
        (Some(route), None) if is_plain && saved.is_none() => route,
        (None, Some(from)) => {
            return Err(from.refusal("it was made face by face, and this run walks").into());
        }
        _ => return Ok(None),
    };
    let sink: Option<&mut dyn Sink<N>> = match receiver {
        Receiver::Count => None,
        Receiver::Set(sink) => Some(&mut **sink),
        Receiver::Image(_) => return Ok(None),
    };
    let (budget, on_progress) = (&options.budget, options.on_progress.as_ref());
    let setting = Setting { budget, max_vertices: options.max_vertices, on_progress, writer };
    route::list(&**route, problem, N::EXACT || options.exact, setting, sink, own)
}

/// Searches from the start, or from a saved state of which the receiver has read its part.
#[inline(never)] // Compiled once: see CONTRIBUTING.md.
pub(crate) fn resume<N: Real>(
    problem: &Problem,
    options: &Options,
    receiver: Receiver<'_, N>,
    writer: Option<&CheckpointWriter<'_>>,
    mut saved: Option<Decoder>,
) -> Result<Summary<N>, Error> {
    if problem.cone().is_some() {
        return ordered::run(problem, receiver, |criteria, receiver| {
            resume(criteria, options, receiver, writer, saved)
        });
    }
    let began = Instant::now();
    // Dense and sparse forms name bases differently, so a search keeps to the kind it began on.
    let was_sparse = saved.as_mut().map(Decoder::flag).transpose()?;
    let forms = match forms_for(problem, options, was_sparse.or(options.sparse))? {
        Ok(forms) => forms,
        Err(conflict) => return Ok(Summary::empty(Status::Infeasible(conflict))),
    };
    let (origin, state) = match saved {
        Some(from) if was_sparse != Some(forms.is_sparse()) => {
            let why = "it was made by the sparse walk, which has no other method, backend or trace";
            return Err(from.refusal(why).into());
        }
        Some(mut from) => Some(State::restore(&mut from, &forms)?),
        None => None,
    }
    .unzip();
    let search = match Search::begin(problem, options, forms, origin, began)? {
        Ok(search) => search,
        Err(summary) => return Ok(summary),
    };
    // Only the walk's state can be saved, as a checkpoint or a stop for memory needs.
    let may_save = writer.is_some_and(|w| w.keeps(None) || options.budget.memory_limit.is_some());
    let is_paper = options.unchecked || options.method == Method::Paper && !may_save;
    if is_paper && receiver.purpose() != Purpose::Image {
        return paper::efficiency(&search, receiver);
    }
    let state = state.unwrap_or_else(|| State::at(&search.origin));
    let summary = run_threads(&search, receiver, state, writer)?;
    if let (Some(writer), Status::Solved) = (writer, &summary.status) {
        writer.note_end(|to| State::save_ended(to, &search, &summary));
    }
    Ok(summary)
}
