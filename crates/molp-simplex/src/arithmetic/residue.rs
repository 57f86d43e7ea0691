//! Rational numbers modulo one large prime, in Montgomery form.
//!
//! Pivoting commutes with taking residues, so a residue shadows its exact value at a fixed cost. A
//! value of zero always has residue zero. Another value has it about once in 10¹⁸.

use std::cell::Cell;

use dashu_base::RemEuclid;
use dashu_int::IBig;

/// A prime with no pattern in binary or in decimal, so that tidy data does not run into it.
const PRIME: u64 = 3_133_965_575_612_453_627;

/// `1 / PRIME` modulo 2⁶⁴, by Newton's iteration.
const INVERSE: u64 = {
    let (mut inverse, mut round) = (PRIME, 0);
    while round < 6 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(PRIME.wrapping_mul(inverse)));
        round += 1;
    }
    inverse
};
const R: u64 = ((1u128 << 64) % PRIME as u128) as u64;
const R_SQUARED: u64 = (R as u128 * R as u128 % PRIME as u128) as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Residue(pub u64);

impl Residue {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(R);

    /// The residue of a fraction of two words. It is 0 if the denominator has none.
    pub fn of_fraction(top: i64, bottom: u64) -> Self {
        let size = Self::of_word(top.unsigned_abs()).times(Self::reciprocal_of_denominator(bottom));
        if top < 0 { Self::ZERO.minus(size) } else { size }
    }

    pub fn of(value: &IBig) -> Self {
        Self::of_word(value.rem_euclid(IBig::from(PRIME)).try_into().unwrap_or(0))
    }

    #[inline]
    pub fn of_word(word: u64) -> Self {
        Self(word % PRIME).times(Self(R_SQUARED))
    }

    /// One over a word. A model's numbers share few denominators, so the last ones are remembered.
    pub fn reciprocal_of_denominator(word: u64) -> Self {
        thread_local! {
            static KNOWN: [Cell<(u64, Residue)>; 256] = const { [const { Cell::new((1, Residue::ONE)) }; 256] };
        }
        KNOWN.with(|known| {
            let entry = &known[(word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize];
            if entry.get().0 != word {
                entry.set((word, Self::of_word(word).reciprocal()));
            }
            entry.get().1
        })
    }

    /// Whether it is 1 or -1.
    #[inline]
    pub fn is_unit(self) -> bool {
        self == Self::ONE || self == Self::ZERO.minus(Self::ONE)
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self(sum.min(sum.wrapping_sub(PRIME)))
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        let difference = self.0.wrapping_sub(other.0);
        Self(difference.min(difference.wrapping_add(PRIME)))
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        let multiple = u128::from((product as u64).wrapping_mul(INVERSE)) * u128::from(PRIME);
        Self((product >> 64) as u64).minus(Self((multiple >> 64) as u64))
    }

    /// The residue of a normal float's binary value.
    pub fn of_float(value: f64) -> Self {
        const HALF: Residue = Residue(if R.is_multiple_of(2) { R / 2 } else { (R + PRIME) / 2 });
        let mantissa = value.to_bits() & ((1 << 52) - 1) | 1 << 52;
        let twos = mantissa.trailing_zeros();
        let exponent = (value.to_bits() >> 52 & 0x7ff) as i64 - 1075 + i64::from(twos);
        let base = if exponent < 0 { HALF } else { Self::ONE.plus(Self::ONE) };
        let size = Self(mantissa >> twos)
            .times(Self(R_SQUARED))
            .times(base.power(exponent.unsigned_abs()));
        if value < 0.0 { Self::ZERO.minus(size) } else { size }
    }

    /// The reciprocal, by Fermat's little theorem. That of zero is zero.
    pub fn reciprocal(self) -> Self {
        if self.is_unit() { self } else { self.power(PRIME - 2) }
    }

    fn power(mut self, mut exponent: u64) -> Self {
        let mut result = Self::ONE;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = result.times(self);
            }
            self = self.times(self);
            exponent >>= 1;
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_follow_the_integers() {
        let (a, b) = (IBig::from(-7).pow(41), IBig::from(123_456_789_u64));
        let (x, y) = (Residue::of(&a), Residue::of(&b));
        assert_eq!(x.times(y), Residue::of(&(&a * &b)));
        assert_eq!(x.plus(y), Residue::of(&(&a + &b)));
        assert_eq!(x.minus(y), Residue::of(&(&a - &b)));
        assert_eq!(x.times(x.reciprocal()), Residue::ONE);
        assert_eq!(
            Residue::of_float(-0.375).times(Residue::of_float(80.0)),
            Residue::of(&IBig::from(-30))
        );
    }
}
