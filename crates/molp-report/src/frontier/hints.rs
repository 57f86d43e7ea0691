//! The hints that a saved frontier can carry: a basis for each vertex and facet, and a ray for each
//! direction.

use molp_enum::Status;
use molp_frontier::Frontier;
use molp_model::{Problem, Real, Sense};
use molp_verify::{Adviser, Hint, Purpose, StoredHints};

/// Weights at a tie are moved off it by this share. That is well above their rounding, so the side
/// is sure and quick to tell, and it seldom reaches another basis.
const TILT: f64 = 1e-13;

/// Asks an adviser for the hints that prove a frontier with no solver. It must be solved, and have its
/// facets. Those that the adviser does not give are left out.
pub fn frontier_hints<N: Real>(
    problem: &Problem,
    frontier: &Frontier<N>,
    adviser: &dyn Adviser,
) -> StoredHints {
    let mut hints = StoredHints::default();
    let is_solved = matches!(frontier.status, Status::Solved);
    let Some(mut advice) = is_solved.then(|| adviser.open(problem)).flatten() else { return hints };
    let mut ask = |weights: &[f64]| advice(&Vec::from_iter(weights.iter().map(Real::to_number)));

    let normals = Vec::from_iter(frontier.facets.iter().map(|f| costs(problem, f.normal())));
    let mut through = vec![Vec::new(); frontier.vertices.len()];
    let mut along = vec![Vec::new(); frontier.directions.len()];
    for (index, facet) in frontier.facets.iter().enumerate() {
        facet.vertices().iter().for_each(|&vertex| through[vertex].push(index));
        facet.directions().iter().for_each(|&direction| along[direction].push(index));
    }
    let sum = |facets: &[usize]| {
        let entry = |k: usize| facets.iter().map(|&facet| normals[facet][k]).sum::<f64>();
        Vec::from_iter((0..problem.objectives().len()).map(entry))
    };

    // Each facet follows its first vertex, so that each basis is few pivots from the last.
    let mut is_done = vec![false; normals.len()];
    for facets in through.iter().filter(|facets| !facets.is_empty()) {
        let inside = sum(facets);
        if let Some(hint) = ask(&inside) {
            hints.push(Purpose::Vertex, inside.clone(), hint);
        }
        for &facet in facets.iter().filter(|&&f| !std::mem::replace(&mut is_done[f], true)) {
            let normal = &normals[facet];
            let tilted = normal.iter().zip(&inside).map(|(w, inside)| w + TILT * inside);
            if let Some(hint) = ask(&Vec::from_iter(tilted)) {
                hints.push(Purpose::Facet, normal.clone(), hint);
            }
        }
    }
    for (direction, facets) in frontier.directions.iter().zip(&along) {
        let (level, step) = (sum(facets), costs(problem, direction.y()));
        let tilted = level.iter().zip(step).map(|(w, d)| w - TILT * w.abs().copysign(d));
        let tilted = Vec::from_iter(tilted);
        if let Some(hint @ Hint::Unbounded(_)) = ask(&tilted) {
            hints.push(Purpose::Direction, tilted, hint);
        }
    }
    hints
}

/// A vector over the objectives, with the maximised ones negated.
fn costs<N: Real>(problem: &Problem, vector: &[N]) -> Vec<f64> {
    let signs =
        problem.objectives().iter().map(|o| if o.sense() == Sense::Max { -1.0 } else { 1.0 });
    signs.zip(vector).map(|(sign, entry)| sign * entry.to_f64() + 0.0).collect()
}
