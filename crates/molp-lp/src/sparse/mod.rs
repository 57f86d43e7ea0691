//! The sparse revised simplex that molp's other crates build on. It is not a stable interface.
//!
//! `Revised` finds a basis in `f64`, fast and with tolerances. A `Certifier` then proves that basis
//! right in a [`Field`] that has none, and pivots on from it if it is not.

mod active;
mod certify;
mod corner;
mod factor;
mod field;
mod form;
mod lu;
mod pricing;
mod ratio;
mod revised;
mod sure;
mod triangle;
mod vector;

pub use certify::{Certifier, Proof};
pub use corner::{Edge, Rates};
pub use field::{Field, as_floats, turned};
pub use form::{SparseForm, State};
pub use revised::{Ending, Revised};
pub use sure::Sure;

use molp_model::{Number, Real};

use crate::engine::{Halt, Model, Rung, Stop, Wide, balance};
use crate::{BackendError, Outcome};

/// Minimises a model's one objective. With `tolerant`, an optimum in floats needs no proof.
pub(crate) fn solve<N: Real>(
    model: &Model<'_, N>,
    trusted: Rung,
    tolerant: bool,
) -> Result<Outcome<N>, BackendError> {
    let (scaling, stop) = (balance(model), Stop::default());
    let form = SparseForm::new(model, &scaling);
    let mut revised = Revised::new(&form);
    let ending = revised.minimize(&[1.0], f64::INFINITY, &stop).unwrap_or(Ending::Unsure);
    if tolerant && ending == Ending::Optimal && form.nearly_admits(revised.point()) {
        return Ok(Outcome::Optimal(form.plan(revised.point())));
    }

    fn prove<F: Field, N: Real>(
        form: &SparseForm<F>,
        revised: &Revised<'_>,
        ending: Ending,
    ) -> Result<Outcome<N>, Halt> {
        let (mut certifier, stop) = (Certifier::new(form), Stop::default());
        Ok(match certifier.minimize(&[F::UNIT], revised.states(), ending, &stop)? {
            Proof::Optimal { point, .. } => Outcome::Optimal(form.plan(&point)),
            Proof::Unbounded(_) => Outcome::Unbounded,
            Proof::Infeasible(_) => Outcome::Infeasible,
        })
    }
    let wide = match trusted {
        Rung::Exact => Err(Halt::Unsettled),
        _ => prove(&SparseForm::<Wide>::new(model, &scaling), &revised, ending),
    };
    wide.or_else(|_| prove(&SparseForm::<Number>::new(model, &scaling), &revised, ending))
        .map_err(|_| BackendError::new("the simplex method did not settle"))
}
