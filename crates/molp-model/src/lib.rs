#![doc = include_str!("../README.md")]

mod bounds;
mod builder;
mod cone;
mod criteria;
mod decimal;
pub mod double_description;
mod expression;
pub mod file;
mod formats;
mod limits;
mod matrix;
mod number;
mod priority;
mod problem;
mod real;
mod terms;

pub use bounds::{Bounds, IntoBounds};
pub use builder::{BuildError, ProblemBuilder};
pub use cone::{Cone, ConeError};
pub use decimal::NumberError;
pub use expression::{Expression, Var};
pub use formats::{
    Edits, Format, Loaded, Note, ReadError, ReadErrorKind, ReadOptions, UnknownFormat, WriteError,
    XlsxWriter, did_you_mean, read, read_path, write, write_path,
};
pub use nalgebra;
pub use number::Number;
pub use priority::Priority;
pub use problem::{Constraint, Objective, Problem, Sense, Variable};
pub use real::Real;
