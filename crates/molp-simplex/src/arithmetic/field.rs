//! Numbers that can be divided: `f64` to search in, and [`DoubleDouble`] and [`Number`] to prove in.

use std::cmp::Ordering;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use molp_model::{Number, Real};
use molp_run::Halt;

use super::double_double::DoubleDouble;
use super::ring::Ring;
use super::simd::vectorised;

/// A [`DoubleDouble`] sum below this share of its terms has no sign that can be believed. It leaves twelve
/// of the type's digits to the error of a factorisation or of a long line of derived facets.
pub(crate) const DOUBLE_DOUBLE_TOLERANCE: f64 = 1e-20;

/// In a sparse solve's result, a number has a sure sign once it exceeds this many roundoffs of the
/// largest. For double-doubles that is 1e-20, and leaves eleven digits to the error of the solve.
pub(crate) const SPARSE_TOLERANCE: f64 = 2e11;

/// A number whose sign is sure with this much to spare is right to the last digit of an `f64`.
pub(crate) const LAST_DIGIT: f64 = 1e6;

/// A number in a factorisation or a hull.
pub trait Field: Ring {
    /// Whether arithmetic is free of rounding.
    const IS_EXACT: bool;
    /// A pivot must be larger than this.
    const SMALLEST_PIVOT: f64;
    /// About how many operations on floats take as long as one on these numbers.
    const COST: u64;
    /// Whether an operation takes so long that vector instructions and a look at the clock do not matter.
    const IS_SLOW: bool = Self::COST >= 10;
    /// How many times its stated roundoff is the true one.
    const ROUNDOFF_MARGIN: f64 = 1.0;

    /// A model's number.
    fn of<N: Real>(value: &N) -> Self;
    /// `self + a * b`
    fn add_product(&self, a: &Self, b: &Self) -> Self;
    /// `1 / self`, for a number that is not zero.
    fn inverse(&self) -> Self;
    /// Whether the number is stored as zero, so that work on it can be skipped.
    fn is_stored_zero(&self) -> bool;
    /// The sign of a number that may be off by `error`, if it is sure.
    fn sign_beyond(&self, error: f64) -> Result<Ordering, Halt>;
    /// The number as a result.
    fn result<N: Real>(&self) -> N;

    /// The sign of a sum of terms of about this size, if it is sure.
    #[inline(always)]
    fn sure_sign(&self, size: f64) -> Result<Ordering, Halt> {
        self.sign_beyond(DOUBLE_DOUBLE_TOLERANCE * size * (Self::ROUNDOFF / DoubleDouble::ROUNDOFF))
    }

    /// Runs an `#[inline(always)]` closure on the processor's best instructions, if these numbers
    /// gain by that.
    #[inline(always)]
    fn vectorised<R>(work: impl FnOnce() -> R) -> R {
        if const { Self::IS_SLOW } { work() } else { vectorised(work) }
    }

    /// Adds `a * b` to a sum, which can be read again after [`Field::end_sum`].
    #[inline(always)]
    fn accumulate(&mut self, a: &Self, b: &Self) {
        *self = self.add_product(a, b);
    }

    /// Brings such a sum into its usual form.
    #[inline(always)]
    fn end_sum(&mut self) {}

    /// Whether such a sum is to be taken for zero.
    #[inline(always)]
    fn is_negligible(&self) -> bool {
        self.is_stored_zero()
    }

    /// The size of the difference between two roundings of one number.
    fn distance(&self, other: &Self) -> f64 {
        self.minus(other).approx().abs()
    }

    /// Replaces each number by its inverse.
    fn invert_all(numbers: &mut [Self]) {
        numbers.iter_mut().for_each(|number| *number = number.inverse());
    }

    /// The product of a sparse vector and a dense one.
    #[inline]
    fn sparse_dot(entries: &[(u32, Self)], vector: &[Self]) -> Self {
        Self::vectorised(
            #[inline(always)]
            || {
                let mut sum = Self::ZERO;
                for (index, entry) in entries {
                    let value = &vector[*index as usize];
                    if !Self::IS_EXACT || !value.is_stored_zero() {
                        sum.accumulate(entry, value);
                    }
                }
                sum.end_sum();
                sum
            },
        )
    }

    /// Multiplies a vector by a positive number that keeps its entries small.
    fn normalise(vector: &mut [Self]) {
        let largest = vector.iter().map(|entry| entry.approx().abs()).fold(0.0, f64::max);
        if largest.is_normal() {
            let factor = Self::of(&(-largest.log2().round()).exp2());
            vector.iter_mut().for_each(|entry| *entry = entry.times(&factor));
        }
    }

    /// `Σ a_i · b_i`
    fn dot(a: &[Self], b: &[Self]) -> Self {
        Self::vectorised(
            #[inline(always)]
            || {
                let mut sum = Self::ZERO;
                for (a, b) in
                    a.iter().zip(b).filter(|(a, b)| !a.is_stored_zero() && !b.is_stored_zero())
                {
                    sum = sum.add_product(a, b);
                }
                sum
            },
        )
    }

    /// `s · a + t · b`
    fn blend((s, a): (&Self, &[Self]), (t, b): (&Self, &[Self])) -> Vec<Self> {
        let mut sum = a.to_vec();
        Self::vectorised(
            #[inline(always)]
            || {
                for (a, b) in sum
                    .iter_mut()
                    .zip(b)
                    .filter(|(a, b)| !a.is_stored_zero() || !b.is_stored_zero())
                {
                    *a = a.times(s).add_product(b, t);
                }
            },
        );
        sum
    }
}

/// The weights over the largest one's size, and that size.
pub fn as_floats<F: Field>(weights: &[F]) -> (Vec<f64>, f64) {
    let largest =
        weights.iter().map(|weight| weight.approx().abs()).fold(f64::MIN_POSITIVE, f64::max);
    (weights.iter().map(|weight| weight.approx() / largest).collect(), largest)
}

/// A number, or its opposite.
pub fn negated_if<F: Field>(value: &F, negate: bool) -> F {
    if negate { value.negated() } else { value.clone() }
}

/// A number with the sign of the first quotient less the second, and what its error is in proportion
/// to. Each quotient is a gap and a positive rate, whose errors are in proportion to the two sizes.
#[inline]
pub fn cross_difference<F: Field>(
    [[gap, rate], [other_gap, other_rate]]: [[&F; 2]; 2],
    [gap_size, rate_size]: [f64; 2],
) -> (F, f64) {
    let [gaps, rates] =
        [[gap, other_gap], [rate, other_rate]].map(|[a, b]| a.approx().abs() + b.approx().abs());
    (gap.times(other_rate).minus(&other_gap.times(rate)), gap_size * rates + rate_size * gaps)
}

/// A vector in which every sign is sure and every zero is stored as one.
pub fn cleared<F: Field>(vector: &[F], size: f64) -> Result<Vec<F>, Halt> {
    let clear =
        |entry: &F| Ok(if entry.sure_sign(size)?.is_eq() { F::ZERO } else { entry.clone() });
    vector.iter().map(clear).collect()
}

impl Field for f64 {
    const IS_EXACT: bool = false;
    const SMALLEST_PIVOT: f64 = 1e-11;
    const COST: u64 = 1;

    #[inline(always)]
    fn of<N: Real>(value: &N) -> Self {
        // A value outside the floats' range has no usable stand-in.
        let float = value.to_f64();
        if float.is_normal() || *value == N::default() { float } else { f64::NAN }
    }

    #[inline(always)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        self + a * b
    }

    #[inline(always)]
    fn inverse(&self) -> Self {
        1.0 / self
    }

    /// What is left of a cancellation would otherwise fill every sparse vector.
    #[inline(always)]
    fn is_stored_zero(&self) -> bool {
        self.abs() < 1e-14
    }

    fn sign_beyond(&self, _: f64) -> Result<Ordering, Halt> {
        Err(Halt::Unsettled)
    }

    fn result<N: Real>(&self) -> N {
        N::from_binary(self + 0.0)
    }
}

impl Field for DoubleDouble {
    const IS_EXACT: bool = false;
    const SMALLEST_PIVOT: f64 = 1e-13;
    const COST: u64 = 3;

    fn of<N: Real>(value: &N) -> Self {
        Self::from_real(value)
    }

    #[inline(always)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        self.plus(&a.times(b))
    }

    fn inverse(&self) -> Self {
        self.reciprocal()
    }

    #[inline(always)]
    fn accumulate(&mut self, a: &Self, b: &Self) {
        self.add_unnormalised(a, b);
    }

    #[inline(always)]
    fn end_sum(&mut self) {
        self.renormalise();
    }

    #[inline(always)]
    fn is_negligible(&self) -> bool {
        self.is_known_zero()
    }

    fn distance(&self, other: &Self) -> f64 {
        self.raw_sum(&other.negated()).high.abs()
    }

    /// By Montgomery's trick, which takes one inverse of a residue for all.
    fn invert_all(numbers: &mut [Self]) {
        Self::reciprocals(numbers);
    }

    #[inline(always)]
    fn is_stored_zero(&self) -> bool {
        self.is_clean_zero()
    }

    #[inline(always)]
    fn sign_beyond(&self, error: f64) -> Result<Ordering, Halt> {
        match (self.approx().abs() > error, self.is_known_zero()) {
            (true, false) => Ok(self.approx().total_cmp(&0.0)),
            (false, true) => Ok(Ordering::Equal),
            _ => Err(Halt::Unsettled),
        }
    }

    fn result<N: Real>(&self) -> N {
        if self.is_known_zero() { N::default() } else { N::from_binary(self.high + self.low) }
    }
}

impl Field for Number {
    const IS_EXACT: bool = true;
    const SMALLEST_PIVOT: f64 = -1.0;
    const COST: u64 = 500;

    fn of<N: Real>(value: &N) -> Self {
        value.to_number()
    }

    fn add_product(&self, a: &Self, b: &Self) -> Self {
        a * b + self
    }

    fn inverse(&self) -> Self {
        &Self::ONE / self
    }

    fn is_stored_zero(&self) -> bool {
        self.is_zero()
    }

    fn sign_beyond(&self, _: f64) -> Result<Ordering, Halt> {
        Ok(self.as_rational().numerator().cmp(&IBig::ZERO))
    }

    fn result<N: Real>(&self) -> N {
        N::from_number(self)
    }

    /// Integers with no common factor, over the power of two that brings the largest near 1.
    fn normalise(vector: &mut [Self]) {
        let (mut top, mut bottom) = (UBig::ZERO, UBig::ONE);
        for entry in vector.iter().filter(|entry| !entry.is_zero()).map(Number::as_rational) {
            top = top.gcd(entry.numerator().unsigned_abs());
            bottom = entry.denominator() / (&bottom).gcd(entry.denominator()) * bottom;
        }
        let Some(largest) = vector.iter().map(Number::abs).max().filter(Number::is_positive) else {
            return;
        };
        let whole = RBig::from_parts(bottom.into(), top);
        let length = dashu_base::BitTest::bit_len((largest.as_rational() * &whole).numerator());
        let factor = Number::from_rational(whole / RBig::from(UBig::ONE << length));
        vector.iter_mut().for_each(|entry| *entry = &*entry * &factor);
    }
}
