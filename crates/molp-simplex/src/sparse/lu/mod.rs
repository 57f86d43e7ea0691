//! The LU factorisation of a basis, with Forrest-Tomlin updates, in any [`Field`].
//!
//! Each basic variable has a *slot*, which is its pivot's place in the order of elimination. An
//! update empties the leaving variable's slot and gives the entering one a new last slot, whose row
//! of L is the update's row eta and whose column of U is its spike. So both factors stay triangular
//! in the order of the slots, and one routine does all four solves.

mod markowitz;
mod singletons;
#[cfg(test)]
mod tests;
mod triangular;

use molp_run::{Halt, Stop};

use self::markowitz::Active;
use self::singletons::{Singleton, Singletons};
pub use self::triangular::IndexedVector;
use self::triangular::Triangular;
use super::form::{SparseForm, State};
use crate::arithmetic::{Field, larger};

/// In the list of basic variables, a slot that an update has emptied.
const EMPTY: u32 = u32::MAX;

/// The factors, and the space to make them in again.
#[derive(Clone)]
pub struct Lu<F> {
    /// The variable in each slot, and the slot of each basic variable.
    basic: Vec<u32>,
    slots: Vec<u32>,
    /// The pivot row of each slot of the factorisation, and the reverse.
    rows: Vec<u32>,
    row_slots: Vec<u32>,
    /// One over each diagonal entry of U, and 0 in an empty slot.
    inverses: Vec<F>,
    largest_inverse: f64,
    lower_columns: Triangular<F>,
    lower_rows: Triangular<F>,
    upper_columns: Triangular<F>,
    upper_rows: Triangular<F>,
    /// The last entering column after L, and the last unit row after U, for the next update.
    spike: Vec<(u32, F)>,
    row_eta: Vec<(u32, F)>,
    singletons: Singletons,
    active: Active<F>,
    max_updates: usize,
    counts: WorkCounts,
}

/// The operations counted so far, which tell when a new factorisation pays.
#[derive(Clone, Default)]
struct WorkCounts {
    total: u64,
    at_last_update: u64,
    factorisation: f64,
    /// The entries of the factors when they were made, and those that updates have added.
    fresh_entries: f64,
    added_entries: f64,
    /// The estimated part of the solves' work that the added entries caused.
    excess: f64,
}

impl<F: Field> Lu<F> {
    #[inline(never)]
    pub fn new(form: &SparseForm<F>) -> Self {
        let empty = Triangular::new();
        Self {
            basic: Vec::new(),
            slots: vec![EMPTY; form.width + form.height],
            rows: Vec::new(),
            row_slots: vec![EMPTY; form.height],
            inverses: Vec::new(),
            largest_inverse: 0.0,
            lower_columns: empty.clone(),
            lower_rows: empty.clone(),
            upper_columns: empty.clone(),
            upper_rows: empty,
            spike: Vec::new(),
            row_eta: Vec::new(),
            singletons: Singletons::default(),
            active: Active::new(form.height),
            max_updates: (form.height / 8 + 128).min(1500),
            counts: WorkCounts::default(),
        }
    }

    /// The most slots there can be.
    pub fn capacity(&self) -> usize {
        self.row_slots.len() + self.max_updates
    }

    /// A zero vector to solve in.
    pub fn vector(&self) -> IndexedVector<F> {
        IndexedVector::new(self.capacity())
    }

    /// The variable in a slot that is not empty.
    #[inline(always)]
    pub fn variable(&self, slot: usize) -> usize {
        self.basic[slot] as usize
    }

    /// The slot of a basic variable.
    #[inline(always)]
    pub fn slot(&self, variable: usize) -> usize {
        self.slots[variable] as usize
    }

    /// Each slot that is not empty, with its variable.
    #[inline(always)]
    pub fn basic(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let filled = self.basic.iter().enumerate().filter(|(_, variable)| **variable != EMPTY);
        filled.map(|(slot, variable)| (slot, *variable as usize))
    }

    /// The row that an entry of a transposed solve's result belongs to.
    #[inline(always)]
    pub fn row(&self, index: usize) -> usize {
        self.rows[index] as usize
    }

    /// The number of updates since the factorisation.
    pub fn updates(&self) -> usize {
        self.basic.len() - self.rows.len()
    }

    /// The operations that all factorisations and solves have taken.
    pub fn work(&self) -> u64 {
        self.counts.total
    }

    /// About the operations that a new factorisation would take.
    pub fn factorisation_work(&self) -> u64 {
        self.counts.factorisation as u64
    }

    /// One over the smallest pivot since the factorisation began.
    pub fn largest_inverse(&self) -> f64 {
        self.largest_inverse
    }

    /// Whether a new factorisation would pay for itself, or no further update fits.
    pub fn is_stale(&self) -> bool {
        self.updates() >= self.max_updates || self.counts.excess > self.counts.factorisation
    }

    /// Factorises the basis. If its columns are dependent, it exchanges some for rows' own columns
    /// in `states`, and gives false.
    pub fn factorise(&mut self, form: &SparseForm<F>, states: &mut [State]) -> bool {
        self.factorise_until(form, states, &Stop::default()) == Ok(true)
    }

    /// The same, but in a slow arithmetic it heeds a stop, which leaves no factors to solve with.
    #[inline(never)]
    pub fn factorise_until(
        &mut self,
        form: &SparseForm<F>,
        states: &mut [State],
        stop: &Stop,
    ) -> Result<bool, Halt> {
        let mut is_regular = true;
        loop {
            let variables = (0..).zip(&*states).filter(|(_, state)| **state == State::Basic);
            let basic: Vec<u32> = variables.map(|(variable, _)| variable).collect();
            let (positions, column_singletons) = F::vectorised(
                #[inline(always)]
                || self.eliminate(form, &basic, stop),
            )?;
            if positions.len() == basic.len() {
                self.order_by_slots(form, &basic, &positions, column_singletons);
                let sizes = self.inverses.iter().map(|inverse| inverse.approx().abs());
                self.largest_inverse = sizes.fold(0.0, larger);
                return Ok(is_regular);
            }
            is_regular = false;
            basic.iter().for_each(|&j| states[j as usize] = form.nonbasic_state(j as usize));
            positions.iter().for_each(|&at| states[basic[at as usize] as usize] = State::Basic);
            for row in (0..form.height).filter(|&row| self.row_slots[row] == EMPTY) {
                states[form.width + row] = State::Basic;
            }
        }
    }

    /// Makes L by columns and the rows of U that elimination changes. Gives each pivot's position,
    /// and the number of column singletons.
    #[inline(always)]
    fn eliminate(
        &mut self,
        form: &SparseForm<F>,
        basic: &[u32],
        stop: &Stop,
    ) -> Result<(Vec<u32>, u32), Halt> {
        let column = |position: u32| form.columns.vector(basic[position as usize] as usize);
        let mut pivots: Vec<Singleton<F>> = Vec::with_capacity(basic.len());
        let column_singletons = self.singletons.find(form, basic, &mut pivots);
        let mut positions: Vec<u32> = pivots.iter().map(|pivot| pivot.position).collect();
        self.rows.clear();
        self.rows.extend(pivots.iter().map(|pivot| pivot.row));
        self.row_slots.fill(EMPTY);
        (0..).zip(&self.rows).for_each(|(slot, &row)| self.row_slots[row as usize] = slot);
        self.inverses.clear();
        self.inverses.extend(pivots.into_iter().map(|pivot| pivot.value));
        F::invert_all(&mut self.inverses);

        self.lower_columns.clear();
        self.upper_rows.clear();
        for (slot, &position) in positions.iter().enumerate() {
            if slot >= column_singletons {
                let factor = self.inverses[slot].negated();
                for (row, value) in column(position) {
                    if self.row_slots[*row as usize] > slot as u32 {
                        self.lower_columns.push(*row, value.times(&factor));
                    }
                }
            }
            self.lower_columns.end_vector();
            self.upper_rows.end_vector();
        }

        let Singletons { row_counts, column_counts, .. } = &self.singletons;
        let is_left = |row: u32| row_counts[row as usize] > 0;
        let left = |position| column(position).iter().filter(|(row, _)| is_left(*row)).cloned();
        let all = 0..basic.len() as u32;
        self.active.load(
            all.clone().filter(|&row| is_left(row)),
            all.filter(|&at| column_counts[at as usize] > 0).map(|at| (at, left(at))),
        );
        while let Some(pivot @ [row, position]) = self.active.choose_pivot() {
            if F::IS_SLOW {
                stop.check()?;
            }
            let (lower, upper) = (&mut self.lower_columns, &mut self.upper_rows);
            self.inverses.push(self.active.eliminate(pivot, lower, upper));
            lower.end_vector();
            upper.end_vector();
            self.row_slots[row as usize] = self.rows.len() as u32;
            self.rows.push(row);
            positions.push(position);
        }
        Ok((positions, column_singletons as u32))
    }

    /// Renumbers the factors by slots, and makes their copies.
    fn order_by_slots(
        &mut self,
        form: &SparseForm<F>,
        basic: &[u32],
        positions: &[u32],
        column_singletons: u32,
    ) {
        let mut position_slots = vec![0; basic.len()];
        self.basic.clear();
        for (slot, &position) in (0..).zip(positions) {
            position_slots[position as usize] = slot;
            self.slots[basic[position as usize] as usize] = slot;
            self.basic.push(basic[position as usize]);
        }
        self.lower_columns.renumber(&self.row_slots);
        self.upper_rows.renumber(&position_slots);

        // The rows of the column singletons enter U as they stand in the matrix.
        self.lower_rows.transpose(&self.upper_rows);
        self.upper_columns.clear();
        for (slot, &variable) in (0..).zip(&self.basic) {
            for (row, value) in form.columns.vector(variable as usize) {
                let row_slot = self.row_slots[*row as usize];
                if row_slot < column_singletons.min(slot) {
                    self.upper_columns.push(row_slot, value.negated());
                }
            }
            for (row_slot, value) in self.lower_rows.vector_mut(slot as usize) {
                self.upper_columns.push(*row_slot, std::mem::replace(value, F::ZERO));
            }
            self.upper_columns.end_vector();
        }
        self.upper_rows.transpose(&self.upper_columns);
        self.lower_rows.transpose(&self.lower_columns);

        let entries = self.lower_columns.size() + self.upper_columns.size();
        let work = 2 * self.active.work + 10 * entries + 20 * basic.len();
        let total = self.counts.total + work as u64;
        self.counts = WorkCounts {
            total,
            at_last_update: total,
            // Each factorisation is followed by a pass over the model for values and reduced costs.
            factorisation: (work + 2 * form.size() + 4 * form.width + 500) as f64,
            fresh_entries: (entries + 2 * basic.len()) as f64,
            ..WorkCounts::default()
        };
    }

    /// Adds `factor` times a column of the matrix to a right-hand side.
    #[inline(always)]
    pub fn add_column(&self, vector: &mut IndexedVector<F>, column: &[(u32, F)], factor: &F) {
        for (row, value) in column {
            vector.add(self.row_slots[*row as usize] as usize, value, factor);
        }
    }

    /// FTRAN: solves `B · result = vector` in place. The result is by slots.
    #[inline(never)]
    pub fn ftran(&mut self, vector: &mut IndexedVector<F>) {
        self.counts.total += self.lower_columns.solve::<true>(None, vector) as u64;
        self.finish_ftran(vector);
    }

    /// The same for the column that the next [update](Self::update) takes in.
    #[inline(never)]
    pub fn ftran_entering(&mut self, column: &[(u32, F)], vector: &mut IndexedVector<F>) {
        vector.clear();
        self.add_column(vector, column, &F::ONE);
        self.counts.total += self.lower_columns.solve::<true>(None, vector) as u64;
        self.spike.clear();
        let filled = vector.entries().filter(|(slot, _)| self.basic[*slot] != EMPTY);
        self.spike.extend(filled.map(|(slot, value)| (slot as u32, value.clone())));
        self.finish_ftran(vector);
    }

    fn finish_ftran(&mut self, vector: &mut IndexedVector<F>) {
        vector.reuse();
        self.counts.total += self.upper_columns.solve::<false>(Some(&self.inverses), vector) as u64;
        vector.note_density(self.rows.len());
    }

    /// BTRAN: solves `Bᵀ · result = vector` in place, from a vector by slots. [`Self::row`] names
    /// the result's entries, and FTRAN takes it as it is.
    #[inline(never)]
    pub fn btran(&mut self, vector: &mut IndexedVector<F>) {
        self.counts.total += self.upper_rows.solve::<true>(Some(&self.inverses), vector) as u64;
        self.finish_btran(vector);
    }

    /// The row of the inverse for the slot that the next [update](Self::update) empties.
    #[inline(never)]
    pub fn btran_leaving(&mut self, slot: usize, vector: &mut IndexedVector<F>) {
        self.find_row_eta(slot, vector);
        self.finish_btran(vector);
    }

    /// The half of that solve which the update needs.
    #[inline(never)]
    pub fn find_row_eta(&mut self, slot: usize, vector: &mut IndexedVector<F>) {
        vector.clear();
        vector.add(slot, &F::ONE, &F::ONE);
        self.counts.total += self.upper_rows.solve::<true>(Some(&self.inverses), vector) as u64;
        self.row_eta.clear();
        self.row_eta.extend(vector.entries().map(|(slot, value)| (slot as u32, value.clone())));
    }

    fn finish_btran(&mut self, vector: &mut IndexedVector<F>) {
        vector.reuse();
        self.counts.total += self.lower_rows.solve::<false>(None, vector) as u64;
        let added = vector.indices.partition_point(|&slot| slot as usize >= self.rows.len());
        vector.indices.drain(..added).for_each(|slot| vector.values[slot as usize] = F::ZERO);
        vector.note_density(self.rows.len());
    }

    /// Exchanges the variable in `slot` for `entering`, given one over the pivot, and gives the new
    /// slot. The entering column and the leaving row must be the last that were solved for.
    #[inline(never)]
    pub fn update(&mut self, slot: usize, entering: usize, inverse: F) -> usize {
        let new = self.basic.len() as u32;
        let counts = &mut self.counts;
        let entries = self.spike.len() + self.row_eta.len();
        counts.added_entries += entries as f64;
        let share = counts.added_entries / (counts.added_entries + counts.fresh_entries);
        counts.excess += share * (counts.total - counts.at_last_update) as f64;
        counts.total += 4 * entries as u64;
        counts.at_last_update = counts.total;

        for (other, value) in self.row_eta.drain(..) {
            self.lower_columns.append(other as usize, new, value.clone());
            self.lower_rows.push(other, value);
        }
        for (other, value) in self.spike.drain(..).filter(|(other, _)| *other as usize != slot) {
            self.upper_rows.append(other as usize, new, value.negated());
            self.upper_columns.push(other, value.negated());
        }
        self.lower_columns.end_vector();
        self.lower_rows.end_vector();
        self.upper_columns.end_vector();
        self.upper_rows.end_vector();
        (self.basic[slot], self.inverses[slot]) = (EMPTY, F::ZERO);
        self.basic.push(entering as u32);
        self.largest_inverse = larger(inverse.approx().abs(), self.largest_inverse);
        self.inverses.push(inverse);
        self.slots[entering] = new;
        new as usize
    }
}
