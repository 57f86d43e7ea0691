//! A compact dense tableau in floats, cheap to copy, whose every answer is checked elsewhere.
//!
//! Each basic variable is the product of its row with the nonbasic variables. The row after the
//! last holds the reduced costs.
//!
//! The dictionary of `molp-simplex` tracks the error of every sign, and goes back to the data. A box
//! needs neither, and the `product-` benchmarks copy and reoptimise a tableau for each one.

use super::data::{Data, Inequality};
use super::kernel::{self, Cells};

/// Cells smaller than this are not pivoted on.
pub const LEAST_PIVOT: f64 = 1e-9;

/// The cells are rebuilt from the data after this many pivots.
const MAX_PIVOTS_BEFORE_REBUILD: usize = 1000;

#[derive(Clone)]
pub struct Tableau<'a> {
    pub data: &'a Data,
    cells: Cells,
    /// The variable of each column, then that of each row.
    labels: Vec<usize>,
    /// Each variable's index in `labels`.
    places: Vec<usize>,
    /// The value of each column's variable, and the way in which it may move: 1, -1 or 0.
    nonbasic_values: Cells,
    pub directions: Cells,
    /// The value of each row's variable, and last that of the cost.
    pub values: Vec<f64>,
    /// Each variable's bounds.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The cost on each factor.
    pub costs: Vec<f64>,
    /// The pivots since the cells were rebuilt.
    pivots: usize,
    scratch: Vec<(usize, f64)>,
}

impl<'a> Tableau<'a> {
    /// A tableau with free factors, in which every free variable that can be is basic.
    pub fn new(data: &'a Data) -> Self {
        let (columns, rows) = (data.columns, data.rows());
        let mut tableau = Self {
            data,
            cells: kernel::filled(0.0, (rows + 1) * data.stride),
            labels: (0..columns + rows).collect(),
            places: (0..columns + rows).collect(),
            nonbasic_values: kernel::filled(0.0, data.stride),
            directions: kernel::filled(0.0, data.stride),
            values: vec![0.0; rows + 1],
            lower: data.lower.clone(),
            upper: data.upper.clone(),
            costs: vec![0.0; data.exponents.len()],
            pivots: 0,
            scratch: Vec::new(),
        };
        let is_free = |v: usize| data.lower[v].is_infinite() && data.upper[v].is_infinite();
        let upwards: Vec<bool> =
            data.lower.iter().zip(&data.upper).map(|(l, u)| l.abs() <= u.abs()).collect();
        tableau.rebuild_with(is_free, |v| !is_free(v), &upwards);
        tableau
    }

    /// Makes this a copy of another tableau of the same data, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.cells.copy_from_slice(&other.cells);
        self.labels.copy_from_slice(&other.labels);
        self.places.copy_from_slice(&other.places);
        self.nonbasic_values.copy_from_slice(&other.nonbasic_values);
        self.directions.copy_from_slice(&other.directions);
        self.values.copy_from_slice(&other.values);
        self.lower.copy_from_slice(&other.lower);
        self.upper.copy_from_slice(&other.upper);
        self.costs.copy_from_slice(&other.costs);
        self.pivots = other.pivots;
    }

    /// Rebuilds the cells if rounding error may have built up.
    pub fn refresh(&mut self) {
        if self.pivots > MAX_PIVOTS_BEFORE_REBUILD {
            self.rebuild();
        }
    }

    /// Builds the present basis afresh from the data, or as much of it as is not singular.
    pub fn rebuild(&mut self) {
        let (places, columns) = (self.places.clone(), self.data.columns);
        let upwards: Vec<bool> =
            places.iter().map(|&j| j >= columns || self.directions[j] >= 0.0).collect();
        self.rebuild_with(|v| places[v] >= columns, |v| places[v] < columns, &upwards);
    }

    fn rebuild_with(
        &mut self,
        enters: impl Fn(usize) -> bool,
        leaves: impl Fn(usize) -> bool,
        upwards: &[bool],
    ) {
        let Data { columns, cells, .. } = self.data;
        self.cells.fill(0.0);
        self.cells[..cells.len()].copy_from_slice(cells);
        for index in 0..self.labels.len() {
            (self.labels[index], self.places[index]) = (index, index);
        }
        for column in (0..*columns).filter(|&column| enters(column)) {
            let size = |&row: &usize| self.at(row, column).abs();
            let rows = (0..self.data.rows())
                .filter(|&row| self.basic(row) >= *columns && leaves(self.basic(row)));
            if let Some(row) = rows
                .max_by(|a, b| size(a).total_cmp(&size(b)))
                .filter(|row| size(row) > LEAST_PIVOT)
            {
                self.pivot(row, column);
            }
        }
        (0..*columns).for_each(|column| self.set_nonbasic(column, upwards[self.labels[column]]));
        self.pivots = 0;
        self.evaluate();
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.data.stride + column]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.data.stride..][..self.data.stride]
    }

    #[inline]
    pub fn reduced_costs(&self) -> &[f64] {
        self.row(self.data.rows())
    }

    /// Shifts the cost of a column's variable so that it has no reduced cost.
    pub fn shift_cost(&mut self, column: usize) {
        self.cells[self.data.rows() * self.data.stride + column] = 0.0;
    }

    #[inline]
    pub fn basic(&self, row: usize) -> usize {
        self.labels[self.data.columns + row]
    }

    #[inline]
    pub fn nonbasic(&self, column: usize) -> usize {
        self.labels[column]
    }

    /// The row of a factor, if it is basic.
    #[inline]
    pub fn row_of_factor(&self, factor: usize) -> Option<usize> {
        self.places[self.data.first_factor() + factor].checked_sub(self.data.columns)
    }

    #[inline]
    pub fn factor(&self, factor: usize) -> f64 {
        let place = self.places[self.data.first_factor() + factor];
        place
            .checked_sub(self.data.columns)
            .map_or_else(|| self.nonbasic_values[place], |row| self.values[row])
    }

    /// Gives a factor new bounds. [`Self::evaluate`] must follow.
    pub fn bound_factor(&mut self, factor: usize, lower: f64, upper: f64) {
        let variable = self.data.first_factor() + factor;
        (self.lower[variable], self.upper[variable]) = (lower, upper);
        let place = self.places[variable];
        if place < self.data.columns {
            self.set_nonbasic(place, self.directions[place] >= 0.0);
        }
    }

    /// Puts a column's variable at its lower bound or its upper one, or at the one that it has.
    pub fn set_nonbasic(&mut self, column: usize, upwards: bool) {
        let (lower, upper) = (self.lower[self.labels[column]], self.upper[self.labels[column]]);
        (self.nonbasic_values[column], self.directions[column]) =
            match (lower.is_finite(), upper.is_finite()) {
                (false, false) => (0.0, 0.0),
                _ if lower == upper => (lower, 0.0),
                (true, has_upper) if upwards || !has_upper => (lower, 1.0),
                _ => (upper, -1.0),
            };
    }

    /// Computes the reduced costs from the costs, and the basic values from the nonbasic ones.
    pub fn evaluate(&mut self) {
        let (cells, reduced) = self.cells.split_at_mut(self.data.rows() * self.data.stride);
        let costs = || self.places[self.data.first_factor()..].iter().zip(&self.costs);
        let rows = costs()
            .filter_map(|(place, cost)| Some((place.checked_sub(self.data.columns)?, *cost)));
        self.scratch.clear();
        self.scratch.extend(rows);
        kernel::combine(reduced, cells, &self.scratch);
        for (&column, cost) in costs().filter(|(place, _)| **place < self.data.columns) {
            reduced[column] += cost;
        }
        kernel::multiply(&mut self.values, &self.cells, &self.nonbasic_values);
    }

    /// The cost at the present basis.
    #[inline]
    pub fn cost(&self) -> f64 {
        self.values[self.data.rows()]
    }

    /// Changes a column's variable by `change`, and the basic ones with it.
    #[inline]
    pub fn advance(&mut self, column: usize, change: f64) {
        let cells = self.cells[column..].iter().step_by(self.data.stride);
        self.values.iter_mut().zip(cells).for_each(|(value, cell)| *value += cell * change);
    }

    /// Moves along a column until a row's variable reaches its lower or upper bound, and swaps
    /// them.
    pub fn exchange(&mut self, row: usize, column: usize, to_lower: bool) {
        let target = if to_lower { &self.lower } else { &self.upper }[self.basic(row)];
        let change = (target - self.values[row]) / self.at(row, column);
        self.advance(column, change);
        self.values[row] = self.nonbasic_values[column] + change;
        self.pivot(row, column);
        self.set_nonbasic(column, to_lower);
    }

    fn pivot(&mut self, row: usize, column: usize) {
        kernel::eliminate(&mut self.cells, self.data.stride, row, column);
        self.labels.swap(column, self.data.columns + row);
        self.places.swap(self.labels[column], self.labels[self.data.columns + row]);
        self.pivots += 1;
    }

    /// Starts an inequality from the duals of the cost less `row_multiplier` times the variable of
    /// a row.
    pub fn suggest(&self, inequality: &mut Inequality, row: usize, row_multiplier: f64) {
        let (columns, first_factor) = (self.data.columns, self.data.first_factor());
        let (reduced, rates) = (self.reduced_costs(), self.row(row));
        inequality.weights.copy_from_slice(&self.costs);
        inequality.multipliers.clear();
        let mut add = |variable: usize, multiplier: f64| match variable.checked_sub(first_factor) {
            Some(factor) => inequality.weights[factor] += multiplier,
            None if multiplier != 0.0 => {
                inequality.multipliers.push((variable - columns, multiplier))
            }
            None => {}
        };
        for (variable, &column) in (columns..).zip(&self.places[columns..]) {
            if column < columns {
                add(variable, row_multiplier * rates[column] - reduced[column]);
            }
        }
        if self.basic(row) >= columns {
            add(self.basic(row), -row_multiplier);
        }
    }
}
