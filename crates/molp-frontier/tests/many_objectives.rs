//! Frontiers with far more facets than vertices, whose hulls are built face by face.

use std::time::Duration;

use molp_frontier::molp_model::{Cone, Expression, Number, Problem, Real};
use molp_frontier::{
    Checkpoint, Engine, Frontier, Options, Status, StopReason, solve, solve_exact,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const OBJECTIVES: usize = 11;
const COLUMNS: usize = 36;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Whole,
    /// No normal is a multiple of small whole numbers.
    Decimal,
    Unbounded,
    /// Two rays add up to a direction of the ordering cone.
    Spanning,
    Cone,
}

/// Mixtures of sparse columns under a few balance rows.
fn mixtures(seed: u64, kind: Kind, columns: usize) -> Problem {
    let (mut rng, mut model) = (ChaCha8Rng::seed_from_u64(seed), Problem::builder());
    let x: Vec<_> = (0..columns).map(|j| model.variable(format!("x{j}"), 0..)).collect();
    let free = usize::from(kind == Kind::Unbounded) + 2 * usize::from(kind == Kind::Spanning);
    model.constraint("all", x[free..].iter().sum::<Expression>(), 1..=1);
    for i in 0..2 {
        let [a, b] = [0, 0].map(|_| x[rng.random_range(2..columns)]);
        model.constraint(format!("balance{i}"), 2 * a - b, 0..);
    }
    for k in 0..OBJECTIVES {
        let mut cost = |j: usize| match rng.random_range(0..3) {
            _ if j < free => f64::from([[1, -1, 1], [1, 1, -1]][j].get(k).copied().unwrap_or(0)),
            0 if kind == Kind::Decimal => f64::from(rng.random_range(1..3_000_000)) / 1e6,
            0 => f64::from(rng.random_range(-1..=3)),
            _ => f64::from(u8::from(j % OBJECTIVES == k)),
        };
        let terms = x.iter().enumerate().map(|(j, &x)| cost(j) * x);
        model.minimize(format!("f{k}"), terms.sum::<Expression>() + 5);
    }
    let problem = model.build().unwrap();
    let weights =
        |k: usize| (0..OBJECTIVES).map(move |i| 4 * i32::from(i == k) + i32::from(i == k + 1));
    match kind {
        Kind::Cone => {
            problem.with_cone(Cone::from_weights((0..OBJECTIVES).map(weights)).unwrap()).unwrap()
        }
        _ => problem,
    }
}

/// A run that would stall ends as stopped.
fn options() -> Options {
    Options::new().facets(true).threads(1).time_limit(Duration::from_secs(600))
}

/// The vertices, and the vertices and directions on each facet.
fn shape<N: Real>(frontier: &Frontier<N>) -> (Vec<Vec<f64>>, Vec<[Vec<usize>; 2]>) {
    assert!(frontier.status == Status::Solved);
    let points = frontier.vertices.iter().map(|point| point.y().iter().map(N::to_f64).collect());
    let facets = frontier.facets.iter().map(|f| [f.vertices().to_vec(), f.directions().to_vec()]);
    (points.collect(), facets.collect())
}

#[test]
fn it_gives_the_hull_of_the_walk() {
    let kinds = [Kind::Whole, Kind::Whole, Kind::Decimal, Kind::Unbounded, Kind::Cone];
    for (seed, kind) in (0..).zip(kinds) {
        let problem = mixtures(seed, kind, COLUMNS);
        let walked = solve(&problem, &options().engine(Engine::Walk)).unwrap();
        let generators = walked.vertices.len() + walked.directions.len();
        assert!(walked.facets.len() > 20 * generators, "{kind:?}: {:?}", walked.counts);
        for threads in [1, 3] {
            let found = solve(&problem, &options().threads(threads)).unwrap();
            assert_eq!(found.engine, Engine::Inner);
            assert!(shape(&found) == shape(&walked), "{kind:?} on {threads} threads");
        }
    }
}

#[test]
fn each_exact_facet_holds_just_its_vertices() {
    let problem = mixtures(0, Kind::Whole, COLUMNS);
    let exact = solve_exact(&problem, &options()).unwrap();
    assert!(shape(&exact) == shape(&solve(&problem, &options()).unwrap()));
    for facet in exact.facets.iter().step_by(7) {
        for (index, vertex) in exact.vertices.iter().enumerate() {
            let value: Number = facet.normal().iter().zip(vertex.y()).map(|(a, b)| a * b).sum();
            assert!(value >= *facet.offset());
            assert_eq!(value == *facet.offset(), facet.vertices().contains(&index));
        }
    }
}

#[test]
fn a_stopped_run_keeps_its_points_and_resumes() {
    for kind in [Kind::Whole, Kind::Decimal] {
        let (problem, folder) = (mixtures(2, kind, COLUMNS), tempfile::tempdir().unwrap());
        let whole = solve(&problem, &options()).unwrap();
        let saving = options().checkpoint(Checkpoint::new(folder.path().join("state")));
        let mut without_facets = 0;
        for most in 1..whole.counts.vertices {
            let part = solve(&problem, &saving.clone().max_vertices(most)).unwrap();
            assert_eq!(part.status, Status::Stopped(StopReason::VertexLimit));
            assert!(part.counts.vertices <= most);
            without_facets += u32::from(part.facets.is_empty());
            for vertex in &part.vertices {
                for (objective, y) in problem.objectives().iter().zip(vertex.y()) {
                    let terms = objective.terms().iter().map(|(j, c)| c.to_f64() * vertex.x()[*j]);
                    assert!((terms.sum::<f64>() + 5.0 - y).abs() < 1e-12);
                }
            }
        }
        assert!(without_facets > 0, "no stop came while the hull was built face by face");
        assert!(shape(&solve(&problem, &saving).unwrap()) == shape(&whole));
        assert!(
            shape(&solve(&problem, &saving).unwrap()) == shape(&whole),
            "from the last checkpoint"
        );
    }
}

#[test]
fn many_short_runs_come_to_the_same_frontier() {
    let (problem, folder) = (mixtures(1, Kind::Whole, COLUMNS), tempfile::tempdir().unwrap());
    let saving = options().checkpoint(Checkpoint::new(folder.path().join("state")));
    let run =
        |step| solve(&problem, &saving.clone().time_limit(Duration::from_millis(step))).unwrap();
    let last = (1..).map(run).find(|part| !matches!(part.status, Status::Stopped(_))).unwrap();
    assert!(shape(&last) == shape(&solve(&problem, &options()).unwrap()));
}

#[test]
fn a_cone_with_many_facets_is_no_reason_to_start_again() {
    let mut model = Problem::builder();
    let x = model.variable("x", 0..=1);
    (0..OBJECTIVES).for_each(|k| model.minimize(format!("f{k}"), x));
    // The ratio of each weight to the first lies from 1 to 2.
    let generator = |(k, sign): (usize, i32)| {
        (0..OBJECTIVES)
            .map(move |i| if i == k { sign } else { i32::from(i == 0) * (1 - 3 * sign) / 2 })
    };
    let cone =
        Cone::from_generators((1..OBJECTIVES).flat_map(|k| [(k, 1), (k, -1)]).map(generator));
    let found =
        solve(&model.build().unwrap().with_cone(cone.unwrap()).unwrap(), &options()).unwrap();
    assert_eq!((found.counts.vertices, found.counts.facets), (1, Some(1 << (OBJECTIVES - 1))));
}

#[test]
fn a_direction_that_rays_span_still_tells_the_dominated_faces() {
    let problem = mixtures(3, Kind::Spanning, 14);
    let dimensions = |options: Options| {
        let found = solve(&problem, &options.faces(false)).unwrap();
        assert!(found.facets.len() > 20 * (found.vertices.len() + found.directions.len()));
        let faces = found.faces.unwrap();
        assert!(faces.iter().all(|face| face.weights.iter().all(|weight| *weight > 0.0)));
        let mut dimensions = Vec::from_iter(faces.iter().map(|face| face.dimension));
        dimensions.sort_unstable();
        dimensions
    };
    assert_eq!(dimensions(options()), dimensions(options().engine(Engine::Walk)));
}

#[test]
fn without_facets_it_gives_the_vertices_of_the_hull() {
    let kinds = [Kind::Whole, Kind::Decimal, Kind::Unbounded, Kind::Spanning, Kind::Cone];
    for (seed, kind) in (0..).zip(kinds) {
        let problem = mixtures(seed, kind, COLUMNS);
        let hull = solve(&problem, &options()).unwrap();
        let found = solve(&problem, &options().facets(false).engine(Engine::Inner)).unwrap();
        assert_eq!(shape(&found).0, shape(&hull).0, "{kind:?}");
        assert_eq!(found.counts.directions, hull.counts.directions, "{kind:?}");
    }
}

/// Each of 26 vertices is attained by four columns, of which rows forbid some. Two more columns lie
/// inside the image, and one is a ray. The hull would have billions of facets.
#[test]
fn few_vertices_among_countless_facets_are_all_found() {
    let (mut rng, mut model) = (ChaCha8Rng::seed_from_u64(5), Problem::builder());
    let (count, copies) = (26, 4);
    // The points all have one length, so each is the only one that is best in its own direction.
    let mut points: Vec<Vec<i32>> = (0..count)
        .map(|_| {
            let mut point =
                Vec::from_iter((0..24).map(|k| if k < 8 { -2 * (k % 3 + 1) } else { 0 }));
            (1..24).for_each(|k| point.swap(k, rng.random_range(0..=k)));
            point.extend([0, 0]);
            point
        })
        .collect();
    let mut columns = Vec::from_iter(points.iter().cycle().take(count * copies).cloned());
    columns.push(points[0].iter().zip(&points[1]).map(|(a, b)| (a + b) / 2).collect());
    columns.push(points[2].iter().map(|a| a + 1).collect());
    let x = Vec::from_iter((0..columns.len()).map(|j| model.variable(format!("x{j}"), 0..)));
    let ray = model.variable("ray", 0..);
    model.constraint("all", x.iter().sum::<Expression>(), 1..=1);
    for i in 0..10 {
        let [a, b, c] = [0, count, count].map(|least| x[rng.random_range(least..x.len())]);
        model.constraint(format!("balance{i}"), a - b - c, 0..);
    }
    for k in 0..26 {
        let terms = x.iter().zip(&columns).map(|(&x, column)| column[k] * x);
        let along = i32::from(k == 24) - i32::from(k == 25);
        model.minimize(format!("f{k}"), terms.sum::<Expression>() + along * ray);
    }
    let found = solve(&model.build().unwrap(), &options().facets(false)).unwrap();
    points.sort();
    let points = points.iter().map(|point| Vec::from_iter(point.iter().map(|&y| f64::from(y))));
    assert_eq!(shape(&found).0, Vec::from_iter(points));
    assert_eq!((found.counts.directions, found.error_bound), (26, Some(0.0)));
    for vertex in &found.vertices {
        let value =
            |k: usize| columns.iter().zip(vertex.x()).map(move |(c, x)| f64::from(c[k]) * x);
        assert!((0..24).all(|k| (value(k).sum::<f64>() - vertex.y()[k]).abs() < 1e-12));
    }
}
