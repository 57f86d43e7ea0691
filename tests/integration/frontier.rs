//! `molp frontier`, and ordering cones in every command.

use std::fmt::Write;
use std::fs;
use std::io::{BufRead, BufReader};

use rstest::rstest;
use serde_json::{Value, json};

use crate::matrix::{expected, floats, list, partners};
use crate::support::{command, molp, molp_with_input, project};

const PAPER: &str = "examples/paper-example.lp";
const ENERGY: &str = "examples/energy-mix.lp";
const CONE: &str = "examples/cone.vlp";

#[rstest]
fn every_case(#[values("walk", "inner")] engine: &str, #[values(false, true)] is_exact: bool) {
    let mut cases = 0;
    for entry in fs::read_dir(project("tests/cases")).unwrap() {
        let path = entry.unwrap().path();
        let Some(expected) = expected(&path, "frontier") else { continue };
        println!("{}", path.display());
        let mut args = vec!["frontier", path.to_str().unwrap(), "--json", "--facets"];
        args.extend(["--engine", engine].into_iter().chain(is_exact.then_some("--exact")));
        let run = molp(&args);
        let document = run.json();
        assert_eq!(document["status"], expected["status"]);
        molp_with_input(&["verify", args[1], "-"], &run.stdout).exits(0);
        if expected["status"] == "solved" {
            let found = list(&document["vertices"]).map(|vertex| floats(&vertex["y"]));
            partners(found.collect(), list(&expected["vertices"]).map(floats).collect());
            assert_eq!(document["counts"]["directions"], list(&expected["directions"]).count());
            assert_eq!(document["counts"]["facets"], expected["facets"]);
        }
        cases += 1;
    }
    assert!(cases > 50);
}

#[test]
fn the_table_the_counts_and_the_spreadsheet() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("frontier.csv");
    molp(&["frontier", PAPER, "--exact", "--facets", "-o", path.to_str().unwrap()])
        .exits(0)
        .prints("Solved: 3 frontier vertices, 2 directions, 4 facets.")
        .prints("ideal  nadir");
    let sheet = fs::read_to_string(path).unwrap();
    assert_eq!(sheet.lines().count(), 1 + 3 + 2 + 4);
    assert!(sheet.contains("1,2/3,2/3,2/3,2/3,0,0,14/3,,vertex,solved"), "{sheet}");

    let counts = molp(&["frontier", PAPER, "--count", "--json"]).exits(0).json();
    assert_eq!(counts["counts"], json!({"vertices": 3, "directions": 2}));
    assert_eq!([&counts["ideal"], &counts["nadir"]], [&json!([0.0, 0.0]), &json!([2.0, 2.0])]);
    assert_eq!(counts.get("vertices"), None);
}

#[rstest]
fn vertices_that_round_to_the_same_floats_are_all_listed(#[values("walk", "inner")] engine: &str) {
    let model = "Minimize\n f: x + 1e18\n g: y + 1e18\nSubject To\n c: x + y >= 1\nEnd";
    for flag in ["--json", "--count"] {
        molp_with_input(&["frontier", "-", "--engine", engine, flag], model)
            .prints("2 frontier vertices");
    }
}

#[test]
fn approximate_and_stopped_runs_say_what_they_are() {
    let verified = |result: &str| molp_with_input(&["verify", ENERGY, "-"], result);
    let rough =
        molp(&["frontier", ENERGY, "--json", "--epsilon", "50"]).exits(0).prints("lies within");
    assert!(rough.json()["counts"]["vertices"].as_u64().unwrap() < 17);
    assert!(rough.json()["error_bound"].as_f64().unwrap() <= 50.0);
    verified(&rough.stdout).exits(0).prints("within the result's error bound");

    let stopped =
        |engine| molp(&["frontier", ENERGY, "--json", "--max-vertices", "5", "--engine", engine]);
    verified(&stopped("inner").exits(6).prints("lies within").stdout)
        .exits(1)
        .prints("Not complete");
    assert_eq!(stopped("walk").exits(6).prints("no bound").json()["error_bound"], Value::Null);
    molp(&["frontier", PAPER, "--epsilon", "-1"]).exits(2).complains("0 or more");
}

#[test]
fn verify_rejects_a_plan_that_does_not_attain_its_vertex() {
    let result = molp(&["frontier", PAPER, "--json"]).json();
    for (x, fault) in
        [([0, 2, 0, 2, 5], "breaks a limit on `r3`"), ([2, 0, 2, 0, 4], "does not give f1")]
    {
        let mut result = result.clone();
        result["vertices"][0]["x"] = json!(x);
        molp_with_input(&["verify", PAPER, "-"], &result.to_string()).exits(1).prints(fault);
    }
}

#[test]
fn every_command_honours_a_cone_or_refuses_it() {
    let ys = |document: &Value, key: &str| {
        json!(list(&document[key]).map(|v| &v["y"]).collect::<Vec<_>>())
    };
    let frontier = molp(&["frontier", CONE, "--json", "--exact"]).exits(0).json();
    assert_eq!(ys(&frontier, "vertices"), json!([["1", "4"], ["4", "1"]]));
    assert_eq!(ys(&frontier, "directions"), json!([["-1/2", "1"], ["1", "-1/2"]]));
    assert_eq!([&frontier["ideal"], &frontier["nadir"]], [&json!(["1", "1"]), &json!(["4", "4"])]);
    assert_eq!(frontier["cone"]["weights"], json!([["1/2", "1"], ["1", "1/2"]]));
    let solution = molp(&["solve", CONE, "--json", "--exact"]).exits(0).json();
    assert_eq!(ys(&solution, "vertices"), ys(&frontier, "vertices"));

    molp(&["check", CONE, "--point", "0,8"])
        .exits(0)
        .prints("beaten in the order of the model's cone");
    molp(&["lmp", CONE]).complains("ordering cone");
    molp(&["convert", CONE, "-", "--to", "lp"]).exits(1).complains("cannot hold an ordering cone");
    let flat = "p vlp min 0 1 0 2 0 cone 1 1\nk 1 1 1\ne";
    molp_with_input(&["frontier", "-"], flat).exits(1).complains("has no interior");
}

/// The nine files' lines, joined by commas.
fn bensolve_files(model: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let prefix = folder.path().join("out").to_str().unwrap().to_owned();
    molp_with_input(&["frontier", "-", "--exact", "--bensolve-files", &prefix], model).exits(0);
    let names =
        ["img_p", "img_d", "adj_p", "adj_d", "inc_p", "inc_d", "pre_img_p", "pre_img_d", "c"];
    let text = |name| fs::read_to_string(format!("{prefix}_{name}.sol")).unwrap();
    names.map(|name| text(name).lines().collect::<Vec<_>>().join(", ")).into()
}

#[test]
fn bensolves_files_for_a_minimum() {
    let files = bensolve_files(&fs::read_to_string(project(CONE)).unwrap());
    let expected = [
        "0 -0.5 1, 0 1 -0.5, 1 1 4, 1 4 1",
        "0 0 -1, 1 0.6666666666666666 2, 1 0.5 2.5, 1 0.3333333333333333 2",
        "1 2, 0 3, 0 3, 1 2",
        "1 3, 0 2, 1 3, 0 2",
        "0 1, 0 2, 2 3, 1 3",
        "0 1, 0 3, 1 2, 2 3",
        "0 0, 0 0, 1 4, 4 1",
    ];
    assert_eq!(files[..7], expected);
    assert!(files[7].starts_with("0 0 0 0 0, ") && files[7].contains(", 0 0.5 0 0.5 0.5, "));
    assert_eq!(files[8], "1 1");
}

#[test]
fn bensolves_files_for_a_maximum_with_a_negative_parameter() {
    // More is better in the first objective, and less in the second.
    let model = "p vlp max 1 1 1 2 2 cone 2 2\na 1 1 2\no 1 1 1\no 2 1 1\nk 1 1 1\nk 2 2 -1\n\
                 k 1 0 2\nk 2 0 -2\ni 1 u 6\nj 1 l 0\ne";
    let files = bensolve_files(model);
    assert_eq!(files[..2], ["0 -1 0, 0 0 1, 1 0 0, 1 3 3", "0 0 1, 1 0 0, 1 -0.5 0, 1 -1 3"]);
    assert_eq!(files[7..], ["0 0 0, 0 0 -1, 0 0.5 -0.5, 0.5 1 0", "1 -1"]);
}

#[test]
fn bensolves_files_are_checked_first_and_hold_no_partial_result() {
    let folder = tempfile::tempdir().unwrap();
    let prefix = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    molp(&["frontier", PAPER, "--bensolve-files", &prefix("no/out")]).exits(1).complains("folder");
    molp(&["frontier", PAPER, "--bensolve-files", &prefix("out"), "--max-vertices", "1"])
        .exits(6)
        .complains("did not write");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

/// An assignment problem with nothing to assign and no costs. Its one plan has a basis for each of
/// a vast number of spanning trees.
fn degenerate(size: usize) -> String {
    let mut text = format!("p vlp min {} {} 0 2 0\n", 2 * size, size * size);
    for (j, (row, column)) in (1..).zip((0..size * size).map(|cell| (cell / size, cell % size))) {
        writeln!(text, "a {} {j} 1\na {} {j} 1\nj {j} l 0", row + 1, size + column + 1).unwrap();
    }
    (1..=2 * size).for_each(|i| writeln!(text, "i {i} s 0").unwrap());
    text + "e"
}

#[test]
fn a_solve_that_drowns_suggests_frontier_even_to_a_log() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("degenerate.vlp");
    fs::write(&path, degenerate(20)).unwrap();
    let path = path.to_str().unwrap();

    // With nine objectives, `solve` walks over the bases.
    let walked = folder.path().join("nine.vlp");
    fs::write(&walked, degenerate(20).replacen(" 0 2 0", " 0 9 0", 1)).unwrap();
    let args = ["solve", walked.to_str().unwrap(), "--count", "--time-limit", "60"];
    let mut child = command(&args).spawn().unwrap();
    let note = BufReader::new(child.stderr.take().unwrap()).lines().next();
    let was_running = child.try_wait().unwrap().is_none();
    _ = child.kill();
    child.wait().unwrap();
    assert!(note.unwrap().unwrap().contains("`molp frontier`") && was_running);
    molp(&["frontier", path]).exits(0).prints("1 frontier vertex");
    // With two it goes face by face at once, and with five after a trial of the walk.
    molp(&["solve", path]).exits(0).prints("1 efficient vertex");
    fs::write(&walked, degenerate(20).replacen(" 0 2 0", " 0 5 0", 1)).unwrap();
    molp(&["solve", walked.to_str().unwrap(), "--time-limit", "60"])
        .exits(0)
        .prints("1 efficient vertex");
}
