//! The things that a grammar names, and the places where it names them.

use ale_syntax::{Name, Span};
use std::sync::Arc;

/// What a name stands for. Each kind has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A type.
    Type,
    /// A feature.
    Feature,
    /// A macro.
    Macro,
    /// A predicate of definite clauses. In TRALE a function is one too, with its result as one more argument.
    Relation,
    /// A function of ALE.
    Function,
    /// A Prolog predicate.
    Prolog,
    /// A phrase structure rule.
    Rule,
    /// A lexical rule.
    LexicalRule,
    /// A word of the lexicon.
    Word,
    /// A lexical entry of TDL, which has a name besides its words.
    Entry,
    /// Any other instance of TDL, such as a start symbol.
    Instance,
}

impl SymbolKind {
    /// What the manual calls it, such as `lexical rule`.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Feature => "feature",
            Self::Macro => "macro",
            Self::Relation => "predicate",
            Self::Function => "function",
            Self::Prolog => "Prolog predicate",
            Self::Rule => "rule",
            Self::LexicalRule => "lexical rule",
            Self::Word => "word",
            Self::Entry => "entry",
            Self::Instance => "instance",
        }
    }
}

/// Something that a grammar names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Symbol {
    /// What it is.
    pub kind: SymbolKind,
    /// Its name, without quotes. In TDL it is in lower case.
    pub name: Arc<str>,
    /// The number of arguments of a macro, a predicate or a function, and otherwise 0.
    pub arity: usize,
}

impl Symbol {
    pub(super) fn new(kind: SymbolKind, name: impl Into<Name>, arity: usize) -> Self {
        Self { kind, name: name.into(), arity }
    }
}

/// A place where a name is written, whether it is defined or used there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mention {
    /// What the name stands for.
    pub symbol: Arc<Symbol>,
    /// The name alone, with the quotes of a Prolog atom.
    pub span: Span,
    /// Whether it is inside double quotes.
    pub(super) is_in_text: bool,
}

/// A place where something is defined.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DefinitionSite {
    /// What is defined.
    pub symbol: Arc<Symbol>,
    /// Its name there.
    pub name: Span,
    /// The whole declaration.
    pub whole: Span,
}

/// A change to a grammar's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replacement {
    /// What goes; it may be empty.
    pub span: Span,
    /// What comes in its place.
    pub text: String,
}

pub(super) fn span_of(file: u32, range: std::ops::Range<usize>) -> Span {
    Span { file, start: range.start as u32, end: range.end as u32 }
}

pub(super) fn range_of(span: Span) -> std::ops::Range<usize> {
    span.start as usize..span.end as usize
}
