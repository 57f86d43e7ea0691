//! The sparse simplex, its certifier and presolve, against each other in exact arithmetic.

use molp_model::{Bounds, Expression, Number, Problem};
use molp_run::Stop;
use molp_simplex::model::{Model, Side, balance};
use molp_simplex::presolve::{Presolved, warm_start};
use molp_simplex::sparse::{Certifier, Ending, Proof, Revised, SparseForm, State};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Short rows and every kind of bound, around a point that is usually feasible.
fn problem(seed: u64) -> Problem {
    let (mut rng, mut model) = (ChaCha8Rng::seed_from_u64(seed), Problem::builder());
    let around = |rng: &mut ChaCha8Rng, value: i32| {
        let mut end = |way: i32| {
            rng.random_bool(0.8).then(|| Number::from(value + way * rng.random_range(0..=2)))
        };
        Bounds { lower: end(-1), upper: end(1) }
    };
    let point: Vec<i32> = (0..rng.random_range(2..=14)).map(|_| rng.random_range(-2..=2)).collect();
    let x: Vec<_> = (0..point.len())
        .map(|j| model.variable(format!("x{j}"), around(&mut rng, point[j])))
        .collect();
    for i in 0..rng.random_range(1..=12) {
        let (mut sum, mut value) = (Expression::default(), 5 * i32::from(rng.random_bool(0.03)));
        for _ in 0..rng.random_range(1..=4) {
            let (j, factor) = (rng.random_range(0..x.len()), rng.random_range(-2..=2));
            sum += factor * x[j];
            value += factor * point[j];
        }
        model.constraint(format!("r{i}"), sum, around(&mut rng, value));
    }
    let mut costs = || x.iter().map(|&x| rng.random_range(-1..=2) * x).sum::<Expression>();
    model.minimize("first", costs());
    model.maximize("second", costs());
    model.build().unwrap()
}

/// The proof for `weights` in the user's units, with the pivots' last basis. Without `floats`, the
/// certifier goes all the way from the slack basis.
fn solve(
    model: &Model<'_, Number>,
    weights: [i32; 2],
    floats: bool,
) -> (Proof<Number>, Vec<State>) {
    let (scaling, stop) = (balance(model), Stop::default());
    let (float, exact) = (SparseForm::new(model, &scaling), SparseForm::new(model, &scaling));
    let scaled = weights.iter().zip(float.objective_units());
    let scaled: Vec<Number> = scaled
        .map(|(w, unit)| molp_model::Real::to_number(&(f64::from(*w) / unit.abs())))
        .collect();
    let mut certifier = Certifier::new(&exact);
    let proof = match floats {
        true => certifier.solve(&mut Revised::new(&float), &scaled, &stop),
        false => certifier.minimize(&scaled, &exact.slack_basis(), Ending::Unsure, &stop),
    };
    (proof.unwrap(), certifier.states().to_vec())
}

fn dot(terms: &[(usize, Number)], x: &[Number]) -> Number {
    terms.iter().map(|(j, factor)| factor * &x[*j]).sum()
}

/// The weighted cost of a plan, which must be feasible.
fn cost(model: &Model<'_, Number>, weights: [i32; 2], x: &[Number]) -> Number {
    let values = x.iter().cloned().chain(model.rows.iter().map(|row| dot(row, x)));
    for (value, Bounds { lower, upper }) in values.zip(&model.bounds) {
        assert!(lower.iter().all(|end| *end <= value) && upper.iter().all(|end| value <= *end));
    }
    let [first, second] = [0, 1].map(|k| dot(model.objectives[k].terms, x));
    first * Number::from(weights[0]) - second * Number::from(weights[1])
}

#[test]
fn presolve_and_floats_change_no_answer() {
    let (mut outcomes, mut removed) = ([0; 3], 0);
    for seed in 0..600 {
        let problem = problem(seed);
        let model = Model::from(&problem);
        let whole = SparseForm::<Number>::new(&model, &balance(&model));
        let presolved = Presolved::new(&model, true, &Stop::default()).unwrap();
        for weights in [[1, 0], [0, 1], [3, 2]] {
            let (expected, _) = solve(&model, weights, false);
            let Some(presolved) = &presolved else {
                assert!(matches!(expected, Proof::Infeasible(_)), "seed {seed}");
                outcomes[2] += 1;
                continue;
            };
            let reduced = presolved.model();
            removed += model.bounds.len() - reduced.bounds.len();
            match (expected, solve(&reduced, weights, true)) {
                (Proof::Optimal { point: best, .. }, (Proof::Optimal { point, .. }, states)) => {
                    let least = cost(&model, weights, &whole.plan(&best));
                    let x = presolved.postsolve(&balance(&reduced)).expand(&point, true);
                    assert_eq!(cost(&model, weights, &x), least, "seed {seed}");
                    let basis = presolved.basis(&states);
                    let basic = basis.iter().filter(|state| **state == State::Basic).count();
                    assert_eq!(basic, model.rows.len(), "seed {seed}");
                    outcomes[0] += 1;
                }
                (Proof::Unbounded(_), (Proof::Unbounded(_), _)) => outcomes[1] += 1,
                (Proof::Infeasible(_), (Proof::Infeasible(_), _)) => outcomes[2] += 1,
                other => panic!("seed {seed}: {other:?}"),
            }
        }
    }
    assert!(outcomes.iter().all(|count| *count > 50) && removed > 5000, "{outcomes:?} {removed}");
}

#[test]
fn of_two_rows_that_fix_a_column_the_priced_one_is_nonbasic() {
    let mut model = Problem::builder();
    let mut cost = Expression::default();
    for j in 0..40 {
        let x = model.variable(format!("x{j}"), ..);
        model.constraint(format!("least{j}"), (1 - 2 * (j % 2)) * x, 0..);
        model.constraint(format!("most{j}"), (2 - 4 * (j % 2)) * x, ..=0);
        cost += (2 * (j % 3) - 1) * x;
    }
    model.minimize("cost", cost);
    let (problem, stop) = (model.build().unwrap(), Stop::default());
    let model = Model::from(&problem);
    let form = SparseForm::new(&model, &balance(&model));
    let mut revised = Revised::new(&form);
    warm_start(&mut revised, &model, &[1.0], &stop).unwrap();
    assert_eq!(revised.minimize(&[1.0], f64::INFINITY, &stop), Ok(Ending::Optimal));
    assert_eq!(revised.pivots(), 0);
}

/// Whether these bounds can hold together.
fn is_feasible(model: &Model<'_, Number>, sides: &[Side]) -> bool {
    let kept = |(variable, bounds): (usize, &&Bounds)| Bounds {
        lower: bounds.lower.clone().filter(|_| sides.contains(&Side { variable, upper: false })),
        upper: bounds.upper.clone().filter(|_| sides.contains(&Side { variable, upper: true })),
    };
    let bounds = Vec::from_iter(model.bounds.iter().enumerate().map(kept));
    let relaxed = Model { bounds: bounds.iter().collect(), ..model.clone() };
    !matches!(solve(&relaxed, [0, 0], false).0, Proof::Infeasible(_))
}

#[test]
fn a_conflict_comes_back_through_presolve() {
    let (mut conflicts, mut at_once, stop) = (0, 0, Stop::default());
    for seed in 0..1500 {
        let (problem, free) = (problem(seed), Bounds::default());
        let mut model = Model::from(&problem);
        let is_infeasible = matches!(solve(&model, [0, 0], true).0, Proof::Infeasible(_));
        if !is_infeasible {
            continue;
        }
        // Presolve is kept for models with many rows.
        model.rows.extend([&[][..]; 50]);
        model.bounds.extend([&free; 50]);
        let scaling = balance(&model);
        let (float, exact) = (SparseForm::new(&model, &scaling), SparseForm::new(&model, &scaling));
        let (mut revised, mut certifier) = (Revised::new(&float), Certifier::new(&exact));
        warm_start(&mut revised, &model, &[1.0, 1.0], &stop).unwrap();
        let proof = certifier.solve(&mut revised, &[Number::ONE; 2], &stop).unwrap();
        let Proof::Infeasible(sides) = proof else { panic!("seed {seed}: {proof:?}") };
        assert!(!is_feasible(&model, &sides), "seed {seed}");
        for left_out in 0..sides.len() {
            let fewer = [&sides[..left_out], &sides[left_out + 1..]].concat();
            assert!(is_feasible(&model, &fewer), "seed {seed}");
        }
        conflicts += 1;
        let is_basic = |state: &State| *state == State::Basic;
        let [proposed, proved] =
            [revised.states(), certifier.states()].map(|s| s.iter().map(is_basic));
        at_once += usize::from(revised.pivots() == 0 && proposed.eq(proved));
    }
    assert!(conflicts > 100 && at_once * 10 > conflicts * 8, "{at_once} of {conflicts}");
}

#[test]
fn an_exact_factorisation_heeds_a_stop_and_can_be_made_again() {
    let mut model = Problem::builder();
    let x = Vec::from_iter((0..30).map(|j| model.variable(format!("x{j}"), 0..)));
    for i in 0..x.len() {
        let factor = |j: usize| if i == j { 100 } else { 1 + ((i * j) % 3) as i32 };
        let sum = x.iter().enumerate().map(|(j, &x)| factor(j) * x).sum::<Expression>();
        model.constraint(format!("r{i}"), sum, ..=1);
    }
    model.maximize("first", x.iter().map(|&x| 1 * x).sum::<Expression>());
    model.maximize("second", 1 * x[0]);
    let problem = model.build().unwrap();
    let model = Model::from(&problem);
    let (proof, states) = solve(&model, [1, 0], true);
    let form = SparseForm::new(&model, &balance(&model));
    let weights = [Number::ONE, Number::ZERO];

    let (mut certifier, late) = (Certifier::new(&form), Stop::new(Some(Default::default()), None));
    let stopped = certifier.minimize(&weights, &states, Ending::Optimal, &late);
    assert!(matches!(stopped, Err(molp_run::Halt::Stopped)));
    assert_eq!(certifier.work(), 0, "it finished the factorisation");
    let again = certifier.minimize(&weights, &states, Ending::Optimal, &Stop::default());
    let (Proof::Optimal { point, .. }, Ok(Proof::Optimal { point: second, .. })) = (proof, again)
    else {
        panic!("no optimum");
    };
    assert_eq!(point, second);
}
