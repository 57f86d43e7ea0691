//! The generators that are known, and are not in the hull yet.

use molp_simplex::arithmetic::Field;

use super::generators::{lies_on, side, with_length_one};
use crate::hull::is_same;
use crate::image::Found;

pub struct Waiting<F, N> {
    pub found: Found<F, N>,
    /// The generator in floats, with length 1.
    pub unit: Vec<f64>,
    /// Whether it was found after the chain was chosen.
    pub is_late: bool,
}

impl<F: Field, N> Waiting<F, N> {
    pub fn new(found: Found<F, N>) -> Self {
        let unit = with_length_one(found.generator.iter().map(F::approx).collect());
        Self { found, unit, is_late: true }
    }

    /// Whether it lies on the face that these normals expose.
    pub fn lies_on(&self, normals: &[Vec<f64>]) -> bool {
        normals.iter().rev().all(|normal| lies_on(normal, &self.unit))
    }

    /// Whether it lies clearly beyond a facet.
    pub fn is_beyond(&self, normal: &[f64]) -> bool {
        side(normal, &self.unit).is_lt()
    }
}

/// Adds a generator to those that wait, and says whether it is new among them.
pub fn add_new<F: Field, N>(waiting: &mut Vec<Waiting<F, N>>, found: Found<F, N>) -> bool {
    let is_new = !waiting.iter().any(|other| is_same(&other.found.generator, &found.generator));
    waiting.extend(is_new.then(|| Waiting::new(found)));
    is_new
}
