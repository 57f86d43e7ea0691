//! The reduced model.

use molp_model::{Bounds, Number};
use molp_run::{Halt, Stop};

use super::matrix::{Entry, Matrix, Value};
use super::postsolve::{Definition, Origins, Postsolve, Step};
use super::reduce::Reducer;
use crate::arithmetic::Field;
use crate::model::{Model, Objective, Scaling, Side};
use crate::sparse::{Aim, Ending, Revised, State};

/// An exchange of two bounds can change the sign of another pair's reduced cost, so there are rounds.
const MAX_EXCHANGE_ROUNDS: usize = 3;

/// A reduced model.
pub struct Presolved {
    bounds: Vec<Bounds>,
    /// The terms of each row, then of each objective.
    rows: Vec<Vec<(usize, Number)>>,
    /// Each objective's constant, and whether it is maximised.
    objectives: Vec<(Number, bool)>,
    /// The original index of each column, then of each row, and the number of those there were.
    kept: Vec<usize>,
    variables: usize,
    steps: Vec<Step>,
    definitions: Vec<Definition>,
    /// If the reductions ended at a bound that cannot be met: that, and a basis that shows it.
    conflict: Option<(Side, Vec<State>)>,
}

impl Presolved {
    /// Reduces a model with no crossed bounds. `None` if that shows it to be infeasible.
    ///
    /// Without `nonnegative_weights`, as under an ordering cone, no change in an objective counts
    /// as an improvement.
    pub fn new(
        model: &Model<'_, Number>,
        nonnegative_weights: bool,
        stop: &Stop,
    ) -> Result<Option<Self>, Halt> {
        Ok(Some(Self::reduce(model, nonnegative_weights, stop)?)
            .filter(|own| own.conflict.is_none()))
    }

    /// The same as far as the reductions go, even if they show the model to be infeasible.
    pub(super) fn reduce(
        model: &Model<'_, Number>,
        nonnegative_weights: bool,
        stop: &Stop,
    ) -> Result<Self, Halt> {
        let senses =
            model.objectives.iter().map(|cost| nonnegative_weights.then_some(!cost.maximised));
        let mut reducer = Reducer {
            matrix: Matrix::new(model),
            steps: Vec::new(),
            definitions: Vec::new(),
            falling_is_better: senses.collect(),
            conflict: None,
        };
        reducer.run(stop)?;
        Ok(Self::from_reducer(reducer, model))
    }

    fn from_reducer(reducer: Reducer<'_>, model: &Model<'_, Number>) -> Self {
        let Reducer { matrix, steps, definitions, conflict, .. } = reducer;
        let conflict = conflict.map(|conflict| conflict.basis(&matrix));
        let variables = matrix.is_removed.len();
        let kept: Vec<usize> = (0..variables).filter(|&j| !matrix.is_removed[j]).collect();
        let mut numbers = vec![0; variables];
        kept.iter().enumerate().for_each(|(number, &j)| numbers[j] = number);
        let terms = |row: usize| {
            let term = |e: &Entry<'_>| (numbers[e.column as usize], (*e.value.exact).clone());
            let mut terms: Vec<_> = matrix.row(row).map(term).collect();
            terms.sort_unstable_by_key(|(j, _)| *j);
            terms
        };
        let rows = kept.iter().filter_map(|j| j.checked_sub(matrix.width));
        let rows = rows.chain(matrix.height..matrix.rows.len()).map(terms).collect();
        let exact = |end: &Option<Value<'_>>| end.as_ref().map(|end| (*end.exact).clone());
        let ends = kept.iter().map(|&j| &matrix.bounds[j]);
        let bounds = ends.map(|[lower, upper]| Bounds { lower: exact(lower), upper: exact(upper) });
        let senses = model.objectives.iter().map(|objective| objective.maximised);
        let objectives = matrix.constants.iter().cloned().zip(senses).collect();
        Self {
            bounds: bounds.collect(),
            rows,
            objectives,
            kept,
            variables,
            steps,
            definitions,
            conflict,
        }
    }

    /// The reduced model. Its objectives take the values of the original's.
    pub fn model(&self) -> Model<'_, Number> {
        let (rows, costs) = self.rows.split_at(self.rows.len() - self.objectives.len());
        let objectives =
            costs.iter().zip(&self.objectives).map(|(terms, (constant, maximised))| Objective {
                terms: &terms[..],
                constant: constant.clone(),
                maximised: *maximised,
            });
        Model {
            bounds: self.bounds.iter().collect(),
            rows: rows.iter().map(Vec::as_slice).collect(),
            objectives: objectives.collect(),
        }
    }

    /// The way back for plans of the reduced model under a scaling.
    pub fn postsolve<F: Field>(&self, scaling: &Scaling<f64>) -> Postsolve<F> {
        let units = self.kept.iter().zip(&scaling.units[..scaling.columns.len()]);
        Postsolve::new(
            units.map(|(&j, unit)| (j, F::of(&unit.recip()))).collect(),
            &self.definitions,
        )
    }

    /// A basis of the original model at the same point as one of the reduced model. It is feasible
    /// if that one is, and optimal after a few pivots of no length.
    pub fn basis(&self, reduced: &[State]) -> Vec<State> {
        let mut states = vec![State::Basic; self.variables];
        self.kept.iter().zip(reduced).for_each(|(&j, &state)| states[j] = state);
        self.undo(states)
    }

    fn undo(&self, mut states: Vec<State>) -> Vec<State> {
        self.steps.iter().rev().for_each(|step| step.undo(&mut states));
        states
    }

    /// Starts a solver of the original model from a basis of the reduced one, at which a solve had this
    /// `ending`. The `weights` are those of that solve, in the scaling of `solver`.
    pub fn start(
        &self,
        solver: &mut Revised<'_>,
        reduced: &[State],
        ending: Ending,
        weights: &[f64],
    ) {
        let aim = match ending {
            Ending::Infeasible(side) => {
                Aim::Reach(Side { variable: self.kept[side.variable], ..side })
            }
            _ => Aim::Weights(weights),
        };
        self.start_for(solver, self.basis(reduced), aim);
    }

    /// If the reductions ended at a conflict, gives such a solver a basis that shows it.
    pub(super) fn start_at_conflict(&self, solver: &mut Revised<'_>) -> bool {
        let Some((side, states)) = &self.conflict else { return false };
        self.start_for(solver, self.undo(states.clone()), Aim::Reach(*side));
        true
    }

    /// Where two bounds make an equation, the sign of the reduced cost tells which is to be nonbasic.
    /// That spares a pivot for each.
    fn start_for(&self, solver: &mut Revised<'_>, mut states: Vec<State>, mut aim: Aim<'_>) {
        let (origins, mut unreached) = (Origins::new(&self.steps), None);
        if let Aim::Reach(side) = &mut aim {
            *side = *unreached.insert(origins.of(*side));
        }
        solver.set_states(&states);
        for _ in 0..if origins.opposite.is_empty() { 0 } else { MAX_EXCHANGE_ROUNDS } {
            let mut improves = solver.improving_variables(aim);
            states.copy_from_slice(solver.states());
            for [out, into] in origins.opposite.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
                if states[out.variable] == State::at(out.upper)
                    && states[into.variable] == State::Basic
                    && unreached.is_none_or(|side| side.variable != into.variable)
                    && std::mem::take(&mut improves[out.variable])
                {
                    (states[out.variable], states[into.variable]) =
                        (State::Basic, State::at(into.upper));
                }
            }
            if states == solver.states() {
                break;
            }
            solver.set_states(&states);
        }
        unreached.into_iter().for_each(|side| solver.claim_infeasible(side));
    }
}
