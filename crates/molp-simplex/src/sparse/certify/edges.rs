//! What a walk over bases asks of a dense dictionary, answered from a sparse factorisation.

use std::cmp::Ordering;

use molp_run::{Halt, Stop};

use super::basis::{Certifier, size_of};
use super::ratio::Ratio;
use crate::arithmetic::{Field, LAST_DIGIT, cleared, negated_if};
use crate::dense::Perturbation;
use crate::model::Side;
use crate::sparse::form::State;
use crate::sparse::vector::add_scaled;

/// The move that takes one nonbasic variable away from its bound.
pub struct Edge<F> {
    /// The bound that stops it first once ties are perturbed away, or `None` on a ray.
    pub end: Option<Side>,
    /// Whether it gets anywhere.
    pub has_length: bool,
    /// The other bounds that hold with equality where it ends, or all along the ray.
    pub tight: Vec<Side>,
    /// The change in each column and row.
    pub direction: Vec<F>,
}

/// How fast a linear function rises with each nonbasic variable.
pub struct Rates<F> {
    /// The rate for each variable.
    pub values: Vec<F>,
    /// What their error is in proportion to.
    pub size: f64,
}

impl<F: Field> Certifier<'_, F> {
    /// The bounds of the nonbasic variables, those of fixed variables aside.
    pub fn nonbasic_sides(&self) -> impl Iterator<Item = Side> {
        let rests = |&j: &usize| self.states[j] != State::Basic && !self.form.is_fixed[j];
        (0..self.states.len())
            .filter(rests)
            .map(|variable| Side { variable, upper: self.states[variable] == State::Upper })
    }

    /// The fixed variables that are not basic.
    pub fn nonbasic_fixed(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&j| self.states[j] != State::Basic && self.form.is_fixed[j])
    }

    /// The columns at the basis, with each that is zero cleared of rounding, if all are precise.
    /// Also gives what the error of each scaled objective there is in proportion to.
    #[inline(never)]
    pub fn vertex(&mut self) -> Result<(Vec<F>, Vec<f64>), Halt> {
        let (mut moves, size) = (self.conditioning(), size_of(&self.point));
        let mut x = self.point[..self.form.width].to_vec();
        for (value, moved) in x.iter_mut().zip(&mut moves) {
            // A column that is cleared has no error left to cancel the others' in an objective.
            if value.sure_sign(LAST_DIGIT * (size + moved.approx().abs()))?.is_eq() {
                (*value, *moved) = (F::ZERO, F::ZERO);
            }
        }
        Ok((x, self.form.image(&moves).iter().map(|moved| size + moved.approx().abs()).collect()))
    }

    /// The bounds of basic variables that hold with equality, those of fixed variables aside.
    #[inline(never)]
    pub fn tight_sides(&self) -> Result<Vec<Side>, Halt> {
        let (mut tight, size) = (Vec::new(), size_of(&self.point));
        for side in self.basic_sides().filter(|side| !self.form.is_fixed[side.variable]) {
            let sign = self.gap(side).map(|gap| gap.sure_sign(size)).transpose()?;
            tight.extend((sign == Some(Ordering::Equal)).then_some(side));
        }
        Ok(tight)
    }

    /// The reduced costs of the objectives under `weights`.
    #[inline(never)]
    pub fn reduced_costs(&mut self, weights: &[F]) -> Rates<F> {
        let mut costs = vec![F::ZERO; self.states.len()];
        self.form.weigh(weights, &mut costs);
        self.rates(costs)
    }

    /// A basic variable's row in the dictionary.
    pub(super) fn row(&mut self, variable: usize) -> Rates<F> {
        let mut costs = vec![F::ZERO; self.states.len()];
        costs[variable] = F::ONE;
        self.rates(costs)
    }

    #[inline(never)]
    fn rates(&mut self, mut costs: Vec<F>) -> Rates<F> {
        let duals = self.duals(&costs);
        for (i, dual) in duals.iter().enumerate().filter(|(_, dual)| !dual.is_stored_zero()) {
            add_scaled(&mut costs, self.form.rows.vector(i), &dual.negated());
        }
        Rates { size: size_of(&duals).max(size_of(&costs)), values: costs }
    }

    /// Makes a basis that is optimal under `weights` fit to walk from: every free variable enters
    /// it, and every fixed one leaves that can. Gives the direction of a line if there is no vertex.
    pub fn make_vertex_basis(
        &mut self,
        weights: &[F],
        stop: &Stop,
    ) -> Result<Option<Vec<F>>, Halt> {
        if let Some(line) = self.enter_free_variables(stop)?.first() {
            return cleared(line, size_of(line)).map(Some);
        }
        self.remove_fixed_variables(weights, stop).map(|()| None)
    }

    /// Takes every free variable into a feasible basis that can enter. Gives the direction of each
    /// other, along which the feasible set holds a line.
    #[inline(never)]
    pub fn enter_free_variables(&mut self, stop: &Stop) -> Result<Vec<Vec<F>>, Halt> {
        let (form, mut lines) = (self.form, Vec::new());
        for (variable, bounds) in form.bounds.iter().enumerate() {
            if bounds.lower.is_none()
                && bounds.upper.is_none()
                && self.states[variable] != State::Basic
            {
                stop.check()?;
                self.compute_column(variable);
                let [up, down] = [false, true].map(|upper| Side { variable, upper });
                match self.ratio_test(up, &[], None)? {
                    Some(end) => self.exchange(variable, end.side)?,
                    None => match self.ratio_test(down, &[], None)? {
                        Some(end) => self.exchange(variable, end.side)?,
                        None => lines.push(self.direction(down)[..form.width].to_vec()),
                    },
                }
            }
        }
        Ok(lines)
    }

    /// Takes every fixed variable that can leave out of a basis that is optimal under `weights`.
    #[inline(never)]
    pub fn remove_fixed_variables(&mut self, weights: &[F], stop: &Stop) -> Result<(), Halt> {
        let fixed: Vec<usize> =
            self.lu.basic().map(|(_, j)| j).filter(|&j| self.form.is_fixed[j]).collect();
        for leaving in fixed {
            stop.check()?;
            if let Some(entering) = self.dual_ratio_test(leaving, weights)? {
                self.compute_column(entering);
                self.exchange(entering, Side { variable: leaving, upper: false })?;
            }
        }
        Ok(())
    }

    /// The variable that can take a fixed one's place with no reduced cost changing its sign.
    fn dual_ratio_test(&mut self, leaving: usize, weights: &[F]) -> Result<Option<usize>, Halt> {
        let (row, costs) = (self.row(leaving), self.reduced_costs(weights));
        let mut best: Option<Ratio<F>> = None;
        for side in self.nonbasic_sides() {
            let [entry, cost] = [&row, &costs].map(|rates| &rates.values[side.variable]);
            let sign = entry.sure_sign(row.size)?;
            if sign.is_ne() {
                let (gap, rate) = (negated_if(cost, side.upper), negated_if(entry, sign.is_lt()));
                let next = Ratio { side, gap, rate };
                let lead = best.as_ref().map(|best| next.compare(best, [costs.size, row.size]));
                let is_larger = |best: &Ratio<F>| next.rate.approx() > best.rate.approx();
                match lead.transpose()? {
                    Some(Ordering::Greater) => {}
                    Some(Ordering::Equal) if !best.as_ref().is_some_and(is_larger) => {}
                    _ => best = Some(next),
                }
            }
        }
        Ok(best.map(|best| best.side.variable))
    }

    /// The edge that leaves a nonbasic bound.
    #[inline(never)]
    pub fn edge(&mut self, left: Side, perturbation: &Perturbation) -> Result<Edge<F>, Halt> {
        let mut direction = vec![F::ZERO; self.states.len()];
        direction[left.variable] = negated_if(&F::ONE, left.upper);
        self.complete(&mut direction);
        let (size, rate_size) = (size_of(&self.point), size_of(&direction));
        let direction = cleared(&direction, rate_size)?;

        // A fixed variable that is still basic follows from the others, and never moves.
        let sides = self.basic_sides().filter(|side| !self.form.is_fixed[side.variable]);
        let (mut closing, mut tight) = (Vec::<Ratio<F>>::new(), Vec::new());
        for side in sides.chain([Side { upper: !left.upper, ..left }]) {
            let Some(gap) = self.gap(side) else { continue };
            let rate = negated_if(&direction[side.variable], !side.upper);
            match rate.sure_sign(rate_size)? {
                Ordering::Less => {}
                Ordering::Equal => tight.extend(gap.sure_sign(size)?.is_eq().then_some(side)),
                Ordering::Greater => {
                    let next = Ratio { side, gap, rate };
                    let lead = closing.first().map(|first| next.compare(first, [size, rate_size]));
                    match lead.transpose()? {
                        Some(Ordering::Greater) => {}
                        Some(Ordering::Equal) => closing.push(next),
                        _ => closing = vec![next],
                    }
                }
            }
        }

        let Some(mut first) = closing.pop() else {
            return Ok(Edge { end: None, has_length: true, tight, direction });
        };
        let mut first_row = None;
        for mut next in closing {
            let kept = first_row.get_or_insert_with(|| self.row(first.side.variable));
            let row = self.row(next.side.variable);
            if self.is_first([(&next, &row), (&first, kept)], left, rate_size, perturbation)? {
                std::mem::swap(&mut first, &mut next);
                *kept = row;
            }
            tight.push(next.side);
        }
        let has_length = first.gap.sure_sign(size)?.is_gt();
        Ok(Edge { end: Some(first.side), has_length, tight, direction })
    }

    /// Whether, of two bounds that are reached together, the first is first once perturbed.
    fn is_first(
        &self,
        tied: [(&Ratio<F>, &Rates<F>); 2],
        left: Side,
        rate_size: f64,
        perturbation: &Perturbation,
    ) -> Result<bool, Halt> {
        // A bound's own relaxation puts it later, and those of the nonbasic bounds shift both.
        let [own, other] = tied.map(|(bound, _)| perturbation.rank(bound.side));
        let (mut deciding, mut is_first) = (own.min(other), own > other);
        let size = [tied[0].1.size.max(tied[1].1.size), rate_size];
        for side in self.nonbasic_sides().filter(|side| *side != left) {
            let rank = perturbation.rank(side);
            if rank < deciding
                && tied.iter().any(|(_, row)| !row.values[side.variable].is_stored_zero())
            {
                let [a, b] = tied.map(|(bound, row)| Ratio {
                    side,
                    gap: negated_if(&row.values[side.variable], side.upper == bound.side.upper),
                    rate: bound.rate.clone(),
                });
                match a.compare(&b, size)? {
                    Ordering::Equal => {}
                    order => (deciding, is_first) = (rank, order.is_lt()),
                }
            }
        }
        Ok(is_first)
    }
}
