//! What a search tells of itself while it runs.

use std::time::Duration;

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The vertices found.
    pub found: u64,
    /// The bases examined. A degenerate vertex has several.
    pub examined: u64,
    /// The bases found and not yet examined.
    pub pending: u64,
    /// The time since the run began.
    pub elapsed: Duration,
}
