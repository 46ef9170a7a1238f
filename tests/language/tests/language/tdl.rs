//! TDL, construct by construct.

use ale_runtime::{Dialect, Error, Grammar, Limit, View};
use aleg_language_tests::{both, garden, lex, mgsat, parse, tdl_constraints, tdl_harbour};

#[track_caller]
fn trees(grammar: &Grammar, sentence: &str) -> Vec<String> {
    both(grammar, sentence, |session| {
        let words = session.tokenize(sentence);
        let mut chart = session.parse(&words).expect(sentence);
        let mut trees: Vec<_> =
            chart.parses().collect::<Vec<_>>().into_iter().map(|id| chart.tree(id).unwrap().to_string()).collect();
        trees.sort();
        trees
    })
}

#[track_caller]
fn meanings(sentence: &str) -> Vec<String> {
    let meanings =
        |parses: Vec<ale_runtime::Structure>| parses.iter().map(|parse| parse.mrs().unwrap().to_string()).collect();
    both(garden::grammar(), sentence, |session| meanings(session.parse_sentence(sentence).unwrap()))
}

#[test]
fn missing_bounds_are_added_and_features_find_their_types() {
    let grammar = tdl_constraints();
    assert_eq!(grammar.dialect(), Dialect::Tdl);
    let [swims, flies, duck, gull] = ["swims", "flies", "duck", "gull"].map(|name| grammar.type_named(name).unwrap());
    let bound = swims.join(flies).unwrap();
    assert!(bound.name().starts_with("glbtype") && bound.subsumes(duck) && bound.subsumes(gull));
    let water = grammar.feature_named("water").unwrap();
    assert_eq!((water.introducer(), gull.restriction(water).unwrap().name()), (swims, "salt"));
    assert!(lex(grammar, "bird")[0].contains("cat:pair(left:glbtype1(air:*top* water:*top*)"));
}

#[test]
fn addenda_strings_and_lists() {
    assert!(
        lex(tdl_constraints(), "Mallard")[0]
            .ends_with("water:fresh) right:*top*) stem:cons(first:<mallard> rest:null))")
    );
    let lists = &lex(tdl_constraints(), "lists")[0];
    assert!(
        lists.contains("left:diff-list(last:#0=list list:cons(first:salt rest:cons(first:fresh rest:#0)))"),
        "{lists}"
    );
    assert!(lists.contains("right:cons(first:salt rest:cons(first:fresh rest:list))"), "{lists}");
}

#[test]
fn a_type_that_unification_finds_brings_its_constraint() {
    assert!(parse(tdl_constraints(), "even odd")[0].contains("both(left:<a> right:<a>)"));
    assert_eq!(parse(tdl_constraints(), "even other"), [""; 0]);
    assert_eq!(mgsat(tdl_constraints(), "even, odd"), ["both(left:#0=*top* right:#0)"]);
    assert_eq!(mgsat(tdl_constraints(), "gull, water:fresh"), [""; 0]);
}

#[test]
fn a_cyclic_result_fails() {
    assert_eq!(
        ["twin twin", "nest nest", "twin nest"].map(|sentence| trees(tdl_constraints(), sentence).len()),
        [1, 1, 0]
    );
}

#[test]
fn affixes_letter_sets_and_wild_cards() {
    let grammar = garden::grammar();
    assert_eq!(trees(grammar, "daisies hopped"), ["(clause (plural daisies) (past hopped))"]);
    assert_eq!(trees(grammar, "mole rerehopped"), ["(clause (singular mole) (past (again (again rerehopped))))"]);
    // The doubled letter must be the same, and a verb must have its affix.
    assert!(matches!(grammar.parse("mole hopted"), Err(Error::UnknownWords { .. })));
    assert_eq!(trees(grammar, "mole hop"), [""; 0]);
}

#[test]
fn an_irregular_form_takes_the_place_of_the_regular_one() {
    assert_eq!(trees(garden::grammar(), "mice dug"), ["(clause (plural mice) (past dug))"]);
    let error = garden::grammar().parse("mouses dug").unwrap_err();
    assert_eq!(error.to_string(), "unknown word `mouses` (did you mean `mouse`?)");
    assert_eq!(trees(garden::grammar(), "mice digged"), [""; 0]);
}

#[test]
fn an_entry_of_several_words_inflects_on_the_last() {
    assert_eq!(trees(garden::grammar(), "Stag beetles dug"), ["(clause (plural Stag beetles) (past dug))"]);
    assert!(matches!(garden::grammar().parse("beetles dug"), Err(Error::UnknownWords { .. })));
}

#[test]
fn repp_rewrites_and_splits() {
    let mut session = garden::grammar().session();
    assert_eq!(session.tokenize("<b>Moles</b>(((dug)))."), ["Moles", "dug"]);
    assert_eq!(session.tokenize("moles\u{a0}dug"), ["moles", "dug"]);
    assert!(session.parse_sentence("moles ~").unwrap_err().to_string().contains("do not come to an end"));
}

#[test]
fn a_meaning_has_mapped_properties_constants_and_both_kinds_of_constraint() {
    let expected = concat!(
        r#"[ LTOP: h0 INDEX: e2 [ e TENSE: past ] RELS: < [ "udef_q_rel" LBL: h3 ARG0: x4 [ x NUM: sg ] RSTR: h5 BODY: h6 ] "#,
        r#"[ named_rel LBL: h7 ARG0: x4 CARG: "Rose" ] [ "_dig_v_rel" LBL: h1 ARG0: e2 ARG1: x4 ] > "#,
        "HCONS: < h0 qeq h1 h5 qeq h7 > ICONS: < e2 topic x4 > ]",
    );
    assert_eq!(meanings("Rose dug."), [expected]);
    assert!(meanings("mice dug")[0].contains("x4 [ x NUM: pl COUNT: many ]"));

    let mut session = garden::grammar().session();
    let mut chart = session.parse(&["rose", "dug"]).unwrap();
    let reading = chart.parses().next().unwrap();
    assert_eq!(chart.mrs(reading).unwrap().to_string(), expected);
    assert!(!tdl_harbour().has_meanings() && tdl_harbour().parse("boats").unwrap()[0].mrs().is_err());
}

#[test]
fn typed_views_reach_features_lists_and_strings() {
    let parses = garden::grammar().parse("moles dug").unwrap();
    let clause: garden::Phrase = parses[0].view().unwrap();
    let relations = clause.cont().rels().list().node().elements();
    let predicates: Vec<_> =
        relations.map(|relation| relation.feature("pred").unwrap().term().unwrap().to_string()).collect();
    assert_eq!(predicates, ["udef_q_rel", "_mole_n_rel", "_dig_v_rel"]);
    assert_eq!(clause.cont().hook().index().cast::<garden::Event>().unwrap().tense().node().type_name(), "past");
    // The daughters are deleted.
    assert_eq!(clause.args().node().type_name(), "*top*");
}

#[test]
fn every_attachment_is_unpacked() {
    let count = |phrases| {
        let sentence = format!("boats{}", " near boats".repeat(phrases));
        both(tdl_harbour(), &sentence, |session| session.parse(&session.tokenize(&sentence)).unwrap().parses().count())
    };
    assert_eq!([1, 2, 3, 4, 8].map(count), [1, 2, 5, 14, 1430]);
}

#[test]
fn restricted_features_still_decide_the_readings() {
    assert_eq!(trees(tdl_harbour(), "buoys, and buoys!").len(), 2);
    assert_eq!(trees(tdl_harbour(), "buoys and port"), ["(alike buoys and port)"]);
}

#[test]
fn a_spanning_rule_needs_the_whole_sentence_and_any_start_symbol_will_do() {
    assert_eq!(trees(tdl_harbour(), "near port"), ["(lone-pp (complement near port))"]);
    assert_eq!(trees(tdl_harbour(), "near port boats"), [""; 0]);
    assert_eq!(trees(tdl_harbour(), "near"), [""; 0]);
}

#[test]
fn a_word_is_dropped_if_the_sentence_lacks_what_it_depends_on() {
    assert_eq!(["sail out", "sail near port"].map(|sentence| trees(tdl_harbour(), sentence).len()), [1, 0]);
}

#[test]
fn limits_stop_unpacking_and_leave_the_session_usable() {
    let mut session = tdl_harbour().session();
    session.limits_mut().memory = 1 << 20;
    let error = session.parse_sentence(&format!("boats{}", " near boats".repeat(30))).unwrap_err();
    assert!(matches!(error, Error::Limit { limit: Limit::Memory, .. }), "{error}");
    assert_eq!(session.parse_sentence("boats near boats").unwrap().len(), 1);
}

#[test]
fn generated_matchers_make_the_same_forest_as_the_rules_themselves() {
    let phrases = both(garden::grammar(), "the forest", |session| {
        let words = session.tokenize("Stag beetles rehopped.");
        let forest = session.forest(&words).unwrap();
        (0..forest.phrase_count()).map(|number| format!("{:?}", forest.phrase(number))).collect::<Vec<_>>()
    });
    assert!(phrases.iter().any(|phrase| phrase.contains("rule: Some")), "{phrases:?}");
}
