//! The vertices, rays and edges of one face, in as many coordinates as it has dimensions.
//!
//! By polarity they are the facets and ridges of the cone that its inequalities span.

use hashbrown::HashMap;
use molp_run::{Halt, sort_by};
use molp_simplex::arithmetic::{Field, negated_if};
use molp_simplex::model::Side;
use molp_simplex::sparse::{Certifier, OptimalFace};

use crate::hull::{Added, Hull};
use crate::run::Run;

/// A face is given up once it has this many vertices, if only on the way.
const MAX_VERTICES: usize = 150_000;
/// Or once they have taken this many operations, which is some seconds.
const MAX_WORK: u64 = 4_000_000_000;

pub struct Polyhedron<F> {
    /// Each vertex or ray as steps along the face's directions, with whether it is a vertex.
    pub generators: Vec<(Vec<F>, bool)>,
    /// The inequalities that each lies on.
    incidences: Vec<Vec<u32>>,
    dimension: usize,
}

/// The variables that are not constant on a face, in rising order.
pub fn moving<F>(face: &OptimalFace<F>) -> Vec<usize> {
    let mut moving: Vec<usize> =
        face.directions.iter().flat_map(|(_, changes)| changes.iter().map(|(j, _)| *j)).collect();
    moving.sort_unstable();
    moving.dedup();
    moving
}

impl<F: Field> Polyhedron<F> {
    /// Just the vertex that a face's steps are counted from.
    pub fn first_vertex() -> Self {
        Self { generators: vec![(Vec::new(), true)], incidences: vec![Vec::new()], dimension: 0 }
    }

    pub fn of(
        run: &Run<'_>,
        certifier: &Certifier<'_, F>,
        face: &OptimalFace<F>,
    ) -> Result<Self, Halt> {
        let (dimension, moving) = (face.directions.len(), moving(face));
        let mut rates = vec![vec![F::ZERO; dimension]; moving.len()];
        for (k, (_, changes)) in face.directions.iter().enumerate() {
            changes.iter().for_each(|(j, change)| {
                rates[moving.partition_point(|other| other < j)][k] = change.clone()
            });
        }
        let mut hull = Hull::orthant(dimension + 1);
        let mut rows = Vec::new();
        for (&variable, rates) in moving.iter().zip(&rates) {
            for side in [false, true].map(|upper| Side { variable, upper }) {
                let Some(slack) = certifier.slack(side, &face.point[variable]) else { continue };
                let mut row: Vec<F> =
                    rates.iter().map(|rate| negated_if(rate, side.upper)).collect();
                row.push(if slack.is_known_zero() { F::ZERO } else { slack });
                F::normalise(&mut row);
                rows.push(row);
            }
        }
        // The nearest bounds cut deepest, and leave most of the others nothing to cut.
        sort_by(&mut rows, |a, b| a[dimension].approx().total_cmp(&b[dimension].approx()));
        for row in rows {
            let added = hull.add(row, &run.workers, &run.stop)?;
            if added == Added::Line
                || face.has_line
                || hull.facet_count() > MAX_VERTICES
                || hull.work() > MAX_WORK
                || run.is_out_of_memory(|| 0)
            {
                return Err(Halt::Unsettled);
            }
        }

        let generator = |normal: &[F]| match normal[dimension].is_known_zero() {
            true => (normal[..dimension].to_vec(), false),
            false => {
                let inverse = normal[dimension].inverse();
                (normal[..dimension].iter().map(|entry| entry.times(&inverse)).collect(), true)
            }
        };
        let (generators, incidences) = hull
            .facets()
            .map(|facet| (generator(&facet.normal.entries()), facet.generators.clone()))
            .unzip();
        Ok(Self { generators, incidences, dimension })
    }

    /// The pairs of neighbours: those such that no third lies on all the inequalities that they share.
    pub fn neighbours(&self, run: &Run<'_>) -> Result<Vec<[usize; 2]>, Halt> {
        let is_simple = |&g: &usize| self.incidences[g].len() == self.dimension;
        let (simple, degenerate): (Vec<usize>, Vec<usize>) =
            (0..self.generators.len()).partition(is_simple);
        let (mut pairs, mut open) = (Vec::new(), HashMap::new());
        for g in simple {
            for left in 0..self.dimension {
                let edge = [&self.incidences[g][..left], &self.incidences[g][left + 1..]].concat();
                match open.remove(&edge) {
                    Some(other) => pairs.push([other, g]),
                    None => _ = open.insert(edge, g),
                }
            }
        }

        let words =
            self.incidences.iter().flatten().max().map_or(0, |last| *last as usize / 64 + 1);
        let mut bits = vec![0_u64; words * self.generators.len()];
        for (g, members) in self.incidences.iter().enumerate() {
            members
                .iter()
                .for_each(|&member| bits[g * words + member as usize / 64] |= 1 << (member % 64));
        }
        for g in degenerate {
            run.stop.check()?;
            let shared = |other: usize| {
                bits[g * words..][..words].iter().zip(&bits[other * words..]).map(|(a, b)| a & b)
            };
            let is_near = |&other: &usize| {
                other != g
                    && shared(other).map(u64::count_ones).sum::<u32>() as usize + 1
                        >= self.dimension
            };
            let near: Vec<usize> = (0..self.generators.len()).filter(is_near).collect();
            for &other in near.iter().filter(|&&other| other < g || is_simple(&other)) {
                run.stop.check()?;
                let holds = |&third: &usize| {
                    third != other && shared(other).zip(shared(third)).all(|(a, b)| a & !b == 0)
                };
                pairs.extend((is_simple(&other) || !near.iter().any(holds)).then_some([other, g]));
            }
        }
        Ok(pairs)
    }
}
