//! The maximal efficient faces, whose union is the whole efficient set.
//!
//! Weights that make a vertex optimal pick out a face: all that can be reached from the vertex
//! along edges that leave their sum unchanged, so that their ends *tie*. The face is maximal when no
//! weights tie more of those edges. So the exact objective values of the vertices decide everything.

mod face;
mod graph;
mod integers;
mod tied;

use std::sync::Mutex;

pub use face::Face;
use graph::Graph;
use molp_model::{Number, Problem, Real};
use molp_run::{Stop, run_pool};

use crate::search::Receiver;
use crate::solve::run_with_writer;
use crate::{Collector, Error, Options, Solution, Status, StopReason};

/// A thread is worth starting for this many vertices.
const VERTICES_A_THREAD: usize = 64;

/// About the bytes of a number in the graph, which has a list of them for each vertex and for each
/// end of an edge.
const GRAPH_ENTRY: usize = 48;

/// Like [`solve`](crate::solve), and also finds the maximal efficient faces, sorted by their
/// vertices.
///
/// The work is exact, and only the results are rounded. A run that is stopped has some of the
/// faces or none.
///
/// ```
/// let mut model = molp_model::Problem::builder();
/// let (x, y) = (model.variable("x", 0..=1), model.variable("y", 0..=1));
/// model.minimize("less", x + y);
/// model.maximize("more", x + y);
///
/// let (solution, faces) = molp_enum::solve_faces(&model.build()?, &molp_enum::Options::new())?;
/// assert_eq!(solution.counts.vertices, 4);
/// assert_eq!((faces.len(), faces[0].dimension()), (1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_faces(problem: &Problem, options: &Options) -> Result<(Solution, Vec<Face>), Error> {
    solve_faces_as(problem, options)
}

/// [`solve_faces`] with results of type `N`: see [`solve_as`](crate::solve_as).
pub fn solve_faces_as<N: Real>(
    problem: &Problem,
    options: &Options,
) -> Result<(Solution<N>, Vec<Face<N>>), Error> {
    let (Solution { status, counts, bases, backend, set }, faces) =
        solve_faces_exact(problem, options)?;
    let round = |values: Vec<Number>| values.iter().map(N::from_number).collect();
    let status = match status {
        Status::Solved => Status::Solved,
        Status::Infeasible(conflict) => Status::Infeasible(conflict),
        Status::NoEfficientSolution(direction) => Status::NoEfficientSolution(round(direction)),
        Status::NoVertex(line) => Status::NoVertex(round(line)),
        Status::Unbounded(line) => Status::Unbounded(round(line)),
        Status::Stopped(reason) => Status::Stopped(reason),
    };
    let set = set.converted::<N>();
    if !N::EXACT
        && set
            .vertices()
            .flat_map(|v| v.x().iter().chain(v.y()))
            .any(|value| !value.to_f64().is_finite())
    {
        return Err(Error::Overflow);
    }
    let faces = faces.into_iter().map(|Face { vertices, rays, dimension, weights }| Face {
        vertices,
        rays,
        dimension,
        weights: round(weights),
    });
    Ok((Solution { status, counts, bases, backend, set }, faces.collect()))
}

/// Like [`solve_faces`], with fractions for results.
pub fn solve_faces_exact(
    problem: &Problem,
    options: &Options,
) -> Result<(Solution<Number>, Vec<Face<Number>>), Error> {
    if options.unchecked {
        return Err(Error::Unchecked("faces"));
    }
    let (stop, mut collector) = (options.budget.stop(), Collector::new());
    let (summary, writer) = run_with_writer(problem, options, Receiver::Set(&mut collector))?;
    let mut solution = collector.into_solution(summary);
    if solution.status != Status::Solved {
        return Ok((solution, Vec::new()));
    }
    let faces = find(problem, options, &mut solution, &stop);
    if let (Some(writer), Status::Stopped(StopReason::MemoryLimit)) = (writer, &solution.status) {
        writer.save_ended(|to| solution.set.save(to))?;
    }
    Ok((solution, faces))
}

/// The faces of a complete solution, which is marked as stopped if they are not all found.
fn find(
    problem: &Problem,
    options: &Options,
    solution: &mut Solution<Number>,
    stop: &Stop,
) -> Vec<Face<Number>> {
    let (vertices, edges) = (solution.set.vertices().len(), solution.set.edges().len());
    let memory = Mutex::new(options.budget.memory_monitor());
    let is_full = |reserve| memory.lock().is_ok_and(|mut memory| memory.is_full(|| reserve));
    if is_full(GRAPH_ENTRY * (problem.criteria().len() + 1) * (vertices + 2 * edges)) {
        solution.status = Status::Stopped(StopReason::MemoryLimit);
        return Vec::new();
    }

    let graph = Graph::new(problem, &solution.set);
    let threads = || options.budget.threads().get().min(vertices / VERTICES_A_THREAD);
    let (_, done, mut faces) = run_pool((0..vertices, 0, Vec::new()), &threads, &|thread| {
        while let Some(vertex) = thread.next(|(waiting, ..)| waiting.next())
            && !is_full(GRAPH_ENTRY * vertices)
            && let Ok(found) = graph.faces_from(vertex, stop)
        {
            thread.update(|(_, done, faces)| {
                *done += 1;
                faces.extend(found);
            });
            thread.start_others();
        }
    });

    if done < vertices {
        let reason = if is_full(0) { StopReason::MemoryLimit } else { stop.reason() };
        solution.status = Status::Stopped(reason);
    }
    faces.sort_unstable_by(|a, b| (&a.vertices, &a.rays).cmp(&(&b.vertices, &b.rays)));
    faces
}
