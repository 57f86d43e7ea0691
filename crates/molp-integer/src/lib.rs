#![doc = include_str!("../README.md")]

mod branch;
mod envelope;
mod error;
mod extreme;
mod front;
mod hull;
mod lexicographic;
mod options;
mod outside;
mod points;
mod program;
mod region;
mod run;
mod search;
mod segments;
mod solve;
mod tighten;
mod timings;

pub use error::Error;
pub use front::{End, Extent, Front, Kind, Point, Segment};
pub use lexicographic::{minimize_in_order, require_exact};
pub use molp_enum::{Checkpoint, Status, StopReason};
pub use molp_lp;
pub use molp_model;
pub use options::{Options, Progress};
pub use solve::{solve, solve_exact};
