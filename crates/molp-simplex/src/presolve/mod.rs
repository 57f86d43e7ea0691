//! Presolve: a smaller model with the same upper image, and the way back from it.
//!
//! It removes singleton, forcing, redundant and parallel rows, and columns that are fixed, that are
//! dominated in every objective, or that an equation defines (Andersen and Andersen, 1995). All of
//! it is exact, so whatever is proved about the reduced model holds for the original. A plan of the
//! original is an affine function of one of the reduced model. Plans that tie may be lost.

mod conflict;
mod matrix;
mod postsolve;
mod presolved;
mod reduce;
mod warm_start;

pub use postsolve::Postsolve;
pub use presolved::Presolved;
pub use warm_start::warm_start;
