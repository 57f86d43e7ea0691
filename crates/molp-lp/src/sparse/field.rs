//! Numbers that can be divided: `f64` to search in, and [`Wide`] and [`Number`] to prove in.

use std::cmp::Ordering;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;
use molp_model::{Number, Real};

use crate::engine::{Halt, Scalar, Wide, vectorised};

/// A [`Wide`] sum below this share of its terms has no sign that can be believed. It leaves twelve
/// of the type's digits to the error of a factorisation or of a long line of derived facets.
pub(super) const WIDE_TOLERANCE: f64 = 1e-20;

/// A number whose sign is sure with this much to spare is right to the last digit of an `f64`.
pub(super) const LAST_DIGIT: f64 = 1e6;

/// A number in a factorisation or a hull.
pub trait Field: Clone + Send + Sync + 'static {
    /// Whether arithmetic is free of rounding.
    const IS_EXACT: bool;
    /// A pivot must be larger than this.
    const SMALLEST_PIVOT: f64;
    /// The number 0.
    const NOUGHT: Self;
    /// The number 1.
    const UNIT: Self;

    /// A model's number.
    fn of<N: Real>(value: &N) -> Self;
    /// `self + a * b`
    fn add_product(&self, a: &Self, b: &Self) -> Self;
    /// `self * other`
    fn product(&self, other: &Self) -> Self;
    /// `-self`
    fn opposite(&self) -> Self;
    /// `1 / self`, for a number that is not zero.
    fn inverse(&self) -> Self;
    /// An estimate, good to the last bit or so where an `f64` can hold it.
    fn estimate(&self) -> f64;
    /// Whether the number is stored as zero, so that work on it can be skipped.
    fn is_nought(&self) -> bool;
    /// The sign of a sum of terms of about this size, if it is sure.
    fn sure_sign(&self, size: f64) -> Result<Ordering, Halt>;
    /// The number as a result.
    fn result<N: Real>(&self) -> N;

    /// Multiplies a vector by a positive number that keeps its entries small.
    fn normalise(vector: &mut [Self]) {
        let largest = vector.iter().map(|entry| entry.estimate().abs()).fold(0.0, f64::max);
        if largest.is_normal() {
            let factor = Self::of(&(-largest.log2().round()).exp2());
            vector.iter_mut().for_each(|entry| *entry = entry.product(&factor));
        }
    }

    /// `self - other`
    fn difference(&self, other: &Self) -> Self {
        self.add_product(other, &Self::UNIT.opposite())
    }

    /// `Σ a_i · b_i`
    fn dot(a: &[Self], b: &[Self]) -> Self {
        vectorised(
            #[inline(always)]
            || {
                let mut sum = Self::NOUGHT;
                for (a, b) in a.iter().zip(b).filter(|(a, b)| !a.is_nought() && !b.is_nought()) {
                    sum = sum.add_product(a, b);
                }
                sum
            },
        )
    }

    /// `s · a + t · b`
    fn blend((s, a): (&Self, &[Self]), (t, b): (&Self, &[Self])) -> Vec<Self> {
        let mut sum = a.to_vec();
        vectorised(
            #[inline(always)]
            || {
                for (a, b) in
                    sum.iter_mut().zip(b).filter(|(a, b)| !a.is_nought() || !b.is_nought())
                {
                    *a = a.product(s).add_product(b, t);
                }
            },
        );
        sum
    }
}

/// The weights over the largest one's size, and that size.
pub fn as_floats<F: Field>(weights: &[F]) -> (Vec<f64>, f64) {
    let largest =
        weights.iter().map(|weight| weight.estimate().abs()).fold(f64::MIN_POSITIVE, f64::max);
    (weights.iter().map(|weight| weight.estimate() / largest).collect(), largest)
}

/// A number, or its opposite.
pub fn turned<F: Field>(value: &F, is_turned: bool) -> F {
    if is_turned { value.opposite() } else { value.clone() }
}

/// A vector in which every sign is sure and every zero is stored as one.
pub fn cleared<F: Field>(vector: &[F], size: f64) -> Result<Vec<F>, Halt> {
    let clear =
        |entry: &F| Ok(if entry.sure_sign(size)?.is_eq() { F::NOUGHT } else { entry.clone() });
    vector.iter().map(clear).collect()
}

impl Field for f64 {
    const IS_EXACT: bool = false;
    const SMALLEST_PIVOT: f64 = 1e-11;
    const NOUGHT: Self = 0.0;
    const UNIT: Self = 1.0;

    #[inline(always)]
    fn of<N: Real>(value: &N) -> Self {
        Self::lift(value, &1.0)
    }

    #[inline(always)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        self + a * b
    }

    #[inline(always)]
    fn product(&self, other: &Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn opposite(&self) -> Self {
        -self
    }

    #[inline(always)]
    fn inverse(&self) -> Self {
        1.0 / self
    }

    #[inline(always)]
    fn estimate(&self) -> f64 {
        *self
    }

    /// What is left of a cancellation would otherwise fill every sparse vector.
    #[inline(always)]
    fn is_nought(&self) -> bool {
        self.abs() < 1e-15
    }

    fn sure_sign(&self, _: f64) -> Result<Ordering, Halt> {
        Err(Halt::Unsettled)
    }

    fn result<N: Real>(&self) -> N {
        N::from_binary(self + 0.0)
    }
}

impl Field for Wide {
    const IS_EXACT: bool = false;
    const SMALLEST_PIVOT: f64 = 1e-11;
    const NOUGHT: Self = Self::ZERO;
    const UNIT: Self = Self::ONE;

    fn of<N: Real>(value: &N) -> Self {
        Self::from_real(value)
    }

    #[inline(always)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        self.plus(&a.times(b))
    }

    #[inline(always)]
    fn product(&self, other: &Self) -> Self {
        self.times(other)
    }

    #[inline(always)]
    fn opposite(&self) -> Self {
        self.negated()
    }

    fn inverse(&self) -> Self {
        self.reciprocal()
    }

    #[inline(always)]
    fn estimate(&self) -> f64 {
        self.approx()
    }

    #[inline(always)]
    fn is_nought(&self) -> bool {
        self.is_clean_zero()
    }

    #[inline(always)]
    fn sure_sign(&self, size: f64) -> Result<Ordering, Halt> {
        match (self.approx().abs() > WIDE_TOLERANCE * size, self.is_known_zero()) {
            (true, false) => Ok(self.approx().total_cmp(&0.0)),
            (false, true) => Ok(Ordering::Equal),
            _ => Err(Halt::Unsettled),
        }
    }

    fn result<N: Real>(&self) -> N {
        self.over(&Self::ONE)
    }
}

impl Field for Number {
    const IS_EXACT: bool = true;
    const SMALLEST_PIVOT: f64 = -1.0;
    const NOUGHT: Self = Self::ZERO;
    const UNIT: Self = Self::ONE;

    fn of<N: Real>(value: &N) -> Self {
        value.to_number()
    }

    fn add_product(&self, a: &Self, b: &Self) -> Self {
        a * b + self
    }

    fn product(&self, other: &Self) -> Self {
        self * other
    }

    fn opposite(&self) -> Self {
        -self
    }

    fn inverse(&self) -> Self {
        &Self::ONE / self
    }

    fn estimate(&self) -> f64 {
        self.to_f64()
    }

    fn is_nought(&self) -> bool {
        self.is_zero()
    }

    fn sure_sign(&self, _: f64) -> Result<Ordering, Halt> {
        Ok(self.cmp(&Self::ZERO))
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
