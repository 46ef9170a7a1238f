//! No warning is false.

use super::{grammar, report};
use ale_syntax::Severity;
use aleg_codegen::Builder;

#[test]
fn the_examples_are_quiet() {
    for file in ["english/grammar/english.pl", "puzzle/puzzle.pl", "commands/commands.pl"] {
        let builder = Builder::new().file(format!("{}/../examples/{file}", env!("CARGO_MANIFEST_DIR")));
        assert_eq!(report(&builder, Severity::Warning), "", "{file}");
    }
}

#[test]
fn what_only_looks_wrong_is_left_alone() {
    let cases = [
        "signs sub [ne_signs]. ne_list sub [ne_signs]. ne_signs intro [hd:sign].",
        "p((noun ; verb), H) if H = (nom ; verb), H = head.",
        "p(X) if \\+ X = (noun, verb), (X = nom, X = acc ; true).",
        "p(_) if !, fail.",
        "ne_list cons tl:ne_list. q([_|_]) if true.",
        "twice(X) macro [X, X]. pair(X) macro @twice(X). w ---> comps:(@pair(Same)).",
        "w ---> word. r lex_rule word **> phrase morphs (X, y) becomes (X, ies), X becomes X.",
        "(W ---> word) :- member(W, [a, b]).",
        "at(F, V) macro F:V. via(M) macro @M. same(P, Q) macro P == Q.",
        "all([]) macro []. all([H|T]) macro [H| @all(T)].",
        "word cons head:H goal when(H = noun, H =@ H).",
        "p(X) if prolog(p(X)). p(1).",
        "s --> [a], s. s --> [].",
        "w ---> word. a rule phrase ===> cat> phrase, cat> word. b rule phrase ===> cat> word.",
        "w ---> word. empty phrase. a rule word ===> cat> word, cat> phrase.",
        "w ---> word. a rule M ===> cat> word, goal> M = M. b rule word ===> cat> head:case:acc, cat> phrase.",
        ":- lex_rule_depth(0). w ---> word. r lex_rule word **> word morphs X becomes X.",
    ];
    for text in cases {
        assert_eq!(report(&grammar(text), Severity::Warning), "", "{text}");
    }
}

/// A small generator of descriptions, with no goals, so that the lint should agree with the evaluator exactly.
struct Random(u64);

impl Random {
    fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        items[(self.0 >> 33) as usize % items.len()]
    }

    fn description(&mut self, depth: usize) -> String {
        let leaves =
            ["_X", "_Y", "_X", "bot", "a", "b", "c", "d", "e", "([f] == [g])", "(a_ t(_Z, 1))", "(a_ t(2, _Z))"];
        match self.pick(if depth == 0 { &["leaf"] } else { &["leaf", ",", ",", ",", ";", "f", "g"] }) {
            "leaf" => self.pick(&leaves).into(),
            feature @ ("f" | "g") => format!("{feature}:{}", self.description(depth - 1)),
            operator => format!("({} {operator} {})", self.description(depth - 1), self.description(depth - 1)),
        }
    }
}

#[test]
fn a_clause_is_called_unsatisfiable_exactly_when_the_evaluator_finds_nothing() {
    let signature =
        "a sub [c, d] intro [f:bot]. b sub [c, e] intro [g:bot]. c intro [f:b]. d cons f:(e ; a_ t(3, _)).\n";
    let mut random = Random(5);
    let clauses: Vec<String> =
        (0..600).map(|index| format!("p{index}({}) if true.\n", random.description(4))).collect();
    let checked = Builder::new().source("random.pl", &(signature.to_owned() + &clauses.concat())).check().unwrap();
    let warnings: String = checked.findings.json(Severity::Warning).collect();
    let (mut session, mut unsatisfiable) = (checked.grammar.unwrap().session(), 0);
    for (index, clause) in clauses.iter().enumerate() {
        let fails = session.query(&format!("p{index}(_)")).unwrap().tally().unwrap() == 0;
        assert_eq!(warnings.contains(&format!("`p{index}/1` is unsatisfiable")), fails, "{clause}");
        unsatisfiable += usize::from(fails);
    }
    assert!((60..540).contains(&unsatisfiable), "both outcomes are exercised: {unsatisfiable}");
}
