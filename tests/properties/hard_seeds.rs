//! Seeds of the stress run whose bases or hulls are nearly singular.

use std::sync::Arc;
use std::time::Duration;

use molp_frontier::{ByFaces, Engine};
use molp_model::{Number, Problem};
use xtask::seeded::{FAMILIES, SPARSE_FAMILIES, Size};
use xtask::stress::{compare, compare_frontiers};

/// A run that would stall ends as stopped, which no comparison accepts.
const LIMIT: Duration = Duration::from_secs(120);

fn problem(family: &str, size: Size, seed: u64) -> Problem {
    FAMILIES
        .iter()
        .chain(&SPARSE_FAMILIES)
        .find(|f| f.name == family)
        .unwrap()
        .dense(size, seed)
        .problem()
}

#[test]
fn both_walks_give_the_exact_vertices_to_the_last_place() {
    for (family, seed) in [("parallel", 602_840), ("big-m", 601_010), ("mixed", 702_790)] {
        let (problem, options) = (problem(family, Size::Medium, seed), molp_enum::Options::new());
        let exact = molp_enum::solve_exact(&problem, &options).unwrap();
        for (sparse, threads) in [(false, 1), (false, 3), (true, 1), (true, 3)] {
            let options = options.clone().sparse(sparse).threads(threads).time_limit(LIMIT);
            let found = molp_enum::solve(&problem, &options).unwrap();
            assert_eq!(compare(&found, &exact), Ok(()), "{family}, {sparse}, {threads}");
        }
    }
}

fn assert_exact_facets(family: &str, size: Size, seed: u64) {
    let problem = problem(family, size, seed);
    let options = molp_frontier::Options::new().facets(true).threads(1).time_limit(LIMIT);
    let exact: molp_frontier::Frontier<Number> =
        molp_frontier::solve_exact(&problem, &options.clone().engine(Engine::Walk)).unwrap();
    for engine in [Engine::Walk, Engine::Inner] {
        let found = molp_frontier::solve(&problem, &options.clone().engine(engine)).unwrap();
        assert_eq!(compare_frontiers(&problem, &found, &exact), Ok(()), "{family}, {engine:?}");
    }
}

#[test]
fn both_engines_give_the_exact_facets() {
    assert_exact_facets("decimals", Size::Small, 703_476);
    assert_exact_facets("parallel", Size::Small, 724_728);
    assert_exact_facets("sparse-near-ties", Size::Tiny, 810_035);
}

#[test]
#[ignore = "takes minutes"]
fn both_engines_give_the_exact_facets_of_a_large_hull() {
    assert_exact_facets("mixed", Size::Medium, 702_790);
}

#[test]
fn the_route_by_faces_gives_the_exact_vertices_to_the_last_place() {
    for (family, size, seed) in [
        ("parallel", Size::Small, 900_683),
        ("parallel", Size::Small, 903_426),
        ("parallel", Size::Small, 904_258),
        ("parallel", Size::Small, 2_601_213),
        ("mixed", Size::Small, 901_586),
        ("mixed", Size::Small, 904_524),
    ] {
        let (problem, options) = (problem(family, size, seed), molp_enum::Options::new());
        let exact = molp_enum::solve_exact(&problem, &options).unwrap();
        let found = molp_enum::solve(&problem, &options.route(Arc::new(ByFaces::new().always())));
        assert_eq!(compare(&found.unwrap(), &exact), Ok(()), "{family}, {seed}");
    }
}

/// The sweep finishes, and then its arithmetic cannot tell two faces apart.
#[test]
fn a_doubt_about_the_faces_loses_no_ray_and_no_plan() {
    let problem = problem("parallel", Size::Small, 2_601_213);
    for plans in [true, false] {
        let options = molp_frontier::Options::new().faces(false).plans(plans);
        let exact = molp_frontier::solve_exact(&problem, &options).unwrap();
        let found = molp_frontier::solve(&problem, &options).unwrap();
        assert_eq!(found.faces.as_ref().map(Vec::len), Some(2));
        assert_eq!(found.ideal, [Some(2.0), None]);
        assert_eq!(found.vertices.len(), 2);
        for (own, true_one) in found.vertices.iter().zip(&exact.vertices) {
            assert_eq!(own.plan(), Vec::from_iter(true_one.plan().iter().map(Number::to_f64)));
        }
    }
}
