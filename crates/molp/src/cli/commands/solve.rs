//! `molp solve`: every efficient vertex, edge and ray.

mod advice;
mod reverse;

use std::io::{self, Write};
use std::path::Path;
use std::process::{self, ExitCode};
use std::sync::Arc;

use clap::ValueEnum;
use molp::enumerate::{Face, solve_faces, solve_faces_exact};
use molp::lp::{self, GoodLp, Minilp};
use molp::model::file;
use molp::report::SolveReport;
use molp::{Number, Options, Problem, Real, Solution, Summary};

use crate::cluster::{self, Launch, Leader};
use crate::error::{Error, Result};
use crate::input::Input;
use crate::output::{self, Destinations, Kind, Output};
use crate::progress::ProgressLine;
use crate::run::{Quota, Run};
use crate::saving::Saving;
use crate::stderr;
use crate::streams::Streams;

#[derive(clap::Args)]
#[command(mut_arg("paths", |o| o.help("Also save as .html, .svg, .json, .jsonl, .csv or .dot; may repeat")))]
pub struct Args {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,

    /// Give only the numbers of vertices, edges and rays, which is faster
    #[arg(long, help_heading = "Output")]
    count: bool,

    /// Also list the maximal efficient faces, which takes exact arithmetic
    #[arg(long, conflicts_with = "count", help_heading = "Output")]
    faces: bool,

    #[command(flatten)]
    run: Run,

    #[command(flatten)]
    quota: Quota,

    #[command(flatten)]
    saving: Saving,

    /// How the vertices are visited [default: adjacency, or reverse under mpirun]
    #[arg(long, value_name = "NAME", help_heading = "Method")]
    search: Option<Strategy>,

    /// How an edge is tested: on its reduced costs, or by the paper's system 11
    #[arg(long, value_name = "NAME", default_value = "cone", help_heading = "Method")]
    method: Method,

    /// The solver that decides each edge
    #[arg(long, value_name = "NAME", default_value = "simplex", help_heading = "Method")]
    backend: Backend,

    /// Print each tableau, direction and verdict (to standard error under --json)
    #[arg(long, help_heading = "Method")]
    trace: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Strategy {
    Adjacency,
    Reverse,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Cone,
    Paper,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Backend {
    Simplex,
    Minilp,
    Microlp,
    Clarabel,
    Exact,
}

impl Backend {
    /// The adapter for another crate's solver. Our own two run inside the search and need none.
    fn third_party(self) -> Option<Arc<dyn lp::Backend>> {
        match self {
            Self::Simplex | Self::Exact => None,
            Self::Minilp => Some(Arc::new(Minilp)),
            Self::Microlp => Some(Arc::new(GoodLp::microlp())),
            Self::Clarabel => Some(Arc::new(GoodLp::clarabel())),
        }
    }
}

pub fn run(args: &Args) -> Result<ExitCode> {
    Launch::shared().map_or_else(|| solve(args, None), |launch| reverse::on_cluster(args, launch))
}

fn solve(args: &Args, mut leader: Option<Leader>) -> Result<ExitCode> {
    if args.trace && args.is_reverse() {
        return Err(Error::usage("--trace cannot be used with --search reverse"));
    }
    if let Some(backend) = args.backend.third_party().filter(|_| args.run.exact) {
        return Err(Error::usage(format!(
            "--exact cannot be used with --backend {}, which works in floating point",
            backend.name()
        )));
    }
    let kinds: &[_] = if args.count {
        &[Kind::Json, Kind::Jsonl, Kind::Csv]
    } else {
        &[Kind::Json, Kind::Jsonl, Kind::Csv, Kind::Dot, Kind::Html, Kind::Svg]
    };
    let to = args.output.prepare(&args.input, kinds)?;
    args.saving.prepare(&args.input, &to)?;
    let is_resumable = args.saving.checkpoint.is_some();
    if let Some(path) = args.pipe(&to).filter(|_| is_resumable) {
        let path = path.display();
        return Err(Error::usage(format!(
            "--checkpoint cannot resume {path}, which is not a file"
        )));
    }
    let problem = match &mut leader {
        Some(leader) => args.input.load_into(&mut leader.model)?,
        None => args.input.load()?,
    };

    let options = args.options(&to)?;
    let follows_trace = args.trace && !args.output.json;
    let job = Job { problem: &problem, options, to, follows_trace, is_resumable };
    let code = match (args.count, args.run.exact) {
        (false, false) if args.faces => job.faces(solve_faces),
        (false, true) if args.faces => job.faces(solve_faces_exact),
        (_, false) if args.is_reverse() => job.reverse::<f64>(args.count, leader),
        (_, true) if args.is_reverse() => job.reverse::<Number>(args.count, leader),
        (false, false) => job.list(molp::solve),
        (false, true) => job.list(molp::solve_exact),
        (true, false) => job.count(molp::count),
        (true, true) => job.count(molp::count_exact),
    };
    args.saving.conclude(code)
}

impl Args {
    /// One rank searches as several do, so that a checkpoint suits any number of them.
    fn is_reverse(&self) -> bool {
        let is_rank = cluster::IS_BUILT && Launch::detect().is_some() && !self.trace;
        self.search.map_or(is_rank, |search| search == Strategy::Reverse)
    }

    /// A pipe or a device that the results are streamed to, which no checkpoint can take back.
    fn pipe<'a>(&self, to: &Destinations<'a>) -> Option<&'a Path> {
        let places = to.streams().filter(|_| !self.count && !self.faces)?;
        places.into_iter().map(|(path, ..)| path).find(|path| file::is_stream(path))
    }

    /// The options that every rank of a cluster has.
    fn search_options(&self) -> Result<Options> {
        let method = match self.method {
            Method::Cone => molp::Method::Cone,
            Method::Paper => molp::Method::Paper,
        };
        let is_exact = self.run.exact || self.backend == Backend::Exact;
        let mut options = Options::new().method(method).exact(is_exact).budget(self.run.budget()?);
        if self.is_reverse() {
            options = options.strategy(molp::Strategy::Reverse);
        }
        if let Some(backend) = self.backend.third_party() {
            options = options.backend(backend);
        }
        Ok(self.quota.max_vertices.into_iter().fold(options, Options::max_vertices))
    }

    fn options(&self, to: &Destinations<'_>) -> Result<Options> {
        let mut options = self.search_options()?;
        if self.pipe(to).is_none() {
            options = options.checkpoint(self.saving.checkpoint(&self.input, to));
        }
        if self.trace {
            let (json, has_files) = (self.output.json, to.has_files());
            options = options.on_trace(move |text| trace(text, json, has_files));
        } else {
            let line = ProgressLine::on_terminal();
            options = options.on_progress(move |progress| {
                advice::during(progress, line.as_ref());
                line.iter().for_each(|line| line.show_search(progress));
            });
        }
        Ok(options)
    }
}

fn trace(text: &str, json: bool, has_files: bool) {
    let text = stderr::printable_lines(text);
    if json {
        _ = io::stderr().write_all(text.as_bytes());
    } else if let Err(error) = io::stdout().write_all(text.as_bytes())
        && !has_files
    {
        // The result has nowhere left to go, so the rest of the search would be wasted.
        process::exit(output::printed(Err(error)).map_err(stderr::error).map_or(1, |()| 0));
    }
}

type Search<T> = fn(&Problem, &Options) -> Result<T, molp::Error>;

/// A search that is ready to run, and where its result goes.
struct Job<'a> {
    problem: &'a Problem,
    options: Options,
    to: Destinations<'a>,
    follows_trace: bool,
    is_resumable: bool,
}

impl Job<'_> {
    fn list<N: Real>(self, search: Search<Solution<N>>) -> Result<ExitCode> {
        if let Some(mut streams) = Streams::<N>::new(self.problem, &self.to, self.is_resumable) {
            let search = |problem: &Problem, options: &Options| {
                Ok((molp::stream(problem, options, &mut streams)?, streams))
            };
            return self.run(search, |_, (summary, streams), to| {
                streams.deliver(&summary, to).inspect(|_| advice::after(&summary))
            });
        }
        self.run(search, |problem, solution, to| {
            to.deliver(&SolveReport::new(problem, &solution))
                .inspect(|_| advice::after_holding(&solution.summary()))
        })
    }

    fn faces<N: Real>(self, search: Search<(Solution<N>, Vec<Face<N>>)>) -> Result<ExitCode> {
        self.run(search, |problem, (solution, faces), to| {
            to.deliver(&SolveReport::new(problem, &solution).with_faces(&faces))
                .inspect(|_| advice::after(&solution.summary()))
        })
    }

    fn count<N: Real>(self, search: Search<Summary<N>>) -> Result<ExitCode> {
        self.run(search, |problem, summary, to| {
            to.deliver(&SolveReport::counts(problem, &summary)).inspect(|_| advice::after(&summary))
        })
    }

    fn run<T>(
        self,
        search: impl FnOnce(&Problem, &Options) -> Result<T, molp::Error>,
        deliver: fn(&Problem, T, &Destinations<'_>) -> Result<ExitCode>,
    ) -> Result<ExitCode> {
        let found = search(self.problem, &self.options);
        // The options hold the progress line, which must be gone before anything is printed.
        drop(self.options);
        if self.follows_trace {
            output::printed(writeln!(io::stdout()))?;
        }
        match found {
            Ok(found) => deliver(self.problem, found, &self.to),
            Err(error) if error.is_numerical() => self.to.deliver_failure(self.problem, error),
            Err(error @ molp::Error::TooLarge { .. }) => {
                Err(Error::failed(format_args!("{error}. {}", advice::TOO_LARGE)))
            }
            Err(error) => Err(error.into()),
        }
    }
}
