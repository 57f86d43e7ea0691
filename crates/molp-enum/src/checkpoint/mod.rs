//! A search's progress in a file, from which a later run goes on.
//!
//! A [`Checkpoint`] says where and how often. The search writes its state to an [`Encoder`], and so
//! does its [`Sink`](crate::Sink). Both read it back from a [`Decoder`], in the same order.

mod codec;
mod error;
mod file;
mod fingerprint;
mod keeper;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

pub use codec::{Decoder, Encoder};
pub use error::{CheckpointError, Reason};
#[doc(hidden)]
pub use keeper::Keeper;

/// The newest format, which is the one that is written. Every older one stays readable.
const VERSION: u64 = 1;

type Observer = Arc<dyn Fn(Result<&Path, &CheckpointError>) + Send + Sync>;

/// Where a search saves its progress, and resumes from if the file exists.
///
/// It saves when it starts, at intervals, and when it stops or ends. The file is replaced in one
/// step, so a process that is killed at any moment leaves a sound one.
///
/// ```
/// use molp_enum::{Checkpoint, Options, Status, StopReason};
///
/// let mut model = molp_model::Problem::builder();
/// let x = model.variable("x", 0..=1);
/// model.minimize("less", x);
/// model.maximize("more", x);
/// let problem = model.build()?;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("state");
/// let options = Options::new().checkpoint(Checkpoint::new(path));
/// let part = molp_enum::solve(&problem, &options.clone().max_vertices(1))?;
/// assert_eq!(part.status, Status::Stopped(StopReason::VertexLimit));
/// let whole = molp_enum::solve(&problem, &options)?;
/// assert_eq!((whole.status, whole.counts.vertices), (Status::Solved, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Checkpoint {
    path: PathBuf,
    interval: Duration,
    is_rescue: bool,
    on_save: Option<Observer>,
}

impl Checkpoint {
    /// A checkpoint in this file, saved every minute.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        let interval = Duration::from_secs(60);
        Self { path: path.into(), interval, is_rescue: false, on_save: None }
    }

    /// The command line's default: a checkpoint that is saved only if the limit on memory stops the
    /// search. It resumes nothing and replaces nothing: if the name is taken, it gains a number.
    #[doc(hidden)]
    pub fn rescue(path: impl Into<PathBuf>) -> Self {
        Self { is_rescue: true, ..Self::new(path) }
    }

    /// Saves this often. A young run saves sooner, and no run spends over a fifth of its time on it.
    pub fn every(self, interval: Duration) -> Self {
        Self { interval, ..self }
    }

    /// Tells `observe` where each save went, or why it failed. The search then outlives one that
    /// fails, which would otherwise end it with an error.
    pub fn on_save(
        self,
        observe: impl Fn(Result<&Path, &CheckpointError>) + Send + Sync + 'static,
    ) -> Self {
        Self { on_save: Some(Arc::new(observe)), ..self }
    }
}

impl fmt::Debug for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checkpoint")
            .field("path", &self.path)
            .field("interval", &self.interval)
            .finish_non_exhaustive()
    }
}
