//! `molp frontier`: the trade-off surface in objective space.

mod args;
mod points;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use crate::frontier::{self, Frontier, Options, Progress};
use crate::model::file;
use crate::pick::{self, Hints};
use crate::report::files::FileFormat;
use crate::report::{BensolveFiles, FrontierReport, frontier_hints};
use crate::verify::StoredHints;
use crate::{Problem, Real};
use indicatif::HumanCount;

pub use self::args::Args;
use self::args::Engine;
use crate::cli::error::Result;
use crate::cli::output::{self, Destinations};
use crate::cli::progress::ProgressLine;
use crate::cli::stderr;

pub fn run(args: &Args) -> Result<ExitCode> {
    let pictures: &[_] = match (args.count, args.no_plans) {
        (true, _) => &[],
        (false, true) => &[FileFormat::Svg],
        (false, false) => &[FileFormat::Html, FileFormat::Svg],
    };
    let to = args.output.prepare(&args.input, pictures)?;
    args.checkpointing.prepare(&args.input, &to)?;
    for (_, path) in args.bensolve_files.iter().flat_map(|prefix| bensolve_paths(prefix)) {
        output::refuse_to_overwrite(&args.input, &path)?;
        file::check(&path).map_err(|error| output::cannot_write(&path, &error))?;
    }
    let problem = args.input.load_with_integers()?;
    let code = if args.points.is_some() || problem.first_integer().is_some() {
        points::run(args, &problem, &to)
    } else if args.run.exact {
        args.find(frontier::solve_exact, &problem, &to)
    } else {
        args.find(frontier::solve, &problem, &to)
    };
    args.checkpointing.conclude(code)
}

type Search<N> = fn(&Problem, &Options) -> Result<Frontier<N>, crate::Error>;

impl Args {
    fn find<N: Real>(
        &self,
        search: Search<N>,
        problem: &Problem,
        to: &Destinations<'_>,
    ) -> Result<ExitCode> {
        let began = Instant::now();
        // The options hold the progress line, which must be gone before anything is printed.
        let found = search(problem, &self.options(to)?);
        match found {
            Ok(found) if self.count => to.deliver(&FrontierReport::counts(problem, &found)),
            Ok(found) => {
                let saved = self.bensolve_files.as_ref().map(|to| save(problem, &found, to));
                let hints =
                    self.hints.then(|| self.find_hints(problem, &found, began)).transpose()?;
                let report = FrontierReport::new(problem, &found);
                let code = to.deliver(&hints.iter().fold(report, FrontierReport::with_hints));
                saved.transpose()?.into_iter().for_each(stderr::note);
                code
            }
            Err(error) if error.is_numerical() => to.deliver_failure(problem, error),
            Err(error) => Err(error.into()),
        }
    }

    /// The hints, in what is left of the time of a run that `began` then.
    fn find_hints<N: Real>(
        &self,
        problem: &Problem,
        found: &Frontier<N>,
        began: Instant,
    ) -> Result<StoredHints> {
        let options = pick::Options::new().budget(self.run.budget()?.left(began));
        let options = self.input.solver()?.into_iter().fold(options, pick::Options::solver);
        Ok(frontier_hints(problem, found, &Hints::new(options).always()))
    }

    fn options(&self, to: &Destinations<'_>) -> Result<Options> {
        let mut options = Options::new()
            .facets(self.facets || self.hints || self.bensolve_files.is_some())
            .duals(self.bensolve_files.is_some())
            .counts_only(self.count)
            .epsilon(self.epsilon.unwrap_or(0.0))
            .gap(self.gap.unwrap_or(0.0))
            .plans(!self.no_plans)
            .budget(self.run.budget()?)
            .checkpoint(self.checkpointing.checkpoint(&self.input, to));
        if self.faces {
            options = options.faces(self.ranges);
        }
        options = match self.engine {
            Some(Engine::Walk) => options.engine(frontier::Engine::Walk),
            Some(Engine::Inner) => options.engine(frontier::Engine::Inner),
            None => options,
        };
        options = self.input.solver()?.into_iter().fold(options, Options::solver);
        options = self.vertex_limit.max_vertices.into_iter().fold(options, Options::max_vertices);
        if let Some(line) = ProgressLine::on_terminal() {
            options = options.on_progress(move |progress| line.show(describe(progress)));
        }
        Ok(options)
    }
}

fn bensolve_paths(prefix: &Path) -> [(&'static str, PathBuf); 9] {
    BensolveFiles::SUFFIXES.map(|suffix| {
        let mut path = prefix.as_os_str().to_owned();
        path.push(suffix);
        (suffix, path.into())
    })
}

/// Writes Bensolve's files, and gives the note that says so.
fn save<N: Real>(problem: &Problem, frontier: &Frontier<N>, prefix: &Path) -> Result<String> {
    let names = format!("{}_*.sol", prefix.display());
    let Some(files) = BensolveFiles::new(problem, frontier) else {
        return Ok(format!("did not write {names}: they can only hold a solved frontier"));
    };
    for (suffix, path) in bensolve_paths(prefix) {
        file::replace(&path, |out| files.write(suffix, out))
            .map_err(|error| output::cannot_write(&path, &error))?;
    }
    Ok(format!("wrote {names}"))
}

fn describe(progress: &Progress) -> String {
    let work = if progress.engine == frontier::Engine::Walk { "bases" } else { "facets" };
    let (found, pending) = (HumanCount(progress.found), HumanCount(progress.pending));
    let gap = progress.gap.map(|gap| format!(", gap {:.3}%", 100.0 * gap)).unwrap_or_default();
    format!("{found} found, {pending} {work} pending{gap}  (Ctrl-C stops and keeps them)")
}
