//! The grammar as it was written.

use super::{LexicalHistory, NodeLabels};
use ale_core::codec;
use ale_syntax::{Dialect, Name, Source, SourceTerm, Span};

/// TRALE's facts that say what a sentence's parses must satisfy: those of a statement, a question, a command, and any other.
pub(crate) const ROOT_FACTS: [&str; 4] = ["decl_symbol", "que_symbol", "imp_symbol", "root_symbol"];

/// How messages start that are about a grammar whose archive has no source.
pub const NO_SOURCE: &str = "this grammar was compiled without its source";

/// The grammar as it was written, for tools that show it.
#[derive(Clone, Debug, Default)]
pub struct Archive {
    /// The files, by the numbers that spans have.
    pub sources: Vec<Source>,
    /// Every declaration and Prolog clause but the signature and the lexical entries, computed ones included.
    pub declarations: Vec<SourceTerm>,
    /// The lexical entries that were left out of the lexicon.
    pub unsatisfiable: Vec<UnsatisfiableEntry>,
    /// The names for the nodes of trees.
    pub labels: NodeLabels,
    /// The lexical rules that made each entry.
    pub history: LexicalHistory,
    /// Whether the grammar was compiled without its source.
    pub lacks_source: bool,
}
codec!(struct Archive { sources, declarations, unsatisfiable, labels, history, lacks_source });

/// A lexical entry that no structure satisfies.
#[derive(Clone, Debug)]
pub struct UnsatisfiableEntry {
    /// Its word.
    pub word: Name,
    /// Where it is.
    pub span: Span,
}
codec!(struct UnsatisfiableEntry { word, span });

impl Archive {
    /// Only what answers and messages depend on: the files' names and lines, the unsatisfiable entries, what
    /// trees show, and TRALE's root symbols.
    #[must_use]
    pub fn without_source(&self, dialect: Dialect) -> Self {
        let changes_answers = |fact: &&SourceTerm| {
            dialect == Dialect::Trale && ROOT_FACTS.iter().any(|name| fact.args::<1>(name).is_some())
        };
        Self {
            sources: self.sources.iter().map(Source::without_text).collect(),
            declarations: self.declarations.iter().filter(changes_answers).cloned().collect(),
            unsatisfiable: self.unsatisfiable.clone(),
            labels: self.labels.clone(),
            history: self.history.clone(),
            lacks_source: true,
        }
    }

    /// The place, as `file:line`, of an unsatisfiable entry for `word`.
    pub fn unsatisfiable_at(&self, word: &str) -> Option<String> {
        let entry = self.unsatisfiable.iter().find(|entry| &*entry.word == word)?;
        let source = Source::of(&self.sources, entry.span)?;
        Some(format!("{}:{}", source.path, source.line_number(entry.span.start)))
    }

    /// Whether the text of the grammar is there to show.
    pub fn has_source(&self) -> bool {
        !self.lacks_source
    }
}
