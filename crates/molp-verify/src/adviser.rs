//! Hints from a solver. They are never trusted: a wrong one costs time, and cannot change a verdict.

use molp_model::{Number, Problem};

/// Where a variable, or a constraint's sum, stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is basic.
    Basic,
    /// It is at its lower bound, or at 0 if it has none.
    Lower,
    /// It is at its upper bound.
    Upper,
}

/// A solver's answer to a linear program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Hint {
    /// An optimal basis: the standing of each variable, and then of each constraint.
    Optimal(Vec<Standing>),
    /// A direction of the variables in which the cost falls for ever.
    Unbounded(Vec<Number>),
}

/// Minimises a weighted sum of a problem's objectives, with the maximised ones negated.
pub type Advice<'a> = Box<dyn FnMut(&[Number]) -> Option<Hint> + 'a>;

/// A source of hints. With them a frontier's proof takes a few exact sparse solves for each vertex.
/// Without them it pivots on a dense dictionary, which suits small models only.
pub trait Adviser: Send + Sync {
    /// Begins on a problem, unless it has no advice to give on it.
    fn open<'a>(&'a self, problem: &'a Problem) -> Option<Advice<'a>>;

    /// Whether a whole `solve` result of this problem is best proved face by face, from hints. The
    /// default is a walk over all efficient bases on the dense dictionary.
    fn suits_faces(&self, _problem: &Problem) -> bool {
        false
    }
}
