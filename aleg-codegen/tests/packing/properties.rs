use super::parses;
use ale_core::data::Opaque;
use ale_forest::ParserPlan;
use ale_runtime::{Dialect, Grammar, Limits};
use aleg_codegen::Builder;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const SIGNATURE: &str = "bot sub [value, sign].  value sub [ab, bc, box].  ab sub [a, b].  bc sub [b, c].
    box intro [in:value].  sign intro [f:value, g:value, h:value].  ext([a]).
    same(X, X) if true.  apart(a, c) if true.  apart(c, ab) if true.";
const FEATURES: [&str; 3] = ["f", "g", "h"];
const VALUES: [&str; 16] = [
    "value",
    "value",
    "value",
    "_X",
    "_Y",
    "_Z",
    "_X",
    "_Y",
    "ab",
    "bc",
    "b",
    "a",
    "(a ; bc)",
    "in:_X",
    "(=\\= _Y)",
    "(_Z ; c)",
];
const GOALS: [&str; 6] =
    ["true", "true", "true", "apart(_X, _Y)", "when(_X = bc, same(_Y, ab))", "when((_Y = a ; _Z = b), apart(_X, _Z))"];

fn category() -> impl Strategy<Value = String> {
    prop::array::uniform3(prop::sample::select(&VALUES[..])).prop_map(|[f, g, h]| format!("(f:{f}, g:{g}, h:{h})"))
}

fn rule() -> impl Strategy<Value = String> {
    let arity = prop::sample::select(&[1, 2, 2, 2, 2, 2, 3][..]);
    let daughters = arity.prop_flat_map(|arity| prop::collection::vec(category(), arity));
    (category(), daughters, prop::sample::select(&GOALS[..])).prop_map(|(mother, daughters, goal)| {
        format!("{mother} ===> cat> {}, goal> {goal}.", daughters.join(", cat> "))
    })
}

/// Grammars with disjunctions, inequations, suspended goals, cycles and empty categories. A principle gets the rules
/// prepared.
fn grammar_text() -> impl Strategy<Value = String> {
    let (entries, rules) = (prop::collection::vec(category(), 3), prop::collection::vec(rule(), 1..4));
    (entries, rules, prop::option::weighted(0.15, category()), any::<bool>()).prop_map(
        |(entries, rules, empty, principle)| {
            let entries = entries.iter().enumerate().map(|(number, entry)| format!("w{} ---> {entry}.", number % 2));
            let rules = rules.iter().enumerate().map(|(number, rule)| format!("r{number} rule {rule}"));
            let extras = empty.map(|empty| format!("empty {empty}.")).into_iter();
            let extras = extras.chain(principle.then(|| "(sign, f:c) *> g:bc.".to_owned()));
            entries.chain(rules).chain(extras).fold(SIGNATURE.to_owned(), |text, line| text + "\n" + &line)
        },
    )
}

struct Case {
    text: String,
    grammar: Grammar,
    words: Vec<&'static str>,
    restricted: Vec<&'static str>,
    /// What the plain parser finds.
    parses: Vec<String>,
}

/// The cases in which the grammar compiles and the plain parser comes to an end.
fn cases(seed: u64) -> impl Iterator<Item = Case> {
    let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() });
    let words = prop::collection::vec(prop::sample::select(&["w0", "w1"][..]), 2..5);
    let strategy = (grammar_text(), words, prop::sample::subsequence(&FEATURES[..], 0..=3));
    (0..250).filter_map(move |_| {
        let (text, words, restricted) = strategy.new_tree(&mut runner).unwrap().current();
        let mut limits = Limits::default();
        limits.edges = 1500;
        let grammar = Builder::new().source("g.pl", &text).dialect(Dialect::Trale).limits(limits).load().ok()?;
        let mut session = grammar.session();
        session.limits_mut().edges = 300;
        let parses = parses(session.parse(&words).ok()?);
        Some(Case { text, grammar, words, restricted, parses })
    })
}

#[test]
fn packed_and_plain_parsing_agree() {
    let (mut ambiguous, mut packed) = (0, 0);
    for Case { text, grammar, words, restricted, parses: plain } in cases(3) {
        let mut session = grammar.session();
        session.set_output(|_| ());
        session.set_restrictor(&restricted).unwrap();
        let context = format!("{words:?} without {restricted:?} in\n{text}");
        assert_eq!(parses(session.parse(&words).unwrap()), plain, "{context}");

        let mut forest = session.forest(&words).unwrap();
        packed += usize::from((0..forest.phrase_count()).any(|number| forest.phrase(number).alternatives.len() > 1));
        let mut rest = plain.clone();
        let some = parses(forest.unpack_first(3).unwrap());
        assert_eq!(some.len(), plain.len().min(3), "{context}");
        for parse in some {
            rest.swap_remove(rest.iter().position(|other| *other == parse).expect(&context));
        }
        ambiguous += usize::from(!rest.is_empty());
    }
    assert!(ambiguous > 30 && packed > 50, "{ambiguous} ambiguous and {packed} packed");
}

#[test]
fn the_quick_check_never_rejects_a_match() {
    let edges = |grammar: &Grammar, words: &[&str]| {
        let mut session = grammar.session();
        let chart = session.parse(words).unwrap();
        chart.edges().map(|id| format!("{:?}", chart.edge(id))).collect::<Vec<_>>()
    };
    let mut checked = 0;
    for Case { text, grammar, words, .. } in cases(4) {
        let unchecked = grammar.with_tables(|tables| tables.plan = Opaque::default());
        assert_eq!(edges(&grammar, &words), edges(&unchecked, &words), "{words:?} in\n{text}");
        checked += usize::from(!ParserPlan::of(grammar.tables()).check_paths.is_empty());
    }
    assert!(checked > 30, "only {checked} grammars have a check");
}
