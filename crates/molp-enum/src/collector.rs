//! The standard sink, which keeps the results and sorts them.

use std::cmp::Ordering;
use std::io;
use std::ops::ControlFlow;

use molp_model::Real;
use molp_run::sort_by;
use petgraph::graph::{NodeIndex, UnGraph};

use crate::checkpoint::{CheckpointError, Decoder, Encoder};
use crate::{EfficientSet, Ray, Sink, Solution, Status, StopReason, Summary, Vertex};

/// The bytes that the graph and then a report of it take for each vertex and for each edge.
const FINISHED_VERTEX: usize = 96;
const FINISHED_EDGE: usize = 24;

/// The vertices that are still kept after an overflow.
const PREVIEW: usize = 100;

/// The sink that keeps everything.
#[derive(Clone, Debug, Default)]
pub struct Collector<N = f64> {
    vertices: Vec<(Vertex<N>, u32)>,
    edges: Vec<[u32; 2]>,
    rays: Vec<Ray<N>>,
    capacity: Option<usize>,
    has_overflowed: bool,
}

impl<N: Real> Collector<N> {
    /// An empty collector.
    pub fn new() -> Self {
        Self::default()
    }

    /// A collector for a small result. Past this many vertices and rays, it keeps only its first
    /// hundred vertices at most.
    pub fn at_most(capacity: usize) -> Self {
        Self { capacity: Some(capacity), ..Self::new() }
    }

    /// Whether it holds all that it was given.
    pub fn is_whole(&self) -> bool {
        !self.has_overflowed
    }

    /// Whether one more vertex or ray would be too many.
    pub fn is_full(&self) -> bool {
        self.capacity.is_some_and(|capacity| self.vertices.len() + self.rays.len() >= capacity)
    }

    /// The vertices that it holds, in their order of arrival.
    pub fn arrivals(&self) -> impl ExactSizeIterator<Item = &Vertex<N>> + Clone {
        self.vertices.iter().map(|(vertex, _)| vertex)
    }

    /// Hands all that it holds to another sink.
    pub fn replay(&self, sink: &mut dyn Sink<N>) -> ControlFlow<()> {
        self.arrivals().try_for_each(|v| sink.vertex(v.x(), v.y(), v.weights()))?;
        self.edges.iter().try_for_each(|&[from, to]| sink.try_edge(from as usize, to as usize))?;
        self.rays.iter().try_for_each(|ray| sink.try_ray(ray.from, &ray.direction))
    }

    /// The [finished](Self::finish) set, with the summary of the search that found it. If the set
    /// is not [whole](Self::is_whole), the status is a stop at [`StopReason::VertexLimit`], and the
    /// counts are still the search's.
    pub fn into_solution(self, summary: Summary<N>) -> Solution<N> {
        let Summary { mut status, counts, bases, backend } = summary;
        if self.has_overflowed && status == Status::Solved {
            status = Status::Stopped(StopReason::VertexLimit);
        }
        Solution { status, counts, bases, backend, set: self.finish() }
    }

    /// Sorts what was collected, and builds its graph.
    pub fn finish(mut self) -> EfficientSet<N> {
        self.vertices.sort_unstable_by(|(a, _), (b, _)| order(&a.numbers, &b.numbers));
        let mut graph = UnGraph::with_capacity(self.vertices.len(), self.edges.len());
        let mut nodes = vec![NodeIndex::end(); self.vertices.len()];
        for (vertex, arrival) in self.vertices {
            nodes[arrival as usize] = graph.add_node(vertex);
        }

        for edge in &mut self.edges {
            *edge = edge.map(|end| nodes[end as usize].index() as u32);
            edge.sort_unstable();
        }
        self.edges.sort_unstable();
        for [from, to] in self.edges {
            graph.add_edge(from.into(), to.into(), ());
        }

        self.rays.iter_mut().for_each(|ray| ray.from = nodes[ray.from].index());
        // A direction's last digits depend on the path to it, so they must not decide the order.
        let rough =
            |ray: &Ray<N>| ray.direction.iter().map(|d| d.to_f64() as f32).collect::<Vec<_>>();
        sort_by(&mut self.rays, |a, b| {
            let by_direction =
                || order(&rough(a), &rough(b)).then(order(&a.direction, &b.direction));
            a.from.cmp(&b.from).then_with(by_direction)
        });
        EfficientSet { graph, rays: self.rays }
    }

    /// Whether it can take one more vertex or ray.
    fn admits_more(&mut self) -> bool {
        if self.is_full() {
            self.vertices.truncate(PREVIEW);
            (self.edges, self.rays, self.has_overflowed) = (Vec::new(), Vec::new(), true);
        }
        self.is_whole()
    }
}

impl<N: Real> EfficientSet<N> {
    /// Saves the set as the collector that it came from would have.
    pub(crate) fn save(&self, to: &mut Encoder<'_>) {
        to.flag(true);
        save_lists(
            to,
            self.vertices(),
            self.edges().map(|ends| ends.map(|end| end as u32)),
            &self.rays,
        );
    }
}

fn save_lists<'a, N: Real>(
    to: &mut Encoder<'_>,
    vertices: impl ExactSizeIterator<Item = &'a Vertex<N>>,
    edges: impl ExactSizeIterator<Item = [u32; 2]>,
    rays: &[Ray<N>],
) {
    to.list(vertices, |to, vertex| {
        to.size(vertex.objectives);
        to.numbers(&vertex.numbers);
    });
    to.list(edges, |to, [low, high]| to.word(u64::from(high) << 32 | u64::from(low)));
    to.list(rays, |to, ray| {
        to.size(ray.from);
        to.numbers(&ray.direction);
    });
}

fn order<N: PartialOrd>(a: &[N], b: &[N]) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

impl<N: Real> Sink<N> for Collector<N> {
    fn vertex(&mut self, x: &[N], y: &[N], weights: &[N]) -> ControlFlow<()> {
        if self.admits_more() {
            let vertex = Vertex::new(x, y, weights);
            self.vertices.push((vertex, self.vertices.len() as u32));
        }
        // Stop well before the graph's 32-bit indices run out.
        let is_full = self.vertices.len().max(self.edges.len()) >= i32::MAX as usize;
        if is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn edge(&mut self, from: usize, to: usize) {
        if self.is_whole() {
            self.edges.push([from as u32, to as u32]);
        }
    }

    fn ray(&mut self, from: usize, direction: &[N]) {
        if self.admits_more() {
            self.rays.push(Ray { from, direction: direction.into() });
        }
    }

    fn reserve(&self) -> usize {
        let Some((first, _)) = self.vertices.first() else { return 0 };
        // Fractions may be rounded into a copy, and a report works out each ray's effect.
        let copy = if N::EXACT { first.numbers.len() * size_of::<f64>() } else { 0 };
        (self.vertices.len() + self.rays.len()) * (FINISHED_VERTEX + copy)
            + self.edges.len() * FINISHED_EDGE
            + self.rays.len() * 2 * first.objectives * size_of::<N>()
    }

    fn save(&mut self, to: &mut Encoder<'_>) -> io::Result<()> {
        to.flag(self.is_whole());
        save_lists(to, self.arrivals(), self.edges.iter().copied(), &self.rays);
        Ok(())
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        self.has_overflowed = !from.flag()?;
        if self.has_overflowed && self.capacity.is_none() {
            return Err(from.refusal(
                "its results were streamed, and this run needs them in memory. Ask for the same \
                 outputs as before",
            ));
        }
        let mut count = 0;
        self.vertices = from.list(|from| {
            let vertex = Vertex { objectives: from.size()?, numbers: from.numbers()?.into() };
            count += 1;
            Ok((vertex, count - 1))
        })?;
        self.edges =
            from.list(|from| from.word().map(|ends| [ends as u32, (ends >> 32) as u32]))?;
        self.rays = from.list(|from| {
            Ok(Ray { from: from.index(count as usize)?, direction: from.numbers()?.into() })
        })?;
        Ok(())
    }
}
