//! The lexicon, empty categories and the chart.

use aleg_language_tests::{both, lex, links, pairing, parse, parse_with, parsing};
use std::collections::HashSet;
use std::sync::{Arc, Mutex};

#[test]
fn a_disjunctive_entry_is_several() {
    assert_eq!(lex(parsing(), "fish"), ["noun(num:pl)", "noun(num:num)"]);
}

#[test]
fn the_first_morph_that_applies_gives_the_word() {
    for word in ["geese", "thrushes", "owls"] {
        assert_eq!(lex(parsing(), word), ["noun(num:pl)"], "{word}");
    }
    for word in ["gooses", "thrushs", "fishes", "owlss"] {
        assert_eq!(lex(parsing(), word), [""; 0], "{word}");
    }
}

#[test]
fn lexical_rules_stop_at_their_depth() {
    assert_eq!(["rehoot", "rerehoot", "rererehoot"].map(|word| lex(parsing(), word).len()), [1, 1, 0]);
}

#[test]
fn cats_takes_a_daughter_for_each_element() {
    assert_eq!(parse(parsing(), "hoot"), ["clause", "verb(needs:e_list)"]);
    assert_eq!(parse(parsing(), "show owl geese"), ["clause"]);
    assert_eq!(parse(parsing(), "show owl goose"), [""; 0]);
    assert_eq!(parse(parsing(), "show owl"), [""; 0]);
}

#[test]
fn one_empty_category_can_be_used_several_times_in_a_rule() {
    assert_eq!(parse(parsing(), "frame")[0], "twin(one:gap(fill:sg) two:gap(fill:num))");
}

#[test]
fn one_word_can_be_used_twice_in_a_sentence() {
    assert!(parse(parsing(), "fish fish").contains(&"twin(one:num two:num)".to_owned()));
}

#[test]
fn entries_and_edges_can_be_cyclic() {
    assert_eq!(lex(parsing(), "round"), ["#0=ring(next:#0)"]);
    assert_eq!(parse(parsing(), "round round"), ["twin(one:#0=ring(next:#0) two:#1=ring(next:#1))"]);
}

#[test]
fn entries_and_edges_carry_inequations() {
    assert_eq!(lex(parsing(), "unlike"), ["other(but:#0=num) & #0/=sg"]);
    assert_eq!(parse(parsing(), "unlike owl"), [""; 0]);
    assert!(parse(parsing(), "unlike fish").contains(&"noun(num:#0=num) & #0/=sg".to_owned()));
}

#[test]
fn edges_record_their_rule_and_daughters() {
    let mut session = parsing().session();
    let chart = session.parse(&["frame"]).unwrap();
    let mother = chart.edge(chart.parses().next().unwrap());
    assert_eq!(mother.rule, Some("framing"));
    let spans: Vec<_> = mother.daughters.iter().map(|&daughter| chart.edge(daughter).span).collect();
    assert_eq!(spans, [0..0, 0..1, 0..0, 0..0]);
}

#[test]
fn subsumption_keeps_the_most_general_edges() {
    assert_eq!(parse(parsing(), "fish fish").len(), 4);
    let kept = both(parsing(), "subsumption", |session| {
        session.set_subsumption(true);
        parse_with(session, "fish fish")
    });
    assert_eq!(kept, ["twin(one:num two:num)"]);
}

/// How many parses a sentence has, and what hooks write meanwhile.
fn parse_and_listen(grammar: &ale_runtime::Grammar, sentence: &str) -> (usize, String) {
    both(grammar, sentence, |session| {
        let written = Arc::new(Mutex::new(String::new()));
        let sink = written.clone();
        session.set_output(move |text| sink.lock().unwrap().push_str(text));
        (parse_with(session, sentence).len(), written.lock().unwrap().clone())
    })
}

#[test]
fn a_hook_runs_even_though_its_rule_then_fails() {
    assert_eq!(parse_and_listen(parsing(), "shout owl"), (0, "heard".into()));
}

#[test]
fn an_empty_second_daughter_rules_out_only_what_cannot_succeed_or_be_heard() {
    for (word, parses) in [("larboard", 3), ("right", 1), ("either", 3)] {
        assert_eq!(parse_and_listen(pairing(), word), (parses, "tried".into()), "{word}");
    }
}

#[test]
fn what_one_daughter_demands_of_the_next_rules_out_no_edge() {
    let words = ["mouse", "horse", "ball", "hums", "roars", "gives", "says", "hello", "anything"];
    let mut rules = HashSet::new();
    for number in 0..words.len().pow(3) {
        let sentence = [1, 9, 81].map(|place| words[number / place % words.len()]);
        let edges = both(links(), &sentence.join(" "), |session| {
            let chart = session.parse(&sentence).unwrap();
            let edges = chart.edges().map(|id| chart.edge(id));
            edges.map(|edge| (edge.rule.map(str::to_owned), edge.daughters)).collect::<Vec<_>>()
        });
        rules.extend(edges.into_iter().filter_map(|(rule, _)| rule));
    }
    assert_eq!(rules.len(), 4);
    assert_eq!(["mouse hums", "horse hums", "hums", "roars"].map(|it| parse(links(), it).len()), [1, 0, 2, 1]);
}

#[test]
fn unknown_words_are_named() {
    let error = parsing().session().parse(&["owl", "hoto", "zzzzzz"]).err().unwrap();
    assert_eq!(error.to_string(), "unknown words `hoto` (did you mean `hoot`?), `zzzzzz`");
}
