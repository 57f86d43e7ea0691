//! Backends that fail or err, always or only now and then.

use std::sync::Arc;

use molp::lp::{Backend, BackendError, LinearProgram, Outcome, Simplex};
use molp::{Format, Method, Options, Problem, Status};
use rstest::rstest;
use xtask::families::{Shape, paper};

type Answer = Result<Outcome, BackendError>;

/// molp's simplex, but for the programs that it is wrong on.
struct Faulty {
    is_wrong_on: fn(&LinearProgram) -> bool,
    answer: Answer,
}

impl Backend for Faulty {
    fn name(&self) -> &str {
        "faulty"
    }

    fn solve(&self, program: &LinearProgram) -> Answer {
        if (self.is_wrong_on)(program) { self.answer.clone() } else { Simplex.solve(program) }
    }
}

fn yu_zeleny() -> Problem {
    Problem::parse(include_str!("../cases/yu-zeleny.vlp"), Format::Vlp).unwrap()
}

#[rstest]
fn a_backend_that_is_always_wrong_is_an_error(
    #[values(Ok(Outcome::Infeasible), Ok(Outcome::Unbounded), Err(BackendError::new("singular")))]
    answer: Answer,
    #[values(Method::Cone, Method::Paper)] method: Method,
) {
    let backend = Arc::new(Faulty { is_wrong_on: |_| true, answer });
    let outcome = molp::count(&yu_zeleny(), &Options::new().method(method).backend(backend));
    assert!(outcome.unwrap_err().to_string().contains("the backend faulty failed"));
}

#[rstest]
fn a_backend_that_is_wrong_in_one_order_gets_another(
    #[values(Ok(Outcome::Infeasible), Err(BackendError::new("singular")))] answer: Answer,
) {
    // System 11 begins with the weights, which are at least 1.
    let is_wrong_on = |program: &LinearProgram| program.bounds()[0].lower == Some(1.0);
    let backend = Arc::new(Faulty { is_wrong_on, answer });
    let options = Options::new().method(Method::Paper).backend(backend);
    let found = molp::count(&yu_zeleny(), &options).unwrap();
    assert_eq!((found.status, found.counts.vertices), (Status::Solved, 29));
}

/// microlp meets a singular matrix on one of this problem's systems, as they are first stated.
#[test]
fn microlp_finishes_after_an_unlucky_pivot() {
    let problem = paper(Shape::new(3, 25, 30), 12, 1).unwrap().problems.pop().unwrap();
    let backend = Arc::new(molp::lp::GoodLp::microlp());
    let found = molp::count(&problem, &Options::new().method(Method::Paper).backend(backend));
    let counts = found.unwrap().counts;
    assert_eq!((counts.vertices, counts.edges), (15, 23));
}
