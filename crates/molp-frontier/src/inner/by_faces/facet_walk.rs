//! Finds vertices with no hull, by a random walk over the facets of those that are known.
//!
//! A plain walk would stay among the large facets, which have many neighbours and are mostly final.
//! So a step to a facet with more generators is often refused, by the rule of Metropolis.

use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;

use super::face_solver::FaceSolver;
use super::generators::is_point;
use super::polar::Polar;
use super::waiting::{Waiting, add_new};

/// What a point and a direction on a facet count for against it.
const POINT_PENALTY: f64 = 0.2;
const DIRECTION_PENALTY: f64 = 0.6;
/// Each find makes every later step dearer, and limits are looked at only between walks.
const MAX_FINDS: usize = 250;

/// Walks on the solver's face until so many steps in a row find nothing. Gives its operations beside
/// the solver's.
pub fn walk<F: Field, N: Real>(
    solver: &mut FaceSolver<'_, F>,
    waiting: &mut Vec<Waiting<F, N>>,
    max_failures: usize,
) -> Result<u64, Halt> {
    let on_face = waiting.iter().filter(|known| known.lies_on(solver.normals()));
    let Some(mut polar) = Polar::new(&Vec::from_iter(on_face.map(|known| &known.unit[..]))) else {
        return Ok(0);
    };
    let penalty = |g: &[f64]| if is_point(g) { POINT_PENALTY } else { DIRECTION_PENALTY };
    let (mut failures, most) = (0, waiting.len() + MAX_FINDS);
    while failures < max_failures && waiting.len() < most {
        failures += 1;
        let Some(has_moved) = polar.try_step(&mut || solver.random_share(), penalty) else { break };
        if has_moved
            && solver.vertex_beyond(&polar.normal())?.is_some_and(|found| add_new(waiting, found))
        {
            let Some(()) = polar.add(&waiting[waiting.len() - 1].unit) else { break };
            failures = 0;
        }
    }
    Ok(polar.work)
}
