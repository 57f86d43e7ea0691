//! The maximal efficient faces of the feasible set. Each is the set of optimal plans under the
//! weights of a maximal nondominated face of the upper image.

mod maximal;
mod polyhedron;
mod route;
mod set;

use molp_enum::{Limit, Listing};
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::model::Model;
use molp_simplex::sparse::{Certifier, OptimalFace};
pub use route::ByFaces;

use crate::duals::at_each_optimum;
use crate::frontier::EfficientFace;
use crate::hull::HullFacet;
use crate::options::FaceDetail;
use crate::run::Run;
use polyhedron::Polyhedron;
use set::Assembly;

/// Up to this dimension, ranges come from a face's vertices. Beyond it each takes two programs.
const FEW_DIMENSIONS: usize = 6;

/// What is known of the faces.
#[derive(Default)]
pub struct Found<N> {
    pub faces: Vec<EfficientFace<N>>,
    /// The efficient set, if it was wanted and could be listed.
    pub listing: Option<Listing<N>>,
}

/// The faces behind these facets of the image, whose objectives are multiplied by `units`. Its
/// generators come with whether each is the ordering cone's.
pub fn find<F: Field, N: Real>(
    run: &Run<'_>,
    units: &[f64],
    facets: &[&HullFacet<F>],
    (generators, ordering): (&[Vec<F>], &[bool]),
) -> Result<Found<N>, Halt> {
    let all = maximal::weights(facets, generators, ordering, &run.stop)?;
    let (model, detail) = (Model::from(run.problem), &run.options.faces);
    let (mut faces, mut assembly) = (Vec::new(), Assembly::default());
    let ending = at_each_optimum(
        run,
        units,
        all.iter().map(Vec::as_slice),
        |index, certifier, scaled, _| {
            let face = certifier.optimal_face(scaled, &run.stop)?;
            let weights: Vec<N> = all[index]
                .iter()
                .zip(units)
                .map(|(w, unit)| w.times(&F::of(&unit.abs())).result())
                .collect();
            let sum: N = weights.iter().map(Real::size).sum();
            let weights: Vec<N> = weights.into_iter().map(|weight| weight / sum.clone()).collect();
            if let FaceDetail::Vertices(on_face) = detail {
                on_face(&face.directions.len());
                assembly.add(run, &model, certifier, &face, &weights)?;
            } else {
                let ranges = matches!(detail, FaceDetail::Ranges)
                    .then(|| ranges(run, certifier, &face))
                    .transpose()?;
                let tight =
                    face.tight.iter().map(|&side| Limit::of(side, model.columns())).collect();
                faces.push(EfficientFace {
                    weights,
                    dimension: face.directions.len(),
                    tight,
                    ranges,
                });
            }
            certifier.hold(&[]);
            Ok(())
        },
    );
    match (detail, ending) {
        (FaceDetail::Vertices(_), Err(Halt::Unsettled)) => Ok(Found::default()),
        (FaceDetail::Vertices(_), ending) => Ok(Found {
            faces,
            listing: Some(assembly.finish(ending.is_err().then(|| run.stop.reason()))),
        }),
        (_, ending) => ending.map(|()| Found { faces, listing: None }),
    }
}

/// The least and the greatest value of each variable on a face.
fn ranges<F: Field, N: Real>(
    run: &Run<'_>,
    certifier: &mut Certifier<'_, F>,
    face: &OptimalFace<F>,
) -> Result<Vec<[Option<N>; 2]>, Halt> {
    let form = certifier.form();
    let unscaled =
        |j: usize, value: &F| value.result::<N>() / N::from_binary(form.variable_units()[j]);
    let mut ranges: Vec<_> =
        (0..form.width()).map(|j| [0, 1].map(|_| Some(unscaled(j, &face.point[j])))).collect();
    let moving = Vec::from_iter(polyhedron::moving(face).into_iter().filter(|&j| j < form.width()));
    if face.directions.len() > FEW_DIMENSIONS || face.has_line {
        for (j, end) in moving.iter().flat_map(|&j| [(j, 0), (j, 1)]) {
            ranges[j][end] =
                certifier.extreme(j, end == 1, &run.stop)?.map(|value| unscaled(j, &value));
        }
        return Ok(ranges);
    }
    for (steps, is_point) in Polyhedron::of(run, certifier, face)?.generators {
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
