//! The maximal faces of the upper image on which every point is nondominated.

use hashbrown::HashSet;
use molp_simplex::arithmetic::Field;

use crate::hull::{HullFacet, is_point};

/// For each such face, weights that make just that face optimal. Some generators are the
/// `ordering` cone's, and a face is nondominated if it runs along none of them.
pub fn weights<F: Field>(
    facets: &[&HullFacet<F>],
    generators: &[Vec<F>],
    ordering: &[bool],
) -> Vec<Vec<F>> {
    let mut through = vec![Vec::new(); generators.len()];
    for (index, facet) in facets.iter().enumerate() {
        facet.generators.iter().for_each(|&g| through[g as usize].push(index));
    }
    let has =
        |facet: usize, generator: &u32| facets[facet].generators.binary_search(generator).is_ok();
    let points = |face: &[u32]| {
        Vec::from_iter(face.iter().map(|&g| g as usize).filter(|&g| is_point(&generators[g])))
    };

    // A face that runs along such a direction is cut down by each facet that does not.
    let mut pending: Vec<Vec<u32>> = facets.iter().map(|facet| facet.generators.clone()).collect();
    let (mut met, mut faces) = (HashSet::new(), Vec::new());
    while let Some(face) = pending.pop() {
        let Some(direction) = face.iter().find(|&&g| ordering[g as usize]) else {
            faces.push(face);
            continue;
        };
        for &facet in
            points(&face).iter().flat_map(|&g| &through[g]).filter(|&&facet| !has(facet, direction))
        {
            let part: Vec<u32> = face.iter().copied().filter(|g| has(facet, g)).collect();
            pending.extend(met.insert(part.clone()).then_some(part));
        }
    }
    faces.sort_unstable();
    faces.dedup();

    let mut holding = vec![Vec::new(); generators.len()];
    faces.iter().for_each(|face| face.iter().for_each(|&g| holding[g as usize].push(face)));
    let entries = Vec::from_iter(facets.iter().map(|facet| facet.normal.entries()));
    let maximal = faces.iter().filter_map(|face| {
        let point = *points(face).first()?;
        let is_part = |other: &&Vec<u32>| {
            other.len() > face.len() && face.iter().all(|g| other.binary_search(g).is_ok())
        };
        let normals = through[point].iter().filter(|&&facet| face.iter().all(|g| has(facet, g)));
        let entry =
            |k: usize| normals.clone().fold(F::ZERO, |sum, &facet| sum.plus(&entries[facet][k]));
        (!holding[point].iter().any(is_part))
            .then(|| (0..generators[point].len() - 1).map(entry).collect())
    });
    let mut all: Vec<Vec<F>> = maximal.collect();
    // Neighbours in this order are few pivots apart.
    let share =
        |weights: &[F]| weights[0].approx() / weights.iter().map(|w| w.approx().abs()).sum::<f64>();
    all.sort_by(|a, b| share(b).total_cmp(&share(a)));
    all
}
