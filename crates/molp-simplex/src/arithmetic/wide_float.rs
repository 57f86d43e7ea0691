//! The digits of a [`BigFloat`](super::BigFloat): a binary float of six words, which needs no heap.
//!
//! Every operation truncates, and is off by a few units in the last bit of its larger operand.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

const WORDS: usize = 6;
pub const BITS: i64 = 64 * WORDS as i64;
/// Exponents are kept within this, far outside the range of an `f64`. Zero has the least.
const MAX_EXPONENT: i64 = 1 << 40;

/// `±words · 2^exponent`, with the lowest word first. Unless it is zero, its top bit is set.
#[derive(Clone, Copy, Debug)]
pub struct WideFloat {
    words: [u64; WORDS],
    exponent: i64,
    is_negative: bool,
}

/// `words` shifted down by fewer bits than they have, with `top` as the word above them.
#[inline(always)]
fn shifted_down(words: [u64; WORDS], top: u64, bits: usize) -> [u64; WORDS] {
    let mut all = [0; 2 * WORDS + 1];
    all[..WORDS].copy_from_slice(&words);
    all[WORDS] = top;
    let from = &all[bits / 64..][..=WORDS];
    let pair = |i: usize| u128::from(from[i + 1]) << 64 | u128::from(from[i]);
    std::array::from_fn(|i| (pair(i) >> (bits % 64)) as u64)
}

impl WideFloat {
    pub const ZERO: Self = Self { words: [0; WORDS], exponent: -MAX_EXPONENT, is_negative: false };
    pub const ONE: Self =
        Self { words: [0, 0, 0, 0, 0, 1 << 63], exponent: 1 - BITS, is_negative: false };

    #[inline(always)]
    fn new(mut words: [u64; WORDS], mut exponent: i64, is_negative: bool) -> Self {
        if words.iter().fold(0, |any, word| any | word) == 0 {
            return Self::ZERO;
        }
        while words[WORDS - 1] == 0 {
            words = std::array::from_fn(|i| if i == 0 { 0 } else { words[i - 1] });
            exponent -= 64;
        }
        let bits = words[WORDS - 1].leading_zeros();
        let pair =
            |i: usize| u128::from(words[i]) << 64 | i.checked_sub(1).map_or(0, |i| words[i].into());
        Self {
            words: std::array::from_fn(|i| (pair(i) << bits >> 64) as u64),
            exponent: (exponent - i64::from(bits)).clamp(-MAX_EXPONENT, MAX_EXPONENT),
            is_negative,
        }
    }

    /// A fraction of two words.
    pub fn of_fraction(top: i64, bottom: u64) -> Self {
        let (mut words, shift) = ([0; WORDS], top.unsigned_abs().leading_zeros().min(63));
        let (mut rest, bottom_shift) =
            (u128::from(top.unsigned_abs() << shift), bottom.leading_zeros());
        let bottom = u128::from(bottom << bottom_shift);
        rest <<= 63;
        for word in words.iter_mut().rev() {
            if rest != 0 {
                (*word, rest) = ((rest / bottom) as u64, (rest % bottom) << 64);
            }
        }
        Self::new(words, i64::from(bottom_shift) - i64::from(shift) + 1 - BITS, top < 0)
    }

    /// `mantissa · 2^exponent`
    pub fn of_parts(mantissa: &IBig, exponent: i64) -> Self {
        let size = mantissa.unsigned_abs();
        let excess = size.bit_len().saturating_sub(BITS as usize);
        let mut words = [0; WORDS];
        for (at, byte) in (size >> excess).to_le_bytes().iter().enumerate() {
            words[at / 8] |= u64::from(*byte) << (8 * (at % 8));
        }
        Self::new(words, exponent + excess as i64, *mantissa < IBig::ZERO)
    }

    /// Its mantissa and exponent.
    pub fn to_parts(self) -> (IBig, i64) {
        let size = IBig::from(UBig::from_le_bytes(self.words.map(u64::to_le_bytes).as_flattened()));
        let exponent = if size.is_zero() { 0 } else { self.exponent };
        (if self.is_negative { -size } else { size }, exponent)
    }

    /// The nearest float, and what that misses by.
    #[inline(always)]
    pub fn to_floats(self) -> [f64; 2] {
        let top = self.words[WORDS - 1];
        let rest = u128::from(top & 0x7ff) << 64 | u128::from(self.words[WORDS - 2]);
        let parts =
            [(top >> 11) as i64 as f64 * 2048.0, (rest >> 12) as i64 as f64 / (1u64 << 52) as f64];
        let exponent = self.exponent + BITS - 64;
        let power =
            |exponent: i64| f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52);
        let (sign, high) = (if self.is_negative { -1.0 } else { 1.0 }, parts[0] + parts[1]);
        let scaled = |part: f64| sign * part * power(exponent / 2) * power(exponent - exponent / 2);
        [scaled(high), scaled(parts[1] - (high - parts[0]))]
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let is_smaller = self
            .exponent
            .cmp(&other.exponent)
            .then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()));
        let (large, small) = if is_smaller.is_lt() { (other, self) } else { (self, other) };
        if large.exponent - small.exponent >= BITS {
            return *large;
        }
        let aligned = shifted_down(small.words, 0, (large.exponent - small.exponent) as usize);
        // A difference is the sum with the complement, plus 1.
        let flip = if large.is_negative == small.is_negative { 0 } else { u64::MAX };
        let (mut words, mut carry) = (large.words, u128::from(flip & 1));
        for (word, other) in words.iter_mut().zip(aligned) {
            carry += u128::from(*word) + u128::from(other ^ flip);
            (*word, carry) = (carry as u64, carry >> 64);
        }
        match flip == 0 && carry > 0 {
            true => Self::new(shifted_down(words, 1, 1), large.exponent + 1, large.is_negative),
            false => Self::new(words, large.exponent, large.is_negative),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        // The products of the low words fall below the last bit.
        let mut sums = [0; WORDS + 1];
        for (i, &a) in self.words.iter().enumerate() {
            let mut carry = 0;
            for (sum, &b) in sums.iter_mut().zip(&other.words[WORDS - 1 - i..]) {
                carry += u128::from(a) * u128::from(b) + u128::from(*sum);
                (*sum, carry) = (carry as u64, carry >> 64);
            }
            sums[i + 1] = carry as u64;
        }
        let (words, exponent) =
            (std::array::from_fn(|i| sums[i + 1]), self.exponent + other.exponent);
        Self::new(words, exponent + BITS, self.is_negative != other.is_negative)
    }

    /// One over it by Newton's method, unless it is zero.
    pub fn inverse(&self) -> Option<Self> {
        let top = Some(self.words[WORDS - 1]).filter(|top| *top != 0)?;
        let mut guess = Self::of_fraction(if self.is_negative { -1 } else { 1 }, top);
        guess.exponent -= self.exponent + BITS - 64;
        // Each step doubles the 63 bits that are right.
        for _ in (0..3).take_while(|_| self.words[..WORDS - 1] != [0; WORDS - 1]) {
            guess = guess.plus(&guess.times(&Self::ONE.plus(&self.times(&guess).negated())));
        }
        Some(guess)
    }
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;

    use super::*;

    fn exact(number: WideFloat) -> RBig {
        let (mantissa, exponent) = number.to_parts();
        let power = RBig::from(UBig::ONE << exponent.unsigned_abs() as usize);
        if exponent < 0 { RBig::from(mantissa) / power } else { RBig::from(mantissa) * power }
    }

    fn assert_near(found: RBig, truth: RBig, size: &RBig, bits: usize) {
        let error = (found - truth) * RBig::from(UBig::ONE << bits);
        assert!(error.sqr() <= size.sqr());
    }

    #[test]
    fn every_operation_agrees_with_fractions() {
        let tops = [0, 1, -1, 3, -7, 1 << 40, i64::MAX, i64::MIN, -123_456_789_012_345];
        let fractions =
            tops.into_iter().flat_map(|top| [1, 3, 10, u64::MAX].map(|bottom| (top, bottom)));
        let mut numbers = Vec::new();
        for (top, bottom) in fractions {
            let truth = RBig::from_parts(top.into(), bottom.into());
            numbers.push(WideFloat::of_fraction(top, bottom));
            assert_near(exact(WideFloat::of_fraction(top, bottom)), truth.clone(), &truth, 380);
        }
        let all_ones = (IBig::ONE << 500) - IBig::ONE;
        numbers.extend([-900, -884, -564, -500, -117].map(|e| WideFloat::of_parts(&all_ones, e)));
        for &a in &numbers {
            let ([high, low], x) =
                (a.to_floats().map(|part| RBig::try_from(part).unwrap()), exact(a));
            assert_near(high + low, x.clone(), &x, 104);
            if let Some(inverse) = a.inverse() {
                assert_near(exact(inverse) * &x, RBig::ONE, &RBig::ONE, 376);
            }
            for &b in &numbers {
                let y = exact(b);
                assert_near(exact(a.times(&b)), &x * &y, &(&x * &y), 378);
                let larger = if x.sqr() > y.sqr() { &x } else { &y };
                assert_near(exact(a.plus(&b)), &x + &y, larger, 380);
                assert_near(exact(a.plus(&b.negated())), &x - &y, larger, 380);
            }
        }
    }
}
