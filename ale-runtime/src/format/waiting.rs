//! A suspended goal as the formats show it.

use crate::grammar::Grammar;
use crate::label::Label;
use crate::store::{Cells, Ref};
use crate::structure::{Node, Structure};
use crate::syntax::Span;

pub(super) struct Waiting<'a> {
    /// The relation, rule or type whose declaration suspended the goal.
    pub name: &'a str,
    /// The nodes that its condition and its goal mention.
    pub args: Vec<Node<'a>>,
    grammar: &'a Grammar,
    condition: Span,
}

impl<'a> Waiting<'a> {
    /// The goal that a frame of the residue resumes, unless that is one of the runtime's own.
    pub(super) fn new(structure: &'a Structure, frame: Ref) -> Option<Self> {
        let (grammar, label) = (structure.grammar(), Label(structure.get(frame.slot(0)).as_count()));
        let predicate = grammar.program().predicates.get(label.index()).filter(|_| label >= Label::FIRST_PREDICATE)?;
        let args = (2..structure.get(frame).width()).map(|slot| structure.node(frame.slot(slot))).collect();
        let condition = predicate.clauses.first().map(|clause| clause.span).unwrap_or_default();
        Some(Self { name: predicate.written_name(), args, grammar, condition })
    }

    /// The file, number and text of the line on which the condition starts.
    pub(super) fn line(&self) -> Option<(&'a str, usize, &'a str)> {
        let sources = &self.grammar.tables().archive.get().sources;
        let source = sources.get(self.condition.file as usize).filter(|_| self.condition.is_known())?;
        let number = source.line_column(self.condition.start).0;
        Some((&source.path, number, source.line(number).trim()))
    }
}
