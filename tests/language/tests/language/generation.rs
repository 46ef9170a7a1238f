//! Semantic-head-driven generation.

use aleg_language_tests::{both, generate, generation};

#[test]
fn chain_rules_lead_from_an_entry_to_the_root() {
    assert_eq!(generate(generation(), "s, sem:(waves, who:bo)"), ["bo waves"]);
    assert_eq!(generate(generation(), "s, sem:(who:ada, whom:bo)"), ["ada meets bo"]);
}

#[test]
fn an_empty_category_can_be_a_pivot() {
    assert_eq!(generate(generation(), "s, sem:(who:ada, whom:someone)"), ["ada meets"]);
}

#[test]
fn vague_semantics_give_every_sentence() {
    assert_eq!(generate(generation(), "s, sem:waves"), ["waves", "ada waves", "bo waves"]);
}

#[test]
fn a_non_chain_rule_generates_its_daughters() {
    let meaning = "text, sem:(this:(waves, who:ada), that:(who:bo, whom:ada))";
    assert_eq!(generate(generation(), meaning), ["ada waves and bo meets ada"]);
}

#[test]
fn semantic_goals_constrain_the_mother() {
    assert_eq!(generate(generation(), "mood:plain, sem:(waves, who:bo)"), ["bo waves"]);
    assert_eq!(generate(generation(), "mood:loud, sem:(waves, who:bo)"), [""; 0]);
}

#[test]
fn a_chain_is_no_longer_than_chain_length() {
    assert_eq!(generate(generation(), "text, sem:(waves, who:bo)"), ["bo waves"]);
    assert_eq!(generate(generation(), "text, sem:(who:ada, whom:bo)"), [""; 0]);
}

#[test]
fn a_parse_can_be_generated_from() {
    let sentences = both(generation(), "round trip", |session| {
        let mut chart = session.parse(&["bo", "waves", "and", "ada", "waves"]).unwrap();
        let parse = chart.parses().next().unwrap();
        let structure = chart.structure(parse).unwrap();
        session.generate_from(&structure).unwrap().map(|words| words.unwrap().join(" ")).collect::<Vec<_>>()
    });
    assert_eq!(sentences, ["bo waves and ada waves"]);
}
