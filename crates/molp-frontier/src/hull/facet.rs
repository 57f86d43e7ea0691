//! One facet of the hull.

use molp_run::Halt;
use molp_simplex::arithmetic::Field;

use super::normal::{Generator, Normal, Product};

/// The share by which a depth is raised, to cover the rounding in working it out.
const DEPTH_MARGIN: f64 = 1e-11;

/// A facet, which holds `normal · generator ≥ 0`.
pub struct HullFacet<F> {
    pub normal: Normal<F>,
    /// The generators on it, in rising order.
    pub generators: Vec<u32>,
    /// How far below zero `normal · (y, 1)` can be for a point still to come.
    pub depth: f64,
}

impl<F: Field> HullFacet<F> {
    /// A facet from a normal of any size, and its depth on that scale.
    pub fn new(normal: Vec<F>, generators: Vec<u32>, depth: f64) -> Self {
        let (normal, factor) = Normal::new(normal);
        Self::with_depth(normal, generators, if depth == 0.0 { 0.0 } else { depth * factor })
    }

    fn with_depth(normal: Normal<F>, generators: Vec<u32>, depth: f64) -> Self {
        Self { normal, generators, depth: if depth >= 0.0 { depth } else { f64::INFINITY } }
    }

    /// The facet between two that passes through a generator, given their products with it. The
    /// last of `generators` is that one, and the others are among `earlier`.
    pub(super) fn between(
        (outer, excess): (&Self, &Product<'_, F>),
        (inner, slack): (&Self, &Product<'_, F>),
        generator: &Generator<'_, F>,
        generators: Vec<u32>,
        earlier: &[Vec<F>],
    ) -> Result<Self, Halt> {
        let (normal, [on_outer, on_inner]) = Normal::through(excess, slack, generator);
        let held = generators
            .iter()
            .rev()
            .map(|&number| earlier.get(number as usize).map_or(generator.entries, Vec::as_slice));
        match on_outer < on_inner {
            true => normal.require_accurate((&outer.normal, excess), on_inner, held)?,
            false => normal.require_accurate((&inner.normal, slack), on_outer, held)?,
        }
        // A point that keeps within both parents' depths keeps within their blend.
        let depth = on_outer * outer.depth + on_inner * inner.depth;
        Ok(Self::with_depth(normal, generators, depth * (1.0 + DEPTH_MARGIN)))
    }

    /// How far a step in the objectives moves past the facet.
    pub fn reach(&self, step: &[f64]) -> f64 {
        self.normal.floats().zip(step).map(|(normal, step)| normal * step).sum()
    }
}

pub fn is_point<F: Field>(generator: &[F]) -> bool {
    generator.last().is_some_and(|last| !last.is_stored_zero())
}

/// Whether two generators are equal.
pub fn is_same<F: Field>(a: &[F], b: &[F]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.minus(b).is_known_zero())
}
