//! The files that a reverse search streams to: for each `-o` path, a shard for each working rank.
//!
//! Shard 0 is the path itself, which a run on one machine fills. A resumed run also looks after the
//! shards of ranks that it does not have: it cuts them back to the checkpoint and ends them.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use molp::enumerate::checkpoint::{CheckpointError, Decoder, Encoder};
use molp::enumerate::reverse::{Found, NamedSink};
use molp::report::{Key, Mark, SolveStream, Spool};
use molp::{Problem, Real, Summary};

use crate::error::{Error, Result};
use crate::growing::Growing;
use crate::output::{Place, cannot_write, extensions};
use crate::stderr;
use crate::streams::DELAY;

/// How far each file of each shard had come when it was last put on the disk.
pub type Marks = BTreeMap<usize, Vec<Mark>>;

struct Shard<'a> {
    path: PathBuf,
    stream: SolveStream<'a, Spool>,
    growing: Growing,
}

/// One rank's shards.
pub struct Shards<'a> {
    problem: &'a Problem,
    places: Vec<Place<'a>>,
    is_resumable: bool,
    rank: usize,
    /// All ranks, which is 1 on one machine.
    pub ranks: usize,
    /// On rank 0, those of every rank.
    pub marks: Marks,
    /// The files of each shard that this rank looks after, once they are open.
    open: Option<BTreeMap<usize, Vec<Shard<'a>>>>,
    /// The first failure. Nothing is written after it.
    fault: Option<Error>,
    next_flush: Instant,
}

impl<'a> Shards<'a> {
    pub fn new(
        problem: &'a Problem,
        places: Vec<Place<'a>>,
        is_resumable: bool,
        [rank, ranks]: [usize; 2],
    ) -> Self {
        let (marks, next_flush) = (Marks::new(), Instant::now() + DELAY);
        Self {
            problem,
            places,
            is_resumable,
            rank,
            ranks,
            marks,
            open: None,
            fault: None,
            next_flush,
        }
    }

    /// The marks of the shards that a rank looks after.
    pub fn marks_of(&self, rank: usize) -> Marks {
        let keeper = |shard: usize| match shard.checked_sub(1) {
            Some(worker) if self.ranks > 1 => worker % (self.ranks - 1) + 1,
            _ => 0,
        };
        let own = self.marks.iter().filter(|(shard, _)| keeper(**shard) == rank);
        own.map(|(shard, marks)| (*shard, marks.clone())).collect()
    }

    fn open_all(&self) -> Result<BTreeMap<usize, Vec<Shard<'a>>>> {
        let mut open = BTreeMap::new();
        for (shard, marks) in self.marks_of(self.rank) {
            let resume = |(&(path, _, format), mark): (&Place<'_>, Mark)| {
                let path = path_of(path, shard);
                let resumed = Growing::resume(&path, mark).and_then(|(growing, spool)| {
                    Ok((SolveStream::resume(spool, self.problem, format)?, growing))
                });
                let (stream, growing) = resumed.map_err(|error| {
                    let path = path.display();
                    Error::failed(format!("the checkpoint needs the results in {path}: {error}"))
                })?;
                Ok(Shard { path, stream, growing })
            };
            open.insert(shard, self.places.iter().zip(marks).map(resume).collect::<Result<_>>()?);
        }
        let does_jobs = self.rank > 0 || self.ranks == 1;
        if does_jobs && !open.contains_key(&self.rank) {
            let begin = |&(path, _, format): &Place<'_>| {
                let path = path_of(path, self.rank);
                let begun =
                    Growing::create(&path, self.is_resumable).and_then(|(growing, file)| {
                        Ok((SolveStream::begin(Spool::new(file), self.problem, format)?, growing))
                    });
                let (stream, growing) = begun.map_err(|error| cannot_write(&path, &error))?;
                Ok(Shard { path, stream, growing })
            };
            open.insert(self.rank, self.places.iter().map(begin).collect::<Result<_>>()?);
        }
        Ok(open)
    }

    /// Opens the files if they are not open. Fails if anything has failed so far.
    pub fn check(&mut self) -> Result<()> {
        if self.open.is_none() && self.fault.is_none() {
            match self.open_all() {
                Ok(open) => self.open = Some(open),
                Err(error) => self.fault = Some(error),
            }
        }
        self.fault.as_ref().map_or(Ok(()), |fault| Err(Error::failed(fault)))
    }

    /// Does the same to each file of the shard that this rank fills.
    fn each<T>(
        &mut self,
        mut write: impl FnMut(&mut SolveStream<'a, Spool>) -> io::Result<T>,
    ) -> Result<Vec<T>> {
        self.check()?;
        let own = self.open.as_mut().and_then(|open| open.get_mut(&self.rank));
        let results = own.into_iter().flatten().map(|Shard { path, stream, .. }| {
            write(stream).map_err(|error| cannot_write(path, &error))
        });
        results.collect::<Result<_>>().inspect_err(|error| self.fault = Some(Error::failed(error)))
    }

    /// Puts this rank's shard on the disk, and gives its marks if it has one.
    pub fn sync(&mut self) -> Result<Marks> {
        let marks = self.each(SolveStream::mark)?;
        Ok((!marks.is_empty()).then_some((self.rank, marks)).into_iter().collect())
    }

    /// Ends each file with the summary of the whole search, and gives it its name.
    pub fn end<N: Real>(&mut self, summary: &Summary<N>) -> Result<()> {
        self.check()?;
        for Shard { path, stream, growing } in
            self.open.take().into_iter().flatten().flat_map(|s| s.1)
        {
            let ended = stream.end(summary).and_then(|()| growing.finish());
            ended.map_err(|error| cannot_write(&path, &error))?;
        }
        Ok(())
    }

    /// Tells which files hold the result, and warns of any that look as if they did.
    pub fn announce(&self) {
        let working = if self.ranks == 1 { 0..1 } else { 1..self.ranks };
        let mut shards: Vec<usize> = self.marks.keys().copied().chain(working).collect();
        shards.sort_unstable();
        shards.dedup();
        for &(path, ..) in &self.places {
            let paths: Vec<_> = shards.iter().map(|&shard| path_of(path, shard)).collect();
            stderr::note(format_args!("wrote {}", span(&paths)));

            let others = (0..).filter(|shard| shards.binary_search(shard).is_err());
            let others = others.map(|shard| (shard, path_of(path, shard)));
            let others = others.take_while(|(shard, path)| *shard == 0 || path.exists());
            let stale: Vec<_> = others.map(|(_, path)| path).filter(|path| path.exists()).collect();
            if !stale.is_empty() {
                stderr::note(format_args!("not part of this result: {}", span(&stale)));
            }
        }
    }
}

impl<N: Real> NamedSink<N> for Shards<'_> {
    fn vertex(&mut self, found: &Found<'_, N>) -> ControlFlow<()> {
        let (name, now) = (Key::Limits(found.name()), Instant::now());
        let is_late = now >= self.next_flush;
        if is_late {
            self.next_flush = now + DELAY;
        }
        let written = self.each(|stream| {
            stream.vertex(name, found.x(), found.y(), found.weights())?;
            found.neighbours().try_for_each(|other| stream.edge(name, Key::Limits(other)))?;
            found.rays().try_for_each(|direction| stream.ray(name, direction))?;
            if is_late { stream.flush() } else { Ok(()) }
        });
        written.map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
    }

    fn save(&mut self, to: &mut Encoder<'_>) -> io::Result<()> {
        let own = self.sync().map_err(|error| io::Error::other(error.to_string()))?;
        self.marks.extend(own);
        to.text(&extensions(&self.places));
        put_marks(&self.marks, to);
        Ok(())
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        let (then, now) = (from.text()?, extensions(&self.places));
        if then != now {
            let why = format!("its results went to {then}, and this run asks for {now}");
            return Err(from.refusal(why));
        }
        self.marks = get_marks(from)?;
        self.check().map_err(|error| from.refusal(error))
    }
}

pub fn put_marks(marks: &Marks, to: &mut Encoder<'_>) {
    to.list(marks, |to, (&shard, marks)| {
        to.size(shard);
        to.list(marks, |to, mark| [mark.bytes, mark.checksum].into_iter().for_each(|w| to.word(w)));
    });
}

pub fn get_marks(from: &mut Decoder) -> Result<Marks, CheckpointError> {
    let mark = |from: &mut Decoder| Ok(Mark { bytes: from.word()?, checksum: from.word()? });
    Ok(from.list(|from| Ok((from.index(usize::MAX)?, from.list(mark)?)))?.into_iter().collect())
}

/// `plans.csv` for shard 0, and `plans.rank3.csv` for shard 3.
pub fn path_of(path: &Path, shard: usize) -> PathBuf {
    if shard == 0 {
        return path.into();
    }
    let mut extension = OsString::from(format!("rank{shard}."));
    extension.push(path.extension().unwrap_or_default());
    path.with_extension(extension)
}

fn span(paths: &[PathBuf]) -> String {
    match paths {
        [first, _, _, _, .., last] => {
            format!("{} files, {} to {}", paths.len(), first.display(), last.display())
        }
        _ => paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(", "),
    }
}
