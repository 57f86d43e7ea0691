//! Rank 0, which lends jobs and keeps the checkpoint.
//!
//! A checkpoint may count only results that are on the disk. So once one is due, every task asks for
//! marks, and it is written when each worker's last report had them. No worker waits for another.

use std::time::{Duration, Instant};

use molp::enumerate::checkpoint::Decoder;
use molp::enumerate::reverse::NamedSink;
use molp::enumerate::reverse::jobs::{Job, Logbook, Numbered, Wire};
use molp::{Real, Summary};

use super::Post;
use super::message::{Order, Report, Task, command_line, understood};
use crate::error::{Error, Result};
use crate::shards::{Marks, Shards, put_marks};
use crate::stderr;

/// A job's budget grows by this much with each worker, within these bounds, so that the leader's
/// load does not.
const BUDGET_PER_WORKER: Duration = Duration::from_millis(2);
const BUDGETS: [Duration; 2] = [Duration::from_millis(100), Duration::from_secs(2)];
/// While there is too little work to go round, jobs come back this many times sooner to be split.
const HASTE: u32 = 20;

/// How long the leader waits for a report before it looks at the limits.
const PATIENCE: Duration = Duration::from_millis(20);

/// A sink that a cluster can fill.
pub trait Results<N>: NamedSink<N> {
    /// The marks of a rank's shards, if the workers write the results themselves.
    fn marks_of(&self, _rank: usize) -> Option<Marks> {
        None
    }

    fn note(&mut self, _marks: Marks) {}
}

impl<N> Results<N> for Numbered<'_, N> {}

impl<N: Real> Results<N> for Shards<'_> {
    fn marks_of(&self, rank: usize) -> Option<Marks> {
        Some(self.marks_of(rank))
    }

    fn note(&mut self, marks: Marks) {
        self.marks.extend(marks);
    }
}

/// The workers, who are numbered from 0 here. Dropping it dismisses them.
pub struct Leader {
    post: Box<dyn Post>,
    pub workers: usize,
    /// The model's file.
    pub model: Vec<u8>,
    pub has_started: bool,
    /// The first failure of a worker.
    fault: Option<Error>,
}

/// Who waits for an order, and who has results that may not be on the disk.
struct Roll {
    idle: Vec<usize>,
    is_unsynced: Vec<bool>,
    unsynced: usize,
}

/// Where the time went.
#[derive(Default)]
struct Accounts {
    jobs: u64,
    working: Duration,
    waiting: Duration,
}

impl Leader {
    pub fn new(post: Box<dyn Post>, ranks: usize) -> Self {
        Self { post, workers: ranks - 1, model: Vec::new(), has_started: false, fault: None }
    }

    /// The crew of a search: has the workers do every job.
    pub fn lead<N: Real, S: Results<N>>(&mut self, log: &mut Logbook<'_, S>) {
        let has_shards = self.start(log);
        let (began, mut accounts) = (Instant::now(), Accounts::default());
        let mut roll =
            Roll { idle: Vec::new(), is_unsynced: vec![false; self.workers], unsynced: 0 };
        while roll.idle.len() < self.workers {
            let asleep = Instant::now();
            let message = self.post.receive(PATIENCE);
            accounts.waiting += asleep.elapsed();
            if let Some((worker, report)) = message.map(|message| self.read::<N>(message)) {
                accounts.working += report.busy;
                roll.idle.push(worker);
                let is_unsynced = has_shards && report.marks.is_empty();
                roll.unsynced += usize::from(is_unsynced);
                roll.unsynced -= usize::from(roll.is_unsynced[worker]);
                roll.is_unsynced[worker] = is_unsynced;
                if report.fault.is_some() {
                    log.spoil();
                    log.schedule.recall(worker);
                } else {
                    log.sink.iter_mut().for_each(|sink| sink.note(report.marks.clone()));
                    log.enter(worker, report.job, &report.batch);
                }
            }
            log.watch();
            if roll.unsynced == 0 && log.is_due() && !log.schedule.is_over() {
                log.save();
            }
            accounts.jobs += self.dispatch(log, &mut roll);
        }
        accounts.tell(self.workers, began.elapsed());
    }

    /// Sends each worker what it needs, and tells whether they write shards.
    fn start<N, S: Results<N>>(&mut self, log: &Logbook<'_, S>) -> bool {
        self.has_started = true;
        let marks_of = |rank| log.sink.as_ref()?.marks_of(rank);
        for rank in 1..=self.workers {
            let order = Order::Start.with(|to| {
                to.text(&command_line());
                to.bytes(&self.model);
                put_marks(&marks_of(rank).unwrap_or_default(), to);
                log.tree.sow(to);
            });
            self.post.send(rank, &order);
        }
        marks_of(0).is_some()
    }

    /// Gives idle workers a job, or else asks for their marks if a checkpoint waits for them. Tells
    /// how many jobs it lent.
    fn dispatch<S>(&self, log: &mut Logbook<'_, S>, roll: &mut Roll) -> u64 {
        let (wants_marks, mut jobs) = (log.is_due(), 0);
        let order = |worker: usize, job, budget| {
            let task = Task { job, budget, wants_marks };
            self.post.send(worker + 1, &Order::Work.with(|to| task.put(to)));
        };
        let budget = (BUDGET_PER_WORKER * self.workers as u32).clamp(BUDGETS[0], BUDGETS[1]);
        while let Some(&worker) = roll.idle.last()
            && let Some(job) = log.schedule.lend(worker)
        {
            order(worker, job, if log.schedule.shortage() > 0 { budget / HASTE } else { budget });
            roll.idle.pop();
            jobs += 1;
        }
        if wants_marks {
            let unsynced = roll.idle.extract_if(.., |worker| roll.is_unsynced[*worker]);
            unsynced.for_each(|worker| order(worker, Job::default(), Duration::ZERO));
        }
        jobs
    }

    fn read<N: Real>(&mut self, (rank, message): (usize, Vec<u8>)) -> (usize, Report<N>) {
        let report = understood(Report::get(&mut Decoder::in_memory(message)));
        if let Some(fault) = &report.fault {
            self.fault.get_or_insert_with(|| Error::failed(format!("rank {rank}: {fault}")));
        }
        (rank - 1, report)
    }

    /// Fails if a worker has.
    pub fn check(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }

    /// Has the workers end their shards.
    pub fn end<N: Real>(&mut self, summary: &Summary<N>) -> Result<()> {
        self.check()?;
        let mut due = if self.has_started { self.workers } else { 0 };
        (1..=due).for_each(|rank| self.post.send(rank, &Order::End.with(|to| summary.put(to))));
        while due > 0 {
            if let Some(message) = self.post.receive(Duration::MAX) {
                self.read::<N>(message);
                due -= 1;
            }
        }
        self.check()
    }
}

impl Drop for Leader {
    fn drop(&mut self) {
        (1..=self.workers).for_each(|rank| self.post.send(rank, &Order::Quit.with(|_| {})));
    }
}

impl Accounts {
    /// Says how well a run that was long enough to tell has used its ranks.
    fn tell(&self, workers: usize, elapsed: Duration) {
        if elapsed >= Duration::from_secs(1) {
            let share = |time: Duration| 100.0 * time.div_duration_f64(elapsed);
            stderr::note(format_args!(
                "{} jobs in {:.1} s kept the working ranks {:.1}% busy, and rank 0 {:.2}%",
                self.jobs,
                elapsed.as_secs_f64(),
                share(self.working) / workers as f64,
                share(elapsed.saturating_sub(self.waiting)),
            ));
        }
    }
}
