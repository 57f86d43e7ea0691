//! The frontier of three or more objectives, by a walk over the cells of weights.
//!
//! Under a perturbation of the right-hand side, each vertex of the image has one cell, in which one
//! basis is optimal. The cells meet facet to facet, so crossing every facet reaches them all. Each
//! is named by its perturbed image, and several may share a vertex of the true one.

use std::sync::Mutex;

use hashbrown::HashSet;
use molp_enum::{Status, StopReason};
use molp_lp::certified::Proposer;
use molp_model::{Number, Real};
use molp_run::Halt;
use molp_run::checkpoint::{CheckpointError, Decoder, Encoder};
use molp_simplex::arithmetic::BigFloat;
use molp_simplex::sparse::{Certifier, Parametric};

use super::explorer::{Explorer, Shared, lock};
use super::segment::Context;
use super::start::{Start, certified_start};
use super::tree::{Task, Tree};
use crate::base::Base;
use crate::checkpoint::{Method, Stage};
use crate::frontier::Frontier;
use crate::image::Image;
use crate::options::Engine;
use crate::plans::Plans;
use crate::reduced::Reduced;
use crate::run::Run;
use crate::search::{Advance, Search, Tally};

/// One thread's explorers.
struct Worker<'a, B, N> {
    explorer: Explorer<'a, B, B, N>,
    /// For the tasks that leave a sign in doubt, once there has been one.
    finer: Option<Explorer<'a, BigFloat, B, N>>,
    /// The nodes that it has examined since a factorisation last bore its numbers out.
    unchecked: Vec<usize>,
    /// The operations of explorers that are gone.
    past_work: u64,
}

impl<'a, B: Base, N: Real> Worker<'a, B, N> {
    fn work(&self) -> u64 {
        self.past_work
            + self.explorer.simplex.work()
            + self.finer.as_ref().map_or(0, |e| e.simplex.work())
    }

    fn advance(
        &mut self,
        shared: &Mutex<Shared<B, N>>,
        context: &Context<'a>,
        work: u64,
        most: usize,
    ) -> Result<(), Halt> {
        let until = self.work().saturating_add(work);
        while self.work() < until {
            let next = Some(lock(shared))
                .filter(|all| all.vertices.len() <= most)
                .and_then(|mut all| all.tree.tasks.pop());
            let Some(task) = next else { break };
            let checks = self.explorer.simplex.checks();
            let examined = self.explorer.run(task, shared, context);
            if self.explorer.simplex.checks() > checks {
                self.unchecked.clear();
            }
            match examined {
                Ok(node) => self.unchecked.extend(node),
                Err(Halt::Unsettled) => {
                    let settled = self
                        .check(shared, context)
                        .and_then(|()| self.escalate(task, shared, context));
                    settled.inspect_err(|_| lock(shared).tree.tasks.push(task))?;
                }
                Err(Halt::Stopped) => {
                    lock(shared).tree.tasks.push(task);
                    return Err(Halt::Stopped);
                }
            }
        }
        Ok(())
    }

    /// Has a factorisation bear out the last nodes, or else examines them again in finer arithmetic.
    fn check(&mut self, shared: &Mutex<Shared<B, N>>, context: &Context<'a>) -> Result<(), Halt> {
        if !self.unchecked.is_empty() && self.explorer.check().is_err() {
            while let Some(&node) = self.unchecked.last() {
                self.escalate(Task { node, entering: None }, shared, context)?;
                self.unchecked.pop();
            }
        }
        self.unchecked.clear();
        Ok(())
    }

    fn escalate(
        &mut self,
        task: Task,
        shared: &Mutex<Shared<B, N>>,
        context: &Context<'a>,
    ) -> Result<(), Halt> {
        if B::IS_EXACT {
            return Err(Halt::Unsettled);
        }
        let finer = self.finer.get_or_insert_with(|| Explorer::new(context, B::of_big_float));
        match finer.run(task, shared, context) {
            Err(Halt::Unsettled) => {
                let mut exact = Explorer::<Number, B, N>::new(context, B::of);
                let examined = exact.run(task, shared, context);
                self.past_work += exact.simplex.work();
                examined.map(drop)
            }
            examined => examined.map(drop),
        }
    }
}

pub struct CellWalk<'a, B: Base, N> {
    run: &'a Run<'a>,
    context: Context<'a>,
    pub proposer: Proposer<'a>,
    shared: Option<Mutex<Shared<B, N>>>,
    workers: Vec<Worker<'a, B, N>>,
}

impl<'a, B: Base, N: Real> CellWalk<'a, B, N> {
    pub fn new(run: &'a Run<'a>, reduced: &'a Reduced<'a>, proposer: Proposer<'a>) -> Self {
        let plan_width = run.options.keeps_plans().then(|| run.problem.variables().len());
        let context = Context { reduced, stop: &run.stop, plan_width };
        Self { run, context, proposer, shared: None, workers: Vec::new() }
    }

    fn share(&mut self, tree: Tree<B>) -> &mut Mutex<Shared<B, N>> {
        let plans = Plans::new(self.context.plan_width.unwrap_or(0));
        let shared =
            Shared { tree, names: HashSet::new(), vertices: Vec::new(), plans, rays: Vec::new() };
        self.shared.insert(Mutex::new(shared))
    }

    /// Finds the first cell. False if the problem has no optimum under its weights.
    fn start(&mut self) -> Result<bool, Halt> {
        let Context { reduced, stop, .. } = self.context;
        // Weights with no simple ratio lie inside a cell.
        let weights: Vec<f64> =
            (0..reduced.units().len()).map(|k| 1.0 + (k as f64 + 1.0).sin() / 8.0).collect();
        let mut certifier = Certifier::new(&reduced.fine::<B>().form);
        let start =
            certified_start(reduced, &mut self.proposer, &mut certifier, &weights, true, stop)?;
        let Start::Optimal(states, _) = start else { return Ok(false) };
        let mut simplex = Parametric::new(certifier, &reduced.float, &reduced.fine::<B>().shift);
        simplex.restart(&states)?;
        self.share(Tree::new(states, simplex.choose_perturbation()));
        Ok(true)
    }

    /// Goes on from a checkpoint. Its bases are of no use after another presolve, so the walk then
    /// starts afresh.
    pub fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        if !from.flag()? || from.word()? != self.context.reduced.fingerprint() {
            return Ok(());
        }
        let (width, dimension) = (self.context.plan_width, self.context.reduced.units().len() + 1);
        let read = |from: &mut Decoder| {
            let generator = from.list(B::restore)?;
            from.require(generator.len() == dimension).map(|()| generator)
        };
        let mut shared = lock(self.share(Tree::restore(from)?));
        shared.names.extend(from.list(B::restore_name)?);
        shared.vertices = from.list(read)?;
        shared.rays = from.list(|from| Ok((read(from)?, from.numbers()?)))?;
        let plans = if width.is_some() { shared.vertices.len() } else { 0 };
        for _ in 0..plans {
            shared.plans.restore_next(from)?;
        }
        Ok(())
    }
}

impl<B: Base, N: Real> Search<N> for CellWalk<'_, B, N> {
    fn advance(&mut self, work: u64) -> Result<Advance<N>, Halt> {
        let Some(shared) = &self.shared else {
            return Ok(if self.start()? { Advance::Paused } else { Advance::GaveUp });
        };
        let threads = self.run.workers.size().min(lock(shared).tree.tasks.len()).max(1);
        while self.workers.len() < threads {
            let explorer = Explorer::new(&self.context, B::clone);
            self.workers.push(Worker {
                explorer,
                finer: None,
                unchecked: Vec::new(),
                past_work: 0,
            });
        }
        let (context, most) =
            (&self.context, self.run.options.max_vertices.map_or(usize::MAX, |most| most as usize));
        let workers = self.workers.iter_mut().take(threads).collect();
        let endings =
            self.run.workers.map(workers, |worker| worker.advance(shared, context, work, most));
        endings.into_iter().try_for_each(|ending| ending)?;
        if lock(shared).tree.tasks.is_empty() {
            self.workers.iter_mut().try_for_each(|worker| worker.check(shared, context))?;
        }
        let shared = lock(shared);
        Ok(match (shared.vertices.len() > most, shared.tree.tasks.is_empty()) {
            (true, _) => Advance::Ended(Status::Stopped(StopReason::VertexLimit)),
            (false, true) => Advance::Ended(Status::Solved),
            (false, false) => Advance::Paused,
        })
    }

    fn tally(&self) -> Tally {
        let counts =
            self.shared.as_ref().map(lock).map(|all| (all.vertices.len(), all.tree.tasks.len()));
        let (found, pending) =
            counts.map_or((0, 0), |(found, pending)| (found as u64, pending as u64));
        Tally {
            engine: Engine::Walk,
            work: self.workers.iter().map(Worker::work).sum(),
            found,
            pending,
        }
    }

    fn gap(&self) -> Option<f64> {
        None
    }

    fn reserve(&self) -> usize {
        let Some(shared) = self.shared.as_ref().map(lock) else { return 0 };
        let vertex = 100 + 8 * self.context.reduced.units().len();
        shared.tree.reserve()
            + 2 * shared.names.allocation_size()
            + shared.plans.reserve()
            + vertex * shared.vertices.len()
    }

    fn save(&mut self, to: &mut Encoder<'_>) {
        Stage::of::<B>(Method::Cells).save(to);
        to.flag(self.shared.is_some());
        let Some(mut shared) = self.shared.as_ref().map(lock) else { return };
        to.word(self.context.reduced.fingerprint());
        // The nodes that no factorisation has borne out yet are examined again.
        let tasks = shared.tree.tasks.len();
        let unchecked = self.workers.iter().flat_map(|worker| &worker.unchecked);
        shared.tree.tasks.splice(..0, unchecked.map(|&node| Task { node, entering: None }));
        shared.tree.save(to);
        let added = shared.tree.tasks.len() - tasks;
        shared.tree.tasks.drain(..added);

        let write = |to: &mut Encoder<'_>, generator: &Vec<B>| {
            to.list(generator, |to, entry| entry.save(to))
        };
        to.list(&shared.names, |to, name| B::save_name(name, to));
        to.list(&shared.vertices, write);
        to.list(&shared.rays, |to, (generator, plan)| {
            write(to, generator);
            to.numbers(plan);
        });
        shared.plans.changes().for_each(|changes| Plans::save_changes(changes, to));
    }

    fn finish(&mut self, status: Status<N>) -> Result<Frontier<N>, Halt> {
        let run = self.run;
        let Some(shared) = self.shared.take() else {
            return Ok(Frontier::empty(status, Engine::Walk));
        };
        let Shared { mut vertices, plans, rays, .. } =
            shared.into_inner().unwrap_or_else(|error| error.into_inner());
        vertices.truncate(run.options.max_vertices.map_or(usize::MAX, |most| most as usize));
        let image =
            Image::new(run.problem, &run.order, self.context.reduced.units(), &run.workers)?;
        image.finish_walk(status, vertices, self.context.plan_width.map(|_| plans), rays, run)
    }
}
