//! A suspended goal as the formats show it.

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
        let (grammar, label) = (structure.grammar(), Label(structure.get(frame.slot(0)).as_count()));
        let caption = grammar.tables().caption(label)?;
        let args = (2..structure.get(frame).width()).map(|slot| structure.node(frame.slot(slot))).collect();
        Some(Self { name: &caption.name, args, grammar, condition: caption.span })
    }

    /// The file, number and text of the line on which the condition starts.
    pub fn line(&self) -> Option<(&'a str, usize, &'a str)> {
        let source = Source::of(&self.grammar.archive().sources, self.condition)?;
        let number = source.line_number(self.condition.start);
        Some((&source.path, number, source.line(number).trim()))
    }
}
