//! The parametric simplex for two objectives (Gass and Saaty, 1955).
//!
//! It minimises `first + t · second` as `t` rises. A nonbasic variable whose slopes are `a` and
//! `b < 0` enters at the breakpoint `t = a / -b`. Several may share a breakpoint, and simplex steps
//! on the second objective among them cross it. The point is a vertex of the frontier if it has
//! moved and the next breakpoint lies strictly further on.

#![expect(clippy::neg_cmp_op_on_partial_ord, reason = "a NaN must count as a doubt")]

use std::cmp::Ordering;

use molp_run::{Halt, Stop, sort_by};

use super::parametric::Parametric;
use crate::arithmetic::{Field, larger};
use crate::sparse::form::State;
use crate::sparse::scores::{at_least, best};

/// After this many steps of no length in a row, a perturbation breaks ties, so that they cannot cycle.
const MAX_STALLED_PIVOTS: usize = 50;

/// What a sweep has come to.
pub enum Event<F> {
    /// The basis is at a new vertex, which is optimal from this `t` on.
    Vertex(f64),
    /// The basis stays optimal up to the end that was asked for.
    End,
    /// Beyond this `t`, the cost falls for ever in this direction of the scaled columns.
    Ray(f64, Vec<F>),
    /// The work that was allowed is done.
    Paused,
}

/// A variable's two slopes, each with a bound on its error.
#[derive(Clone)]
struct Slopes<F> {
    a: (F, f64),
    b: (F, f64),
}

impl<F: Field> Slopes<F> {
    /// The breakpoint in floats.
    fn breakpoint(&self) -> f64 {
        self.a.0.approx() / -self.b.0.approx()
    }

    /// The least and the greatest that it can be. If the second slope may not be negative, there may be
    /// no breakpoint at all.
    fn range(&self) -> [f64; 2] {
        let ((a, a_error), (b, b_error)) =
            ((self.a.0.approx(), self.a.1), (-self.b.0.approx(), self.b.1));
        [
            (a - a_error) / (b + b_error) * (1.0 - 1e-15),
            if b > b_error { (a + a_error) / (b - b_error) * (1.0 + 1e-15) } else { f64::INFINITY },
        ]
    }

    /// A number with the sign of this breakpoint less the other, and a bound on its error.
    fn lead(&self, other: &Self) -> (F, f64) {
        let size = |(value, _): &(F, f64)| value.approx().abs();
        let error = self.a.1 * size(&other.b)
            + self.b.1 * size(&other.a)
            + other.a.1 * size(&self.b)
            + other.b.1 * size(&self.a);
        (other.a.0.times(&self.b.0).minus(&self.a.0.times(&other.b.0)), error)
    }
}

/// A sweep from an optimal basis.
pub struct Sweep<'a, F> {
    simplex: Parametric<'a, F>,
    /// The objectives in the roles of the first and the second.
    objectives: [usize; 2],
    /// For each variable, a number that is higher the earlier its breakpoint may be, or 0 for none.
    scores: Vec<u32>,
    /// The breakpoint that is being crossed, and the greatest that it can be.
    present: Option<(Slopes<F>, f64)>,
    /// The variables that enter there, with their second slopes. A stale entry has the slope 0.
    tied: Vec<u32>,
    tied_slopes: Vec<f64>,
    /// Whether the point has moved since the last vertex that was reported.
    has_moved: bool,
    /// The changes of state since the last check, each with the state that it replaced.
    undo: Vec<(usize, State)>,
    /// How many of those lead to the last basis at the last vertex that was reported.
    at_vertex: usize,
    /// The vertices that were reported since the last check.
    unchecked: usize,
    stalled: usize,
    candidates: Vec<u32>,
}

/// The leading bits of a lower bound on a breakpoint, reversed.
#[inline(always)]
fn score(least: f64) -> u32 {
    !((larger(least, 0.0).to_bits() >> 32) as u32)
}

impl<'a, F: Field> Sweep<'a, F> {
    /// A sweep from a basis that is optimal for some `t`. Given that `t`, it first reports the vertex
    /// that is optimal just beyond it. Otherwise the basis is at a vertex that is known.
    pub fn new(
        mut simplex: Parametric<'a, F>,
        objectives: [usize; 2],
        t: Option<f64>,
    ) -> Result<Self, Halt> {
        let count = simplex.states().len();
        simplex.perturb(None);
        let mut sweep = Self {
            simplex,
            objectives,
            scores: vec![0; count],
            present: t.map(|t| (Slopes { a: (F::of(&t), 0.0), b: (F::ONE.negated(), 0.0) }, t)),
            tied: Vec::new(),
            tied_slopes: vec![0.0; count],
            has_moved: t.is_some(),
            undo: Vec::new(),
            at_vertex: 0,
            unchecked: 0,
            stalled: 0,
            candidates: Vec::new(),
        };
        sweep.rescore()?;
        Ok(sweep)
    }

    /// The simplex.
    pub fn simplex(&mut self) -> &mut Parametric<'a, F> {
        &mut self.simplex
    }

    /// The operations so far.
    pub fn work(&self) -> u64 {
        self.simplex.work()
    }

    /// Ends the sweep, also one that has failed. Gives a certified basis that a new sweep can go on
    /// from, and the number of reported vertices that came after it and are to be withdrawn.
    pub fn into_certified(mut self) -> (Vec<State>, usize) {
        _ = self.check();
        let mut states = self.simplex.states().to_vec();
        self.undo.iter().rev().for_each(|&(variable, state)| states[variable] = state);
        (states, self.unchecked)
    }

    /// The number of reported vertices that no factorisation has borne out yet.
    pub fn unchecked(&self) -> usize {
        self.unchecked
    }

    fn check(&mut self) -> Result<(), Halt> {
        self.simplex.check()?;
        self.note_check();
        Ok(())
    }

    fn note_check(&mut self) {
        self.undo.drain(..std::mem::take(&mut self.at_vertex));
        self.unchecked = 0;
    }

    /// The last breakpoint that it reached.
    pub fn position(&self) -> f64 {
        self.present.as_ref().map_or(0.0, |(slopes, _)| slopes.breakpoint())
    }

    /// The same as weights on the first and the second objective, in full precision.
    pub fn weights(&self) -> [F; 2] {
        let weights = |(Slopes { a, b }, _): &(Slopes<F>, f64)| [b.0.negated(), a.0.clone()];
        self.present.as_ref().map_or([F::ONE, F::ZERO], weights)
    }

    /// Pivots to the next event. It crosses the breakpoints up to `end`, which may be infinite, and
    /// pauses once the simplex's work has passed `max_work`.
    pub fn advance(&mut self, end: f64, max_work: u64, stop: &Stop) -> Result<Event<F>, Halt> {
        for round in 1.. {
            if round % 16 == 0 || F::COST > 10 {
                stop.check()?;
            }
            let Some(entering) = self.steepest_tied() else {
                if std::mem::take(&mut self.has_moved) {
                    self.simplex.require_precise_y()?;
                    (self.at_vertex, self.unchecked) = (self.undo.len(), self.unchecked + 1);
                    return Ok(Event::Vertex(self.position()));
                } else if self.simplex.work() > max_work {
                    return Ok(Event::Paused);
                } else if !self.find_breakpoint(end)? {
                    return self.check().map(|()| Event::End);
                }
                continue;
            };
            if round % 64 == 0 && self.simplex.work() > max_work {
                return Ok(Event::Paused);
            }
            let Some(edge) = self.simplex.ratio_test(entering)? else {
                let ray = Event::Ray(self.position(), self.simplex.direction(entering));
                return self.check().map(|()| ray);
            };
            let (states, checks) = (self.simplex.states(), self.simplex.checks());
            self.undo.extend([entering, edge.side().variable].map(|j| (j, states[j])));
            let is_fixed = self.simplex.is_fixed(edge.side().variable);
            self.simplex.step(&edge)?;
            self.has_moved |= edge.has_length();
            if !self.has_moved {
                self.at_vertex = self.undo.len();
            }
            if self.simplex.checks() > checks {
                self.note_check();
            }
            (self.scores[entering], self.tied_slopes[entering]) = (0, 0.0);
            self.count_stall(edge.has_length() || is_fixed);
            self.rescore()?;
        }
        Ok(Event::Paused)
    }

    fn count_stall(&mut self, has_progressed: bool) {
        if has_progressed && self.stalled >= MAX_STALLED_PIVOTS {
            self.simplex.perturb(None);
        }
        self.stalled = if has_progressed { 0 } else { self.stalled + 1 };
        if self.stalled == MAX_STALLED_PIVOTS {
            let perturbation = self.simplex.choose_perturbation();
            self.simplex.perturb(Some(&perturbation));
        }
    }

    fn steepest_tied(&mut self) -> Option<usize> {
        self.tied.retain(|&j| self.tied_slopes[j as usize] != 0.0);
        self.simplex.add_work(self.tied.len());
        let slope = |j: usize| self.tied_slopes[j] / self.simplex.column_sizes()[j];
        self.tied.iter().map(|&j| j as usize).min_by(|&a, &b| slope(a).total_cmp(&slope(b)))
    }

    /// Scores the variables that the last step touched, and finds those that tie.
    fn rescore(&mut self) -> Result<(), Halt> {
        let simplex = &self.simplex;
        let [(first, first_error), (second, second_error)] =
            self.objectives.map(|k| simplex.estimates(k));
        let (ways, sizes) = (simplex.ways(), simplex.column_sizes());
        let reached = self.present.as_ref().map_or(0.0, |(_, greatest)| *greatest);
        self.candidates.clear();
        let mut estimate = |j: usize| {
            let a = ways[j] * first[j] - first_error * sizes[j];
            let fall = second_error * sizes[j] - ways[j] * second[j];
            let may_enter = ways[j] != 0.0 && !(fall <= 0.0);
            self.scores[j] = if may_enter { score(a / fall) } else { 0 };
            if may_enter && !(a > reached * fall) || self.tied_slopes[j] != 0.0 {
                self.candidates.push(j as u32);
            }
        };
        match simplex.touched() {
            Some(touched) => touched.iter().for_each(|&j| estimate(j as usize)),
            None => (0..ways.len()).for_each(estimate),
        }

        for at in 0..self.candidates.len() {
            let j = self.candidates[at] as usize;
            let was_tied = std::mem::take(&mut self.tied_slopes[j]) != 0.0;
            let Some(slopes) = self.refine(j) else { continue };
            if self
                .present
                .as_ref()
                .is_some_and(|(present, _)| slopes.lead(present).0.is_known_zero())
            {
                self.tie(j, &slopes, was_tied)?;
            }
        }
        self.simplex.add_work(40 * self.candidates.len());
        Ok(())
    }

    /// Works out a variable's slopes and its score. `None` if it surely has no breakpoint.
    fn refine(&mut self, j: usize) -> Option<Slopes<F>> {
        self.scores[j] = 0;
        let b = self.simplex.slope(self.objectives[1], j);
        if self.simplex.ways()[j] == 0.0 || b.0.sign_beyond(b.1).is_ok_and(Ordering::is_ge) {
            return None;
        }
        let slopes = Slopes { a: self.simplex.slope(self.objectives[0], j), b };
        self.scores[j] = score(slopes.range()[0]);
        Some(slopes)
    }

    fn tie(&mut self, j: usize, slopes: &Slopes<F>, is_listed: bool) -> Result<(), Halt> {
        slopes.b.0.sign_beyond(slopes.b.1)?;
        (self.scores[j], self.tied_slopes[j]) = (0, slopes.b.0.approx().min(-1e-300));
        if !is_listed {
            self.tied.push(j as u32);
        }
        Ok(())
    }

    /// Finds the next breakpoint and the variables that enter there. False if it lies past `end`.
    fn find_breakpoint(&mut self, end: f64) -> Result<bool, Halt> {
        self.simplex.add_work(self.scores.len() / 8);
        // The breakpoint of any variable bounds the next one from above.
        let mut greatest = end;
        if let Some(first) = best(&self.scores) {
            let slopes =
                self.refine(first).filter(|slopes| slopes.b.0.sign_beyond(slopes.b.1).is_ok());
            let next = || best(&self.scores).and_then(|j| self.refine(j));
            greatest = slopes.or_else(next).map_or(end, |slopes| slopes.range()[1].min(end));
        }
        at_least(&self.scores, score(greatest), &mut self.candidates);

        let mut nearest: Vec<(usize, Slopes<F>)> = Vec::new();
        for at in 0..self.candidates.len() {
            let j = self.candidates[at] as usize;
            if let Some(slopes) = self.refine(j) {
                greatest = greatest.min(slopes.range()[1]);
                nearest.push((j, slopes));
            }
        }
        nearest.retain(|(_, slopes)| !(slopes.range()[0] > greatest));
        sort_by(&mut nearest, |(_, a), (_, b)| a.breakpoint().total_cmp(&b.breakpoint()));

        let mut tied: Vec<(usize, Slopes<F>)> = Vec::new();
        for (j, slopes) in nearest {
            slopes.b.0.sign_beyond(slopes.b.1)?;
            let lead = tied.first().map(|(_, first)| slopes.lead(first));
            match lead.map(|(lead, error)| lead.sign_beyond(error)).transpose()? {
                Some(Ordering::Greater) => {}
                Some(Ordering::Equal) => tied.push((j, slopes)),
                _ => tied = vec![(j, slopes)],
            }
        }
        let Some((_, first)) = tied.first() else { return Ok(false) };
        if end.is_finite() && !(first.range()[1] < end) {
            let (lead, error) =
                first.lead(&Slopes { a: (F::of(&end), 0.0), b: (F::ONE.negated(), 0.0) });
            if lead.sign_beyond(error)?.is_gt() {
                return Ok(false);
            }
        }
        self.present = Some((first.clone(), first.range()[1]));
        tied.iter().try_for_each(|(j, slopes)| self.tie(*j, slopes, false))?;
        Ok(true)
    }
}
