//! A suspended goal as the formats show it.

use super::SourceLine;
use crate::grammar::Grammar;
use crate::structure::{Node, Structure};
use ale_core::store::{Cells, Label, Ref};
use ale_syntax::{Source, Span};

/// A suspended goal.
pub struct Waiting<'a> {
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
        let grammar = structure.grammar();
        let label = Label(structure.get(frame.slot(0)).as_count());
        let caption = grammar.tables().caption(label)?;
        let args = (2..structure.get(frame).width()).map(|slot| structure.node(frame.slot(slot))).collect();
        Some(Self { name: &caption.name, args, grammar, condition: caption.span })
    }

    /// The line on which the condition starts.
    pub fn line(&self) -> Option<SourceLine> {
        let source = Source::of(&self.grammar.archive().sources, self.condition)?;
        Some(SourceLine::new(source, source.line_number(self.condition.start)))
    }
}
