//! What the two phases give.

use crate::report::Location;
use ale_api::{Grammar, Structure};
use ale_core::signature::Signature;
use ale_ir::program::Program;
use ale_syntax::{Diagnostic, Dialect, Severity, Source, SourceTerm, Span};
use std::path::PathBuf;

/// The outcome of the static phase: the diagnostics, and as much of the grammar as could be built.
#[derive(Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// Errors, warnings and notes: those that cause others first, and then in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// The text that spans refer to.
    pub sources: Vec<Source>,
    /// Exactly the files that were read.
    pub files: Vec<PathBuf>,
    /// The dialect that was chosen or detected.
    pub dialect: Dialect,
    /// Every declaration and Prolog clause that could be read, in load order.
    pub clauses: Vec<SourceTerm>,
    /// The grammar without its lexicon. It is not handed out, since one with errors must not run.
    pub(super) open: Option<Grammar>,
}

impl Analysis {
    /// The diagnostics that keep the grammar from compiling.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.code.severity() == Severity::Error)
    }

    /// The file, line and column of a span; `None` if it is in no file.
    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        Location::of(&self.sources, span)
    }

    /// The types and features, unless their declarations have errors.
    pub fn signature(&self) -> Option<&Signature> {
        self.open.as_ref().map(|grammar| &*grammar.tables().signature)
    }

    /// The predicates, the macros and their names, if there is a signature. A description with a mistake is `bot` here.
    pub fn program(&self) -> Option<&Program> {
        self.open.as_ref().map(Grammar::program)
    }

    /// The most general satisfier of a type of TDL, given as an atom. In that dialect, building one runs no goal.
    pub(crate) fn tdl_constraint(&self, ty: &str) -> Option<Structure> {
        let mut session = self.open.as_ref().filter(|_| self.dialect == Dialect::Tdl)?.session();
        session.mgsat(ty).ok()?.next()?.ok()
    }
}

/// The outcome of compiling.
#[derive(Debug)]
pub struct Compilation {
    /// The grammar, unless there was an error.
    pub grammar: Option<Grammar>,
    /// Errors, warnings and notes: those that cause others first, and then in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// The text that spans refer to.
    pub sources: Vec<Source>,
    /// Exactly the files that were read.
    pub files: Vec<PathBuf>,
    /// The files that were looked for and not found. The outcome may change once one of them exists.
    pub missing_files: Vec<PathBuf>,
}
