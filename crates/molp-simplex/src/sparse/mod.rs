//! The sparse revised simplex.
//!
//! [`Revised`] finds a basis in `f64`, fast and with tolerances. A [`Certifier`] then proves that
//! basis right in a [`Field`](crate::arithmetic::Field) that has none, and pivots on from it if it
//! is not. [`Parametric`] and [`Sweep`] go from one optimal basis to the next as the weights change.
//! All of them use the one factorisation in `lu`.

mod benson;
mod certify;
mod compressed;
mod float;
mod form;
mod lu;
mod pivot_row;
mod proof_field;
mod scores;
mod vector;

pub use benson::{Benson, bensons_test};
pub use certify::{
    Certifier, Edge, End, Event, OptimalFace, Parametric, Proof, Rates, Response, Sensitivity,
    Sweep, WholeDuals,
};
pub(crate) use compressed::SparseVectors;
pub(crate) use float::Aim;
pub use float::{Effort, Ending, Node, Relaxation, Revised};
pub use form::{SparseForm, State};
pub use proof_field::ProofField;
pub use vector::next_random;
