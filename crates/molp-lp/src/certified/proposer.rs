//! The solver in floats that proposes each optimal basis: molp's own, or an outside one.

use molp_model::Bounds;
use molp_run::{Halt, Stop};
use molp_simplex::sparse::{Ending, Revised, SparseForm, State};

use crate::highs::BasisStatus;
use crate::{Answer, BackendError, LinearProgram, Oracle, Solver};

/// A reduced cost below this share of the largest cost counts as a tie.
const TIE: f64 = 1e-9;

/// An outside solver's basis goes to molp's simplex, which normally has no pivot left to do. So
/// whatever that solver gets wrong or leaves undecided costs time, and nothing else.
pub struct Proposer<'a> {
    /// molp's simplex.
    pub revised: Revised<'a>,
    /// The outside solver, with the same model.
    pub outside: Option<Box<dyn Oracle>>,
}

impl<'a> Proposer<'a> {
    /// A copy at the same basis, with this outside solver.
    pub fn fork(&self, outside: Option<Box<dyn Oracle>>) -> Self {
        let mut fork = Self { revised: self.revised.clone(), outside };
        fork.share_basis();
        fork
    }

    /// Starts the next solve from this basis.
    pub fn set_states(&mut self, states: &[State]) {
        if self.revised.states() != states {
            self.revised.set_states(states);
            self.share_basis();
        }
    }

    fn share_basis(&mut self) {
        if let Some(outside) = self.outside.as_mut().filter(|_| self.revised.is_warm()) {
            _ = outside.set_basis(&BasisStatus::of_states(
                self.revised.states(),
                self.revised.true_bounds(),
            ));
        }
    }

    /// See [`Revised::set_bounds`].
    pub fn set_bounds(&mut self, variable: usize, bounds: [f64; 2]) {
        self.revised.set_bounds(variable, bounds);
        let [lower, upper] = bounds.map(|end| end.is_finite().then_some(end));
        _ = self
            .outside
            .as_mut()
            .map(|outside| outside.set_bounds(variable, &Bounds { lower, upper }));
    }

    /// See [`Revised::minimize`].
    pub fn minimize(&mut self, weights: &[f64], enough: f64, stop: &Stop) -> Result<Ending, Halt> {
        if let Some(Ok(Answer::Optimal(optimum))) =
            self.outside.as_mut().map(|o| o.minimize(weights, stop))
        {
            let (states, rows) =
                (BasisStatus::states(&optimum.basis), self.revised.form().row_units().len());
            let basic = states.iter().filter(|state| **state == State::Basic).count();
            if states.len() == self.revised.states().len() && basic == rows {
                self.revised.set_states(&states);
            }
        }
        self.revised.minimize(weights, enough, stop)
    }

    /// From an optimal basis, fixes the variables that every optimum has at a bound. Gives them with
    /// the bounds that they had.
    pub fn hold_priced(&mut self) -> Vec<(usize, [f64; 2])> {
        let priced = self.revised.priced_variables(TIE);
        let priced: Vec<_> = priced.map(|j| (j, self.revised.true_bounds()[j])).collect();
        for &(variable, _) in &priced {
            self.set_bounds(variable, [self.revised.point()[variable]; 2]);
        }
        priced
    }

    /// From an optimal basis, minimises each of these objectives in turn among the plans that tie
    /// in all before it. Gives the scaled objectives there, unless one has no least value.
    pub fn break_ties(
        &mut self,
        objectives: impl Iterator<Item = usize>,
        stop: &Stop,
    ) -> Result<Option<Vec<f64>>, Halt> {
        let (form, bounds) = (self.revised.form(), self.revised.true_bounds().to_vec());
        let mut ending = Ok(Ending::Optimal);
        for objective in objectives {
            self.hold_priced();
            let mut weights = vec![0.0; form.objective_units().len()];
            weights[objective] = 1.0;
            ending = self.minimize(&weights, f64::INFINITY, stop);
            if ending != Ok(Ending::Optimal) {
                break;
            }
        }
        let (y, mut states) = (form.image(self.revised.point()), self.revised.states().to_vec());
        for (variable, bounds) in bounds.into_iter().enumerate() {
            let held = self.revised.true_bounds()[variable];
            if held != bounds {
                self.set_bounds(variable, bounds);
                if states[variable] != State::Basic {
                    states[variable] = State::at(held[0] == bounds[1]);
                }
            }
        }
        self.set_states(&states);
        Ok((ending? == Ending::Optimal).then_some(y))
    }
}

/// Has an outside solver load a scaled model.
pub fn load(form: &SparseForm<f64>, solver: &dyn Solver) -> Result<Box<dyn Oracle>, BackendError> {
    let (mut program, mut terms) = (LinearProgram::new(), form.terms());
    let widened = |terms: &[(u32, f64)]| -> Vec<(usize, f64)> {
        terms.iter().map(|&(j, value)| (j as usize, value)).collect()
    };
    for (variable, ends) in form.float_bounds().into_iter().enumerate() {
        let [lower, upper] = ends.map(|end| end.is_finite().then_some(end));
        if variable < form.width() {
            program.add_variable(0.0, lower, upper);
        } else {
            program.add_row(terms.next().map(widened).unwrap_or_default(), lower, upper);
        }
    }
    solver.load(&program, &terms.map(widened).collect::<Vec<_>>())
}
