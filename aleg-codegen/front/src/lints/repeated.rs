//! Declarations that are there twice, and so give each of their answers twice.

use crate::ale::declarations::is_declaration;
use crate::load::variants::{are_variants, variant_hash};
use ale_syntax::{Code, Diagnostic, SourceTerm};
use std::collections::HashMap;

/// What a declaration is called, if a second one like it can add answers.
fn kind(clause: &SourceTerm) -> Option<&'static str> {
    Some(match clause.functor().filter(|_| is_declaration(clause))?.0 {
        "rule" | "##" => "rule",
        "lex_rule" => "lexical rule",
        "--->" | "~~>" => "lexical entry",
        "empty" => "empty category",
        "macro" | ":=" => "macro",
        "if" | "+++>" => "clause",
        "*>" => "principle",
        _ => return None,
    })
}

pub(super) fn report(clauses: &[SourceTerm]) -> Vec<Diagnostic> {
    let mut by_hash = HashMap::new();
    let mut warnings = Vec::new();
    for (clause, kind) in clauses.iter().filter_map(|clause| Some((clause, kind(clause)?))) {
        let first = *by_hash.entry(variant_hash(clause)).or_insert(clause);
        if !std::ptr::eq(first, clause) && are_variants(first, clause) {
            let message = format!("this {kind} repeats an earlier one");
            let warning = Diagnostic::new(Code::RepeatedDeclaration, clause.span, message);
            let warning = warning.also(first.span, "the earlier one");
            warnings.push(warning.help("both count, so answers can come twice; remove one"));
        }
    }
    let mut semantics = clauses.iter().filter_map(|clause| clause.args::<1>("semantics"));
    if let Some([first]) = semantics.next() {
        warnings.extend(semantics.map(|[later]| {
            Diagnostic::new(Code::RepeatedDeclaration, later.span, "only the first `semantics` declaration counts")
                .also(first.span, "this is the first")
        }));
    }
    warnings
}
