//! molp's sparse simplex as an [`Oracle`].

use molp_model::Bounds;
use molp_run::{Halt, Stop};
use molp_simplex::model::{Model, Objective, balance};
use molp_simplex::presolve::warm_start;
use molp_simplex::sparse::{Ending, Revised, SparseForm, State};

use super::seam::{Answer, Optimum, Oracle, Solver, check_objectives, check_weights};
use crate::backend::Sparse;
use crate::error::BackendError;
use crate::highs::BasisStatus;
use crate::program::{LinearProgram, Outcome};

self_cell::self_cell!(
    struct Simplex {
        owner: SparseForm<f64>,
        #[covariant]
        dependent: Revised,
    }
);

struct OwnOracle {
    simplex: Simplex,
    /// The model under its present bounds.
    program: LinearProgram,
    objectives: Vec<Vec<(usize, f64)>>,
    /// The variables whose bounds cross.
    crossed: Vec<usize>,
}

fn model<'a>(program: &'a LinearProgram, objectives: &'a [Vec<(usize, f64)>]) -> Model<'a, f64> {
    let objective =
        |terms: &'a Vec<_>| Objective { terms: &terms[..], constant: 0.0, maximised: false };
    Model { objectives: objectives.iter().map(objective).collect(), ..program.model(&[]) }
}

fn is_crossed(bounds: &Bounds<f64>) -> bool {
    bounds.lower.zip(bounds.upper).is_some_and(|(lower, upper)| lower > upper)
}

impl Solver for Sparse {
    fn load(
        &self,
        program: &LinearProgram,
        objectives: &[Vec<(usize, f64)>],
    ) -> Result<Box<dyn Oracle>, BackendError> {
        program.validate()?;
        check_objectives(objectives, program.costs().len())?;
        let merged = |terms: &Vec<(usize, f64)>| {
            let mut row = LinearProgram::new();
            row.add_row(terms.iter().copied(), None, None);
            row.rows()[0].terms().to_vec()
        };
        let objectives: Vec<_> = objectives.iter().map(merged).collect();
        let model = model(program, &objectives);
        let crossed = (0..model.bounds.len()).filter(|&j| is_crossed(model.bounds[j])).collect();
        let simplex =
            Simplex::new(SparseForm::new(&model, &balance(&model)), |form| Revised::new(form));
        Ok(Box::new(OwnOracle { simplex, program: program.clone(), objectives, crossed }))
    }
}

impl Oracle for OwnOracle {
    fn minimize(&mut self, weights: &[f64], stop: &Stop) -> Result<Answer, BackendError> {
        check_weights(weights, self.objectives.len())?;
        if !self.crossed.is_empty() {
            return Ok(Answer::Infeasible);
        }
        let answer = self.simplex.with_dependent_mut(|form, revised| {
            let scaled: Vec<f64> =
                weights.iter().zip(form.objective_units()).map(|(w, u)| w / u).collect();
            if !revised.is_warm() {
                warm_start(revised, &model(&self.program, &self.objectives), &scaled, stop)?;
            }
            match revised.minimize(&scaled, f64::INFINITY, stop)? {
                Ending::Optimal => Ok(Answer::Optimal(optimum(revised))),
                Ending::Unbounded(_) => Ok(Answer::Unbounded),
                Ending::Infeasible(_) | Ending::Unsure => Err(Halt::Unsettled),
            }
        });
        match answer {
            Ok(answer) => Ok(answer),
            Err(Halt::Stopped) => Ok(Answer::Stopped),
            Err(Halt::Unsettled) => {
                // Floats found no feasible point, which the certified simplex confirms or not.
                let mut program = self.program.clone();
                program.costs.fill(0.0);
                match program.solve()? {
                    Outcome::Infeasible => Ok(Answer::Infeasible),
                    _ => Err(BackendError::new("the simplex method in floats found no optimum")),
                }
            }
        }
    }

    fn set_bounds(&mut self, variable: usize, bounds: &Bounds<f64>) -> Result<(), BackendError> {
        let ends =
            [bounds.lower.unwrap_or(f64::NEG_INFINITY), bounds.upper.unwrap_or(f64::INFINITY)];
        let program = &mut self.program;
        let slot = match variable.checked_sub(program.bounds.len()) {
            Some(row) => program.rows.get_mut(row).map(|row| &mut row.bounds),
            None => program.bounds.get_mut(variable),
        };
        let is_finite = bounds.lower.iter().chain(&bounds.upper).all(|end| end.is_finite());
        let Some(slot) = slot.filter(|_| is_finite) else {
            return Err(BackendError::new(format!(
                "cannot give variable {variable} the bounds {ends:?}"
            )));
        };
        *slot = bounds.clone();
        self.crossed.retain(|&other| other != variable);
        self.crossed.extend(is_crossed(bounds).then_some(variable));
        self.simplex.with_dependent_mut(|form, revised| {
            revised.set_bounds(variable, ends.map(|end| end * form.variable_units()[variable]));
        });
        Ok(())
    }

    fn set_basis(&mut self, basis: &[BasisStatus]) -> Result<(), BackendError> {
        let (rows, states) = (self.program.rows.len(), BasisStatus::states(basis));
        let basic = states.iter().filter(|state| **state == State::Basic).count();
        if states.len() != self.program.bounds.len() + rows || basic != rows {
            return Err(BackendError::new(
                "a basis has a status for each variable, and a basic one for each row",
            ));
        }
        self.simplex.with_dependent_mut(|_, revised| revised.set_states(&states));
        Ok(())
    }
}

fn optimum(revised: &mut Revised<'_>) -> Optimum {
    let form = revised.form();
    let duals =
        revised.duals().iter().zip(form.row_units()).map(|(dual, unit)| dual * unit).collect();
    Optimum::new(
        form.plan(revised.point()),
        duals,
        BasisStatus::of_states(revised.states(), revised.true_bounds()),
    )
}
