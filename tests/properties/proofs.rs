//! Maximal faces, the check of one plan, and the verifier, on the seeded families.

use molp::enumerate::{self, Face, Plan, Verdict, solve_faces, solve_faces_exact};
use molp::pick::Hints;
use molp::report::{Report, SolveReport};
use molp::verify::{self, Advice, Adviser, Claim, Hint, Part};
use molp::{Number, Problem, Solution};
use serde_json::{Value, json};
use xtask::seeded::{Draw, Size};

use crate::brute_force::check_weights;
use crate::oracle::{Oracle, Truth, Vector, dot, is_point, plain};
use crate::{exact, float, for_each_sheet, one_thread};

#[test]
fn maximal_faces_match_brute_force() {
    for_each_sheet(Size::Tiny, 100, |dense, _| {
        let problem = dense.problem();
        let (Solution { set, .. }, faces) = solve_faces_exact(&problem, &one_thread()).unwrap();
        let oracle = Oracle::new(&problem);
        if !matches!(oracle.truth(), Truth::Solved(_)) {
            return assert!(faces.is_empty());
        }
        let x = |&index: &usize| set.vertex(index).unwrap().x().to_vec();
        let ray = |&index: &usize| set.rays()[index].direction().to_vec();
        let describe = |face: &Face<Number>| {
            face.vertices().iter().for_each(|v| check_weights(&oracle, face.weights(), &x(v)));
            let (vertices, rays) = (face.vertices().iter().map(x), face.rays().iter().map(ray));
            (vertices.collect(), rays.collect(), face.dimension())
        };
        let mut found: Vec<_> = faces.iter().map(describe).collect();
        found.sort();
        assert_eq!(found, Vec::from_iter(oracle.faces()));
    });
}

#[test]
fn the_check_of_a_plan_matches_brute_force() {
    let mut seen = [0; 4];
    for_each_sheet(Size::Tiny, 60, |dense, seed| {
        let (problem, mut draw) = (dense.problem(), Draw::new(Size::Tiny, seed));
        let oracle = Oracle::new(&problem);
        let points: Vec<&Vector> = oracle.corners.iter().filter(|c| is_point(c)).collect();
        let mut plans =
            vec![[draw.integers(dense.columns.len(), -1..=2), vec![Number::ONE]].concat()];
        for _ in 0..points.len().min(3) {
            let (a, b) = (draw.pick(&points), draw.pick(&points));
            plans.push(a.iter().zip(b).map(|(a, b)| (a + b) / Number::from(2)).collect());
        }
        for point in plans {
            let plan = Plan::new(&problem, plain(&point)).unwrap();
            let verdict = enumerate::check(&problem, &plan).unwrap().verdict;
            seen[confirm(&oracle, &point, verdict)] += 1;
        }
    });
    assert!(seen.iter().all(|&count| count >= 50), "too narrow: {seen:?}");
}

#[test]
fn a_plan_for_another_problem_is_an_error() {
    let [small, large] = [2, 3].map(|variables| {
        let mut model = Problem::builder();
        for j in 0..variables {
            let x = model.variable(format!("x{j}"), 0..=1);
            model.minimize(format!("f{j}"), x);
        }
        model.build().unwrap()
    });
    let error = enumerate::check(&large, &Plan::parse(&small, "0, 1").unwrap()).unwrap_err();
    assert_eq!(error.to_string(), "the plan has 2 values, but the problem has 3 variables");
    assert!(!error.is_numerical());
}

/// Asserts that the verdict is right, and gives a number for its kind.
fn confirm(oracle: &Oracle, point: &Vector, verdict: Verdict) -> usize {
    let broken = |point: &[Number]| -> Vec<_> {
        let limits = oracle.limits.iter().filter(|(_, form)| dot(form, point).is_negative());
        limits.map(|(limit, _)| *limit).collect()
    };
    assert_eq!(matches!(verdict, Verdict::Infeasible(_)), !broken(point).is_empty());
    match verdict {
        Verdict::Infeasible(limits) => {
            let mut limits: Vec<_> = limits.into_iter().map(|(limit, _)| limit).collect();
            limits.sort();
            assert_eq!(limits, broken(point));
            0
        }
        Verdict::Efficient(weights) => {
            assert!(oracle.is_efficient(oracle.tight(point)));
            check_weights(oracle, &weights, &plain(point));
            1
        }
        Verdict::Dominated(better) => {
            let other = [&better.x[..], &[Number::ONE]].concat();
            assert!(broken(&other).is_empty() && oracle.is_efficient(oracle.tight(&other)));
            let gains: Vector =
                oracle.costs.iter().map(|c| dot(c, point) - dot(c, &other)).collect();
            assert_eq!(gains, better.gains);
            assert!(
                !gains.iter().any(Number::is_negative) && gains.iter().any(Number::is_positive)
            );
            check_weights(oracle, &better.weights, &better.x);
            2
        }
        Verdict::NoEfficientSolution(step) => {
            let losses: Vector = oracle.costs.iter().map(|cost| dot(cost, &step)).collect();
            assert!(broken(&step).is_empty());
            assert!(
                !losses.iter().any(Number::is_positive) && losses.iter().any(Number::is_negative)
            );
            3
        }
    }
}

#[test]
fn a_vertex_that_is_typed_with_rounded_decimals_is_feasible() {
    for_each_sheet(Size::Small, 6, |dense, _| {
        let problem = dense.problem();
        for vertex in exact(&problem).set.vertices().take(3) {
            let typed = vertex.x().iter().map(|value| {
                value.to_decimal().unwrap_or_else(|| {
                    // A value that rounds to a whole number would be taken for one.
                    let rounded = format!("{:.11e}", value.to_f64());
                    if rounded.contains(".00000000000") { value.to_string() } else { rounded }
                })
            });
            let text = typed.collect::<Vec<_>>().join(",");
            let found = enumerate::check(&problem, &Plan::parse(&problem, &text).unwrap()).unwrap();
            assert!(!matches!(found.verdict, Verdict::Infeasible(_)), "{text}: {found:?}");
        }
    });
}

pub fn saved(report: impl Report) -> Value {
    let mut bytes = Vec::new();
    report.write_json(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

/// An adviser whose answers are for other weights, or are damaged, two times in three.
struct Unreliable(Hints);

impl Adviser for Unreliable {
    fn open<'a>(&'a self, problem: &'a Problem) -> Option<Advice<'a>> {
        let (mut advice, mut turn) = (self.0.open(problem)?, 0);
        Some(Box::new(move |weights| {
            turn += 1;
            let reversed = Vec::from_iter(weights.iter().rev().cloned());
            let mut hint = advice(if turn % 3 == 0 { &reversed } else { weights })?;
            match &mut hint {
                Hint::Optimal(basis) if turn % 3 == 1 => basis.rotate_left(turn % 2),
                Hint::Unbounded(direction) if turn % 3 == 1 => direction[0] = Number::from(-7),
                _ => {}
            }
            Some(hint)
        }))
    }

    fn suits_faces(&self, _: &Problem) -> bool {
        true
    }
}

/// The verdict, which must be the same with no hints, with right ones and with wrong ones.
pub fn judge(problem: &Problem, result: &Value) -> Result<Claim, (Part, String)> {
    let (hints, plain) = (Hints::default().always(), verify::Options::new);
    let verdict = judge_with(problem, result, plain());
    for options in [plain().adviser(hints.clone()), plain().adviser(Unreliable(hints))] {
        let hinted = judge_with(problem, result, options);
        assert_eq!(
            hinted.as_ref().map_err(|flaw| flaw.0),
            verdict.as_ref().map_err(|flaw| flaw.0),
            "{result}"
        );
    }
    verdict
}

pub fn judge_with(
    problem: &Problem,
    result: &Value,
    options: verify::Options,
) -> Result<Claim, (Part, String)> {
    match verify::verify(problem, result.to_string().as_bytes(), &options.threads(2)).unwrap() {
        verify::Verdict::Proved(proof) => Ok(proof.claim),
        verify::Verdict::Refuted(flaw) => Err((flaw.part(), flaw.to_string())),
    }
}

#[test]
fn the_verifier_accepts_every_kind_of_result() {
    for_each_sheet(Size::Small, 20, |dense, _| {
        let problem = dense.problem();
        let (exact, faces) = solve_faces_exact(&problem, &one_thread()).unwrap();
        let claim = judge(&problem, &saved(SolveReport::new(&problem, &exact).with_faces(&faces)));
        assert!(claim.as_ref().is_ok_and(|claim| *claim != Claim::Partial), "{claim:?}");
        assert_eq!(judge(&problem, &saved(SolveReport::new(&problem, &float(&problem)))), claim);
        let (rounded, faces) = solve_faces(&problem, &one_thread()).unwrap();
        assert_eq!(
            judge(&problem, &saved(SolveReport::new(&problem, &rounded).with_faces(&faces))),
            claim
        );

        if exact.counts.vertices > 1 {
            let counts = saved(SolveReport::counts(&problem, &exact.summary()));
            assert_eq!(judge(&problem, &counts), Ok(Claim::Counts));
            let options = one_thread().max_vertices(exact.counts.vertices / 2);
            let part = molp::solve(&problem, &options).unwrap();
            assert_eq!(
                judge(&problem, &saved(SolveReport::new(&problem, &part))),
                Ok(Claim::Partial)
            );
        }
    });
}

/// Changes one list of a result, and makes the counts agree with it.
pub fn edited(result: &Value, key: &str, edit: impl FnOnce(&mut Vec<Value>)) -> Value {
    let mut result = result.clone();
    edit(result[key].as_array_mut().unwrap());
    result["counts"][key] = result[key].as_array().unwrap().len().into();
    result
}

/// The result without its last vertex, and without any trace of it.
fn without_last_vertex(result: &Value) -> Value {
    let last = result["vertices"].as_array().unwrap().len() - 1;
    let result = edited(result, "vertices", |vertices| _ = vertices.pop());
    let result = edited(&result, "edges", |edges| edges.retain(|edge| edge[1] != last));
    edited(&result, "rays", |rays| rays.retain(|ray| ray["from"] != last))
}

#[test]
fn the_verifier_rejects_every_kind_of_damage() {
    for_each_sheet(Size::Small, 10, |dense, seed| {
        let (problem, mut draw) = (dense.problem(), Draw::new(Size::Small, seed));
        let (solution, faces) = solve_faces_exact(&problem, &one_thread()).unwrap();
        let rejects =
            |result: &Value, part| assert_eq!(judge(&problem, result).unwrap_err().0, part);
        let with_faces = saved(SolveReport::new(&problem, &solution).with_faces(&faces));
        for status in ["solved", "infeasible", "no_efficient_solution", "no_vertex"] {
            let mut result = with_faces.clone();
            if std::mem::replace(&mut result["status"], status.into()) != status {
                rejects(&result, Part::Status);
            }
        }
        if faces.is_empty() {
            return;
        }

        let mut any = |list: &Vec<Value>| draw.count(0..=list.len() as u32 - 1);
        rejects(&edited(&with_faces, "faces", |list| _ = list.remove(any(list))), Part::Faces);
        rejects(
            &edited(&with_faces, "faces", |list| list.push(list[any(list)].clone())),
            Part::Faces,
        );
        rejects(
            &edited(&with_faces, "faces", |list| list[0]["dimension"] = 99.into()),
            Part::Faces,
        );
        let shrink = |list: &mut Vec<Value>| _ = list[0]["vertices"].as_array_mut().unwrap().pop();
        rejects(&edited(&with_faces, "faces", shrink), Part::Faces);

        let in_floats = saved(SolveReport::new(&problem, &float(&problem)));
        for result in [saved(SolveReport::new(&problem, &solution)), in_floats] {
            let nudge = |value: &mut Value| {
                *value = match value.as_f64() {
                    Some(float) => json!(float + float.abs().max(1e-30) * 1.234e-13),
                    None => {
                        let exact: Number = value.as_str().unwrap().parse().unwrap();
                        json!((exact + "1e-99".parse::<Number>().unwrap()).to_string())
                    }
                }
            };
            rejects(&without_last_vertex(&result), Part::Vertices);
            rejects(
                &edited(&result, "vertices", |list| list.push(list[any(list)].clone())),
                Part::Vertices,
            );
            rejects(
                &edited(&result, "vertices", |list| nudge(&mut list[0]["x"][0])),
                Part::Vertices,
            );
            rejects(&edited(&result, "vertices", |list| nudge(&mut list[0]["y"][0])), Part::Values);
            let zero =
                if result["vertices"][0]["x"][0].is_string() { json!("0") } else { json!(0) };
            rejects(
                &edited(&result, "vertices", |list| list[0]["weights"][0] = zero),
                Part::Weights,
            );
            rejects(&edited(&result, "edges", |list| list.push(json!([0, 0]))), Part::Edges);
            for (key, part) in [("edges", Part::Edges), ("rays", Part::Rays)] {
                if result["counts"][key] != 0 {
                    rejects(&edited(&result, key, |list| _ = list.remove(any(list))), part);
                    rejects(&edited(&result, key, |list| list.push(list[any(list)].clone())), part);
                }
            }
            let mut miscounted = result.clone();
            miscounted["counts"]["rays"] = 9999.into();
            rejects(&miscounted, Part::Counts);
        }
    });
}
