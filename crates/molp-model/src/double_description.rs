//! Internal to molp: the extreme rays of a cone that inequalities cut out, in integers.
//!
//! Ordering cones and the maximal faces of `solve` use it. The frontier has a double description of
//! its own, since millions of facets need floats, vector instructions and threads.

use dashu_base::{BitTest, Gcd, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;

use crate::Number;

/// Integers that stand for a direction, so that their length does not matter.
pub type Direction = Vec<IBig>;

/// An extreme ray of a cone.
pub struct ExtremeRay {
    /// Its direction.
    pub vector: Direction,
    /// The number of each inequality that it lies on.
    pub zeros: FixedBitSet,
}

/// The vectors that have no negative product with any inequality so far.
pub struct DoubleDescription {
    /// A basis of the lines that the cone holds.
    pub lines: Vec<Direction>,
    /// Its extreme rays, up to those lines.
    pub rays: Vec<ExtremeRay>,
    /// The numbers of the inequalities so far.
    cuts: FixedBitSet,
}

impl DoubleDescription {
    /// The whole space, which is to be cut by so many inequalities.
    pub fn new(dimension: usize, inequalities: usize) -> Self {
        let lines = (0..dimension).map(|k| axis(dimension, k)).collect();
        Self { lines, rays: Vec::new(), cuts: FixedBitSet::with_capacity(inequalities) }
    }

    /// Cuts it with the inequality that has this number. `spend` is told of the steps that each part of
    /// the work takes, and may fail, which leaves the description of no use.
    pub fn cut<E>(
        &mut self,
        number: usize,
        row: &[IBig],
        spend: &mut dyn FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        if let Some(index) = self.lines.iter().position(|line| !dot(row, line).is_zero()) {
            return self.cut_line(number, row, index, spend);
        }
        let (mut rays, mut values) = (std::mem::take(&mut self.rays), Vec::new());
        spend(rays.iter().map(|ray| steps(&ray.vector)).sum())?;
        values.extend(rays.iter().map(|ray| dot(row, &ray.vector)));
        let (scan, rank) =
            (rays.len() * self.cuts.len().div_ceil(64), row.len() - self.lines.len());
        for (outside, below) in rays.iter().zip(&values).filter(|(_, value)| value.is_negative()) {
            let mut work = scan;
            for (inside, above) in
                rays.iter().zip(&values).filter(|(_, value)| **value > IBig::ZERO)
            {
                if inside.zeros.intersection_count(&outside.zeros) + 2 < rank {
                    continue;
                }
                // Two rays are adjacent when no third has all the zeros that they share.
                let mut zeros = &inside.zeros & &outside.zeros;
                work += scan;
                if rays.iter().filter(|other| zeros.is_subset(&other.zeros)).nth(2).is_none() {
                    zeros.insert(number);
                    work += steps(&outside.vector) + steps(&inside.vector);
                    let vector = difference(&outside.vector, above, &inside.vector, below);
                    self.rays.push(ExtremeRay { vector, zeros });
                }
            }
            spend(work)?;
        }
        for (mut ray, value) in rays.drain(..).zip(values).filter(|(_, value)| !value.is_negative())
        {
            ray.zeros.set(number, value.is_zero());
            self.rays.push(ray);
        }
        self.cuts.insert(number);
        Ok(())
    }

    /// Half of a line that crosses the inequality remains as a ray. All else is projected along it.
    fn cut_line<E>(
        &mut self,
        number: usize,
        row: &[IBig],
        index: usize,
        spend: &mut dyn FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut line = self.lines.swap_remove(index);
        if dot(row, &line).is_negative() {
            line.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let size = dot(row, &line);
        for other in self.lines.iter_mut().chain(self.rays.iter_mut().map(|ray| &mut ray.vector)) {
            let excess = dot(other, row);
            if !excess.is_zero() {
                spend(steps(other) + steps(&line))?;
                *other = difference(other, &size, &line, &excess);
            }
        }
        self.rays.iter_mut().for_each(|ray| ray.zeros.insert(number));
        self.rays.push(ExtremeRay { vector: line, zeros: self.cuts.clone() });
        self.cuts.insert(number);
        Ok(())
    }
}

/// About the steps in some arithmetic on each entry: 50 to make a number, and 4 for each bit to reduce it.
fn steps(vector: &[IBig]) -> usize {
    vector.iter().map(|entry| 50 + 4 * entry.bit_len()).sum()
}

/// The direction of one coordinate.
pub fn axis(dimension: usize, k: usize) -> Direction {
    (0..dimension).map(|other| u8::from(other == k).into()).collect()
}

/// The values as numerators over their least common denominator.
pub fn over_one_denominator(values: &[Number]) -> (Direction, IBig) {
    let parts = values.iter().map(Number::as_rational);
    let common = (parts.clone().map(RBig::denominator))
        .fold(UBig::ONE, |common, next| next / next.gcd(&common) * common);
    let numerators = parts.map(|part| part.numerator() * (&common / part.denominator())).collect();
    (numerators, common.into())
}

/// `Σ a_i · b_i`
pub fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).filter(|(_, b)| !b.is_zero()).map(|(a, b)| a * b).sum()
}

/// The shortest vector along `a·p - b·q`.
pub fn difference(a: &[IBig], p: &IBig, b: &[IBig], q: &IBig) -> Direction {
    let mut vector: Direction = a.iter().zip(b).map(|(a, b)| a * p - b * q).collect();
    let sizes = vector.iter().filter(|entry| !entry.is_zero()).map(UnsignedAbs::unsigned_abs);
    if let Some(divisor) = sizes.reduce(|a, b| a.gcd(b)).filter(|divisor| !divisor.is_one()) {
        vector.iter_mut().for_each(|entry| *entry /= &divisor);
    }
    vector
}
