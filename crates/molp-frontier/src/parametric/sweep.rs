//! The frontier of two objectives, by the parametric simplex.
//!
//! It starts from one optimum between the ends, and sweeps the weights outwards both ways. More
//! threads split what is left of a segment. Where the sweep does much work and finds no vertex, it
//! leaves that stretch to the inner approximation, whose solves go straight across.

use molp_enum::{Status, StopReason};
use molp_lp::certified::Proposer;
use molp_model::Real;
use molp_run::Halt;
use molp_run::checkpoint::{CheckpointError, Decoder, Encoder};
use molp_simplex::sparse::Certifier;

use super::chain::{self, Source};
use super::segment::{Context, Progress, Segment, Vertex};
use super::start::{Start, certified_start};
use crate::base::Base;
use crate::checkpoint::{Method, Stage, read_rescaling};
use crate::frontier::Frontier;
use crate::image::Image;
use crate::options::Engine;
use crate::plans::Plans;
use crate::reduced::Reduced;
use crate::run::Run;
use crate::search::{Advance, Search, Tally};

/// The tries at weights under which there is an optimum.
const MAX_STARTS: usize = 8;
/// A segment is abandoned after this many times the first solve's work with no vertex, and at
/// least this many operations.
const STALL_FACTOR: u64 = 3;
const MIN_STALL: u64 = 20_000_000;
/// After this many operations, a run solves for each objective's best value, to bound its gap. One
/// that has less time than `SHORT_RUN` does so at once.
const WORK_BEFORE_GAP: u64 = 1_000_000_000;
const SHORT_RUN: std::time::Duration = std::time::Duration::from_secs(5);
/// A vertex is resumed from only if its range of `t` is wider than this share of it.
const RESOLUTION: f64 = 1e-9;

pub struct Sweeper<'a, B, N> {
    run: &'a Run<'a>,
    context: Context<'a>,
    pub proposer: Proposer<'a>,
    segments: Vec<Segment<'a, B, N>>,
    /// The operations of the solves that no segment did, and of the first of them.
    solve_work: u64,
    first_work: u64,
    /// Each scaled objective's least value if it has one, once that is looked for.
    least: Option<[Option<f64>; 2]>,
}

impl<'a, B: Base, N: Real> Sweeper<'a, B, N> {
    pub fn new(run: &'a Run<'a>, reduced: &'a Reduced<'a>, proposer: Proposer<'a>) -> Self {
        let plan_width = run.options.keeps_plans().then(|| run.problem.variables().len());
        let context = Context { reduced, stop: &run.stop, plan_width };
        Self {
            run,
            context,
            proposer,
            segments: Vec::new(),
            solve_work: 0,
            first_work: 0,
            least: None,
        }
    }

    fn solve(&mut self, weights: &[f64]) -> Result<Start, Halt> {
        let Context { reduced, stop, .. } = self.context;
        let mut certifier = Certifier::new(&reduced.fine::<B>().form);
        let before = self.proposer.revised.work();
        let start =
            certified_start(reduced, &mut self.proposer, &mut certifier, weights, false, stop);
        self.solve_work += self.proposer.revised.work() - before + certifier.work();
        start
    }

    /// Makes the first two segments. False if it finds no weights to start from.
    fn start(&mut self) -> Result<bool, Halt> {
        // A power of two has an exact inverse, so both segments start from the same weights.
        let mut t = 1.0f64;
        for _ in 0..MAX_STARTS {
            match self.solve(&[1.0, t])? {
                Start::Optimal(states, _) => {
                    for (first, t) in [(0, t), (1, 1.0 / t)] {
                        let progress = Progress::At(states.clone());
                        self.segments.push(Segment::new(
                            &self.context,
                            first,
                            [t, f64::INFINITY],
                            progress,
                        ));
                    }
                    self.first_work = self.solve_work;
                    return Ok(true);
                }
                Start::Unbounded(ray) if ray[0] * ray[1] < 0.0 => {
                    let level = (-ray[0] / ray[1]).log2().clamp(-200.0, 200.0);
                    t = if ray[0] < 0.0 { level.floor() + 1.0 } else { level.ceil() - 1.0 }.exp2();
                }
                _ => break,
            }
        }
        Ok(false)
    }

    fn find_least(&mut self) -> Result<(), Halt> {
        let mut least = [None; 2];
        for (least, axis) in least.iter_mut().zip([[1.0, 0.0], [0.0, 1.0]]) {
            match self.solve(&axis) {
                Ok(Start::Optimal(_, cost)) => *least = Some(cost),
                Err(Halt::Stopped) => return Err(Halt::Stopped),
                _ => {}
            }
        }
        self.least = Some(least);
        Ok(())
    }

    /// Gives the far part of the widest running segments to new ones, until there are so many open.
    fn split(&mut self, wanted: usize) {
        while self.segments.iter().filter(|segment| segment.is_open()).count() < wanted {
            let is_worth_it = |segment: &&mut Segment<'a, B, N>| {
                segment.is_open() && segment.end > 1.01 * segment.position
            };
            let width = |segment: &Segment<'a, B, N>| {
                segment.position.recip().atan() - segment.end.recip().atan()
            };
            let widest = self
                .segments
                .iter_mut()
                .filter(is_worth_it)
                .max_by(|a, b| width(a).total_cmp(&width(b)));
            let Some(old) = widest else { return };
            let middle = (old.position * old.end).sqrt().min(4.0 * old.position);
            let mut proposer = self.proposer.fork(None);
            if let Progress::Running(running) = &mut old.progress {
                proposer.set_states(running.0.simplex().states());
            }
            let range = [middle, std::mem::replace(&mut old.end, middle)];
            let new =
                Segment::new(&self.context, old.first, range, Progress::New(Box::new(proposer)));
            self.segments.push(new);
        }
    }

    /// The hull of the vertices so far, with their plans. It uses up the segments, so if no result
    /// can be made of this image, the next one is empty.
    pub fn take_image(&mut self) -> Result<Image<'a, B, N>, Halt> {
        let (run, units) = (self.run, self.context.reduced.units());
        let mut image = Image::new(run.problem, &run.order, units, &run.workers)?;
        let mut segments = std::mem::take(&mut self.segments);
        let Some((hull, sources)) = chain::hull(&segments, self.least.unwrap_or_default()) else {
            return Ok(image);
        };
        image.reset(hull);
        let empty = || Plans::new(0);
        let lists =
            segments.iter_mut().map(|own| image.adopt(std::mem::replace(&mut own.plans, empty())));
        let lists: Vec<usize> = lists.collect();
        for source in sources {
            match source {
                Source::Vertex { segment, index } if self.context.plan_width.is_some() => {
                    image.push_stored_plan(lists[segment], index);
                }
                Source::Ray { segment } => {
                    image.push_plan(segments[segment].ray.take().map(|ray| ray.1))
                }
                _ => image.push_plan(None),
            }
        }
        Ok(image)
    }

    /// Goes on from a checkpoint, which holds weights and no bases.
    pub fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        let factors = read_rescaling(from, self.context.reduced.units())?;
        let read = |from: &mut Decoder| {
            let generator = from.list(B::restore)?;
            from.require(generator.len() == 3)?;
            let factors = factors.iter().map(B::of).chain([B::ONE]);
            Ok(generator
                .iter()
                .zip(factors)
                .map(|(entry, factor)| entry.times(&factor))
                .collect::<Vec<B>>())
        };
        for _ in 0..from.size()? {
            let first = from.index(2)?;
            let factor = factors[first] / factors[1 - first];
            let range = [from.number::<f64>()? * factor, from.number::<f64>()? * factor];
            let progress = match from.flag()? {
                true => Progress::Done,
                false => Progress::New(Box::new(self.proposer.fork(None))),
            };
            let mut segment = Segment::new(&self.context, first, range, progress);
            for _ in 0..from.size()? {
                let (generator, t) = (read(from)?, from.number::<f64>()? * factor);
                let weights = [B::restore(from)?, B::restore(from)?.times(&B::of(&factor))];
                segment.vertices.push(Vertex { generator, from: t, weights });
                if self.context.plan_width.is_some() {
                    segment.plans.restore_next(from)?;
                }
            }
            segment.position = segment.vertices.last().map_or(range[0], |vertex| vertex.from);
            segment.ray = from.list(|from| Ok((read(from)?, from.numbers()?)))?.pop();
            self.segments.push(segment);
        }
        self.first_work = from.word()?;
        Ok(())
    }
}

impl<B: Base, N: Real> Search<N> for Sweeper<'_, B, N> {
    fn advance(&mut self, work: u64) -> Result<Advance<N>, Halt> {
        let options = self.run.options;
        if self.segments.is_empty() {
            return Ok(if self.start()? { Advance::Paused } else { Advance::GaveUp });
        }
        let Tally { found, work: spent, .. } = self.tally();
        let is_short = options.budget.time_limit.is_some_and(|limit| limit < SHORT_RUN);
        if self.least.is_none()
            && found > 0
            && (is_short || spent > WORK_BEFORE_GAP + 4 * self.first_work)
        {
            self.find_least()?;
        }
        let threads = if options.max_vertices.is_some() { 1 } else { self.run.workers.size() };
        if threads > 1 && spent > 3 * self.first_work {
            self.split(threads);
        }

        let most =
            options.max_vertices.map(|most| (most.saturating_add(1).saturating_sub(found)).max(1));
        let (context, most) = (&self.context, most.map_or(usize::MAX, |most| most as usize));
        let mut open: Vec<_> =
            self.segments.iter_mut().filter(|segment| segment.is_open()).collect();
        open.sort_by_key(|segment| segment.work);
        open.truncate(threads);
        self.run
            .workers
            .map(open, |segment| segment.advance(context, work, most))
            .into_iter()
            .try_for_each(|end| end)?;

        let stall = MIN_STALL.max(STALL_FACTOR * self.first_work) * B::COST / 3;
        for segment in self.segments.iter_mut().filter(|segment| segment.is_open()) {
            if options.engine.is_none() && segment.work - segment.work_at_vertex > stall {
                segment.abandon();
            }
        }
        Ok(if options.max_vertices.is_some_and(|most| self.tally().found > most) {
            Advance::Ended(Status::Stopped(StopReason::VertexLimit))
        } else if self.segments.iter().any(Segment::is_open) {
            Advance::Paused
        } else if self.segments.iter().all(|segment| matches!(segment.progress, Progress::Done))
            && self.tally().found > 0
        {
            Advance::Ended(Status::Solved)
        } else {
            Advance::GaveUp
        })
    }

    fn tally(&self) -> Tally {
        let work = self.solve_work + self.segments.iter().map(|segment| segment.work).sum::<u64>();
        let pending = self.segments.iter().filter(|segment| segment.is_open()).count() as u64;
        Tally { engine: Engine::Walk, work, found: chain::count(&self.segments), pending }
    }

    fn gap(&self) -> Option<f64> {
        let (hull, _) = chain::hull(&self.segments, self.least?)?;
        hull.error_bound(&hull.ranges())
    }

    fn reserve(&self) -> usize {
        let own =
            |segment: &Segment<'_, B, N>| 600 * segment.vertices.len() + segment.plans.reserve();
        self.segments.iter().map(own).sum()
    }

    /// An open segment is saved as a finished part and a new one, which starts inside the range of
    /// the last vertex that is kept.
    fn save(&mut self, to: &mut Encoder<'_>) {
        Stage::of::<B>(Method::Sweep).save(to);
        to.numbers(self.context.reduced.units());
        let mut parts = Vec::new();
        for segment in &self.segments {
            if matches!(segment.progress, Progress::Done) {
                parts.push((segment, [segment.start, segment.end], true, segment.vertices.len()));
                continue;
            }
            let vertices = &segment.vertices[..segment.checked()];
            let is_wide = |pair: &[Vertex<B>]| pair[1].from > pair[0].from * (1.0 + RESOLUTION);
            let last = vertices.windows(2).rposition(is_wide);
            let middle =
                last.map_or(segment.start, |at| vertices[at].from.midpoint(vertices[at + 1].from));
            parts.extend(last.map(|last| (segment, [segment.start, middle], true, last + 1)));
            parts.push((segment, [middle, segment.end], false, 0));
        }
        to.list(parts, |to, (segment, range, is_done, vertices)| {
            to.size(segment.first);
            range.iter().for_each(|t| to.number(t));
            to.flag(is_done);
            let mut changes = segment.plans.changes();
            to.list(&segment.vertices[..vertices], |to, vertex| {
                to.list(&vertex.generator, |to, entry| entry.save(to));
                to.number(&vertex.from);
                vertex.weights.iter().for_each(|weight| weight.save(to));
                changes.next().into_iter().for_each(|changes| Plans::save_changes(changes, to));
            });
            to.list(segment.ray.as_ref().filter(|_| is_done), |to, (generator, plan)| {
                to.list(generator, |to, entry| entry.save(to));
                to.numbers(plan);
            });
        });
        to.word(self.first_work);
    }

    fn finish(&mut self, status: Status<N>) -> Result<Frontier<N>, Halt> {
        self.segments.iter_mut().filter(|segment| segment.is_open()).for_each(Segment::abandon);
        while self.run.options.max_vertices.is_some_and(|most| self.tally().found > most) {
            let longest = self.segments.iter_mut().max_by_key(|segment| segment.vertices.len());
            let Some(longest) = longest else { break };
            longest.truncate(longest.vertices.len() - 1);
            (longest.ray, longest.progress) = (None, Progress::Abandoned);
        }
        let mut image = self.take_image()?;
        if image.vertices(&self.run.workers) == 0 {
            return Ok(Frontier::empty(status, Engine::Walk));
        }
        let (error_bound, gap) =
            (image.error_bound(&self.run.order), image.gap(&self.run.order, None));
        Ok(Frontier { error_bound, gap, ..image.finish(status, Engine::Walk, self.run)? })
    }
}
