#![doc = include_str!("../README.md")]

mod base;
mod checkpoint;
mod dense_walk;
mod duals;
mod engines;
mod existence;
mod faces;
mod frontier;
mod hull;
mod image;
mod inner;
mod options;
mod order;
mod parametric;
mod plans;
mod reduced;
mod run;
mod search;
mod signature;
mod solve;
mod span;

pub use faces::ByFaces;
pub use frontier::{Counts, Direction, EfficientFace, Facet, Frontier, Point};
pub use molp_enum::{Checkpoint, Error, Limit, Status, StopReason};
pub use molp_lp;
pub use molp_model;
pub use options::{Engine, Options, Progress};
pub use solve::{solve, solve_exact};
