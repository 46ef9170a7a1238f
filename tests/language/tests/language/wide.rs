use aleg_language_tests::{parse, query, wide_rule};

#[test]
fn variables_that_are_kept_in_a_record_survive_waking_and_backtracking() {
    assert!(include_str!(concat!(env!("OUT_DIR"), "/wide_rule.rs")).contains("let saved"));
    let parses = parse(wide_rule(), "first second");
    assert_eq!(parses.len(), 2, "one for each choice in `odd`");
    assert!(parses.iter().all(|parse| parse.contains("f28:mark(left:#") && parse.matches("=off").count() > 0));
    assert_eq!(parse(wide_rule(), "first wrong").len(), 0);
    let counts = ["turn(f3:left:on, f0:left:on)", "turn(f3:left:on, f0:left:off)", "turn(f5:odd, f9:odd)"];
    assert_eq!(counts.map(|goal| query(wide_rule(), goal).len()), [1, 0, 4]);
}
