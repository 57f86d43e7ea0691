//! How a proof is run.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::adviser::Adviser;
use crate::stop::Stop;
use crate::verdict::Error;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// How far a proof has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The efficient vertices that have been reached.
    pub reached: usize,
    /// The vertices that the result counts.
    pub claimed: usize,
}

type Callback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// Settings for a proof. The default uses all cores.
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    threads: Option<NonZeroUsize>,
    on_progress: Option<Callback>,
    pub(crate) adviser: Option<Arc<dyn Adviser>>,
    time_limit: Option<Duration>,
    pub(crate) stop: Stop,
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses at most this many threads. 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Takes hints from this adviser, and checks each exactly. `molp_pick::Hints` is one.
    pub fn adviser(self, adviser: impl Adviser + 'static) -> Self {
        Self { adviser: Some(Arc::new(adviser)), ..self }
    }

    /// Ends with [`Error::Stopped`] after this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// The same when the flag is set, as by another thread or a signal handler.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: Stop { interrupt: Some(flag), ..self.stop }, ..self }
    }

    /// These settings for a proof that begins now.
    pub(crate) fn begun(&self) -> Self {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self {
            stop: Stop { deadline, ..self.stop.clone() },
            threads: self.threads.or(std::thread::available_parallelism().ok()),
            ..self.clone()
        }
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.map_or(1, usize::from)
    }

    pub(crate) fn check_stop(&self) -> Result<(), Error> {
        if self.stop.has_fired() { Err(Error::Stopped) } else { Ok(()) }
    }

    /// Calls `report` about ten times a second. A shorter run never calls it.
    pub fn on_progress(self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(report)), ..self }
    }
}

/// Reports progress when it is due.
pub(crate) struct ProgressReporter {
    report: Option<Callback>,
    claimed: usize,
    last: Instant,
}

impl ProgressReporter {
    pub fn new(options: &Options, claimed: usize) -> Self {
        Self { report: options.on_progress.clone(), claimed, last: Instant::now() }
    }

    pub fn tick(&mut self, reached: usize) {
        if let Some(report) = &self.report
            && self.last.elapsed() >= PROGRESS_INTERVAL
        {
            self.last = Instant::now();
            report(&Progress { reached, claimed: self.claimed });
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options").field("threads", &self.threads).finish_non_exhaustive()
    }
}
