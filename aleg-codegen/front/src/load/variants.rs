//! Comparing terms apart from their places and the names of their variables.

use ale_syntax::{SourceTerm, SourceTermKind};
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

pub(crate) fn are_variants(first: &SourceTerm, second: &SourceTerm) -> bool {
    parts(first).eq(parts(second))
}

/// A hash that variants share.
pub(crate) fn variant_hash(term: &SourceTerm) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts(term).for_each(|part| part.hash(&mut hasher));
    hasher.finish()
}
