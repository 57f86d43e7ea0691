//! The sparse simplex in arithmetics whose signs are certain.

mod basis;
mod edges;
mod face;
mod minimize;
mod parametric;
mod perturbed;
mod ratio;
mod sensitivity;
mod step;
mod sweep;
mod whole;

pub use basis::Certifier;
pub use edges::{Edge, Rates};
pub use face::OptimalFace;
pub use minimize::Proof;
pub use parametric::Parametric;
pub use sensitivity::{Response, Sensitivity};
pub use step::End;
pub use sweep::{Event, Sweep};
pub use whole::WholeDuals;
