//! Linear programming in integers, written to be read. Nothing here is rounded.

mod dictionary;
mod duality;
mod kernel;
mod model;
mod scaled;
mod simplex;

pub use dictionary::{Basis, Dictionary, Limit, Range};
pub use model::Model;
pub use scaled::{Scaled, as_cost, cost, dot, fraction, integers, loss, sum};
