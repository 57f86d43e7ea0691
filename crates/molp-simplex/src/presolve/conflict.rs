//! What shows that a model is infeasible, when presolve finds that it is.

use super::matrix::Matrix;
use crate::model::Side;
use crate::sparse::State;

/// A bound that the reduced model cannot meet, which ends the reductions.
#[derive(Clone, Copy)]
pub enum Conflict {
    /// That of a row, even with each column at its best.
    Activity(Side),
    /// The upper bound of a variable, which lies below its lower.
    Crossed(usize),
}

impl Conflict {
    /// The bound, with a basis of the reduced model at which nothing brings it nearer. The basis and the
    /// bound keep the original's numbering.
    pub fn basis(self, matrix: &Matrix<'_>) -> (Side, Vec<State>) {
        let is_column = |j: usize| j < matrix.width && !matrix.is_removed[j];
        let state = |j| if is_column(j) { State::Lower } else { State::Basic };
        let mut states = Vec::from_iter((0..matrix.is_removed.len()).map(state));
        match self {
            Self::Activity(side) => {
                for entry in matrix.row(side.variable - matrix.width) {
                    states[entry.column as usize] = State::at(side.upper == entry.is_negative);
                }
                (side, states)
            }
            Self::Crossed(variable) => {
                let row = variable.checked_sub(matrix.width);
                if let Some(entry) = row.and_then(|row| matrix.row(row).next()) {
                    states.swap(variable, entry.column as usize);
                }
                (Side { variable, upper: true }, states)
            }
        }
    }
}
