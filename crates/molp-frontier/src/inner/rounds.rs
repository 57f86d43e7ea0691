//! How many facets each thread tests in one round. A find ends a thread's round, so threads pay only
//! while finds are far apart.

use std::time::Duration;

/// How long a round on several threads should take, and the most facets for each thread in one.
const ROUND: Duration = Duration::from_millis(1);
const MAX_SHARE: usize = 256;
/// Finds that are closer together than this are left to one thread.
const MIN_TIME_BETWEEN_FINDS: Duration = Duration::from_millis(1);

#[derive(Default)]
pub struct Rounds {
    share: usize,
    /// The time of the tests since the last find, and a running mean of that time at a find.
    since_find: Duration,
    between_finds: Duration,
}

impl Rounds {
    /// The facets for each thread in the next round. `None` if one thread is to test one.
    pub fn share(&self) -> Option<usize> {
        (self.since_find.max(self.between_finds) > MIN_TIME_BETWEEN_FINDS)
            .then(|| self.share.max(1))
    }

    pub fn note(&mut self, time: Duration, has_found: bool) {
        self.since_find += time;
        if has_found {
            self.between_finds =
                (7 * self.between_finds + std::mem::take(&mut self.since_find)) / 8;
        }
        self.share = match self.share() {
            Some(share) if time < ROUND && !has_found => (2 * share).min(MAX_SHARE),
            _ => self.share / 2,
        };
    }
}
