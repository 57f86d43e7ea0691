//! A search that is stopped and resumed, however often, ends as one that was not.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use molp_enum::checkpoint::{CheckpointError, Decoder, Encoder};
use molp_enum::{Checkpoint, Collector, Error, Options, Sink, Status, StopReason};
use molp_frontier::{ByFaces, Engine, Frontier};
use molp_model::{Cone, Number, Problem};
use rstest::rstest;
use tempfile::tempdir;
use xtask::seeded::Size;

use crate::search::{assert_part, cube};
use crate::{exact, for_each_sheet, graph};

/// Runs `search` under one vertex limit after another, and last under none.
pub fn in_stages<T>(all: u64, search: impl Fn(Checkpoint, u64, usize) -> T) -> T {
    let folder = tempdir().unwrap();
    let checkpoint = || Checkpoint::new(folder.path().join("state"));
    search(checkpoint(), all / 3, 1);
    search(checkpoint(), 2 * all / 3, 3);
    search(checkpoint(), u64::MAX, 2)
}

fn assert_solve_resumes(problem: &Problem, is_sparse: bool) {
    let whole = exact(problem);
    let options = |checkpoint, limit, threads| {
        let options = Options::new().checkpoint(checkpoint).max_vertices(limit).threads(threads);
        // A resumed search stays on the kind of tableau that it began on.
        options.sparse(is_sparse == (threads == 1))
    };
    let all = whole.counts.vertices;
    let resumed = in_stages(all, |checkpoint, limit, threads| {
        let part = molp_enum::solve_exact(problem, &options(checkpoint, limit, threads)).unwrap();
        assert_eq!(part.counts.vertices, limit.min(all));
        assert_part(&part.set, &whole.set);
        part
    });
    assert_eq!(graph(&resumed.set), graph(&whole.set));
    let counted = in_stages(all, |checkpoint, limit, threads| {
        molp_enum::count(problem, &options(checkpoint, limit, threads)).unwrap()
    });
    assert_eq!([resumed.counts, counted.counts], [whole.counts; 2]);
    assert_eq!(counted.status == Status::Solved, whole.status == Status::Solved);
}

fn assert_frontier_resumes(problem: &Problem, options: &molp_frontier::Options) {
    let shape = |frontier: &Frontier<Number>| {
        let points = frontier.vertices.iter().map(|point| point.y().to_vec());
        let steps = frontier.directions.iter().map(|step| step.y().to_vec());
        (frontier.counts, points.chain(steps).collect::<Vec<_>>(), frontier.facets.clone())
    };
    let whole = molp_frontier::solve_exact(problem, options).unwrap();
    let staged = |checkpoint, limit, threads| {
        options.clone().checkpoint(checkpoint).max_vertices(limit).threads(threads)
    };
    let resumed = in_stages(whole.counts.vertices, |checkpoint, limit, threads| {
        molp_frontier::solve_exact(problem, &staged(checkpoint, limit, threads)).unwrap()
    });
    assert_eq!(shape(&resumed), shape(&whole));
    let rounded = in_stages(whole.counts.vertices, |checkpoint, limit, threads| {
        molp_frontier::solve(problem, &staged(checkpoint, limit, threads)).unwrap()
    });
    assert_eq!(rounded.counts, molp_frontier::solve(problem, options).unwrap().counts);
}

#[test]
fn solve_goes_on_from_a_vertex_limit() {
    for_each_sheet(Size::Small, 6, |dense, seed| {
        assert_solve_resumes(&dense.problem(), seed % 2 == 1)
    });
}

#[test]
fn frontier_goes_on_from_a_vertex_limit() {
    let options = molp_frontier::Options::new;
    let walk = options().engine(Engine::Walk);
    let engines = [options(), walk.clone(), walk.counts_only(true), options().facets(true)];
    for_each_sheet(Size::Small, 6, |dense, seed| {
        assert_frontier_resumes(&dense.problem(), &engines[seed as usize % 4]);
    });
}

#[test]
fn a_resumed_count_keeps_apart_corners_that_round_to_the_same_floats() {
    let mut model = Problem::builder();
    let (near, far) = (model.variable("near", 0..=1), model.variable("far", 0..=1));
    model.minimize("first", near + 4e20 * far + 1e20);
    model.minimize("second", -2 * near - 4e20 * far + 1e20);
    let problem = model.build().unwrap();
    let options = molp_frontier::Options::new().engine(Engine::Walk).counts_only(true);
    for limit in 1..=2 {
        let folder = tempdir().unwrap();
        let options = options.clone().checkpoint(Checkpoint::new(folder.path().join("state")));
        molp_frontier::solve(&problem, &options.clone().max_vertices(limit)).unwrap();
        assert_eq!(molp_frontier::solve(&problem, &options).unwrap().counts.vertices, 3);
    }
}

#[test]
fn the_ordering_cone_is_part_of_the_problem() {
    let mut model = Problem::builder();
    let x = ["a", "b", "c"].map(|name| model.variable(name, 0..=1));
    model.minimize("first", 3 * x[0] + 2 * x[1] + x[2]);
    model.minimize("second", -2 * x[0] - 2 * x[1] - x[2]);
    let plain = model.build().unwrap();
    let cone = Cone::from_generators([[3, -1], [-1, 3]]).unwrap();
    let ordered = plain.clone().with_cone(cone).unwrap();
    assert_solve_resumes(&ordered, false);
    assert_frontier_resumes(&ordered, &molp_frontier::Options::new());

    let folder = tempdir().unwrap();
    let options = Options::new().checkpoint(Checkpoint::new(folder.path().join("state")));
    molp_enum::count(&ordered, &options).unwrap();
    let refusal = molp_enum::count(&plain, &options).unwrap_err();
    assert!(refusal.to_string().contains("another problem") && !refusal.is_numerical());
}

/// Collects, and breaks after so many vertices.
struct Impatient(Collector<Number>, usize);

impl Sink<Number> for Impatient {
    fn vertex(&mut self, x: &[Number], y: &[Number], weights: &[Number]) -> ControlFlow<()> {
        self.0.vertex(x, y, weights)?;
        self.1 -= 1;
        if self.1 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn edge(&mut self, from: usize, to: usize) {
        self.0.edge(from, to);
    }

    fn save(&mut self, to: &mut Encoder<'_>) -> std::io::Result<()> {
        self.0.save(to)
    }

    fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        self.0.restore(from)
    }
}

#[rstest]
fn threads_that_pause_and_a_sink_that_breaks_lose_nothing(#[values(false, true)] by_faces: bool) {
    let (problem, folder) = (cube(10), tempdir().unwrap());
    let checkpoint = Checkpoint::new(folder.path().join("state")).every(Duration::ZERO);
    let mut options = Options::new().threads(3).checkpoint(checkpoint);
    if by_faces {
        options = options.route(Arc::new(ByFaces::new().always()));
    }
    for run in 1..=4 {
        let mut sink = Impatient(Collector::new(), 300);
        let status = molp_enum::stream(&problem, &options, &mut sink).unwrap().status;
        if run < 4 {
            assert_eq!(status, Status::Stopped(StopReason::Sink));
        } else {
            assert_eq!(status, Status::Solved);
            assert_eq!(graph(&sink.0.finish()), graph(&exact(&problem).set));
        }
    }
}

#[test]
fn a_checkpoint_that_cannot_be_written_is_an_error() {
    let options = Options::new().checkpoint(Checkpoint::new(Path::new("no/such/folder")));
    assert!(matches!(molp_enum::count(&cube(2), &options), Err(Error::Checkpoint(_))));
}
