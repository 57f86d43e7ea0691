//! Optimal bases from the sparse simplex, as hints for the verifier.

use molp_lp::certified::{Session, Solved, SparseForms};
use molp_model::{Number, Problem};
use molp_run::Stop;
use molp_simplex::model::Model;
use molp_simplex::sparse::State;
use molp_verify::{Advice, Adviser, Hint, Standing};

use crate::options::Options;

/// Up to this many cells, the verifier's own dense dictionary is as quick.
const DENSE_CELLS: usize = 1_000;
/// A `solve` result is proved face by face if at most one cell in this many has a coefficient, and
/// there are at most so many objectives.
const SPARSE: usize = 8;
const MAX_FACE_OBJECTIVES: usize = 4;

/// Lets [`molp_verify`] prove the results of large models. It checks each hint exactly.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    options: Options,
    covers_small_models: bool,
}

impl Hints {
    /// Hints from solves with these settings.
    pub fn new(options: Options) -> Self {
        Self { options, covers_small_models: false }
    }

    /// The same, even for models so small that they gain nothing.
    #[must_use]
    pub fn always(self) -> Self {
        Self { covers_small_models: true, ..self }
    }
}

self_cell::self_cell!(
    struct Open<'a> {
        owner: SparseForms<'a>,
        #[not_covariant]
        dependent: Session,
    }
);

impl Adviser for Hints {
    fn open<'a>(&'a self, problem: &'a Problem) -> Option<Advice<'a>> {
        let model = Some(Model::from(problem))
            .filter(|model| self.covers_small_models || model.cells() > DENSE_CELLS)?;
        let solver = self.options.solver.as_deref();
        let mut open =
            Open::try_new(SparseForms::new(model), |forms| Session::new(forms, false, solver))
                .ok()?;
        let stop = self.options.budget.stop();
        Some(Box::new(move |weights| {
            open.with_dependent_mut(|forms, session| hint(forms, session, weights, &stop))
        }))
    }

    fn suits_faces(&self, problem: &Problem) -> bool {
        let model = Model::from(problem);
        let is_sparse = model.cells() >= SPARSE * model.coefficients();
        self.covers_small_models || is_sparse && problem.objectives().len() <= MAX_FACE_OBJECTIVES
    }
}

fn hint(
    forms: &SparseForms<'_>,
    session: &mut Session<'_>,
    weights: &[Number],
    stop: &Stop,
) -> Option<Hint> {
    session.wants_numbers = false;
    let standing = |state: &State| match state {
        State::Basic => Standing::Basic,
        State::Lower => Standing::Lower,
        State::Upper => Standing::Upper,
    };
    match session.minimize(weights, stop).ok()? {
        Solved::Optimal(_) => Some(Hint::Optimal(session.states().iter().map(standing).collect())),
        Solved::Infeasible(_) => None,
        // A rounded direction would break some limit, so it is found again in fractions.
        Solved::Unbounded(_) => {
            let mut exact = Session::new(forms, true, None).ok()?;
            exact.set_states(session.states());
            let Solved::Unbounded(direction) = exact.minimize(weights, stop).ok()? else {
                return None;
            };
            Some(Hint::Unbounded(direction))
        }
    }
}
