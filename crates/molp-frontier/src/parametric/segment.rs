//! One interval of weights, swept from end to end.

use molp_lp::certified::Proposer;
use molp_model::{Number, Real};
use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::{BigFloat, Field};
use molp_simplex::presolve::Postsolve;
use molp_simplex::sparse::{Certifier, Event, Parametric, State, Sweep};

use super::start::{Start, certified_start};
use crate::base::Base;
use crate::plans::Plans;
use crate::reduced::Reduced;

/// A stretch whose updated numbers have drifted is swept again in so many parts, each from a new
/// factorisation.
const PARTS: usize = 5;

/// A sweep, with the way back from its plans to those of the whole model.
type Sweeper<'a, F> = Box<(Sweep<'a, F>, Postsolve<F>)>;

/// What all segments share.
pub struct Context<'a> {
    pub reduced: &'a Reduced<'a>,
    pub stop: &'a Stop,
    /// The number of the user's variables, if plans are kept.
    pub plan_width: Option<usize>,
}

/// A vertex as a generator of the hull, and the `t` from which it is optimal.
pub struct Vertex<B> {
    pub generator: Vec<B>,
    pub from: f64,
    /// That `t` as weights on the first and the other objective, in full precision.
    pub weights: [B; 2],
}

pub enum Progress<'a, B> {
    /// It has no basis yet. This solver is to find one, for the `t` at its start.
    New(Box<Proposer<'a>>),
    /// It can go on from this certified basis.
    At(Vec<State>),
    Running(Sweeper<'a, B>),
    Done,
    /// No sweep can finish it.
    Abandoned,
}

/// The weights `1` on the `first` objective and `t` on the other, for `t` from `start` to `end`.
pub struct Segment<'a, B, N> {
    pub first: usize,
    pub start: f64,
    pub end: f64,
    pub vertices: Vec<Vertex<B>>,
    pub plans: Plans<N>,
    /// The ray that ends the frontier here, as a generator with its change of plan.
    pub ray: Option<(Vec<B>, Vec<N>)>,
    /// The `t` that the sweep has reached.
    pub position: f64,
    pub progress: Progress<'a, B>,
    /// Its operations, and their number when it last found a vertex.
    pub work: u64,
    pub work_at_vertex: u64,
}

impl<'a, B: Base, N: Real> Segment<'a, B, N> {
    pub fn new(
        context: &Context<'_>,
        first: usize,
        [start, end]: [f64; 2],
        progress: Progress<'a, B>,
    ) -> Self {
        let (vertices, plans) = (Vec::new(), Plans::new(context.plan_width.unwrap_or(0)));
        Self {
            first,
            start,
            end,
            vertices,
            plans,
            ray: None,
            position: start,
            progress,
            work: 0,
            work_at_vertex: 0,
        }
    }

    pub fn is_open(&self) -> bool {
        !matches!(self.progress, Progress::Done | Progress::Abandoned)
    }

    /// The weights on the scaled objectives at `t`, the larger of which is about 1.
    pub fn weights(&self, t: f64) -> [f64; 2] {
        let scale = (-t.max(1.0).log2().floor()).exp2();
        if self.first == 0 { [scale, t * scale] } else { [t * scale, scale] }
    }

    /// The number of vertices that a factorisation has borne out.
    pub fn checked(&self) -> usize {
        match &self.progress {
            Progress::Running(running) => self.vertices.len() - running.0.unchecked(),
            _ => self.vertices.len(),
        }
    }

    /// Sweeps for about this many operations, or until it has found so many more vertices.
    pub fn advance(
        &mut self,
        context: &Context<'a>,
        work: u64,
        vertices: usize,
    ) -> Result<(), Halt> {
        let limits = Limits {
            work: self.work.saturating_add(work),
            vertices: self.vertices.len().saturating_add(vertices),
        };
        while self.is_open() && self.work < limits.work && self.vertices.len() < limits.vertices {
            let mut running = match std::mem::replace(&mut self.progress, Progress::Abandoned) {
                Progress::New(proposer) => {
                    self.find_start(context, proposer)?;
                    continue;
                }
                Progress::At(states) => match self.begin::<B>(context, &states) {
                    Ok(running) => running,
                    Err(_) => {
                        self.escalate(context, states, 1)?;
                        continue;
                    }
                },
                Progress::Running(running) => running,
                Progress::Done | Progress::Abandoned => break,
            };
            match self.sweep(context, &mut running, limits, B::clone) {
                Ok(true) => self.progress = Progress::Done,
                Err(Halt::Unsettled) => {
                    let (states, withdrawn) = self.withdraw(running.0);
                    self.escalate(context, states, withdrawn + 1)?;
                }
                paused => {
                    self.progress = Progress::Running(running);
                    paused?;
                }
            }
        }
        Ok(())
    }

    fn find_start(
        &mut self,
        context: &Context<'a>,
        mut proposer: Box<Proposer<'a>>,
    ) -> Result<(), Halt> {
        let mut certifier = Certifier::new(&context.reduced.fine::<B>().form);
        let (weights, before) = (self.weights(self.start), proposer.revised.work());
        let start = certified_start(
            context.reduced,
            &mut proposer,
            &mut certifier,
            &weights,
            false,
            context.stop,
        );
        self.work += proposer.revised.work() - before + certifier.work();
        self.work_at_vertex = self.work;
        self.progress = match start {
            Ok(Start::Optimal(states, _)) => Progress::At(states),
            // The segment before this one meets the ray.
            Ok(Start::Unbounded(_)) => Progress::Done,
            Ok(Start::Unsuitable) | Err(Halt::Unsettled) => Progress::Abandoned,
            Err(Halt::Stopped) => {
                self.progress = Progress::New(proposer);
                return Err(Halt::Stopped);
            }
        };
        Ok(())
    }

    fn begin<F: Field>(
        &self,
        context: &Context<'a>,
        states: &[State],
    ) -> Result<Sweeper<'a, F>, Halt> {
        let fine = context.reduced.fine::<F>();
        let mut simplex =
            Parametric::new(Certifier::new(&fine.form), &context.reduced.float, &fine.shift);
        simplex.restart(states)?;
        let start = self.vertices.is_empty().then_some(self.start);
        Ok(Box::new((
            Sweep::new(simplex, [self.first, 1 - self.first], start)?,
            fine.postsolve.clone(),
        )))
    }

    /// Ends a sweep, and drops the vertices that are not borne out. Gives the basis to go on from,
    /// and their number.
    fn withdraw<F: Field>(&mut self, sweep: Sweep<'a, F>) -> (Vec<State>, usize) {
        let (states, withdrawn) = sweep.into_certified();
        self.truncate(self.vertices.len() - withdrawn);
        (states, withdrawn)
    }

    /// Leaves the rest of the segment undone.
    pub fn abandon(&mut self) {
        if let Progress::Running(running) =
            std::mem::replace(&mut self.progress, Progress::Abandoned)
        {
            self.withdraw(running.0);
        }
    }

    pub fn truncate(&mut self, length: usize) {
        if length < self.vertices.len() {
            self.vertices.truncate(length);
            self.plans.truncate(length);
            self.position = self.vertices.last().map_or(self.start, |vertex| vertex.from);
        }
    }

    /// Finds the next so many vertices with more factorisations, or else in a finer arithmetic.
    fn escalate(
        &mut self,
        context: &Context<'a>,
        mut states: Vec<State>,
        vertices: usize,
    ) -> Result<(), Halt> {
        let (mut ending, mut vertices) = (Err(Halt::Unsettled), vertices);
        while !B::IS_EXACT && ending == Err(Halt::Unsettled) && vertices >= PARTS {
            let until = self.vertices.len() + vertices;
            (ending, vertices) = (Ok(false), vertices / PARTS);
            while ending == Ok(false) && self.vertices.len() < until {
                ending = self.sweep_in::<B>(context, &mut states, vertices, B::clone);
            }
        }
        if !B::IS_EXACT && ending == Err(Halt::Unsettled) {
            ending = self.sweep_in::<BigFloat>(context, &mut states, vertices, B::of_big_float);
        }
        if !B::IS_EXACT && ending == Err(Halt::Unsettled) {
            ending = self.sweep_in::<Number>(context, &mut states, vertices, B::of);
        }
        self.progress = match ending {
            Ok(true) => Progress::Done,
            Ok(false) | Err(Halt::Stopped) => Progress::At(states),
            Err(Halt::Unsettled) => Progress::Abandoned,
        };
        if ending == Err(Halt::Stopped) { Err(Halt::Stopped) } else { Ok(()) }
    }

    fn sweep_in<F: Field>(
        &mut self,
        context: &Context<'a>,
        states: &mut Vec<State>,
        vertices: usize,
        convert: fn(&F) -> B,
    ) -> Result<bool, Halt> {
        let mut running = self.begin::<F>(context, states)?;
        let limits = Limits { work: u64::MAX, vertices: self.vertices.len() + vertices };
        let is_done = self.sweep(context, &mut running, limits, convert);
        if is_done == Ok(true) {
            return is_done;
        }
        let withdrawn;
        (*states, withdrawn) = self.withdraw(running.0);
        if withdrawn > 0 && is_done.is_ok() { Err(Halt::Unsettled) } else { is_done }
    }

    /// Sweeps up to the limits, and says whether the segment is done.
    fn sweep<F: Field>(
        &mut self,
        context: &Context<'a>,
        (sweep, postsolve): &mut (Sweep<'a, F>, Postsolve<F>),
        limits: Limits,
        convert: fn(&F) -> B,
    ) -> Result<bool, Halt> {
        let fine = context.reduced.fine::<F>();
        while self.vertices.len() < limits.vertices && self.work < limits.work {
            let before = sweep.work();
            let event = sweep.advance(
                self.end,
                before.saturating_add(limits.work - self.work),
                context.stop,
            );
            self.work += sweep.work() - before;
            self.position = self.position.max(sweep.position());
            let (weights, simplex) = (sweep.weights(), sweep.simplex());
            match event? {
                Event::Vertex(from) => {
                    let generator = fine.generator(simplex.y(), true).iter().map(convert).collect();
                    self.vertices.push(Vertex {
                        generator,
                        from,
                        weights: weights.each_ref().map(convert),
                    });
                    self.work_at_vertex = self.work;
                    if context.plan_width.is_some() {
                        simplex.take_changes(|x, changed| {
                            postsolve
                                .update(x, changed, |j, value| self.plans.set(j, value.result()));
                        });
                        self.plans.end_plan();
                    }
                }
                Event::Ray(_, direction) => {
                    let generator = fine.generator(&fine.form.image(&direction), false);
                    self.ray = Some((
                        generator.iter().map(convert).collect(),
                        fine.plan(&direction, false),
                    ));
                    return Ok(true);
                }
                Event::End => return Ok(true),
                Event::Paused => return Ok(false),
            }
        }
        Ok(false)
    }
}

/// The totals at which a segment pauses.
#[derive(Clone, Copy)]
struct Limits {
    work: u64,
    vertices: usize,
}
