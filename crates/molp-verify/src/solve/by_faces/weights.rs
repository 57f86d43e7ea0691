//! Weights whose optimal plans are, all together, the efficient ones.

use std::collections::BTreeSet;

use dashu_int::IBig;

use crate::frontier::hull::{Hull, Side, Vector, is_point, is_within, reduced};
use crate::{Error, Options};

/// Those of each maximal nondominated face of a whole image, in falling share of the first.
///
/// A face's weights are the sum of the normals of the facets that hold it. If one of them is 0, each
/// nondominated part of it lies in a facet where that weight is not.
pub fn of_efficient_faces(hull: &Hull, options: &Options) -> Result<Vec<Vector>, Error> {
    let mut through: Vec<Vec<&Side>> = vec![Vec::new(); hull.generators.len()];
    hull.facets().for_each(|side| side.members.iter().for_each(|&g| through[g].push(side)));
    let points = |face: &[usize]| {
        Vec::from_iter(face.iter().copied().filter(|&g| is_point(&hull.generators[g])))
    };
    let mut pending = Vec::from_iter(hull.facets().map(|side| side.members.clone()));
    let (mut met, mut faces) = (BTreeSet::from_iter(pending.clone()), Vec::new());
    while let Some(face) = pending.pop() {
        options.check_stop()?;
        let points = points(&face);
        let Some(&point) = points.first() else { continue };
        let holding = || through[point].iter().filter(|side| is_within(&face, &side.members));
        let weight = |k: usize| holding().map(|side| &side.normal[k]).sum::<IBig>();
        let weights = Vec::from_iter((0..hull.generators[point].len() - 1).map(weight));
        let Some(k) = weights.iter().position(IBig::is_zero) else {
            faces.push((face, point, reduced(weights)));
            continue;
        };
        for side in
            points.iter().flat_map(|&g| &through[g]).filter(|side| !side.normal[k].is_zero())
        {
            let part = Vec::from_iter(face.iter().copied().filter(|g| side.members.contains(g)));
            pending.extend(met.insert(part.clone()).then_some(part));
        }
    }

    let mut holding = vec![Vec::new(); hull.generators.len()];
    faces.iter().for_each(|(face, ..)| face.iter().for_each(|&g| holding[g].push(face)));
    let maximal = faces.iter().filter(|(face, point, _)| {
        !holding[*point].iter().any(|other| other.len() > face.len() && is_within(face, other))
    });
    let mut all = Vec::from_iter(maximal.map(|(.., weights)| weights.clone()));
    all.sort_by_cached_key(|weights| (weights.iter().sum::<IBig>() << 64) / &weights[0]);
    Ok(all)
}
