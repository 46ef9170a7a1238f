use super::{TREES, load, parses};
use ale_runtime::{Error, Limit, Session};
use aleg_codegen::Builder;
use std::collections::HashSet;
use std::sync::{Arc, Mutex};

fn restricted(text: &str, feature: &str) -> (Session, Arc<Mutex<String>>) {
    let mut session = load(text).session();
    session.set_restrictor(&[feature]).unwrap();
    let output = Arc::new(Mutex::new(String::new()));
    let sink = output.clone();
    session.set_output(move |text| sink.lock().unwrap().push_str(text));
    (session, output)
}

#[test]
fn a_forest_has_one_phrase_for_each_span() {
    let (mut session, _) = restricted(TREES, "shape");
    let forest = session.forest(&["a"; 12]).unwrap();
    assert_eq!((forest.phrase_count(), forest.derivation_count()), (12 * 13 / 2, 58_786));
    let top = forest.phrase(forest.tops()[0]);
    assert_eq!((top.span, top.alternatives.len(), top.alternatives[0].rule), (0..12, 11, Some("join")));
    let spans: Vec<_> = top.alternatives[0].daughters.iter().map(|&below| forest.phrase(below).span).collect();
    assert_eq!((spans[0].start, spans[0].end, spans[1].end), (0, spans[1].start, 12));
}

#[test]
fn the_edges_that_packing_spares_are_counted() {
    let text = format!("{TREES}  b ---> one.");
    for words in [["a", "a", "a", "a", "a"], ["a", "a", "a", "a", "b"]] {
        let plain = load(&text).session().parse(&words).unwrap().edges().count();
        assert_eq!(restricted(&text, "shape").0.parse(&words).unwrap().edge_count(), plain, "{words:?}");
    }
}

#[test]
fn a_few_parses_need_a_few_edges() {
    let (mut session, _) = restricted(TREES, "shape");
    session.limits_mut().edges = 2000;
    let mut forest = session.forest(&["a"; 50]).unwrap();
    let chart = forest.unpack_first(10).unwrap();
    assert!(chart.edges().count() < 700, "{}", chart.edges().count());
    assert_eq!(parses(chart).into_iter().collect::<HashSet<_>>().len(), 10);
    assert!(matches!(forest.unpack(), Err(Error::Limit { limit: Limit::Edges, .. })));
    assert_eq!(forest.unpack_first(1).unwrap().parses().count(), 1, "a limit leaves the forest usable");
}

#[test]
fn derivations_that_fail_on_a_restricted_feature_are_made_up_for() {
    // Only the tree that branches to the left survives, or only the one that branches to the right.
    for daughters in ["cat> shape:L, cat> shape:(R, leaf)", "cat> shape:(L, leaf), cat> shape:R"] {
        let (mut session, _) = restricted(&TREES.replace("cat> shape:L, cat> shape:R", daughters), "shape");
        let mut forest = session.forest(&["a"; 14]).unwrap();
        assert_eq!(forest.derivation_count(), 742_900);
        assert_eq!([1, 5].map(|most| forest.unpack_first(most).unwrap().parses().count()), [1, 1]);
    }
}

#[test]
fn a_root_is_met_by_the_parses_that_are_unpacked() {
    let (mut session, _) = restricted(TREES, "shape");
    for (root, length, expected) in [("shape:left:left:fork", 7, 3), ("size:one", 40, 0), ("shape:leaf", 5, 0)] {
        let root = session.grammar().description(root).unwrap();
        let mut chart = session.parse_first(&vec!["a"; length], 3, Some(&root)).unwrap();
        assert_eq!(chart.parses_accepting(&root).unwrap().len(), expected);
    }
}

#[test]
fn a_rule_that_only_a_restricted_feature_stops_makes_a_cycle() {
    let text = format!("{TREES} peel rule (shape:L, size:many) ===> cat> shape:(left:L, right:leaf).");
    let (mut session, output) = restricted(&text, "shape");
    let plain = parses(load(&text).session().parse(&["a"; 4]).unwrap());
    assert!(plain.len() > 5);
    assert_eq!((parses(session.parse(&["a"; 4]).unwrap()), &**output.lock().unwrap()), (plain, ""));
}

#[test]
fn rules_that_need_a_restricted_feature_get_it_after_all() {
    let lists = "bot sub [phrase, list, item].  phrase intro [items:list, count:list].
        list sub [e_list, ne_list].  ne_list intro [hd:bot, tl:list].
        a ---> items:[item], count:[].  b ---> items:[phrase], count:[].
        append([], L, L) if true.  append([H|T], L, [H|R]) if append(T, L, R).";
    let cases = [
        (
            "join rule items:Z ===> cat> items:X, cat> items:Y, goal> append(X, Y, Z).",
            "rule `join` does not come to an end",
        ),
        ("move rule (items:T, count:[H|C]) ===> cat> (items:[H|T], count:C).", "rule `move` does not come to an end"),
        (
            "take rule items:[] ===> cat> items:L, cat> count:[], cats> L.  up rule (items:[phrase], count:[_]) ===> cat> count:[].",
            "`cats>`",
        ),
    ];
    for (rules, complaint) in cases {
        let text = format!("{lists} {rules}");
        let (mut session, output) = restricted(&text, "items");
        let mut plain = load(&text).session();
        plain.set_output(|_| ());
        let words: &[&str] = if rules.starts_with("move") { &["a"] } else { &["b", "a", "a"] };
        let expected = parses(plain.parse(words).unwrap());
        assert!(!expected.is_empty(), "{rules}");
        assert_eq!(parses(session.parse(words).unwrap()), expected);
        assert!(output.lock().unwrap().contains(complaint), "{rules}: {output:?}");
    }
}

#[test]
fn a_sentence_with_no_parse_keeps_an_example_of_each_phrase() {
    let (mut session, _) = restricted(&format!("{TREES} z ---> leaf."), "shape");
    let chart = session.parse(&["a", "a", "a", "a", "z"]).unwrap();
    assert_eq!((chart.parses().count(), chart.edges().count()), (0, 4 * 5 / 2 + 1));
}

#[test]
fn a_builder_sets_how_sessions_start() {
    let grammar = Builder::new().source("g.pl", TREES).restrict(["SHAPE"]).load().unwrap();
    let mut session = grammar.session();
    assert_eq!(session.forest(&["a"; 9]).unwrap().phrase_count(), 45);
    session.set_restrictor(&[]).unwrap();
    assert!(session.forest(&["a"; 9]).unwrap().phrase_count() > 1430);
}

#[test]
fn a_tdl_grammar_has_a_forest_too() {
    let text = r#"list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
        tree := *top*. leaf := tree. fork := tree & [ LEFT tree, RIGHT tree ].
        sign := *top* & [ SHAPE tree, STEM *top*, ARGS list ].
        :begin :instance :status lex-entry. a := sign & [ STEM "a", SHAPE leaf ]. :end :instance.
        :begin :instance :status rule.
        join := sign & [ SHAPE [ LEFT #l, RIGHT #r ], ARGS < [ SHAPE #l ], [ SHAPE #r ] > ]. :end :instance."#;
    let mut session = Builder::new().source("g.tdl", text).load().unwrap().session();
    assert!(session.set_packing(false).is_err());
    session.set_restrictor(&["shape", "args"]).unwrap();
    let mut forest = session.forest(&["a"; 30]).unwrap();
    for most in [7, 2] {
        let chart = forest.unpack_first(most).unwrap();
        assert!(chart.edges().count() < 300);
        assert_eq!(parses(chart).into_iter().collect::<HashSet<_>>().len(), most);
    }
    assert_eq!(session.parse(&["a"; 8]).unwrap().parses().count(), 429);
}

#[test]
fn a_cycle_rules_out_a_tdl_edge_only_if_that_edge_has_it() {
    // Making A and B one makes a cycle, which `inner` keeps and `outer` drops.
    let grammar = |inner: &str, outer: &str| {
        let text = format!(
            r#"list := *top*. null := list. cons := list & [ FIRST *top*, REST list ]. level := *top*.
            low := level. mid := level. high := level. box := *top* & [ IN *top* ].
            sign := *top* & [ LEVEL level, A *top*, B *top*, STEM *top*, ARGS list ].
            :begin :instance :status lex-entry. w := sign & [ STEM "w", LEVEL low, A [ IN #x ], B #x ]. :end :instance.
            :begin :instance :status rule.
            inner := sign & [ LEVEL mid, A #a, B #b, ARGS < [ LEVEL low, A #a, B #b{inner} ] > ].
            outer := sign & [ LEVEL high, ARGS < [ LEVEL mid{outer} ] > ]. :end :instance.
            :begin :instance. root := sign & [ LEVEL high ]. :end :instance."#
        );
        let mut files = aleg_front::Overlay::default();
        files.insert("g.tdl", text);
        files.insert("config.tdl", "grammar-top := g. deleted-daughters := ARGS. parsing-packing-restrictor := A B.");
        let inputs = [aleg_front::Input::File("config.tdl".into())];
        aleg_front::compile_from(&inputs, &Default::default(), &files).grammar.unwrap()
    };
    let count = |inner, outer| grammar(inner, outer).session().parse(&["w"]).unwrap().parses().count();
    assert_eq!([count("", ""), count(" & #a", ""), count("", ", A #c, B #c")], [1, 0, 1]);
}
