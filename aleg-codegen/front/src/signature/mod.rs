//! Checks a grammar's type declarations and builds the tables of its signature.
//!
//! After it every type and feature has its number, any two types with a common subtype have a join, and each feature
//! has one introducer and one slot. Later passes see no type declaration.

mod clauses;
mod cycles;
mod declared;
mod features;
mod file;
mod joins;
mod notes;
mod order;
mod slots;
mod spelling;
#[cfg(test)]
mod tests;

pub(crate) use cycles::find as find_cycles;
pub(crate) use file::is_signature_file;
pub(crate) use order::{Subtyping, order_types};
pub(crate) use slots::assign as assign_slots;
pub(crate) use spelling::Misspelling;

use ale_core::signature::Hierarchy;
use ale_ir::program::TermRestriction;
use ale_syntax::{Diagnostic, Name, Severity, Source, SourceTerm, quote_atom};
use declared::Declared;
use std::collections::HashMap;

/// The most diagnostics of one kind that a check reports, where their number could be quadratic.
const MAX_REPORTS: usize = 50;
/// The most places that one diagnostic marks beside its own.
const MAX_PLACES: usize = 8;

/// What the type declarations come to.
#[derive(Debug, Default)]
pub(crate) struct CheckedSignature {
    pub hierarchy: Hierarchy,
    pub term_restrictions: Vec<TermRestriction>,
}

/// Whether `clause` belongs to the signature.
pub(crate) fn is_declaration(clause: &SourceTerm) -> bool {
    declares_type(clause) || matches!(clause.functor(), Some(("ext" | "signature", [_])))
}

/// Whether `clause` is a `sub` or an `intro` declaration.
pub(crate) fn declares_type(clause: &SourceTerm) -> bool {
    matches!(clause.functor(), Some(("sub" | "intro", [_, _])))
}

/// Puts the declarations that a file in TDL comes to in the place of any that the grammar's own clauses have.
pub(crate) fn replace_types(own: &mut Vec<SourceTerm>, types: Vec<SourceTerm>, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.extend(own.iter().find(|clause| declares_type(clause)).map(clauses::overridden));
    own.retain(|clause| !declares_type(clause));
    own.extend(types);
}

fn read(
    declarations: &[SourceTerm],
    signature_file: Option<(u32, &Source)>,
    spellings: &HashMap<Name, Name>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Declared {
    let mut declared = Declared::new();
    declared.spellings.clone_from(spellings);
    if let Some((index, source)) = signature_file {
        file::read(index, &source.text, &mut declared, diagnostics);
    }
    clauses::read(declarations, signature_file.is_some(), &mut declared, diagnostics);
    declared
}

/// The names in the signature that look like slips, going by all of a grammar's `clauses`.
pub(crate) fn misspellings(clauses: &[SourceTerm], signature_file: Option<(u32, &Source)>) -> Vec<Misspelling> {
    let is_computed = |clause: &SourceTerm| clause.args::<2>(":-").is_some_and(|[head, _]| is_declaration(head));
    if clauses.iter().any(is_computed) {
        return Vec::new();
    }
    spelling::find(&read(clauses, signature_file, &HashMap::new(), &mut Vec::new()), clauses)
}

/// The signature that `declarations` and the `type_hierarchy` file define, or `None` if it has errors.
/// Each name in `spellings` is read as the one given for it.
pub(crate) fn build(
    declarations: &[SourceTerm],
    signature_file: Option<(u32, &Source)>,
    spellings: &HashMap<Name, Name>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<CheckedSignature> {
    let first_new = diagnostics.len();
    let mut declared = read(declarations, signature_file, spellings, diagnostics);
    notes::report(&declared, diagnostics);
    declared.adopt_orphans();
    let (mut hierarchy, numbers) = order::number(&declared, diagnostics)?;
    let has_joins = joins::check(&hierarchy, diagnostics);
    let term_restrictions = features::inherit(&mut hierarchy, &declared, &numbers, has_joins, diagnostics)?;
    if diagnostics[first_new..].iter().any(|diagnostic| diagnostic.code.severity() == Severity::Error) {
        return None;
    }
    slots::assign(&mut hierarchy).map_err(|error| diagnostics.push(error)).ok()?;
    Some(CheckedSignature { hierarchy, term_restrictions })
}

/// "`a`, `b` and `c`", cut short if there are many.
fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 8;
    let mut names = names.into_iter();
    let mut parts: Vec<String> = names.by_ref().take(SHOWN).map(|name| format!("`{name}`")).collect();
    let more = names.count();
    if more > 0 {
        parts.push(format!("{more} more"));
    }
    match parts.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => parts.concat(),
    }
}

/// "[a, b]", as it is typed in a declaration.
fn bracketed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    format!("[{}]", names.into_iter().map(quote_atom).collect::<Vec<_>>().join(", "))
}

/// A name like `wanted` that no type has, as it is typed.
fn unused_name(hierarchy: &Hierarchy, mut wanted: String) -> String {
    while hierarchy.types.iter().any(|ty| *ty.name == wanted) {
        wanted.push('_');
    }
    quote_atom(&wanted).into_owned()
}
