//! Runs the engines on the presolved model, and chooses among them by the work they are seen to do.

use molp_enum::{Error, Status, StopReason};
use molp_lp::certified::Proposer;
use molp_model::{Number, Real};
use molp_run::checkpoint::Decoder;
use molp_run::{Halt, ProgressTimer};
use molp_simplex::arithmetic::BigFloat;
use molp_simplex::sparse::Revised;

use crate::base::Base;
use crate::checkpoint::{Method, Stored};
use crate::frontier::Frontier;
use crate::image::Image;
use crate::inner::Inner;
use crate::options::Progress;
use crate::parametric::{CellWalk, Sweeper};
use crate::reduced::Reduced;
use crate::run::Run;
use crate::search::{Advance, Search, Tally};

/// The operations in one stretch of an engine's work: a share of all so far, within these limits.
const STRETCH: std::ops::RangeInclusive<u64> = 1_000_000..=20_000_000;
const STRETCH_SHARE: u64 = 8;
/// Of two engines, the one that finds vertices more slowly gets one part in this many of the work.
const SLOWER_SHARE: u64 = 8;
/// About so many warm solves take the work of a cold one.
const WARM_SOLVES_PER_COLD: u64 = 4;

/// The engines of a run whose results come from numbers in `B`.
pub struct Engines<'a, N> {
    run: &'a Run<'a>,
    reduced: &'a Reduced<'a>,
    timer: ProgressTimer,
    results: std::marker::PhantomData<N>,
}

/// An inner approximation, and the number of finer arithmetics that it can still start again in.
struct Escalating<'a, N> {
    search: Box<dyn Search<N> + 'a>,
    finer: usize,
}

impl<'a, N: Real> Engines<'a, N> {
    pub fn new(run: &'a Run<'a>, reduced: &'a Reduced<'a>) -> Self {
        Self {
            run,
            reduced,
            timer: ProgressTimer::new(run.began),
            results: std::marker::PhantomData,
        }
    }

    /// Finds the frontier, by this method at first.
    pub fn run<B: Base>(&mut self, method: Method) -> Result<Frontier<N>, Error> {
        let (run, reduced) = (self.run, self.reduced);
        let mut saved = run.saved_run.take_method(method);
        let inner = match method {
            Method::Sweep => {
                let mut sweeper = Sweeper::<B, N>::new(run, reduced, self.proposer()?);
                saved.iter_mut().try_for_each(|(_, from)| sweeper.restore(from))?;
                if let Some(frontier) = self.run_alone(&mut sweeper)? {
                    return Ok(frontier);
                }
                let image = sweeper.take_image().map_err(|_| Error::Numerical)?;
                Escalating::new::<B>(Inner::new(run, reduced, sweeper.proposer, image))
            }
            Method::Cells => {
                let mut walk = CellWalk::<B, N>::new(run, reduced, self.proposer()?);
                saved.iter_mut().try_for_each(|(_, from)| walk.restore(from))?;
                match self.race::<B>(&mut walk)? {
                    Ok(frontier) => return Ok(frontier),
                    Err(inner) => inner,
                }
            }
            Method::Inner | Method::DenseWalk => match saved {
                Some((stage, from)) if stage.is_in::<BigFloat>() => {
                    self.escalated(2, Some(from))?
                }
                Some((stage, from)) if stage.is_in::<Number>() => self.escalated(1, Some(from))?,
                saved => self.inner::<B>(self.proposer()?, saved.map(|(_, from)| from))?,
            },
        };
        self.run_inner(inner)
    }

    fn proposer(&self) -> Result<Proposer<'a>, Error> {
        Ok(Proposer {
            revised: Revised::new(&self.reduced.float),
            outside: self.run.load_solver(self.reduced)?,
        })
    }

    fn inner<F: Stored>(
        &self,
        proposer: Proposer<'a>,
        saved: Option<Decoder>,
    ) -> Result<Escalating<'a, N>, Error> {
        let run = self.run;
        let Ok(image) =
            Image::<F, N>::new(run.problem, &run.order, self.reduced.units(), &run.workers)
        else {
            return self.escalated(Escalating::<N>::finer_than::<F>(), None);
        };
        let mut inner = Inner::new(run, self.reduced, proposer, image);
        saved.into_iter().try_for_each(|mut from| inner.restore(&mut from))?;
        Ok(Escalating::new::<F>(inner))
    }

    /// An inner approximation in the next of so many finer arithmetics.
    fn escalated(&self, finer: usize, saved: Option<Decoder>) -> Result<Escalating<'a, N>, Error> {
        if finer == 0 {
            Err(Error::Numerical)
        } else if const { N::EXACT } || finer == 1 {
            self.inner::<Number>(self.proposer()?, saved)
        } else {
            self.inner::<BigFloat>(self.proposer()?, saved)
        }
    }

    fn run_inner(&mut self, mut inner: Escalating<'a, N>) -> Result<Frontier<N>, Error> {
        loop {
            match self.run_alone(&mut *inner.search)? {
                Some(frontier) => return Ok(frontier),
                None => inner = self.escalated(inner.finer, None)?,
            }
        }
    }

    /// Runs one engine to its end. `None` if it gives up.
    fn run_alone(&mut self, search: &mut dyn Search<N>) -> Result<Option<Frontier<N>>, Error> {
        loop {
            match self.stretch(search, None)? {
                Advance::Paused => {}
                Advance::Ended(status) => return self.conclude(search, status),
                Advance::GaveUp => return Ok(None),
            }
        }
    }

    /// Runs the walk, and unless that was asked for, the inner approximation beside it. Gives that
    /// one if the walk gives up.
    fn race<B: Base>(
        &mut self,
        walk: &mut CellWalk<'a, B, N>,
    ) -> Result<Result<Frontier<N>, Escalating<'a, N>>, Error> {
        let mut rival: Option<Escalating<'a, N>> = None;
        let mut rival_start = 0;
        loop {
            let own = walk.tally();
            let first_work = walk.proposer.revised.work();
            if rival.is_none()
                && self.run.options.engine.is_none()
                && own.work > first_work / 2 + STRETCH.start()
            {
                (rival, rival_start) =
                    (Some(self.inner::<B>(walk.proposer.fork(None), None)?), first_work);
            }
            let other = rival.as_ref().map(|rival| rival.search.tally());
            let other =
                other.map(|tally| Tally { work: tally.work.saturating_sub(rival_start), ..tally });
            let leads = other.is_none_or(|other| {
                is_faster(own, other) && !is_dearer_than_solves(own, first_work)
            });
            let is_walks_turn = other.is_none_or(|other| match leads {
                true => other.work * (SLOWER_SHARE - 1) >= own.work,
                false => own.work * (SLOWER_SHARE - 1) < other.work,
            });
            let leader = Some(Leader { is_this: leads == is_walks_turn, gap: None });
            let (search, ending): (&mut dyn Search<N>, _) = match &mut rival {
                Some(rival) if !is_walks_turn => {
                    let ending = self.stretch(&mut *rival.search, leader)?;
                    (&mut *rival.search, ending)
                }
                rival => {
                    let gap = rival.as_ref().map(|rival| &*rival.search);
                    let ending = self.stretch(walk, Some(Leader { is_this: leads, gap }))?;
                    (&mut *walk, ending)
                }
            };
            let status = match ending {
                Advance::Paused => continue,
                Advance::Ended(Status::Stopped(reason))
                    if reason != StopReason::VertexLimit || !is_walks_turn =>
                {
                    if reason == StopReason::VertexLimit {
                        // The hull's points may not all be vertices, so the walk decides.
                        return Ok(match self.run_alone(walk)? {
                            Some(frontier) => Ok(frontier),
                            None => Err(self.inner::<B>(walk.proposer.fork(None), None)?),
                        });
                    }
                    return self.stop_race(walk, rival, leads, reason).map(Ok);
                }
                Advance::Ended(status) => Some(status),
                Advance::GaveUp => None,
            };
            if let Some(frontier) =
                status.map(|status| self.conclude(search, status)).transpose()?.flatten()
            {
                return Ok(Ok(frontier));
            }
            match rival {
                Some(rival) if is_walks_turn => return Ok(Err(rival)),
                Some(old) => (rival, rival_start) = (Some(self.escalated(old.finer, None)?), 0),
                None => return Ok(Err(self.inner::<B>(walk.proposer.fork(None), None)?)),
            }
        }
    }

    /// Saves the engine that leads. The result has the points of both, and so the bound of the
    /// inner approximation.
    fn stop_race(
        &mut self,
        walk: &mut dyn Search<N>,
        rival: Option<Escalating<'a, N>>,
        walk_leads: bool,
        reason: StopReason,
    ) -> Result<Frontier<N>, Error> {
        let status = || Status::Stopped(reason);
        let Some(mut rival) = rival else {
            return self.conclude(walk, status())?.ok_or(Error::Numerical);
        };
        self.save(if walk_leads { &mut *walk } else { &mut *rival.search }, Some(reason))?;
        let bounded = rival.search.finish(status()).map_err(|_| Error::Numerical)?;
        Ok(match walk.finish(status()) {
            Ok(walked) if self.run.options.max_vertices.is_none() => {
                bounded.with_vertices_of(walked)
            }
            _ => bounded,
        })
    }

    /// One stretch of an engine's work, then the checks on memory, and any report or save that is due.
    fn stretch(
        &mut self,
        search: &mut dyn Search<N>,
        leader: Option<Leader<'_, N>>,
    ) -> Result<Advance<N>, Error> {
        let (run, before) = (self.run, search.tally());
        let work = (before.work / STRETCH_SHARE).clamp(*STRETCH.start(), *STRETCH.end());
        match run.stop.check().and_then(|()| search.advance(work)) {
            Ok(Advance::Paused) => {}
            Ok(ending) => return Ok(ending),
            Err(Halt::Stopped) => return Ok(Advance::Ended(Status::Stopped(run.stop.reason()))),
            Err(Halt::Unsettled) => return Ok(Advance::GaveUp),
        }
        if run.is_out_of_memory(|| search.reserve()) {
            return Ok(Advance::Ended(Status::Stopped(StopReason::MemoryLimit)));
        }
        if leader.as_ref().is_some_and(|leader| !leader.is_this) {
            return Ok(Advance::Paused);
        }
        if run.saved_run.writer.as_ref().is_some_and(|writer| writer.is_due() || before.work == 0) {
            self.save(search, None)?;
        }
        if let Some(report) = &run.options.on_progress
            && let Some(elapsed) = self.timer.due()
        {
            let Tally { engine, found, pending, .. } = search.tally();
            let gap = leader.and_then(|leader| leader.gap).unwrap_or(search).gap();
            report(&Progress { engine, found, pending, gap, elapsed });
        }
        Ok(Advance::Paused)
    }

    fn save(&self, search: &mut dyn Search<N>, reason: Option<StopReason>) -> Result<(), Error> {
        if let Some(writer) =
            self.run.saved_run.writer.as_ref().filter(|writer| writer.keeps(reason))
        {
            writer.save(|to| {
                search.save(to);
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Saves an engine that has ended, and gives its result unless that leaves a sign in doubt.
    fn conclude(
        &self,
        search: &mut dyn Search<N>,
        status: Status<N>,
    ) -> Result<Option<Frontier<N>>, Error> {
        if matches!(status, Status::Solved | Status::Stopped(_)) {
            self.save(search, status.stop_reason())?;
        }
        Ok(search.finish(status).ok())
    }
}

/// In a race: whether the engine at work is the faster, and where to ask for the gap.
struct Leader<'s, N> {
    is_this: bool,
    gap: Option<&'s dyn Search<N>>,
}

/// Whether the walk finds vertices at least as fast as the inner approximation. That one's work
/// counts twice, since each of its points leaves facets that are still to be tested.
fn is_faster(walk: Tally, inner: Tally) -> bool {
    walk.found as f64 * inner.work as f64 * 2.0 >= inner.found as f64 * walk.work as f64
}

/// Whether a vertex costs the walk more than a warm solve would, on a model whose first solve is long.
/// The rate of finds cannot tell that once the inner approximation has all the vertices.
fn is_dearer_than_solves(walk: Tally, first_work: u64) -> bool {
    first_work > *STRETCH.end() && walk.work / (walk.found + 1) > first_work / WARM_SOLVES_PER_COLD
}

impl<'a, N: Real> Escalating<'a, N> {
    fn new<F: Stored>(inner: Inner<'a, F, N>) -> Self {
        Self { search: Box::new(inner), finer: Self::finer_than::<F>() }
    }

    fn finer_than<F: Stored>() -> usize {
        2 - F::FINENESS
    }
}
