//! Seeded property tests: the solver against brute force, and against itself.

mod brute_force;
mod cones;
mod faces;
mod frontier;
mod hard_seeds;
mod invariance;
mod oracle;
mod proofs;
mod resume;
mod reverse;
mod search;
mod sparse_families;

use std::panic::{AssertUnwindSafe, catch_unwind};

use molp_enum::{EfficientSet, Options, Solution};
use molp_model::{Format, Number, Problem, Real};
use oracle::Graph;
use xtask::seeded::{DenseProblem, FAMILIES, Size};

/// Runs a test on so many problems from every family, and shows the one on which it fails.
fn for_each_sheet(size: Size, seeds: u64, mut test: impl FnMut(&DenseProblem, u64)) {
    for family in FAMILIES {
        for seed in 0..seeds {
            let dense = family.dense(size, seed);
            if catch_unwind(AssertUnwindSafe(|| test(&dense, seed))).is_err() {
                let text = as_text(&dense.problem());
                panic!("family {}, size {size:?}, seed {seed}:\n{text}", family.name);
            }
        }
    }
}

fn as_text(problem: &Problem) -> String {
    let mut text = Vec::new();
    molp_model::write(problem, Format::Vlp, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn one_thread() -> Options {
    Options::new().threads(1)
}

fn exact(problem: &Problem) -> Solution<Number> {
    molp_enum::solve_exact(problem, &one_thread()).unwrap()
}

fn float(problem: &Problem) -> Solution {
    molp_enum::solve(problem, &one_thread())
        .unwrap_or_else(|e| panic!("{e}:\n{}", as_text(problem)))
}

fn numbers<N: Real>(values: &[N]) -> Vec<Number> {
    values.iter().map(Real::to_number).collect()
}

/// A set without its order. Nothing in it may repeat.
fn graph(set: &EfficientSet<Number>) -> Graph {
    let x = |index: usize| set.vertex(index).unwrap().x().to_vec();
    let graph = Graph {
        vertices: (0..set.vertices().len()).map(x).collect(),
        edges: set.edges().map(|edge| edge.map(x).into()).collect(),
        rays: set.rays().iter().map(|ray| [x(ray.from()), ray.direction().to_vec()]).collect(),
    };
    assert_eq!(
        [graph.vertices.len(), graph.edges.len(), graph.rays.len()],
        [set.vertices().len(), set.edges().len(), set.rays().len()]
    );
    graph
}
