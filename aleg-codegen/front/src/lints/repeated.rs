//! Declarations that are there twice, and so give each of their answers twice.

use crate::ale::declarations::is_declaration;
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// One node of a term, without its place. Variables are numbered in the order of their first occurrence.
#[derive(PartialEq, Hash)]
enum TermPart<'a> {
    Variable(usize),
    Named(&'a str, usize),
    Int(i64),
    Float(u64),
    Text(&'a str),
    List { length: usize, has_tail: bool },
}

fn parts(clause: &SourceTerm) -> impl Iterator<Item = TermPart<'_>> {
    let mut first_seen = HashMap::new();
    clause.subterms().enumerate().map(move |(index, part)| match &part.kind {
        SourceTermKind::Var(name) if &**name == "_" => TermPart::Variable(index),
        SourceTermKind::Var(name) => TermPart::Variable(*first_seen.entry(name).or_insert(index)),
        SourceTermKind::Atom(name) => TermPart::Named(name, 0),
        SourceTermKind::Compound(name, args) => TermPart::Named(name, args.len()),
        SourceTermKind::Int(value) => TermPart::Int(*value),
        SourceTermKind::Float(value) => TermPart::Float(value.to_bits()),
        SourceTermKind::Text(text) => TermPart::Text(text),
        SourceTermKind::List(items, tail) => TermPart::List { length: items.len(), has_tail: tail.is_some() },
    })
}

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
        let mut hasher = DefaultHasher::new();
        parts(clause).for_each(|part| part.hash(&mut hasher));
        let first = *by_hash.entry(hasher.finish()).or_insert(clause);
        if !std::ptr::eq(first, clause) && parts(first).eq(parts(clause)) {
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
