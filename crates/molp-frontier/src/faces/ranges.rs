//! The least and the greatest value of each variable on a face.

use hashbrown::HashSet;
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::model::toggle_bit;
use molp_simplex::sparse::{Certifier, OptimalFace};

use super::dictionary::Column;
use super::edges::Resources;
use super::polyhedron::{Polyhedron, moving};
use crate::run::Run;

/// Up to this dimension, ranges come from a face's vertices. Beyond it each takes two programs.
const FEW_DIMENSIONS: usize = 6;

/// The ranges on the face at whose first vertex the certifier is. `None` stands for no end.
pub fn ranges<F: Field, N: Real>(
    run: &Run<'_>,
    certifier: &mut Certifier<'_, F>,
    face: &OptimalFace<F>,
) -> Result<Vec<[Option<N>; 2]>, Halt> {
    let form = certifier.form();
    let unscaled =
        |j: usize, value: &F| value.result::<N>() / N::from_binary(form.variable_units()[j]);
    let mut ranges: Vec<_> =
        (0..form.width()).map(|j| [0, 1].map(|_| Some(unscaled(j, &face.point[j])))).collect();
    let moving = Vec::from_iter(moving(face).into_iter().filter(|&j| j < form.width()));
    if face.directions.len() > FEW_DIMENSIONS || face.has_line {
        for (j, end) in moving.iter().flat_map(|&j| [(j, 0), (j, 1)]) {
            ranges[j][end] =
                certifier.extreme(j, end == 1, &run.stop)?.map(|value| unscaled(j, &value));
        }
        return Ok(ranges);
    }
    for (steps, is_point) in generators(run, Polyhedron::new(certifier, face)?)? {
        let change = face.step(&steps).0;
        for &j in moving.iter().filter(|&&j| !change[j].is_known_zero()) {
            let (value, end) = (
                unscaled(j, &face.point[j].plus(&change[j])),
                usize::from(change[j].result::<N>() > N::default()),
            );
            ranges[j][end] = ranges[j][end]
                .take()
                .filter(|_| is_point)
                .map(|old| if (value > old) == (end == 1) { value } else { old });
        }
    }
    Ok(ranges)
}

/// The coordinates of each vertex and ray, with whether it is a vertex.
fn generators<F: Field>(
    run: &Run<'_>,
    mut polyhedron: Polyhedron<F>,
) -> Result<Vec<(Column<F>, bool)>, Halt> {
    let (workers, stop) = (&run.workers, &run.stop);
    let mut resources = Resources { workers, stop, is_out_of_memory: &mut |_| false };
    let (mut pending, mut generators) = (vec![polyhedron.origin.clone()], Vec::new());
    let mut met: HashSet<Vec<u64>> = pending.iter().cloned().collect();
    while let Some(vertex) = pending.pop() {
        stop.check()?;
        generators.push((polyhedron.place(&vertex)?.0, true));
        for factor in 0..polyhedron.factors() {
            for edge in polyhedron.edges(&vertex, factor, &mut resources)?.iter() {
                if let Some(ray) = &edge.ray {
                    generators.push((ray.clone(), false));
                    continue;
                }
                let mut next = vertex.clone();
                edge.changed.iter().for_each(|&row| toggle_bit(&mut next, row));
                pending.extend(met.insert(next.clone()).then_some(next));
            }
        }
    }
    Ok(generators)
}
