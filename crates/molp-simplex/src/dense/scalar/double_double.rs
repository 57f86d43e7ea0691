//! Pivots in double-double arithmetic.

use molp_model::Real;

use super::Scalar;
use crate::arithmetic::{DoubleDouble, Ring, larger, vectorised};
use crate::dense::tableau::Tableau;
use crate::model::{Model, Scaling, balance};

impl Scalar for DoubleDouble {
    fn scaling<N: Real>(model: &Model<'_, N>) -> Scaling<Self> {
        balance(model).map(Self::from_real)
    }

    fn scaled<N: Real>(value: &N, factor: &Self) -> Self {
        Self::from_real(value).times(factor)
    }

    fn over<N: Real>(&self, bottom: &Self) -> N {
        if self.is_known_zero() {
            return N::default();
        }
        let first = self.high / bottom.high;
        let rest = (-first).mul_add(bottom.high, self.high) + self.low - first * bottom.low;
        N::from_binary(first + rest / bottom.high)
    }

    fn ceiling(&self, _: &Self) -> Self {
        *self
    }

    fn eliminate(tableau: &mut Tableau<Self>, row: usize, column: usize) -> (f64, f64) {
        // The dispatch turns `mul_add` from a call into an instruction.
        vectorised(
            #[inline(always)]
            || eliminate(tableau, row, column),
        )
    }
}

#[inline(always)]
fn eliminate(tableau: &mut Tableau<DoubleDouble>, row: usize, column: usize) -> (f64, f64) {
    let (rows, columns) = (tableau.rows(), tableau.columns());
    let reciprocal = tableau.at(row, column).reciprocal();
    let (entering, others) = tableau.split_column(column);
    let entering = &mut entering[..rows];
    let column_max = entering.iter().fold(1.0, |top, cell| larger(top, cell.high.abs()));

    let (mut row_max, mut step, mut noise) = (reciprocal.high.abs(), 0.0, [0.0; 2]);
    for (j, cells) in others.filter(|(_, cells)| !cells[row].is_clean_zero()) {
        let factor = cells[row].times(&reciprocal).negated();
        let noise = &mut noise[usize::from(j == columns)];
        for (cell, entry) in cells.iter_mut().zip(entering.iter()) {
            if !entry.is_clean_zero() {
                *cell = cell.raw_sum(&entry.times(&factor));
                if cell.is_known_zero() {
                    (*noise, *cell) = (larger(*noise, cell.high.abs()), DoubleDouble::ZERO);
                }
            }
        }
        cells[row] = factor;
        let size = if j == columns { &mut step } else { &mut row_max };
        *size = larger(*size, factor.high.abs());
    }
    for cell in entering.iter_mut() {
        *cell = cell.times(&reciprocal);
    }
    entering[row] = reciprocal;
    // Clearing a zero of its error puts it at odds with the other cells, so errors can compound from
    // pivot to pivot. What was cleared shows how far they have come.
    tableau.error_mut().record_noise(noise[0], noise[1]);
    (column_max * larger(row_max, 1.0), column_max * step)
}
