//! Plans from anywhere are judged as exact arithmetic judges them.

use std::mem::discriminant;

use molp_pick::molp_model::{Format, Number, Problem, ReadOptions, read};
use molp_pick::{Options, Plan, Rule, Verdict, check, pick, pick_exact, read_plan};

use crate::model;

fn square() -> Problem {
    let text = "Maximize\n a: x\n b: y\nst\n x + y <= 3\n x <= 2\n y <= 2\nEnd";
    Problem::parse(text, Format::Lp).unwrap()
}

#[test]
fn the_sparse_route_agrees_with_the_exact_one() {
    for seed in 0..30 {
        let problem = model(seed, 3);
        let values = (0..6).map(|j| Number::from((seed as i32 >> j) % 3)).collect();
        let plan = Plan::new(&problem, values).unwrap();
        let judged = check(&problem, &plan, &Options::new().tolerance(1e-9)).unwrap().unwrap();
        assert_eq!(
            discriminant(&judged.verdict),
            discriminant(&molp_enum::check(&problem, &plan).unwrap().verdict),
            "{seed}"
        );
    }
}

#[test]
fn another_solvers_rounding_is_accepted() {
    for seed in 0..20 {
        let problem = model(seed, 3);
        let x = pick(&problem, &Rule::balanced(), &Options::new()).unwrap().x;
        let text: String =
            x.iter().enumerate().map(|(j, value)| format!("x{j} {:.12}\n", value + 3e-9)).collect();
        let judged = check(
            &problem,
            &read_plan(&problem, &text, None).unwrap(),
            &Options::new().tolerance(1e-6),
        );
        let judged = judged.unwrap().unwrap();
        let Verdict::Efficient(weights) = judged.verdict else { panic!("{seed}: {judged:?}") };

        // Under those weights, no plan is better by more than the rounding.
        let names = problem.objectives().iter().map(|objective| objective.name());
        let rule = Rule::weights(names.zip(weights.iter().cloned()));
        let (best, sum) =
            (pick_exact(&problem, &rule, &Options::new()).unwrap(), problem.weighted_sum(&weights));
        let cost = |x: &[Number]| sum.terms().iter().map(|(j, cost)| cost * &x[*j]).sum::<Number>();
        assert!(weights.iter().all(Number::is_positive), "{seed}");
        assert!((cost(&judged.x) - cost(&best.x)).to_f64().abs() < 1e-6, "{seed}");
    }
}

#[test]
fn weakly_efficient_plans_are_told_from_other_dominated_ones() {
    for options in [Options::new(), Options::new().tolerance(1e-6)] {
        for (point, is_weakly_efficient) in [
            ("x=2,y=0", Some(true)),
            ("x=1,y=1", Some(false)),
            ("x=2,y=1", None),
            ("x=2,y=2", None),
        ] {
            let judged = check(&square(), &Plan::parse(&square(), point).unwrap(), &options)
                .unwrap()
                .unwrap();
            assert_eq!(judged.is_weakly_efficient, is_weakly_efficient, "{point}");
        }
    }
}

#[test]
fn an_integer_plan_is_judged_among_integer_plans() {
    let text = "Maximize\n a: x\n b: y\nst\n 2 x + 2 y <= 5\nGeneral\n x y\nEnd";
    let problem =
        read(text.as_bytes(), "m.lp", &ReadOptions::default().integers(true)).unwrap().problem;
    let judge = |point| {
        check(&problem, &Plan::parse(&problem, point).unwrap(), &Options::new()).unwrap().unwrap()
    };
    assert_eq!(judge("x=1,y=1").verdict, Verdict::Efficient(Vec::new()));
    assert!(matches!(judge("x=1,y=0").verdict, Verdict::Dominated(_)));
    assert_eq!(judge("x=3/2,y=1").fractional, [0]);
}

#[test]
fn each_kind_of_file_gives_the_same_plan() {
    let files = [
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 2\nx 2\ny 0.5\n# Rows 1\nr 2.5\n",
        "# Objective value = 2\nx 2\ny 5e-01\n",
        "solution status: optimal solution found\nobjective value: 2\nx   2 \t(obj:1)\ny   0.5 \t(obj:0)\n",
        "variable,value\ny,0.5\nx,2\n",
        "y;x\n0,5;2\n",
        "index,a,b,x,y,kind,status\n0,2,0.5,2,0.5,vertex,solved\n0,0,-1,,,direction,solved\n",
        r#"{"variables": ["x", "y"], "x": ["2", "1/2"]}"#,
    ];
    for text in files {
        assert_eq!(
            read_plan(&square(), text, None).unwrap().values(),
            ["2", "1/2"].map(|v| v.parse::<Number>().unwrap()),
            "{text}"
        );
    }
    let refusal = |text| read_plan(&square(), text, None).unwrap_err().to_string();
    assert!(
        refusal("x,y\n1,1\n2,1\n").contains("2 plans") && refusal("x 1\nzed 2\n").contains("zed")
    );
}
