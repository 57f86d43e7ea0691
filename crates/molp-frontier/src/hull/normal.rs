//! A facet's normal: small whole numbers where it has such a multiple, which are exact and take a
//! sixth of the space, and else numbers of the hull's field.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_base::Gcd;
use molp_run::Halt;
use molp_simplex::arithmetic::{Field, common_denominator, nearest_whole};

/// The largest whole entry of a normal and of a generator, and the most entries. Their products
/// are then exact in floats.
const MAX_NORMAL: i64 = 1 << 24;
const MAX_GENERATOR: i64 = 1 << 20;
const MAX_ENTRIES: usize = 1 << 8;
/// How near to whole a multiple must be in floats, before it is checked in the field.
const NEARLY_WHOLE: f64 = 1e-8;
/// A small entry of a normal may be what is left of a cancellation. Its error is taken to be that of
/// an entry of this size, where the largest is about 1.
const ENTRY_FLOOR: f64 = 1e-8;
/// A new normal is checked if it magnifies errors by more than this, as where generators nearly coincide.
const LARGE_MAGNIFICATION: f64 = 1e5;
/// Its error may then be this many roundoffs of its largest weight: 1e-18 in double-doubles.
const MAX_ERROR: f64 = 2e13;

/// A normal whose largest entry is near 1.
#[derive(Clone)]
pub enum Normal<F> {
    /// Whole numbers with no common factor, and the power of two that they are multiplied by.
    Whole(Box<[i32]>, f32),
    Fine(Box<[F]>),
}

/// A generator, with a positive multiple in whole numbers if it has a small one.
pub struct Generator<'g, F> {
    pub entries: &'g [F],
    pub whole: Option<Box<[i32]>>,
}

impl<'g, F: Field> Generator<'g, F> {
    pub fn new(entries: &'g [F]) -> Self {
        Self { entries, whole: whole_multiple(entries, MAX_GENERATOR) }
    }

    /// A positive multiple in floats. Its product with a whole normal's is exact if it is whole.
    pub fn floats(&self) -> Vec<f64> {
        match &self.whole {
            Some(whole) => whole.iter().map(|&entry| entry.into()).collect(),
            None => self.entries.iter().map(F::approx).collect(),
        }
    }
}

/// A normal with its product with a generator.
pub enum Product<'n, F: Field> {
    /// The product of the whole numbers.
    Whole(&'n [i32], f32, i64),
    Fine(Cow<'n, [F]>, F),
}

impl<F: Field> Normal<F> {
    /// A positive multiple of a vector, and the factor.
    pub fn new(entries: Vec<F>) -> (Self, f64) {
        Self::scaled(entries, true)
    }

    fn scaled(mut entries: Vec<F>, may_be_whole: bool) -> (Self, f64) {
        let largest = |all: &mut dyn Iterator<Item = f64>| all.map(f64::abs).fold(0.0, f64::max);
        let before = largest(&mut entries.iter().map(F::approx));
        let normal = match may_be_whole.then(|| whole_multiple(&entries, MAX_NORMAL)).flatten() {
            Some(whole) => Self::of_whole(whole),
            None => {
                F::normalise(&mut entries);
                Self::Fine(entries.into())
            }
        };
        let factor = largest(&mut normal.floats()) / before;
        (normal, factor)
    }

    fn of_whole(whole: Box<[i32]>) -> Self {
        let largest = whole.iter().fold(1, |largest, entry| entry.abs().max(largest));
        Self::Whole(whole, 1.0 / (1 << largest.ilog2()) as f32)
    }

    /// The normal of the plane on which this coordinate is 0.
    pub fn axis(dimension: usize, k: usize) -> Self {
        Self::of_whole((0..dimension).map(|other| i32::from(other == k)).collect())
    }

    pub fn entries(&self) -> Cow<'_, [F]> {
        match self {
            Self::Whole(whole, unit) => in_field(whole, *unit).into(),
            Self::Fine(entries) => Cow::Borrowed(entries),
        }
    }

    /// Its entries in floats, which are exact if it is whole.
    pub fn floats(&self) -> impl Iterator<Item = f64> {
        let (whole, unit, fine): (&[i32], f64, &[F]) = match self {
            Self::Whole(whole, unit) => (whole, f64::from(*unit), &[]),
            Self::Fine(entries) => (&[], 0.0, entries),
        };
        whole.iter().map(move |&entry| f64::from(entry) * unit).chain(fine.iter().map(F::approx))
    }

    /// Whether it is that of the facet on which all directions lie, and no point.
    pub fn is_at_infinity(&self) -> bool {
        match self {
            Self::Whole(whole, _) => whole[..whole.len() - 1].iter().all(|entry| *entry == 0),
            Self::Fine(entries) => entries[..entries.len() - 1].iter().all(F::is_known_zero),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Whole(whole, unit) => Self::Whole(whole.iter().map(|n| -n).collect(), *unit),
            Self::Fine(entries) => Self::Fine(entries.iter().map(F::negated).collect()),
        }
    }

    pub fn times(&self, generator: &Generator<'_, F>) -> Product<'_, F> {
        match (self, &generator.whole) {
            (Self::Whole(whole, unit), Some(other)) => {
                let terms = whole.iter().zip(other).map(|(&a, &b)| i64::from(a) * i64::from(b));
                Product::Whole(whole, *unit, terms.sum())
            }
            _ => {
                let entries = self.entries();
                let value = F::dot(&entries, generator.entries);
                Product::Fine(entries, value)
            }
        }
    }

    /// The sign of its product with a generator.
    pub fn side(&self, generator: &Generator<'_, F>) -> Result<Ordering, Halt> {
        match self.times(generator) {
            Product::Whole(.., value) => Ok(value.cmp(&0)),
            Product::Fine(entries, value) => value.sure_sign(size(&entries, generator.entries)),
        }
    }

    /// The combination of two normals that is zero on a generator, and its factor on each. The
    /// generator's product with the second is positive.
    pub fn through(
        first: &Product<'_, F>,
        second: &Product<'_, F>,
        generator: &Generator<'_, F>,
    ) -> (Self, [f64; 2]) {
        if let Some(combined) = Self::through_whole(first, second) {
            return combined;
        }
        let ((a, on_a), (b, on_b)) = (first.in_field(generator), second.in_field(generator));
        let on_a = on_a.negated();
        let sum = F::blend((&on_b, &a), (&on_a, &b));
        let (normal, factor) = Self::scaled(sum, generator.whole.is_some());
        (normal, [factor * on_b.approx(), factor * on_a.approx()])
    }

    /// Fails if this normal, which came [through](Self::through) `parent` with this product and
    /// factor, magnifies its residuals on the generators that it holds beyond what a sign allows.
    pub fn require_accurate<'g>(
        &self,
        (parent, product): (&Self, &Product<'_, F>),
        factor_on_other: f64,
        generators: impl Iterator<Item = &'g [F]>,
    ) -> Result<(), Halt>
    where
        F: 'g,
    {
        let (Self::Fine(entries), Product::Fine(_, value), false) = (self, product, F::IS_EXACT)
        else {
            return Ok(());
        };
        let weights = || self.floats().zip(parent.floats()).take(entries.len() - 1);
        let (own, other) =
            weights().max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).unwrap_or((1.0, 0.0));
        // An error in the other parent's product turns the normal towards this parent.
        let across = weights().map(|(a, b)| (b - a * other / own).abs()).fold(0.0, f64::max);
        let magnification = (factor_on_other / value.approx() * across / own).abs();
        let mut generators = generators.peekable();
        let scale = generators.peek().map_or(0.0, |first| size(entries, first));
        if magnification * scale > LARGE_MAGNIFICATION {
            for generator in generators {
                let mut sum = F::ZERO;
                entries.iter().zip(generator).for_each(|(a, b)| sum.accumulate(a, b));
                let residual = sum.distance(&F::ZERO) / F::ROUNDOFF + size(entries, generator);
                (magnification * residual <= MAX_ERROR).then_some(()).ok_or(Halt::Unsettled)?;
            }
        }
        Ok(())
    }

    fn through_whole(first: &Product<'_, F>, second: &Product<'_, F>) -> Option<(Self, [f64; 2])> {
        let (&Product::Whole(a, a_unit, on_a), &Product::Whole(b, b_unit, on_b)) = (first, second)
        else {
            return None;
        };
        let shared = gcd(on_b, on_a);
        let [s, t] = [on_b / shared, -on_a / shared];
        (s.max(t.abs()) < i64::MAX / (2 * MAX_NORMAL)).then_some(())?;
        let sums = || a.iter().zip(b).map(|(&a, &b)| s * i64::from(a) + t * i64::from(b));
        let divisor =
            sums().fold(0, |divisor, sum| if divisor == 1 { 1 } else { gcd(sum, divisor) });
        (sums().map(i64::abs).max()? / divisor.max(1) <= MAX_NORMAL && divisor > 0).then_some(())?;
        let normal = Self::of_whole(match divisor {
            1 => sums().map(|sum| sum as i32).collect(),
            _ => sums().map(|sum| (sum / divisor) as i32).collect(),
        });
        let Self::Whole(_, unit) = normal else { return None };
        let factor =
            |own: i64, own_unit: f32| own as f64 / divisor as f64 * f64::from(unit / own_unit);
        Some((normal, [factor(s, a_unit), factor(t, b_unit)]))
    }
}

impl<F: Field> Product<'_, F> {
    fn in_field(&self, generator: &Generator<'_, F>) -> (Cow<'_, [F]>, F) {
        match self {
            Self::Whole(whole, unit, _) => {
                let entries = in_field(whole, *unit);
                let value = F::dot(&entries, generator.entries);
                (entries.into(), value)
            }
            Self::Fine(entries, value) => (Cow::Borrowed(entries), value.clone()),
        }
    }
}

/// `normal · generator` and its sign.
pub fn evaluate<F: Field>(normal: &[F], generator: &[F]) -> Result<(F, Ordering), Halt> {
    let value = F::dot(normal, generator);
    let sign = value.sure_sign(size(normal, generator))?;
    Ok((value, sign))
}

/// What the error in `normal · generator` is in proportion to.
fn size<F: Field>(normal: &[F], generator: &[F]) -> f64 {
    let size = |(a, b): (&F, &F)| (a.approx().abs() + ENTRY_FLOOR) * b.approx().abs();
    normal.iter().zip(generator).map(size).sum()
}

fn in_field<F: Field>(whole: &[i32], unit: f32) -> Vec<F> {
    let entry = |&n: &i32| if n == 0 { F::ZERO } else { F::of(&(f64::from(n) * f64::from(unit))) };
    whole.iter().map(entry).collect()
}

/// The least positive multiple of a vector in whole numbers, if none of them exceeds `limit`.
fn whole_multiple<F: Field>(vector: &[F], limit: i64) -> Option<Box<[i32]>> {
    let pivot = vector.iter().max_by(|a, b| a.approx().abs().total_cmp(&b.approx().abs()))?;
    let size = pivot.approx().abs();
    (size.is_normal() && vector.len() <= MAX_ENTRIES).then_some(())?;
    let shares = || vector.iter().map(|entry| entry.approx() / size);
    let largest = common_denominator(shares(), limit as f64, NEARLY_WHOLE)?;
    let whole: Box<[i32]> = shares().map(|share| nearest_whole(share * largest) as i32).collect();

    let on_pivot = F::of(&largest.copysign(-pivot.approx()));
    let agrees = |(entry, &n): (&F, &i32)| {
        let own = if n == 0 { F::ZERO } else { pivot.times(&F::of(&f64::from(n))) };
        own.add_product(entry, &on_pivot).sure_sign(size * largest) == Ok(Ordering::Equal)
    };
    vector.iter().zip(&whole).all(agrees).then_some(whole)
}

fn gcd(a: i64, b: i64) -> i64 {
    if a == 0 && b == 0 { 0 } else { Gcd::gcd(a.unsigned_abs(), b.unsigned_abs()) as i64 }
}
