//! One weighted sum after another, each from the last basis and each proved.

use molp_model::Number;
use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::{BigFloat, DoubleDouble, Field, negated_if};
use molp_simplex::model::Side;
use molp_simplex::presolve::warm_start;
use molp_simplex::sparse::{Certifier, Effort, Ending, Proof, Revised, State};

use super::forms::SparseForms;
use super::proposer::{Proposer, load};
use crate::{BackendError, Solver};

/// A proved answer in the user's units. Unless the session is exact, each number is a float's value.
#[derive(Clone, Debug)]
pub enum Solved {
    /// The sum is least here.
    Optimal(Vertex),
    /// It falls for ever in this direction of the columns, whose largest entry is 1 or -1.
    Unbounded(Vec<Number>),
    /// These bounds cannot hold together, though any fewer of them can.
    Infeasible(Vec<Side>),
}

/// An optimum.
#[derive(Clone, Debug, Default)]
pub struct Vertex {
    /// The columns.
    pub x: Vec<Number>,
    /// The objectives, each in its own sense and with its constant.
    pub y: Vec<Number>,
    /// How fast the sum rises as each nonbasic variable leaves its bound, where that is not 0. It is
    /// negative only for one that is held.
    pub slopes: Slopes,
}

type Slopes = Vec<(usize, Number)>;

/// A solver at a basis, some of whose nonbasic variables may be held at their bounds.
pub struct Session<'a> {
    forms: &'a SparseForms<'a>,
    proposer: Proposer<'a>,
    certifier: Option<Certifier<'a, DoubleDouble>>,
    /// The last basis that was proved, or given.
    states: Vec<State>,
    held: Vec<bool>,
    is_exact: bool,
    /// Two bounds of the model that cross, if any do.
    crossed: Option<Vec<Side>>,
    /// Whether floats can hold all the model's numbers.
    is_finite: bool,
    /// Whether an optimum comes with its numbers. Without them it is just its basis.
    pub wants_numbers: bool,
}

impl<'a> Session<'a> {
    /// A session with no basis, for which `solver` proposes bases if it is given.
    pub fn new(
        forms: &'a SparseForms<'a>,
        is_exact: bool,
        solver: Option<&dyn Solver>,
    ) -> Result<Self, BackendError> {
        let outside = solver.map(|solver| load(&forms.float, solver)).transpose()?;
        let (proposer, states) =
            (Proposer { revised: Revised::new(&forms.float), outside }, forms.float.slack_basis());
        let (held, crossed, is_finite) =
            (Vec::new(), forms.model.crossed(), forms.float.is_finite());
        Ok(Self {
            forms,
            proposer,
            certifier: None,
            states,
            held,
            is_exact,
            crossed,
            is_finite,
            wants_numbers: true,
        })
    }

    /// The basis.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// See [`Revised::effort`].
    pub fn effort(&mut self) -> &mut Effort {
        self.proposer.revised.effort()
    }

    /// Starts the next solve from this basis. Any further rows are basic.
    pub fn set_states(&mut self, states: &[State]) {
        self.states.fill(State::Basic);
        self.states[..states.len()].copy_from_slice(states);
        self.proposer.set_states(&self.states);
    }

    /// Keeps these nonbasic variables at their bounds in later solves.
    pub fn hold(&mut self, variables: impl IntoIterator<Item = usize>) {
        self.held.resize(self.states.len(), false);
        for j in variables {
            if !std::mem::replace(&mut self.held[j], true) {
                let end = self.proposer.revised.true_bounds()[j]
                    [usize::from(self.states[j] == State::Upper)];
                self.proposer.revised.set_bounds(j, [end; 2]);
            }
        }
    }

    /// Lets all variables move again.
    pub fn release(&mut self) {
        let bounds = self.forms.float.float_bounds();
        for (j, _) in std::mem::take(&mut self.held).iter().enumerate().filter(|(_, held)| **held) {
            self.proposer.revised.set_bounds(j, bounds[j]);
        }
        if self.proposer.revised.is_warm() {
            self.proposer.set_states(&self.states);
        }
    }

    /// Goes on from a basis that is optimal under `weights` but for the last rows, which have upper
    /// bounds alone. The dual simplex brings those that are `binding` to their bounds.
    pub fn bind_last_rows(
        &mut self,
        weights: &[Number],
        binding: &[bool],
        stop: &Stop,
    ) -> Result<(), Halt> {
        let weights =
            Vec::from_iter(self.forms.scaled_weights(weights).0.iter().map(Number::to_f64));
        let (revised, bounds) = (&mut self.proposer.revised, self.forms.float.float_bounds());
        let rows = bounds.len() - binding.len()..bounds.len();
        if !binding.contains(&true) || !self.is_finite {
            return Ok(());
        }
        for (row, &is_binding) in rows.clone().zip(binding) {
            revised.set_bounds(row, if is_binding { [bounds[row][1]; 2] } else { bounds[row] });
        }
        revised.minimize(&weights, f64::INFINITY, stop)?;
        rows.for_each(|row| revised.set_bounds(row, bounds[row]));
        Ok(())
    }

    /// Minimises the sum of the objectives under `weights`, with the maximised ones negated.
    pub fn minimize(&mut self, weights: &[Number], stop: &Stop) -> Result<Solved, Halt> {
        let forms = self.forms;
        if let Some(sides) = self.crossed.clone() {
            return Ok(Solved::Infeasible(sides));
        }
        let (weights, factor) = forms.scaled_weights(weights);
        let ending = self.propose(&Vec::from_iter(weights.iter().map(Number::to_f64)), stop)?;
        let task = Task { forms, weights, factor, ending, stop, wants_numbers: self.wants_numbers };
        let mut solved = Err(Halt::Unsettled);
        if !self.is_exact {
            let certifier = self.certifier.get_or_insert_with(|| Certifier::new(forms.fine()));
            solved = task.prove(certifier, &mut self.states, &self.held);
        }
        if !self.is_exact && matches!(solved, Err(Halt::Unsettled)) {
            let certifier = &mut Certifier::new(forms.fine::<BigFloat>());
            solved = task.prove(certifier, &mut self.states, &self.held);
        }
        if matches!(solved, Err(Halt::Unsettled)) {
            let certifier = &mut Certifier::new(forms.fine::<Number>());
            solved = task.prove(certifier, &mut self.states, &self.held);
        }
        self.proposer.revised.set_states(&self.states);
        solved
    }

    /// A value below which that sum cannot fall, its constants aside, and the [slopes](Vertex::slopes)
    /// that prove it. It takes no pivot in a fine arithmetic, so it is `None` if the basis that floats
    /// find is not dual feasible, and also if they find the sum to be under `least`.
    pub fn lower_bound(
        &mut self,
        weights: &[Number],
        least: f64,
        stop: &Stop,
    ) -> Result<Option<(Number, Slopes)>, Halt> {
        let forms = self.forms;
        let (weights, factor) = forms.scaled_weights(weights);
        if self.crossed.is_some()
            || self.propose(&Vec::from_iter(weights.iter().map(Number::to_f64)), stop)?
                != Ending::Optimal
            || self.proposer.revised.cost().0 * factor.to_f64() < least
        {
            return Ok(None);
        }
        let certifier = self.certifier.get_or_insert_with(|| Certifier::new(forms.fine()));
        let weights = Vec::from_iter(weights.iter().map(<DoubleDouble as Field>::of));
        certifier.hold(&self.held);
        let bound = certifier.lower_bound(&weights, &self.proposer.revised).ok().flatten();
        Ok(bound.map(|(bound, _)| {
            (bound.result::<Number>() * &factor, slopes(certifier, &weights, &factor))
        }))
    }

    /// Has floats find a basis, and takes it if it keeps the held variables nonbasic.
    fn propose(&mut self, weights: &[f64], stop: &Stop) -> Result<Ending, Halt> {
        let Proposer { revised, outside } = &mut self.proposer;
        if !self.is_finite {
            return Ok(Ending::Unsure);
        } else if outside.is_none() {
            warm_start(revised, &self.forms.model, weights, stop)?;
        }
        let ending = match self.held.is_empty() {
            true => self.proposer.minimize(weights, f64::INFINITY, stop)?,
            false => revised.minimize(weights, f64::INFINITY, stop)?,
        };
        let proposed = self.proposer.revised.states();
        if self.held.iter().zip(proposed).any(|(held, state)| *held && *state == State::Basic) {
            return Ok(Ending::Unsure);
        }
        for (j, (state, proposed)) in self.states.iter_mut().zip(proposed).enumerate() {
            if self.held.get(j) != Some(&true) {
                *state = *proposed;
            }
        }
        Ok(ending)
    }
}

struct Task<'t> {
    forms: &'t SparseForms<'t>,
    weights: Vec<Number>,
    factor: Number,
    ending: Ending,
    stop: &'t Stop,
    wants_numbers: bool,
}

impl Task<'_> {
    /// Goes on from the basis `states` to a proof, and leaves that one's basis there.
    fn prove<F: Field>(
        &self,
        certifier: &mut Certifier<'_, F>,
        states: &mut [State],
        held: &[bool],
    ) -> Result<Solved, Halt> {
        let (form, weights) =
            (self.forms.fine::<F>(), Vec::from_iter(self.weights.iter().map(F::of)));
        certifier.hold(held);
        let proof = certifier.minimize(&weights, states, self.ending, self.stop)?;
        let solved = match proof {
            Proof::Infeasible(sides) => Solved::Infeasible(sides),
            Proof::Unbounded(direction) => Solved::Unbounded(form.direction(&direction)),
            Proof::Optimal { .. } if !self.wants_numbers => Solved::Optimal(Vertex::default()),
            Proof::Optimal { .. } => {
                let (point, slopes) =
                    (certifier.vertex()?, slopes(certifier, &weights, &self.factor));
                let y = form.objective_values(&self.forms.model, &point)?;
                Solved::Optimal(Vertex { x: form.plan(&point.0), y, slopes })
            }
        };
        states.copy_from_slice(certifier.states());
        Ok(solved)
    }
}

/// The [slopes](Vertex::slopes) at the certifier's basis, for a scaled cost that `factor` makes the user's.
fn slopes<F: Field>(certifier: &mut Certifier<'_, F>, weights: &[F], factor: &Number) -> Slopes {
    let (rates, units) =
        (certifier.reduced_costs(weights).values, certifier.form().variable_units());
    let priced = certifier.nonbasic_sides().filter(|side| !rates[side.variable].is_known_zero());
    let slope = |Side { variable, upper }| {
        let slope = negated_if(&rates[variable], upper).times(&F::of(&units[variable]));
        (variable, slope.result::<Number>() * factor)
    };
    priced.map(slope).collect()
}
