//! Every endless or exploding computation stops at a limit, and says which and where.

use ale_runtime::{Error, Limit, Session};
use aleg_codegen::{Builder, Limits};
use std::time::Duration;

const SIGNATURE: &str =
    "bot sub [list, a, b, tree, number]. list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list].
tree intro [l:bot, r:bot]. number sub [z, s]. s intro [p:number].
fine ---> z.
append([], L, L) if true. append([H|T], L, [H|R]) if append(T, L, R).
";

fn builder(text: &str) -> Builder {
    let mut limits = Limits::default();
    (limits.edges, limits.inferences, limits.results) = (2_000, 900_000, 300);
    (limits.memory, limits.time) = (2 << 20, Duration::MAX);
    Builder::new().source("loops.pl", &format!("{SIGNATURE}{text}")).limits(limits)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// A list of `length` elements that each have two alternatives.
fn choices(length: usize) -> String {
    format!("[{}]", vec!["(a ; b)"; length].join(", "))
}

#[test]
fn an_input_stops_at_a_limit_and_the_next_is_answered() {
    type Input = fn(&mut Session) -> Result<(), Error>;
    let word: Input = |session| session.parse(&["w"]).map(drop);
    let goal: Input = |session| session.query("go")?.tally().map(drop);
    // Work that also grows a structure may run out of either inferences or memory.
    let cases: [(&str, Input, Option<Limit>, &str); 10] = [
        ("w ---> a. again rule a ===> cat> a.", word, Some(Limit::Edges), "rule `again`"),
        ("w ---> a. open rule b ===> cat> a, goal> (append(_, _, L), L = [], fail).", word, None, "under rule `open`"),
        (
            "w ---> a. pair rule a ===> cat> a, cat> a.",
            |it| it.parse(&["w"; 500]).map(drop),
            Some(Limit::Edges),
            "`pair`",
        ),
        ("go if append(_, _, _).", goal, Some(Limit::Results), ""),
        ("go if go.", goal, Some(Limit::Inferences), "predicate `go/0`"),
        ("go if grow(s). grow(N) if when(N = s, (N = p:M, grow(M), M = s)).", goal, None, "`grow"),
        ("tree cons (l:tree, r:tree).", |it| it.mgsat("tree")?.tally().map(drop), None, "on `tree`"),
        (
            "double(z) +++> a. double(p:N) +++> (l:double(N), r:double(N)).",
            |it| it.mgsat(&format!("double({}z)", "p:".repeat(60)))?.tally().map(drop),
            None,
            "function `double/1`",
        ),
        (
            "semantics same. same(X, X) if true. endless rule a ===> cat> z, cat> a.",
            |it| it.generate("a")?.try_for_each(|sentence| sentence.map(drop)),
            None,
            "rule `endless`",
        ),
        (
            "semantics any. any(_, _) if true. w ---> a. more rule a ===> cat> a, cat> a.",
            |it| it.generate("a")?.try_for_each(|sentence| sentence.map(drop)),
            None,
            "",
        ),
    ];
    for (text, input, expected, culprit) in cases {
        let mut session = builder(text).load().unwrap().session();
        let error = input(&mut session).expect_err(text);
        let Error::Limit { limit, .. } = error else { panic!("{text}: {error}") };
        assert!(expected.is_none_or(|expected| limit == expected), "{text}: {error}");
        let message = error.to_string();
        assert!(message.contains(culprit) && message.contains(limit.name()), "{message}");
        assert!(session.parse(&["fine"]).is_ok(), "{text}");
    }
}

#[test]
fn a_chart_that_fills_the_memory_is_not_taken_for_garbage() {
    let mut session = builder("w ---> []. grow rule [a|L] ===> cat> (list, L).").load().unwrap().session();
    let limits = session.limits_mut();
    (limits.edges, limits.inferences, limits.memory) = (100_000, u64::MAX, 1 << 20);
    let error = session.parse(&["w"]).map(drop).unwrap_err();
    assert!(matches!(error, Error::Limit { limit: Limit::Memory, .. }), "{error}");
}

#[test]
fn compiling_stops_at_the_first_limit() {
    // One of these entries is within the limits.
    let slow = format!("l:{}, r:(a, b)", choices(16));
    assert!(builder(&format!("w ---> {slow}.")).load().is_ok());
    let cases = [
        ("empty a. pair rule a ===> cat> a, cat> a.".into(), "edges in rule `pair`"),
        ("tree cons l:tree. w ---> tree.".into(), "the constraint on `tree`"),
        (format!("w ---> {}.", choices(40)), "--max-results"),
        (lines(100, |index| format!("w{index} ---> {}.", choices(8))), "--max-memory"),
        (lines(20, |index| format!("w{index} ---> {slow}.")), "--max-inferences"),
        (
            ":- lex_rule_depth(99). w ---> a. twice lex_rule a **> a morphs X becomes (X, X).".into(),
            "lexical rule `twice`",
        ),
        (lines(50, |_| ":- once((repeat, fail)).".into()), "`repeat/0`: it calls itself"),
        (lines(50, |_| "(w ---> a) :- repeat, fail.".into()), "`repeat/0`: it calls itself"),
        (format!("w ---> {}a{}.", "[".repeat(10_000), "]".repeat(10_000)), "--max-nesting"),
    ];
    for (text, expected) in cases {
        let report = builder(&text).load().expect_err(expected).to_string();
        assert!(report.contains(expected) && report.contains("the grammar has 1 error"), "{report}");
    }
}

#[test]
fn many_quick_entries_are_within_the_limits() {
    let grammar = builder(&lines(1_000, |index| format!("w{index} ---> {}.", choices(1)))).load().unwrap();
    assert_eq!(grammar.session().lex("w999").unwrap().len(), 2);
}

#[test]
fn an_exploding_macro_that_nothing_calls_does_no_harm() {
    let macros = lines(60, |index| format!("m{} macro (l:(@m{index}), r:(@m{index})).", index + 1));
    assert!(builder(&format!("m0 macro a.\n{macros}")).deny_warnings(true).load().is_ok());
}
