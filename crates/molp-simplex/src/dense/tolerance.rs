//! How far from zero a computed number must be before its sign is accepted.
//!
//! A value inside the tolerance is not zero but in doubt, and a finer arithmetic settles it. So a
//! tolerance that is too wide costs only time.

use crate::arithmetic::larger;

/// The fixed margin, in units of the roundoff. It covers the error that ordinary pivots add up to
/// between two refactorisations.
const MARGIN: f64 = 16384.0;

/// The margin on the term that grows with the square of the largest entry. That term covers an
/// ill-conditioned basis, whose inverse magnifies errors from both sides.
const CONDITION_MARGIN: f64 = 16.0;

/// The part of the fixed margin that is kept for the error in inherited entries.
const INHERITED_MARGIN: f64 = 256.0;

/// The margin on an error that has been seen, for those in the other entries.
const NOISE_MARGIN: f64 = 256.0;

/// Entries this many times larger than just after the last refactorisation call for another.
const MAX_GROWTH: f64 = 64.0;

/// The widest tolerance that the `simplex` backend takes for zero. The default search has no such
/// limit, since it takes no small number for zero.
pub const MAX_ZERO_TOLERANCE: f64 = 1e-7;

/// A float entry of a ray's direction must be this many tolerances from zero. Errors keep far below
/// the tolerance, so that leaves it about ten digits.
pub const DIRECTION_CLEARANCE: f64 = 1e7;

/// The magnitudes that a tableau's entries have passed through, which bound its rounding error.
#[derive(Clone, Copy, Debug)]
pub struct ErrorEstimate {
    /// The relative error of one operation; 0 in exact arithmetic.
    roundoff: f64,
    /// The growth of the tableau that the entries were copied from, or 1.
    inherited: f64,
    /// The largest coefficient since the entries were fresh, and at least 1.
    growth: f64,
    /// The largest change to a value since then, and at least `growth`.
    value_growth: f64,
    /// The [magnification](Self::magnification) when the entries were fresh.
    fresh_magnification: f64,
    /// The margin that the errors seen in coefficients call for. A step multiplies them by its length.
    noise_margin: f64,
    pivots: usize,
    tolerance: f64,
}

impl ErrorEstimate {
    /// The estimate for entries that come straight from scaled data.
    pub fn new(roundoff: f64) -> Self {
        let mut estimate = Self {
            roundoff,
            inherited: 1.0,
            growth: 1.0,
            value_growth: 1.0,
            fresh_magnification: 1.0,
            noise_margin: MARGIN,
            pivots: 0,
            tolerance: 0.0,
        };
        estimate.record(1.0, 1.0);
        estimate
    }

    /// The estimate whose [copy](Self::for_copy) allows for this error in entries from elsewhere.
    pub fn of_error(roundoff: f64, error: f64) -> Self {
        let mut estimate = Self::new(roundoff);
        let growth = error / (roundoff * INHERITED_MARGIN);
        estimate.record(growth, growth);
        estimate
    }

    /// The estimate for a new tableau made from this one's coefficients, the largest being `largest`.
    #[inline]
    pub fn for_copy(&self, largest: f64) -> Self {
        let mut estimate =
            Self { inherited: self.growth, growth: 1.0, value_growth: 1.0, pivots: 0, ..*self };
        estimate.record(largest, largest);
        estimate
    }

    /// Notes an operation that handled coefficients and values of these magnitudes.
    #[inline]
    pub fn record(&mut self, growth: f64, value_growth: f64) {
        if self.roundoff == 0.0 {
            return;
        }
        self.growth = larger(self.growth, growth);
        self.value_growth = larger(self.value_growth, larger(value_growth, self.growth));
        let condition = self.inherited * (INHERITED_MARGIN + CONDITION_MARGIN * self.growth);
        self.tolerance = self.roundoff * self.value_growth * (self.noise_margin + condition);
    }

    /// Notes errors that have been seen in a coefficient and in a value.
    #[inline]
    pub fn record_noise(&mut self, in_coefficient: f64, in_value: f64) {
        let margin = |noise: f64| NOISE_MARGIN * noise / self.roundoff;
        self.noise_margin = larger(self.noise_margin, margin(in_coefficient));
        self.record(1.0, margin(in_value) / self.noise_margin);
    }

    /// By how much the values and the errors that were seen have widened the tolerance.
    #[inline]
    fn magnification(&self) -> f64 {
        self.value_growth * self.noise_margin / MARGIN
    }

    /// Notes one more pivot.
    #[inline]
    pub fn count_pivot(&mut self) {
        self.pivots += 1;
    }

    /// Notes that the entries have just been rebuilt.
    pub fn mark_fresh(&mut self) {
        self.pivots = 0;
        self.fresh_magnification = self.magnification();
    }

    /// Whether rebuilding the entries is due, at the latest after `interval` pivots.
    #[inline]
    pub fn needs_rebuild(&self, interval: usize) -> bool {
        self.roundoff > 0.0
            && (self.pivots > interval
                || self.magnification() > MAX_GROWTH * self.fresh_magnification)
    }

    /// Whether rebuilding the entries could narrow the tolerance.
    pub fn has_grown(&self) -> bool {
        self.pivots > 0 && self.magnification() > MAX_GROWTH
    }

    /// The estimated bound on the error of any entry.
    #[inline]
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_in_a_coefficient_counts_for_the_length_of_a_step() {
        let mut estimate = ErrorEstimate::new(5e-32);
        estimate.record(1.0, 1e10);
        estimate.mark_fresh();
        estimate.record_noise(1e-24, 0.0);
        assert!(estimate.tolerance() > 1e-24 * 1e10 && estimate.needs_rebuild(100));
    }
}
