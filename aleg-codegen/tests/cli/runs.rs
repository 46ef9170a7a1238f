//! The commands `test` and `bench`, and their saved runs.

use crate::{GRAMMAR, Project};
use serde_json::json;

#[test]
fn test_ends_with_the_totals_and_fails_if_an_item_does() {
    let project = Project::new(GRAMMAR);
    project.write("suite.txt", b"B\xe4r barks. 1\r\n*dog bark\r\n*dog\r\n");
    let ended = project.run(&["test", "suite.txt", "--jobs", "2"]);
    assert_eq!((ended.status, &*ended.out), (1, "FAIL line 3: dog: expected 0 parses, found 1\n2 passed, 1 failed\n"));
    let ended = project.run(&["test", "suite.txt", "--root", "clause"]);
    assert_eq!((ended.status, &*ended.out), (0, "3 passed, 0 failed\n"));
    assert_eq!(project.feed(&["test", "-v", "-"], "dog").out, "ok   line 1: dog: 1 parse\n1 passed, 0 failed\n");
    assert_eq!(project.run(&["test", "missing.txt"]).status, 2);
}

#[test]
fn without_a_suite_the_grammars_items_run_and_marks_pick_no_root() {
    let project =
        Project::new(&format!("{GRAMMAR} decl_symbol(clause). t(1, \"dog.\", noun, 1, ''). t(2, \"dog bark\", 0)."));
    assert_eq!(project.run(&["test", "--dialect", "trale"]).out, "2 passed, 0 failed\n");
}

#[test]
fn a_comparison_shows_what_changed() {
    let project = Project::new(GRAMMAR);
    project.feed(&["test", "-", "--save", "run.json"], "dog barks\ndogs barks\n*dog bark\ndog\nbarks\n");
    project.write("g.pl", format!("{GRAMMAR} barks ---> verb, num:many. bark ---> verb, num:one."));
    let suite = "dog barks\ndogs barks\n*dog bark\nbarks\ndogs\n";
    let args = ["test", "-", "--compare", "run.json", "--save", "run.json"];
    let expected = "\
FAIL line 3: dog bark: expected 0 parses, found 1
fixed: dogs barks: was 0 parses, now 1 parse
broken: dog bark: was 0 parses, now 1 parse
changed: barks: was 1 parse, now 2 parses
new: dogs: 1 parse
gone: dog
since the saved run: 3 changed, 1 new, 1 gone
4 passed, 1 failed
";
    assert_eq!(project.feed(&args, suite).out, expected);
    assert!(project.feed(&args, suite).out.contains("0 changed, 0 new, 0 gone"));
    assert_eq!(std::fs::read_dir(project.path("")).unwrap().count(), 2);
}

#[test]
fn only_a_saved_run_is_overwritten_or_compared() {
    let project = Project::new(GRAMMAR);
    project.write("later.json", r#"{"format": "aleg test", "version": 99}"#);
    let cases = [
        ("test", "--save", "g.pl", "not a run"),
        ("test", "--save", "nowhere/run.json", "no folder"),
        ("test", "--compare", "later.json", "version 99"),
        ("bench", "--compare", "later.json", "not a run"),
    ];
    for (command, flag, file, message) in cases {
        let ended = project.feed(&[command, flag, file, "-"], "dog");
        assert!(ended.status == 2 && ended.errors.contains(message), "{ended:?}");
    }
    assert_eq!(std::fs::read_to_string(project.path("g.pl")).unwrap(), GRAMMAR);
}

#[test]
fn bench_counts_one_round_and_leaves_out_inputs_with_errors() {
    let project = Project::new(GRAMMAR);
    let args = ["bench", "-f", "json", "--warmup", "0", "--repeats", "3", "--jobs", "2", "--save", "run.json"];
    let ended = project.feed(&args, "dog barks\n\ncat\ndog dog dog\n");
    assert_eq!((ended.status, &*ended.errors), (1, "error: input 3: unknown word `cat`\n"));
    let run = ended.json().remove(0);
    let counts = ["inputs", "errors", "words", "results", "edges", "repeats", "version"].map(|key| &run[key]);
    assert_eq!(json!(counts), json!([2, 1, 5, 3, 10, 3, 1]));
    let table = project.run(&["bench", "--compare", "run.json", "dog barks", "dog dog dog"]).out;
    assert!(table.contains("\nedges                         10          10\n") && !table.contains("other"), "{table}");
    let table = project.run(&["bench", "--compare", "run.json", "--op", "mgsat", "one;many"]).out;
    assert!(table.starts_with("mgsat") && table.ends_with("the saved run had other inputs\n"), "{table}");
}
