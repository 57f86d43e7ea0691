//! A factorised basis and its point in an arithmetic whose signs are certain, and pivots on it.

use std::cmp::Ordering;

use molp_run::{Halt, Stop};

use crate::arithmetic::{Field, SPARSE_TOLERANCE, larger, negated_if};
use crate::model::Side;
use crate::sparse::form::{SparseForm, State};
use crate::sparse::lu::{IndexedVector, Lu};
use crate::sparse::vector::next_random;

/// An exchange by an update costs about this many operations for each row, at worst.
const UPDATE_WORK: u64 = 3;
/// How far a basis's inverse magnifies a vector is looked into if some pivot is below one in this many.
const SUSPECT_INVERSE: f64 = 1e5;

/// The simplex method with no tolerances, which proves a basis that floats have found, and pivots
/// on from it if need be. It keeps its factorisation from one basis to the next.
#[derive(Clone)]
pub struct Certifier<'a, F> {
    pub(super) form: &'a SparseForm<F>,
    pub(super) states: Vec<State>,
    /// The nonbasic variables that may not enter. It is empty if there are none.
    pub(super) held: Vec<bool>,
    pub(super) lu: Lu<F>,
    is_factorised: bool,
    /// The value of each variable, and what their error is in proportion to.
    pub(super) point: Vec<F>,
    pub(super) point_size: f64,
    /// The entering column, and what its error is in proportion to.
    pub(super) column: IndexedVector<F>,
    pub(super) column_size: f64,
    pub(super) inverse_row: IndexedVector<F>,
    pub(super) full: IndexedVector<F>,
    /// The operations so far, beside the factorisation's own.
    pub(super) work: u64,
}

/// The size of the largest entry, and at least 1: what the error in a solution is in proportion to.
pub(super) fn size_of<'v, F: Field>(vector: impl IntoIterator<Item = &'v F>) -> f64 {
    match F::IS_EXACT {
        true => 1.0,
        false => vector.into_iter().fold(1.0, |size, entry| larger(entry.approx().abs(), size)),
    }
}

impl<'a, F: Field> Certifier<'a, F> {
    /// A certifier with no basis yet.
    #[inline(never)]
    pub fn new(form: &'a SparseForm<F>) -> Self {
        let lu = Lu::new(form);
        Self {
            form,
            states: form.slack_basis(),
            held: Vec::new(),
            is_factorised: false,
            point: vec![F::ZERO; form.width + form.height],
            point_size: 1.0,
            column: lu.vector(),
            column_size: 1.0,
            inverse_row: lu.vector(),
            full: lu.vector(),
            lu,
            work: 0,
        }
    }

    /// The model.
    pub fn form(&self) -> &'a SparseForm<F> {
        self.form
    }

    /// The basis.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// Keeps the marked variables at their bounds from now on. They must be nonbasic in each basis
    /// that it is given, and some feasible point must have them there.
    pub fn hold(&mut self, held: &[bool]) {
        self.held = held.to_vec();
    }

    /// The operations so far, weighted to count as those of floats do.
    pub fn work(&self) -> u64 {
        F::COST * (self.work + self.lu.work())
    }

    /// Moves to a basis: by updates if it differs in few variables, and else by a factorisation.
    pub(super) fn adopt(&mut self, states: &[State]) -> Result<(), Halt> {
        self.adopt_until(states, &Stop::default())
    }

    /// The same, but a slow factorisation heeds a stop. Then it is at no basis.
    #[inline(never)]
    pub(super) fn adopt_until(&mut self, states: &[State], stop: &Stop) -> Result<(), Halt> {
        let is_basic = |state: State| state == State::Basic;
        let differing =
            (0..states.len()).filter(|&j| is_basic(states[j]) != is_basic(self.states[j]));
        let (entering, mut leaving): (Vec<usize>, Vec<usize>) =
            differing.partition(|&j| is_basic(states[j]));
        self.states.copy_from_slice(states);
        let work = entering.len() as u64 * (UPDATE_WORK * self.form.height as u64 + 50);
        self.is_factorised &= 2 * work <= self.lu.factorisation_work();
        let (count, before) = (entering.len() as u64, self.lu.work());
        for (done, entering) in (0..).zip(entering) {
            // Dense columns can make updates far dearer than that.
            let is_dear =
                (self.lu.work() - before) * (count - done) > done * self.lu.factorisation_work();
            if !self.is_factorised || self.lu.is_stale() || is_dear {
                self.is_factorised = false;
                break;
            }
            self.compute_column(entering);
            let pivot = |at: usize| self.column.values[self.lu.slot(leaving[at])].approx().abs();
            let best = (0..leaving.len()).max_by(|&a, &b| pivot(a).total_cmp(&pivot(b)));
            match best.filter(|&at| pivot(at) > 1e-3 * self.column_size) {
                Some(at) => _ = self.update(self.lu.slot(leaving.swap_remove(at)), entering),
                None => self.is_factorised = false,
            }
        }
        if self.is_factorised {
            self.require_well_conditioned()
        } else {
            self.factorise_until(stop)
        }
    }

    /// Factorises anew. An exact certifier repairs a singular basis.
    pub(super) fn factorise(&mut self) -> Result<(), Halt> {
        self.factorise_until(&Stop::default())
    }

    #[inline(never)]
    fn factorise_until(&mut self, stop: &Stop) -> Result<(), Halt> {
        // Inexact arithmetic may take a basis for singular that is not, and so go in circles.
        let mut repaired = self.states.clone();
        self.is_factorised = false;
        self.is_factorised =
            self.lu.factorise_until(self.form, &mut repaired, stop)? || F::IS_EXACT;
        if !self.is_factorised {
            return Err(Halt::Unsettled);
        }
        self.states = repaired;
        self.require_well_conditioned()
    }

    /// Computes the point afresh.
    #[inline(never)]
    pub(super) fn locate(&mut self) {
        let mut point = std::mem::take(&mut self.point);
        for (j, (value, &state)) in point.iter_mut().zip(&self.states).enumerate() {
            *value = self.form.nonbasic_value(j, state);
        }
        self.complete(&mut point);
        (self.point_size, self.point) = (size_of(&point), point);
    }

    /// Changes the basic variables in `vector` so that it satisfies the rows.
    #[inline(never)]
    pub(super) fn complete(&mut self, vector: &mut [F]) {
        self.full.clear();
        F::vectorised(
            #[inline(always)]
            || {
                for (j, value) in vector.iter().enumerate().filter(|(_, x)| !x.is_stored_zero()) {
                    self.lu.add_column(&mut self.full, self.form.columns.vector(j), value);
                }
            },
        );
        self.lu.ftran(&mut self.full);
        for (slot, value) in self.full.entries() {
            let variable = self.lu.variable(slot);
            vector[variable] = vector[variable].minus(value);
        }
        self.work += vector.len() as u64;
    }

    /// An estimate of the point's error, in units of roundoff: how the point moves if each row is off
    /// by its residual, and by the rounding of its terms. It can be far more than the point's size.
    pub(super) fn conditioning(&mut self) -> Vec<F> {
        let point = std::mem::take(&mut self.point);
        let moves = self.conditioning_of(&point);
        self.point = point;
        moves
    }

    /// The same for any solution of the rows that this basis has given.
    #[inline(never)]
    pub(super) fn conditioning_of(&mut self, vector: &[F]) -> Vec<F> {
        let mut moves = vec![F::ZERO; vector.len()];
        if F::IS_EXACT {
            return moves;
        }
        let mut rows = vec![(F::ZERO, 0.0); self.form.height];
        for (j, value) in vector.iter().enumerate().filter(|(_, x)| !x.is_stored_zero()) {
            for (row, entry) in self.form.columns.vector(j) {
                let (sum, size) = &mut rows[*row as usize];
                sum.accumulate(entry, value);
                *size += (entry.approx() * value.approx()).abs();
            }
        }
        self.full.clear();
        let mut random = 1;
        for (row, (sum, size)) in (0..).zip(rows).filter(|(_, (_, size))| size.is_normal()) {
            let way = if next_random(&mut random) < next_random(&mut random) { -1.0 } else { 1.0 };
            let off = (size + sum.distance(&F::ZERO) / F::ROUNDOFF) * next_random(&mut random);
            self.lu.add_column(&mut self.full, &[(row, F::ONE)], &F::of(&(way * off.min(1e300))));
        }
        self.lu.ftran(&mut self.full);
        self.full.entries().for_each(|(slot, value)| moves[self.lu.variable(slot)] = value.clone());
        moves
    }

    /// Fails if the basis is so nearly singular that the error of a solve could pass the tolerance.
    #[inline(never)]
    fn require_well_conditioned(&mut self) -> Result<(), Halt> {
        if F::IS_EXACT || self.lu.largest_inverse() < SUSPECT_INVERSE {
            return Ok(());
        }
        self.full.clear();
        let mut random = 1;
        for row in 0..self.form.height as u32 {
            let entry = F::of(&(2.0 * next_random(&mut random) - 3.0));
            self.lu.add_column(&mut self.full, &[(row, F::ONE)], &entry);
        }
        self.lu.ftran(&mut self.full);
        // Updates would hand its errors on to the next basis.
        self.is_factorised &= size_of(self.full.entries().map(|(_, entry)| entry))
            <= SPARSE_TOLERANCE * F::ROUNDOFF_MARGIN;
        self.is_factorised.then_some(()).ok_or(Halt::Unsettled)
    }

    /// The rows' dual values under these costs.
    #[inline(never)]
    pub(super) fn duals(&mut self, costs: &[F]) -> Vec<F> {
        self.full.clear();
        F::vectorised(
            #[inline(always)]
            || {
                for (slot, j) in self.lu.basic().filter(|(_, j)| !costs[*j].is_stored_zero()) {
                    self.full.add(slot, &costs[j], &F::ONE);
                }
            },
        );
        self.lu.btran(&mut self.full);
        let mut duals = vec![F::ZERO; self.form.height];
        self.full.entries().for_each(|(i, dual)| duals[self.lu.row(i)] = dual.clone());
        duals
    }

    /// How far a variable is inside one of its bounds, if it has that bound.
    #[inline]
    pub(super) fn gap(&self, Side { variable, upper }: Side) -> Option<F> {
        let (bounds, value) = (&self.form.bounds[variable], &self.point[variable]);
        if upper {
            Some(bounds.upper.as_ref()?.minus(value))
        } else {
            Some(value.minus(bounds.lower.as_ref()?))
        }
    }

    /// The sign of that gap, which floats settle unless it is close.
    #[inline]
    pub(super) fn gap_sign(&self, side: Side) -> Result<Option<Ordering>, Halt> {
        let (gap, error) = self.gap_estimate(side);
        if gap == f64::INFINITY {
            return Ok(None);
        } else if gap.abs() > error {
            return Ok(gap.partial_cmp(&0.0));
        }
        self.gap(side).map(|gap| sign(&gap, self.point_size)).transpose()
    }

    /// That gap in floats, infinite if there is no bound, and a bound on its error.
    #[inline(always)]
    pub(super) fn gap_estimate(&self, Side { variable, upper }: Side) -> (f64, f64) {
        let bounds = &self.form.bounds[variable];
        let Some(bound) = (if upper { &bounds.upper } else { &bounds.lower }) else {
            return (f64::INFINITY, 0.0);
        };
        let (bound, value) = (bound.approx(), self.point[variable].approx());
        let error =
            4.0 * f64::EPSILON * (bound.abs() + value.abs()) + tolerance::<F>(self.point_size);
        let gap = if upper { bound - value } else { value - bound };
        // A number outside the floats' range leaves the estimate of no use.
        if gap.is_finite() { (gap, error) } else { (0.0, f64::INFINITY) }
    }

    pub(super) fn basic_sides(&self) -> impl Iterator<Item = Side> {
        self.lu
            .basic()
            .flat_map(|(_, variable)| [false, true].map(|upper| Side { variable, upper }))
    }

    /// FTRAN of a nonbasic variable's column. Basic variables fall by it as that variable rises.
    #[inline(never)]
    pub(super) fn compute_column(&mut self, entering: usize) {
        self.lu.ftran_entering(self.form.columns.vector(entering), &mut self.column);
        self.column_size = size_of(self.column.entries().map(|(_, entry)| entry));
        self.work += 2 * self.column.indices.len() as u64 + 30;
    }

    /// The change in every variable along the last column's edge.
    #[inline(never)]
    pub(super) fn direction(&self, left: Side) -> Vec<F> {
        let mut direction = vec![F::ZERO; self.states.len()];
        direction[left.variable] = negated_if(&F::ONE, left.upper);
        for (slot, entry) in self.column.entries() {
            direction[self.lu.variable(slot)] = negated_if(entry, !left.upper);
        }
        direction
    }

    /// Updates the factorisation for the last column, which replaces the one in `slot`.
    #[inline(never)]
    fn update(&mut self, slot: usize, entering: usize) -> usize {
        self.lu.find_row_eta(slot, &mut self.inverse_row);
        self.lu.update(slot, entering, self.column.values[slot].inverse())
    }

    /// Follows the last column's edge to the bound `end`, whose variable becomes nonbasic there.
    #[inline(never)]
    pub(super) fn exchange(&mut self, entering: usize, end: Side) -> Result<(), Halt> {
        self.states[entering] = State::Basic;
        self.states[end.variable] = State::at(end.upper);
        if end.variable != entering {
            let slot = self.lu.slot(end.variable);
            let is_small = self.column.values[slot].approx().abs() < 1e-6 * self.column_size;
            if self.lu.is_stale() || is_small && !F::IS_EXACT {
                self.factorise()?;
            } else {
                self.update(slot, entering);
                self.require_well_conditioned()?;
            }
        }
        self.locate();
        Ok(())
    }
}

/// The error that a number may have, among others of this size.
#[inline(always)]
pub(super) fn tolerance<F: Field>(size: f64) -> f64 {
    // The least positive value covers exact numbers that are too small for floats.
    if F::IS_EXACT { 1e-290 } else { SPARSE_TOLERANCE * F::ROUNDOFF * size }
}

/// The sign of such a number, if it is sure.
#[inline(always)]
pub(super) fn sign<F: Field>(value: &F, size: f64) -> Result<Ordering, Halt> {
    value.sign_beyond(tolerance::<F>(size))
}
