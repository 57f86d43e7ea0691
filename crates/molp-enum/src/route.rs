//! Another way to the efficient set, which a search may try before it walks over the bases.

use std::ops::ControlFlow;

use molp_model::{Number, Problem, Real};
use molp_run::{Budget, StopReason};

use crate::outcome::{Counts, Status, Summary};
use crate::sink::Sink;

/// Lists a whole efficient set, or declines. `molp_frontier::ByFaces` is one.
pub trait Route: Send + Sync {
    /// The set in floats. With `counts_only`, its vertices and rays need have no numbers.
    fn in_floats(
        &self,
        problem: &Problem,
        budget: &Budget,
        counts_only: bool,
    ) -> Option<Listing<f64>>;

    /// The set in exact arithmetic.
    fn in_fractions(
        &self,
        problem: &Problem,
        budget: &Budget,
        counts_only: bool,
    ) -> Option<Listing<Number>>;
}

/// What a [`Route`] has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing<N> {
    vertices: Vec<Listed<N>>,
    /// Pairs of vertices, the lower number first.
    pub edges: Vec<[usize; 2]>,
    /// Each ray's vertex and direction.
    rays: Vec<(usize, Nonzeros<N>)>,
    /// Why it is not whole, if it is not.
    pub stop: Option<StopReason>,
}

/// The variables that are not 0.
type Nonzeros<N> = Box<[(u32, N)]>;

fn nonzeros<N: Real>(x: Vec<N>) -> Nonzeros<N> {
    (0..).zip(x).filter(|(_, value)| *value != N::default()).collect()
}

#[derive(Clone, Debug)]
struct Listed<N> {
    x: Nonzeros<N>,
    y: Vec<N>,
    weights: Vec<N>,
}

impl<N: Real> Listing<N> {
    /// Adds a vertex with weights that make it optimal, and gives its number.
    pub fn add_vertex(&mut self, x: Vec<N>, y: Vec<N>, weights: Vec<N>) -> usize {
        self.vertices.push(Listed { x: nonzeros(x), y, weights });
        self.vertices.len() - 1
    }

    /// Adds a ray from the vertex with this number.
    pub fn add_ray(&mut self, from: usize, direction: Vec<N>) {
        self.rays.push((from, nonzeros(direction)));
    }

    /// Keeps at most so many vertices, with the edges and rays among them.
    pub(crate) fn at_most(mut self, most: Option<u64>) -> Self {
        if let Some(most) =
            most.map(|most| most as usize).filter(|&most| most < self.vertices.len())
        {
            self.vertices.truncate(most);
            self.edges.retain(|[_, to]| *to < most);
            self.rays.retain(|(from, _)| *from < most);
            self.stop = Some(StopReason::VertexLimit);
        }
        self
    }

    /// Gives each result to the sink, if there is one, as `M`s.
    pub(crate) fn replay<M: Real>(
        &self,
        problem: &Problem,
        mut sink: Option<&mut dyn Sink<M>>,
        convert: fn(&N) -> M,
    ) -> Summary<M> {
        let (all, mut counts) =
            (|values: &[N]| Vec::from_iter(values.iter().map(convert)), Counts::default());
        let mut give = |count: &mut u64, result: &dyn Fn(&mut dyn Sink<M>) -> ControlFlow<()>| {
            *count += 1;
            match sink.as_deref_mut() {
                Some(sink) => result(sink),
                None => ControlFlow::Continue(()),
            }
        };
        let dense = |used: &Nonzeros<N>| {
            let mut x = vec![M::default(); problem.variables().len()];
            used.iter().for_each(|(j, value)| x[*j as usize] = convert(value));
            x
        };
        let mut replay = || {
            for Listed { x, y, weights } in &self.vertices {
                give(&mut counts.vertices, &|sink| sink.vertex(&dense(x), &all(y), &all(weights)))?;
            }
            self.edges.iter().try_for_each(|&[from, to]| {
                give(&mut counts.edges, &|sink| sink.try_edge(from, to))
            })?;
            self.rays.iter().try_for_each(|(from, ray)| {
                give(&mut counts.rays, &|sink| sink.try_ray(*from, &dense(ray)))
            })
        };
        let stop = replay().is_break().then_some(StopReason::Sink).or(self.stop);
        Summary {
            counts,
            bases: counts.vertices,
            ..Summary::empty(stop.map_or(Status::Solved, Status::Stopped))
        }
    }
}
