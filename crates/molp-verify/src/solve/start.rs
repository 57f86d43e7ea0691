//! The problem's true status, and an efficient basis if it has one.

use crate::exact::{Dictionary, Model};
use crate::listed_number::ListedNumber;
use crate::status::Status;
use crate::stop::Stop;
use crate::{Error, Options};

/// An efficient basis, or the status that says why there is none. The search begins near `hint`,
/// which saves pivots and decides nothing.
pub fn start(
    model: &Model<'_>,
    hint: Option<&[ListedNumber]>,
    options: &Options,
) -> Result<Result<Dictionary, Status>, Error> {
    let mut found = efficient_basis(model, hint, &options.stop);
    found.iter_mut().for_each(|dictionary| dictionary.stop = Stop::default());
    options.check_stop().map(|()| found)
}

fn efficient_basis(
    model: &Model<'_>,
    hint: Option<&[ListedNumber]>,
    stop: &Stop,
) -> Result<Dictionary, Status> {
    let (mut dictionary, rank) = model.feasible(hint, stop).ok_or(Status::Infeasible)?;

    // Weights that make the present vertex optimal keep the search there. Any that bound the
    // problem do.
    let values: Vec<_> = (0..model.objectives.start).map(|q| dictionary.value(q)).collect();
    let weights = (dictionary.weights(&model.objectives, &dictionary.tight(&values)))
        .or_else(|| dictionary.weights(&model.objectives, &model.limits))
        .ok_or(Status::NoEfficientSolution)?;
    if rank < model.problem.variables().len() {
        return Err(Status::NoVertex);
    }
    dictionary.minimize(&weights);
    Ok(dictionary)
}
