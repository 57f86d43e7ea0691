//! The evidence for a problem with no frontier, found on the model as the user gave it.

use molp_enum::{Limit, Status};
use molp_model::{Number, Problem, Real};
use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::{BigFloat, DoubleDouble, Field};
use molp_simplex::model::{Model, Objective, Side, balance};
use molp_simplex::presolve::warm_start;
use molp_simplex::sparse::{Benson, Certifier, Proof, Revised, SparseForm, bensons_test};

use crate::order::Order;

/// The status of a problem that is known to be infeasible.
pub fn infeasible<N: Real>(problem: &Problem, stop: &Stop) -> Result<Status<N>, Halt> {
    fn conflict<F: Field>(model: &Model<'_, Number>, stop: &Stop) -> Result<Vec<Side>, Halt> {
        let scaling = balance(model);
        let (float, fine) =
            (SparseForm::new(model, &scaling), SparseForm::<F>::new(model, &scaling));
        let weights = vec![F::ZERO; model.objectives.len()];
        let mut revised = Revised::new(&float);
        warm_start(&mut revised, model, &vec![1.0; weights.len()], stop)?;
        match Certifier::new(&fine).solve(&mut revised, &weights, stop)? {
            Proof::Infeasible(sides) => Ok(sides),
            _ => Err(Halt::Unsettled),
        }
    }
    let model = Model::from(problem);
    let sides = match model.crossed() {
        Some(sides) => sides,
        None => escalate::<N, _>(
            || match conflict::<DoubleDouble>(&model, stop) {
                Err(Halt::Unsettled) => conflict::<BigFloat>(&model, stop),
                sides => sides,
            },
            || conflict::<Number>(&model, stop),
        )?,
    };
    Ok(Status::Infeasible(sides.into_iter().map(|side| Limit::of(side, model.columns())).collect()))
}

/// A direction that keeps every plan feasible and makes it better, if there is any.
pub fn improving_direction<N: Real>(
    problem: &Problem,
    order: &Order,
    stop: &Stop,
) -> Result<Option<Vec<N>>, Halt> {
    fn direction<F: Field, N: Real>(
        model: &Model<'_, Number>,
        stop: &Stop,
    ) -> Result<Option<Vec<N>>, Halt> {
        Ok(match bensons_test::<F, N>(model, stop)? {
            Benson::Weights(_) => None,
            Benson::Direction(direction) => Some(direction),
        })
    }
    let sums: Vec<_> = order.weights.iter().map(|weights| problem.weighted_sum(weights)).collect();
    let objectives = (sums.iter()).map(|sum| Objective {
        terms: sum.terms(),
        constant: Number::ZERO,
        maximised: false,
    });
    let model = Model { objectives: objectives.collect(), ..Model::from(problem) };
    escalate::<N, _>(
        || direction::<DoubleDouble, N>(&model, stop),
        || direction::<Number, N>(&model, stop),
    )
}

/// The first answer, unless that is in doubt or the results are to be exact.
fn escalate<N: Real, T>(
    inexact: impl FnOnce() -> Result<T, Halt>,
    exact: impl FnOnce() -> Result<T, Halt>,
) -> Result<T, Halt> {
    match if N::EXACT { Err(Halt::Unsettled) } else { inexact() } {
        Err(Halt::Unsettled) => exact(),
        answer => answer,
    }
}
