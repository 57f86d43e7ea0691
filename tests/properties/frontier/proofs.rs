//! The verifier on frontiers: it accepts every kind, and rejects every kind of damage.

use molp::frontier::Frontier;
use molp::pick::{self, Rule};
use molp::report::{FrontierReport, PickReport};
use molp::verify::{Claim, Part};
use molp::{Number, Problem, Real, Status};
use serde_json::{Value, json};
use xtask::seeded::{Draw, Size};

use super::{ENGINES, coarse, exact, float, for_each_problem, options};
use crate::proofs::{edited, judge, saved};

fn listed<N: Real>(problem: &Problem, frontier: &Frontier<N>) -> Value {
    saved(FrontierReport::new(problem, frontier))
}

#[test]
fn the_verifier_accepts_every_kind_of_frontier() {
    for_each_problem(Size::Small, 15, |problem, seed| {
        let options = options().engine(ENGINES[seed as usize % 2]);
        let accepts = |options: &molp::frontier::Options, claims: &[Claim]| {
            for result in [
                listed(problem, &exact(problem, options)),
                listed(problem, &float(problem, options)),
            ] {
                let claim = judge(problem, &result);
                assert!(
                    claim.as_ref().is_ok_and(|claim| claims.contains(claim)),
                    "{claim:?}\n{result}"
                );
            }
        };
        let truth = exact(problem, &options);
        let claim = match truth.status {
            Status::Solved => Claim::Complete,
            Status::Infeasible(_) => Claim::Infeasible,
            Status::NoEfficientSolution(_) => Claim::NoEfficientSolution,
            _ => Claim::NoVertex,
        };
        accepts(&options, &[claim]);
        accepts(&options.clone().facets(false), &[claim]);
        if claim == Claim::Complete {
            assert_eq!(
                judge(problem, &saved(FrontierReport::counts(problem, &truth))),
                Ok(Claim::Counts)
            );
            accepts(&super::options().epsilon(coarse(&truth, seed)), &[claim, Claim::Approximate]);
            accepts(&super::options().gap(0.05), &[claim, Claim::Approximate]);
            accepts(&options.clone().plans(false), &[claim]);
            accepts(&options.max_vertices(truth.counts.vertices / 2), &[Claim::Partial]);
        }
    });
}

/// Moves a number by this share of its size, or by that much if it is 0.
fn nudge(value: &mut Value, share: f64) {
    *value = match value.as_f64() {
        Some(float) => json!(if float == 0.0 { share } else { float * (1.0 + share) }),
        None => {
            let exact: Number = value.as_str().unwrap().parse().unwrap();
            json!((exact + "1e-99".parse::<Number>().unwrap()).to_string())
        }
    }
}

#[test]
fn the_verifier_rejects_a_damaged_frontier() {
    for_each_problem(Size::Small, 6, |problem, seed| {
        let mut draw = Draw::new(Size::Small, seed);
        let mut any = |list: &Vec<Value>| draw.count(0..=list.len() as u32 - 1);
        let rejects = |result: &Value, part| {
            assert_eq!(judge(problem, result).map_err(|flaw| flaw.0), Err(part), "{result}");
        };
        for result in [
            listed(problem, &exact(problem, &options())),
            listed(problem, &float(problem, &options())),
        ] {
            for status in ["solved", "infeasible", "no_efficient_solution", "no_vertex"] {
                let mut result = result.clone();
                result["error_bound"] = 0.into();
                if std::mem::replace(&mut result["status"], status.into()) != status {
                    rejects(&result, Part::Status);
                }
            }
            if result["status"] != "solved" {
                continue;
            }
            let mut bare = edited(&result, "facets", Vec::clear);
            (bare["facets"], bare["counts"]["facets"]) = (Value::Null, Value::Null);
            for (whole, key, part) in [
                (&bare, "vertices", Part::Vertices),
                (&bare, "directions", Part::Directions),
                (&result, "facets", Part::Facets),
            ] {
                let dropped = edited(whole, key, |list| _ = list.remove(any(list)));
                assert!(judge(problem, &dropped).is_err(), "{dropped}");
                rejects(&edited(whole, key, |list| list.push(list[any(list)].clone())), part);
                let mut miscounted = whole.clone();
                miscounted["counts"][key] = 9999.into();
                rejects(&miscounted, Part::Counts);
            }
            rejects(
                &edited(&bare, "vertices", |list| nudge(&mut list[0]["y"][0], 1e-13)),
                Part::Vertices,
            );
            let reverse = |list: &mut Vec<Value>| {
                for entry in list[0]["y"].as_array_mut().unwrap() {
                    *entry = match entry.as_str() {
                        Some(text) => json!((-text.parse::<Number>().unwrap()).to_string()),
                        None => json!(-entry.as_f64().unwrap()),
                    };
                }
            };
            rejects(&edited(&bare, "directions", reverse), Part::Directions);
            rejects(
                &edited(&result, "facets", |list| nudge(&mut list[0]["offset"], 1e30)),
                Part::Facets,
            );
            let shrink =
                |list: &mut Vec<Value>| _ = list[0]["vertices"].as_array_mut().unwrap().pop();
            rejects(&edited(&result, "facets", shrink), Part::Facets);
            for (key, part) in [("ideal", Part::Ideal), ("nadir", Part::Nadir)] {
                let mut result = result.clone();
                result[key][0] = if result[key][0].is_null() { json!(0) } else { Value::Null };
                rejects(&result, part);
            }
        }
    });
}

#[test]
fn the_verifier_rejects_a_bound_that_is_too_small() {
    let mut rejected = 0;
    for_each_problem(Size::Small, 9, |problem, seed| {
        let truth = exact(problem, &options());
        let rough = exact(problem, &options().epsilon(coarse(&truth, seed)));
        if rough.counts.vertices < truth.counts.vertices {
            let mut result = listed(problem, &rough);
            result["error_bound"] = 1e-300.into();
            assert_eq!(judge(problem, &result).unwrap_err().0, Part::ErrorBound);
            rejected += 1;
        }
    });
    assert!(rejected >= 10, "too narrow: {rejected}");
}

#[test]
fn the_verifier_proves_a_pick_and_rejects_a_dominated_plan() {
    let mut proved = 0;
    for_each_problem(Size::Small, 6, |problem, _| {
        let (rule, options) = (Rule::balanced(), pick::Options::new());
        let (Ok(float), Ok(exact)) =
            (pick::pick(problem, &rule, &options), pick::pick_exact(problem, &rule, &options))
        else {
            return;
        };
        if exact.status == Status::Solved {
            for result in
                [saved(PickReport::new(problem, &float)), saved(PickReport::new(problem, &exact))]
            {
                assert_eq!(judge(problem, &result), Ok(Claim::Efficient), "{result}");
            }
            proved += 1;
        }
    });
    assert!(proved >= 20, "too narrow: {proved}");

    let problem = Problem::from_path("examples/lunch.lp").unwrap();
    let mut result = saved(PickReport::new(
        &problem,
        &pick::pick(&problem, &Rule::balanced(), &pick::Options::new()).unwrap(),
    ));
    (result["x"], result["y"]) = (json!([5, 1]), json!([13.5, 28]));
    assert_eq!(judge(&problem, &result).unwrap_err().0, Part::Values);
    result["weights"] = json!([0, 0]);
    assert_eq!(judge(&problem, &result).unwrap_err().0, Part::Weights);
}
