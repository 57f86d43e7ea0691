//! The maximal faces of the upper image on which every point is nondominated.

use std::rc::Rc;

use hashbrown::HashSet;
use molp_run::{Halt, Stop, sort_by};
use molp_simplex::arithmetic::Field;
use molp_simplex::model::{bits, set_bit};

use crate::hull::{HullFacet, is_point};

/// The facets of a face, each by its generators.
type Siblings = Rc<Vec<Vec<u32>>>;

/// For each such face, weights that make just that face optimal. Some generators are the
/// `ordering` cone's, and a face is nondominated if it runs along none of them.
pub fn weights<F: Field>(
    facets: &[&HullFacet<F>],
    generators: &[Vec<F>],
    ordering: &[bool],
    stop: &Stop,
) -> Result<Vec<Vec<F>>, Halt> {
    let mut through = vec![Vec::new(); generators.len()];
    for (index, facet) in facets.iter().enumerate() {
        facet.generators.iter().for_each(|&g| through[g as usize].push(index));
    }
    let has =
        |facet: usize, generator: &u32| facets[facet].generators.binary_search(generator).is_ok();
    let points = |face: &[u32]| {
        Vec::from_iter(face.iter().map(|&g| g as usize).filter(|&g| is_point(&generators[g])))
    };

    // A face that runs along such a direction gives way to its facets that do not. Those are its
    // largest parts in the facets of the face that it came from, or else of the image.
    let mut pending: Vec<(Vec<u32>, Option<Siblings>)> =
        facets.iter().map(|facet| (facet.generators.clone(), None)).collect();
    let (mut met, mut faces) = (HashSet::new(), Vec::new());
    while let Some((face, siblings)) = pending.pop() {
        let Some(direction) = face.iter().find(|&&g| ordering[g as usize]) else {
            faces.push(face);
            continue;
        };
        stop.check()?;
        let mut own = if let Some(siblings) = siblings {
            largest_parts(&face, siblings.iter())
        } else {
            let mut near = Vec::from_iter(points(&face).iter().flat_map(|&g| &through[g]).copied());
            near.sort_unstable();
            near.dedup();
            largest_parts(&face, near.iter().map(|&facet| &facets[facet].generators))
        };
        own.retain(|part| !points(part).is_empty());
        let own = Rc::new(own);
        for part in own.iter().filter(|part| part.binary_search(direction).is_err()) {
            pending.extend(met.insert(part.clone()).then(|| (part.clone(), Some(Rc::clone(&own)))));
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
    sort_by(&mut all, |a, b| share(b).total_cmp(&share(a)));
    Ok(all)
}

/// The proper parts that a face shares with these sets, but for those that lie in another.
fn largest_parts<'s>(face: &[u32], sets: impl Iterator<Item = &'s Vec<u32>>) -> Vec<Vec<u32>> {
    let words = face.len().div_ceil(64);
    let mut masks = Vec::new();
    for set in sets {
        let start = masks.len();
        masks.resize(start + words, 0);
        let shared = set.iter().filter_map(|generator| face.binary_search(generator).ok());
        shared.for_each(|at| set_bit(&mut masks[start..], at));
    }
    let size = |mask: &[u64]| mask.iter().map(|word| word.count_ones() as usize).sum::<usize>();
    let mut parts = Vec::from_iter(masks.chunks(words).filter(|mask| size(mask) < face.len()));
    parts.sort_unstable_by_key(|mask| std::cmp::Reverse(size(mask)));
    let mut largest: Vec<&[u64]> = Vec::new();
    for part in parts {
        if !largest.iter().any(|other| part.iter().zip(*other).all(|(a, b)| a & !b == 0)) {
            largest.push(part);
        }
    }
    largest.iter().map(|mask| bits(mask).map(|at| face[at]).collect()).collect()
}
