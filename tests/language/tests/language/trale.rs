//! TRALE's constructs as generated code, where prepared rules, inlining and the quick check meet.

use aleg_language_tests::*;

#[test]
fn each_grammar_passes_its_own_items_and_agrees_with_the_evaluator() {
    let grammars = [
        trale_coroutines(),
        trale_covering(),
        trale_functions(),
        trale_meanings(),
        trale_negation(),
        trale_order(),
        trale_principles(),
        trale_tokens(),
        trale_trees(),
        trale_universals(),
        trale_waiting(),
    ];
    for grammar in grammars {
        let report = grammar.test_own_items();
        report.assert_passed();
        for result in report.results() {
            let sentence = result.sentence();
            _ = both(grammar, sentence, |session| {
                session.parse_sentence(sentence).map(|all| all.iter().map(show).collect::<Vec<_>>())
            });
        }
    }
}

#[test]
fn principles_run_in_prepared_rules_on_every_short_sentence() {
    let grammar = trale_principles();
    assert_eq!(grammar.tables().closure(false).prepared, [0]);
    let pairs = grammar.words().flat_map(|first| grammar.words().map(move |second| format!("{first} {second}")));
    let accepted = pairs.filter(|sentence| !parse(grammar, sentence).is_empty()).count();
    assert!((1..36).contains(&accepted), "{accepted} of 36");
    assert_eq!(["owl hoots", "owls hoots", "the hoots"].map(|sentence| parse(grammar, sentence).len()), [1, 0, 0]);
}

#[test]
fn a_compiled_grammar_keeps_its_paths_and_equivalences() {
    let grammar = trale_meanings();
    let counts = |sentence| {
        let mrs = grammar.parse(sentence).unwrap()[0].mrs().unwrap();
        (mrs.scopes().unwrap().count(), grammar.scopes(&mrs).unwrap().count())
    };
    assert_eq!(["each owl sees some vole", "some owl sees some vole"].map(counts), [(2, 2), (2, 1)]);
}

#[test]
fn generation_emits_tokens() {
    let sentences =
        both(trale_tokens(), "marked", |session| session.generate("marked")?.collect::<Result<Vec<_>, _>>());
    let mut sentences: Vec<String> = sentences.unwrap().iter().map(|words| words.join(" ")).collect();
    sentences.sort();
    assert_eq!(sentences, ["good night", "to hoot", "to hunt"]);
}
