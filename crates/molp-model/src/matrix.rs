//! Conversions to and from `nalgebra`'s dense matrices.

use nalgebra::{DMatrix, DVector, Dim, Matrix, RawStorage};

use crate::{BuildError, Expression, IntoBounds, Number, Problem, Sense, Var};

impl Problem {
    /// The problem of optimising `Cx`, with bounds on each row of `Ax` and on each variable.
    ///
    /// Variables are named `x1…`, constraints `r1…` and objectives `f1…`. Each float stands for
    /// the shortest decimal that reads back as it.
    ///
    /// ```
    /// use molp_model::nalgebra::DMatrix;
    /// use molp_model::{Problem, Sense};
    ///
    /// let c = DMatrix::identity(2, 2);
    /// let a = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0]);
    /// let problem = Problem::from_matrices(Sense::Min, &c, &a, [2.., 2..], [0.., 0..])?;
    /// assert_eq!(problem.constraint_matrix(), a);
    /// # Ok::<(), molp_model::BuildError>(())
    /// ```
    pub fn from_matrices<P: Dim, N: Dim, M: Dim, K: Dim>(
        sense: Sense,
        objectives: &Matrix<f64, P, N, impl RawStorage<f64, P, N>>,
        constraints: &Matrix<f64, M, K, impl RawStorage<f64, M, K>>,
        constraint_bounds: impl IntoIterator<Item: IntoBounds, IntoIter: ExactSizeIterator>,
        variable_bounds: impl IntoIterator<Item: IntoBounds, IntoIter: ExactSizeIterator>,
    ) -> Result<Problem, BuildError> {
        let (rows, columns) = (constraint_bounds.into_iter(), variable_bounds.into_iter());
        for (what, expected, found) in [
            ("columns in the constraint matrix", objectives.ncols(), constraints.ncols()),
            ("constraint bounds", constraints.nrows(), rows.len()),
            ("variable bounds", objectives.ncols(), columns.len()),
        ] {
            if expected != found {
                return Err(BuildError::Shape { what, expected, found });
            }
        }
        let mut builder = Problem::builder();
        let x: Vec<Var> = (1..)
            .zip(columns)
            .map(|(j, bounds)| builder.variable(format!("x{j}"), bounds))
            .collect();
        for (k, row) in (1..).zip(objectives.row_iter()) {
            builder.objective(format!("f{k}"), sense, dot(row.iter(), &x));
        }
        for ((i, row), bounds) in (1..).zip(constraints.row_iter()).zip(rows) {
            builder.constraint(format!("r{i}"), dot(row.iter(), &x), bounds);
        }
        builder.build()
    }

    /// `C`: a row for each objective, in its own sense, and a column for each variable.
    pub fn objective_matrix(&self) -> DMatrix<f64> {
        self.dense(self.objectives.iter().map(|objective| objective.terms()))
    }

    /// Each objective's constant, so that `y = Cx + constants`.
    pub fn objective_constants(&self) -> DVector<f64> {
        let constants = self.objectives.iter().map(|objective| objective.constant.to_f64());
        DVector::from_vec(constants.collect())
    }

    /// `A`: a row for each constraint, and a column for each variable.
    pub fn constraint_matrix(&self) -> DMatrix<f64> {
        self.dense(self.constraints.iter().map(|constraint| constraint.terms()))
    }

    fn dense<'a>(
        &self,
        rows: impl ExactSizeIterator<Item = &'a [(usize, Number)]>,
    ) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(rows.len(), self.variables.len());
        for (i, terms) in rows.enumerate() {
            for (j, value) in terms {
                matrix[(i, *j)] = value.to_f64();
            }
        }
        matrix
    }
}

fn dot<'a>(row: impl Iterator<Item = &'a f64>, x: &[Var]) -> Expression {
    row.zip(x).filter(|(value, _)| **value != 0.0).map(|(value, x)| *value * *x).sum()
}
