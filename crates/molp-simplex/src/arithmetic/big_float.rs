//! A float of 384 bits with a residue, for the signs that double-doubles leave in doubt.
//!
//! It is some ten times slower than those, and unlike fractions no slower on a large model.

use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;
use molp_model::Real;
use molp_run::Halt;

use super::double_double::DoubleDouble;
use super::field::Field;
use super::residue::Residue;
use super::ring::{Precision, Ring};
use super::wide_float::{BITS, WideFloat};

/// Digits, with the residue of the exact value that they stand for.
#[derive(Clone, Debug)]
pub struct BigFloat {
    digits: WideFloat,
    residue: Residue,
    /// The value as a float, or NaN if the exact value has no residue.
    estimate: f64,
}

impl BigFloat {
    /// A number of which no sign is sure.
    const UNKNOWN: Self = Self { estimate: f64::NAN, ..Self::ONE };

    #[inline]
    fn new(digits: WideFloat, residue: Residue) -> Self {
        match residue == Residue::ZERO {
            true => Self::ZERO,
            false => Self { digits, residue, estimate: digits.to_floats()[0] },
        }
    }

    /// A result of these operands, which has no sure sign if one of them has no residue.
    #[inline]
    fn of_operands(self, operands: &[&Self]) -> Self {
        if operands.iter().any(|operand| operand.estimate.is_nan()) { Self::UNKNOWN } else { self }
    }

    /// The nearest double-double, with the same residue.
    pub fn to_double_double(&self) -> DoubleDouble {
        let [high, low] = self.digits.to_floats().map(|part| part + 0.0 * self.estimate);
        DoubleDouble::from_bits([high.to_bits(), low.to_bits(), self.residue.0])
    }

    /// All that the number holds, as checkpoints store it.
    pub fn to_parts(&self) -> (Box<[u8]>, [u64; 2]) {
        let (mantissa, exponent) = self.digits.to_parts();
        (mantissa.to_le_bytes(), [exponent as u64, self.residue.0])
    }

    /// The number with these parts.
    pub fn from_parts(mantissa: &[u8], [exponent, residue]: [u64; 2]) -> Self {
        let digits = WideFloat::of_parts(&IBig::from_le_bytes(mantissa), (exponent as i32).into());
        Self::new(digits, Residue(residue))
    }
}

impl Ring for BigFloat {
    const PRECISION: Precision = Precision::DoubleDouble;
    /// Twenty digits above the truth, since a basis that is too ill-conditioned for the margin of
    /// double-doubles needs a wider margin here, and not only more digits.
    const ROUNDOFF: f64 = 1e-95;
    const ZERO: Self = Self { digits: WideFloat::ZERO, residue: Residue::ZERO, estimate: 0.0 };
    const ONE: Self = Self { digits: WideFloat::ONE, residue: Residue::ONE, estimate: 1.0 };

    fn plus(&self, other: &Self) -> Self {
        if self.is_known_zero() || other.is_known_zero() {
            return if self.is_known_zero() { other } else { self }.clone();
        }
        Self::new(self.digits.plus(&other.digits), self.residue.plus(other.residue))
            .of_operands(&[self, other])
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        Self::new(self.digits.times(&other.digits), self.residue.times(other.residue))
            .of_operands(&[self, other])
    }

    fn negated(&self) -> Self {
        let residue = Residue::ZERO.minus(self.residue);
        Self { digits: self.digits.negated(), residue, estimate: -self.estimate }
    }

    #[inline]
    fn approx(&self) -> f64 {
        self.estimate
    }

    #[inline]
    fn is_known_zero(&self) -> bool {
        self.residue == Residue::ZERO
    }
}

impl Field for BigFloat {
    const IS_EXACT: bool = false;
    const SMALLEST_PIVOT: f64 = 1e-60;
    const COST: u64 = 30;
    const ROUNDOFF_MARGIN: f64 = 1e20;

    fn of<N: Real>(value: &N) -> Self {
        let value = value.to_number();
        let (top, bottom) = (value.as_rational().numerator(), value.as_rational().denominator());
        let (digits, residue) = match (i64::try_from(top), u64::try_from(bottom)) {
            (Ok(top), Ok(bottom)) => {
                (WideFloat::of_fraction(top, bottom), Residue::of_fraction(top, bottom))
            }
            _ => {
                let (bits, bottom) = (BITS as usize + bottom.bit_len(), IBig::from(bottom.clone()));
                let digits = WideFloat::of_parts(&((top << bits) / &bottom), -(bits as i64));
                (digits, Residue::of(top).times(Residue::of(&bottom).reciprocal()))
            }
        };
        let is_lost = residue == Residue::ZERO && !top.is_zero();
        if is_lost { Self::UNKNOWN } else { Self::new(digits, residue) }
    }

    fn add_product(&self, a: &Self, b: &Self) -> Self {
        let residue = a.residue.times(b.residue);
        if residue == Residue::ZERO {
            return self.clone().of_operands(&[a, b]);
        }
        Self::new(self.digits.plus(&a.digits.times(&b.digits)), self.residue.plus(residue))
            .of_operands(&[self, a, b])
    }

    fn inverse(&self) -> Self {
        let residue = self.residue.reciprocal();
        let inverse = self.digits.inverse().map(|digits| Self::new(digits, residue));
        inverse.unwrap_or(Self::UNKNOWN).of_operands(&[self])
    }

    #[inline]
    fn is_stored_zero(&self) -> bool {
        self.is_known_zero()
    }

    fn sign_beyond(&self, error: f64) -> Result<Ordering, Halt> {
        let is_sure =
            self.is_known_zero() || self.estimate.abs() > error && self.estimate.is_normal();
        self.estimate.partial_cmp(&0.0).filter(|_| is_sure).ok_or(Halt::Unsettled)
    }

    fn result<N: Real>(&self) -> N {
        self.to_double_double().result()
    }

    fn distance(&self, other: &Self) -> f64 {
        self.digits.plus(&other.digits.negated()).to_floats()[0].abs()
            + 0.0 * (self.estimate + other.estimate)
    }
}

#[cfg(test)]
mod tests {
    use molp_model::Number;

    use super::*;

    fn big(text: &str) -> BigFloat {
        BigFloat::of(&text.parse::<Number>().unwrap())
    }

    #[test]
    fn it_tells_zero_from_a_difference_in_the_eightieth_digit() {
        let third = big("-3").inverse().negated();
        assert!(big("0.1").plus(&big("7/30")).minus(&third).is_known_zero());
        let tiny = third.minus(&big(&format!("0.{}", "3".repeat(80))));
        assert!((tiny.approx() * 3e80 - 1.0).abs() < 1e-14);
        assert_eq!(tiny.sure_sign(1.0), Ok(Ordering::Greater));
        let tinier = third.minus(&big(&format!("0.{}", "3".repeat(130))));
        assert_eq!(tinier.sure_sign(1.0), Err(Halt::Unsettled));
    }

    #[test]
    fn it_rounds_to_the_double_double_of_the_same_number() {
        for text in ["-2/3", "-1", "1", "1e-40", "123456789.125", "0", "1e200"] {
            let (narrowed, direct) =
                (big(text).to_double_double(), DoubleDouble::of(&text.parse::<Number>().unwrap()));
            assert_eq!(narrowed.to_bits()[2], direct.to_bits()[2]);
            assert!(narrowed.distance(&direct) <= 1e-30 * direct.approx().abs(), "{text}");
            let (mantissa, words) = big(text).to_parts();
            assert_eq!(BigFloat::from_parts(&mantissa, words).distance(&big(text)), 0.0);
        }
    }
}
