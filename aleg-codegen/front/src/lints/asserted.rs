//! Declarations and expansion hooks that Prolog asserts, which the compiler never sees.

use crate::ale::declarations::is_declaration;
use ale_syntax::{Code, Diagnostic, SourceTerm};

fn is_for_compiler(clause: &SourceTerm) -> bool {
    let (head, _) = clause.split_optional(":-");
    let head = head.args(":").map_or(head, |[_module, head]| head);
    // The other declarations have names that a grammar may well give to its own facts.
    match head.functor() {
        Some(("term_expansion" | "goal_expansion", [_, _])) => true,
        Some(("rule" | "lex_rule", [_, body])) => matches!(body.functor(), Some(("===>" | "morphs", _))),
        Some(("--->" | "~~>" | "+++>" | "*>" | "if" | "macro", _)) => is_declaration(head),
        _ => false,
    }
}

pub(super) fn report(clauses: &[SourceTerm], directives: &[SourceTerm]) -> Vec<Diagnostic> {
    let bodies = clauses.iter().filter_map(|clause| clause.split_optional(":-").1);
    let warning = |goal: &SourceTerm| match goal.functor() {
        Some(("assert" | "asserta" | "assertz", [clause])) if is_for_compiler(clause) => Some(
            Diagnostic::new(Code::IgnoredDirective, clause.span, "asserting this does not make it part of the grammar")
                .help("write it as a clause, which may have a Prolog body: `(Word ---> noun) :- noun(Word).`"),
        ),
        _ => None,
    };
    bodies.chain(directives).flat_map(SourceTerm::subterms).filter_map(warning).collect()
}
