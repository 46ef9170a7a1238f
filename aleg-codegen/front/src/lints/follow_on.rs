//! Holding back the complaints that may be due only to text that could not be read.

use ale_syntax::{Code, Diagnostic, Severity, Source, SourceTerm, Span};
use std::collections::{BTreeSet, HashSet};

/// Mistakes that a missing declaration causes. Their messages start with the name at fault, in backquotes.
const MISSING_NAMES: &[Code] = &[
    Code::UndefinedType,
    Code::UndefinedFeature,
    Code::UndefinedMacro,
    Code::IllFormedDescription,
    Code::UndefinedPredicate,
    Code::UndeclaredConstrainedType,
    Code::MistakeInUnusedMacro,
];
/// Mistakes that a missing type declaration causes.
const MISSING_TYPES: &[Code] = &[
    Code::MissingJoin,
    Code::SeveralIntroducers,
    Code::IncompatibleRestrictions,
    Code::UnsatisfiableRule,
    Code::UnsatisfiableClause,
    Code::UnsatisfiableConstraint,
];
/// Mistakes that any missing clause can cause.
const MISSING_CLAUSES: &[Code] = &[Code::CannotGenerate, Code::UndefinedSemantics, Code::MistakenDeclaration];

/// The clauses that errors in reading have lost.
#[derive(Default)]
pub(crate) struct Unread<'a> {
    words: HashSet<&'a str>,
    /// Whether a whole file is lost, which could declare anything.
    has_file: bool,
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

impl<'a> Unread<'a> {
    /// Takes the text around each of the loader's errors, up to the clauses on either side, to be lost.
    pub(crate) fn new(diagnostics: &[Diagnostic], clauses: &[SourceTerm], sources: &'a [Source]) -> Self {
        let errors: Vec<_> = diagnostics.iter().filter(|it| it.code.severity() == Severity::Error).collect();
        if errors.is_empty() {
            return Self::default();
        }
        let mut read: Vec<Span> = clauses.iter().map(|clause| clause.span).collect();
        read.sort_unstable();
        let gaps: BTreeSet<_> =
            errors.iter().map(|error| (error.span.file, read.partition_point(|span| *span < error.span))).collect();
        let text = |(file, next): (u32, usize)| {
            let text = &*sources.get(file as usize)?.text;
            let neighbour = |index: usize| read.get(index).filter(|span| span.file == file);
            let start = neighbour(next.wrapping_sub(1)).map_or(0, |span| span.end as usize);
            text.get(start..neighbour(next).map_or(text.len(), |span| span.start as usize))
        };
        let has_file = errors.iter().any(|error| error.code == Code::UnreadableFile);
        Self { words: gaps.into_iter().filter_map(text).flat_map(words).collect(), has_file }
    }

    /// Whether the lost text could make `diagnostic` go away.
    pub(crate) fn may_explain(&self, diagnostic: &Diagnostic) -> bool {
        let is_lost = |word: &str| self.has_file || self.words.contains(word);
        let has_any = self.has_file || !self.words.is_empty();
        match &diagnostic.code {
            _ if !has_any => false,
            code if MISSING_NAMES.contains(code) => {
                let name = diagnostic.message.split('`').nth(1).unwrap_or_default();
                words(name.rsplit_once('/').map_or(name, |(name, _arity)| name)).next().is_some_and(is_lost)
            }
            code if MISSING_TYPES.contains(code) => ["sub", "intro"].into_iter().any(is_lost),
            code => MISSING_CLAUSES.contains(code),
        }
    }
}
