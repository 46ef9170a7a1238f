//! No text reaches the predicates that the compiler and the library keep for themselves.

use super::{check, load, output};
use ale_eval::prolog::BUILTINS;

#[test]
fn every_private_predicate_is_undefined() {
    let in_library = [("$catch", 2), ("$dispatch", 2), ("$run", 2), ("$call_asserted", 1), ("$clause", 4)];
    let others = [("$lifted", 2), ("$private", 2), ("$private", 3), ("$every entry", 1), ("$spelled", 2)];
    let builtins = BUILTINS.iter().map(|builtin| (builtin.name, builtin.arity)).filter(|it| it.0.starts_with('$'));
    let mut session = load("t if prolog((nb_setval(k, v), catch(findall(X, member(X, [a]), _), _, true))).").session();
    output(&mut session, "t").unwrap();
    for (name, arity) in builtins.chain(in_library).chain(others) {
        let goal = format!("'{name}'({})", vec!["2"; arity].join(",")).replace("()", "");
        for form in [
            goal.clone(),
            format!("user:{goal}"),
            format!("findall(_, {goal}, _)"),
            format!("(atom_codes(N, \"{name}\"), functor(G, N, {arity}), G)"),
            format!("(assertz((p :- {goal})), retract((p :- G)), G)"),
        ] {
            let query = format!("prolog(catch({form}, error(existence_error(procedure, P), _), write(P)))");
            assert_eq!(output(&mut session, &query).unwrap(), format!("{name}/{arity}"), "{form}");
        }
    }
}

#[test]
fn private_names_are_free_for_a_grammar() {
    check(
        r"
        assertz('$cut'(mine)), '$cut'(X), retract('$cut'(_)) ==> [mine]
        nb_setval(k, 1), retractall('$private'(_, _, _)), retractall('$global'(_, _)), nb_getval(k, X) ==> [1]
        clause('$run'(_, _), X) ==> []
        ",
    );
}

#[test]
fn a_grammar_never_sees_a_compiled_goal_as_a_term() {
    let mut session = load("_ ^ G :- writeq(G).\nt if prolog(call(x ^ small(1))).").session();
    assert_eq!(output(&mut session, "t").unwrap(), "small(1)");
}
