#![doc = include_str!("../README.md")]

mod bounds;
mod builder;
mod cone;
mod decimal;
mod expression;
#[doc(hidden)]
pub mod file;
mod format;
mod limits;
mod lp;
mod mark;
mod matrix;
mod mof;
mod mps;
mod note;
mod number;
mod problem;
mod read;
mod real;
mod table;
mod vlp;
mod write;

pub use bounds::IntoBounds;
pub use builder::{BuildError, ProblemBuilder};
pub use cone::{Cone, ConeError};
pub use decimal::NumberError;
pub use expression::{Expression, Var};
pub use format::{Format, UnknownFormat};
pub use nalgebra;
pub use note::Note;
pub use number::Number;
pub use problem::{Bounds, Constraint, Objective, Problem, Sense, Variable};
pub use read::{Loaded, ReadError, ReadErrorKind, ReadOptions, read, read_path};
pub use real::Real;
pub use write::{WriteError, write, write_path};
