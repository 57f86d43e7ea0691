//! The frontier: against brute force, each engine and arithmetic against the others, and the
//! guarantees of approximate and stopped runs.

mod hints;
mod proofs;
mod truth;

use std::collections::BTreeMap;

use molp::frontier::{self, Engine, Frontier, Options};
use molp::{Number, Problem, Real, Status};
use truth::{Image, signed};
use xtask::seeded::Size;

use crate::cones::with_cone;
use crate::oracle::{Oracle, dot};
use crate::{as_text, for_each_sheet, numbers};

const ENGINES: [Engine; 2] = [Engine::Walk, Engine::Inner];

/// Runs a test on so many problems from every family. Every third has an ordering cone.
fn for_each_problem(size: Size, seeds: u64, mut test: impl FnMut(&Problem, u64)) {
    for_each_sheet(size, seeds, |dense, seed| {
        test(&if seed % 3 == 2 { with_cone(dense, seed) } else { dense.problem() }, seed);
    });
}

fn options() -> Options {
    Options::new().threads(1).facets(true)
}

fn exact(problem: &Problem, options: &Options) -> Frontier<Number> {
    frontier::solve_exact(problem, options).unwrap_or_else(|e| panic!("{e}:\n{}", as_text(problem)))
}

fn float(problem: &Problem, options: &Options) -> Frontier {
    frontier::solve(problem, options).unwrap_or_else(|e| panic!("{e}:\n{}", as_text(problem)))
}

#[test]
fn both_engines_match_brute_force() {
    let mut seen = BTreeMap::<&str, u32>::new();
    for_each_problem(Size::Tiny, 120, |problem, _| {
        let Some(truth) = Image::by_brute_force(problem) else { return };
        let [walked, grown] = ENGINES.map(|engine| exact(problem, &options().engine(engine)));
        assert_eq!(Image::of(&walked), truth);
        assert_eq!(Image::of(&grown), truth);

        let kinds = match truth {
            Image::Infeasible => vec![("infeasible", true)],
            Image::NoEfficientSolution => vec![("nothing efficient", true)],
            Image::NoVertex => vec![("no vertex", true)],
            Image::Solved { vertices, .. } => vec![
                ("cone", problem.cone().is_some() && vertices.len() > 1),
                ("unbounded", grown.directions.iter().any(|step| step.x().is_some())),
                ("unseen line", !Oracle::new(problem).lines.is_empty()),
            ],
        };
        kinds.into_iter().for_each(|(kind, is)| *seen.entry(kind).or_default() += u32::from(is));
    });
    assert!(seen.len() == 6 && seen.values().all(|&count| count >= 3), "too narrow: {seen:?}");
}

/// The vertices as floats, in their own order.
fn corners<N: Real>(frontier: &Frontier<N>) -> Vec<Vec<f64>> {
    let rounded = frontier.vertices.iter().map(|point| point.y().iter().map(N::to_f64).collect());
    let mut corners: Vec<Vec<f64>> = rounded.collect();
    corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
    corners
}

#[test]
fn engines_arithmetics_and_threads_agree() {
    for_each_problem(Size::Small, 24, |problem, seed| {
        let truth = exact(problem, &options().engine(Engine::Inner));
        assert_eq!(Image::of(&exact(problem, &options().engine(Engine::Walk))), Image::of(&truth));
        let rounded = |ends: &[Option<Number>]| -> Vec<_> {
            ends.iter().map(|end| end.as_ref().map(Number::to_f64)).collect()
        };
        for engine in ENGINES {
            for facets in [false, true] {
                let options =
                    options().engine(engine).facets(facets).threads(1 + seed as usize % 2);
                let found = float(problem, &options);
                assert_eq!(corners(&found), corners(&truth), "{options:?}");
                assert_eq!(found.counts.directions, truth.counts.directions);
                assert_eq!(found.counts.facets, truth.counts.facets.filter(|_| facets));
                assert_eq!(
                    [&found.ideal, &found.nadir],
                    [&rounded(&truth.ideal), &rounded(&truth.nadir)]
                );
                assert_eq!(float(problem, &options.counts_only(true)).counts, found.counts);
            }
        }
    });
}

/// No vertex of the truth is farther than the bound beyond a facet of the part.
fn assert_within_bound<N: Real>(problem: &Problem, part: &Frontier<N>, truth: &Frontier<Number>) {
    let Some(bound) = part.error_bound else { return };
    let rounding = 1e-9.to_number();
    let interior = signed(problem, problem.order().interior());
    assert_eq!(part.counts.directions, truth.counts.directions);
    for facet in &part.facets {
        let (normal, offset) = (numbers(facet.normal()), facet.offset().to_number());
        let allowed = bound.to_number() * dot(&normal, &interior) * (&rounding + &Number::ONE);
        for point in &truth.vertices {
            let terms = normal.iter().zip(point.y()).map(|(a, b)| (a * b).abs());
            let play = if N::EXACT { Number::ZERO } else { terms.sum::<Number>() * &rounding };
            assert!(&offset - &dot(&normal, point.y()) <= play + &allowed, "{point:?} {facet:?}");
        }
    }
}

/// An error that lets a run leave some of this frontier out.
fn coarse(truth: &Frontier<Number>, seed: u64) -> f64 {
    let widths =
        truth.ideal.iter().zip(&truth.nadir).filter_map(|(a, b)| Some(a.as_ref()? - b.as_ref()?));
    widths.map(|width| width.abs().to_f64()).fold(1e-3, f64::max) / [5.0, 50.0][seed as usize % 2]
}

#[test]
fn approximate_and_stopped_runs_keep_within_their_bounds() {
    let (mut shortened, mut bounded) = (0, 0);
    for_each_problem(Size::Small, 24, |problem, seed| {
        let truth = exact(problem, &options());
        if truth.status != Status::Solved {
            let rough = exact(problem, &options().epsilon(1.0));
            return assert_eq!(Image::of(&rough), Image::of(&truth));
        }
        let epsilon = coarse(&truth, seed);
        let rough = options().epsilon(epsilon);
        let (in_floats, in_fractions) = (float(problem, &rough), exact(problem, &rough));
        assert!(
            [in_floats.error_bound, in_fractions.error_bound].iter().all(|b| b.unwrap() <= epsilon)
        );
        assert_within_bound(problem, &in_floats, &truth);
        assert_within_bound(problem, &in_fractions, &truth);
        shortened += u32::from(in_floats.counts.vertices < truth.counts.vertices);

        let room = truth.counts.vertices / 2;
        for engine in ENGINES {
            let limited = options().engine(engine).max_vertices(room);
            let part = exact(problem, &limited);
            assert!(matches!(part.status, Status::Stopped(_)) && part.counts.vertices <= room);
            assert_within_bound(problem, &part, &truth);
            assert_within_bound(problem, &float(problem, &limited), &truth);
            bounded += u32::from(part.error_bound.is_some());
        }
        // The other engine counts the corners of its hull, some of which it may later cut off.
        let enough = options().engine(Engine::Walk).max_vertices(truth.counts.vertices);
        let whole = float(problem, &enough);
        assert!(whole.status == Status::Solved || whole.engine == Engine::Inner);
    });
    assert!(shortened >= 30 && bounded >= 30, "too narrow: {shortened}, {bounded}");
}

#[test]
fn the_duals_of_a_facet_prove_it() {
    for_each_problem(Size::Small, 9, |problem, seed| {
        let options = options().engine(ENGINES[seed as usize % 2]).duals(true);
        for facet in exact(problem, &options).facets {
            let sum = problem.weighted_sum(&signed(problem, facet.normal()));
            let mut reduced = vec![Number::ZERO; problem.variables().len()];
            sum.terms().iter().for_each(|(j, cost)| reduced[*j] = cost.clone());
            for (row, dual) in problem.constraints().iter().zip(facet.duals()) {
                row.terms().iter().for_each(|(j, a)| reduced[*j] = &reduced[*j] - &(a * dual));
            }
            let bounds = problem.variables().iter().map(|variable| variable.bounds());
            let bounds = bounds.chain(problem.constraints().iter().map(|row| row.bounds()));
            let least =
                reduced.iter().chain(facet.duals()).zip(bounds).filter(|(p, _)| !p.is_zero()).map(
                    |(price, bounds)| {
                        price
                            * if price.is_positive() { &bounds.lower } else { &bounds.upper }
                                .as_ref()
                                .unwrap()
                    },
                );
            assert_eq!(least.sum::<Number>() + sum.constant(), *facet.offset());
        }
    });
}
