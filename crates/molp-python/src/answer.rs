//! A finished run, which gives Python its numbers and writes its reports.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use molp::enumerate::{Face, Solution};
use molp::frontier::Frontier;
use molp::model::{Problem, Real, file};
use molp::report::files::FileFormat;
use molp::report::{
    FrontierReport, LmpReport, PickReport, PointsReport, Report, Screen, SolveReport,
};
use molp::verify::StoredHints;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};

use crate::background::{self, Flag};

/// The columns and lines of the text that a result prints as.
pub const SCREEN: [usize; 2] = [100, 40];

/// The rows of an array, end to end.
pub enum Flat {
    /// Floats or indices of 64 bits each, in the machine's byte order.
    Bytes(Vec<u8>),
    Fractions(Vec<String>),
}

impl Flat {
    fn numbers<N: Real>(rows: impl Iterator<Item = impl AsRef<[N]>>) -> Self {
        if N::EXACT {
            return Self::Fractions(
                rows.flat_map(|row| Vec::from_iter(row.as_ref().iter().map(N::to_string)))
                    .collect(),
            );
        }
        let mut bytes = Vec::new();
        rows.for_each(|row| {
            bytes.extend(row.as_ref().iter().flat_map(|value| value.to_f64().to_ne_bytes()))
        });
        Self::Bytes(bytes)
    }

    fn indices(indices: impl Iterator<Item = usize>) -> Self {
        Self::Bytes(indices.flat_map(|index| (index as i64).to_ne_bytes()).collect())
    }
}

/// What one of the solvers found.
pub trait Found: Send + Sync {
    fn arrays(&self) -> Vec<(&'static str, Flat)>;

    fn write(&self, problem: &Problem, to: Target<'_>, interrupt: Flag) -> io::Result<()>;
}

/// A form of a report.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    /// JSON without what [`Found::arrays`] holds.
    Summary,
    File(FileFormat),
}

impl Form {
    fn named(name: &str) -> io::Result<Self> {
        Ok(match name {
            "text" => Self::Text,
            "summary" => Self::Summary,
            _ => Self::File(FileFormat::from_extension(name).ok_or(io::ErrorKind::Unsupported)?),
        })
    }
}

/// Where a report goes, and in which form.
pub struct Target<'a> {
    form: Form,
    out: &'a mut dyn Write,
}

impl Target<'_> {
    fn write(self, report: &impl Report) -> io::Result<()> {
        match self.form {
            Form::Text => report.write_text(self.out, Screen::terminal(SCREEN[0], SCREEN[1])),
            Form::Summary => FileFormat::Json.write(report, self.out),
            Form::File(format) => format.write(report, self.out),
        }
    }
}

impl<N: Real> Found for (Solution<N>, Option<Vec<Face<N>>>) {
    fn arrays(&self) -> Vec<(&'static str, Flat)> {
        let set = &self.0.set;
        vec![
            ("x", Flat::numbers(set.vertices().map(|vertex| vertex.x()))),
            ("y", Flat::numbers(set.vertices().map(|vertex| vertex.y()))),
            ("weights", Flat::numbers(set.vertices().map(|vertex| vertex.weights()))),
            ("edges", Flat::indices(set.edges().flatten())),
            ("ray_origins", Flat::indices(set.rays().iter().map(|ray| ray.from()))),
            ("rays", Flat::numbers(set.rays().iter().map(|ray| ray.direction()))),
        ]
    }

    fn write(&self, problem: &Problem, to: Target<'_>, _: Flag) -> io::Result<()> {
        let is_counted = self.0.set.vertices().len() as u64 != self.0.counts.vertices;
        let report = match to.form == Form::Summary || is_counted {
            true => SolveReport::counts(problem, &self.0.summary()),
            false => SolveReport::new(problem, &self.0),
        };
        to.write(&self.1.as_deref().into_iter().fold(report, SolveReport::with_faces))
    }
}

impl<N: Real> Found for (Frontier<N>, Option<StoredHints>) {
    fn arrays(&self) -> Vec<(&'static str, Flat)> {
        let frontier = &self.0;
        let offsets = frontier.facets.iter().map(|facet| std::slice::from_ref(facet.offset()));
        vec![
            ("x", Flat::numbers(frontier.vertices.iter().map(|vertex| vertex.plan()))),
            ("y", Flat::numbers(frontier.vertices.iter().map(|vertex| vertex.y()))),
            (
                "directions",
                Flat::numbers(frontier.directions.iter().map(|direction| direction.y())),
            ),
            ("normals", Flat::numbers(frontier.facets.iter().map(|facet| facet.normal()))),
            ("offsets", Flat::numbers(offsets)),
        ]
    }

    fn write(&self, problem: &Problem, to: Target<'_>, _: Flag) -> io::Result<()> {
        let (frontier, hints) = self;
        let is_counted = frontier.vertices.len() as u64 != frontier.counts.vertices;
        let report = if to.form == Form::Summary || is_counted {
            FrontierReport::counts
        } else {
            FrontierReport::new
        };
        to.write(&hints.iter().fold(report(problem, frontier), FrontierReport::with_hints))
    }
}

/// Separate points, and whether their plans are wanted.
impl<N: Real> Found for (molp::integer::Front<N>, bool) {
    fn arrays(&self) -> Vec<(&'static str, Flat)> {
        let (points, ends) = (self.0.points.iter(), self.0.segments.iter().flatten());
        vec![
            ("x", Flat::numbers(points.clone().filter(|_| self.1).map(|point| &point.x))),
            ("y", Flat::numbers(points.map(|point| &point.y))),
            ("ends_x", Flat::numbers(ends.filter(|_| self.1).map(|end| &end.x))),
        ]
    }

    fn write(&self, problem: &Problem, to: Target<'_>, _: Flag) -> io::Result<()> {
        let has_plans = self.1 && to.form != Form::Summary;
        to.write(&PointsReport::new(problem, &self.0).plans(has_plans))
    }
}

impl<N: Real> Found for molp::pick::Pick<N> {
    fn arrays(&self) -> Vec<(&'static str, Flat)> {
        vec![
            ("x", Flat::numbers([&self.x].into_iter())),
            ("y", Flat::numbers([&self.y].into_iter())),
        ]
    }

    fn write(&self, problem: &Problem, to: Target<'_>, _: Flag) -> io::Result<()> {
        to.write(&PickReport::new(problem, self))
    }
}

/// An optimal product, and how to find the frontier on which a picture marks it.
pub struct Product<N> {
    pub solution: molp::lmp::Solution<N>,
    pub find_frontier:
        fn(&Problem, &molp::frontier::Options) -> Result<Frontier<N>, molp::enumerate::Error>,
    pub options: molp::frontier::Options,
}

impl<N: Real> Found for Product<N> {
    fn arrays(&self) -> Vec<(&'static str, Flat)> {
        let points = self.solution.points.iter();
        vec![
            ("x", Flat::numbers(points.clone().map(|point| point.x()))),
            ("y", Flat::numbers(points.map(|point| point.y()))),
        ]
    }

    fn write(&self, problem: &Problem, to: Target<'_>, interrupt: Flag) -> io::Result<()> {
        let report = LmpReport::new(problem, &self.solution);
        let is_wanted = matches!(to.form, Form::File(FileFormat::Html | FileFormat::Svg))
            && report.suits_frontier();
        let options = self.options.clone().interrupt(interrupt);
        let frontier = is_wanted.then(|| (self.find_frontier)(problem, &options).ok()).flatten();
        to.write(&frontier.iter().fold(report, LmpReport::with_frontier))
    }
}

/// Writes a file, which replaces any older one only once it is complete.
#[pyfunction]
pub fn replace(path: PathBuf, content: &[u8]) -> io::Result<()> {
    file::replace(&path, |mut out| out.write_all(content))
}

#[pyclass(frozen, module = "molp._native")]
pub struct Answer {
    pub problem: Arc<Problem>,
    pub found: Arc<dyn Found>,
}

#[pymethods]
impl Answer {
    fn arrays<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let arrays = PyDict::new(py);
        for (name, flat) in py.detach(|| self.found.arrays()) {
            match flat {
                Flat::Bytes(bytes) => arrays.set_item(name, PyByteArray::new(py, &bytes))?,
                Flat::Fractions(texts) => arrays.set_item(name, texts)?,
            }
        }
        Ok(arrays)
    }

    fn write(&self, py: Python<'_>, form: &str) -> PyResult<Vec<u8>> {
        let (problem, found) = (Arc::clone(&self.problem), Arc::clone(&self.found));
        let form = Form::named(form)?;
        background::run(py, move |interrupt| {
            let mut out = Vec::new();
            found.write(&problem, Target { form, out: &mut out }, interrupt)?;
            Ok(out)
        })
    }

    /// Writes a file, which replaces any older one only once it is complete.
    fn save(&self, py: Python<'_>, form: &str, path: PathBuf) -> PyResult<()> {
        let (problem, found) = (Arc::clone(&self.problem), Arc::clone(&self.found));
        let form = Form::named(form)?;
        background::run(py, move |interrupt| {
            let saved: io::Result<()> = file::replace(&path, |mut out| {
                found.write(&problem, Target { form, out: &mut out }, Arc::clone(&interrupt))?;
                let is_cut_short = interrupt.load(Ordering::Relaxed);
                if is_cut_short { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
            });
            let named = |error: io::Error| {
                io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
            };
            Ok(saved.map_err(named)?)
        })
    }
}
