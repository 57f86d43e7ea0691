//! Why long work ends early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Work that did not reach its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The time ran out, or the caller interrupted.
    Stopped,
    /// This arithmetic cannot settle the question. A higher precision may.
    Unsettled,
}

/// What ended a search early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// There are more vertices than were asked for.
    VertexLimit,
    /// The time ran out.
    TimeLimit,
    /// Going on could pass the limit on memory.
    MemoryLimit,
    /// The interrupt flag was set.
    Interrupted,
    /// The sink asked for no more.
    Sink,
}

/// A deadline and an interrupt flag, both optional.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Stop {
    /// Stops `limit` from now, or when the flag is set.
    pub fn new(limit: Option<Duration>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        Self { deadline: limit.and_then(|limit| Instant::now().checked_add(limit)), interrupt }
    }

    /// The same, but it also fires `limit` from now.
    #[must_use]
    pub fn within(&self, limit: Duration) -> Self {
        let limit = self.time_left().map_or(limit, |left| left.min(limit));
        Self::new(Some(limit), self.interrupt.clone())
    }

    /// Whether the flag is set.
    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// The time until the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Why it has fired.
    pub fn reason(&self) -> StopReason {
        if self.is_interrupted() { StopReason::Interrupted } else { StopReason::TimeLimit }
    }

    /// Fails once it is time to stop.
    #[inline]
    pub fn check(&self) -> Result<(), Halt> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.is_interrupted() { Err(Halt::Stopped) } else { Ok(()) }
    }
}
