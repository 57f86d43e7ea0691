//! A lower bound with no factorisation, for a model whose numbers all have few binary digits.
//!
//! Any multipliers of the rows give a bound, by weak duality. This takes the float duals for
//! fractions with one small denominator, and then every sum is exact in floats.

use crate::arithmetic::{Field, common_denominator, larger, nearest_whole, vectorised};
use crate::sparse::form::SparseForm;
use crate::sparse::pivot_row::NonbasicRows;
use crate::sparse::vector::add_scaled;

/// No number of the model has more binary places than this.
const MAX_PLACES: i32 = 16;
/// The largest denominator that is tried, and how near to whole it must make each dual.
const MAX_DENOMINATOR: f64 = 1e5;
const NEARLY_WHOLE: f64 = 1e-6;
/// Floats hold every whole number up to this, with a factor of two to spare.
const EXACT: f64 = (1u64 << 52) as f64;

/// Proves bounds on weighted sums of a model's objectives.
pub struct WholeDuals<'a> {
    form: &'a SparseForm<f64>,
    rows: NonbasicRows,
    /// The least and the greatest reduced cost at which each variable has a best value.
    allowed: [Vec<f64>; 2],
    /// The variables with a bound that is neither 0 nor infinite.
    bounded: Vec<(usize, [f64; 2])>,
    constants: Vec<f64>,
    /// The largest coefficient or constant.
    largest: f64,
    /// The sizes below which sums of coefficients are exact, and sums of their products with bounds.
    exact_below: [f64; 2],
    reduced: Vec<f64>,
    multipliers: Vec<(u32, f64)>,
}

impl<'a> WholeDuals<'a> {
    /// For a model in floats and in a finer arithmetic, with a constant for each objective. `None`
    /// unless the floats are its very numbers, and have few binary places.
    pub fn new<F: Field>(
        form: &'a SparseForm<f64>,
        fine: &SparseForm<F>,
        constants: &[F],
    ) -> Option<Self> {
        let objectives = (0..constants.len()).map(|k| fine.objectives.vector(k));
        let rows = (0..fine.height).map(|i| fine.rows.vector(i));
        let coefficients = objectives.chain(rows).flatten().map(|(_, value)| value);
        let (unit, largest) = unit_and_largest(coefficients.chain(constants))?;
        let ends = fine.bounds.iter().flat_map(|ends| ends.lower.iter().chain(&ends.upper));
        let (bound_unit, _) = unit_and_largest(ends)?;
        let (mut rows, bounds) = (NonbasicRows::new(form), form.float_bounds());
        rows.partition(|_| true);
        let allowed = |end: usize, any: f64| {
            bounds.iter().map(|ends| if ends[end].is_finite() { any } else { 0.0 }).collect()
        };
        let bounded = bounds.iter().copied().enumerate();
        Some(Self {
            form,
            rows,
            allowed: [allowed(1, f64::NEG_INFINITY), allowed(0, f64::INFINITY)],
            bounded: bounded.filter(|(_, ends)| ends.iter().any(|end| end.is_normal())).collect(),
            multipliers: Vec::new(),
            constants: constants.iter().map(F::approx).collect(),
            largest,
            exact_below: [EXACT * unit, EXACT * unit * bound_unit],
            reduced: vec![0.0; form.width + form.height],
        })
    }

    /// Whether these duals prove that the objectives under whole `weights` are nowhere below a
    /// whole `level`.
    pub fn prove(&mut self, weights: &[f64], duals: &[f64], level: f64) -> bool {
        let Some(denominator) =
            common_denominator(duals.iter().copied(), MAX_DENOMINATOR, NEARLY_WHOLE)
        else {
            return false;
        };
        self.reduced.fill(0.0);
        let (mut factors, mut bound) = (0.0, -denominator * level);
        let mut size = bound.abs();
        for (k, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            let factor = weight * denominator;
            add_scaled(&mut self.reduced, self.form.objectives.vector(k), &factor);
            let term = factor * self.constants[k];
            (factors, bound, size) = (factors + factor.abs(), bound + term, size + term.abs());
        }
        self.multipliers.clear();
        for (i, dual) in (0..).zip(duals) {
            let factor = -nearest_whole(dual * denominator);
            self.multipliers.extend((factor != 0.0).then_some((i, factor)));
            factors += factor.abs();
        }
        self.rows.add(&mut self.reduced, &self.multipliers);
        let count = self.reduced.len();
        let (least, greatest) = (&self.allowed[0][..count], &self.allowed[1][..count]);
        let is_dual_feasible = vectorised(
            #[inline(always)]
            || {
                let mut all = true;
                for j in 0..count {
                    all &= (least[j] <= self.reduced[j]) & (self.reduced[j] <= greatest[j]);
                }
                all
            },
        );
        for (reduced, ends) in self.bounded.iter().map(|(j, ends)| (self.reduced[*j], ends)) {
            let term =
                if reduced == 0.0 { 0.0 } else { reduced * ends[usize::from(reduced < 0.0)] };
            (bound, size) = (bound + term, size + term.abs());
        }
        let is_exact = factors * self.largest < self.exact_below[0] && size < self.exact_below[1];
        is_exact && is_dual_feasible && bound >= 0.0
    }
}

/// The power of two up to 1 of which all the numbers are multiples, and the largest size, at least 1.
fn unit_and_largest<'v, F: Field>(numbers: impl Iterator<Item = &'v F>) -> Option<(f64, f64)> {
    let (mut unit, mut largest, mut checked) = (1.0, 1.0, (0.0, F::ZERO));
    for number in numbers {
        let float = number.approx();
        while nearest_whole(float / unit) != float / unit {
            unit /= 2.0;
            (unit >= 0.5f64.powi(MAX_PLACES)).then_some(())?;
        }
        largest = larger(float.abs(), largest);
        if float != checked.0 {
            checked = (float, F::of(&float));
        }
        (number.minus(&checked.1).is_known_zero() && largest < unit * EXACT / 4.0).then_some(())?;
    }
    Some((unit, largest))
}
