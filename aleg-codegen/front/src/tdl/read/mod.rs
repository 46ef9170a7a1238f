//! From the text of a TDL file to its statements.
//!
//! After it no list and no path is left: a body is a flat list of [`Gesture`]s, so later passes need no recursion.

mod body;
mod lexer;
mod scanner;
mod statements;
#[cfg(test)]
mod tests;

pub(super) use scanner::Scanner;
pub(super) use statements::TdlReader;

use ale_syntax::{Name, Span};

/// The types that the notations for lists stand for. The settings give their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ListType {
    Any,
    Cons,
    Null,
    Difference,
}

/// The features of lists and difference lists.
pub(super) const FIRST: &str = "first";
pub(super) const REST: &str = "rest";
pub(super) const LIST: &str = "list";
pub(super) const LAST: &str = "last";

/// A [`Stroke`](ale_forest::Stroke) as it is written. The names of types and features are in lower case.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Gesture {
    Type(Name),
    List(ListType),
    Text(Name),
    Tag(u32),
    Enter(Name),
    Leave,
}

/// All that a definition says, each part with its place.
pub(super) type Gestures = Vec<(Gesture, Span)>;

/// One `(stem inflected)` of a `%suffix` or `%prefix`, with its backslashes.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct WrittenAffix {
    pub is_suffix: bool,
    pub stem: String,
    pub inflected: String,
    pub span: Span,
}

/// A `%(letter-set ...)` or `%(wild-card ...)`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct LetterSet {
    /// `!` or `?`, and then one character.
    pub name: [char; 2],
    pub letters: String,
}

/// A type, an addendum or an instance.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct TdlDefinition {
    /// In lower case.
    pub name: Name,
    /// Where the name is.
    pub span: Span,
    pub is_addendum: bool,
    pub affixes: Vec<WrittenAffix>,
    pub body: Gestures,
    /// Whether a syntax error has cut the body short.
    pub is_broken: bool,
}

impl TdlDefinition {
    /// The gestures that are made at the root.
    pub fn outermost(&self) -> impl Iterator<Item = &(Gesture, Span)> {
        let mut depth = 0;
        self.body.iter().filter(move |(gesture, _)| {
            let is_outermost = depth == 0;
            match gesture {
                Gesture::Enter(_) => depth += 1,
                Gesture::Leave => depth -= 1,
                _ => {}
            }
            is_outermost
        })
    }
}

/// What the definitions between `:begin` and `:end` are.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Environment {
    Types,
    /// With their status, if they have one.
    Instances(Option<Name>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Statement {
    Definition(TdlDefinition),
    Letters(LetterSet),
    Begin(Environment, Span),
    End(Environment, Span),
    Include(String, Span),
}
