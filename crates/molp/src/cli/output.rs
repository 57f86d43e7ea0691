//! Where a result goes: standard output, as text or JSON, and any files.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use molp::Problem;
use molp::model::file;
use molp::report::{FailureReport, Report, Screen, StreamFormat};

use crate::cluster::Launch;
use crate::error::{Error, Result};
use crate::input::{Input, is_dash};
use crate::stderr;

/// The rows that a pipe or a log is given when files hold the whole result.
const PREVIEW_ROWS: usize = 100;

/// What a result can be saved as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Json,
    Jsonl,
    Csv,
    Dot,
    Html,
    Svg,
}

impl Kind {
    fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Jsonl => "jsonl",
            Self::Csv => "csv",
            Self::Dot => "dot",
            Self::Html => "html",
            Self::Svg => "svg",
        }
    }

    /// The one of `kinds` that the path's extension names.
    fn of(path: &Path, kinds: &[Self]) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let kind = kinds.iter().find(|kind| extension.eq_ignore_ascii_case(kind.extension()));
        kind.copied().ok_or_else(|| {
            let known: Vec<_> = kinds.iter().map(|kind| format!(".{}", kind.extension())).collect();
            let hint = if is_dash(path) { "; for standard output use --json" } else { "" };
            Error::usage(format!(
                "cannot save this result as {}: the name must end in one of {}{hint}",
                path.display(),
                known.join(", ")
            ))
        })
    }
}

/// A file that results are streamed to.
pub type Place<'a> = (&'a Path, Kind, StreamFormat);

/// The places' formats in order, as a checkpoint holds them and a refusal names them.
pub fn extensions(places: &[Place<'_>]) -> String {
    let extensions = places.iter().map(|(_, kind, _)| format!(".{}", kind.extension()));
    extensions.collect::<Vec<_>>().join(" then ")
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print one JSON document instead of the table
    #[arg(long)]
    pub json: bool,

    /// Also save the result, in the format that the extension names; may repeat
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    paths: Vec<PathBuf>,
}

impl Output {
    /// Checks each file's extension and place, so that no long run ends with nowhere to go.
    pub fn prepare(&self, input: &Input, kinds: &[Kind]) -> Result<Destinations<'_>> {
        let mut files = Vec::new();
        for path in &self.paths {
            refuse_to_overwrite(input, path)?;
            add(&mut files, path, Kind::of(path, kinds)?);
            file::check(path).map_err(|error| cannot_write(path, &error))?;
        }
        Ok(Destinations { json: self.json, files })
    }

    /// [`Destinations::streams`], for a process that leaves the checks to another.
    pub fn streams(&self) -> Option<Vec<Place<'_>>> {
        let mut files = Vec::new();
        for path in &self.paths {
            add(&mut files, path, Kind::of(path, &[Kind::Jsonl, Kind::Csv]).ok()?);
        }
        Destinations { json: self.json, files }.streams()
    }
}

/// Adds a file, unless it is there under another name.
fn add<'a>(files: &mut Vec<(&'a Path, Kind)>, path: &'a Path, kind: Kind) {
    if !files.iter().any(|&(other, k)| k == kind && file::is_same_place(other, path)) {
        files.push((path, kind));
    }
}

pub fn refuse_to_overwrite(input: &Input, path: &Path) -> Result<()> {
    if input.is_at(path) {
        let path = path.display();
        return Err(Error::usage(format!("{path} is the model itself; choose another name")));
    }
    Ok(())
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::failed(format!("cannot write {}: {error}", path.display()))
}

/// Places that are ready for a result.
pub struct Destinations<'a> {
    json: bool,
    files: Vec<(&'a Path, Kind)>,
}

impl<'a> Destinations<'a> {
    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    pub fn first_file(&self) -> Option<&'a Path> {
        self.files.first().map(|&(path, _)| path)
    }

    pub fn has_picture(&self) -> bool {
        self.files.iter().any(|(_, kind)| matches!(kind, Kind::Html | Kind::Svg))
    }

    pub fn includes(&self, path: &Path) -> bool {
        self.files.iter().any(|(other, _)| file::is_same_place(other, path))
    }

    /// The files, if all of them can be streamed and standard output needs only a preview.
    pub fn streams(&self) -> Option<Vec<Place<'a>>> {
        let streams = self.files.iter().map(|&(path, kind)| match kind {
            Kind::Jsonl => Some((path, kind, StreamFormat::JsonLines)),
            Kind::Csv => Some((path, kind, StreamFormat::Csv)),
            _ => None,
        });
        streams.collect::<Option<_>>().filter(|_| self.has_files() && !self.json)
    }

    /// Saves and prints the result. One destination's failure does not keep it from the others.
    pub fn deliver(&self, report: &impl Report) -> Result<ExitCode> {
        self.conclude(
            report,
            self.files.iter().map(|&(path, kind)| save(report, path, kind)).collect(),
        )
    }

    /// Prints the result, and how its files were `saved`.
    pub fn conclude(&self, report: &impl Report, saved: Vec<Result<&Path>>) -> Result<ExitCode> {
        let is_safe = self.has_files() && saved.iter().all(Result::is_ok);
        let screen = match screen() {
            Screen::UNLIMITED if is_safe => Screen::UNLIMITED.at_most(PREVIEW_ROWS),
            screen => screen,
        };
        let mut code = print_on(report, self.json, screen);
        for result in saved {
            match result {
                Ok(path) => stderr::note(format_args!("wrote {}", path.display())),
                Err(error) => {
                    stderr::error(&error);
                    code = code.map(|_| error.exit_code());
                }
            }
        }
        code
    }

    /// Reports a numerical failure. There is no result, so older files are left as they are.
    pub fn deliver_failure(&self, problem: &Problem, cause: impl Display) -> Result<ExitCode> {
        let code = print(&FailureReport::new(problem, cause), self.json);
        for (path, _) in &self.files {
            stderr::note(format_args!("did not write {}", path.display()));
        }
        code
    }
}

pub fn save<'a>(report: &impl Report, path: &'a Path, kind: Kind) -> Result<&'a Path> {
    let saved = file::replace(path, |out| match kind {
        Kind::Json => report.write_json(out),
        Kind::Jsonl => report.write_jsonl(out),
        Kind::Csv => report.write_csv(out),
        Kind::Dot => report.write_dot(out),
        Kind::Html => report.write_html(out),
        Kind::Svg => report.write_svg(out),
    });
    saved.map(|()| path).map_err(|error| cannot_write(path, &error))
}

/// Prints a result, and gives its exit code.
pub fn print(report: &impl Report, json: bool) -> Result<ExitCode> {
    print_on(report, json, screen())
}

fn print_on(report: &impl Report, json: bool, screen: Screen) -> Result<ExitCode> {
    let out = io::stdout().lock();
    printed(if json { report.write_json(out) } else { report.write_text(out, screen) })?;
    Ok(report.outcome().exit_code().into())
}

/// Judges a write to standard output. A reader that has gone, such as `head`, is no fault.
pub fn printed(result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// The room on standard output.
pub fn screen() -> Screen {
    // mpirun gives its ranks a terminal, wherever its own output goes.
    if !io::stdout().is_terminal() || Launch::detect().is_some() {
        return Screen::UNLIMITED;
    }
    let (height, width) = console::Term::stdout().size();
    Screen::terminal(width.into(), height.into())
}
