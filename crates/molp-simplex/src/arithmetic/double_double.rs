//! The second precision: 32 digits for a number's size, and a residue for whether it is exactly zero.
//!
//! Degenerate and tied problems are full of true zeros, which no float can tell from 10⁻⁴⁰. This
//! type can, at a cost that does not grow with the size of the fractions.

use dashu_int::IBig;
use molp_model::{Number, Real};

use super::residue::Residue;
use super::ring::{Precision, Ring};

/// A sum with residue zero that cancels to below this share of its terms is stored as a clean
/// zero, which keeps sparse tableaux sparse.
const CANCELLED: f64 = 1e-18;

/// The unevaluated sum `high + low`, with the residue of the exact value that it stands for.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble {
    pub(crate) high: f64,
    pub(crate) low: f64,
    residue: Residue,
}

/// `a + b` and the rounding error of that sum.
#[inline(always)]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

impl DoubleDouble {
    #[inline(always)]
    fn normalised(high: f64, low: f64, residue: Residue) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, residue }
    }

    /// All that the number holds, as checkpoints store it.
    pub fn to_bits(self) -> [u64; 3] {
        [self.high.to_bits(), self.low.to_bits(), self.residue.0]
    }

    /// The number with these bits.
    pub fn from_bits([high, low, residue]: [u64; 3]) -> Self {
        Self { high: f64::from_bits(high), low: f64::from_bits(low), residue: Residue(residue) }
    }

    /// The sum, with its rounding error left in even if it is known to be zero.
    #[inline(always)]
    pub(crate) fn raw_sum(&self, other: &Self) -> Self {
        let (high, error) = two_sum(self.high, other.high);
        Self::normalised(high, error + (self.low + other.low), self.residue.plus(other.residue))
    }

    pub(crate) fn from_real<N: Real>(value: &N) -> Self {
        let high = value.to_f64();
        if N::EXACT || !high.is_normal() {
            return Self::of(&value.to_number());
        }
        Self { high, low: 0.0, residue: Residue::of_float(high) }
    }

    fn of(value: &Number) -> Self {
        let (top, bottom) = (value.as_rational().numerator(), value.as_rational().denominator());
        if let (Ok(top), Ok(bottom)) = (i64::try_from(top), u64::try_from(bottom)) {
            return Self::of_fraction(top, bottom);
        }
        let high = value.to_f64();
        let bottom = Residue::of(&IBig::from(bottom.clone()));
        // A value outside the floats' range, or with no residue, leaves every sign in doubt.
        let usable = high.is_normal() && bottom != Residue::ZERO;
        Self {
            high: if usable { high } else { f64::NAN },
            low: (value - &Number::from_binary(high)).to_f64(),
            residue: Residue::of(top).times(bottom.reciprocal()),
        }
    }

    /// The nearest double-double to a fraction of two words.
    fn of_fraction(top: i64, bottom: u64) -> Self {
        let split = |word: i128| (word as f64, (word - word as f64 as i128) as f64);
        let ((top_high, top_low), (bottom_high, bottom_low)) =
            (split(top.into()), split(bottom.into()));
        let first = top_high / bottom_high;
        let rest = (-first).mul_add(bottom_high, top_high) + top_low - first * bottom_low;
        let residue = Residue::of_fraction(top, bottom);
        // A fraction with no residue leaves every sign in doubt.
        Self::normalised(
            if residue == Residue::ZERO && top != 0 { f64::NAN } else { first },
            rest / bottom_high,
            residue,
        )
    }

    pub(crate) fn reciprocal(&self) -> Self {
        self.reciprocal_with(self.residue.reciprocal())
    }

    #[inline]
    fn reciprocal_with(&self, residue: Residue) -> Self {
        let first = 1.0 / self.high;
        let error = (-self.high).mul_add(first, 1.0) - self.low * first;
        Self::normalised(first, error * first, residue)
    }

    pub(crate) fn reciprocals(numbers: &mut [Self]) {
        let is_unit = |number: &Self| number.high.abs() == 1.0 && number.residue.is_unit();
        let (mut products, mut product) = (Vec::new(), Residue::ONE);
        for number in numbers.iter().filter(|number| !is_unit(number)) {
            products.push(product);
            product = product.times(number.residue);
        }
        let mut inverse = product.reciprocal();
        let others = numbers.iter_mut().rev().filter(|number| !is_unit(number));
        for (number, earlier) in others.zip(products.into_iter().rev()) {
            let residue = inverse.times(earlier);
            inverse = inverse.times(number.residue);
            *number = number.reciprocal_with(residue);
        }
    }

    /// Adds a product, and leaves `low` to grow.
    #[inline(always)]
    pub(crate) fn add_unnormalised(&mut self, a: &Self, b: &Self) {
        let product = a.high * b.high;
        let small = a.low.mul_add(b.high, a.high.mul_add(b.low, a.high.mul_add(b.high, -product)));
        let (high, error) = two_sum(self.high, product);
        *self = Self {
            high,
            low: self.low + (error + small),
            residue: self.residue.plus(a.residue.times(b.residue)),
        };
    }

    #[inline(always)]
    pub(crate) fn renormalise(&mut self) {
        *self = if self.is_known_zero() {
            Self::ZERO
        } else {
            Self::normalised(self.high, self.low, self.residue)
        };
    }

    #[inline(always)]
    pub(crate) fn is_clean_zero(&self) -> bool {
        self.residue == Residue::ZERO && self.high == 0.0
    }
}

impl Ring for DoubleDouble {
    const PRECISION: Precision = Precision::DoubleDouble;
    const ROUNDOFF: f64 = f64::EPSILON * f64::EPSILON;
    const ZERO: Self = Self { high: 0.0, low: 0.0, residue: Residue::ZERO };
    const ONE: Self = Self { high: 1.0, low: 0.0, residue: Residue::ONE };

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let sum = self.raw_sum(other);
        let cancelled =
            sum.residue == Residue::ZERO && sum.high.abs() <= CANCELLED * self.high.abs();
        if cancelled { Self::ZERO } else { sum }
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let high = self.high * other.high;
        let low =
            self.high.mul_add(other.high, -high) + self.high * other.low + self.low * other.high;
        Self { high, low, residue: self.residue.times(other.residue) }
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self { high: -self.high, low: -self.low, residue: Residue::ZERO.minus(self.residue) }
    }

    #[inline(always)]
    fn approx(&self) -> f64 {
        self.high
    }

    #[inline(always)]
    fn is_known_zero(&self) -> bool {
        self.residue == Residue::ZERO && self.high.is_finite()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wide(text: &str) -> DoubleDouble {
        DoubleDouble::of(&text.parse().unwrap())
    }

    #[test]
    fn a_true_zero_is_told_from_a_tiny_number() {
        let third = wide("3").reciprocal();
        let zero = wide("0.1").plus(&wide("7/30")).minus(&third);
        let tiny = wide(&format!("0.{}", "3".repeat(50))).minus(&third);
        assert!(zero.is_known_zero());
        assert!(!tiny.is_known_zero() && tiny.approx().abs() < 1e-30);
    }

    #[test]
    fn it_keeps_about_thirty_digits() {
        let difference = wide("1.0000000000000000000001").minus(&DoubleDouble::ONE);
        assert!((difference.approx() / 1e-22 - 1.0).abs() < 1e-8);
    }
}
