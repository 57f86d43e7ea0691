//! A model's data, scaled and dense in one arithmetic. Dictionaries are rebuilt from it.

use molp_model::{Bounds, Real};

use super::Scalar;
use crate::model::{Layout, Model};

/// The scaled data. Every objective is minimised.
pub struct Form<T> {
    pub(super) layout: Layout,
    /// The number of rows and objectives.
    pub(super) height: usize,
    /// Column after column, with the objectives' constants last.
    pub(super) cells: Vec<T>,
    /// The bounds of each column, row and objective.
    pub(super) bounds: Vec<Bounds<T>>,
    /// What a variable's scaled value is divided by to give the user's. It is negative for a
    /// maximised objective.
    pub(super) units: Vec<T>,
    /// Whether every number fits this arithmetic.
    pub(super) is_usable: bool,
}

impl<T: Scalar> Form<T> {
    #[inline(never)]
    pub(crate) fn new<N: Real>(model: &Model<'_, N>) -> Self {
        let layout = Layout::new(model);
        let mut scaling = T::scaling(model);
        let (width, height) = (model.columns(), scaling.rows.len());
        let mut cells = vec![T::ZERO; (width + 1) * height];

        for (goal, variable) in model.objectives.iter().zip(layout.objectives()) {
            let (row, unit) = (variable - width, &mut scaling.units[variable]);
            if goal.maximised {
                (scaling.rows[row], *unit) = (scaling.rows[row].negated(), unit.negated());
            }
            cells[width * height + row] = T::scaled(&goal.constant, unit);
        }
        for (row, (terms, factor)) in model.rows_and_objectives().zip(&scaling.rows).enumerate() {
            for (column, value) in terms {
                cells[column * height + row] =
                    T::scaled(value, &factor.times(&scaling.columns[*column]));
            }
        }

        let scaled = |end: &Option<N>, unit| end.as_ref().map(|value| T::scaled(value, unit));
        let bounds: Vec<Bounds<T>> = (model.bounds.iter().zip(&scaling.units))
            .map(|(ends, unit)| Bounds {
                lower: scaled(&ends.lower, unit),
                upper: scaled(&ends.upper, unit),
            })
            .chain(model.objectives.iter().map(|_| Bounds { lower: None, upper: None }))
            .collect();
        let ends = bounds.iter().flat_map(|ends| ends.lower.iter().chain(&ends.upper));
        let is_usable = cells.iter().chain(ends).all(|number| number.approx().is_finite());
        Self { layout, height, cells, bounds, units: scaling.units, is_usable }
    }

    /// The model's shape.
    #[inline]
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// What a variable's scaled value is divided by to give the user's.
    #[inline]
    pub fn unit(&self, variable: usize) -> &T {
        &self.units[variable]
    }

    pub(super) fn column(&self, column: usize) -> &[T] {
        &self.cells[column * self.height..][..self.height]
    }
}
