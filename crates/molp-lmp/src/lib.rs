#![doc = include_str!("../README.md")]

mod error;
mod logarithm;
mod options;
mod outcome;
mod positivity;
mod product;
mod prover;
mod prune;
mod run;
mod shortlist;
mod solve;
mod sparse;
mod spot;

pub use error::Error;
pub use molp_enum::{Error as SearchError, Limit, StopReason};
pub use molp_model;
pub use options::{Method, Options, Progress};
pub use outcome::{Point, Solution, Status};
pub use solve::{solve, solve_exact};
