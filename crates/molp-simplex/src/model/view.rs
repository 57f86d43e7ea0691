//! A borrowed view of a linear program, the one input to every form.

use molp_model::{Bounds, Number, Problem, Real, Sense};

/// A dense dictionary of more cells than this no longer fits the processor's caches.
const SLOW_CELLS: usize = 1_000_000;

/// The cells for each coefficient above which sparse factorisations beat such a dictionary, and
/// above which they are still worth trying when no dictionary fits.
const SPARSE_BY_CHOICE: usize = 100;
const SPARSE_AT_NEED: usize = 20;

/// Each sparse pivot passes over all rows, so the first vertex of a taller model takes too long.
const MAX_SPARSE_ROWS: usize = 40_000;

/// One of a variable's two bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Side {
    /// The column, or the number of columns plus the row.
    pub variable: usize,
    /// Whether it is the upper bound.
    pub upper: bool,
}

/// An objective.
#[derive(Clone, Debug)]
pub struct Objective<'a, N> {
    /// Each variable's index and coefficient.
    pub terms: &'a [(usize, N)],
    /// What is added to the terms.
    pub constant: N,
    /// Whether it is maximised, and so enters every form negated.
    pub maximised: bool,
}

/// A linear program whose variables are its columns, then its rows' activities, then its
/// objectives.
#[derive(Clone, Debug)]
pub struct Model<'a, N> {
    /// The bounds of each column, then of each row.
    pub bounds: Vec<&'a Bounds<N>>,
    /// The terms of each row, with no column twice.
    pub rows: Vec<&'a [(usize, N)]>,
    /// The objectives.
    pub objectives: Vec<Objective<'a, N>>,
}

impl<'a> From<&'a Problem> for Model<'a, Number> {
    fn from(problem: &'a Problem) -> Self {
        let columns = problem.variables().iter().map(|variable| variable.bounds());
        let objectives = problem.objectives().iter().map(|objective| Objective {
            terms: objective.terms(),
            constant: objective.constant().clone(),
            maximised: objective.sense() == Sense::Max,
        });
        Self {
            bounds: columns.chain(problem.constraints().iter().map(|row| row.bounds())).collect(),
            rows: problem.constraints().iter().map(|row| row.terms()).collect(),
            objectives: objectives.collect(),
        }
    }
}

impl<'a, N: Real> Model<'a, N> {
    /// The most cells that a dense dictionary may have. One takes 8 bytes in `f64` and 24 on each
    /// higher precision, and each precision keeps the data beside a working copy.
    pub const MAX_CELLS: usize = 20_000_000;

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.bounds.len() - self.rows.len()
    }

    /// The number of cells in its dense dictionary.
    pub fn cells(&self) -> usize {
        (self.rows.len() + self.objectives.len()).saturating_mul(self.columns() + 1)
    }

    /// The number of coefficients in its rows.
    pub fn coefficients(&self) -> usize {
        self.rows.iter().map(|terms| terms.len()).sum()
    }

    /// Whether a walk over its bases is better done on sparse factorisations.
    pub fn suits_sparse_walk(&self) -> bool {
        let (cells, coefficients) =
            (self.cells(), self.rows_and_objectives().map(<[_]>::len).sum::<usize>());
        let sparsity = if cells > Self::MAX_CELLS { SPARSE_AT_NEED } else { SPARSE_BY_CHOICE };
        cells > SLOW_CELLS && cells / sparsity > coefficients && self.rows.len() <= MAX_SPARSE_ROWS
    }

    /// The terms of each row, then of each objective.
    pub fn rows_and_objectives(&self) -> impl Iterator<Item = &'a [(usize, N)]> {
        self.rows.iter().copied().chain(self.objectives.iter().map(|objective| objective.terms))
    }

    /// The conflict in a column or row whose lower bound lies above its upper one.
    pub fn crossed(&self) -> Option<Vec<Side>> {
        let is_crossed =
            |b: &&Bounds<N>| b.lower.is_some() && b.upper.is_some() && b.lower > b.upper;
        let variable = self.bounds.iter().position(is_crossed)?;
        let mut sides = [false, true].map(|upper| Side { variable, upper }).to_vec();
        // A row with no terms is 0, which breaks one of the two by itself.
        if variable.checked_sub(self.columns()).is_some_and(|row| self.rows[row].is_empty()) {
            sides.remove(usize::from(self.bounds[variable].lower > Some(N::default())));
        }
        Some(sides)
    }
}
