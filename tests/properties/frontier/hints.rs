//! The hints that a frontier carries: they suffice for its proof, and cannot change a verdict.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use molp::frontier::Frontier;
use molp::pick::Hints;
use molp::report::{FrontierReport, frontier_hints};
use molp::verify::{self, Advice, Adviser, Claim, Part};
use molp::{Problem, Real, Status};
use serde_json::{Value, json};
use xtask::seeded::Size;

use super::{exact, float, for_each_problem, options};
use crate::proofs::{edited, judge, judge_with, saved};

fn hinted<N: Real>(problem: &Problem, frontier: &Frontier<N>) -> Value {
    let hints = frontier_hints(problem, frontier, &Hints::default().always());
    saved(FrontierReport::new(problem, frontier).with_hints(&hints))
}

/// Counts the programs that the stored hints leave open, and gives no advice.
struct Counting(Arc<AtomicUsize>);

impl Adviser for Counting {
    fn open<'a>(&'a self, _: &'a Problem) -> Option<Advice<'a>> {
        Some(Box::new(|_| {
            self.0.fetch_add(1, Ordering::Relaxed);
            None
        }))
    }
}

#[test]
fn stored_hints_leave_nearly_nothing_to_solve() {
    let (mut proofs, mut unaided, mut unbounded) = (0, 0, 0);
    for_each_problem(Size::Small, 10, |problem, _| {
        let truth = exact(problem, &options());
        if truth.status != Status::Solved {
            return;
        }
        for result in [hinted(problem, &truth), hinted(problem, &float(problem, &options()))] {
            let asked = Arc::new(AtomicUsize::new(0));
            let options = verify::Options::new().adviser(Counting(Arc::clone(&asked)));
            assert_eq!(judge_with(problem, &result, options), Ok(Claim::Complete));
            let is_unaided = asked.load(Ordering::Relaxed) == 0;
            let has_ray = result["hints"].as_array().unwrap().iter().any(|h| h["ray"].is_array());
            proofs += 1;
            unaided += usize::from(is_unaided);
            unbounded += usize::from(is_unaided && has_ray);
        }
    });
    // Floats cannot name the weights of a vertex that is within rounding of its neighbours.
    assert!(10 * unaided >= 9 * proofs && unbounded >= 10, "{unaided} of {proofs}, {unbounded}");
}

#[test]
fn wrong_stored_hints_change_no_verdict() {
    let mut refuted = 0;
    for_each_problem(Size::Small, 5, |problem, _| {
        let truth = exact(problem, &options());
        if truth.status != Status::Solved {
            return;
        }
        let mut result = hinted(problem, &truth);
        result.as_object_mut().unwrap().remove("facets");
        result["counts"].as_object_mut().unwrap().remove("facets");
        let damages: [fn(&mut Vec<Value>); 5] = [
            |hints| hints.reverse(),
            |hints| _ = hints.remove(0),
            |hints| {
                hints.iter_mut().for_each(|hint| {
                    hint["upper"] = hint["lower"].as_array().cloned().unwrap_or_default().into()
                })
            },
            |hints| hints.iter_mut().for_each(|hint| hint["weights"][0] = json!(-1e308)),
            // Every program is said to end at the first basis.
            |hints| {
                for hint in &mut hints[1..] {
                    *hint = json!({"for": "vertex", "weights": hint["weights"]});
                }
            },
        ];
        for damage in damages {
            let mut result = result.clone();
            damage(result["hints"].as_array_mut().unwrap());
            assert_eq!(judge(problem, &result), Ok(Claim::Complete));
            if truth.counts.vertices > 1 {
                let short = edited(&result, "vertices", |vertices| vertices.truncate(1));
                assert_eq!(judge(problem, &short).unwrap_err().0, Part::Vertices);
                refuted += 1;
            }
        }
    });
    assert!(refuted >= 100, "{refuted}");
}
