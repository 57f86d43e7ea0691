#![doc = include_str!("../README.md")]

mod check;
mod conflict;
mod cost;
mod error;
mod goals;
mod hints;
mod multipliers;
mod options;
mod pick;
mod picked;
mod plan_file;
mod prices;
mod rates;
mod rule;
mod sequence;
mod setting;
mod spread;

pub use check::{SOLVER_TOLERANCE, check};
pub use error::Error;
pub use hints::Hints;
pub use molp_enum::{Check, Limit, Plan, PlanError, Status, Verdict};
pub use molp_integer::Front;
pub use molp_lp;
pub use molp_model;
pub use options::Options;
pub use pick::{pick, pick_exact};
pub use picked::{Pick, Price, Relaxation};
pub use plan_file::read_plan;
pub use rule::{Level, Method, Rule, Tolerance};
pub use spread::{spread, spread_exact};
