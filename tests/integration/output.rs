//! Where results go: `-o` files, their formats, and pipes.

use std::fs;
use std::io::Read;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::support::{Run, command, molp, project, solve_in};

/// The run, and the JSON, CSV and DOT files that it saved.
fn save_all(model: &Path, flags: &[&str]) -> (Run, [String; 3]) {
    let folder = tempdir().unwrap();
    let args = [model.to_str().unwrap(), "-o", "r.json", "-o", "r.CSV", "-o", "r.dot"];
    let run = solve_in(folder.path(), &[&args, flags].concat());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3, "{run:#?}");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    (run, ["r.json", "r.CSV", "r.dot"].map(read))
}

#[test]
fn every_format_holds_the_whole_result() {
    let (run, [json, csv, dot]) = save_all(&project("examples/yu-zeleny.lp"), &["--json"]);
    assert_eq!(run.exits(0).complains("wrote r.dot").stdout, json);
    assert_eq!(csv.lines().filter(|row| row.ends_with(",vertex,solved")).count(), 29);
    assert!(csv.starts_with("vertex,f1,f2,f3,f4,f5,x1,"), "{csv}");
    assert!(csv.contains("\n0,-117.25,27.75,-89.5,5.5,-27,0,0,5,11.25,0,0,0,10.75,"), "{csv}");
    assert_eq!((dot.matches("[label=").count(), dot.matches(" -- ").count()), (29, 46));
}

#[test]
fn rays_are_in_every_format() {
    let (run, [json, csv, dot]) = save_all(&project("tests/cases/efficient-ray.vlp"), &["--exact"]);
    run.exits(0).prints("Rays:").prints("5/2");
    assert!(json.contains(r#"{"from":0,"direction":["-1","1/2"]}"#), "{json}");
    assert!(csv.contains("\n0,-2,5/2,-1,1/2,,,1,ray,solved\n"), "{csv}");
    assert_eq!(dot.matches("0 -- ray").count(), 2);
}

#[test]
fn a_stopped_result_is_partial_in_every_format() {
    for (limit, rows) in [(["--max-vertices", "4"], 4), (["--time-limit", "0"], 1)] {
        let model = project("benches/problems/random-3-200-200.vlp");
        let (run, [json, csv, dot]) = save_all(&model, &limit);
        run.exits(6).prints("partial");
        assert!(json.contains("\"partial\": true") && dot.contains("partial"));
        assert!(csv.lines().skip(1).filter(|row| row.ends_with(",stopped")).count() >= rows);
    }
}

#[test]
fn names_stay_text() {
    let names = ["=1+1", "@a,\"b\"\\N&lt;", "\u{1b}[2J\u{9b}\u{ffff}", "status"];
    let variables = names.map(|name| json!({"name": name}));
    let in_a_box = names.map(|name| {
        let set = json!({"type": "Interval", "lower": 1, "upper": 2});
        json!({"function": {"type": "Variable", "name": name}, "set": set})
    });
    let function = json!({"type": "VectorOfVariables", "variables": names[..3]});
    let model = json!({
        "version": {"major": 1, "minor": 7},
        "variables": variables,
        "objective": {"sense": "min", "function": function},
        "constraints": in_a_box,
    });
    let folder = tempdir().unwrap();
    let path = folder.path().join("names.mof.json");
    fs::write(&path, model.to_string()).unwrap();

    let (run, [json, csv, dot]) = save_all(&path, &["--trace"]);
    let text = run.exits(0).prints("\\u{1b}[2J\\u{9b}").stdout;
    let unprintable = ['\u{1b}', '\u{9b}', '\u{ffff}'];
    assert!(![text, json.clone(), dot].iter().any(|text| text.contains(unprintable)));
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap()["variables"], json!(names));
    assert!(csv.contains(r#",'=1+1,"'@a,""b""\N&lt;","#), "{csv}");
    assert!(csv.contains(",status,") && csv.contains(",kind,status_\n"), "{csv}");
}

#[test]
fn a_place_that_cannot_be_written_is_refused_before_the_model_is_read() {
    let folder = tempdir().unwrap();
    fs::create_dir(folder.path().join("taken.csv")).unwrap();
    for (path, reason) in [("none/r.json", "does not exist"), ("taken.csv", "is a folder")] {
        solve_in(folder.path(), &["missing.lp", "-o", path]).exits(1).complains(reason);
    }
}

#[test]
fn a_run_without_a_result_leaves_the_old_file() {
    let folder = tempdir().unwrap();
    let old = folder.path().join("r.json");
    fs::write(&old, "old").unwrap();
    solve_in(folder.path(), &["missing.lp", "-o", "r.json"]).exits(1);
    assert_eq!(fs::read_to_string(&old).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn the_model_is_never_overwritten() {
    let folder = tempdir().unwrap();
    let model = "name,type,x,rhs\na,min,1,\nb,max,1,\nc,<=,1,4\n";
    let path = folder.path().join("model.csv");
    fs::write(&path, model).unwrap();
    fs::hard_link(&path, folder.path().join("link.csv")).unwrap();
    for name in ["model.csv", "./model.csv", "link.csv"] {
        solve_in(folder.path(), &["model.csv", "-o", name]).exits(2).complains("model itself");
    }
    let mut redirected = command(&["solve", "-", "-o", path.to_str().unwrap()]);
    Run::from(redirected.stdin(fs::File::open(&path).unwrap()).output().unwrap()).exits(2);
    assert_eq!(fs::read_to_string(&path).unwrap(), model);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempdir().unwrap();
    let (file, link) = (folder.path().join("file.csv"), folder.path().join("link.csv"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("file.csv", &link).unwrap();
    molp(&["solve", "examples/diet.lp", "--count", "-o", link.to_str().unwrap()]).exits(0);
    assert_eq!(fs::read_to_string(&file).unwrap(), "vertices,edges,rays,status\n20,30,0,solved\n");
    assert!(link.is_symlink());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_ends_quietly_and_costs_no_file() {
    let folder = tempdir().unwrap();
    let saved = folder.path().join("r.csv");
    let flags: [&[&str]; 4] =
        [&[], &["--trace"], &["--json"], &["--json", "-o", saved.to_str().unwrap()]];
    for flags in flags {
        let mut solve = command(&["solve", "benches/problems/random-5-25-30.vlp"]);
        let mut child = solve.args(flags).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let run = Run::from(child.wait_with_output().unwrap()).exits(0);
        assert!(run.stderr.lines().all(|line| line.starts_with("note: wrote")), "{run:#?}");
    }
    assert_eq!(fs::read_to_string(saved).unwrap().lines().count(), 1 + 2058);
}

#[test]
fn the_facets_of_an_approximation_claim_no_more_than_its_plans() {
    let args = ["frontier", "examples/energy-mix.lp", "--facets"];
    molp(&args).exits(0).prints("Facets: no plan brings");
    molp(&[&args[..], &["--max-vertices", "5"]].concat()).prints("no plan that was found brings");
}
