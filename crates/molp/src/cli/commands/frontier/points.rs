//! A frontier that is given as points: that of an integer model, or a sample.

use std::process::ExitCode;
use std::sync::Once;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::integer::{self, Front, Progress};
use crate::report::PointsReport;
use crate::{Problem, Real, pick};
use indicatif::HumanCount;

use super::args::Args;
use crate::cli::commands::pick::{options as pick_options, refused};
use crate::cli::error::{Error, Result};
use crate::cli::output::Destinations;
use crate::cli::progress::ProgressLine;
use crate::cli::stderr;

/// A search of an integer model that finds no point for this many seconds is getting nowhere.
const STALLED_SECONDS: u64 = 10;

const STALLED: &str = "branch and bound is making slow progress on this model; --solver highs \
    hands its integer programs to a full MIP solver, and --gap or --supported ask for fewer points";

pub fn run(args: &Args, problem: &Problem, to: &Destinations<'_>) -> Result<ExitCode> {
    let unfit = [
        ("--facets", args.facets),
        ("--faces", args.faces),
        ("--hints", args.hints),
        ("--bensolve-files", args.bensolve_files.is_some()),
        ("--epsilon", args.epsilon.is_some()),
        ("--engine", args.engine.is_some()),
    ];
    if let Some((flag, _)) = unfit.iter().find(|(_, is_given)| *is_given) {
        let why = match args.points {
            Some(_) => "it cannot be used with --points",
            None => "this model has integer variables; --relax treats them as continuous",
        };
        return Err(Error::usage(format!("{flag} is for a continuous frontier, and {why}")));
    }
    let Some(count) = args.points else {
        let options = options(args, to)?;
        // The options hold the progress line, which must be gone before anything is printed.
        return match args.run.exact {
            true => deliver(args, problem, to, search(integer::solve_exact, problem, options)),
            false => deliver(args, problem, to, search(integer::solve, problem, options)),
        };
    };
    let options = pick_options(&args.input, &args.run)?;
    match args.run.exact {
        true => deliver(args, problem, to, pick::spread_exact(problem, count, &options)),
        false => deliver(args, problem, to, pick::spread(problem, count, &options)),
    }
}

type Search<N> = fn(&Problem, &integer::Options) -> Result<Front<N>, integer::Error>;

fn search<N>(
    solve: Search<N>,
    problem: &Problem,
    options: integer::Options,
) -> Result<Front<N>, pick::Error> {
    Ok(solve(problem, &options)?)
}

fn deliver<N: Real>(
    args: &Args,
    problem: &Problem,
    to: &Destinations<'_>,
    found: Result<Front<N>, pick::Error>,
) -> Result<ExitCode> {
    match found {
        Ok(front) if args.count => to.deliver(&PointsReport::counts(problem, &front)),
        Ok(front) => to.deliver(&PointsReport::new(problem, &front).plans(!args.no_plans)),
        Err(error) if error.is_numerical() => to.deliver_failure(problem, error),
        Err(error) => Err(refused(error)),
    }
}

fn options(args: &Args, to: &Destinations<'_>) -> Result<integer::Options> {
    let (solver, line) = (args.input.solver()?, ProgressLine::on_terminal());
    let (is_own, advice) = (solver.is_none(), Once::new());
    let (last_found, last_second) = (AtomicU64::new(0), AtomicU64::new(0));
    let report = move |&Progress { found, pending, elapsed, .. }: &Progress| {
        if last_found.swap(found, Ordering::Relaxed) != found {
            last_second.store(elapsed.as_secs(), Ordering::Relaxed);
        }
        let idle = elapsed.saturating_sub(Duration::from_secs(last_second.load(Ordering::Relaxed)));
        if is_own && idle.as_secs() >= STALLED_SECONDS {
            let note = || stderr::note(STALLED);
            advice.call_once(|| line.as_ref().map_or_else(note, |line| line.suspend(note)));
        }
        if let Some(line) = &line {
            let (found, pending) = (HumanCount(found), HumanCount(pending));
            line.show(format!(
                "{found} found, {pending} regions pending  (Ctrl-C stops and keeps them)"
            ));
        }
    };
    let options = integer::Options::new()
        .supported(args.supported)
        .gap(args.gap.unwrap_or(0.0))
        .budget(args.run.budget()?)
        .checkpoint(args.checkpointing.checkpoint(&args.input, to))
        .on_progress(report);
    let options = solver.into_iter().fold(options, integer::Options::solver);
    Ok(args.vertex_limit.max_vertices.into_iter().fold(options, integer::Options::max_points))
}
