use super::{TREES, load};
use aleg_codegen::Builder;

fn with_goal(goal: &str) -> String {
    format!("{}, goal> check(L).\ncheck(X) if {goal}.", TREES.trim_end_matches('.'))
}

#[test]
fn effects_stand_in_the_way_of_packing() {
    let cases = [
        ("prolog(write(X))", "`write/1`"),
        ("prolog(assertz(seen(X)))", "`assertz/1`"),
        ("prolog((G = nl, call(G, X)))", "`call/2`"),
        ("prolog(sort([X, _], _))", "`sort/2`"),
    ];
    for (goal, culprit) in cases {
        let mut session = load(&with_goal(goal)).session();
        let error = session.set_packing(true).unwrap_err().to_string();
        assert!(error.contains("predicate `check/1`, at g.pl:5,") && error.contains(culprit), "{error}");
        assert!(session.set_restrictor(&["shape"]).is_err() && session.forest(&["a"]).is_err());
        assert_eq!(session.parse(&["a"]).unwrap().parses().count(), 1, "the session stays as it was");
    }
}

#[test]
fn tests_stand_in_the_way_of_a_restrictor_alone() {
    let cases = [
        ("(X = leaf ; true), !", "a cut"),
        ("\\+ X = fork", "`\\+`"),
        ("X =@ X", "`=@`"),
        ("prolog(nonvar(X))", "`nonvar/1`"),
    ];
    for (goal, culprit) in cases {
        let grammar = load(&with_goal(goal));
        let mut session = grammar.session();
        let error = session.set_restrictor(&["shape"]).unwrap_err().to_string();
        assert!(error.contains("at g.pl:5,") && error.contains(culprit), "{error}");
        session.set_packing(true).unwrap();
        let plain = super::parses(grammar.session().parse(&["a"; 4]).unwrap());
        assert_eq!(super::parses(session.parse(&["a"; 4]).unwrap()), plain);
    }
}

#[test]
fn what_parsing_never_calls_is_no_obstacle() {
    load(&format!("{TREES} show(X) if prolog(write(X)), !.")).session().set_restrictor(&["shape"]).unwrap();
}

#[test]
fn wrong_requests_say_what_is_wrong() {
    let error = Builder::new().source("g.pl", TREES).restrict(["shap"]).load().unwrap_err();
    assert_eq!(error.to_string(), "error: there is no feature `shap` to restrict (did you mean `shape`?)");
    let mut session = Builder::new().source("g.pl", TREES).pack(true).load().unwrap().session();
    session.set_subsumption(true);
    assert!(session.parse(&["a"]).err().unwrap().to_string().contains("only one of the two"));
}

#[test]
fn a_prolog_goal_that_an_entry_carries_stands_in_the_way() {
    let text = "bot sub [word].  word intro [form:(a_ _)].  :- ale_flag(subtypecover, _, off).
        w ---> form:(a_ F) goal prolog(freeze(F, write(F))).  r rule word ===> cat> form:(a_ x), cat> word.";
    let grammar = Builder::new().source("g.pl", text).dialect(ale_runtime::Dialect::Trale).load().unwrap();
    let error = grammar.session().set_packing(true).unwrap_err().to_string();
    assert!(error.contains("an entry of `w` carries a suspended Prolog goal"), "{error}");
}
