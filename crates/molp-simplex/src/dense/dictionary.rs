//! A model at one basis: a tableau, and how its slacks stand to the model's variables.
//!
//! Each variable is measured from a *reference* value: upwards from its lower bound, downwards from its
//! upper bound, or from 0 if it has none. A variable with two bounds *flips* between them.

use molp_model::{Bounds, Real};

use super::tolerance::DIRECTION_CLEARANCE;
use super::{Block, Form, Place, Scalar, SlackRange, Tableau};
use crate::arithmetic::Precision;
use crate::model::shrink_to_unit;
use crate::model::{Kind, Layout, Side};
use molp_run::Halt;

/// Deferring pivots pays in a table that is well beyond the first-level cache, and is not thin.
const MIN_DEFERRED_CELLS: usize = 10_000;
const MIN_DEFERRED_SIDE: usize = 64;

/// A model at one basis.
#[derive(Clone)]
pub struct Dictionary<'a, T: Scalar> {
    pub(super) form: &'a Form<T>,
    pub(super) tableau: Tableau<T>,
    pub(super) bounds: Vec<Bounds<T>>,
    /// Whether each variable is measured downwards.
    pub(super) downwards: Vec<bool>,
    /// The basis that it last moved to, with the tableau's version just after.
    pub(super) named: (Vec<u64>, Option<u64>),
    /// Scratch space for a change of basis.
    pub(super) changes: Vec<u64>,
    pub(super) leaving: Vec<usize>,
    pub(super) entering: Vec<usize>,
}

impl<'a, T: Scalar> Dictionary<'a, T> {
    /// The dictionary in which every row is basic. No bounds of the form may be crossed.
    #[inline(never)]
    pub fn new(form: &'a Form<T>) -> Result<Self, Halt> {
        if !form.is_usable {
            return Err(Halt::Unsettled);
        }
        let mut tableau = Tableau::new(form.height, form.layout.columns());
        for (variable, kind) in form.layout.kinds().iter().enumerate() {
            let range = if *kind == Kind::Fixed {
                SlackRange::Fixed
            } else {
                slack_range_of(&form.bounds[variable])
            };
            tableau.set_slack_range(variable, range);
        }
        let mut dictionary = Self {
            form,
            tableau,
            bounds: form.bounds.clone(),
            downwards: form.bounds.iter().map(|b| b.lower.is_none() && b.upper.is_some()).collect(),
            named: (Vec::new(), None),
            changes: Vec::new(),
            leaving: Vec::new(),
            entering: Vec::new(),
        };
        dictionary.restart();
        Ok(dictionary)
    }

    /// Fills the tableau from the form, with every row basic.
    #[inline(never)]
    pub(crate) fn restart(&mut self) {
        self.tableau.restart();
        for column in 0..=self.tableau.columns() {
            self.tableau.column_mut(column).clone_from_slice(self.form.column(column));
        }
        for variable in 0..self.bounds.len() {
            let is_zero = |at: &T| {
                at.approx() == 0.0 && (T::PRECISION == Precision::Float || at.is_known_zero())
            };
            if let Some(reference) = self.reference(variable).filter(|at| !is_zero(at)).cloned() {
                self.tableau.shift(variable, &reference);
            }
            if self.downwards[variable] {
                self.tableau.negate(variable);
            }
        }
        self.tableau.error_mut().mark_fresh();
    }

    /// Lets a large table of floats put off most of each pivot's work, which is faster for a caller
    /// that reads few columns. From now on it may only move between named bases. The values and the
    /// objectives' rows stay true, and any other cell only after [`update_column`](Self::update_column).
    pub fn defer_pivots(&mut self) {
        let (rows, columns) = (self.tableau.rows(), self.tableau.columns());
        if T::PRECISION == Precision::Float
            && rows.min(columns) >= MIN_DEFERRED_SIDE
            && rows * columns >= MIN_DEFERRED_CELLS
        {
            self.tableau.defer(rows - self.layout().objectives().len());
        }
    }

    /// Makes a column true until the next move, if pivots are deferred.
    #[inline]
    pub fn update_column(&mut self, column: usize) {
        T::update_column(&mut self.tableau, column);
    }

    /// The table of slacks.
    #[inline]
    pub fn tableau(&self) -> &Tableau<T> {
        &self.tableau
    }

    /// The scaled data.
    #[inline]
    pub fn form(&self) -> &'a Form<T> {
        self.form
    }

    /// The model's shape.
    #[inline]
    pub fn layout(&self) -> &'a Layout {
        &self.form.layout
    }

    #[inline]
    pub(super) fn reference(&self, variable: usize) -> Option<&T> {
        let bounds = &self.bounds[variable];
        if self.downwards[variable] { &bounds.upper } else { &bounds.lower }.as_ref()
    }

    /// A change of a variable's slack as a change of the variable, or the reverse.
    #[inline]
    pub fn oriented(&self, variable: usize, change: &T) -> T {
        if self.downwards[variable] { change.negated() } else { change.clone() }
    }

    /// The limit at which a column's variable is nonbasic.
    #[inline]
    pub fn side_of_column(&self, column: usize) -> Side {
        let variable = self.tableau.nonbasic()[column];
        Side { variable, upper: self.downwards[variable] }
    }

    /// The limit that a block on the move along `column` stands for.
    #[inline]
    pub fn side_of(&self, block: Block, column: usize) -> Side {
        let (variable, far) = match block {
            Block::Lower(row) => (self.tableau.basic()[row], false),
            Block::Upper(row) => (self.tableau.basic()[row], true),
            Block::Opposite => (self.tableau.nonbasic()[column], true),
        };
        Side { variable, upper: self.downwards[variable] != far }
    }

    /// Measures a variable the other way: from its other bound, or from 0 if it is free.
    pub fn flip(&mut self, variable: usize) {
        if let Place::Column(column) = self.tableau.place(variable) {
            self.update_column(column);
        }
        if let SlackRange::Ranged(range) = self.tableau.slack_range(variable).clone() {
            self.tableau.shift(variable, &range);
        }
        self.tableau.negate(variable);
        self.downwards[variable] ^= true;
    }

    /// Moves along `column` as far as `block`.
    pub fn step(&mut self, column: usize, block: Block) {
        match block {
            Block::Lower(row) => self.tableau.pivot(row, column),
            Block::Upper(row) => {
                self.flip(self.tableau.basic()[row]);
                self.tableau.pivot(row, column);
            }
            Block::Opposite => self.flip(self.tableau.nonbasic()[column]),
        }
    }

    /// Gives a variable new bounds, in the form's units. The basis may turn infeasible.
    pub fn set_bounds(&mut self, variable: usize, bounds: Bounds<T>) {
        let old = self.reference(variable).cloned().unwrap_or(T::ZERO);
        let keeps_direction = if self.downwards[variable] {
            bounds.upper.is_some()
        } else {
            bounds.lower.is_some() || bounds.upper.is_none()
        };
        if !keeps_direction {
            self.tableau.negate(variable);
            self.downwards[variable] ^= true;
        }
        self.tableau.set_slack_range(variable, slack_range_of(&bounds));
        self.bounds[variable] = bounds;
        let moved = self.reference(variable).unwrap_or(&T::ZERO).minus(&old);
        self.tableau.shift(variable, &self.oriented(variable, &moved));
    }

    /// Drops the bounds of a basic variable that is known to keep within them.
    pub fn ignore(&mut self, variable: usize) {
        self.tableau.set_slack_range(variable, SlackRange::Free);
    }

    /// A variable's scaled value, times the denominator.
    #[inline]
    pub fn scaled_value(&self, variable: usize) -> T {
        let reference =
            self.reference(variable).map_or(T::ZERO, |at| at.times(self.tableau.denominator()));
        match self.tableau.place(variable) {
            Place::Row(row) => reference.plus(&self.oriented(variable, self.tableau.value(row))),
            Place::Column(_) => reference,
        }
    }

    /// A variable's value in the user's units.
    pub fn value<N: Real>(&self, variable: usize) -> N {
        self.scaled_value(variable)
            .over(&self.form.units[variable].times(self.tableau.denominator()))
    }

    /// The same, but it raises the doubt unless the value is right to the last bit of an `f64`.
    pub fn precise_value<N: Real>(&self, variable: usize) -> N {
        if matches!(self.tableau.place(variable), Place::Row(_)) && T::ROUNDOFF > 0.0 {
            self.tableau.sign_of_sum(&self.scaled_value(variable), 2.0 / f64::EPSILON);
        }
        self.value(variable)
    }

    /// How fast a variable's scaled value rises along a column, times the denominator.
    #[inline]
    pub fn scaled_rate(&self, variable: usize, column: usize) -> T {
        match self.tableau.place(variable) {
            Place::Row(row) => self.oriented(variable, self.tableau.at(row, column)),
            Place::Column(own) if own == column => {
                self.oriented(variable, self.tableau.denominator())
            }
            Place::Column(_) => T::ZERO,
        }
    }

    /// How fast a variable rises along a column, for each unit that the column's variable moves.
    /// Both are in the user's units.
    pub fn rate<N: Real>(&self, variable: usize, column: usize) -> N {
        let units = &self.form.units;
        let moved = absolute(&units[self.tableau.nonbasic()[column]]);
        let top = self.scaled_rate(variable, column).times(&moved);
        top.over(&units[variable].times(self.tableau.denominator()))
    }

    /// Weights on the scaled objectives as weights on the user's, with sum 1.
    pub fn users_weights<N: Real>(
        &self,
        scaled: impl Iterator<Item = T> + Clone,
    ) -> impl Iterator<Item = N> {
        let weights = scaled
            .zip(&self.form.units[self.layout().objectives()])
            .map(|(weight, unit)| weight.times(&absolute(unit)));
        let sum = weights.clone().fold(T::ZERO, |sum, weight| sum.plus(&weight));
        weights.map(move |weight| weight.over(&sum))
    }

    /// Appends the direction of a column's edge in the user's variables, its largest entry ±1.
    /// It raises the doubt if rounding could have spoilt an entry, which other units may magnify.
    pub fn direction<N: Real>(&self, column: usize, direction: &mut Vec<N>) {
        let clearance =
            if T::PRECISION == Precision::Float { DIRECTION_CLEARANCE } else { 2.0 / f64::EPSILON };
        for (variable, cell) in self.tableau.basic().iter().zip(self.tableau.column(column)) {
            if *variable < self.layout().columns() {
                self.tableau.sign_of_sum(cell, clearance);
            }
        }
        let start = direction.len();
        direction
            .extend((0..self.layout().columns()).map(|variable| self.rate::<N>(variable, column)));
        shrink_to_unit(&mut direction[start..]);
    }
}

fn absolute<T: Scalar>(number: &T) -> T {
    if number.approx() < 0.0 { number.negated() } else { number.clone() }
}

fn slack_range_of<T: Scalar>(bounds: &Bounds<T>) -> SlackRange<T> {
    match (&bounds.lower, &bounds.upper) {
        (None, None) => SlackRange::Free,
        (Some(lower), Some(upper)) => SlackRange::Ranged(upper.minus(lower)),
        _ => SlackRange::Positive,
    }
}
