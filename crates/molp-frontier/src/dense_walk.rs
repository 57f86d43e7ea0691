//! The frontier from the walk over efficient bases on a dense dictionary.

use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use hashbrown::{DefaultHashBuilder, HashTable};
use molp_enum::checkpoint::{CheckpointError, Decoder, Encoder};
use molp_enum::image::{self, ImageSink};
use molp_enum::{Error, Status, StopReason};
use molp_model::{Number, Real, Sense};
use molp_run::Halt;
use molp_simplex::arithmetic::{BigFloat, DoubleDouble, Field};
use molp_simplex::model::{Model, balance};

use crate::checkpoint::{Stage, Stored};
use crate::image::{Image, footprint, order};
use crate::plans::Plans;
use crate::run::Run;
use crate::signature::{Signature, Signer, has_few_digits};
use crate::span::{Span, Spanned};
use crate::{Engine, Frontier, Point, Progress};

/// Left to choose, the walk switches to the inner approximation once it has met this many bases, and this many more for each
/// vertex.
const SPARE_BASES: u64 = 48;
const BASES_PER_VERTEX: u64 = 12;
/// A degenerate basis of a model with this many columns for each constraint and objective costs many
/// times a solve. Such a model is allowed fewer.
const WIDE: usize = 20;
const SPARE_WIDE_BASES: u64 = 6;
const WIDE_BASES_PER_VERTEX: u64 = 2;

/// It also switches, and spares itself the fractions, if it needs them before this many vertices.
const FEW_VERTICES: usize = 1000;

/// The bytes of a vertex in the result and in a report of it, beside its numbers.
const FINISHED_VERTEX: usize = 96;

/// Finds the frontier by the walk. `None` if the inner approximation should take over.
pub fn walk<N: Real>(run: &Run<'_>) -> Result<Option<Spanned<N>>, Error> {
    // A hull must be built from exact numbers. With no rays and no facets, none is needed.
    if !N::EXACT && !run.options.needs_hull() && !run.saved_run.is_past(Stage::dense_walk(false)) {
        let mut vertices = Vertices::<N>::new(run, true);
        let status = vertices.collect(run)?;
        if vertices.rays.is_empty() && !vertices.needs_fractions {
            return status.map(|status| assemble(run, vertices, status)).transpose();
        }
        if vertices.needs_fractions
            && vertices.may_switch_engine
            && vertices.seen.len() < FEW_VERTICES
        {
            return Ok(None);
        }
    }
    let mut vertices = Vertices::<Number>::new(run, false);
    vertices.collect(run)?.map(|status| assemble(run, vertices, status)).transpose()
}

/// The distinct vertices that the walk has met.
struct Vertices<M> {
    objectives: usize,
    /// Each vertex's `y`, and with `keeps_plans` its `x`.
    values: Vec<M>,
    plans: Vec<M>,
    keeps_plans: bool,
    /// In floats and without plans, each vertex's signature.
    signatures: Vec<Signature>,
    signer: Signer,
    can_tell_ties: bool,
    /// Whether two vertices may have met in the same floats, so that only fractions can count them.
    needs_fractions: bool,
    seen: HashTable<(u32, usize)>,
    hasher: DefaultHashBuilder,
    rays: Vec<Vec<M>>,
    stops_at_ray: bool,
    bases: u64,
    is_wide: bool,
    found: Arc<AtomicU64>,
    may_switch_engine: bool,
    max_vertices: Option<u64>,
    is_full: bool,
}

impl<M: Real> Vertices<M> {
    fn new(run: &Run<'_>, stops_at_ray: bool) -> Self {
        Self {
            objectives: run.problem.objectives().len(),
            values: Vec::new(),
            plans: Vec::new(),
            keeps_plans: run.options.keeps_plans(),
            signatures: Vec::new(),
            signer: Signer::new(run.problem),
            can_tell_ties: !M::EXACT && has_few_digits(run.problem),
            needs_fractions: false,
            seen: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            rays: Vec::new(),
            stops_at_ray,
            bases: 0,
            is_wide: run.problem.variables().len()
                >= WIDE * (run.problem.constraints().len() + run.problem.objectives().len()),
            found: Arc::default(),
            may_switch_engine: run.options.engine.is_none(),
            max_vertices: run.options.max_vertices,
            is_full: false,
        }
    }

    /// Walks. `None` if the walk is of no use.
    fn collect(&mut self, run: &Run<'_>) -> Result<Option<Status<M>>, Error> {
        let mut options = molp_enum::Options::new().budget(run.options.budget.left(run.began));
        if let Some(report) = run.options.on_progress.clone() {
            let (found, began) = (self.found.clone(), run.began);
            options = options.on_progress(move |walk| {
                let found = found.load(Ordering::Relaxed);
                report(&Progress {
                    engine: Engine::Walk,
                    found,
                    pending: walk.pending,
                    gap: None,
                    elapsed: began.elapsed(),
                });
            });
        }
        let mut saved = run.saved_run.take(Stage::dense_walk(M::EXACT));
        saved.iter_mut().try_for_each(|from| self.restore(from))?;
        Ok(match image::walk(run.problem, &options, self, run.saved_run.writer.as_ref(), saved)? {
            Status::Stopped(StopReason::Sink) if self.is_full => {
                Some(Status::Stopped(StopReason::VertexLimit))
            }
            Status::Stopped(StopReason::Sink) | Status::NoVertex(_) => None,
            // With no vertex the image holds a line, which the other engine can name.
            Status::Solved if self.values.is_empty() => None,
            status => Some(status),
        })
    }

    /// Keeps a vertex, unless it is known or one too many.
    fn meet(&mut self, x: &[M], y: &[M], most: Option<u64>) -> ControlFlow<()> {
        // Each `y` is the float nearest to the true value, so one vertex has only one.
        let hash = self.hasher.hash_one(
            y.iter().fold(0u64, |sum, value| sum.rotate_left(7) ^ value.to_f64().to_bits()),
        ) as u32;
        let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let is_same =
            |&(other, start): &(u32, usize)| other == hash && self.values[start..][..y.len()] == *y;
        if let Some(&(_, start)) = self.seen.find(spread(hash), is_same) {
            if !(M::EXACT || self.can_tell_ties && self.ties(x, start / y.len())) {
                self.needs_fractions = true;
                return ControlFlow::Break(());
            }
        } else {
            self.is_full = most.is_some_and(|most| self.seen.len() as u64 >= most);
            if self.is_full {
                return ControlFlow::Break(());
            }
            self.seen
                .insert_unique(spread(hash), (hash, self.values.len()), |(hash, _)| spread(*hash));
            self.values.extend_from_slice(y);
            if self.keeps_signatures() {
                self.signatures.push(self.signer.signature(x));
            }
            self.plans.extend_from_slice(if self.keeps_plans { x } else { &[] });
            self.found.store(self.seen.len() as u64, Ordering::Relaxed);
        }
        ControlFlow::Continue(())
    }

    fn keeps_signatures(&self) -> bool {
        !M::EXACT && !self.keeps_plans
    }

    /// Whether a plan ties with that of a known vertex.
    fn ties(&self, x: &[M], vertex: usize) -> bool {
        let ties = |known: &Signature| self.signer.signature(x).ties(known);
        if !self.keeps_plans {
            return ties(&self.signatures[vertex]);
        }
        let known = &self.plans[vertex * x.len()..][..x.len()];
        known == x || ties(&self.signer.signature(known))
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        self.bases = from.word()?;
        for _ in 0..from.size()? {
            _ = self.meet(&[], &from.numbers()?, None);
        }
        (self.plans, self.rays) = (from.numbers()?, from.list(Decoder::numbers)?);
        if self.keeps_signatures() {
            self.signatures = from.list(|from| DoubleDouble::restore(from).map(Signature))?;
        }
        Ok(())
    }
}

impl<M: Real> ImageSink<M> for Vertices<M> {
    fn basis(&mut self, vertex: Option<[&[M]; 2]>) -> ControlFlow<()> {
        self.bases += 1;
        if let Some([x, y]) = vertex {
            self.meet(x, y, self.max_vertices)?;
        }
        let (spare, each) = if self.is_wide {
            (SPARE_WIDE_BASES, WIDE_BASES_PER_VERTEX)
        } else {
            (SPARE_BASES, BASES_PER_VERTEX)
        };
        let is_degenerate = self.bases > spare + each * self.seen.len() as u64;
        if is_degenerate && self.may_switch_engine {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn ray(&mut self, direction: &[M]) -> ControlFlow<()> {
        self.rays.push(direction.to_vec());
        if self.stops_at_ray { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The table doubles, and the result is a copy.
    fn reserve(&self) -> usize {
        let numbers =
            (self.values.len() + self.plans.len()) * self.values.last().map_or(0, footprint);
        let result = numbers + self.seen.len() * FINISHED_VERTEX;
        (2 * self.seen.allocation_size()).max(if self.keeps_plans { result } else { 0 })
    }

    fn save(&self, to: &mut Encoder<'_>) {
        Stage::dense_walk(M::EXACT).save(to);
        to.word(self.bases);
        to.list(self.values.chunks(self.objectives), Encoder::numbers);
        to.numbers(&self.plans);
        to.list(&self.rays, |to, ray| to.numbers(ray));
        if self.keeps_signatures() {
            to.list(&self.signatures, |to, signature| signature.0.save(to));
        }
    }
}

/// The result from vertices in `M`, which is either `N` or exact.
fn assemble<M: Real, N: Real>(
    run: &Run<'_>,
    vertices: Vertices<M>,
    status: Status<M>,
) -> Result<(Frontier<N>, Span<N>), Error> {
    let status = match status {
        Status::Solved => Status::Solved,
        Status::Stopped(reason) => Status::Stopped(reason),
        Status::Infeasible(conflict) => Status::Infeasible(conflict),
        Status::NoEfficientSolution(direction) => {
            Status::NoEfficientSolution(converted(&direction))
        }
        _ => return Err(Error::Numerical),
    };
    if vertices.values.is_empty() {
        return Ok((Frontier::empty(status, Engine::Walk), Span::default()));
    }
    let mut built = Err(Halt::Unsettled);
    if const { !N::EXACT } {
        built = hull::<DoubleDouble, M, N>(run, &vertices, status.clone())
            .or_else(|_| hull::<BigFloat, M, N>(run, &vertices, status.clone()));
    }
    let (mut frontier, has_all) = built
        .or_else(|_| hull::<Number, M, N>(run, &vertices, status))
        .map_err(|_| Error::Numerical)?;
    if let (Some(writer), Status::Stopped(StopReason::MemoryLimit)) =
        (&run.saved_run.writer, &frontier.status)
    {
        writer.save_ended(|to| vertices.save(to))?;
    }
    let mut span = Span::default();
    if has_all {
        frontier.vertices.iter().for_each(|point| span.include(point.y()));
        return Ok((frontier.with_bound_if_solved(), span));
    }

    frontier.vertices.clear();
    let Vertices { objectives, values, plans, .. } = vertices;
    let plans = plans.into_iter().map(|value| convert(&value)).collect();
    let plans = Arc::new(Plans::dense(run.problem.variables().len(), plans));
    for (index, y) in values.chunks(objectives).enumerate() {
        let y: Vec<N> = converted(y);
        span.include(&y);
        if !run.options.counts_only {
            let plan = run.options.keeps_plans().then(|| (Arc::clone(&plans), index));
            frontier.vertices.push(Point::new(y, plan));
        }
    }
    frontier.vertices.sort_unstable_by(|a, b| order(a.y(), b.y()));
    Ok((frontier.with_bound_if_solved(), span))
}

/// The frontier of the hull that [`Image::add_walked`] builds, and whether that has every vertex.
fn hull<F: Field, M: Real, N: Real>(
    run: &Run<'_>,
    vertices: &Vertices<M>,
    mut status: Status<N>,
) -> Result<(Frontier<N>, bool), Halt> {
    let (model, objectives) = (Model::from(run.problem), run.problem.objectives());
    let units = balance(&model).units.split_off(model.bounds.len());
    let signed = |(unit, objective): (&f64, &molp_model::Objective)| {
        if objective.sense() == Sense::Max { -unit } else { *unit }
    };
    let units: Vec<f64> = units.iter().zip(objectives).map(signed).collect();
    let generator = |y: Vec<Number>, last: F| -> Vec<F> {
        y.iter().zip(&units).map(|(y, unit)| F::of(y).times(&F::of(unit))).chain([last]).collect()
    };
    let rays = vertices.rays.iter().map(|ray| {
        let change = |objective: &molp_model::Objective| {
            objective.terms().iter().map(|(j, cost)| ray[*j].to_number() * cost).sum()
        };
        (generator(objectives.iter().map(change).collect(), F::ZERO), converted(ray))
    });
    let points = vertices.values.chunks(objectives.len()).map(|y| {
        generator(
            y.iter().zip(objectives).map(|(y, o)| y.to_number() - o.constant()).collect(),
            F::ONE,
        )
    });

    let mut image = Image::<F, N>::new(run.problem, &run.order, &units, &run.workers)?;
    let list = (run.options.needs_hull() && vertices.keeps_plans)
        .then(|| image.adopt(Plans::dense(model.columns(), converted(&vertices.plans))));
    let has_all = image.add_walked(&mut status, points, list, rays.collect(), run)?;
    Ok((image.finish(status, Engine::Walk, run)?, has_all))
}

fn convert<M: Real, N: Real>(number: &M) -> N {
    if N::EXACT { N::from_number(&number.to_number()) } else { N::from_binary(number.to_f64()) }
}

fn converted<M: Real, N: Real>(numbers: &[M]) -> Vec<N> {
    numbers.iter().map(convert).collect()
}
