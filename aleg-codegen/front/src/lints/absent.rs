//! Notes on the parts that a grammar does without.

use crate::ale::declarations::{Declarations, PhraseRule};
use crate::ale::rules::{Keyword, lines};
use crate::trale::Extensions;
use ale_syntax::{Code, Diagnostic, Span};

fn note(code: Code, start: &str, parts: &[(bool, &str)]) -> Option<Diagnostic> {
    let absent: Vec<String> =
        parts.iter().filter(|(is_absent, _)| *is_absent).map(|(_, part)| format!("no {part}")).collect();
    (!absent.is_empty()).then(|| Diagnostic::new(code, Span::default(), format!("{start} {}", absent.join(", "))))
}

pub(super) fn report(declarations: &Declarations, extensions: &Extensions) -> impl Iterator<Item = Diagnostic> + use<> {
    let Declarations { entries, lexical_rules, rules, relations, functions, semantics, .. } = declarations;
    let parts = [
        (entries.is_empty(), "lexical entries"),
        (lexical_rules.is_empty(), "lexical rules"),
        (rules.is_empty(), "phrase structure rules"),
        (relations.is_empty(), "definite clauses"),
        (functions.is_empty() && extensions.funs.is_empty(), "functions"),
    ];
    let is_chain = |rule: &PhraseRule| lines(rule, &mut Vec::new()).iter().any(|line| line.keyword == Keyword::SemHead);
    let for_generation = [
        (semantics.is_none(), "`semantics` declaration"),
        (semantics.is_some() && !rules.iter().any(is_chain), "chain rules"),
        (semantics.is_some() && rules.iter().all(is_chain), "non-chain rules"),
    ];
    let generation = note(Code::AbsentForGeneration, "for generation, the grammar has", &for_generation);
    note(Code::AbsentParts, "the grammar has", &parts).into_iter().chain(generation)
}
