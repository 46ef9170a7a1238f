//! The atoms of earlier inputs are freed, but not those of results, descriptions and asserted clauses.

use super::{load, output};
use ale_runtime::{Error, Session, Structure};

/// Makes several tables' worth of atoms that nothing keeps.
fn churn(session: &mut Session, prefix: &str) {
    for round in 0..12 {
        let goal = format!("prolog((between(1, 2100, N), atom_concat({prefix}{round}_, N, _), fail))");
        assert_eq!(session.query(&goal).unwrap().count(), 0);
    }
}

fn first(session: &mut Session, description: &str) -> Structure {
    session.mgsat(description).unwrap().next().unwrap().unwrap()
}

#[test]
fn the_table_stops_growing() {
    let grammar = load("");
    let mut session = grammar.session();
    churn(&mut session, "a");
    churn(&mut session, "b");
    for number in 0..5000 {
        grammar.description(&format!("a_ d{number}")).unwrap();
    }
    // Over 55,000 atoms have been made.
    assert!(grammar.tables().atoms.held_count() < 5000);
    assert!(grammar.tables().atoms.freeze().count() < 30_000);
}

#[test]
fn what_outlives_its_input_keeps_its_atoms() {
    let grammar = load("");
    let (mut maker, mut other) = (grammar.session(), grammar.session());
    churn(&mut maker, "a");
    let result = first(&mut maker, "a_ kept(result)");
    let half = first(&mut maker, "content:(a_ f(half, _))");
    let error = maker.query("prolog(throw(ball(thrown)))").unwrap().next().unwrap().unwrap_err();
    drop(maker);
    let description = grammar.description("a_ described").unwrap();
    output(&mut other, "prolog((assertz(fact(asserted)), bb_put(key, stored), last([x], _)))").unwrap();
    let rest = first(&mut other, "content:(a_ f(_, rest))");
    churn(&mut other, "b");

    assert!(result.subsumes(&first(&mut other, "a_ kept(result)")));
    assert_eq!(result.to_string(), "a_ kept(result)");
    assert!(matches!(&error, Error::Exception { .. }) && error.to_string().contains("ball(thrown)"));
    let whole = other.unify(&half, &rest).unwrap().next().unwrap().unwrap();
    let satisfier = other.satisfy(&description).unwrap().next().unwrap().unwrap();
    drop((result, half, rest, error, description));
    churn(&mut other, "c");

    assert!(whole.to_string().contains("f(half,rest)"), "{whole}");
    assert_eq!(satisfier.to_string(), "a_ described");
    assert_eq!(output(&mut other, "prolog((fact(X), bb_get(key, Y), write(X-Y)))").unwrap(), "asserted-stored");
}
