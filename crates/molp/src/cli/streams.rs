//! The sink for a run whose results go only to files that can be streamed.
//!
//! It also keeps the results while they are few. If the run ends that way, they are sorted and
//! written like any others, and until then a checkpoint holds them and needs nothing of the files.

use std::io;
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use molp::enumerate::Collector;
use molp::enumerate::checkpoint::{CheckpointError, Decoder, Encoder};
use molp::report::{Key, Mark, SolveReport, SolveStream, Spool};
use molp::{Problem, Real, Sink, Summary};

use crate::error::Result;
use crate::growing::Growing;
use crate::output::{Destinations, Place, cannot_write, extensions, save};

/// The most vertices and rays that are kept, and the most numbers in them.
const FEW: usize = 10_000;
const FEW_NUMBERS: usize = 2_000_000;

/// How long a result may wait in memory before it goes to the files.
pub const DELAY: Duration = Duration::from_secs(1);

pub struct Streams<'a, N> {
    few: Collector<N>,
    files: Files<'a>,
    is_resumable: bool,
    next_flush: Instant,
}

struct Files<'a> {
    problem: &'a Problem,
    places: Vec<Place<'a>>,
    /// For each place once they are open, its stream or why it has failed.
    streams: Vec<io::Result<(SolveStream<'a, Spool>, Growing)>>,
    vertices: usize,
}

impl<'a, N: Real> Streams<'a, N> {
    /// The sink for these destinations, unless one of them needs the whole result.
    pub fn new(problem: &'a Problem, to: &Destinations<'a>, is_resumable: bool) -> Option<Self> {
        let width = problem.variables().len() + 2 * problem.objectives().len();
        let few = Collector::at_most((FEW_NUMBERS / width).clamp(1, FEW));
        let files = Files { problem, places: to.streams()?, streams: Vec::new(), vertices: 0 };
        Some(Self { few, files, is_resumable, next_flush: Instant::now() + DELAY })
    }

    /// Opens the files, if they are not open, and writes what has been kept.
    fn open(&mut self) {
        if self.files.streams.is_empty() {
            let begin = |&(path, _, format): &Place<'_>| {
                let (growing, file) = Growing::create(path, self.is_resumable)?;
                Ok((SolveStream::begin(Spool::new(file), self.files.problem, format)?, growing))
            };
            self.files.streams = self.files.places.iter().map(begin).collect();
            _ = self.few.replay(&mut self.files);
        }
    }

    /// Readies the files for one more vertex or ray.
    fn tend(&mut self) {
        let is_late = Instant::now() >= self.next_flush;
        if is_late || self.few.is_full() {
            self.open();
        }
        if is_late {
            self.files.each(SolveStream::flush);
            self.next_flush = Instant::now() + DELAY;
        }
    }

    /// Ends the files and prints the result.
    pub fn deliver(self, summary: &Summary<N>, to: &Destinations<'_>) -> Result<ExitCode> {
        let Files { problem, places, streams, .. } = self.files;
        let mut streams = streams.into_iter();
        let mut end = |sorted: Option<&SolveReport<'_, N>>| {
            let end_one = |&(path, kind, _): &Place<'a>| {
                let failed = |error| cannot_write(path, &error);
                match (streams.next().transpose().map_err(failed)?, sorted) {
                    (Some((_, growing)), Some(report)) if growing.is_revocable() => {
                        growing.discard();
                        save(report, path, kind)
                    }
                    (Some((stream, growing)), _) => {
                        stream.end(summary).and_then(|()| growing.finish()).map_err(failed)?;
                        Ok(path)
                    }
                    (None, report) => report.map_or(Ok(path), |report| save(report, path, kind)),
                }
            };
            places.iter().map(end_one).collect()
        };
        if self.few.is_whole() {
            let solution = self.few.into_solution(summary.clone());
            let report = SolveReport::new(problem, &solution);
            to.conclude(&report, end(Some(&report)))
        } else {
            to.conclude(&SolveReport::streamed(problem, summary, &self.few), end(None))
        }
    }
}

impl<N: Real> Sink<N> for Streams<'_, N> {
    fn vertex(&mut self, x: &[N], y: &[N], weights: &[N]) -> ControlFlow<()> {
        self.tend();
        _ = self.few.vertex(x, y, weights);
        self.files.vertex(x, y, weights)
    }

    fn edge(&mut self, from: usize, to: usize) {
        self.few.edge(from, to);
        Sink::<N>::edge(&mut self.files, from, to);
    }

    fn ray(&mut self, from: usize, direction: &[N]) {
        self.tend();
        self.few.ray(from, direction);
        self.files.ray(from, direction);
    }

    fn save(&mut self, to: &mut Encoder<'_>) -> io::Result<()> {
        self.open();
        self.few.save(to)?;
        if !self.few.is_whole() {
            Sink::<N>::save(&mut self.files, to)?;
        }
        Ok(())
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        self.few.restore(from)?;
        if !self.few.is_whole() {
            Sink::<N>::restore(&mut self.files, from)?;
        }
        self.open();
        Ok(())
    }
}

impl<'a> Files<'a> {
    /// Does the same to each stream that has not failed.
    fn each(&mut self, mut write: impl FnMut(&mut SolveStream<'a, Spool>) -> io::Result<()>) {
        for slot in &mut self.streams {
            if let Ok((stream, _)) = slot
                && let Err(error) = write(stream)
            {
                *slot = Err(error);
            }
        }
    }
}

impl<N: Real> Sink<N> for Files<'_> {
    /// A file that has failed stops the search, whose results it would lose.
    fn vertex(&mut self, x: &[N], y: &[N], weights: &[N]) -> ControlFlow<()> {
        let id = Key::Number(self.vertices);
        self.vertices += usize::from(!self.streams.is_empty());
        self.each(|stream| stream.vertex(id, x, y, weights));
        if self.streams.iter().all(Result::is_ok) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    fn edge(&mut self, from: usize, to: usize) {
        self.each(|stream| stream.edge(Key::Number(from), Key::Number(to)));
    }

    fn ray(&mut self, from: usize, direction: &[N]) {
        self.each(|stream| stream.ray(Key::Number(from), direction));
    }

    fn save(&mut self, to: &mut Encoder<'_>) -> io::Result<()> {
        to.text(&extensions(&self.places));
        to.size(self.vertices);
        self.each(|stream| {
            let Mark { bytes, checksum } = stream.mark()?;
            to.word(bytes);
            to.word(checksum);
            Ok(())
        });
        match self.places.iter().zip(&self.streams).find(|(_, stream)| stream.is_err()) {
            Some(((path, ..), _)) => {
                Err(io::Error::other(format!("{} has failed", path.display())))
            }
            None => Ok(()),
        }
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        let (then, now) = (from.text()?, extensions(&self.places));
        if then != now {
            let why = format!("its results were streamed to {then}, and this run asks for {now}");
            return Err(from.refusal(why));
        }
        self.vertices = from.index(usize::MAX)?;
        for &(path, _, format) in &self.places {
            let mark = Mark { bytes: from.word()?, checksum: from.word()? };
            let resumed = Growing::resume(path, mark).and_then(|(growing, spool)| {
                Ok((SolveStream::resume(spool, self.problem, format)?, growing))
            });
            self.streams.push(Ok(resumed.map_err(|error| {
                from.refusal(format!("it needs the results in {}: {error}", path.display()))
            })?));
        }
        Ok(())
    }
}
