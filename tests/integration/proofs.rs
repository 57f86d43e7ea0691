//! `molp verify`, `molp solve --faces` and `molp check`.

use std::path::PathBuf;

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Run, molp, molp_with_input, project};

const YU_ZELENY: &str = "tests/cases/yu-zeleny.vlp";

const PLANT: &str = "Minimize\n cost: 2 bread + 3 milk\n salt: 4 bread + milk\n\
                     Subject To\n energy: 3 bread + 3 milk >= 2\nBounds\n milk <= 5\nEnd\n";

fn cases() -> Vec<PathBuf> {
    let files = std::fs::read_dir(project("tests/cases")).unwrap().map(|file| file.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "vlp")).collect()
}

fn solved(model: &str, flags: &[&str]) -> Value {
    molp(&[&["solve", model, "--json"], flags].concat()).json()
}

fn verify(model: &str, result: &Value) -> Run {
    molp_with_input(&["verify", model, "-"], &result.to_string())
}

#[rstest]
fn every_case_is_verified(
    #[values(&[], &["--faces"], &["--exact", "--faces"], &["--count"])] flags: &[&str],
) {
    for path in cases() {
        let model = path.to_str().unwrap();
        verify(model, &solved(model, flags)).exits(0).prints("Verified in exact arithmetic");
    }
}

#[test]
fn every_case_has_the_expected_faces() {
    for path in cases() {
        let expected = std::fs::read(path.with_extension("expected.json")).unwrap();
        let expected: Value = serde_json::from_slice(&expected).unwrap();
        let shapes = |result: &Value| {
            let shape = |face: &Value| {
                (face["dimension"].as_u64(), face["vertices"].as_array().map(Vec::len))
            };
            let mut shapes: Vec<_> =
                result["faces"].as_array().into_iter().flatten().map(shape).collect();
            shapes.sort();
            shapes
        };
        let result = solved(path.to_str().unwrap(), &["--faces"]);
        assert_eq!(shapes(&result), shapes(&expected["solve"]), "{}", path.display());
    }
}

#[test]
fn yu_and_zeleny_have_18_maximal_faces() {
    molp(&["solve", YU_ZELENY, "--faces"]).exits(0).prints("18 maximal faces").prints("dimension");
    molp(&["solve", YU_ZELENY, "--faces", "--count"]).exits(2);
}

#[test]
fn a_stopped_run_lists_no_faces_and_is_not_proved_complete() {
    let result = solved(YU_ZELENY, &["--faces", "--max-vertices", "7"]);
    assert_eq!(result["faces"], json!([]));
    verify(YU_ZELENY, &result).exits(1).prints("Not complete").prints("7 efficient vertices");

    let mut passed_off = result;
    passed_off["status"] = "solved".into();
    verify(YU_ZELENY, &passed_off).exits(1).prints("Refuted: the efficient vertex (");
}

#[test]
fn a_refutation_names_the_first_flaw() {
    let mut result = solved(YU_ZELENY, &[]);
    let edge = result["edges"].as_array_mut().unwrap().remove(3);
    let run = molp_with_input(&["verify", YU_ZELENY, "-", "--json"], &result.to_string()).exits(1);
    let report = run.json();
    assert_eq!((&report["status"], &report["part"]), (&json!("refuted"), &json!("edges")));
    run.prints(&format!("the efficient edge [{}, {}] is not listed", edge[0], edge[1]));

    result["vertices"][4]["x"][1] = json!(0.125);
    verify(YU_ZELENY, &result).exits(1).prints("vertex 4 (").prints("not 0.125");
}

#[test]
fn false_evidence_for_a_true_status_is_refuted() {
    let model = "tests/cases/infeasible.vlp";
    let mut result = solved(model, &[]);
    result["conflict"].as_array_mut().unwrap().pop();
    verify(model, &result).exits(1).prints("do not conflict");

    let model = "tests/cases/nothing-efficient.vlp";
    let mut result = solved(model, &[]);
    for entry in result["direction"].as_array_mut().unwrap() {
        *entry = json!(-entry.as_f64().unwrap());
    }
    verify(model, &result).exits(1).prints("its direction");
}

#[test]
fn vertices_that_round_to_the_same_floats_are_told_apart() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("speck.lp");
    let bounds = ["x", "y", "z"].map(|name| format!(" 1 <= {name} <= 1.00000000000000000001\n"));
    let text = "Minimize\n less: x + y + z\nMaximize\n more: x + y + z\nSubject To\nBounds\n";
    std::fs::write(&model, format!("{text}{}End\n", bounds.concat())).unwrap();
    let model = model.to_str().unwrap();

    let mut result = solved(model, &[]);
    verify(model, &result).exits(0).prints("8 efficient vertices, 12 edges");
    // No way of naming a cube's corners gives it a triangle.
    let edges = result["edges"].as_array_mut().unwrap();
    edges[2] = json!([edges[0][1], edges[1][1]]);
    verify(model, &result).exits(1).prints("Refuted");
}

#[rstest]
#[case("/vertices/2/x", json!([1, 2]), "vertices[2].x has 2 numbers, not 8")]
#[case("/vertices/2/y/0", json!("1/2"), "mixes floats with fractions")]
#[case("/vertices/2/y/0", json!("half"), "expected a number, or a fraction")]
#[case("/edges/1", json!([0, 29]), "edges[1] names vertex 29, which is not listed")]
#[case("/variables/0", json!("rice"), "another model: it has the variable `rice`")]
#[case("/schema", json!(2), "its schema is 2")]
#[case("/status", json!("numerical_failure"), "claims nothing")]
#[case("", json!("text"), "not a valid result")]
fn a_malformed_result_is_an_error(#[case] place: &str, #[case] value: Value, #[case] error: &str) {
    let mut result = solved(YU_ZELENY, &[]);
    *result.pointer_mut(place).unwrap() = value;
    verify(YU_ZELENY, &result).exits(1).complains("<stdin>: ").complains(error);
}

/// What a command writes with `-o result.jsonl`.
fn lines(args: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.jsonl");
    molp(&[args, &["-o", path.to_str().unwrap()]].concat());
    std::fs::read_to_string(path).unwrap()
}

fn verify_text(model: &str, result: &str) -> Run {
    molp_with_input(&["verify", model, "-"], result)
}

#[rstest]
#[case("solve", &[])]
#[case("solve", &["--search", "reverse"])]
#[case("solve", &["--faces", "--exact"])]
#[case("solve", &["--count"])]
#[case("frontier", &["--facets"])]
fn json_lines_are_verified_as_the_document_is(#[case] command: &str, #[case] flags: &[&str]) {
    let others =
        ["tests/cases/efficient-ray.vlp", "tests/cases/infeasible.vlp", "examples/cone.vlp"];
    for model in others.into_iter().chain([YU_ZELENY]) {
        let args = [&[command, model], flags].concat();
        let document = molp(&[&args[..], &["--json"]].concat()).json();
        let (lines, verdict) = (lines(&args), verify(model, &document).exits(0).stdout);
        assert_eq!(verify_text(model, &lines).exits(0).stdout, verdict);
        let head: Value = serde_json::from_str(lines.lines().next().unwrap()).unwrap();
        assert_eq!(head["cone"], document["cone"]);
    }
}

#[test]
fn shards_are_verified_together() {
    let whole = lines(&["solve", YU_ZELENY, "--search", "reverse"]);
    let all: Vec<&str> = whole.split_inclusive('\n').collect();
    let [head, records @ .., end] = &all[..] else { panic!("{whole}") };
    let (first, second) = records.split_at(30);
    let [first, second] = [first, second].map(|part| format!("{head}{}{end}", part.concat()));
    verify_text(YU_ZELENY, &format!("{second}{first}")).exits(0).prints("29 efficient vertices");
    verify_text(YU_ZELENY, &first).exits(1);
    verify_text(YU_ZELENY, &format!("{head}{first}")).exits(1).complains("has no `end`");

    let part = lines(&["solve", YU_ZELENY, "--search", "reverse", "--max-vertices", "9"]);
    verify_text(YU_ZELENY, &part).exits(1).prints("Not complete").prints("9 efficient vertices");
}

#[test]
fn damaged_json_lines_are_not_verified() {
    let whole = lines(&["solve", YU_ZELENY]);
    let without = |kind: &str| {
        let line = whole.split_inclusive('\n').find(|line| line.contains(kind)).unwrap();
        verify_text(YU_ZELENY, &whole.replace(line, "")).exits(1)
    };
    without(r#""kind":"edge""#).prints("Refuted: the efficient edge [0, ");
    without(r#""kind":"vertex""#).complains("names vertex 0, which is not listed");
    without(r#""kind":"end""#).complains("no `end` record");
    verify_text(YU_ZELENY, &whole[..whole.len() - 9]).exits(1).complains("line 77 was cut short");
}

#[test]
fn what_is_no_result_of_solve_or_frontier_is_named() {
    let (lunch, result) = ("examples/lunch.lp", solved(YU_ZELENY, &[]));
    // This has the status `infeasible`, but says that of a plan.
    let check = molp(&["check", lunch, "--point", "0,0", "--json"]).json();
    verify(lunch, &check).exits(1).complains("it comes from `molp check`");
    let sourcing = "examples/sourcing.lp";
    verify_text(sourcing, &lines(&["lmp", sourcing])).exits(1).complains("comes from `molp lmp`");
    let verdict = molp_with_input(&["verify", YU_ZELENY, "-", "--json"], &result.to_string());
    verify(YU_ZELENY, &verdict.json()).exits(1).complains("it comes from `molp verify`");
    verify_text(lunch, "vertex,cost\n").exits(1).complains("expected the .json or .jsonl");

    for result in [molp(&["solve", lunch, "--json"]).stdout, lines(&["solve", lunch])] {
        molp_with_input(&["verify", "-", lunch], &result).exits(1).complains("this is a result");
    }
}

#[test]
fn lists_that_nothing_would_check_are_an_error() {
    let mut counts = solved(YU_ZELENY, &["--count"]);
    counts["faces"] = json!([]);
    verify(YU_ZELENY, &counts).exits(1).complains("no `vertices`");

    let mut counts = molp(&["frontier", YU_ZELENY, "--count", "--json"]).json();
    counts["directions"] = json!([{"y": [1, 0, 0, 0, 0]}]);
    verify(YU_ZELENY, &counts).exits(1).complains("no `vertices`");
}

#[test]
fn an_exact_frontier_without_its_only_vertex_is_refuted() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("ray.lp");
    std::fs::write(&model, "Minimize\n up: x - y\n down: y - 2 x\n far: x + y\nEnd\n").unwrap();
    let model = model.to_str().unwrap();
    let mut result = molp(&["frontier", model, "--exact", "--json"]).json();
    result["vertices"] = json!([]);
    for key in ["ideal", "nadir"] {
        result[key] = json!([null, null, null]);
    }
    verify(model, &result).exits(1).prints("the vertex (0, 0, 0) is not listed");
}

#[test]
fn a_partial_frontier_that_holds_a_line_is_refuted() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("line.lp");
    std::fs::write(&model, "Minimize\n up: x\n down: -x\nBounds\n x free\nEnd\n").unwrap();
    let result = json!({
        "schema": 1, "status": "stopped", "variables": ["x"],
        "objectives": [{"name": "up", "sense": "min"}, {"name": "down", "sense": "min"}],
        "counts": {"vertices": 1, "directions": 2, "facets": 0},
        "ideal": [null, null], "nadir": [null, null], "vertices": [{"y": [0, 0], "x": [0]}],
        "directions": [{"y": [1, -1], "x": [1]}, {"y": [-1, 1], "x": [-1]}], "facets": [],
    });
    verify(model.to_str().unwrap(), &result).exits(1).prints("span a line");
}

fn check(point: &str, flags: &[&str]) -> Run {
    molp_with_input(&[&["check", "-", "--format", "lp", "--point", point], flags].concat(), PLANT)
}

#[test]
fn a_plan_is_infeasible_efficient_or_dominated() {
    let broken = check("bread=-1, milk=6", &["--json"]).exits(3).json();
    let names: Vec<_> = broken["broken"].as_array().unwrap().iter().map(|b| &b["name"]).collect();
    assert_eq!(names, ["bread", "milk"]);
    check("bread=1/3", &[]).exits(3).prints("energy").prints(">= 2").complains("milk=0");

    let efficient = check("1/3, 1/3", &["--json", "--exact"]).exits(0).json();
    assert_eq!(
        (&efficient["status"], &efficient["weights"]),
        (&json!("efficient"), &json!(["3/4", "1/4"]))
    );

    let dominated = check("bread=0 milk=1", &["--json", "--exact"]).exits(0).json();
    assert_eq!(dominated["better"]["x"], json!(["0", "2/3"]));
    assert_eq!(dominated["gains"], json!(["1", "1/3"]));
    check("milk=1", &[]).exits(0).prints("Dominated").prints("gain");
}

#[test]
fn long_decimals_are_taken_as_rounded_and_short_ones_as_typed() {
    for point in ["milk=0.6667", "milk=0.666667", "milk=0.6666666666666666"] {
        check(point, &[]).exits(0).prints("Efficient").prints("rounded from milk=2/3");
    }
    check("milk=0.6667", &["--exact"]).prints("Dominated");
    check("milk=0.6666", &[]).exits(3);
    check("milk=0.6668", &[]).prints("Dominated");
    check("milk=0.67", &[]).prints("Dominated").prints("efficient with milk=2/3");
}

#[rstest]
#[case("Milk=1", "no variable `Milk`; the nearest is `milk`")]
#[case("braed=1", "the nearest is `bread`")]
#[case("milk=1,milk=2", "`milk` is given twice")]
#[case("milk=lots", "for `milk`, found `lots`")]
#[case("milk=1/0", "found `1/0`")]
#[case("milk=0,5", "expected NAME=VALUE, found `5`")]
#[case("1,2,3", "each of the 2 variables, found 3")]
fn a_mistyped_plan_is_a_usage_error(#[case] point: &str, #[case] error: &str) {
    check(point, &[]).exits(2).complains(error);
}

/// The library's verifier has no solver, and refuses a model of this size without hints.
#[rstest]
fn the_hints_of_a_large_frontier_prove_it_with_no_solver(#[values("json", "jsonl")] form: &str) {
    use molp::verify::{Claim, Error, Options, Verdict};

    let size = 6_500;
    let sum = |cost: fn(usize) -> i64| -> String {
        (0..size).map(|j| format!(" {:+} x{j}", cost(j))).collect()
    };
    let rows = (1..size).map(|j| format!(" r{j}: x{j} - x{} <= 0\n", j - 1));
    let text = format!(
        "Minimize\n f:{}\n g:{}\nSubject To\n{} top: x0 <= 1\nEnd\n",
        sum(|_| -1),
        sum(|j| 1 + j as i64 / 2_000),
        String::from_iter(rows)
    );
    let folder = tempfile::tempdir().unwrap();
    let (model, result) = (folder.path().join("chain.lp"), folder.path().join(format!("r.{form}")));
    std::fs::write(&model, text).unwrap();
    let problem = molp::Problem::from_path(&model).unwrap();
    let verdict = |flags: &[&str]| {
        let paths = [model.to_str().unwrap(), "-o", result.to_str().unwrap()];
        molp(&[&["frontier", "--no-plans"], &paths[..], flags].concat()).exits(0);
        molp::verify::verify(&problem, &std::fs::read(&result).unwrap(), &Options::new())
    };
    assert!(matches!(verdict(&[]), Err(Error::Unsupported(_))));
    let Ok(Verdict::Proved(proof)) = verdict(&["--hints"]) else { panic!("not proved") };
    assert_eq!((proof.claim, proof.vertices), (Claim::Complete, 5));
}

#[test]
fn a_malformed_hint_is_named() {
    let result = molp(&["frontier", YU_ZELENY, "--hints", "--json"]).json();
    verify(YU_ZELENY, &result).exits(0);
    for (key, value, message) in [
        ("basic", json!([999]), "hints[1] names variable or constraint 999"),
        ("weights", json!([1]), "hints[1].weights has 1 numbers"),
    ] {
        let mut result = result.clone();
        result["hints"][1][key] = value;
        verify(YU_ZELENY, &result).exits(1).complains(message);
    }
    molp(&["frontier", YU_ZELENY, "--hints", "--count"]).exits(2);
    molp(&["frontier", YU_ZELENY, "--hints", "--points", "3"]).exits(2).complains("--hints");
}
