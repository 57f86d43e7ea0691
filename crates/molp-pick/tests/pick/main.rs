//! Picks, their prices, spread points and checks, against what the whole frontier says.

mod checks;
mod large;
mod prices;
mod rules;

use molp_pick::molp_model::{Edits, Expression, Number, Problem, Sense};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A seeded, bounded and feasible model. Odd seeds have small coefficients, and so many ties.
fn model(seed: u64, objectives: usize) -> Problem {
    shifted_model(seed, objectives, (0, Number::ZERO))
}

/// The same with one row's limit raised.
fn shifted_model(seed: u64, objectives: usize, (row, shift): (usize, Number)) -> Problem {
    let (mut rng, mut model) = (ChaCha8Rng::seed_from_u64(seed), Problem::builder());
    let x: Vec<_> = (0..6).map(|j| model.variable(format!("x{j}"), 0..=4)).collect();
    let most = if seed.is_multiple_of(2) { 19 } else { 2 };
    let mut sum =
        |least: i32| x.iter().map(|&x| rng.random_range(least..=most) * x).sum::<Expression>();
    for k in 0..objectives {
        model.objective(format!("f{k}"), [Sense::Min, Sense::Max][k % 2], sum(-most / 2) + 3);
    }
    for i in 0..4 {
        model.constraint(
            format!("r{i}"),
            sum(0),
            ..=Number::from(4 * most) + if i == row { shift.clone() } else { Number::ZERO },
        );
    }
    model.build().unwrap()
}

fn limited(problem: &Problem, limit: String) -> Problem {
    problem.clone().edited(&Edits::default().limit(limit)).unwrap().problem
}

/// Objective values with the maximised ones negated.
fn costs(y: &[Number]) -> Vec<Number> {
    y.iter().enumerate().map(|(k, value)| if k % 2 == 0 { value.clone() } else { -value }).collect()
}

/// The frontier's vertices, as costs.
fn vertices(problem: &Problem) -> Vec<Vec<Number>> {
    let frontier =
        molp_frontier::solve_exact(problem, &molp_frontier::Options::new().threads(1)).unwrap();
    frontier.vertices.iter().map(|vertex| costs(vertex.y())).collect()
}

fn dot(a: &[Number], b: &[Number]) -> Number {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
