//! The messages for mistakes in descriptions, declarations and evaluation.

use super::{codes, grammar, report};
use ale_syntax::Severity;
use aleg_codegen::{Limits, Mode};

const CASES: &[(&str, &str)] = &[
    (
        "undefined_names",
        "np macro head:nuon.
she ---> @np.
her ---> @np, hed:noun.
it ---> @nps.",
    ),
    (
        "ill_formed_descriptions",
        "big macro head:(@large).
large macro @big.
a ---> @big.
b ---> join(noun).
c ---> head == [sem].",
    ),
    (
        "ill_formed_declarations",
        "Dog ---> word.
p(X) if head:X.
plural lex_rule word **> word.
bot cons word.
word cons head:noun.
word cons comps:[].
wurd cons head:noun.",
    ),
    (
        "ill_formed_rules",
        "a rule phrase ===> cat> word, phrase.
b rule phrase ===> goal> true.
c rule phrase ===> sem_head> word, sem_head> word.
d rule phrase ===> sem_goal> true, cat> word.",
    ),
    (
        "undefined_predicates",
        "semantics meaning.
append([], L, L) if true.
nominal(noun).
p(X) if apend(X, X, X), nominal(X), prolog(lenght([], 0)).",
    ),
    (
        "habits_from_other_notations",
        "\"dog\" ---> word.
well-known ---> word.
cat -> word.
she ---> case = nom.
her ---> case(acc).
it ---> noun:case:nom.
same(X, Y) if X == Y.
show(X) if write(X).",
    ),
    ("exception", "w ---> word.\nr lex_rule word **> word if prolog(_ is a + 1) morphs X becomes X."),
    (
        "unsatisfiable_entries",
        "np(Case) macro head:case:Case, comps:[].
subject macro @np(nom).
pronoun cons case:acc.
she ---> @subject,
         head:verb.
her ---> comps:acc.
he ---> head:pronoun,
        head:case:nom.
it ---> sem:(a_ it(X)), sem:(a_ he(X)).
either ---> (word ; phrase), noun.
empty (head:H, head:(=\\= H)).",
    ),
    ("failing_function", "nominal(noun) +++> bot.\nruns ---> head:(H, verb, nominal(H))."),
    (
        "unsatisfiable_rules",
        "s rule (phrase, head:(H, verb)) ===>
    cats> [_],
    cat> head:(H, noun).
plural lex_rule head:(H, noun)
    **> head:(H, verb) morphs X becomes X.",
    ),
    (
        "unsatisfiable_clauses",
        "first([X|_], X) if true.
nominal(head:H) if first(_, (H, nom)).
object(X) +++> (X, head:case:nom, head:case:acc).",
    ),
    ("unsatisfiable_constraint", "noun cons case:nom.\npronoun cons case:acc."),
    (
        "dead_rules",
        "she ---> word, head:noun.
np rule (phrase, head:noun) ===> cat> (word, head:noun).
vp rule (phrase, head:verb) ===> cat> head:verb, cat> phrase.
past lex_rule head:verb **> head:verb morphs X becomes (X, ed).",
    ),
    ("illegal_condition", "q(X) if when(r(X), true)."),
    ("singletons", "p(head:Head, comps:Comps) if\n    p(head:Haed, _Rest)."),
    ("unused_macros", "np macro head:nuon.\nvp macro @clause.\nclause macro comps:[@vp]."),
    ("identity_in_constraint", "phrase cons comps:[A, B] goal same(A, B).\nsame(A, B) if A =@ B."),
    (
        "mistaken_declarations",
        "lex_rule_depth(3).
dog --> head:noun.
cat --> word.
member(X, [_|L]) if member(X, L).
member(X, [X|_]).",
    ),
];

#[test]
fn each_mistake_is_explained() {
    for (name, text) in CASES {
        insta::assert_snapshot!(*name, report(&grammar(text), Severity::Warning), text);
    }
}

#[test]
fn mistakes_that_depend_on_options() {
    insta::assert_snapshot!("cannot_generate", report(&grammar("").mode(Mode::Generate), Severity::Warning));
    let mut limits = Limits::default();
    (limits.inferences, limits.nesting) = (10_000, 8);
    let endless = grammar("loop(X) +++> loop(X).\nw ---> loop(word).").limits(limits);
    insta::assert_snapshot!("limit", report(&endless, Severity::Warning));
    let deep = grammar("l(X) macro [[[X]]].\nll(X) macro @l(@l(X)).\nw ---> @ll(@ll(word)).").limits(limits);
    insta::assert_snapshot!("too_deep", report(&deep, Severity::Warning));
}

#[test]
fn absent_parts_are_notes() {
    let builder = grammar(":- nointerp.\nsemantics meaning.\nmeaning(sem:S, S) if true.");
    assert_eq!(report(&builder, Severity::Warning), "");
    insta::assert_snapshot!("notes", report(&builder.allow("N0201"), Severity::Note));
}

#[test]
fn a_syntax_error_hides_only_what_the_lost_clause_could_declare() {
    let lost = "np macro (head:noun.\nagr sub [sg pl] intro [num:bot].\np(X) if q(X.\n";
    let uses = "a ---> @np, sg, num:pl.\nr if p(bot).\n";
    assert_eq!(codes(&format!("{lost}{uses}")), ["E0105", "E0101", "E0105"]);
    assert_eq!(codes(&format!("{lost}{uses}b ---> nuon.")), ["E0105", "E0101", "E0105", "E0301"]);
    assert_eq!(codes(":- [no_such_file].\na ---> @np."), ["E0109"]);
}
