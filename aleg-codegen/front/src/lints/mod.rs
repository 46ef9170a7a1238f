//! Warnings about grammars that compile, but probably not as meant.
//!
//! A lint runs none of the grammar's goals, takes time in proportion to the grammar, and says nothing when in doubt.

mod absent;
mod asserted;
mod causes;
mod dead_rules;
mod follow_on;
mod graph;
mod identity;
mod macros;
mod mistaken;
mod provenance;
mod repeated;
mod search;
mod singletons;
mod unsatisfiable;

pub(crate) use causes::{blame_unused_types, fold_effects};
pub(crate) use dead_rules::report as dead_rules;
pub(crate) use follow_on::Unread;
pub(crate) use unsatisfiable::explain_entry;

use crate::ale::declarations::Declarations;
use crate::common::CompileUnit;
use crate::trale::Extensions;
use ale_api::Grammar;
use ale_syntax::{Diagnostic, SourceTerm, Span};

/// The lints of the clauses as they were read, before any declaration is computed.
pub(crate) fn written(unit: &mut CompileUnit, clauses: &[SourceTerm]) {
    unit.diagnostics.extend(singletons::report(clauses, &unit.loaded.sources));
    unit.diagnostics.extend(repeated::report(clauses));
    unit.diagnostics.extend(asserted::report(clauses, &unit.loaded.directives));
    unit.diagnostics.extend(mistaken::report(clauses, &unit.loaded.directives));
}

/// The lints of the resolved program.
pub(crate) fn resolved(
    unit: &mut CompileUnit,
    declarations: &Declarations,
    extensions: &Extensions,
    grammar: &Grammar,
) {
    unit.diagnostics.extend(unsatisfiable::clauses(grammar));
    unit.diagnostics.extend(identity::report(grammar.program()));
    macros::report(unit, declarations, grammar);
    if !unit.has_errors() {
        unit.diagnostics.extend(absent::report(declarations, extensions));
    }
}

/// How many places a diagnostic that stands for many labels beside its own.
const SHOWN: usize = 7;

/// Labels the first few of `others` in a diagnostic that stands for them all.
fn fold(diagnostic: Diagnostic, others: impl IntoIterator<Item = (Span, String)>) -> Diagnostic {
    others.into_iter().take(SHOWN).fold(diagnostic, |diagnostic, (span, label)| diagnostic.also(span, label))
}

/// The head and body of a macro's definition.
fn macro_definition(clause: &SourceTerm) -> Option<&[SourceTerm; 2]> {
    clause.args("macro").or_else(|| clause.args(":="))
}
