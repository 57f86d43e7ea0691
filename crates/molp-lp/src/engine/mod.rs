//! The dense simplex machinery that molp's other crates build on. It is not a stable interface.
//!
//! Every algorithm is written once, over a [`Scalar`], and takes each decision from the sign of a
//! number. A sign that is too close to call raises the tableau's *doubt*. The caller then repeats
//! the work from the same basis on the next rung of the [`Ladder`]: `f64`, then [`Wide`], then
//! exact integers, which never doubt.

mod basis;
mod dictionary;
mod form;
mod kernel;
mod ladder;
mod layout;
mod model;
mod polish;
mod ratio;
mod scalar;
mod scaling;
mod simplex;
mod stop;
mod tableau;
mod tolerance;

pub use dictionary::Dictionary;
pub(crate) use dictionary::shrink_to_unit;
pub use form::Form;
pub use kernel::vectorised;
pub(crate) use ladder::Forms;
pub use ladder::{Job, Ladder, Rung};
pub use layout::{Kind, Layout, Side, bits, has_bit, set_bit, toggle_bit};
pub use model::{Goal, Model};
pub use polish::Polisher;
pub use ratio::{Block, Perturbation};
pub use scalar::{Integer, Scalar, Wide};
pub use scaling::{Scaling, balance};
pub use simplex::Verdict;
pub use stop::{Halt, Stop};
pub use tableau::{Place, Room, Tableau};
pub(crate) use tolerance::larger;
