//! The outer approximation: the halfspaces that the solves so far have shown to hold the image.
//!
//! How far it reaches past a facet bounds that facet's depth, often closely enough to spare a solve.

use molp_lp::{LinearProgram, Outcome};

/// A bound comes from this many halfspaces for each objective: those whose normals are nearest.
const HALFSPACES_PER_OBJECTIVE: usize = 8;
/// The share of its terms by which a bound is raised, since the halfspaces are rounded to floats.
const ROUNDING: f64 = 1e-11;

/// Each halfspace is `weights · y ≥ level`, with weights whose sizes add up to 1.
#[derive(Default)]
pub struct Outer(Vec<(Vec<f64>, f64)>);

/// A normal's weights, the level of its plane, and what both were divided by.
pub fn unit_halfspace(normal: impl Iterator<Item = f64>) -> (Vec<f64>, f64, f64) {
    let mut weights = Vec::from_iter(normal);
    let offset = weights.pop().unwrap_or_default();
    let sum: f64 = weights.iter().map(|weight| weight.abs()).sum();
    weights.iter_mut().for_each(|weight| *weight /= sum);
    (weights, -offset / sum, sum)
}

/// How far apart two such lists of weights are.
pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum()
}

impl Outer {
    /// Notes that no point lies further than `depth` beyond a facet.
    pub fn add(&mut self, normal: impl Iterator<Item = f64>, depth: f64) {
        let (weights, level, size) = unit_halfspace(normal);
        self.0.extend(depth.is_finite().then(|| (weights, level - depth / size)));
    }

    /// How far a point can lie beyond a facet, if the halfspaces tell.
    pub fn depth(&self, normal: impl Iterator<Item = f64>) -> Option<f64> {
        let (own, own_level, size) = unit_halfspace(normal);
        let mut nearest = Vec::from_iter(&self.0);
        let count = HALFSPACES_PER_OBJECTIVE * own.len();
        if count < nearest.len() {
            let key = |halfspace: &(Vec<f64>, f64)| distance(&halfspace.0, &own).to_bits();
            nearest.select_nth_unstable_by_key(count, |halfspace| key(halfspace));
            nearest.truncate(count);
        }
        let mut program = LinearProgram::new();
        own.iter().for_each(|&weight| _ = program.add_variable(weight, None, None));
        for (weights, level) in nearest {
            program.add_row(weights.iter().copied().enumerate(), Some(*level), None);
        }
        let Ok(Outcome::Optimal(optimum)) = program.solve() else { return None };
        let terms = || own.iter().zip(&optimum).map(|(weight, y)| weight * y);
        let margin = ROUNDING * (own_level.abs() + terms().map(f64::abs).sum::<f64>());
        // A depth of 0 would count as a proof that the facet is final.
        Some(((own_level - terms().sum::<f64>()).max(0.0) + margin).max(f64::MIN_POSITIVE) * size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chord_is_as_deep_as_the_corner_of_its_tangents() {
        let (mut outer, chord) = (Outer::default(), [1.0, 1.0, -4.0]);
        outer.add([1.0, 0.0, 0.0].into_iter(), 0.0);
        assert_eq!(outer.depth(chord.into_iter()), None);
        outer.add([0.0, 2.0, -3.0].into_iter(), 1.0);
        let depth = outer.depth(chord.into_iter()).unwrap();
        assert!(depth > 3.0 && depth < 3.0 + 1e-9, "{depth}");
    }
}
