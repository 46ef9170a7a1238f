//! Sentences as people type them, and test suites.

use ale_runtime::{Dialect, Grammar, TestResult};
use aleg_codegen::Builder;

const GRAMMAR: &str = "
bot sub [word, clause]. word sub []. clause sub [].
join rule clause ===> cat> bot, cat> bot.
the ---> word. dog ---> word. barks ---> word. bär ---> word. '''s' ---> word. 'don''t' ---> word.
'Kim' ---> word. 'Mr.' ---> word. 'New York' ---> word. '?' ---> word. 'e-mail' ---> word. bone ---> word.
";

fn load(dialect: Dialect, more: &str) -> Grammar {
    Builder::new().source("suite.pl", &format!("{GRAMMAR}{more}")).dialect(dialect).load().unwrap()
}

fn check_tokens(dialect: Dialect, cases: &[(&str, &str)]) {
    let session = load(dialect, "").session();
    for (sentence, expected) in cases {
        assert_eq!(session.tokenize(sentence).join("|"), *expected, "{sentence}");
    }
}

#[test]
fn case_and_marks_go_unless_the_lexicon_has_them() {
    let cases = [
        ("The dog barks.", "the|dog|barks"),
        ("  THE\tdog\u{a0}barks ! ", "the|dog|barks"),
        ("“Mr. Kim,” the dog barks?", "Mr.|Kim|the|dog|barks|?"),
        ("(Mr.), Kim's dog,bone", "Mr.|Kim|'s|dog|bone"),
        ("Don’t e-mail Ba\u{308}r", "don't|e-mail|bär"),
        ("The Dgo, barks…", "the|Dgo|barks"),
        ("...", ""),
        ("", ""),
    ];
    check_tokens(Dialect::Ale, &cases);
}

#[test]
fn a_prolog_list_gives_its_elements() {
    let cases = [
        ("[the,dog,barks]", "the|dog|barks"),
        (" [ 'New York' , '''s', 'don\\'t', ? ].", "New York|'s|don't|?"),
        ("['The','a,b']", "The|a,b"),
        ("[]", ""),
        ("[the dog] [barks]", "the|dog|barks"),
    ];
    for dialect in [Dialect::Ale, Dialect::Trale] {
        check_tokens(dialect, &cases);
    }
}

#[test]
fn trale_has_rules_of_its_own() {
    let cases = [
        ("The DOG's b-o(n)e, BÄ;R", "the|dog|'s|bone|bär"),
        ("dog.barks?", "dog|barks"),
        ("Kim e-mail Über", "Kim|e-mail|über"),
    ];
    check_tokens(Dialect::Trale, &cases);
}

#[test]
fn a_plain_suite_reports_failures_and_unknown_words() {
    let suite = "% comment\r\nThe dog barks. 2\r\n\r\nthe dog\t2\ndog\n* dog\n*the dgo\nthe dgo\n*dog 1\n*\n";
    let report = load(Dialect::Ale, "").test_suite(suite);
    let expected = "\
FAIL line 4: the dog: expected 2 parses, found 1
FAIL line 6: dog: expected 0 parses, found 1
ok   line 7: the dgo: 0 parses; unknown word `dgo` (did you mean `dog`?)
FAIL line 8: the dgo: expected a parse, found none; unknown word `dgo` (did you mean `dog`?)
FAIL line 9: dog: it is marked `*`, but the number after it is 1
FAIL line 10: no sentence follows the `*`
3 passed, 5 failed";
    assert_eq!(report.to_string(), expected);
}

const ITEMS: &str = r#"
t(1, "The dog barks.", clause, 2, 'a comment').
t(2, "dog", clause, 0, a-b).
t(3, "the dog", (clause ; bot), 1, "counted once").
t(4, "dog", Any, 1, '').
t(5, "the dog barks", 2).
test_sent([the, 'New York']).
test_sent([cat], fails).
"#;

#[test]
fn facts_count_the_parses_that_accept_their_description() {
    let report = load(Dialect::Trale, "").test_suite(ITEMS);
    report.assert_passed();
    assert_eq!(report.results().iter().filter_map(TestResult::parses).collect::<Vec<_>>(), [2, 0, 1, 1, 2, 1, 0]);
}

#[test]
fn a_grammar_can_hold_its_own_items() {
    let report = load(Dialect::Trale, &format!("{ITEMS} t(a, b, c).")).test_own_items();
    assert_eq!((report.passed(), report.failed()), (7, 0));
}

#[test]
fn a_faulty_fact_fails_alone() {
    let suite =
        "t(1, \"dog\", nothing, 1, '').\nt(2, \"dog\" 1).\nt(3, dog, 1).\nt(4, \"dog\", many).\nt(5, \"dog\", 1).";
    let report = load(Dialect::Trale, "").test_suite(suite);
    let lines: Vec<String> = report.results().iter().map(TestResult::to_string).collect();
    let starts =
        ["FAIL item 1: dog: ", "FAIL line 2: ", "FAIL item 3: the sentence", "FAIL item 4: dog: the number", "ok "];
    assert!(lines.len() == 5 && lines.iter().zip(starts).all(|(line, start)| line.starts_with(start)), "{lines:#?}");
}

#[test]
fn a_root_narrows_every_item_and_a_limit_fails_even_a_starred_one() {
    let grammar = load(Dialect::Ale, "");
    let (root, mut session) = (grammar.description("clause").unwrap(), grammar.session());
    session.test_suite("*dog\nthe dog 1", Some(&root)).assert_passed();
    session.test_suite("t(1, \"dog\", word, 0, '').", Some(&root)).assert_passed();
    session.limits_mut().edges = 5;
    let report = session.test_suite("*the dog the dog the dog\ndog", None);
    assert_eq!(report.results().iter().map(TestResult::parses).collect::<Vec<_>>(), [None, Some(1)]);
    assert_eq!(report.failed(), 1);
}

#[test]
#[should_panic(expected = "FAIL line 1: dog: expected 0 parses, found 1")]
fn assert_passed_shows_the_failures() {
    load(Dialect::Ale, "").test_suite("*dog").assert_passed();
}

#[test]
#[should_panic(expected = "no items")]
fn an_empty_suite_does_not_pass() {
    load(Dialect::Ale, "").test_suite("% nothing yet").assert_passed();
}
