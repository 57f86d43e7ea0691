//! Whether tests pay on several threads, and how many facets a thread takes at a time.

use std::time::Duration;

/// How long a thread's tests should take before it reports, and the most facets that it takes.
const JOB: Duration = Duration::from_millis(2);
const MAX_SHARE: u32 = 256;
const QUICK_TEST: Duration = Duration::from_micros(60);
/// Finds that are closer together than this are left to one thread.
const MIN_TIME_BETWEEN_FINDS: Duration = Duration::from_millis(1);

#[derive(Default)]
pub struct Pace {
    /// A running mean of the time of a test.
    test_time: Duration,
    /// The time of the tests since the last find, and a running mean of that time at a find.
    since_find: Duration,
    between_finds: Duration,
}

impl Pace {
    pub fn suits_threads(&self) -> bool {
        self.since_find.max(self.between_finds) > MIN_TIME_BETWEEN_FINDS
    }

    /// The facets for one thread at a time.
    pub fn share(&self) -> usize {
        JOB.div_duration_f64(self.test_time.clamp(JOB / MAX_SHARE, JOB)) as usize
    }

    /// Whether a thread would spend much of its time waiting for facets, unless some are ready for it.
    pub fn are_tests_quick(&self) -> bool {
        self.test_time < QUICK_TEST
    }

    /// Notes a test.
    pub fn note(&mut self, time: Duration, has_found: bool) {
        self.test_time = (15 * self.test_time + time) / 16;
        self.since_find += time;
        if has_found {
            self.between_finds =
                (7 * self.between_finds + std::mem::take(&mut self.since_find)) / 8;
        }
    }
}
