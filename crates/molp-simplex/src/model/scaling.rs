//! Positive factors for rows, columns and values. They change no sign, and so no decision.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use molp_model::Real;

use super::view::Model;

/// The factors that take a model into a form.
#[derive(Clone, Debug)]
pub struct Scaling<T> {
    /// The factor on each column's coefficients.
    pub columns: Vec<T>,
    /// The factor on the coefficients of each row, then of each objective.
    pub rows: Vec<T>,
    /// The factor on each variable's value: columns, rows, objectives.
    pub units: Vec<T>,
}

impl<T> Scaling<T> {
    pub(crate) fn map<U>(&self, convert: impl Fn(&T) -> U) -> Scaling<U> {
        let all = |factors: &[T]| factors.iter().map(&convert).collect();
        Scaling { columns: all(&self.columns), rows: all(&self.rows), units: all(&self.units) }
    }
}

/// The most rounds of balancing rows against columns.
const ROUNDS: usize = 24;
/// Balancing ends when no column moves by more than this many powers of two.
const SETTLED: f64 = 0.25;
/// No factor's exponent is larger, so that a product of three is a normal float.
const MAX_EXPONENT: f64 = 330.0;

/// Powers of two that bring the coefficients near 1, the greatest of each row to about 1, and the
/// typical bound to about 1.
#[inline(never)]
pub fn balance<N: Real>(model: &Model<'_, N>) -> Scaling<f64> {
    let lines: Vec<Vec<(usize, f64)>> = model
        .rows_and_objectives()
        .map(|terms| terms.iter().filter_map(|(j, value)| Some((*j, rough_log(value)?))).collect())
        .collect();
    let mut counts = vec![0.0; model.columns()];
    lines.iter().flatten().for_each(|&(j, _)| counts[j] += 1.0);

    let mut columns = vec![0.0; model.columns()];
    for _ in 0..ROUNDS {
        let mut excess = vec![0.0; columns.len()];
        for line in &lines {
            let mean =
                line.iter().map(|&(j, log)| log + columns[j]).sum::<f64>() / line.len() as f64;
            line.iter().for_each(|&(j, log)| excess[j] += log + columns[j] - mean);
        }
        let mut largest_move: f64 = 0.0;
        for ((column, excess), count) in columns.iter_mut().zip(excess).zip(&counts) {
            let change = excess / f64::max(*count, 1.0);
            *column -= change;
            largest_move = largest_move.max(change.abs());
        }
        if largest_move < SETTLED {
            break;
        }
    }

    let whole = |exponent: f64| exponent.round().clamp(-MAX_EXPONENT, MAX_EXPONENT);
    columns.iter_mut().for_each(|column| *column = whole(*column));
    let greatest =
        |line: &Vec<(usize, f64)>| line.iter().map(|&(j, log)| log + columns[j]).reduce(f64::max);
    let rows: Vec<f64> = lines.iter().map(|line| whole(-greatest(line).unwrap_or(0.0))).collect();

    let units: Vec<f64> =
        columns.iter().map(|column| -column).chain(rows.iter().copied()).collect();
    let mut sizes: Vec<f64> = (model.bounds.iter().zip(&units))
        .flat_map(|(bounds, unit)| {
            [&bounds.lower, &bounds.upper].map(|end| Some(rough_log(end.as_ref()?)? + unit))
        })
        .flatten()
        .collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let typical = whole(sizes.get(sizes.len().saturating_sub(1) / 2).copied().unwrap_or(0.0));
    let units = units.iter().map(|unit| unit - typical).collect();
    Scaling { columns, rows, units }.map(|&exponent| 2f64.powi(exponent as i32))
}

/// The binary logarithm of a value's size to within 0.1, read off its bits. Zero has none.
fn rough_log<N: Real>(value: &N) -> Option<f64> {
    let size = value.to_f64().abs();
    size.is_normal().then(|| size.to_bits() as i64 as f64 / (1u64 << 52) as f64 - 1023.0)
}

/// Integers that clear every denominator.
pub fn clear_denominators<N: Real>(model: &Model<'_, N>) -> Scaling<IBig> {
    let rows: Vec<IBig> = model
        .rows_and_objectives()
        .map(|terms| common_denominator(terms.iter().map(|(_, value)| value)))
        .collect();
    let ends = model.bounds.iter().flat_map(|bounds| bounds.lower.iter().chain(&bounds.upper));
    let unit = common_denominator(
        ends.chain(model.objectives.iter().map(|objective| &objective.constant)),
    );
    let columns = vec![IBig::ONE; model.columns()];
    let units = columns.iter().chain(&rows).map(|factor| factor * &unit).collect();
    Scaling { columns, rows, units }
}

fn common_denominator<'a, N: Real>(values: impl Iterator<Item = &'a N>) -> IBig {
    let multiple = values.fold(UBig::ONE, |multiple, value| {
        let value = value.to_number();
        let bottom = value.as_rational().denominator();
        bottom / (&multiple).gcd(bottom) * multiple
    });
    multiple.into()
}

/// Divides a direction by the size of its largest entry.
pub fn shrink_to_unit<N: Real>(direction: &mut [N]) {
    let largest = direction.iter().map(N::size).reduce(|a, b| if a < b { b } else { a });
    if let Some(largest) = largest.filter(|largest| *largest > N::default()) {
        direction.iter_mut().for_each(|entry| *entry = entry.clone() / largest.clone());
    }
}
