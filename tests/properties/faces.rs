//! The faces behind a frontier, against the walk over all bases.

use std::sync::Arc;
use std::time::Duration;

use molp::enumerate::{Route, solve_faces_exact};
use molp::frontier::ByFaces;
use molp::{Number, Options, Problem, Status};
use xtask::seeded::{SPARSE_FAMILIES, Size};
use xtask::stress::compare;

use crate::{as_text, for_each_sheet};

/// The walk is the reference, so a problem with more bases than this is left out.
const MOST_BASES: u64 = 2_000;

fn for_each_problem(check: impl Fn(&Problem)) {
    for_each_sheet(Size::Small, 12, |dense, _| check(&dense.problem()));
    let options = Options::new().threads(1).time_limit(Duration::from_millis(300));
    let mut checked = 0;
    for (family, seed) in
        SPARSE_FAMILIES.iter().flat_map(|family| (0..4).map(move |seed| (family, seed)))
    {
        let problem = family.dense(Size::Tiny, seed).problem();
        let walk = molp::count(&problem, &options).unwrap();
        if walk.status.stop_reason().is_none() && walk.bases <= MOST_BASES {
            check(&problem);
            checked += 1;
        }
    }
    assert!(checked >= 2 * SPARSE_FAMILIES.len(), "only {checked} sparse problems were checked");
}

#[test]
fn the_route_by_faces_lists_what_the_walk_lists() {
    let taken = std::sync::atomic::AtomicUsize::new(0);
    for_each_problem(|problem| {
        let (walk, route) = (Options::new().threads(1), ByFaces::new().always());
        let (truth, options) =
            (molp::solve_exact(problem, &walk).unwrap(), walk.route(Arc::new(route.clone())));
        assert_eq!(
            compare(&molp::solve(problem, &options).unwrap(), &truth),
            Ok(()),
            "{}",
            as_text(problem)
        );
        let exact = molp::solve_exact(problem, &options).unwrap();
        let plans = |set: &molp::EfficientSet<Number>| {
            Vec::from_iter(set.vertices().map(|v| v.x().to_vec()))
        };
        assert_eq!(
            (exact.counts, plans(&exact.set), exact.set.rays()),
            (truth.counts, plans(&truth.set), truth.set.rays())
        );
        let is_taken = route.in_floats(problem, &Default::default(), true).is_some();
        taken.fetch_add(usize::from(is_taken), std::sync::atomic::Ordering::Relaxed);
    });
    assert!(taken.into_inner() > 100);
}

#[test]
fn the_faces_have_the_dimensions_and_ranges_of_their_vertices() {
    for_each_problem(|problem| {
        let (solution, faces) = solve_faces_exact(problem, &Options::new().threads(1)).unwrap();
        if solution.status != Status::Solved {
            return;
        }
        let describe = |face: &molp::enumerate::Face<Number>| {
            let range = |j: usize| {
                let values = || {
                    face.vertices()
                        .iter()
                        .map(|&v| solution.set.vertices().nth(v).unwrap().x()[j].clone())
                };
                let steps =
                    || face.rays().iter().map(|&ray| &solution.set.rays()[ray].direction()[j]);
                [
                    values().min().filter(|_| !steps().any(Number::is_negative)),
                    values().max().filter(|_| !steps().any(Number::is_positive)),
                ]
            };
            (face.dimension(), Vec::from_iter((0..problem.variables().len()).map(range)))
        };
        let frontier =
            molp::frontier::solve_exact(problem, &molp::frontier::Options::new().faces(true))
                .unwrap();
        let mut found = Vec::from_iter(
            frontier.faces.unwrap().into_iter().map(|face| (face.dimension, face.ranges.unwrap())),
        );
        let mut expected = Vec::from_iter(faces.iter().map(describe));
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{}", as_text(problem));
    });
}
