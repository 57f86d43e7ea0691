//! `solve` and `verify` on a sparse model whose vertices have far too many bases to visit.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::checkpoints::result;
use crate::support::{Run, molp_in};

/// A folder with `model.lp`. Its efficient set is a segment times an assignment polytope of each size.
fn assignments(sizes: &[usize]) -> TempDir {
    let idle = Vec::from_iter((0..60).map(|k| format!("idle{k}"))).join(" + ");
    let mut text =
        format!("Minimize\n cost: t + {idle}\nMaximize\n gain: t\nSubject To\n t <= 1\n");
    (0..60).for_each(|k| _ = writeln!(text, " idle{k} + t <= 2"));
    for (block, &size) in sizes.iter().enumerate() {
        for (i, is_row) in (0..size).flat_map(|i| [(i, true), (i, false)]) {
            let cell =
                |j| if is_row { format!("x{block}_{i}_{j}") } else { format!("x{block}_{j}_{i}") };
            _ = writeln!(text, " {} = 1", Vec::from_iter((0..size).map(cell)).join(" + "));
        }
    }
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("model.lp"), text + "End\n").unwrap();
    folder
}

fn solve(folder: &Path, flags: &[&str]) -> Run {
    molp_in(folder, &[&["solve", "model.lp", "--json"], flags].concat())
}

fn verify(folder: &Path, document: &Value, flags: &[&str]) -> Run {
    fs::write(folder.join("result.json"), document.to_string()).unwrap();
    molp_in(folder, &[&["verify", "model.lp", "result.json"], flags].concat())
}

/// The polytope of size 4 has 24 vertices with 20 edges each, and that of size 3 has 6 with 5 each.
fn counts_of_4_and_3() -> Value {
    json!({"vertices": 2 * 24 * 6, "edges": 24 * 6 * (20 + 5 + 1), "rays": 0})
}

#[test]
fn a_product_of_assignments_is_listed_and_proved() {
    let folder = assignments(&[4, 3]);
    for flags in [&[][..], &["--exact"], &["--count"]] {
        let document = solve(folder.path(), flags).exits(0).json();
        assert_eq!(document["counts"], counts_of_4_and_3());
        verify(folder.path(), &document, &[]).exits(0).prints("288 efficient vertices");
    }
    let mut document = solve(folder.path(), &[]).json();
    document["edges"].as_array_mut().unwrap().pop();
    verify(folder.path(), &document, &[]).exits(1).prints("is not listed");
}

#[test]
fn it_goes_on_from_a_stop_before_its_faces_and_from_one_among_them() {
    let folder = assignments(&[4, 3]);
    let resumed =
        |flags: &[&str]| solve(folder.path(), &[&["--checkpoint", "state"], flags].concat());
    assert_eq!(resumed(&["--time-limit", "1e-9"]).exits(6).json()["counts"]["vertices"], 0);
    assert_eq!(resumed(&["--max-vertices", "100"]).exits(6).json()["counts"]["vertices"], 100);
    let whole = solve(folder.path(), &[]).json();
    assert_eq!(result(resumed(&[]).exits(0).json()), result(whole));
}

#[test]
fn a_face_that_is_too_large_gives_the_vertices_that_are_asked_for() {
    let folder = assignments(&[4; 12]);
    let run = solve(folder.path(), &["--count", "--max-vertices", "5000"]).exits(6);
    assert_eq!(run.complains("molp frontier --faces").json()["counts"]["vertices"], 5000);
}

#[test]
fn a_proof_that_is_stopped_has_no_verdict() {
    let folder = assignments(&[6]);
    let mut document = solve(folder.path(), &["--max-vertices", "1400"]).exits(6).json();
    verify(folder.path(), &document, &["--time-limit", "0.05"]).exits(6).complains("stopped");
    document["status"] = "solved".into();
    verify(folder.path(), &document, &["--time-limit", "1e-9"]).exits(6).complains("stopped");
}
