//! The loop that a limit is blamed on.

use crate::grammar::Archive;
use ale_core::store::Label;
use ale_core::tables::Tables;
use ale_syntax::{Source, Span};

/// A loop, in words.
pub(crate) struct LoopFinding {
    /// What loops, and where that is written.
    pub(crate) subject: String,
    pub(crate) places: Vec<String>,
    /// Whether that is one or more rules, which run under no other.
    pub(crate) is_rule: bool,
    /// What it does.
    pub(crate) behaviour: String,
    /// Whether it could come to an end all the same.
    pub(crate) may_end: bool,
}

impl LoopFinding {
    /// An endless loop of the predicates with these labels.
    pub(crate) fn of(tables: &Tables, labels: &[Label], behaviour: impl Into<String>) -> Self {
        let captions = || labels.iter().filter_map(|&label| tables.caption(label));
        Self {
            subject: captions().map(|caption| &*caption.title).collect::<Vec<_>>().join(" and "),
            places: captions().filter_map(|caption| place(tables, caption.span)).collect(),
            is_rule: false,
            behaviour: behaviour.into(),
            may_end: false,
        }
    }
}

/// `file:line`, if `span` is in one of the grammar's files.
pub(crate) fn place(tables: &Tables, span: Span) -> Option<String> {
    let source = Source::of(&tables.archive.get::<Archive>().sources, span)?;
    Some(format!("{}:{}", source.path, source.line_number(span.start)))
}
