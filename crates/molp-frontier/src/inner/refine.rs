//! The main loop: test the open facets, on one thread or several, and add what lies beyond them.

use std::time::{Duration, Instant};

use molp_enum::{Status, StopReason};
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::sparse::State;

use super::approximation::{Beyond, Inner};
use super::facet_test::{FacetTest, FacetTester};
use super::outer::{distance, unit_halfspace};
use crate::hull::{HullFacet, Normal};
use crate::search::Advance;

/// The next facet is chosen among the newest: one for each so many operations that its test will take,
/// per entry of a normal. So the choice costs little beside the test.
const WORK_PER_CANDIDATE_ENTRY: u64 = 400;
const MIN_CANDIDATES: usize = 4;
const MAX_CANDIDATES: usize = 512;
/// The overhead on a candidate, as a number of entries.
const CANDIDATE_OVERHEAD: u64 = 10;
/// Several threads go on for this many stretches of work, since each end leaves some of them idle.
const STRETCHES_ON_THREADS: u64 = 4;

/// What tests have found beyond a facet, if anything.
type Tested<F, N> = Result<Option<Beyond<F, N>>, Halt>;

/// A facet to test.
struct Task<F> {
    /// Its priority and number, as the queue holds them.
    entry: (u64, usize),
    normal: Normal<F>,
    allowed: f64,
    start: Option<Vec<State>>,
}

/// Facets for one tester, and the tests so far, each with its time. A find ends it.
struct Job<'a, F, N> {
    tester: FacetTester<'a, F>,
    tasks: Vec<Task<F>>,
    tests: Vec<(FacetTest<F, N>, Duration)>,
    ending: Result<(), Halt>,
    /// The tester's operations before it.
    earlier_work: u64,
}

impl<F: Field, N: Real> Job<'_, F, N> {
    fn run(mut self) -> Self {
        for Task { normal, allowed, start, .. } in &self.tasks {
            let began = Instant::now();
            start.iter().for_each(|states| self.tester.proposer.set_states(states));
            match self.tester.test(normal, *allowed) {
                Ok(test) => self.tests.push((test, began.elapsed())),
                Err(halt) => self.ending = Err(halt),
            }
            if self.ending.is_err() || self.tests.last().is_some_and(|t| t.0.beyond.is_some()) {
                break;
            }
        }
        self
    }
}

impl<'a, F: Field, N: Real> Inner<'a, F, N> {
    /// Tests facets for about this many operations.
    pub(super) fn refine(&mut self, work: u64) -> Result<Advance<N>, Halt> {
        // The first facets are all tested before any is cut off. Later ones inherit their depths,
        // so there is a bound on the error from then on.
        self.queue_new_facets();
        let (mut found, until) = (Vec::new(), self.work().saturating_add(work));
        while self.points == 1 && !self.open.is_empty() {
            found.extend(self.test_next()?);
        }
        loop {
            if let Some(status) = self.take_in(std::mem::take(&mut found))? {
                return Ok(Advance::Ended(status));
            } else if self.open.is_empty() && !self.has_outgrown() {
                return Ok(Advance::Ended(Status::Solved));
            } else if self.work() > until || self.has_outgrown() {
                return Ok(Advance::Paused);
            } else if !self.pace.suits_threads() || self.run.workers.size() == 1 {
                found.extend(self.test_next()?);
            } else if let Some(status) = self.test_on_threads(work)? {
                return Ok(Advance::Ended(status));
            }
        }
    }

    /// Adds what was found, and queues the new facets. Gives the status if that ends the run.
    fn take_in(&mut self, found: Vec<Beyond<F, N>>) -> Result<Option<Status<N>>, Halt> {
        let status = self.add_found(found)?;
        self.queue_new_facets();
        let is_full = || self.run.is_out_of_memory(|| self.image.reserve(self.run.options));
        Ok(status.or_else(|| {
            (!self.open.is_empty() && is_full()).then_some(Status::Stopped(StopReason::MemoryLimit))
        }))
    }

    fn test_next(&mut self) -> Tested<F, N> {
        self.last_tested.take().into_iter().for_each(|last| self.prefer_nearest(&last, 1));
        let Some(task) = self.take_tasks(1).pop() else { return Ok(None) };
        let (tester, began) = (&mut self.testers[0], Instant::now());
        task.start.iter().for_each(|states| tester.proposer.set_states(states));
        let test = tester.test(&task.normal, task.allowed);
        let test = test.inspect_err(|_| self.open.push(task.entry))?;
        let states = self.keeps_basis(&test).then(|| self.testers[0].states().to_vec());
        let found = self.note_test(&task, test, began.elapsed(), states);
        self.last_tested = Some(task.normal);
        Ok(found)
    }

    /// Lends a tester to each thread. This one takes in each find as it comes, and hands out facets.
    fn test_on_threads(&mut self, work: u64) -> Result<Option<Status<N>>, Halt> {
        let (run, threads) = (self.run, self.run.workers.size());
        let lent = (threads + usize::from(self.pace.are_tests_quick())).min(self.open.len());
        while self.testers.len() <= lent {
            let outside = run.load_solver(self.reduced).ok().flatten();
            self.testers.push(self.testers[0].fork(outside));
        }
        let until = self.work().saturating_add(STRETCHES_ON_THREADS * threads as u64 * work);
        let lent_work = |all: &[FacetTester<'a, F>]| all.iter().map(FacetTester::work).sum::<u64>();
        let mut idle = self.testers.split_off(self.testers.len() - lent);
        self.earlier_work += lent_work(&idle);
        let mut ending = Ok(None);
        run.workers.feed(&Job::run, &mut |done: Option<Job<'a, F, N>>| {
            let mut last = None;
            if let Some(job) = done {
                last = job.tasks[..job.tests.len()].last().map(|task| task.normal.clone());
                let (tester, found) = self.end_job(job, matches!(ending, Ok(None)));
                idle.push(tester);
                if matches!(ending, Ok(None)) {
                    ending = found.and_then(|found| self.take_in(Vec::from_iter(found)));
                }
            }
            let goes_on = self.work() <= until && self.pace.suits_threads() && !self.has_outgrown();
            let mut jobs = Vec::new();
            while goes_on && matches!(ending, Ok(None)) && !self.open.is_empty() {
                let Some(tester) = idle.pop() else { break };
                let share = self.pace.share().min(self.open.len().div_ceil(threads));
                last.take().into_iter().for_each(|last| self.prefer_nearest(&last, share));
                let (tasks, earlier_work) = (self.take_tasks(share), tester.work());
                jobs.push(Job { tester, tasks, tests: Vec::new(), ending: Ok(()), earlier_work });
            }
            jobs
        });
        self.earlier_work -= lent_work(&idle);
        self.testers.append(&mut idle);
        ending
    }

    /// Notes a job's tests, and puts back the facets that it has left. So it does with the facet of a
    /// find, unless that `is_wanted`.
    fn end_job(
        &mut self,
        Job { tester, tasks, mut tests, ending, earlier_work }: Job<'a, F, N>,
        is_wanted: bool,
    ) -> (FacetTester<'a, F>, Tested<F, N>) {
        self.earlier_work += tester.work() - earlier_work;
        self.testers[0].has_false_optima |= tester.has_false_optima;
        tests.retain(|(test, _)| is_wanted || test.beyond.is_none());
        self.open.extend(tasks[tests.len()..].iter().map(|task| task.entry));
        let mut found = None;
        for (task, (test, time)) in tasks.iter().zip(tests) {
            let states = self.keeps_basis(&test).then(|| tester.states().to_vec());
            found = self.note_test(task, test, time, states);
        }
        (tester, ending.map(|()| found))
    }

    fn take_tasks(&mut self, count: usize) -> Vec<Task<F>> {
        let mut tasks = Vec::new();
        while tasks.len() < count {
            let Some(entry) = self.open.pop() else { break };
            tasks.extend(self.image.hull.facet(entry.1).map(|facet| Task {
                entry,
                normal: facet.normal.clone(),
                allowed: self.allowed(facet),
                start: self.nearest_basis(facet).map(<[State]>::to_vec),
            }));
        }
        tasks
    }

    /// Where the order is free, brings forward the facet whose normal is nearest to that of a tester's
    /// last. It looks at as many of the newest as the work of the next `tests` pays for.
    fn prefer_nearest(&mut self, last: &Normal<F>, tests: usize) {
        let (hull, objectives) = (&self.image.hull, self.run.problem.objectives().len());
        let work = (self.work() - hull.work()) / (self.tests + 1) * tests as u64;
        let per_candidate = WORK_PER_CANDIDATE_ENTRY * (objectives as u64 + CANDIDATE_OVERHEAD);
        let most = (work / per_candidate).min(MAX_CANDIDATES as u64) as usize;
        if most < MIN_CANDIDATES || !self.is_order_free() {
            return;
        }
        let (last, mut candidates) = (unit_halfspace(last.floats()).0, Vec::new());
        let from_last =
            |facet: &HullFacet<F>| distance(&last, &unit_halfspace(facet.normal.floats()).0);
        while candidates.len() < most && self.is_order_free() {
            let newest = self.open.pop().and_then(|(_, n)| Some((n, hull.facet(n)?)));
            candidates.extend(newest.map(|(number, facet)| (number, from_last(facet))));
        }
        let best = candidates.iter().min_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0);
        self.open
            .extend(candidates.iter().map(|&(number, _)| ((best == Some(number)).into(), number)));
    }

    /// Whether there are open facets, and none has a priority.
    fn is_order_free(&self) -> bool {
        self.open.peek().is_some_and(|top| top.0 == 0)
    }

    fn keeps_basis(&self, test: &FacetTest<F, N>) -> bool {
        test.beyond.is_some() && self.has_costly_solves()
    }

    fn note_test(
        &mut self,
        task: &Task<F>,
        test: FacetTest<F, N>,
        time: Duration,
        states: Option<Vec<State>>,
    ) -> Option<Beyond<F, N>> {
        self.tests += 1;
        self.pace.note(time, test.beyond.is_some());
        self.image.hull.narrow_depth(task.entry.1, test.depth);
        if self.has_costly_solves() {
            self.outer.add(task.normal.floats(), test.depth);
        }
        let basis = states.map(|states| (states, unit_halfspace(task.normal.floats()).0));
        test.beyond.map(|found| (found, basis))
    }

    /// The stored basis of a generator on a facet whose weights were nearest to its normal.
    fn nearest_basis(&self, facet: &HullFacet<F>) -> Option<&[State]> {
        self.bases.first()?;
        let own = unit_halfspace(facet.normal.floats()).0;
        let stored = facet.generators.iter().filter_map(|&g| self.bases.get(g as usize)?.as_ref());
        Some(&stored.min_by(|a, b| distance(&own, &a.1).total_cmp(&distance(&own, &b.1)))?.0)
    }
}
