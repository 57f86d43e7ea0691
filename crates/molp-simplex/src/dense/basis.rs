//! Naming a dictionary's basis, moving to another by name, and rebuilding from the data.

use super::{Dictionary, Place, Scalar};
use crate::model::{Kind, Side, bits, has_bit, set_bit, toggle_bit};
use molp_run::{Halt, Stop};

impl<T: Scalar> Dictionary<'_, T> {
    /// The limits at which the nonbasic columns and rows are.
    pub fn basis(&self) -> Vec<u64> {
        let layout = self.layout();
        let mut basis = vec![0; layout.words()];
        for side in (0..self.tableau.columns()).map(|column| self.side_of_column(column)) {
            if !layout.objectives().contains(&side.variable) {
                set_bit(&mut basis, layout.bit(side));
            }
        }
        basis
    }

    /// Pivots to a named basis, in which every objective is basic.
    #[inline]
    pub fn move_to(&mut self, basis: &[u64], stop: &Stop) -> Result<(), Halt> {
        self.plan_move(basis)?;
        if self.tableau.exchange(&mut self.leaving, &mut self.entering, stop).is_err()
            || self.needs_rebuild()
        {
            self.rebuild_at(basis, stop)?;
        }
        self.named.0.clear();
        self.named.0.extend(basis);
        self.named.1 = Some(self.tableau.version());
        Ok(())
    }

    /// Builds the dictionary of a named basis afresh from the data.
    #[inline(never)]
    pub fn rebuild_at(&mut self, basis: &[u64], stop: &Stop) -> Result<(), Halt> {
        let layout = self.layout();
        for (variable, _) in
            layout.kinds().iter().enumerate().filter(|(_, kind)| **kind == Kind::Ranged)
        {
            self.downwards[variable] = has_bit(basis, layout.bit(Side { variable, upper: true }));
        }
        self.restart();
        self.plan_move(basis)?;
        self.factorise(stop)
    }

    /// Rebuilds the present basis from the data if rounding error may have built up.
    pub fn refresh(&mut self, stop: &Stop) -> Result<(), Halt> {
        if !self.needs_rebuild() {
            return Ok(());
        }
        let columns = self.tableau.columns();
        self.leaving.clear();
        self.leaving.extend(self.tableau.nonbasic().iter().filter_map(|v| v.checked_sub(columns)));
        self.entering.clear();
        self.entering.extend(self.tableau.basic().iter().filter(|&&variable| variable < columns));
        self.restart();
        self.factorise(stop)
    }

    /// Whether a rebuild could decide a sign that is now in doubt.
    pub fn rebuild_may_help(&self) -> bool {
        self.tableau.error().has_grown()
    }

    #[inline]
    fn needs_rebuild(&self) -> bool {
        // A rebuild costs up to a few pivots for each row that it exchanges.
        let exchanged = self.tableau.rows().min(self.tableau.columns());
        self.tableau.error().needs_rebuild(200 + 16 * exchanged)
    }

    fn factorise(&mut self, stop: &Stop) -> Result<(), Halt> {
        T::factorise(&mut self.tableau, &mut self.leaving, &mut self.entering, stop)?;
        self.tableau.error_mut().mark_fresh();
        Ok(())
    }

    /// Measures each variable from the limit that `basis` gives it, and lists the rows and columns
    /// that must swap.
    #[inline]
    fn plan_move(&mut self, basis: &[u64]) -> Result<(), Halt> {
        let layout = self.layout();
        let mut changes = std::mem::take(&mut self.changes);
        changes.clear();
        changes.extend(basis);
        self.entering.clear();
        if self.named.1 == Some(self.tableau.version()) {
            changes.iter_mut().zip(&self.named.0).for_each(|(change, word)| *change ^= word);
        } else {
            for column in 0..self.tableau.columns() {
                toggle_bit(&mut changes, layout.bit(self.side_of_column(column)));
            }
        }

        self.leaving.clear();
        for bit in bits(&changes) {
            let side = layout.side(bit);
            let is_wanted = has_bit(basis, bit);
            if is_wanted
                && side.upper != self.downwards[side.variable]
                && layout.is_ranged(side.variable)
            {
                self.flip(side.variable);
            }
            let other = layout.bit(Side { upper: !side.upper, ..side });
            match self.tableau.place(side.variable) {
                Place::Row(row) => self.leaving.push(row),
                Place::Column(column) if !is_wanted && !has_bit(basis, other) => {
                    self.entering.push(column)
                }
                Place::Column(_) => {}
            }
        }
        self.changes = changes;
        if self.leaving.len() == self.entering.len() { Ok(()) } else { Err(Halt::Unsettled) }
    }
}
