//! From the basis that floats have found to a proved answer. A good basis needs no pivot at all.

use std::cmp::Ordering;

use molp_run::{Halt, Stop};

use super::basis::{Certifier, sign, size_of, tolerance};
use super::ratio::Ratio;
use crate::arithmetic::{Field, as_floats, negated_if};
use crate::model::Side;
use crate::sparse::float::{Ending, Revised};
use crate::sparse::form::State;

/// A reduced cost whose float estimate exceeds this share of its terms has that estimate's sign.
/// The estimates are good to the last bit, so this is a bound on rounding and no tolerance.
const ESTIMATE_ERROR: f64 = 1e-12;
/// After this many steps of no length in a row, it follows Bland's rule, which cannot cycle.
const MAX_STALLED_PIVOTS: usize = 100;

/// A proved answer, in the form's units.
#[derive(Clone, Debug)]
pub enum Proof<F> {
    /// An optimal point, with the dual value of each row.
    Optimal {
        /// The columns.
        point: Vec<F>,
        /// The rows' duals.
        duals: Vec<F>,
    },
    /// The program is feasible, and the cost falls for ever in this direction of the columns.
    Unbounded(Vec<F>),
    /// These bounds cannot hold together, though any fewer of them can.
    Infeasible(Vec<Side>),
}

/// The bound that an edge leaves, and the one that it reaches unless it is a ray.
type Improving<F> = (Side, Option<Ratio<F>>);

struct Prices<'a, F> {
    costs: &'a [F],
    duals: Vec<F>,
    estimates: Vec<f64>,
    size: f64,
}

impl<F: Field> Certifier<'_, F> {
    /// The columns at a basis, if it is feasible.
    #[inline(never)]
    pub fn feasible_point(&mut self, states: &[State]) -> Result<Option<&[F]>, Halt> {
        self.adopt(states)?;
        self.locate();
        Ok(self.violated()?.is_empty().then(|| &self.point[..self.form.width]))
    }

    /// The cost under `weights` at a basis, with the size of its terms, if the basis is dual
    /// feasible. No feasible point then costs less.
    #[inline(never)]
    pub fn lower_bound(
        &mut self,
        weights: &[F],
        revised: &Revised<'_>,
    ) -> Result<Option<(F, f64)>, Halt> {
        let states = revised.states();
        self.adopt(states)?;
        let mut costs = vec![F::ZERO; states.len()];
        self.form.weigh(weights, &mut costs);
        let prices = self.prices(&costs);
        if self.entering(&prices, None, true)?.is_some() {
            return Ok(None);
        }
        let (mut bound, mut size) = (F::ZERO, prices.size);
        for (j, &state) in self.states.iter().enumerate() {
            if let Some(value) = self.form.bound(j, state).filter(|value| !value.is_stored_zero()) {
                bound = bound.add_product(&self.reduced_cost(j, &prices), value);
                size += prices.size * value.approx().abs();
            }
        }
        Ok(Some((bound, size)))
    }

    /// Has floats find a basis for the objectives under `weights`, and goes on from there.
    pub fn solve(
        &mut self,
        revised: &mut Revised<'_>,
        weights: &[F],
        stop: &Stop,
    ) -> Result<Proof<F>, Halt> {
        let ending = revised.minimize(&as_floats(weights).0, f64::INFINITY, stop)?;
        self.minimize(weights, revised.states(), ending, stop)
    }

    /// Minimises the objectives under `weights`, from the basis `states`, at which floats had the
    /// ending `claim`.
    #[inline(never)]
    pub fn minimize(
        &mut self,
        weights: &[F],
        states: &[State],
        claim: Ending,
        stop: &Stop,
    ) -> Result<Proof<F>, Halt> {
        let mut costs = vec![F::ZERO; states.len()];
        self.form.weigh(weights, &mut costs);
        self.minimize_costs(&costs, states, claim, stop)
    }

    /// An edge from this feasible basis along which the cost falls, and the bound that ends it. After
    /// many `stalled` pivots it follows Bland's rule.
    #[inline(never)]
    pub(super) fn improving_edge(
        &mut self,
        costs: &[F],
        stalled: usize,
    ) -> Result<Option<Improving<F>>, Halt> {
        let (prices, by_bland) = (self.prices(costs), stalled >= MAX_STALLED_PIVOTS);
        let Some(left) = self.entering(&prices, None, by_bland)? else { return Ok(None) };
        self.compute_column(left.variable);
        Ok(Some((left, self.ratio_test(left, &[], by_bland.then_some(&by_index))?)))
    }

    /// [`Self::minimize`] with a cost for each variable.
    #[inline(never)]
    pub(super) fn minimize_costs(
        &mut self,
        costs: &[F],
        states: &[State],
        claim: Ending,
        stop: &Stop,
    ) -> Result<Proof<F>, Halt> {
        self.adopt_until(states, stop)?;
        self.locate();
        let (mut one_at_a_time, mut stalled) = (false, 0);
        let mut hint = if let Ending::Unbounded(variable) = claim { Some(variable) } else { None };
        let mut unreached = if let Ending::Infeasible(side) = claim { Some(side) } else { None };

        // The basis after each power of two of pivots, which a cycle comes back to (Brent, 1980).
        let (mut pivots, mut earlier) = (0_usize, Vec::new());
        loop {
            stop.check()?;
            // As in the dense Phase I: the sum of the infeasibilities, and once that is stuck, one
            // at a time. A bound that floats could not reach comes before all that.
            let violated = self.violated()?;
            unreached = unreached.filter(|side| violated.contains(side));
            let priced = match &unreached {
                Some(side) => std::slice::from_ref(side),
                None if one_at_a_time => &violated[..violated.len().min(1)],
                None => &violated,
            };
            let is_feasible = violated.is_empty();
            let mut phase_one_costs = vec![F::ZERO; if is_feasible { 0 } else { costs.len() }];
            for side in priced {
                phase_one_costs[side.variable] = negated_if(&F::ONE, !side.upper);
            }
            let prices = self.prices(if is_feasible { costs } else { &phase_one_costs });

            let by_bland = stalled >= MAX_STALLED_PIVOTS;
            let Some(left) = self.entering(&prices, hint.take(), by_bland)? else {
                match *priced {
                    [] => {
                        let point = self.point[..self.form.width].to_vec();
                        return Ok(Proof::Optimal { point, duals: prices.duals });
                    }
                    [side] => return self.conflict(side, &prices).map(Proof::Infeasible),
                    _ => one_at_a_time = true,
                }
                continue;
            };
            self.compute_column(left.variable);
            let Some(end) = self.ratio_test(left, &violated, by_bland.then_some(&by_index))? else {
                let mut direction = self.direction(left);
                direction.truncate(self.form.width);
                return if is_feasible {
                    Ok(Proof::Unbounded(direction))
                } else {
                    Err(Halt::Unsettled)
                };
            };
            stalled = if end.gap.is_known_zero() { stalled + 1 } else { 0 };
            self.exchange(left.variable, end.side)?;
            pivots += 1;
            if !F::IS_EXACT && earlier == self.states {
                return Err(Halt::Unsettled);
            } else if pivots > 2 * MAX_STALLED_PIVOTS && pivots.is_power_of_two() {
                earlier.clone_from(&self.states);
            }
        }
    }

    fn violated(&self) -> Result<Vec<Side>, Halt> {
        let mut violated = Vec::new();
        for side in self.basic_sides() {
            if self.gap_sign(side)? == Some(Ordering::Less) {
                violated.push(side);
            }
        }
        violated.sort_unstable();
        Ok(violated)
    }

    fn prices<'c>(&mut self, costs: &'c [F]) -> Prices<'c, F> {
        let duals = self.duals(costs);
        self.work += self.form.size() as u64 / 2;
        let estimates = duals.iter().map(F::approx).collect();
        Prices { costs, estimates, size: size_of(&duals), duals }
    }

    fn reduced_cost(&self, variable: usize, prices: &Prices<'_, F>) -> F {
        prices.costs[variable]
            .minus(&F::sparse_dot(self.form.columns.vector(variable), &prices.duals))
    }

    /// A reduced cost's sign, and an estimate of it.
    #[inline]
    fn reduced_sign(&self, j: usize, prices: &Prices<'_, F>) -> Result<(Ordering, f64), Halt> {
        let (mut sum, mut column_size) = (prices.costs[j].approx(), 1.0);
        let mut size = sum.abs();
        for (i, value) in self.form.columns.vector(j) {
            let term = value.approx() * prices.estimates[*i as usize];
            (sum, size, column_size) =
                (sum - term, size + term.abs(), column_size + value.approx().abs());
        }
        if sum.abs() > ESTIMATE_ERROR * size + tolerance::<F>(prices.size * column_size) {
            return Ok((sum.total_cmp(&0.0), sum));
        }
        let reduced = self.reduced_cost(j, prices);
        Ok((sign(&reduced, prices.size * column_size)?, reduced.approx()))
    }

    /// The bound to leave in order to lower the cost: the first, or the one that lowers it fastest.
    fn entering(
        &self,
        prices: &Prices<'_, F>,
        hint: Option<usize>,
        takes_first: bool,
    ) -> Result<Option<Side>, Halt> {
        let (mut best, mut doubt) = (None, Ok(None));
        for j in hint.into_iter().chain(0..self.states.len()) {
            if self.states[j] == State::Basic
                || self.form.is_fixed[j]
                || self.held.get(j) == Some(&true)
            {
                continue;
            }
            // A doubt matters only if nothing else lowers the cost.
            let Ok((sign, estimate)) = self.reduced_sign(j, prices) else {
                doubt = Err(Halt::Unsettled);
                continue;
            };
            let can_fall = self.states[j] == State::Upper || self.form.bounds[j].lower.is_none();
            if sign.is_lt() && self.states[j] == State::Lower || sign.is_gt() && can_fall {
                let side = Side { variable: j, upper: sign.is_gt() };
                if takes_first || hint == Some(j) {
                    return doubt.and(Ok(Some(side)));
                } else if best.is_none_or(|(_, fastest)| estimate.abs() > fastest) {
                    best = Some((side, estimate.abs()));
                }
            }
        }
        best.map_or(doubt, |(side, _)| Ok(Some(side)))
    }

    /// A violated bound that no move can repair, with the bounds that hold it back.
    fn conflict(&self, violated: Side, prices: &Prices<'_, F>) -> Result<Vec<Side>, Halt> {
        let mut sides = vec![violated];
        for variable in (0..self.states.len()).filter(|&j| self.states[j] != State::Basic) {
            let (sign, _) = self.reduced_sign(variable, prices)?;
            sides.extend(sign.is_ne().then_some(Side { variable, upper: sign.is_lt() }));
        }
        sides.sort_unstable();
        Ok(sides)
    }
}

/// Bland's order on tied bounds.
fn by_index<F>(a: &Ratio<F>, b: &Ratio<F>) -> Result<Ordering, Halt> {
    Ok(a.side.cmp(&b.side))
}
