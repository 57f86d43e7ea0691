//! A number as a result gives it, and how close to the truth it has to be.
//!
//! Fractions have to be right exactly. The tolerances here apply to floats alone, and only to their
//! digits: what is a vertex, an edge or efficient never depends on one.

use std::fmt;

use molp_model::{Number, Problem, Real};
use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::{Serialize, Serializer};

/// How many floats a coordinate or an objective value may lie from the one nearest to the truth.
const ULPS: u64 = 4;

/// The error allowed in weights and directions, and in a frontier's plans, facets and error bound,
/// as a share of their size. A solver reads them from its floating-point dictionary, and does not
/// refine them as it does a vertex.
pub const RELATIVE_TOLERANCE: f64 = 1e-9;

/// A float, or a fraction such as `"2/3"`.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum ListedNumber {
    Float(f64),
    Fraction(Box<Number>),
}

impl ListedNumber {
    /// A true value as an exact or an inexact result should give it.
    pub fn of(value: Number, is_exact: bool) -> Self {
        if is_exact { Self::Fraction(value.into()) } else { Self::Float(value.to_f64()) }
    }

    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Fraction(_))
    }

    pub fn number(&self) -> Number {
        match self {
            Self::Float(value) => value.to_number(),
            Self::Fraction(value) => Number::clone(value),
        }
    }

    pub fn float(&self) -> f64 {
        match self {
            Self::Float(value) => *value,
            Self::Fraction(value) => value.to_f64(),
        }
    }

    /// The nearest float's place among all floats, counted from 0.
    pub fn place(&self) -> i64 {
        let value = self.float();
        value.abs().to_bits() as i64 * if value < 0.0 { -1 } else { 1 }
    }

    /// Whether the two stand for the same coordinate.
    pub fn agrees(&self, other: &Self) -> bool {
        if self.is_exact() { self == other } else { self.place().abs_diff(other.place()) <= ULPS }
    }

    /// The error allowed in a weight or a direction of this kind, as a share of its size.
    pub fn tolerance(&self) -> Number {
        if self.is_exact() { Number::ZERO } else { RELATIVE_TOLERANCE.to_number() }
    }
}

/// Whether `Σ number · factor` is not negative, as far as the numbers can say.
pub fn is_nonnegative<'a>(terms: impl Iterator<Item = (&'a ListedNumber, Number)>) -> bool {
    let lenient = terms.map(|(number, factor)| {
        let term = number.number() * factor;
        term.abs() * number.tolerance() + term
    });
    !lenient.sum::<Number>().is_negative()
}

/// A point or a direction for a message: the first of its variables that are not zero.
pub fn describe(problem: &Problem, x: &[ListedNumber]) -> String {
    const SHOWN: usize = 6;
    let used = problem.variables().iter().zip(x).filter(|(_, value)| !value.number().is_zero());
    let mut parts: Vec<String> = used
        .take(SHOWN + 1)
        .map(|(variable, value)| format!("{}={value}", variable.name()))
        .collect();
    if let Some(last) = parts.get_mut(SHOWN) {
        *last = "…".into();
    }
    if parts.is_empty() { "(all 0)".into() } else { format!("({})", parts.join(", ")) }
}

/// Finds points by their coordinates, give or take the rounding.
pub struct Index<'a> {
    points: Vec<&'a [ListedNumber]>,
    keys: Vec<(i128, usize)>,
}

impl<'a> Index<'a> {
    pub fn new(points: impl Iterator<Item = &'a [ListedNumber]>) -> Self {
        let points: Vec<_> = points.collect();
        let mut keys: Vec<_> = points.iter().map(|x| key(x).0).zip(0..).collect();
        keys.sort_unstable();
        Self { points, keys }
    }

    pub fn find(&self, x: &[ListedNumber]) -> impl Iterator<Item = usize> {
        let (key, allowed_error) = key(x);
        let from = &self.keys[self.keys.partition_point(|entry| entry.0 < key - allowed_error)..];
        let near = from
            .iter()
            .take_while(move |entry| entry.0 <= key + allowed_error)
            .map(|entry| entry.1);
        near.filter(move |&i| self.points[i].iter().zip(x).all(|(a, b)| a.agrees(b)))
    }
}

/// A scrambled sum of the coordinates' places, and how much rounding can change it.
fn key(x: &[ListedNumber]) -> (i128, i128) {
    // The factors are Lehmer's random numbers, so that points that differ seldom share a sum.
    let mut factor = 1;
    x.iter().fold((0, 0), |(key, allowed_error), number| {
        factor = factor * 48_271 % i128::from(i32::MAX);
        (key + factor * i128::from(number.place()), allowed_error + factor * i128::from(ULPS))
    })
}

impl fmt::Display for ListedNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Float(value) => f.write_str(format!("{value:?}").trim_end_matches(".0")),
            Self::Fraction(value) => value.fmt(f),
        }
    }
}

impl Serialize for ListedNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Float(value) => serializer.serialize_f64(*value),
            Self::Fraction(value) => serializer.collect_str(value),
        }
    }
}

impl<'de> Deserialize<'de> for ListedNumber {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader)
    }
}

struct Reader;

impl Visitor<'_> for Reader {
    type Value = ListedNumber;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or a fraction such as \"2/3\"")
    }

    fn visit_f64<E>(self, value: f64) -> Result<ListedNumber, E> {
        Ok(ListedNumber::Float(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<ListedNumber, E> {
        Ok(ListedNumber::Float(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<ListedNumber, E> {
        Ok(ListedNumber::Float(value as f64))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<ListedNumber, E> {
        let value = text.parse().map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))?;
        Ok(ListedNumber::of(value, true))
    }
}
