//! Descriptions, extensionality, inequations, atoms, macros, functions and type constraints.

use aleg_language_tests::{logic, mgsat, query};

#[track_caller]
fn satisfiers(description: &str, expected: &[&str]) {
    assert_eq!(mgsat(logic(), description), expected, "{description}");
}

#[test]
fn types_are_inferred_and_joined() {
    satisfiers("light, flat", &["slim"]);
    satisfiers("tiny, flat", &[]);
    satisfiers("wrap:foil", &["fragile(size:light wrap:foil)"]);
    satisfiers("size:flat, wrap:foil", &["fragile(size:slim wrap:foil)"]);
    satisfiers("size:huge, wrap:foil", &[]);
}

#[test]
fn variables_and_paths_share_and_can_make_cycles() {
    satisfiers("one:(X, light), two:(X, flat)", &["twin(one:#0=slim two:#0)"]);
    satisfiers("[one, size] == [two]", &["twin(one:parcel(size:#0=size) two:#0)"]);
    satisfiers("X, one:two:X", &["#0=twin(one:twin(one:bot two:#0) two:bot)"]);
}

#[test]
fn disjunctions_answer_from_left_to_right() {
    satisfiers("(light ; huge ; flat), (flat ; huge)", &["slim", "huge", "flat"]);
}

#[test]
fn lists_abbreviate_features() {
    satisfiers("[tiny | Rest], tl:(Rest, [])", &["ne_list(hd:tiny tl:e_list)"]);
}

#[test]
fn equal_extensional_nodes_are_one() {
    satisfiers("one:paper, two:paper", &["twin(one:#0=paper two:#0)"]);
    satisfiers("one:tiny, two:tiny", &["twin(one:tiny two:tiny)"]);
    satisfiers("one:(face:X, ink:foil), two:(face:X, ink:foil)", &["twin(one:#0=stamp(face:bot ink:foil) two:#0)"]);
    satisfiers("one:(X, again:X), two:(Y, again:again:Y)", &["twin(one:#0=loop(again:#0) two:#0)"]);
}

#[test]
fn token_identity_respects_extensionality() {
    for (goal, answers) in [("alike(foil, foil)", 1), ("alike(tiny, tiny)", 0), ("alike(X, X)", 1), ("alike(X, Y)", 0)]
    {
        assert_eq!(query(logic(), goal).len(), answers, "{goal}");
    }
    assert_eq!(query(logic(), "alike((X, again:X), (Y, again:again:Y))").len(), 1);
    assert_eq!(query(logic(), "alike((a_ f(X)), (a_ f(Y)))").len(), 0);
}

#[test]
fn inequations_persist() {
    satisfiers("one:X, two:(=\\= X)", &["twin(one:#0=bot two:#1=bot) & #0/=#1"]);
    satisfiers("one:X, two:(=\\= X), [one] == [two]", &[]);
    satisfiers("(=\\= foil), wrap, foil", &[]);
    satisfiers("one:(X, a_ f(A)), two:((=\\= X), a_ f(B)), one:(a_ f(1)), two:(a_ f(1))", &[]);
    satisfiers("one:(X, again:X), two:((=\\= X), Y, again:Y)", &[]);
}

#[test]
fn inequations_are_reduced() {
    satisfiers("one:(X, tiny), two:(huge, =\\= X)", &["twin(one:tiny two:huge)"]);
    satisfiers("=\\= tiny", &["bot"]);
    satisfiers(
        "one:(X, stamp), two:(stamp, =\\= X)",
        &["twin(one:stamp(face:#0=bot ink:#1=bot) two:stamp(face:#2=bot ink:#3=bot)) & #0/=#2 or #1/=#3"],
    );
}

#[test]
fn atoms_unify_as_prolog_terms() {
    satisfiers("one:(a_ f(X, 2.5)), two:(a_ [X]), one:(a_ f(\"a\", _))", &["twin(one:<f([97],2.5)> two:<[[97]]>)"]);
    satisfiers("(a_ f(1)), (a_ f(2))", &[]);
    satisfiers("tag", &["tag(code:<id(_)>)"]);
    satisfiers("code:(a_ name(_))", &[]);
}

#[test]
fn macros_substitute_text() {
    satisfiers("@double(tiny)", &["twin(one:tiny two:tiny)"]);
    satisfiers("@double(_)", &["twin(one:#0=bot two:#0)"]);
    satisfiers("@coded(7)", &["tag(code:<id(7)>)"]);
    satisfiers("@opposite(foil)", &["paper"]);
    satisfiers("@pair(X, @opposite(X))", &["twin(one:paper two:foil)", "twin(one:foil two:paper)"]);
}

#[test]
fn functions_backtrack() {
    satisfiers("join([tiny], [huge])", &["ne_list(hd:tiny tl:ne_list(hd:huge tl:e_list))"]);
    satisfiers("wrap:any_wrap", &["fragile(size:light wrap:paper)", "fragile(size:light wrap:foil)"]);
}

#[test]
fn constraints_are_inherited_and_enforced_once() {
    satisfiers("rack", &["rack(low:tiny top:size)", "rack(low:huge top:size)"]);
    satisfiers("rack, tall_rack, rack", &["tall_rack(low:huge top:slim)", "tall_rack(low:huge top:tiny)"]);
}

#[test]
fn unification_wakes_the_constraint_of_a_join() {
    let answers = query(logic(), "eq(fragile, urgent)");
    assert_eq!(answers, ["#0=rush(by:<_> size:slim wrap:paper), #0", "#0=rush(by:<_> size:slim wrap:foil), #0"]);
}

/// ALE 3.2.1 gives only the first answer. By section 3.8 of its guide, whatever satisfies either disjunct is one.
#[test]
fn an_inequation_in_a_second_disjunct_is_not_lost() {
    assert_eq!(query(logic(), "either(X, Y)"), ["#0=bot, #0", "#0=bot, #1=bot & #0/=#1"]);
}

/// ALE 3.2.1 takes a variable of one disjunct to be bound after the other too. By chapter 4 of its guide, such a clause is
/// the same as two clauses.
#[test]
fn a_variable_of_one_disjunct_is_free_after_the_other() {
    assert_eq!(query(logic(), "later(X, huge)"), ["twin(one:tiny two:bot), huge", "twin(one:bot two:#0=huge), #0"]);
}
