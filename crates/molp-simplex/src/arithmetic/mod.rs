//! The numbers that the algorithms are written over.
//!
//! Every algorithm takes each decision from the sign of a number. A sign that is too close to call
//! makes the caller repeat the work in the next [`Precision`]: `f64`, then [`DoubleDouble`], then exact
//! arithmetic, which decides every sign.

mod big_float;
mod denominator;
mod double_double;
mod field;
mod residue;
mod ring;
mod simd;
mod wide_float;

pub use big_float::BigFloat;
pub use denominator::{common_denominator, nearest_whole};
pub use double_double::DoubleDouble;
pub(crate) use double_double::two_sum;
pub(crate) use field::{DOUBLE_DOUBLE_TOLERANCE, LAST_DIGIT, SPARSE_TOLERANCE, cleared};
pub use field::{Field, as_floats, cross_difference, negated_if};
pub use ring::{Integer, Precision, Ring};
pub(crate) use simd::larger;
pub use simd::vectorised;
