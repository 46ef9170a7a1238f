use serde_json::{Value, json};
use std::process::Command;

fn run(arguments: &str, input: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_released-tests"));
    let output =
        command.args(arguments.split(' ')).arg(input).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&run(arguments, input)).unwrap()
}

#[test]
fn the_keys_of_json() {
    let limits = "--max-edges 9 --max-inferences 99999 --max-memory 64M --max-time 9 --max-results 9 --max-nesting 9";
    let answer = json(&format!("parse --format json --jobs 1 --subsumption --exact --root np {limits}"), "frog");
    assert_eq!((&answer["input"], &answer["edges"]), (&json!("frog"), &json!(1)));
    let result = &answer["results"][0];
    let nodes =
        json!([{"type": "np", "features": {"num": 1, "sem": 2}}, {"type": "sg", "features": {}}, {"atom": "frog"}]);
    assert_eq!((&result["roots"], &result["inequations"], &result["nodes"]), (&json!([0]), &json!([]), &nodes));
    assert_eq!(result["tree"], json!({"edge": 0, "span": [0, 1], "type": "np", "word": "frog", "children": []}));
    assert_eq!(json("generate -f json", "s, sem:(a_ croak(frog))")["results"], json!([{"words": ["frog", "croaks"]}]));
    let counts = [("query", "either(_)"), ("mgsat", "sg"), ("lex", "frog")];
    assert_eq!(counts.map(|(command, input)| run(&format!("{command} -f count"), input)), ["2\n", "1\n", "1\n"]);
}

#[test]
fn a_saved_test_run_of_version_1_opens() {
    let report = run("test saved/suite.txt --compare", "saved/test-1.json");
    assert!(report.contains("gone: frogs\n") && report.contains("0 changed, 0 new, 1 gone"), "{report}");
}

#[test]
fn a_saved_benchmark_of_version_1_opens() {
    let figures = json("bench --repeats 1 --warmup 0 --format json --compare saved/bench-1.json", "frog croaks");
    let saved: Value = serde_json::from_str(include_str!("../../saved/bench-1.json")).unwrap();
    assert_eq!(figures["saved"]["round_seconds"], saved["round_seconds"]);
    assert!(figures["speedup"].is_number());
}
