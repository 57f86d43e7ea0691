//! A model with many rows starts its solves from weighted sums. That changes no answer.

use std::mem::discriminant;

use molp_pick::molp_model::{Edits, Format, Number, Problem};
use molp_pick::{Options, Plan, Rule, Status, check, pick, pick_exact, spread};

use crate::{limited, model};

/// The same problem with so many rows that never bind.
fn padded(problem: &Problem, rows: usize) -> Problem {
    let name = problem.variables()[0].name();
    let edits =
        (0..rows).fold(Edits::default(), |all, i| all.limit(format!("{name} >= -{}", i + 1)));
    problem.clone().edited(&edits).unwrap().problem
}

fn rules() -> [Rule; 5] {
    let share = || "10%".parse().unwrap();
    [
        Rule::balanced(),
        Rule::weights([("f0", 1), ("f1", 3)]),
        Rule::goals([("f0", -100), ("f1", 20)]),
        Rule::order(["f0", "f1"]).tolerance("f0", share()),
        Rule::order(["f1", "f0"]).tolerance("f1", share()).tolerance("f0", share()),
    ]
}

#[test]
fn picks_are_those_of_the_small_model() {
    for seed in 0..12 {
        let small = model(seed, 2 + seed as usize % 3);
        let large = padded(&small, 800);
        for rule in rules() {
            let expected = pick_exact(&small, &rule, &Options::new()).unwrap();
            let picked = pick(&large, &rule, &Options::new()).unwrap();
            assert_eq!(picked.y.len(), expected.y.len(), "{seed} {rule:?}");
            let errors = picked.y.iter().zip(&expected.y).map(|(a, b)| (a - b.to_f64()).abs());
            assert!(errors.fold(0.0, f64::max) < 1e-9, "{seed} {rule:?}");
        }
        let [a, b] = [&small, &large].map(|own| pick_exact(own, &rules()[0], &Options::new()));
        let (a, b) = (a.unwrap(), b.unwrap());
        assert_eq!((a.y, a.rates), (b.y, b.rates), "{seed}");
    }
}

#[test]
fn spread_points_are_those_of_the_small_model() {
    let small = model(4, 2);
    let [a, b] = [padded(&small, 800), small].map(|own| spread(&own, 7, &Options::new()).unwrap());
    assert_eq!((a.points.len(), b.points.len()), (7, 7));
    for (a, b) in a.points.iter().zip(&b.points) {
        assert!(a.y.iter().zip(&b.y).all(|(a, b)| (a - b).abs() < 1e-9), "{a:?} {b:?}");
    }
}

#[test]
fn verdicts_are_those_of_the_small_model() {
    for seed in 0..12 {
        let small = model(seed, 3);
        let (large, options) = (padded(&small, 3_000), Options::new().tolerance(1e-9));
        let efficient = pick_exact(&small, &Rule::balanced(), &Options::new()).unwrap().x;
        for values in [efficient, vec![Number::ZERO; 6], vec![Number::from(1) / Number::from(2); 6]]
        {
            let plan = Plan::new(&small, values).unwrap();
            let judged = check(&large, &plan, &options).unwrap().unwrap();
            let expected = molp_enum::check(&small, &plan).unwrap();
            assert_eq!(discriminant(&judged.verdict), discriminant(&expected.verdict), "{seed}");
        }
    }
}

#[test]
fn a_weighted_sum_with_no_optimum_leaves_the_answer_to_the_true_solve() {
    let text = "Minimize\n f0: x\n f1: -x + y\nst\n x + y >= 1\nEnd";
    let open = padded(&Problem::parse(text, Format::Lp).unwrap(), 800);
    let rule = Rule::order(["f0", "f1"]).tolerance("f0", "5".parse().unwrap());
    assert_eq!(pick(&open, &rule, &Options::new()).unwrap().y, [5.0, -5.0]);

    let infeasible = limited(&open, "x + y <= 0".into());
    let status = pick(&infeasible, &rule, &Options::new()).unwrap().status;
    assert!(matches!(status, Status::Infeasible(_)), "{status:?}");
}
