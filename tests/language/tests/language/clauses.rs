//! Definite clauses, hooks and suspended goals.

use aleg_language_tests::{both, clauses, parse, query, show, waiting};

/// The first argument of each answer.
#[track_caller]
fn firsts(goal: &str) -> Vec<String> {
    let first = |answer: &String| answer.split(", ").next().unwrap().trim_start_matches("#0=").to_owned();
    query(clauses(), goal).iter().map(first).collect()
}

#[test]
fn clauses_are_tried_in_order() {
    assert_eq!(firsts("within(citrus, [lemon, fig, fruit, lime])"), ["lemon", "citrus", "lime"]);
    assert_eq!(firsts("some(X)"), ["lime", "fig"]);
}

#[test]
fn cut_commits_to_the_clause_and_its_head() {
    assert_eq!(firsts("first(citrus, [fig, lemon, lime])"), ["lemon"]);
    assert_eq!(firsts("committed(X)"), ["lime"]);
    assert_eq!(firsts("committed(fig)"), ["fig"]);
}

#[test]
fn cut_in_a_condition_is_local() {
    assert_eq!(firsts("local_cut(X)"), ["lime", "lemon"]);
}

#[test]
fn negation_binds_nothing() {
    assert_eq!(firsts("outside(citrus, [fig])"), ["citrus"]);
    assert_eq!(firsts("outside(citrus, [fig, lime])"), [""; 0]);
}

#[test]
fn a_conditional_takes_one_branch() {
    assert_eq!(query(clauses(), "sort_of(fruit, Y)"), ["#0=citrus, ne_list(hd:#0 tl:e_list)"]);
    assert_eq!(query(clauses(), "sort_of(fig, Y)"), ["fig, e_list"]);
}

#[test]
fn hooks_share_variables_with_atoms() {
    assert!(query(clauses(), "total([(a_ 1), (a_ 2.5), (a_ 4000000000)], Sum)")[0].ends_with(", <4000000003.5>"));
    assert_eq!(query(clauses(), "ripe(All)"), ["<[fig-2,lemon-4]>"]);
}

#[test]
fn overflow_is_an_exception() {
    assert!(query(clauses(), "safely((a_ (9223372036854775807 + 1)), V)")[0].contains("<evaluation_error("));
    assert!(query(clauses(), "total([(a_ fig)], Sum)")[0].starts_with("error: uncaught exception"));
}

#[test]
fn a_structure_can_be_asserted() {
    assert_eq!(query(clauses(), "stored((X, in:X), Y)"), ["#0=box(in:#0), #1=box(in:#1)"]);
}

#[test]
fn asserted_clauses_last_as_long_as_the_session() {
    let tickets = both(clauses(), "ticket", |session| {
        [(); 2].map(|()| show(&session.query("ticket(N)").unwrap().next().unwrap().unwrap()))
    });
    assert_eq!(tickets, ["<1>", "<2>"]);
}

#[test]
fn a_goal_waits_for_a_type_and_runs_once() {
    assert_eq!(query(waiting(), "opposite(X, Y)"), ["bot, bot"]);
    assert_eq!(query(waiting(), "opposite(X, Y), eq(Y, port)"), ["starboard, #0=port, #0, #0"]);
    assert_eq!(query(waiting(), "opposite(X, Y), eq(X, Y), eq(X, port)"), [""; 0]);
}

#[test]
fn a_goal_waits_for_identity_or_a_feature() {
    assert_eq!(query(waiting(), "if_same(X, Y, Z), eq(X, Y)"), ["#0=bot, #0, port, #0, #0"]);
    assert_eq!(query(waiting(), "head_of(L, F), eq(L, [port])"), ["#0=ne_list(hd:#1=port tl:e_list), #1, #0, #0"]);
}

#[test]
fn edges_carry_their_waiting_goals() {
    assert_eq!(parse(waiting(), "any any"), ["step(next:side own:side)"]);
    assert_eq!(parse(waiting(), "left any any").len(), 2);
    assert_eq!(parse(waiting(), "left any left"), ["step(next:starboard own:port)"]);
}

#[test]
fn hooks_can_ask_about_the_signature() {
    let answers = query(clauses(), "kinds((a_ citrus), Kinds)");
    assert!(answers.len() == 1 && answers[0].ends_with("<[citrus,lime,lemon]>"), "{answers:?}");
}
