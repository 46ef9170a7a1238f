//! Tells TRALE grammars from ALE grammars.

use super::Loaded;
use crate::signature::declares_type;
use ale_syntax::SourceTerm;

/// Whether a grammar, read under TRALE's operators, uses anything that ALE 3.2 lacks.
pub(super) fn is_trale(loaded: &Loaded) -> bool {
    let clauses = || loaded.clauses.iter();
    let names_signature = clauses().any(|clause| clause.args::<1>("signature").is_some());
    loaded.signature_file.is_some()
        || (names_signature && !clauses().any(declares_type))
        || loaded.directives.iter().any(is_trale_directive)
        || clauses().any(reveals_trale)
        || (clauses().any(calls_when) && !clauses().any(defines_when))
}

fn is_trale_directive(goal: &SourceTerm) -> bool {
    match goal.functor() {
        Some(("tree_extensions", []) | ("ale_flag", [_, _] | [_, _, _])) => true,
        Some(("ensure_loaded", [file])) => file.args::<1>("trale_home").is_some(),
        _ => false,
    }
}

/// Whether a term declares part of a grammar other than the signature.
pub(crate) fn is_declaration(term: &SourceTerm) -> bool {
    matches!(
        term.functor(),
        Some(("macro" | "+++>" | "if" | "cons" | "--->" | "rule" | "lex_rule", [_, _]) | ("empty" | "semantics", [_]))
    ) || is_trale_declaration(term)
}

/// Whether a term is one of TRALE's declarations. `fun` and `forall` are also likely names for a Prolog helper.
pub(crate) fn is_trale_declaration(term: &SourceTerm) -> bool {
    match term.functor() {
        Some(("*>" | ":=" | ":==" | "~~>" | "##" | "<<<", [_, _]) | ("<<<" | ">>>" | "hidden_feat", [_])) => true,
        Some(("===", [_, rule])) => rule.args::<2>("lex_rule").is_some(),
        Some(("fun", [specs])) => specs.subterms().any(|mode| mode.is_atom("-") || mode.is_atom("+")),
        Some(("forall" | "forall_hook", [_, body])) => body.args::<2>("do").is_some(),
        _ => false,
    }
}

/// Whether a clause shows the dialect. A `fun` does so only if it declares one function with a result.
fn reveals_trale(clause: &SourceTerm) -> bool {
    let (head, _) = clause.split_optional(":-");
    match head.args("fun") {
        Some([spec]) => spec.functor().is_some_and(|(_, modes)| modes.iter().any(|mode| mode.is_atom("-"))),
        None => is_trale_declaration(head),
    }
}

fn defines_when(clause: &SourceTerm) -> bool {
    clause.args("if").is_some_and(|[head, _]| head.args::<2>("when").is_some())
}

/// Whether `when/2` is called as a goal, as opposed to in a hook or after `becomes`.
fn calls_when(clause: &SourceTerm) -> bool {
    if !matches!(clause.functor(), Some(("if" | "rule" | "cons" | "lex_rule", [_, _]))) {
        return false;
    }
    let mut pending = vec![clause];
    while let Some(term) = pending.pop() {
        match term.functor() {
            Some(("when", [_, _])) => return true,
            Some(("morphs", [rule, _])) => pending.push(rule),
            Some(("if" | "rule" | "cons" | "lex_rule" | "===>" | "goal" | ">", [_, body])) => pending.push(body),
            Some(("," | ";" | "->" | "\\+", parts)) => pending.extend(parts),
            _ => {}
        }
    }
    false
}
