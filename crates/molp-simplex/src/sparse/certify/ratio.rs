//! The ratio test with no tolerance. Floats rule out every bound that is clearly not the first.

#![expect(clippy::neg_cmp_op_on_partial_ord, reason = "a NaN must count as a doubt")]

use std::cmp::Ordering;

use molp_run::Halt;

use super::basis::{Certifier, sign, tolerance};
use crate::arithmetic::{Field, cross_difference, negated_if};
use crate::model::Side;

/// Covers the rounding in a quotient of two float estimates.
const ROUNDING: f64 = 1.0 + 8.0 * f64::EPSILON;

/// A bound, how far off it is, and how fast a move closes that gap.
pub struct Ratio<F> {
    pub side: Side,
    pub gap: F,
    pub rate: F,
}

/// Which of two bounds that are reached together counts as the first.
pub type TieBreak<'a, F> = &'a dyn Fn(&Ratio<F>, &Ratio<F>) -> Result<Ordering, Halt>;

impl<F: Field> Ratio<F> {
    /// Which gap closes first, where gaps and rates have errors in proportion to these sizes. Both
    /// rates must be positive.
    pub fn compare(&self, other: &Self, sizes: [f64; 2]) -> Result<Ordering, Halt> {
        let (difference, size) = cross_difference([self, other].map(|r| [&r.gap, &r.rate]), sizes);
        sign(&difference, size)
    }
}

impl<F: Field> Certifier<'_, F> {
    /// The bound that first stops the move from `left` along the last column. `None` on a ray.
    ///
    /// A bound in the sorted list `violated` stops a move that repairs it, and no other. Without a
    /// `tie_break`, a fixed variable and then the largest pivot wins a tie.
    #[inline(never)]
    pub(super) fn ratio_test(
        &self,
        left: Side,
        violated: &[Side],
        tie_break: Option<TieBreak<'_, F>>,
    ) -> Result<Option<Ratio<F>>, Halt> {
        let rate_error = tolerance::<F>(self.column_size);
        let own = Side { upper: !left.upper, ..left };
        let is_violated = |side: &Side| violated.binary_search(side).is_ok();
        // The bound that a variable moves towards, unless it has to pass the other first.
        let ahead = |variable: usize, upper: bool| {
            let [front, back] = [upper, !upper].map(|upper| Side { variable, upper });
            if violated.is_empty() {
                Some(front)
            } else if is_violated(&back) {
                Some(back)
            } else {
                Some(front).filter(|front| !is_violated(front))
            }
        };

        let (own_gap, own_error) = self.gap_estimate(own);
        let (mut longest, mut near, mut has_doubt) = (own_gap + own_error, Vec::new(), false);
        for (slot, entry) in self.column.entries() {
            let (variable, rate) = (self.lu.variable(slot), entry.approx().abs());
            let Ok(way) = entry.sign_beyond(rate_error) else {
                has_doubt = true;
                continue;
            };
            let Some(side) = ahead(variable, way.is_lt() != left.upper) else { continue };
            let (gap, error) = self.gap_estimate(side);
            if gap.is_finite() && !(gap.abs() - error > longest * (rate + rate_error) * ROUNDING) {
                if rate > 2.0 * rate_error && rate.is_finite() {
                    longest = longest.min((gap.abs() + error) / (rate - rate_error) * ROUNDING);
                }
                near.push((side, slot, gap.abs() - error, rate, way.is_lt()));
            }
        }

        let mut first = self.gap(own).map(|gap| Ratio { side: own, gap, rate: F::ONE });
        for (side, slot, least_gap, rate, is_negative) in near {
            if least_gap > longest * (rate + rate_error) * ROUNDING {
                continue;
            }
            let Some(gap) = self.gap(side) else { continue };
            let rate = negated_if(&self.column.values[slot], is_negative);
            let next = Ratio { side, gap: negated_if(&gap, is_violated(&side)), rate };
            let Some(first) = &mut first else {
                first = Some(next);
                continue;
            };
            // No gap is negative, so one that is not zero is the longer.
            let mut order = match (next.gap.is_known_zero(), first.gap.is_known_zero()) {
                (false, false) => next.compare(first, [self.point_size, self.column_size])?,
                (is_zero, other_is_zero) => other_is_zero.cmp(&is_zero),
            };
            if order.is_eq() {
                let merit = |r: &Ratio<F>| (self.form.is_fixed[r.side.variable], r.rate.approx());
                order = match tie_break {
                    Some(tie_break) => tie_break(&next, first)?,
                    None if merit(&next) > merit(first) => Ordering::Less,
                    None => Ordering::Greater,
                };
            }
            if order.is_lt() {
                *first = next;
            }
        }
        if has_doubt {
            self.check_unsure_rates(first.as_ref())?;
        }
        Ok(first)
    }

    /// Fails if a variable whose rate has no sure sign could reach a bound before the move ends.
    fn check_unsure_rates(&self, end: Option<&Ratio<F>>) -> Result<(), Halt> {
        let error = tolerance::<F>(self.column_size);
        if end.is_some_and(|end| end.gap.is_known_zero()) {
            return Ok(());
        }
        let step = end.map_or(f64::INFINITY, |end| {
            (end.gap.approx().abs() + tolerance::<F>(self.point_size)) / (end.rate.approx() - error)
        });
        for (slot, entry) in self.column.entries().filter(|(_, e)| e.sign_beyond(error).is_err()) {
            for upper in [false, true] {
                let gap = self.gap(Side { variable: self.lu.variable(slot), upper });
                let needed =
                    step * (error + entry.approx().abs()) + tolerance::<F>(self.point_size);
                if gap.is_some_and(|gap| !(gap.approx().abs() > needed)) {
                    return Err(Halt::Unsettled);
                }
            }
        }
        Ok(())
    }
}
