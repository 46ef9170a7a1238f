//! `parse --explain`.

use crate::folder;
use aleg_tests::{Folder, workspace};
use serde_json::{Value, json};

fn explained(folder: &Folder, grammar: &str, arguments: &[&str]) -> Value {
    let arguments = [&["parse", "-g", grammar, "--explain", "--format", "json"], arguments].concat();
    folder.aleg(&arguments).expect(0).json().remove(0)["explanation"].take()
}

#[test]
fn the_nearest_miss_in_english_is_the_real_mistake() {
    let english = workspace().join("examples/english/grammar/english.pl");
    for (sentence, rule, types, feature) in [
        ("the dogs barks", "head_subject", ["singular", "plural"], ":num"),
        ("kim thinks the dogs barks", "head_subject", ["singular", "plural"], ":num"),
        ("a dogs bark", "head_specifier", ["plural", "singular"], ":num"),
        ("him barks", "head_subject", ["accusative", "nominative"], ":case"),
    ] {
        let miss = &explained(&folder(), english.to_str().unwrap(), &[sentence])["misses"][0];
        assert_eq!(
            (&miss["rule"], [0, 1].map(|side| &miss["clash"][side]["type"])),
            (&json!(rule), types.map(Value::from).each_ref())
        );
        assert!(miss["clash"][0]["path"].as_str().unwrap().ends_with(feature), "{miss}");
    }
}

#[test]
fn a_clash_inside_a_goal_is_traced_to_the_daughters() {
    let expected = "LARGEST CONSTITUENTS:
  0-1 \"dog\": edge 1 (lexicon, np)
  1-2 \"run\": edge 0 (lexicon, vp)

NEAREST MISSES:
  rule clause on \"dog\" (edge 1) + \"run\" (edge 0)
    the goal agree(Subject, N) fails, in predicate `agree/2`: pl clashes with sg
      daughter 2 has pl at num
      daughter 1 has sg at num
    g.pl:19: goal> agree(Subject, N).
    g.pl:21: agree(X, X) if true.
";
    let printed = folder().aleg(&["parse", "-g", "g.pl", "--explain", "dog run"]).expect(0).stdout;
    assert!(printed.contains(expected), "{printed}");
    assert_eq!(explained(&folder(), "g.pl", &["dogs run"]), Value::Null);
}

#[test]
fn a_chosen_rule_gets_a_verdict() {
    let folder = folder();
    for (edges, verdict) in [("1,0", "applies"), ("0,1", "daughter"), ("1", "too_few"), ("1,0,e0", "too_many")] {
        let explanation = explained(&folder, "g.pl", &["--rule", "clause", "--edges", edges, "dogs run"]);
        assert_eq!(explanation["misses"][0]["verdict"], verdict, "{edges}");
    }
    folder.aleg(&["parse", "-g", "g.pl", "--rule", "clause", "--edges", "9", "run"]).expect(1).says("no edge `9`");
    folder.aleg(&["parse", "-g", "g.pl", "--explain", "-f", "count", "run"]).expect(2).says("text, tree or json");
}

#[test]
fn a_parse_that_the_root_rejects_is_the_nearest_miss() {
    let miss = &explained(&folder(), "g.pl", &["--root", "num:sg", "dogs run"])["misses"][0];
    assert_eq!(
        (&miss["rule"], &miss["clash"][0]),
        (&Value::Null, &json!({"type": "pl", "daughter": 1, "path": "num"}))
    );
}

#[test]
fn atoms_tests_inequations_and_constraints_are_named() {
    let signature = "bot sub [w, p]. w intro [f:bot]. p intro [g:bot]. x ---> f:(a_ x). y ---> f:(a_ y).";
    for (rest, member, expected) in [
        ("r rule p ===> cat> (f:F), cat> (f:F).", "/clash/0/type", "a_ y"),
        ("r rule p ===> cat> w, cat> w, goal> t. t if prolog(1 > 2).", "/step", "1 > 2"),
        ("r rule p ===> cat> (f:F), cat> w, goal> (\\+ t(F)). t(a_ x) if true.", "/goal", "\\+ t(F)"),
        (
            "r rule p ===> cat> (A, w), cat> (B, =\\= A), goal> t(A, B). t(X, X) if true. x ---> w.",
            "/step",
            "an inequation",
        ),
        (
"list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list]. in(X, [X|_]) if true. in(X, [_|T]) if in(X, T).
             r rule p ===> cat> (f:F), cat> (f:G), goal> in(G, [F]).",
"/clash/0/type", "a_ x"),
("r rule (g:F) ===> cat> (f:F), cat> w. p cons (g:(a_ z)).", "/verdict", "mother"),
    ] {
        let misses =
            explained(&Folder::with(&[("g.pl", &format!("{signature} {rest}"))]), "g.pl", &["x y"])["misses"].take();
        let has_it = |miss: &Value| miss.pointer(member).is_some_and(|found| found == expected);
        assert!(misses.as_array().unwrap().iter().any(has_it), "{rest}: {misses}");
    }
}
