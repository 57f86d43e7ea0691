//! `--memory-limit`, and its default.

use std::fs;
use std::path::Path;
use std::process::Command;

use rstest::rstest;
use serde_json::Value;
use tempfile::tempdir;

use crate::checkpoints::result;
use crate::reverse::{STREAMS, assert_shards_match, case};
use crate::streams::assert_streams_match;
use crate::support::{Run, bench, molp, molp_in, solve_in};

/// Less than any process holds.
const NO_ROOM: &str = "--memory-limit=1M";

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
    names.sort();
    names
}

/// Runs `molp` in `folder`, after a shell command.
fn molp_after(script: &str, folder: &Path, args: &[&str]) -> Run {
    let script = format!(r#"{script} && exec "$0" "$@""#);
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_molp")]).args(args).current_dir(folder);
    command.output().unwrap().into()
}

#[rstest]
#[case(&["solve", "--faces"], "random-10-17-20")]
#[case(&["solve", "--count"], "random-10-17-20")]
#[case(&["frontier"], "random-10-17-20")]
#[case(&["frontier", "--facets"], "random-7-17-20")]
#[case(&["lmp"], "product-10-50-100")]
#[case(&["lmp", "--method=enumerate"], "product-7-30-60")]
fn every_search_stops_at_the_limit(#[case] args: &[&str], #[case] model: &str) {
    let folder = tempdir().unwrap();
    let run = molp_in(folder.path(), &[args, &[&bench(model), NO_ROOM, "--json"]].concat());
    assert_eq!(run.exits(6).json()["reason"], "memory_limit");
}

#[test]
fn a_run_goes_on_under_a_higher_limit() {
    let (folder, model) = (tempdir().unwrap(), bench("random-7-17-20"));
    let solve = |limit| {
        solve_in(folder.path(), &[&model, "--count", "--checkpoint=state", "--memory-limit", limit])
    };
    solve("0.5 MiB").exits(6).prints("at the limit on memory").complains("progress is saved");
    solve("1gb").exits(0).prints("7,527 efficient vertices, 34,487 edges");
    for wrong in ["0", "-1G", "lots", "5X", "nan", "1iB", ""] {
        solve(wrong).exits(2).complains("expected a size");
    }
}

#[test]
fn the_default_stops_before_the_system_refuses() {
    let (folder, model) = (tempdir().unwrap(), bench("random-10-25-30"));
    let run = molp_after("ulimit -v 150000", folder.path(), &["frontier", &model, "--json"]);
    let document = run.exits(6).complains("--checkpoint random-10-25-30.state").json();
    assert_eq!(document["reason"], "memory_limit");
    assert!(document["vertices"].as_array().unwrap().len() > 1000);
}

/// The last two walks end at their first basis, so the stop comes in the work that follows them.
#[rstest]
#[case(&["solve"], "yu-zeleny")]
#[case(&["solve", "--count", "--exact"], "yu-zeleny")]
#[case(&["solve", "--search=reverse"], "random-5-25-30")]
#[case(&["frontier"], "yu-zeleny")]
#[case(&["frontier", "--facets", "--exact"], "yu-zeleny")]
#[case(&["solve", "--faces"], "efficient-ray")]
#[case(&["frontier", "--engine=walk", "--facets"], "efficient-ray")]
fn a_stop_saves_a_checkpoint_unasked(#[case] args: &[&str], #[case] name: &str) {
    let (folder, state) = (tempdir().unwrap(), format!("{name}.state"));
    let model = if name.starts_with("random") { bench(name) } else { case(name) };
    let run = |flags: &[&str]| molp_in(folder.path(), &[args, &[&model, "--json"], flags].concat());
    let whole = result(run(&[]).exits(0).json());
    assert!(names(folder.path()).is_empty());
    run(&[NO_ROOM]).exits(6).complains(&format!("run again with --checkpoint {state}\n"));
    assert_eq!(result(run(&["--checkpoint", &state]).exits(0).complains("resuming").json()), whole);
    assert_eq!(names(folder.path()), [state]);
}

#[rstest]
fn no_other_stop_saves_one(
    #[values(&["solve"], &["solve", "--search=reverse"], &["frontier"], &["frontier", "--facets"])]
    args: &[&str],
    #[values("--max-vertices=3", "--time-limit=0.05")] limit: &str,
) {
    let folder = tempdir().unwrap();
    molp_in(folder.path(), &[args, &[&bench("random-10-25-30"), limit]].concat()).exits(6);
    assert!(names(folder.path()).is_empty());
}

#[test]
fn it_lies_beside_the_results_under_a_name_that_is_free() {
    let folder = tempdir().unwrap();
    let results = folder.path().join("my results");
    fs::create_dir(&results).unwrap();
    let taken = ["yu-zeleny.2.state.part", "yu-zeleny.state"];
    taken.iter().for_each(|name| fs::write(results.join(name), "mine").unwrap());
    solve_in(folder.path(), &[&case("yu-zeleny"), NO_ROOM, "-omy results/r.json", "-or.csv"])
        .exits(6)
        .complains("--checkpoint 'my results/yu-zeleny.3.state'");
    assert_eq!(names(&results), ["r.json", taken[0], "yu-zeleny.3.state", taken[1]]);
    assert!(taken.iter().all(|name| fs::read(results.join(name)).unwrap() == b"mine"));
}

#[test]
fn a_folder_that_cannot_be_written_costs_only_the_checkpoint() {
    let (folder, model) = (tempdir().unwrap(), case("yu-zeleny"));
    let script = "mkdir gone && cd gone && rmdir ../gone";
    let run = molp_after(script, folder.path(), &["solve", &model, NO_ROOM, "--json"]);
    let document = run.exits(6).complains("progress is not saved").json();
    assert!(!document["vertices"].as_array().unwrap().is_empty());
}

#[rstest]
#[case("--search=adjacency", assert_streams_match)]
#[case("--search=reverse", assert_shards_match)]
fn streams_hold_each_result_once_across_it(#[case] search: &str, #[case] check: fn(&Path, &Value)) {
    let (folder, model) = (tempdir().unwrap(), bench("random-5-25-30"));
    let args = [&model, search, STREAMS[0], STREAMS[1]];
    solve_in(folder.path(), &[&args[..], &[NO_ROOM]].concat()).exits(6);
    solve_in(folder.path(), &[&args[..], &["--checkpoint=random-5-25-30.state"]].concat()).exits(0);
    check(folder.path(), &molp(&["solve", &model, "--json"]).json());
}
