//! `bench --profile`.

use crate::folder;

#[test]
fn attempts_and_successes_are_counted_for_one_round() {
    let arguments = ["bench", "-g", "g.pl", "--profile", "--repeats", "3", "dog run", "dogs run"];
    let run = folder().aleg(&[&arguments[..], &["--format", "json"]].concat()).expect(0).json().remove(0);
    let row = |name: &str| run["profile"].as_array().unwrap().iter().find(|row| row["name"] == name).unwrap();
    let counts = |name: &str| ["attempts", "successes"].map(|count| row(name)[count].as_u64().unwrap());
    // Five edges are tried as the first daughter; after each noun come the empty category and the verb.
    assert_eq!(counts("clause"), [9, 1]);
    assert_eq!(counts("agree/2"), [2, 1]);
    assert!(row("clause")["total_seconds"].is_f64() && row("agree/2")["own_seconds"].is_f64());
    let table = folder().aleg(&arguments).expect(0).stdout;
    assert!(table.lines().nth(1).unwrap().ends_with("rule        clause"), "{table}");
}
