//! When molp's own search is tried ahead of an outside solver.
//!
//! A full solver spends tenths of a second on cuts and heuristics, even where a plain search takes
//! milliseconds. Over hundreds of programs that is most of a run.

use std::time::Duration;

/// The outside solver takes every program until it has used this much time.
const MIN_OUTSIDE_TIME: Duration = Duration::from_secs(2);
/// A trial of the own search may take one part in this many of the outside solver's mean time.
const TRIAL_SHARE: u32 = 2;
/// The most programs for which the own search is skipped after a trial that failed.
const MAX_SKIPPED_PROGRAMS: u32 = 63;

#[derive(Default)]
pub struct Timings {
    outside_time: Duration,
    outside_programs: u32,
    /// The programs still to skip, and as many as the next failure will skip.
    to_skip: u32,
    backoff: u32,
}

impl Timings {
    /// The time that the own search gets for the next program, if it is to be tried.
    pub fn own_trial(&mut self) -> Option<Duration> {
        let is_due = self.to_skip == 0 && self.outside_time >= MIN_OUTSIDE_TIME;
        self.to_skip = self.to_skip.saturating_sub(1);
        is_due.then(|| self.outside_time / self.outside_programs / TRIAL_SHARE)
    }

    pub fn note_own(&mut self, has_finished: bool) {
        (self.to_skip, self.backoff) = match has_finished {
            true => (0, 0),
            false => (self.backoff, (2 * self.backoff + 1).min(MAX_SKIPPED_PROGRAMS)),
        };
    }

    pub fn note_outside(&mut self, time: Duration) {
        self.outside_time += time;
        self.outside_programs = self.outside_programs.saturating_add(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of 1,000 programs the outside solver gets, and the time of the trials that fail.
    fn run(own: Duration, outside: Duration) -> (u32, Duration) {
        let (mut timings, mut wasted) = (Timings::default(), Duration::ZERO);
        for _ in 0..1000 {
            if let Some(limit) = timings.own_trial() {
                timings.note_own(own <= limit);
                if own <= limit {
                    continue;
                }
                wasted += limit;
            }
            timings.note_outside(outside);
        }
        (timings.outside_programs, wasted)
    }

    #[test]
    fn easy_programs_go_to_the_own_search_and_hard_ones_lose_little_to_it() {
        let outside = Duration::from_millis(400);
        assert_eq!(run(outside / 50, outside), (5, Duration::ZERO));
        let (programs, wasted) = run(outside * 50, outside);
        assert!(programs == 1000 && wasted < outside * 1000 / 50);
    }
}
