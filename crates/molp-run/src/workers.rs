//! Threads for the parallel steps of a run that is otherwise sequential. They start only once the
//! run has lasted long enough, and then serve every step. A search that is parallel throughout uses
//! [`run_pool`](crate::run_pool).

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder, Yield};

/// How long a run stays on one thread.
const SINGLE_THREAD_TIME: Duration = Duration::from_millis(3);
/// How long a thread polls before it sleeps. To wake it takes as long as many a step does.
const POLLING_TIME: Duration = Duration::from_micros(300);
/// The fewest operations that are worth handing to a thread, and the parts that even out the shares.
const MIN_PART: usize = 40_000;
const PARTS_PER_THREAD: usize = 16;
/// Each thread keeps a solver of its own, and few rounds have work for more.
const MAX_THREADS: usize = 256;

/// A pool of threads for one run.
pub struct Workers {
    wanted: usize,
    began: Instant,
    pool: OnceCell<Option<ThreadPool>>,
}

impl Workers {
    /// Up to `wanted` threads, or one for each core if that is 0.
    pub fn new(wanted: usize) -> Self {
        Self { wanted, began: Instant::now(), pool: OnceCell::new() }
    }

    fn pool(&self) -> Option<&ThreadPool> {
        if self.wanted == 1
            || self.pool.get().is_none() && self.began.elapsed() < SINGLE_THREAD_TIME
        {
            return None;
        }
        let start = || {
            let cores = || crate::budget::default_threads().get();
            let size = if self.wanted == 0 { cores() } else { self.wanted }.min(MAX_THREADS);
            // If the system has no threads to give, the run goes on alone.
            (size > 1).then(|| ThreadPoolBuilder::new().num_threads(size).build().ok()).flatten()
        };
        self.pool.get_or_init(start).as_ref()
    }

    /// The number of threads that [`Workers::map`] would use now.
    pub fn size(&self) -> usize {
        self.pool().map_or(1, ThreadPool::current_num_threads)
    }

    /// The parts to cut a step of about so many operations into: one, unless threads would gain.
    pub fn parts(&self, operations: usize) -> usize {
        let most = operations / MIN_PART;
        if most > 1 && self.size() > 1 { most.min(PARTS_PER_THREAD * self.size()) } else { 1 }
    }

    /// So many items in those parts.
    pub fn split(&self, items: usize, operations: usize) -> Vec<Range<usize>> {
        let parts = self.parts(operations);
        (0..parts).map(|part| items * part / parts..items * (part + 1) / parts).collect()
    }

    /// Does `work` on every item, and keeps their order.
    pub fn map<T: Send, U: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(T) -> U + Send + Sync,
    ) -> Vec<U> {
        let Some(pool) = self.pool().filter(|_| items.len() > 1) else {
            return items.into_iter().map(work).collect();
        };
        // This thread takes part, so a short step need not wait for others to wake, and then for itself.
        let mut results = Vec::from_iter(items.iter().map(|_| None));
        let helpers = pool.current_num_threads().min(items.len()) - 1;
        let queue = Mutex::new(items.into_iter().zip(&mut results));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        run_beside(pool, helpers, &|| {
            while let Some((item, result)) = next() {
                *result = Some(work(item));
            }
        });
        drop(queue);
        results.into_iter().flatten().collect()
    }

    /// Does `work` on the jobs that `next` gives, until none is left. `next` runs on this thread: once
    /// at the start, and then with each job as it comes back.
    pub fn feed<T: Send>(
        &self,
        work: &(dyn Fn(T) -> T + Sync),
        next: &mut dyn FnMut(Option<T>) -> Vec<T>,
    ) {
        let mut jobs = next(None);
        let Some(pool) = self.pool() else {
            while let Some(job) = jobs.pop() {
                jobs.extend(next(Some(work(job))));
            }
            return;
        };
        let ((sender, results), mut running) = (mpsc::channel(), 0);
        pool.in_place_scope(|scope| {
            while running + jobs.len() > 0 {
                running += jobs.len();
                for (job, sender) in jobs.drain(..).zip(std::iter::repeat(sender.clone())) {
                    scope.spawn(move |_| {
                        _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(job))))
                    });
                }
                let Ok(result) = results.recv() else { return };
                running -= 1;
                jobs = next(Some(result.unwrap_or_else(|panic| resume_unwind(panic))));
            }
        });
    }
}

/// Runs `work` on this thread and on so many of the pool's.
fn run_beside(pool: &ThreadPool, helpers: usize, work: &(dyn Fn() + Sync)) {
    let running = AtomicUsize::new(helpers);
    pool.in_place_scope(|scope| {
        for _ in 0..helpers {
            scope.spawn(|_| {
                work();
                running.fetch_sub(1, Ordering::Relaxed);
                if !IS_POLLING.get() {
                    rayon::spawn(poll_for_jobs);
                }
            });
        }
        work();
        let began = Instant::now();
        while running.load(Ordering::Relaxed) > 0 && began.elapsed() < POLLING_TIME {
            std::thread::yield_now();
        }
    });
}

thread_local! {
    static IS_POLLING: Cell<bool> = const { Cell::new(false) };
}

/// Keeps one of the pool's threads awake for as long as jobs follow closely on each other.
fn poll_for_jobs() {
    if IS_POLLING.replace(true) {
        return;
    }
    let mut last = Instant::now();
    while last.elapsed() < POLLING_TIME {
        match rayon::yield_now() {
            Some(Yield::Executed) => last = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
    IS_POLLING.set(false);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_job_that_is_fed_comes_back_once() {
        for threads in [1, 3] {
            let workers =
                Workers { began: Instant::now() - SINGLE_THREAD_TIME, ..Workers::new(threads) };
            let mut leaves = Vec::new();
            workers.feed(&|node: u32| 2 * node, &mut |done| match done {
                None => vec![1],
                Some(left) if left < 64 => vec![left, left + 1],
                Some(leaf) => {
                    leaves.push(leaf / 2);
                    Vec::new()
                }
            });
            leaves.sort_unstable();
            assert_eq!(leaves, Vec::from_iter(32..64));
        }
    }
}
