//! The faces behind a frontier, against the walk over all bases.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use molp::enumerate::solve_faces_exact;
use molp::frontier::ByFaces;
use molp::{Number, Options, Problem, Status};
use xtask::seeded::{SPARSE_FAMILIES, Size};
use xtask::stress::compare;

use crate::resume::in_stages;
use crate::search::assert_part;
use crate::{as_text, exact, for_each_sheet, graph};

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
    let faces = Arc::new(AtomicUsize::new(0));
    for_each_problem(|problem| {
        let seen = Arc::clone(&faces);
        let route =
            ByFaces::new().always().on_face(move |_| _ = seen.fetch_add(1, Ordering::Relaxed));
        let walk = Options::new().threads(1);
        let (truth, options) =
            (molp::solve_exact(problem, &walk).unwrap(), walk.route(Arc::new(route)));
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
    });
    assert!(faces.load(Ordering::Relaxed) > 400);
}

#[test]
fn the_route_by_faces_goes_on_from_a_vertex_limit() {
    for_each_sheet(Size::Small, 6, |dense, _| {
        let (problem, route) = (dense.problem(), Arc::new(ByFaces::new().always()));
        let (whole, options) = (exact(&problem), Options::new().route(route));
        let all = whole.counts.vertices;
        let resumed = in_stages(all, |checkpoint, limit, _| {
            let options = options.clone().checkpoint(checkpoint).max_vertices(limit);
            let part = molp::solve_exact(&problem, &options).unwrap();
            assert_eq!(part.counts.vertices, limit.min(all));
            assert_part(&part.set, &whole.set);
            part
        });
        assert_eq!(graph(&resumed.set), graph(&whole.set));
        let counted = in_stages(all, |checkpoint, limit, _| {
            molp::count(&problem, &options.clone().checkpoint(checkpoint).max_vertices(limit))
                .unwrap()
        });
        assert_eq!(counted.counts, whole.counts);
    });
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
