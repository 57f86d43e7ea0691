//! Another way to the efficient set, which a search may try before it walks over the bases.

use std::io;
use std::ops::ControlFlow;
use std::time::Instant;

use molp_model::{Number, Problem, Real};
use molp_run::checkpoint::{CheckpointError, CheckpointWriter, Decoder, Encoder};
use molp_run::{Budget, Callback, MemoryMonitor, ProgressTimer, StopReason};

use crate::error::Error;
use crate::outcome::{Counts, Status, Summary};
use crate::progress::Progress;
use crate::sink::Sink;

/// The word that starts a route's state in a checkpoint. The walk's starts with 0 or 1.
pub const TAG: u8 = 2;

/// Lists an efficient set, or declines. `molp_frontier::ByFaces` is one.
///
/// Each method goes on from what it gave to [`Listing::save`], if that is `saved`. It says whether it
/// has taken the problem, and may decline only before its first result.
pub trait Route: Send + Sync {
    /// The set in floats.
    fn in_floats(
        &self,
        problem: &Problem,
        listing: &mut Listing<'_, f64>,
        saved: Option<Decoder>,
    ) -> Result<bool, Error>;

    /// The set in exact arithmetic.
    fn in_fractions(
        &self,
        problem: &Problem,
        listing: &mut Listing<'_, Number>,
        saved: Option<Decoder>,
    ) -> Result<bool, Error>;
}

/// The search's options that a route keeps to.
pub struct Setting<'a> {
    pub budget: &'a Budget,
    pub max_vertices: Option<u64>,
    pub on_progress: Option<&'a Callback<Progress>>,
    pub writer: Option<&'a CheckpointWriter<'a>>,
}

/// Takes the results of a [`Route`], and keeps the search's limits and checkpoint.
///
/// Each method that adds a result says whether it has taken it. If not, the listing has
/// [stopped](Self::stop_reason), and a resumed route must offer that result again.
pub struct Listing<'a, N> {
    setting: Setting<'a>,
    sink: Option<&'a mut dyn Sink<N>>,
    counts: Counts,
    examined: u64,
    is_sink_done: bool,
    stop_reason: Option<StopReason>,
    memory: MemoryMonitor,
    timer: ProgressTimer,
}

impl<N: Real> Listing<'_, N> {
    /// The time, memory and threads of the search.
    pub fn budget(&self) -> &Budget {
        self.setting.budget
    }

    /// Whether vertices and rays need their numbers. If not, empty lists will do.
    pub fn wants_numbers(&self) -> bool {
        self.sink.is_some()
    }

    /// The results that it has taken.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Adds a vertex with weights that make it optimal. Vertices are numbered from 0.
    pub fn add_vertex(&mut self, x: &[N], y: &[N], weights: &[N]) -> bool {
        if self.setting.max_vertices.is_some_and(|most| self.counts.vertices >= most) {
            self.stop(StopReason::VertexLimit);
        }
        self.add(|counts| &mut counts.vertices, |sink| sink.vertex(x, y, weights))
    }

    /// Adds the edge between two vertices.
    pub fn add_edge(&mut self, [a, b]: [usize; 2]) -> bool {
        self.add(|counts| &mut counts.edges, |sink| sink.try_edge(a.min(b), a.max(b)))
    }

    /// Adds a ray from a vertex.
    pub fn add_ray(&mut self, from: usize, direction: &[N]) -> bool {
        self.add(|counts| &mut counts.rays, |sink| sink.try_ray(from, direction))
    }

    fn add(
        &mut self,
        count: impl FnOnce(&mut Counts) -> &mut u64,
        give: impl FnOnce(&mut dyn Sink<N>) -> ControlFlow<()>,
    ) -> bool {
        if self.is_sink_done {
            self.stop(StopReason::Sink);
        }
        if self.stop_reason.is_none() {
            *count(&mut self.counts) += 1;
            self.is_sink_done = self.sink.as_deref_mut().is_some_and(|sink| give(sink).is_break());
        }
        self.stop_reason.is_none()
    }

    /// Ends the listing short of the whole set, unless it has ended already.
    pub fn stop(&mut self, reason: StopReason) {
        self.stop_reason.get_or_insert(reason);
    }

    /// Why it takes no more.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.stop_reason
    }

    /// Whether the route must stop, in order to have `reserve` more bytes to end in.
    pub fn is_out_of_memory(&mut self, reserve: usize) -> bool {
        let sink = &self.sink;
        self.memory.is_full(|| reserve + sink.as_ref().map_or(0, |sink| sink.reserve()))
    }

    /// Notes that all the edges of a vertex are added, while so many vertices are `pending`.
    pub fn note_examined(&mut self, pending: usize) {
        self.examined += 1;
        if let Some(report) = self.setting.on_progress
            && let Some(elapsed) = self.timer.due()
        {
            let (found, examined) = (self.counts.vertices, self.examined);
            report(&Progress { found, examined, pending: pending as u64, elapsed });
        }
    }

    /// Whether a checkpoint is kept for a run that ends or pauses now.
    pub fn keeps_checkpoint(&self) -> bool {
        self.setting.writer.is_some_and(|writer| writer.keeps(self.stop_reason))
    }

    /// Whether it is time to [`save`](Self::save).
    pub fn is_save_due(&self) -> bool {
        self.setting.writer.is_some_and(CheckpointWriter::is_due)
    }

    /// Saves the results so far with the route's `state`, if a checkpoint is kept.
    pub fn save(&mut self, state: &dyn Fn(&mut Encoder<'_>)) -> Result<(), Error> {
        let Some(writer) = self.setting.writer.filter(|_| self.keeps_checkpoint()) else {
            return Ok(());
        };
        let Counts { vertices, edges, rays } = self.counts;
        Ok(writer.save(|to| {
            self.sink.iter_mut().try_for_each(|sink| sink.save(to))?;
            [TAG.into(), vertices, edges, rays].into_iter().for_each(|word| to.word(word));
            state(to);
            Ok(())
        })?)
    }
}

/// Runs a route, from a checkpoint that has been read up to its [`TAG`]. `None` if it declines.
pub fn list<M: Real>(
    route: &dyn Route,
    problem: &Problem,
    is_exact: bool,
    setting: Setting<'_>,
    sink: Option<&mut dyn Sink<M>>,
    saved: Option<Decoder>,
) -> Result<Option<Summary<M>>, Error> {
    if is_exact {
        let sink = sink.map(|sink| Converted { sink, convert: M::from_number });
        run(setting, sink, saved, |listing, saved| route.in_fractions(problem, listing, saved))
    } else {
        let sink = sink.map(|sink| Converted { sink, convert: |value| M::from_binary(*value) });
        run(setting, sink, saved, |listing, saved| route.in_floats(problem, listing, saved))
    }
}

fn run<N: Real, M: Real>(
    setting: Setting<'_>,
    mut sink: Option<Converted<'_, N, M>>,
    mut saved: Option<Decoder>,
    route: impl FnOnce(&mut Listing<'_, N>, Option<Decoder>) -> Result<bool, Error>,
) -> Result<Option<Summary<M>>, Error> {
    let mut counts = Counts::default();
    if let Some(from) = &mut saved {
        counts = Counts { vertices: from.word()?, edges: from.word()?, rays: from.word()? };
    }
    let mut listing = Listing {
        memory: setting.budget.memory_monitor(),
        setting,
        sink: sink.as_mut().map(|sink| sink as _),
        counts,
        examined: 0,
        is_sink_done: false,
        stop_reason: None,
        timer: ProgressTimer::new(Instant::now()),
    };
    Ok(route(&mut listing, saved)?.then(|| Summary {
        counts: listing.counts,
        bases: listing.counts.vertices,
        ..Summary::empty(listing.stop_reason.map_or(Status::Solved, Status::Stopped))
    }))
}

/// A sink of `M`s that takes `N`s.
struct Converted<'s, N, M> {
    sink: &'s mut dyn Sink<M>,
    convert: fn(&N) -> M,
}

impl<N, M> Converted<'_, N, M> {
    fn all(&self, values: &[N]) -> Vec<M> {
        values.iter().map(self.convert).collect()
    }
}

impl<N, M> Sink<N> for Converted<'_, N, M> {
    fn vertex(&mut self, x: &[N], y: &[N], weights: &[N]) -> ControlFlow<()> {
        let [x, y, weights] = [x, y, weights].map(|values| self.all(values));
        self.sink.vertex(&x, &y, &weights)
    }

    fn try_edge(&mut self, from: usize, to: usize) -> ControlFlow<()> {
        self.sink.try_edge(from, to)
    }

    fn try_ray(&mut self, from: usize, direction: &[N]) -> ControlFlow<()> {
        let direction = self.all(direction);
        self.sink.try_ray(from, &direction)
    }

    fn reserve(&self) -> usize {
        self.sink.reserve()
    }

    fn save(&mut self, to: &mut Encoder<'_>) -> io::Result<()> {
        self.sink.save(to)
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        self.sink.restore(from)
    }
}
