//! From a cone's generators to its dual's.

use std::collections::BTreeSet;

use dashu_int::IBig;
use fixedbitset::FixedBitSet;

use crate::double_description::{DoubleDescription, ExtremeRay, over_one_denominator};
use crate::{Number, limits};

pub type Vector = Vec<Number>;

/// Why some vectors do not generate a pointed cone with an interior.
pub enum PolarError {
    /// Their cone holds the line in this direction.
    Line(Vector),
    /// All of them are perpendicular to this.
    Flat(Vector),
    TooIntricate,
}

/// The extreme rays of the cone that the vectors generate, then those of its dual. Both are sorted,
/// with largest entries of ±1.
pub fn polar(given: &[Vector]) -> Result<[Vec<Vector>; 2], PolarError> {
    let (dimension, mut work) = (given[0].len(), 0_usize);
    let mut spend = |steps: usize| {
        work = work.saturating_add(steps);
        if work > limits::CONE_WORK { Err(PolarError::TooIntricate) } else { Ok(()) }
    };
    let given = given.iter().filter(|vector| !vector.iter().all(Number::is_zero));
    let given: BTreeSet<Vector> = given.cloned().map(unit).collect();
    let mut dual = DoubleDescription::new(dimension, given.len());
    for (number, vector) in given.iter().enumerate() {
        dual.cut(number, &over_one_denominator(vector).0, &mut spend)?;
        if dual.rays.len() > limits::CONE_VECTORS {
            return Err(PolarError::TooIntricate);
        }
    }
    let in_fractions = |vector: Vec<IBig>| {
        unit(vector.into_iter().map(|entry| Number::from_rational(entry.into())).collect())
    };
    if let Some(normal) = dual.lines.pop() {
        return Err(PolarError::Flat(in_fractions(normal)));
    }

    let mut extreme = Vec::new();
    for (number, vector) in given.iter().enumerate() {
        spend(dual.rays.len() * given.len().div_ceil(64))?;
        let facets: Vec<&ExtremeRay> = dual.rays.iter().filter(|ray| ray.zeros[number]).collect();
        if facets.len() == dual.rays.len() {
            return Err(PolarError::Line(vector.clone()));
        }
        // A vector is extreme when no other lies on all the facets that it lies on.
        let mut shared: FixedBitSet = (0..given.len()).collect();
        facets.iter().for_each(|facet| shared.intersect_with(&facet.zeros));
        extreme.extend((shared.count_ones(..) == 1).then(|| vector.clone()));
    }
    let mut rays: Vec<Vector> = dual.rays.into_iter().map(|ray| in_fractions(ray.vector)).collect();
    rays.sort();
    Ok([extreme, rays])
}

pub fn axes(dimension: usize) -> Vec<Vector> {
    (0..dimension).map(|i| (0..dimension).map(|k| i32::from(i == k).into()).collect()).collect()
}

pub fn dot(a: &[Number], b: &[Number]) -> Number {
    a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b).sum()
}

pub fn sum(vectors: &[Vector]) -> Vector {
    (0..vectors[0].len()).map(|k| vectors.iter().map(|vector| vector[k].clone()).sum()).collect()
}

/// The same direction with a largest entry of ±1.
pub fn unit(vector: Vector) -> Vector {
    match vector.iter().map(Number::abs).max().filter(Number::is_positive) {
        Some(largest) => vector.into_iter().map(|entry| entry / &largest).collect(),
        None => vector,
    }
}
