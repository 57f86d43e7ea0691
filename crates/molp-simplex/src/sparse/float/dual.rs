//! The dual simplex, with steepest-edge pricing (Forrest and Goldfarb, 1992) and long steps.
//!
//! It perturbs the costs against degeneracy, and shifts any cost that rounding makes dual
//! infeasible. So it ends at a feasible basis that is nearly optimal, and the primal simplex finishes.

use molp_run::{Halt, Stop};

use super::basis::Basis;
use super::long_step::LongStep;
use super::primal::Ending;
use super::tolerances::{DUAL_FEASIBILITY, FEASIBILITY, SMALLEST_WEIGHT};
use crate::arithmetic::larger;
use crate::model::Side;
use crate::sparse::form::State;
use crate::sparse::lu::IndexedVector;
use crate::sparse::scores::{best, score};

/// The relative size of the perturbation of the costs.
const PERTURBATION: f64 = 5e-7;
/// The most pivots for each variable in one solve.
const MAX_PIVOTS_PER_VARIABLE: usize = 50;
/// In Phase I a free variable has bounds this far from 0, so that it soon becomes basic.
const FREE_RANGE: f64 = 1000.0;

#[derive(Clone)]
pub struct Dual {
    /// The squared length of each slot's row of the inverse.
    weights: Vec<f64>,
    /// The same for each variable, when it was last basic. It outlasts a factorisation.
    variable_weights: Vec<f64>,
    scores: Vec<u32>,
    long_step: LongStep,
    /// The inverse times its leaving row, and times the flipped columns.
    overlaps: IndexedVector<f64>,
    flipped: IndexedVector<f64>,
}

enum Step {
    Pivoted,
    NoEntering,
    Inaccurate,
}

impl Dual {
    pub fn new(basis: &Basis<'_>) -> Self {
        let slots = basis.lu.capacity();
        Self {
            weights: vec![1.0; slots],
            variable_weights: vec![1.0; basis.states.len()],
            scores: vec![0; slots],
            long_step: LongStep::default(),
            overlaps: basis.lu.vector(),
            flipped: basis.lu.vector(),
        }
    }

    /// Pivots from a factorised basis until it is feasible. That is optimal for the perturbed costs.
    pub fn solve(&mut self, basis: &mut Basis<'_>, stop: &Stop) -> Result<Ending, Halt> {
        basis.lu.basic().for_each(|(slot, j)| self.weights[slot] = self.variable_weights[j]);
        basis.bounds.copy_from_slice(&basis.true_bounds);
        basis.costs.copy_from_slice(&basis.true_costs);
        basis.reset_states();
        perturb_costs(basis);
        basis.compute_reduced_costs();
        let mut ending = Ok(Ending::Optimal);
        if needs_phase_one(basis) {
            ending = self.phase_one(basis, stop);
        }
        ending = ending.and_then(|_| self.iterate(basis, stop));
        basis.lu.basic().for_each(|(slot, j)| self.variable_weights[j] = self.weights[slot]);
        ending
    }

    /// Minimises the sum of the dual infeasibilities, which is the same program on the directions
    /// within a box.
    fn phase_one(&mut self, basis: &mut Basis<'_>, stop: &Stop) -> Result<Ending, Halt> {
        for bounds in &mut basis.bounds {
            *bounds = match bounds.map(f64::is_finite) {
                [false, false] => [-FREE_RANGE, FREE_RANGE],
                [true, false] => [0.0, 1.0],
                [false, true] => [-1.0, 0.0],
                [true, true] => [0.0, 0.0],
            };
        }
        basis.reset_states();
        let ending = self.iterate(basis, stop);
        basis.bounds.copy_from_slice(&basis.true_bounds);
        basis.reset_states();
        ending
    }

    fn iterate(&mut self, basis: &mut Basis<'_>, stop: &Stop) -> Result<Ending, Halt> {
        self.recompute(basis);
        let (mut is_fresh, mut has_rejected) = (true, false);
        for round in 0..MAX_PIVOTS_PER_VARIABLE * (basis.states.len() + 20) {
            if round % 16 == 0 {
                basis.check(stop)?;
            }
            if basis.lu.is_stale() {
                self.refactorise(basis);
                is_fresh = true;
            }
            let Some(slot) = self.choose_row(basis) else {
                if is_fresh {
                    return Ok(if has_rejected { Ending::Unsure } else { Ending::Optimal });
                }
                self.recompute(basis);
                (is_fresh, has_rejected) = (true, false);
                continue;
            };
            match self.pivot(basis, slot) {
                Step::Pivoted => is_fresh = false,
                _ if basis.lu.updates() > 0 => {
                    self.refactorise(basis);
                    is_fresh = true;
                }
                Step::NoEntering if basis.basics[slot].infeasibility() > 1e3 * FEASIBILITY => {
                    let (variable, basic) = (basis.lu.variable(slot), basis.basics[slot]);
                    return Ok(Ending::Infeasible(Side {
                        variable,
                        upper: basic.value > basic.upper,
                    }));
                }
                Step::NoEntering | Step::Inaccurate => {
                    (self.scores[slot], has_rejected) = (0, true)
                }
            }
        }
        Ok(Ending::Unsure)
    }

    /// Pivots from a basis whose reduced costs are up to date, after a change of bounds. Gives the
    /// slot that no pivot can make feasible, if there is one, and is unsettled if it finds no end
    /// within `most` pivots or the basis is not dual feasible.
    pub fn reoptimize(
        &mut self,
        basis: &mut Basis<'_>,
        most: usize,
    ) -> Result<Option<usize>, Halt> {
        for j in 0..basis.states.len() {
            if basis.dual_infeasibility(j) > DUAL_FEASIBILITY {
                is_boxed(basis, j).then(|| flip(basis, j)).ok_or(Halt::Unsettled)?;
            }
        }
        basis.compute_values();
        self.scores.fill(0);
        basis.lu.basic().for_each(|(slot, _)| self.rescore(basis, slot));
        for _ in 0..most {
            if basis.lu.is_stale() {
                self.refactorise(basis);
            }
            let Some(slot) = self.choose_row(basis) else { return Ok(None) };
            match self.pivot(basis, slot) {
                Step::Pivoted => {}
                Step::NoEntering => return Ok(Some(slot)),
                Step::Inaccurate => break,
            }
        }
        Err(Halt::Unsettled)
    }

    fn refactorise(&mut self, basis: &mut Basis<'_>) {
        basis.lu.basic().for_each(|(slot, j)| self.variable_weights[j] = self.weights[slot]);
        basis.factorise();
        basis.lu.basic().for_each(|(slot, j)| self.weights[slot] = self.variable_weights[j]);
        self.recompute(basis);
    }

    /// Computes the reduced costs, makes them feasible, and computes the values.
    fn recompute(&mut self, basis: &mut Basis<'_>) {
        basis.compute_reduced_costs();
        for j in 0..basis.states.len() {
            if basis.dual_infeasibility(j) <= DUAL_FEASIBILITY {
                continue;
            }
            if is_boxed(basis, j) {
                flip(basis, j);
            } else {
                let side = -(basis.rises[j] + basis.falls[j]);
                let reduced = side * basis.random() * 10.0 * DUAL_FEASIBILITY;
                basis.costs[j] += reduced - basis.reduced[j];
                basis.reduced[j] = reduced;
            }
        }
        basis.compute_values();
        (0..self.scores.len()).for_each(|slot| self.rescore(basis, slot));
    }

    #[inline(always)]
    fn rescore(&mut self, basis: &Basis<'_>, slot: usize) {
        self.scores[slot] =
            score(basis.basics[slot].infeasibility(), self.weights[slot], FEASIBILITY);
    }

    /// The slot with the steepest edge, with its row of the inverse. That row gives the true
    /// weight, and a slot whose updated weight was far too low is passed over.
    fn choose_row(&mut self, basis: &mut Basis<'_>) -> Option<usize> {
        loop {
            let slot = best(&self.scores)?;
            basis.compute_inverse_row(slot);
            let weight: f64 = basis.inverse_row.entries().map(|(_, value)| value * value).sum();
            let updated = std::mem::replace(&mut self.weights[slot], weight.max(SMALLEST_WEIGHT));
            if updated >= 0.25 * weight || !weight.is_finite() {
                return Some(slot);
            }
            self.rescore(basis, slot);
        }
    }

    fn pivot(&mut self, basis: &mut Basis<'_>, slot: usize) -> Step {
        let leaving = basis.basics[slot];
        let to_upper = leaving.value > leaving.upper;
        let bound = if to_upper { leaving.upper } else { leaving.lower };
        basis.compute_row();
        basis.row.list();
        let Some(entering) = self.long_step.choose(basis, leaving.value - bound) else {
            return Step::NoEntering;
        };
        basis.compute_column(entering);
        if !basis.is_pivot_accurate(slot, entering) {
            return Step::Inaccurate;
        }

        self.update_reduced_costs(basis, slot, entering);
        self.flip_passed(basis);
        self.overlaps.clear();
        basis.inverse_row.entries().for_each(|(i, value)| self.overlaps.add(i, value, &1.0));
        basis.lu.ftran(&mut self.overlaps);

        let inverse = 1.0 / basis.column.values[slot];
        let (step, weight) = ((basis.basics[slot].value - bound) * inverse, self.weights[slot]);
        for (i, &entry) in basis.column.entries() {
            let (basic, ratio) = (&mut basis.basics[i], entry * inverse);
            basic.value -= step * entry;
            let updated =
                self.weights[i] + ratio * (ratio * weight - 2.0 * self.overlaps.values[i]);
            self.weights[i] = larger(updated, SMALLEST_WEIGHT);
            self.scores[i] = score(basic.infeasibility(), self.weights[i], FEASIBILITY);
        }
        let value = Basis::nonbasic_value(basis.states[entering], basis.bounds[entering]) + step;
        let new = basis.exchange(slot, to_upper, entering, value);
        self.weights[new] = larger(weight * inverse * inverse, SMALLEST_WEIGHT);
        self.scores[slot] = 0;
        self.rescore(basis, new);
        Step::Pivoted
    }

    fn update_reduced_costs(&mut self, basis: &mut Basis<'_>, slot: usize, entering: usize) {
        // A reduced cost of the wrong sign would make the step go backwards.
        if basis.dual_infeasibility(entering) > 0.0 {
            basis.costs[entering] -= std::mem::take(&mut basis.reduced[entering]);
        }
        let step = basis.reduced[entering] / basis.row.values[entering];
        if step != 0.0 {
            for j in basis.row.indices.iter().map(|&j| j as usize) {
                basis.reduced[j] -= step * basis.row.values[j];
            }
        }
        basis.reduced[basis.lu.variable(slot)] = -step;
        basis.work += 4 * basis.row.indices.len() as u64;
    }

    /// Moves the variables that the long step passed to their other bounds.
    fn flip_passed(&mut self, basis: &mut Basis<'_>) {
        if self.long_step.flips().len() == 0 {
            return;
        }
        self.flipped.clear();
        for j in self.long_step.flips() {
            let [lower, upper] = basis.bounds[j];
            let change =
                if basis.states[j] == State::Lower { upper - lower } else { lower - upper };
            basis.lu.add_column(&mut self.flipped, basis.form.columns.vector(j), &change);
            flip(basis, j);
        }
        basis.lu.ftran(&mut self.flipped);
        for (slot, change) in self.flipped.entries() {
            let basic = &mut basis.basics[slot];
            basic.value -= change;
            self.scores[slot] = score(basic.infeasibility(), self.weights[slot], FEASIBILITY);
        }
    }
}

/// Whether some reduced cost has the wrong sign, and no flip of bounds would repair it.
pub fn needs_phase_one(basis: &Basis<'_>) -> bool {
    (0..basis.states.len())
        .any(|j| basis.dual_infeasibility(j) > 1e3 * DUAL_FEASIBILITY && !is_boxed(basis, j))
}

fn is_boxed(basis: &Basis<'_>, variable: usize) -> bool {
    basis.bounds[variable].iter().all(|bound| bound.is_finite())
}

fn flip(basis: &mut Basis<'_>, variable: usize) {
    let is_lower = basis.states[variable] == State::Lower;
    basis.set_state(variable, if is_lower { State::Upper } else { State::Lower });
}

/// Moves each column's cost a little, the way that favours its bound.
fn perturb_costs(basis: &mut Basis<'_>) {
    let sizes = basis.costs.iter().filter(|cost| **cost != 0.0).map(|cost| cost.abs());
    let (count, sum) = sizes.fold((0.0, 0.0), |(count, sum), size| (count + 1.0, sum + size));
    let typical = if count == 0.0 { 1.0 } else { larger(sum / count, 1e-2) };
    for j in 0..basis.form.width {
        let ([lower, upper], cost) = (basis.bounds[j], basis.costs[j]);
        let way = match [lower.is_finite(), upper.is_finite()] {
            [true, false] => 1.0,
            [false, true] => -1.0,
            [true, true] if lower < upper && cost != 0.0 => cost.signum(),
            [true, true] if lower < upper => {
                if basis.states[j] == State::Upper {
                    -1.0
                } else {
                    1.0
                }
            }
            _ => continue,
        };
        basis.costs[j] += way * PERTURBATION * (cost.abs() + typical) * basis.random();
    }
}
