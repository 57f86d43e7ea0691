//! The check of a hinted basis in exact sparse arithmetic.
//!
//! Only `certificate` has to be right. It multiplies out what the other files solve for. The
//! proof of a face also trusts `modular` to refuse a singular matrix.

mod certificate;
mod lifting;
mod modular;

pub use certificate::Certificate;
