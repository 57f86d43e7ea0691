//! A model's data, scaled and sparse in one arithmetic, as `[A  -I] · (x, r) = 0` with bounds.

use molp_model::{Bounds, Number, Real};

use super::compressed::SparseVectors;
use super::vector::add_scaled;
use crate::arithmetic::Field;
use crate::arithmetic::LAST_DIGIT;
use crate::model::{Model, Objective, Scaling, shrink_to_unit};
use molp_run::Halt;

/// Where a variable stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// In the basis.
    Basic,
    /// At its lower bound, or at 0 if it has no bounds.
    Lower,
    /// At its upper bound.
    Upper,
}

impl State {
    /// Nonbasic at the upper or the lower bound.
    #[inline]
    pub fn at(upper: bool) -> Self {
        if upper { Self::Upper } else { Self::Lower }
    }
}

/// The scaled data. The variables are the columns, then the rows. Every objective is minimised,
/// and has no constant.
pub struct SparseForm<F> {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) rows: SparseVectors<F>,
    pub(super) columns: SparseVectors<F>,
    pub(super) bounds: Vec<Bounds<F>>,
    /// Whether each variable's two bounds are equal.
    pub(super) is_fixed: Vec<bool>,
    /// The costs of each objective, and the same for each column.
    pub(super) objectives: SparseVectors<F>,
    pub(super) costs: SparseVectors<F>,
    units: Vec<f64>,
}

impl<F: Field> SparseForm<F> {
    /// The form of a model under a scaling by powers of two.
    #[inline(never)]
    pub fn new<N: Real>(model: &Model<'_, N>, scaling: &Scaling<f64>) -> Self {
        let (width, height) = (model.columns(), model.rows.len());
        let column_factors: Vec<F> = scaling.columns.iter().map(F::of).collect();
        let add_scaled_row = |to: &mut SparseVectors<F>, terms: &[(usize, N)], factor: f64| {
            let factor = F::of(&factor);
            F::vectorised(
                #[inline(always)]
                || {
                    for (j, value) in terms.iter().filter(|(_, value)| *value != N::default()) {
                        to.push(*j, F::of(value).times(&column_factors[*j]).times(&factor));
                    }
                },
            );
        };

        let mut rows =
            SparseVectors::with_capacity(model.rows.iter().map(|row| row.len() + 1).sum());
        for (i, terms) in model.rows.iter().enumerate() {
            add_scaled_row(&mut rows, terms, scaling.rows[i]);
            rows.push(width + i, F::ONE.negated());
            rows.end_vector();
        }
        let columns = rows.transposed(width + height);

        let mut units = scaling.units.clone();
        let mut objectives = SparseVectors::default();
        for (k, objective) in model.objectives.iter().enumerate() {
            let sign = if objective.maximised { -1.0 } else { 1.0 };
            units[width + height + k] *= sign;
            add_scaled_row(&mut objectives, objective.terms, sign * scaling.rows[height + k]);
            objectives.end_vector();
        }
        let costs = objectives.transposed(width);
        let end =
            |end: &Option<N>, unit| end.as_ref().map(|value| F::of(value).times(&F::of(unit)));
        let bounds = (model.bounds.iter().zip(&units))
            .map(|(ends, unit)| Bounds {
                lower: end(&ends.lower, unit),
                upper: end(&ends.upper, unit),
            })
            .collect();
        let is_fixed =
            model.bounds.iter().map(|b| b.lower.is_some() && b.lower == b.upper).collect();
        Self { width, height, rows, columns, bounds, is_fixed, objectives, costs, units }
    }

    /// The number of nonzero coefficients, which measures the work in one pass over them.
    pub fn size(&self) -> usize {
        self.rows.size() + self.objectives.size()
    }

    /// A scaled point or direction in the user's variables.
    #[inline(never)]
    pub fn plan<N: Real>(&self, scaled: &[F]) -> Vec<N> {
        let unscaled = |(value, unit): (&F, &f64)| match value.is_stored_zero() {
            true => N::default(),
            false => value.result::<N>() / N::from_binary(*unit),
        };
        scaled.iter().zip(&self.units[..self.width]).map(unscaled).collect()
    }

    /// A scaled direction in the user's variables, with its largest entry ±1.
    #[inline(never)]
    pub fn direction<N: Real>(&self, scaled: &[F]) -> Vec<N> {
        let mut direction = self.plan(scaled);
        shrink_to_unit(&mut direction);
        direction
    }

    /// The user's objective values at a [vertex](super::Certifier::vertex), unless they cancel too far to be precise.
    #[inline(never)]
    pub fn objective_values<N: Real>(
        &self,
        model: &Model<'_, Number>,
        (x, sizes): &(Vec<F>, Vec<f64>),
    ) -> Result<Vec<N>, Halt> {
        let values =
            self.image(x).into_iter().zip(sizes).zip(&model.objectives).zip(self.objective_units());
        let value =
            |(((terms, reach), objective), unit): (((F, &f64), &Objective<'_, Number>), &f64)| {
                let sum = terms.add_product(&F::of(&objective.constant), &F::of(unit));
                Ok(match sum.sure_sign(LAST_DIGIT * (reach + terms.approx().abs()))?.is_eq() {
                    true => N::default(),
                    false => sum.result::<N>() / N::from_binary(*unit),
                })
            };
        values.map(value).collect()
    }

    /// What each objective's scaled value is divided by to give the user's. It is negative for a
    /// maximised one.
    pub fn objective_units(&self) -> &[f64] {
        &self.units[self.width + self.height..]
    }

    /// The same for each row.
    pub fn row_units(&self) -> &[f64] {
        &self.units[self.width..self.width + self.height]
    }

    /// The same for each column, then for each row.
    pub fn variable_units(&self) -> &[f64] {
        &self.units[..self.width + self.height]
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The basis in which every row is basic.
    pub fn slack_basis(&self) -> Vec<State> {
        let columns = (0..self.width).map(|j| self.nonbasic_state(j));
        columns.chain(std::iter::repeat_n(State::Basic, self.height)).collect()
    }

    pub(super) fn nonbasic_state(&self, variable: usize) -> State {
        let bounds = &self.bounds[variable];
        if bounds.lower.is_none() && bounds.upper.is_some() { State::Upper } else { State::Lower }
    }

    /// The scaled objectives at a scaled point or along a direction.
    #[inline(never)]
    pub fn image(&self, x: &[F]) -> Vec<F> {
        let mut image = vec![F::ZERO; self.objective_units().len()];
        F::vectorised(
            #[inline(always)]
            || {
                for (j, value) in
                    x[..self.width].iter().enumerate().filter(|(_, value)| !value.is_stored_zero())
                {
                    add_scaled(&mut image, self.costs.vector(j), value);
                }
            },
        );
        image
    }

    /// Writes each variable's cost under `weights` on the objectives.
    #[inline(never)]
    pub(super) fn weigh(&self, weights: &[F], costs: &mut [F]) {
        costs.fill(F::ZERO);
        for (k, weight) in weights.iter().enumerate().filter(|(_, weight)| !weight.is_stored_zero())
        {
            F::vectorised(
                #[inline(always)]
                || add_scaled(costs, self.objectives.vector(k), weight),
            );
        }
    }

    /// The bound at which a variable in this state is, if any.
    #[inline]
    pub(super) fn bound(&self, variable: usize, state: State) -> Option<&F> {
        match state {
            State::Lower => self.bounds[variable].lower.as_ref(),
            State::Upper => self.bounds[variable].upper.as_ref(),
            State::Basic => None,
        }
    }

    /// A nonbasic variable's value, and 0 for a basic one.
    #[inline]
    pub(super) fn nonbasic_value(&self, variable: usize, state: State) -> F {
        self.bound(variable, state).cloned().unwrap_or(F::ZERO)
    }
}

impl SparseForm<f64> {
    /// The scaled bounds of each column and row, infinite where there are none.
    pub fn float_bounds(&self) -> Vec<[f64; 2]> {
        let ends = |bounds: &Bounds<f64>| {
            [bounds.lower.unwrap_or(f64::NEG_INFINITY), bounds.upper.unwrap_or(f64::INFINITY)]
        };
        self.bounds.iter().map(ends).collect()
    }

    /// The scaled terms of each row, then of each objective.
    pub fn terms(&self) -> impl Iterator<Item = &[(u32, f64)]> {
        let rows = (0..self.height).filter_map(|i| Some(self.rows.vector(i).split_last()?.1));
        rows.chain((0..self.objective_units().len()).map(|k| self.objectives.vector(k)))
    }

    /// Whether every number lies within the range of floats.
    pub fn is_finite(&self) -> bool {
        let ends = self.bounds.iter().flat_map(|bounds| bounds.lower.iter().chain(&bounds.upper));
        let rows = (0..self.height).map(|i| self.rows.vector(i));
        let entries = rows.chain((0..self.width).map(|j| self.costs.vector(j))).flatten();
        ends.chain(entries.map(|(_, value)| value)).all(|value| value.is_finite())
    }
}
