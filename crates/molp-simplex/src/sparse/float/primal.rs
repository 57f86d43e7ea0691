//! The primal simplex, with projected steepest-edge pricing and Harris's ratio test.
//!
//! Real models are highly degenerate, so it perturbs the bounds by small pseudo-random amounts.
//! That makes every step count. The weights do not depend on the costs, so they carry over from
//! one warm start to the next.

use molp_run::{Halt, Stop};

use super::basis::Basis;
use super::tolerances::{FEASIBILITY, OPTIMALITY, SMALLEST_PIVOT, SMALLEST_WEIGHT};
use crate::arithmetic::{larger, vectorised};
use crate::model::Side;
use crate::sparse::form::State;
use crate::sparse::lu::IndexedVector;
use crate::sparse::scores::{best, score};
use crate::sparse::vector::sparse_dot;

/// Reduced costs that were updated more often than this are computed afresh before they are trusted.
const TRUSTED_UPDATES: usize = 16;
/// The most pivots for each variable in one solve.
const MAX_PIVOTS_PER_VARIABLE: usize = 50;
/// After this many pivots, the next solve starts from a new perturbation.
const PIVOTS_PER_PERTURBATION: u64 = 8;

/// How a solve in floats ended. It is a claim, for a `Certifier` to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The basis is optimal within the tolerances.
    Optimal,
    /// The cost falls for ever as this variable moves.
    Unbounded(usize),
    /// No move brings a basic variable back to this bound.
    Infeasible(Side),
    /// The basis is the best that floats could find.
    Unsure,
}

#[derive(Clone)]
pub struct Primal {
    /// The squared length of each nonbasic variable's edge, in the space of the reference variables.
    weights: Vec<f64>,
    is_reference: Vec<bool>,
    scores: Vec<u32>,
    /// The entering edge solved with the transposed basis, by slots and by rows.
    projection: IndexedVector<f64>,
    projection_by_row: Vec<f64>,
    /// Each column's product with that.
    overlaps: Vec<f64>,
    /// The slots whose bounds are reached nearly first.
    near: Vec<u32>,
    perturbation: f64,
    /// The basis's count of pivots when all its variables were last perturbed.
    perturbed_at: u64,
}

enum Step {
    Moved,
    Unbounded,
    Inaccurate,
}

impl Primal {
    pub fn new(basis: &Basis<'_>) -> Self {
        let count = basis.states.len();
        Self {
            weights: vec![1.0; count],
            is_reference: vec![false; count],
            scores: vec![0; count],
            projection: basis.lu.vector(),
            projection_by_row: vec![0.0; basis.form.height],
            overlaps: vec![0.0; count],
            near: Vec::new(),
            perturbation: 0.0,
            perturbed_at: 0,
        }
    }

    /// Measures edges in the space of the variables that are nonbasic now, where each has length 1.
    pub fn reset_weights(&mut self, basis: &Basis<'_>) {
        self.weights.fill(1.0);
        let is_nonbasic = basis.states.iter().map(|state| *state != State::Basic);
        self.is_reference.iter_mut().zip(is_nonbasic).for_each(|(flag, is)| *flag = is);
    }

    /// Perturbs the basic variables' bounds by about this much, and later those of others.
    pub fn perturb(&mut self, basis: &mut Basis<'_>, amount: f64) {
        (self.perturbation, self.perturbed_at) = (amount, basis.pivots);
        for j in 0..basis.states.len() {
            if basis.states[j] == State::Basic {
                self.perturb_bounds(basis, j);
                let basic = &mut basis.basics[basis.lu.slot(j)];
                [basic.lower, basic.upper] = basis.bounds[j];
            }
        }
    }

    /// Whether pivots have left the basic variables at uneven distances from their perturbed bounds.
    /// The near ones then block every step, and a new perturbation saves many pivots.
    pub fn is_perturbation_stale(&self, basis: &Basis<'_>) -> bool {
        basis.pivots >= self.perturbed_at + PIVOTS_PER_PERTURBATION
    }

    fn perturb_bounds(&self, basis: &mut Basis<'_>, variable: usize) {
        let ([lower, upper], amount) = (basis.bounds[variable], self.perturbation * basis.random());
        let [true_lower, true_upper] = basis.true_bounds[variable];
        if true_lower < true_upper && amount > 0.0 {
            let (below, above) = (amount * (1.0 + lower.abs()), amount * (1.0 + upper.abs()));
            basis.bounds[variable] = [lower - below, upper + above];
        }
    }

    /// Pivots from a feasible basis to the optimum within the working bounds.
    pub fn solve(&mut self, basis: &mut Basis<'_>, stop: &Stop) -> Result<Ending, Halt> {
        self.reprice(basis);
        let (mut updates, mut has_rejected) = (0, false);
        for round in 0..MAX_PIVOTS_PER_VARIABLE * (basis.states.len() + 20) {
            if round % 16 == 0 {
                basis.check(stop)?;
            }
            if basis.lu.is_stale() {
                self.refactorise(basis);
                updates = 0;
            }
            let Some(entering) = best(&self.scores) else {
                if updates <= if has_rejected { 0 } else { TRUSTED_UPDATES } {
                    return Ok(if has_rejected { Ending::Unsure } else { Ending::Optimal });
                }
                self.reprice(basis);
                (updates, has_rejected) = (0, false);
                continue;
            };
            match self.step(basis, entering) {
                Step::Moved => updates += 1,
                _ if basis.lu.updates() > 0 || updates > 0 => {
                    self.refactorise(basis);
                    updates = 0;
                }
                Step::Unbounded => return Ok(Ending::Unbounded(entering)),
                Step::Inaccurate => (self.scores[entering], has_rejected) = (0, true),
            }
        }
        Ok(Ending::Unsure)
    }

    /// Factorises anew, and shifts each bound that the fresh values violate.
    fn refactorise(&mut self, basis: &mut Basis<'_>) {
        basis.factorise();
        basis.compute_values();
        for (slot, variable) in basis.lu.basic() {
            let (basic, [lower, upper]) = (&mut basis.basics[slot], basis.true_bounds[variable]);
            if basic.infeasibility() > FEASIBILITY && lower < upper {
                (basic.lower, basic.upper) =
                    (basic.lower.min(basic.value), basic.upper.max(basic.value));
                basis.bounds[variable] = [basic.lower, basic.upper];
            }
        }
        self.reprice(basis);
    }

    fn reprice(&mut self, basis: &mut Basis<'_>) {
        basis.compute_reduced_costs();
        self.rescore_all(basis);
    }

    #[inline(always)]
    fn rescore(&mut self, basis: &Basis<'_>, j: usize) {
        self.scores[j] = score(basis.dual_infeasibility(j), self.weights[j], OPTIMALITY);
    }

    fn rescore_all(&mut self, basis: &Basis<'_>) {
        let count = self.scores.len();
        let (reduced, weights) = (&basis.reduced[..count], &self.weights[..count]);
        let (rises, falls) = (&basis.rises[..count], &basis.falls[..count]);
        vectorised(
            #[inline(always)]
            || {
                for (j, slot) in self.scores.iter_mut().enumerate() {
                    let gain = larger(reduced[j] * rises[j], reduced[j] * falls[j]);
                    *slot = score(gain, weights[j], OPTIMALITY);
                }
            },
        );
    }

    /// Moves a nonbasic variable the way that lowers the cost, as far as it can go.
    fn step(&mut self, basis: &mut Basis<'_>, entering: usize) -> Step {
        basis.compute_column(entering);
        let sign = basis.reduced[entering].signum();
        let [lower, upper] = basis.bounds[entering];
        let leaving = self.ratio_test(basis, sign, upper - lower);
        let step = leaving.map_or(upper - lower, |(_, step)| step);
        if !step.is_finite() {
            return Step::Unbounded;
        }
        if let Some((slot, _)) = leaving {
            basis.compute_inverse_row(slot);
            basis.compute_row();
            if !basis.is_pivot_accurate(slot, entering) {
                return Step::Inaccurate;
            }
        }

        for (slot, entry) in basis.column.entries() {
            basis.basics[slot].value += sign * step * entry;
        }
        let Some((slot, _)) = leaving else {
            basis.set_state(entering, if sign < 0.0 { State::Upper } else { State::Lower });
            self.rescore(basis, entering);
            return Step::Moved;
        };
        let (variable, to_upper) =
            (basis.lu.variable(slot), sign * basis.column.values[slot] > 0.0);
        self.update_prices(basis, entering, variable);

        // The leaving variable stays where it is, so that a step of no length moves nothing else.
        if basis.bounds[variable][0] < basis.bounds[variable][1] {
            basis.bounds[variable][usize::from(to_upper)] = basis.basics[slot].value;
        }
        let value = Basis::nonbasic_value(basis.states[entering], [lower, upper]) - sign * step;
        if step < FEASIBILITY {
            self.perturb_bounds(basis, entering);
        }
        basis.exchange(slot, to_upper, entering, value);
        self.rescore(basis, variable);
        self.scores[entering] = 0;
        Step::Moved
    }

    /// Of the bounds that are reached within a tolerance of the first, the slot with the largest
    /// pivot, and the step to it. Each basic variable changes by `sign` times its entry. `None` if
    /// the entering variable covers its `range` first.
    fn ratio_test(&mut self, basis: &Basis<'_>, sign: f64, range: f64) -> Option<(usize, f64)> {
        let ratio = |slot: usize| {
            let (basic, change) = (&basis.basics[slot], sign * basis.column.values[slot]);
            let gaps = [basic.value - basic.lower, basic.upper - basic.value];
            (larger(gaps[usize::from(change > 0.0)], -FEASIBILITY / 2.0), change.abs())
        };
        let mut furthest = f64::INFINITY;
        self.near.clear();
        for &slot in &basis.column.indices {
            let (gap, rate) = ratio(slot as usize);
            if gap < furthest * rate && rate > SMALLEST_PIVOT {
                furthest = furthest.min((gap + FEASIBILITY) / rate);
                self.near.push(slot);
            }
        }
        let (mut fastest, mut best) = (0.0, None);
        for &slot in self.near.iter().filter(|_| range > furthest) {
            let (gap, rate) = ratio(slot as usize);
            if gap <= furthest * rate && rate > fastest {
                (fastest, best) = (rate, Some((slot as usize, (gap / rate).max(0.0))));
            }
        }
        best
    }

    /// Carries the reduced costs and the weights past the pivot.
    fn update_prices(&mut self, basis: &mut Basis<'_>, entering: usize, leaving: usize) {
        let own = f64::from(u8::from(self.is_reference[entering]));
        let mut length = own;
        self.projection.clear();
        for (slot, entry) in basis.column.entries() {
            if self.is_reference[basis.lu.variable(slot)] {
                self.projection.add(slot, entry, &1.0);
                length += entry * entry;
            }
        }
        basis.lu.btran(&mut self.projection);
        let (inverse, cost) = (1.0 / basis.row.values[entering], basis.reduced[entering]);
        let prices = PriceUpdate { inverse, cost, length, own };

        let count = self.weights.len();
        basis.row.factors.clear();
        let by_row = self.projection.entries().map(|(i, value)| (basis.lu.row(i) as u32, *value));
        basis.row.factors.extend(by_row);
        let row_wise = basis.rows.cost(&basis.row.factors).0 + count / 2;
        let entries = basis.row.entries();
        let column_wise = entries * (8 + basis.form.size() / count);
        basis.work += row_wise.min(column_wise) as u64;
        if column_wise < row_wise {
            basis.row.list();
            basis.row.factors.iter().for_each(|&(i, y)| self.projection_by_row[i as usize] = y);
            for j in basis.row.indices.iter().map(|&j| j as usize) {
                let overlap = sparse_dot(basis.form.columns.vector(j), &self.projection_by_row);
                let entry = basis.row.values[j];
                prices.apply(&mut basis.reduced[j], &mut self.weights[j], entry, overlap);
                self.scores[j] = score(basis.dual_infeasibility(j), self.weights[j], OPTIMALITY);
            }
            basis.row.factors.iter().for_each(|&(i, _)| self.projection_by_row[i as usize] = 0.0);
        } else {
            self.overlaps.fill(0.0);
            basis.rows.add(&mut self.overlaps, &basis.row.factors);
            let (reduced, weights) = (&mut basis.reduced[..count], &mut self.weights[..count]);
            let (row, overlaps) = (&basis.row.values[..count], &self.overlaps[..count]);
            let (rises, falls) = (&basis.rises[..count], &basis.falls[..count]);
            let scores = &mut self.scores[..count];
            vectorised(
                #[inline(always)]
                || update_all(prices, [reduced, weights], [row, overlaps, rises, falls], scores),
            );
        }
        basis.reduced[leaving] = -cost * inverse;
        self.weights[leaving] = larger(length * inverse * inverse, SMALLEST_WEIGHT);
    }
}

/// What a pivot does to every other nonbasic variable.
#[derive(Clone, Copy)]
struct PriceUpdate {
    /// One over the pivot, and the entering variable's reduced cost.
    inverse: f64,
    cost: f64,
    /// The squared length of its edge, and its own part in that.
    length: f64,
    own: f64,
}

impl PriceUpdate {
    /// For a variable with this entry in the pivot's row, and this product with the entering edge.
    #[inline(always)]
    fn apply(self, reduced: &mut f64, weight: &mut f64, entry: f64, overlap: f64) {
        let ratio = entry * self.inverse;
        *reduced -= ratio * self.cost;
        let updated = *weight + ratio * (ratio * self.length - 2.0 * overlap);
        *weight = larger(updated, SMALLEST_WEIGHT + ratio * ratio * self.own);
    }
}

/// Updates and scores every variable in one pass.
#[inline(always)]
fn update_all(
    prices: PriceUpdate,
    [reduced, weights]: [&mut [f64]; 2],
    given: [&[f64]; 4],
    scores: &mut [u32],
) {
    let count = scores.len();
    let (reduced, weights) = (&mut reduced[..count], &mut weights[..count]);
    let (row, overlaps) = (&given[0][..count], &given[1][..count]);
    let (rises, falls) = (&given[2][..count], &given[3][..count]);
    for j in 0..count {
        let (mut cost, mut weight) = (reduced[j], weights[j]);
        prices.apply(&mut cost, &mut weight, row[j], overlaps[j]);
        scores[j] = score(larger(cost * rises[j], cost * falls[j]), weight, OPTIMALITY);
        (reduced[j], weights[j]) = (cost, weight);
    }
}
