//! The engines against each other on sparse, degenerate models, with gaps, limits and checkpoints.

use std::sync::Arc;
use std::time::Duration;

use molp_frontier::molp_lp::Sparse;
use molp_frontier::molp_model::{Expression, Problem};
use molp_frontier::{
    Checkpoint, Engine, Frontier, Options, Status, StopReason, solve, solve_exact,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A relaxed assignment, in which most variables have no cost in some objective.
fn assignment(seed: u64, size: usize, objectives: usize) -> Problem {
    let (mut rng, mut model) = (ChaCha8Rng::seed_from_u64(seed), Problem::builder());
    let x: Vec<_> = (0..size * size).map(|j| model.variable(format!("x{j}"), 0..)).collect();
    for i in 0..size {
        model.constraint(
            format!("job{i}"),
            x[i * size..][..size].iter().sum::<Expression>(),
            1..=1,
        );
        model.constraint(format!("hand{i}"), x[i..].iter().step_by(size).sum::<Expression>(), ..=1);
    }
    for k in 0..objectives {
        let costs = x.iter().map(|&x| rng.random_range(-2..=30).max(0) * x);
        model.minimize(format!("f{k}"), costs.sum::<Expression>());
    }
    model.build().unwrap()
}

fn points(frontier: &Frontier) -> Vec<&[f64]> {
    frontier.vertices.iter().map(|vertex| vertex.y()).collect()
}

/// A run that would stall ends as stopped.
fn options() -> Options {
    Options::new().time_limit(Duration::from_secs(600))
}

#[test]
fn every_engine_finds_the_exact_vertices_and_plans_for_them() {
    for (seed, size, objectives) in [(1, 20, 2), (2, 30, 2), (3, 9, 3), (4, 10, 3), (5, 7, 4)] {
        let problem = assignment(seed, size, objectives);
        let exact = solve_exact(&problem, &options().engine(Engine::Inner)).unwrap();
        let exact = exact.vertices.iter().map(|vertex| vertex.y().iter().map(|y| y.to_f64()));
        let exact: Vec<Vec<f64>> = exact.map(Iterator::collect).collect();
        assert!(exact.len() > 5);
        let ways = [
            options().threads(1),
            options().engine(Engine::Walk).threads(3),
            options().engine(Engine::Inner),
            options().solver(Arc::new(Sparse)),
        ];
        for options in ways {
            let found = solve(&problem, &options).unwrap();
            assert_eq!(points(&found), exact, "seed {seed}: {options:?}");
            for vertex in &found.vertices {
                for (objective, y) in problem.objectives().iter().zip(vertex.y()) {
                    let terms = objective.terms().iter();
                    assert_eq!(terms.map(|(j, c)| c.to_f64() * vertex.x()[*j]).sum::<f64>(), *y);
                }
            }
        }
    }
}

#[test]
fn a_gap_is_a_share_of_each_range() {
    let problem = assignment(2, 30, 2);
    let whole = solve(&problem, &options().plans(false)).unwrap();
    assert!(whole.vertices[0].x().is_empty() && !whole.has_plans);
    let rough = solve(&problem, &options().gap(0.02)).unwrap();
    assert!(rough.counts.vertices < whole.counts.vertices && rough.gap <= Some(0.02));
    let ranges = [0, 1].map(|k| whole.nadir[k].unwrap() - whole.ideal[k].unwrap());
    for share in (0..=100).map(|step| f64::from(step) / 100.0) {
        let cost = |y: &&[f64]| share * y[0] / ranges[0] + (1.0 - share) * y[1] / ranges[1];
        let least = |frontier| points(frontier).iter().map(cost).fold(f64::INFINITY, f64::min);
        assert!(least(&rough) - least(&whole) <= rough.gap.unwrap());
    }
}

#[test]
fn a_stopped_walk_keeps_true_vertices_and_resumes() {
    for problem in [assignment(2, 30, 2), assignment(4, 10, 3)] {
        let folder = tempfile::tempdir().unwrap();
        let walk = options().engine(Engine::Walk);
        let whole = solve(&problem, &walk).unwrap();
        let saving = walk.checkpoint(Checkpoint::new(folder.path().join("state")));
        for most in [1, 4, whole.counts.vertices - 1] {
            let part = solve(&problem, &saving.clone().max_vertices(most)).unwrap();
            assert_eq!(part.status, Status::Stopped(StopReason::VertexLimit));
            assert_eq!(part.counts.vertices, most);
            assert!(points(&part).iter().all(|y| points(&whole).contains(y)));
        }
        let resumed = solve(&problem, &saving.max_vertices(whole.counts.vertices)).unwrap();
        assert_eq!((&resumed.status, points(&resumed)), (&Status::Solved, points(&whole)));
    }
}

#[test]
fn vertices_whose_plans_round_to_the_same_floats_stay_apart() {
    let mut model = Problem::builder();
    let [a, c, e] = ["a", "c", "e"].map(|name| model.variable(name, -1e12..=1e12));
    let (b, d) = (model.variable("b", -3.0..=1e12), model.variable("d", ..));
    model.constraint("first", -2 * a + c + 2 * d + e, 0..);
    model.constraint("second", -2 * a - 2 * b - c - 2 * d + 1e12 * e, -3..=-1);
    model.maximize("f1", c - 2 * d - e);
    model.maximize("f2", -2 * a + 2 * b - 2 * c - d - 2 * e);
    model.maximize("f3", -2 * a - 2 * b + c + 2 * d + 2 * e);
    model.maximize("f4", -2 * a);
    let problem = model.build().unwrap();
    assert_eq!(solve_exact(&problem, &options()).unwrap().counts.vertices, 9);
    for options in [options(), options().engine(Engine::Walk), options().counts_only(true)] {
        assert_eq!(solve(&problem, &options).unwrap().counts.vertices, 9);
    }
}
