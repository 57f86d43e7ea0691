//! The ways into a run, and the choice of engine.

use std::sync::Arc;
use std::time::Instant;

use molp_enum::{Error, Status};
use molp_model::{Number, Problem, Real, Sense};
use molp_run::{Halt, Workers};
use molp_simplex::arithmetic::DoubleDouble;
use molp_simplex::model::Model;
use molp_simplex::presolve::Presolved;

use crate::base::Base;
use crate::checkpoint::{Method, SavedRun};
use crate::dense_walk::walk;
use crate::engines::Engines;
use crate::existence::infeasible;
use crate::frontier::{Counts, Frontier};
use crate::options::{Engine, Options};
use crate::order::Order;
use crate::reduced::Reduced;
use crate::run::Run;
use crate::span::Span;

/// A walk works on a dense dictionary if at least one of its cells in `DENSE` has a coefficient, or
/// if it has more objectives than `FEW_OBJECTIVES` and at most `SMALL` cells.
const DENSE: usize = 3;
const FEW_OBJECTIVES: usize = 4;
const SMALL: usize = 100_000;

/// Finds the upper image.
///
/// ```
/// use molp_frontier::Options;
/// use molp_frontier::molp_model::Problem;
///
/// let mut model = Problem::builder();
/// let (x, y) = (model.variable("x", 0..), model.variable("y", 0..));
/// model.minimize("first", x);
/// model.minimize("second", y);
/// model.constraint("enough", x + 2 * y, 2..);
///
/// let frontier = molp_frontier::solve(&model.build()?, &Options::new().facets(true))?;
/// let vertices: Vec<&[f64]> = frontier.vertices.iter().map(|vertex| vertex.y()).collect();
/// assert_eq!(vertices, [[0.0, 1.0], [2.0, 0.0]]);
/// assert_eq!(frontier.counts.facets, Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(problem: &Problem, options: &Options) -> Result<Frontier, Error> {
    run::<DoubleDouble, _>(problem, options)
}

/// Like [`solve`], with every step proved in exact arithmetic and with fractions for results.
///
/// ```
/// let mut model = molp_model::Problem::builder();
/// let (x, y) = (model.variable("x", 0..), model.variable("y", 0..));
/// model.minimize("first", x);
/// model.minimize("second", y);
/// model.constraint("enough", 3 * x + y, 1..);
///
/// let frontier = molp_frontier::solve_exact(&model.build()?, &molp_frontier::Options::new())?;
/// assert_eq!(frontier.vertices[1].y()[0].to_string(), "1/3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_exact(problem: &Problem, options: &Options) -> Result<Frontier<Number>, Error> {
    run::<Number, _>(problem, options)
}

fn run<B: Base, N: Real>(problem: &Problem, options: &Options) -> Result<Frontier<N>, Error> {
    Error::require_continuous(problem)?;
    let stop = options.budget.stop();
    let (order, workers) =
        (Order::of(problem), Workers::new(options.budget.threads.map_or(0, usize::from)));
    let saved_run = SavedRun::open::<N>(problem, options)?;
    let memory = options.budget.memory_monitor().into();
    let run =
        Run { problem, options, order, workers, stop, began: Instant::now(), saved_run, memory };

    let method = run.saved_run.method().unwrap_or_else(|| first_method(problem, options));
    let walked = if method == Method::DenseWalk { walk(&run)? } else { None };
    let (mut frontier, span) = match walked {
        Some(walked) => walked,
        None => {
            let frontier = on_presolved_model::<B, N>(&run, method)?;
            let mut span = Span::default();
            frontier.vertices.iter().for_each(|point| span.include(point.y()));
            (frontier, span)
        }
    };
    summarise(&mut frontier, span, &run)?;
    Ok(frontier)
}

/// The method to start with. Unless an engine was asked for, it is left for a better one as the
/// work shows.
fn first_method(problem: &Problem, options: &Options) -> Method {
    let (model, objectives) = (Model::from(problem), problem.objectives().len());
    let (cells, coefficients) =
        (model.cells(), model.rows_and_objectives().map(<[_]>::len).sum::<usize>());
    let is_dense = cells <= (DENSE * coefficients).min(Model::<Number>::MAX_CELLS);
    let walk = match problem.cone() {
        None if objectives == 2 => Method::Sweep,
        None if objectives > 2 && !is_dense && (objectives <= FEW_OBJECTIVES || cells > SMALL) => {
            Method::Cells
        }
        _ => Method::DenseWalk,
    };
    let needs_inner = options.is_approximate()
        || options.solver.is_some()
        || options.needs_hull() && walk != Method::Sweep
        || walk == Method::DenseWalk && !is_dense && cells > SMALL;
    match options.engine {
        Some(Engine::Walk) => walk,
        None if !needs_inner => walk,
        _ => Method::Inner,
    }
}

fn on_presolved_model<B: Base, N: Real>(
    run: &Run<'_>,
    method: Method,
) -> Result<Frontier<N>, Error> {
    let model = Model::from(run.problem);
    let presolved = match model.crossed() {
        Some(_) => Ok(None),
        None => Presolved::new(&model, run.problem.cone().is_none(), &run.stop),
    };
    let status = match presolved {
        Ok(Some(presolved)) => {
            let reduced = Reduced::new(&model, &presolved);
            // The walks choose their pivots by floats, which the inner approximation can do without.
            let method = if reduced.float.is_finite() { method } else { Method::Inner };
            return Engines::new(run, &reduced).run::<B>(method);
        }
        Ok(None) => infeasible(run.problem, &run.stop),
        Err(halt) => Err(halt),
    };
    let engine =
        if matches!(method, Method::Sweep | Method::Cells) { Engine::Walk } else { Engine::Inner };
    match status {
        Ok(status) => Ok(Frontier::empty(status, engine)),
        Err(Halt::Stopped) => Ok(Frontier::empty(Status::Stopped(run.stop.reason()), engine)),
        Err(Halt::Unsettled) => Err(Error::Numerical),
    }
}

/// Fills in the counts and the ideal and nadir points.
fn summarise<N: Real>(
    frontier: &mut Frontier<N>,
    span: Span<N>,
    run: &Run<'_>,
) -> Result<(), Error> {
    let mut lists: Vec<_> = frontier.vertices.iter().filter_map(|point| point.plans()).collect();
    lists.dedup_by_key(|list| Arc::as_ptr(list));
    lists.sort_unstable_by_key(|list| Arc::as_ptr(list));
    lists.dedup_by_key(|list| Arc::as_ptr(list));
    let plans = lists.into_iter().flat_map(|list| list.values());
    if !N::EXACT && !span.ends.iter().flatten().chain(plans).all(|value| value.to_f64().is_finite())
    {
        return Err(Error::Overflow);
    }
    for (k, (ends, objective)) in span.ends.into_iter().zip(run.problem.objectives()).enumerate() {
        // Nondominated points run along every extreme direction but the ordering cone's.
        let changes = || frontier.directions.iter().filter(|d| d.x().is_some()).map(|d| &d.y()[k]);
        let [least, greatest] = ends;
        let least = changes().all(|change| *change >= N::default()).then_some(least);
        let greatest = changes().all(|change| *change <= N::default()).then_some(greatest);
        let (best, worst) =
            if objective.sense() == Sense::Min { (least, greatest) } else { (greatest, least) };
        frontier.ideal.push(best);
        frontier.nadir.push(worst);
    }
    frontier.epsilon = run.options.epsilon;
    frontier.has_plans = run.options.keeps_plans();
    if frontier.status == Status::Solved {
        // Each facet was found to be within these, though a division may round a bound past one.
        let Options { epsilon, gap, .. } = *run.options;
        let within = |bound: f64, own: f64, other: f64| {
            if own == 0.0 && other > 0.0 { bound } else { bound.min(own) }
        };
        frontier.error_bound = frontier.error_bound.map(|bound| within(bound, epsilon, gap));
        frontier.gap = frontier.gap.map(|bound| within(bound, gap, epsilon));
    }
    frontier.counts = Counts {
        vertices: span.vertices,
        directions: frontier.directions.len() as u64,
        facets: frontier
            .counts
            .facets
            .or(run.options.facets.then_some(frontier.facets.len() as u64)),
    };
    if run.options.counts_only {
        (frontier.vertices, frontier.directions, frontier.facets) = Default::default();
    }
    Ok(())
}
