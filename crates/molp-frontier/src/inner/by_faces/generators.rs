//! Generators in floats, with length 1.

use std::cmp::Ordering;

/// A generator lies on a normal with entries up to 1 if their product is below this.
const ON_FACET: f64 = 1e-8;
/// What a direction counts for beside a point. The points that are known stand for many more.
pub const DIRECTION_WEIGHT: f64 = 0.02;

/// The product over as many entries as the shorter has, in four sums that do not wait for each other.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|k| sums[k] += a[k] * b[k]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

pub fn with_length_one(mut vector: Vec<f64>) -> Vec<f64> {
    let length = dot(&vector, &vector).sqrt();
    vector.iter_mut().for_each(|entry| *entry /= length);
    vector
}

/// On which side of a facet a generator lies, as far as floats can tell.
pub fn side(normal: &[f64], generator: &[f64]) -> Ordering {
    let product = dot(normal, generator);
    if product.abs() < ON_FACET { Ordering::Equal } else { product.total_cmp(&0.0) }
}

pub fn lies_on(normal: &[f64], generator: &[f64]) -> bool {
    side(normal, generator).is_eq()
}

pub fn is_point(generator: &[f64]) -> bool {
    generator.last() != Some(&0.0)
}

/// What a generator counts for in the size of a face.
pub fn weight(generator: &[f64]) -> f64 {
    if is_point(generator) { 1.0 } else { DIRECTION_WEIGHT }
}
