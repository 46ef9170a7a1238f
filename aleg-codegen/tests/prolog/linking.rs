//! A grammar holds only the part of the library that it can reach, and queries reach the rest.

use super::{load, output};
use ale_ir::program::Origin;
use ale_runtime::Grammar;

fn library_of(grammar: &Grammar) -> Vec<String> {
    let copies = grammar.program().predicates.iter().filter(|predicate| predicate.origin == Origin::Library);
    copies.map(|predicate| format!("{}/{}", predicate.name, predicate.arity)).collect()
}

#[test]
fn a_grammar_has_only_what_it_calls() {
    assert_eq!(library_of(&load("")), [""; 0]);
    let grammar = load("t if prolog(selectchk(a, [a], _)).");
    assert_eq!(library_of(&grammar), ["selectchk/3", "select/3"]);
    let data = String::from_utf8_lossy(&grammar.tables().to_bytes()).into_owned();
    assert!(data.contains("selectchk") && !data.contains("aggregate") && !data.contains("append"));
}

#[test]
fn queries_terms_and_asserted_clauses_reach_the_whole_library() {
    let mut session = load("t if prolog((G =.. [sum_list, [1,2], X], G, write(X))).").session();
    assert_eq!(output(&mut session, "t").unwrap(), "3");
    assert_eq!(output(&mut session, "prolog((setof(A, N^age(A, N), L), write(L)))").unwrap(), "[ann,bob,cy]");
    let asserted = "prolog((assertz((p(X) :- last([a,b], X))), p(Y), write(Y)))";
    assert_eq!(output(&mut session, asserted).unwrap(), "b");
}

#[test]
fn a_dynamic_predicate_hides_the_library() {
    let mut session = load(":- dynamic last/2.\nlast(mine, 1).\nt if prolog((last(X, _), write(X))).").session();
    assert_eq!(output(&mut session, "t").unwrap(), "mine");
    assert_eq!(output(&mut session, "prolog((G = last(X, _), G, write(X)))").unwrap(), "mine");
}

#[test]
fn a_limit_names_a_predicate_that_the_grammar_has_no_copy_of() {
    let mut session = load("").session();
    session.limits_mut().inferences = 10_000;
    let error = output(&mut session, "prolog((append(_, _, _), fail))").unwrap_err();
    assert!(error.to_string().contains("`append/3`"), "{error}");
}
