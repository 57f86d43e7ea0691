//! The maximal efficient faces of the feasible set. Each is the set of optimal plans under the
//! weights of a maximal nondominated face of the upper image.

mod basis;
mod choice;
mod dictionary;
mod edges;
mod maximal;
mod polyhedron;
mod ranges;
mod route;
mod set;
mod visited;

pub use basis::FaceBasis;
use molp_enum::Limit;
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::model::Model;
use ranges::ranges;
pub use route::ByFaces;

use crate::duals::at_each_optimum;
use crate::frontier::EfficientFace;
use crate::hull::HullFacet;
use crate::options::FaceDetail;
use crate::run::Run;

/// What is known of the faces.
#[derive(Default)]
pub struct Found<N> {
    pub faces: Vec<EfficientFace<N>>,
    /// Their bases instead, if those were wanted and the faces have vertices.
    pub bases: Option<Vec<FaceBasis<N>>>,
    /// Whether a stop has left only some of the bases.
    pub is_stopped: bool,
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
    let (mut faces, mut bases, mut last) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_line = false;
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
            if let FaceDetail::Bases(on_face) = detail {
                has_line = face.has_line;
                (!has_line).then_some(()).ok_or(Halt::Unsettled)?;
                on_face(&face.directions.len());
                let left = face.directions.iter().map(|(side, _)| *side).collect();
                bases.push(FaceBasis::new(&mut last, certifier.states(), left, weights));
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
        (FaceDetail::Bases(_), _) if has_line => Ok(Found::default()),
        (FaceDetail::Bases(_), Ok(()) | Err(Halt::Stopped)) => {
            Ok(Found { faces, bases: Some(bases), is_stopped: ending.is_err() })
        }
        (_, ending) => ending.map(|()| Found { faces, ..Found::default() }),
    }
}
