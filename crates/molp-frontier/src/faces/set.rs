//! The efficient set, put together from the vertices and edges of its maximal faces.

use hashbrown::{HashMap, HashSet};
use molp_enum::{Listing, StopReason};
use molp_model::{Number, Real};
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::model::{Model, Side};
use molp_simplex::sparse::{Certifier, OptimalFace};

use super::polyhedron::{Polyhedron, moving};
use crate::run::Run;

/// The bounds that a vertex or a ray lies on, as bits. They tell it from every other.
type Tight = Vec<u64>;

#[derive(Default)]
pub struct Assembly<N> {
    listing: Listing<N>,
    vertices: HashMap<Tight, usize>,
    edges: HashSet<[usize; 2]>,
    rays: HashSet<Tight>,
}

fn mark(tight: &mut Tight, Side { variable, upper }: Side, is_on: bool) {
    let (word, bit) = (&mut tight[variable / 32], 1 << (2 * (variable % 32) + usize::from(upper)));
    *word = if is_on { *word | bit } else { *word & !bit };
}

impl<N: Real> Assembly<N> {
    /// Adds what is new in a face, at whose first vertex the certifier is.
    pub fn add<F: Field>(
        &mut self,
        run: &Run<'_>,
        model: &Model<'_, Number>,
        certifier: &mut Certifier<'_, F>,
        face: &OptimalFace<F>,
        weights: &[N],
    ) -> Result<(), Halt> {
        let (polyhedron, form) = (Polyhedron::of(run, certifier, face), certifier.form());
        let (polyhedron, ending) = match polyhedron {
            Err(Halt::Stopped) => (Polyhedron::first_vertex(), Err(Halt::Stopped)),
            polyhedron => (polyhedron?, Ok(())),
        };
        // What the error of each objective is in proportion to, unless no numbers are wanted.
        let sizes = if run.options.counts_only { None } else { Some(certifier.vertex()?.1) };
        let mut base = vec![0; face.point.len().div_ceil(32)];
        face.tight.iter().for_each(|&side| mark(&mut base, side, true));
        let sides = Vec::from_iter(
            moving(face)
                .into_iter()
                .flat_map(|variable| [false, true].map(|upper| Side { variable, upper })),
        );
        let point_size = face.point.iter().map(|value| value.approx().abs()).fold(1.0, f64::max);

        let mut found: Vec<Option<(usize, Tight)>> = Vec::new();
        for (steps, is_point) in &polyhedron.generators {
            if !is_point {
                found.push(None);
                continue;
            }
            let ((mut point, size), mut tight) = (face.step(steps), base.clone());
            for &side in &sides {
                let value = face.point[side.variable].plus(&point[side.variable]);
                let slack = certifier.slack(side, &value);
                mark(&mut tight, side, slack.is_some_and(|slack| slack.is_known_zero()));
            }
            if !self.vertices.contains_key(&tight) {
                let [mut x, mut y, mut own] = Default::default();
                if let Some(sizes) = &sizes {
                    point.iter_mut().zip(&face.point).for_each(|(x, start)| *x = start.plus(x));
                    let scaled = OptimalFace::precise(&point[..form.width()], point_size + size)?;
                    let vertex = (scaled, sizes.iter().map(|own| own + size).collect());
                    (x, y) = (form.plan(&vertex.0), form.objective_values(model, &vertex)?);
                    own = weights.to_vec();
                }
                self.vertices.insert(tight.clone(), self.listing.add_vertex(x, y, own));
            }
            if run.is_out_of_memory(|| 0) {
                return Err(Halt::Unsettled);
            }
            found.push(Some((self.vertices[&tight], tight)));
            run.stop.check()?;
        }

        for [a, b] in polyhedron.neighbours(run)? {
            match (&found[a], &found[b]) {
                (Some((a, _)), Some((b, _))) => {
                    let edge = [*a.min(b), *a.max(b)];
                    self.listing.edges.extend(self.edges.insert(edge).then_some(edge));
                }
                (Some((from, tight)), None) | (None, Some((from, tight))) => {
                    let (change, size) =
                        face.step(&polyhedron.generators[if found[a].is_none() { a } else { b }].0);
                    let mut tight = tight.clone();
                    sides
                        .iter()
                        .filter(|side| !change[side.variable].is_known_zero())
                        .for_each(|&side| mark(&mut tight, side, false));
                    if self.rays.insert(tight) {
                        let listed = sizes.as_ref().map_or(&[][..], |_| &change[..form.width()]);
                        let direction = form.direction(&OptimalFace::precise(listed, size)?);
                        self.listing.add_ray(*from, direction);
                    }
                }
                (None, None) => {}
            }
        }
        ending
    }

    pub fn finish(mut self, stop: Option<StopReason>) -> Listing<N> {
        self.listing.stop = stop;
        self.listing
    }
}
