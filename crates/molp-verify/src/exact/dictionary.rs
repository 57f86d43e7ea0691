//! Some quantities as linear functions of the others.
//!
//! Each *basic* quantity is its row of cells times the *nonbasic* quantities, over one positive
//! denominator. Every cell is a minor of the data, so the divisions in a pivot are exact (Bareiss).

use dashu_base::{Abs, Signed};
use dashu_int::IBig;

use super::kernel::eliminate;
use crate::stop::Stop;

/// A quantity's lower and upper bound.
pub type Range = [Option<IBig>; 2];

/// One end of a quantity's range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Limit(u32);

impl Limit {
    pub fn new(quantity: usize, is_upper: bool) -> Self {
        Self(2 * quantity as u32 + u32::from(is_upper))
    }

    pub fn quantity(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_upper(self) -> bool {
        self.0 % 2 == 1
    }

    /// A change of the quantity as a change of its distance from this limit.
    pub fn inwards(self, change: &IBig) -> IBig {
        if self.is_upper() { -change } else { change.clone() }
    }
}

/// The limits that the nonbasic quantities are at, in rising order.
pub type Basis = Vec<Limit>;

#[derive(Clone, Copy)]
enum Place {
    Row(usize),
    Column(usize),
}

#[derive(Clone)]
pub struct Dictionary {
    pub ranges: Vec<Range>,
    pub(super) rows: Vec<Vec<IBig>>,
    pub(super) denominator: IBig,
    pub(super) basic: Vec<usize>,
    pub(super) nonbasic: Vec<usize>,
    /// Each nonbasic quantity's value: one of its bounds, or 0 if it has none.
    pub(super) nonbasic_values: Vec<IBig>,
    places: Vec<Place>,
    /// Once this fires, every run of pivots ends early with an answer that means nothing.
    pub stop: Stop,
}

impl Dictionary {
    /// Takes each basic quantity with its row, and the quantities of the columns.
    pub fn new(
        ranges: Vec<Range>,
        rows: impl IntoIterator<Item = (usize, Vec<IBig>)>,
        nonbasic: Vec<usize>,
        denominator: IBig,
    ) -> Self {
        let (basic, rows): (Vec<usize>, _) = rows.into_iter().unzip();
        let mut places = vec![Place::Column(usize::MAX); ranges.len()];
        basic.iter().enumerate().for_each(|(i, &quantity)| places[quantity] = Place::Row(i));
        nonbasic.iter().enumerate().for_each(|(k, &quantity)| places[quantity] = Place::Column(k));
        let first_bound = |&q: &usize| ranges[q].iter().flatten().next().cloned();
        let nonbasic_values = nonbasic.iter().map(|q| first_bound(q).unwrap_or_default()).collect();
        Self {
            ranges,
            rows,
            denominator,
            basic,
            nonbasic,
            nonbasic_values,
            places,
            stop: Stop::default(),
        }
    }

    pub fn bound(&self, limit: Limit) -> Option<&IBig> {
        self.ranges[limit.quantity()][usize::from(limit.is_upper())].as_ref()
    }

    pub fn is_fixed(&self, quantity: usize) -> bool {
        matches!(&self.ranges[quantity], [Some(lower), Some(upper)] if lower == upper)
    }

    /// A quantity's value, times the denominator.
    pub fn value(&self, quantity: usize) -> IBig {
        match self.places[quantity] {
            Place::Column(column) => &self.nonbasic_values[column] * &self.denominator,
            Place::Row(row) => {
                let terms = self.rows[row].iter().zip(&self.nonbasic_values);
                terms.filter(|(_, rest)| !rest.is_zero()).map(|(cell, rest)| cell * rest).sum()
            }
        }
    }

    /// How fast a quantity rises with a column's, times the denominator.
    pub fn rate(&self, quantity: usize, column: usize) -> &IBig {
        match self.places[quantity] {
            Place::Row(row) => &self.rows[row][column],
            Place::Column(own) if own == column => &self.denominator,
            Place::Column(_) => const { &IBig::ZERO },
        }
    }

    pub fn column_of(&self, quantity: usize) -> Option<usize> {
        match self.places[quantity] {
            Place::Column(column) => Some(column),
            Place::Row(_) => None,
        }
    }

    /// The limit that a column's quantity is at. That of a fixed one is the lower.
    pub fn nonbasic_limit(&self, column: usize) -> Limit {
        let quantity = self.nonbasic[column];
        Limit::new(
            quantity,
            self.ranges[quantity][0].as_ref() != Some(&self.nonbasic_values[column]),
        )
    }

    pub fn basis(&self) -> Basis {
        let mut basis: Basis = (0..self.nonbasic.len()).map(|k| self.nonbasic_limit(k)).collect();
        basis.sort_unstable();
        basis
    }

    /// All the limits that the point lies on, in rising order.
    pub fn tight(&self, values: &[IBig]) -> Vec<Limit> {
        let limits = (0..values.len()).flat_map(|q| [Limit::new(q, false), Limit::new(q, true)]);
        let is_tight = |limit: &Limit| {
            self.bound(*limit).is_some_and(|at| at * &self.denominator == values[limit.quantity()])
        };
        limits.filter(is_tight).collect()
    }

    /// Makes `limit` take the place of the one that a column's quantity is at.
    pub fn exchange(&mut self, column: usize, limit: Limit) {
        if let Place::Row(row) = self.places[limit.quantity()] {
            self.pivot(row, column);
        }
        self.nonbasic_values[column] = self.bound(limit).cloned().unwrap_or_default();
    }

    /// Brings as many of the limits into the basis as are independent, the earlier ones first.
    /// Gives their number, which is their rank.
    pub fn make_nonbasic(&mut self, limits: &[Limit]) -> usize {
        // The limits that are wanted last, or not at all, are the first to be replaced.
        let mut turn = vec![usize::MAX; self.ranges.len()];
        limits.iter().enumerate().rev().for_each(|(i, limit)| turn[limit.quantity()] = i);
        let mut open: Vec<usize> = (0..self.nonbasic.len()).collect();
        open.sort_by_key(|&column| turn[self.nonbasic[column]]);
        for &limit in limits {
            if self.stop.has_fired() {
                break;
            } else if let Some(i) =
                open.iter().rposition(|&k| !self.rate(limit.quantity(), k).is_zero())
            {
                self.exchange(open.remove(i), limit);
            }
        }
        self.nonbasic.len() - open.len()
    }

    /// Goes to another basis, with one pivot for each quantity that it does not share with this.
    pub fn move_to(&mut self, basis: &[Limit]) {
        let mut limits = basis.to_vec();
        limits.sort_by_key(|limit| self.column_of(limit.quantity()).is_none());
        assert_eq!(self.make_nonbasic(&limits), self.nonbasic.len(), "a basis has full rank");
    }

    fn pivot(&mut self, row: usize, column: usize) {
        // Solve the pivot's row for the column's quantity, over the new denominator.
        let mut solved = std::mem::take(&mut self.rows[row]);
        let pivot = std::mem::replace(&mut solved[column], -&self.denominator);
        solved.iter_mut().for_each(|cell| *cell *= -pivot.sign());
        let size = pivot.abs();

        // Put that into every other row.
        let others = self.rows.iter_mut().filter(|cells| !cells.is_empty()).map(|cells| {
            let factor = std::mem::take(&mut cells[column]);
            (&mut cells[..], factor)
        });
        eliminate(others.collect(), &solved, &size, &self.denominator);

        (self.rows[row], self.denominator) = (solved, size);
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        self.places.swap(self.basic[row], self.nonbasic[column]);
    }

    /// Whether moving a column's quantity within its range can raise, or lower, another quantity.
    pub(super) fn can_move(&self, quantity: usize, column: usize, upwards: bool) -> bool {
        let rate = self.rate(quantity, column);
        let ahead = Limit::new(self.nonbasic[column], rate.is_positive() == upwards);
        !rate.is_zero() && self.bound(ahead) != Some(&self.nonbasic_values[column])
    }
}
