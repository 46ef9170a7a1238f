//! Follows the body of a definition token by token, however it ends.

use super::tokens::{PieceKind, TdlPiece};
use crate::index::cursor::{NodeStep, return_to};

const FIRST: NodeStep = NodeStep::Into("first");
const REST: NodeStep = NodeStep::Into("rest");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Awaited {
    #[default]
    Value,
    Feature,
    /// After a feature: a full stop that goes on with the path, or the value.
    PathOrValue,
}

/// A bracket that is open.
struct TdlBracket {
    is_list: bool,
    /// The number of steps before it, and before a list's present element.
    start: usize,
    element: usize,
}

#[derive(Default)]
pub(super) struct BodyFollower<'a> {
    pub awaited: Awaited,
    /// The way to the present node.
    pub steps: Vec<NodeStep<'a>>,
    brackets: Vec<TdlBracket>,
}

impl<'a> BodyFollower<'a> {
    pub fn restart(&mut self) {
        self.awaited = Awaited::Value;
        self.steps.clear();
        self.brackets.clear();
    }

    /// Whether the next name is a supertype, or a feature of the root.
    pub fn is_at_root(&self) -> bool {
        let is_in_value = || self.steps.iter().rev().any(|step| matches!(step, NodeStep::Into(_)));
        self.brackets.len() <= 1 && !is_in_value()
    }

    /// Whether `piece` is the full stop of the definition.
    pub fn ends_at(&self, piece: &TdlPiece) -> bool {
        piece.text == "." && self.brackets.is_empty()
    }

    fn open(&mut self, is_list: bool, way_in: Option<NodeStep<'a>>) {
        let start = self.steps.len();
        self.steps.extend(way_in);
        self.brackets.push(TdlBracket { is_list, start, element: self.steps.len() });
        self.steps.extend(is_list.then_some(FIRST));
    }

    /// Takes a comma, or the full stop before the rest of a list.
    fn separate(&mut self, mark: &str) {
        match self.brackets.last_mut() {
            Some(list) if list.is_list => {
                self.steps.truncate(list.element);
                self.steps.push(REST);
                list.element += 1;
                self.steps.extend((mark == ",").then_some(FIRST));
            }
            Some(features) if mark == "," => {
                return_to(&mut self.steps, features.element);
                features.element = self.steps.len();
                self.awaited = Awaited::Feature;
            }
            _ => {}
        }
    }

    pub fn take(&mut self, piece: &TdlPiece<'a>) {
        let awaited = std::mem::take(&mut self.awaited);
        match (piece.kind, piece.text) {
            (PieceKind::Name, name) if awaited == Awaited::Feature => {
                self.steps.push(NodeStep::Into(name));
                self.awaited = Awaited::PathOrValue;
            }
            (PieceKind::Name, name) => self.steps.push(NodeStep::Is(name)),
            (PieceKind::Mark, ".") if awaited == Awaited::PathOrValue => self.awaited = Awaited::Feature,
            (PieceKind::Mark, mark @ ("," | ".")) => self.separate(mark),
            (PieceKind::Mark, "[") => {
                self.open(false, None);
                self.awaited = Awaited::Feature;
            }
            (PieceKind::Mark, "<") => self.open(true, None),
            (PieceKind::Mark, "<!") => self.open(true, Some(NodeStep::Into("list"))),
            (PieceKind::Mark, "]" | ">" | "!>") => {
                if let Some(bracket) = self.brackets.pop() {
                    return_to(&mut self.steps, bracket.start);
                }
            }
            (PieceKind::Nameless, text) if text.starts_with(';') || text.starts_with("#|") => self.awaited = awaited,
            _ => {}
        }
    }
}
