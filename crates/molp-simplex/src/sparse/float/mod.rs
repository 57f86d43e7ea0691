//! The revised simplex in `f64`, warm from one solve to the next.

mod basis;
mod crash;
mod dual;
mod effort;
mod long_step;
mod primal;
mod relaxation;
mod revised;
mod tolerances;

pub use effort::Effort;
pub use primal::Ending;
pub use relaxation::{Node, Relaxation};
pub use revised::{Aim, Revised};
