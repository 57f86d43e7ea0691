//! The two kinds of number that results come in.

use std::fmt::{Debug, Display};
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_ratio::RBig;

use crate::Number;

/// A number in a result: `f64` by default, or [`Number`] in exact mode. Nothing else implements it.
pub trait Real:
    sealed::Sealed
    + Clone
    + Default
    + Debug
    + Display
    + PartialOrd
    + From<i32>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Sum
    + Send
    + Sync
    + 'static
{
    /// Whether arithmetic on this type is free of rounding.
    const EXACT: bool;

    /// The nearest value of this type.
    fn from_number(value: &Number) -> Self;

    /// The float's own binary value. [`Number`] has no infinity or NaN, and gives 0 for them.
    #[doc(hidden)]
    fn from_binary(value: f64) -> Self;

    /// The exact value, which for a float is its binary value. Infinity and NaN give 0.
    fn to_number(&self) -> Number;

    /// The nearest `f64`.
    fn to_f64(&self) -> f64;

    /// The absolute value.
    #[must_use]
    fn size(&self) -> Self {
        if *self < Self::default() { -self.clone() } else { self.clone() }
    }
}

impl Real for f64 {
    const EXACT: bool = false;

    fn from_number(value: &Number) -> Self {
        value.to_f64()
    }

    #[inline]
    fn from_binary(value: f64) -> Self {
        value
    }

    fn to_number(&self) -> Number {
        Number::from_binary(*self)
    }

    #[inline]
    fn to_f64(&self) -> f64 {
        *self
    }
}

impl Real for Number {
    const EXACT: bool = true;

    fn from_number(value: &Number) -> Self {
        value.clone()
    }

    fn from_binary(value: f64) -> Self {
        Number::from_rational(RBig::try_from(value).unwrap_or_default())
    }

    fn to_number(&self) -> Number {
        self.clone()
    }

    #[inline]
    fn to_f64(&self) -> f64 {
        Number::to_f64(self)
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for f64 {}
    impl Sealed for crate::Number {}
}
