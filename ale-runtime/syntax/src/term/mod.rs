//! Terms as the reader gives them.

mod operators;
mod stored;
mod writer;

pub use operators::{Dialect, Operator, OperatorKind, Operators};
pub use stored::{start_of_term, to_term};
pub use writer::{quote_atom, write_term};

use crate::{Name, Span};
use ale_core::codec;

/// What the name of each variable that the compiler makes has in it. The reader takes it for no part of a name.
const HIDDEN_MARK: char = '#';

/// A term and where it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct SourceTerm {
    /// What was written.
    pub kind: SourceTermKind,
    /// Where.
    pub span: Span,
}
codec!(struct SourceTerm { kind, span });

/// The forms of a term.
#[derive(Clone, Debug, PartialEq)]
pub enum SourceTermKind {
    /// A variable; each `_` is a different one.
    Var(Name),
    /// An atom, `[]` included.
    Atom(Name),
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// Text in double quotes, which stands for its list of character codes.
    Text(Name),
    /// A name applied to at least one argument.
    Compound(Name, Vec<SourceTerm>),
    /// At least one element, and the tail if it is neither `[]` nor a list. Flat, so length costs no stack.
    List(Vec<SourceTerm>, Option<Box<SourceTerm>>),
}
codec!(
    enum SourceTermKind {
        Var(name),
        Atom(name),
        Int(value),
        Float(value),
        Text(text),
        Compound(name, args),
        List(items, tail),
    }
);

impl SourceTerm {
    /// An atom.
    pub fn atom(name: &str, span: Span) -> Self {
        Self { kind: SourceTermKind::Atom(name.into()), span }
    }

    /// A variable.
    pub fn var(name: &str, span: Span) -> Self {
        Self { kind: SourceTermKind::Var(name.into()), span }
    }

    /// A variable that no source can mention. Those with the same `name` are one.
    pub fn hidden_var(name: &str, span: Span) -> Self {
        Self::var(&format!("{name}{HIDDEN_MARK}"), span)
    }

    /// A variable that no source can mention. Those with the same `number` are one.
    pub fn numbered_var(number: usize, span: Span) -> Self {
        Self::var(&format!("_{HIDDEN_MARK}{number}"), span)
    }

    /// Whether a variable of this name is from [`SourceTerm::hidden_var`] or [`SourceTerm::numbered_var`].
    pub fn is_hidden(variable: &str) -> bool {
        variable.contains(HIDDEN_MARK)
    }

    /// A compound term, or an atom if there are no arguments.
    pub fn compound(name: &str, args: Vec<SourceTerm>, span: Span) -> Self {
        if args.is_empty() {
            return Self::atom(name, span);
        }
        Self { kind: SourceTermKind::Compound(name.into(), args), span }
    }

    /// A list that ends in `tail`, or in `[]` without one.
    pub fn list(mut items: Vec<SourceTerm>, tail: Option<SourceTerm>, span: Span) -> Self {
        let tail = match tail {
            Some(SourceTerm { kind: SourceTermKind::List(more, tail), .. }) => {
                items.extend(more);
                tail
            }
            Some(tail) if tail.is_atom("[]") => None,
            tail => tail.map(Box::new),
        };
        if items.is_empty() {
            return tail.map_or_else(|| Self::atom("[]", span), |tail| *tail);
        }
        Self { kind: SourceTermKind::List(items, tail), span }
    }

    /// The name and arguments of an atom or a compound term.
    pub fn functor(&self) -> Option<(&str, &[SourceTerm])> {
        match &self.kind {
            SourceTermKind::Atom(name) => Some((name, &[])),
            SourceTermKind::Compound(name, args) => Some((name, args)),
            _ => None,
        }
    }

    /// The arguments, if the term is `name` applied to `N` of them.
    pub fn args<const N: usize>(&self, name: &str) -> Option<&[SourceTerm; N]> {
        let (_, args) = self.functor().filter(|(own, _)| *own == name)?;
        args.try_into().ok()
    }

    /// Splits `left OPERATOR right`, where the right part is optional.
    pub fn split_optional(&self, operator: &str) -> (&SourceTerm, Option<&SourceTerm>) {
        self.args(operator).map_or((self, None), |[left, right]| (left, Some(right)))
    }

    /// Whether the term is the atom `name`.
    pub fn is_atom(&self, name: &str) -> bool {
        self.args::<0>(name).is_some()
    }

    /// The text of an atom or a number: what can name a type, a feature or a word.
    pub fn constant(&self) -> Option<Name> {
        match &self.kind {
            SourceTermKind::Atom(name) => Some(name.clone()),
            SourceTermKind::Int(value) => Some(value.to_string().into()),
            SourceTermKind::Float(value) => Some(format!("{value:?}").into()),
            _ => None,
        }
    }

    /// The name that was probably meant by words with hyphens between them, such as `arg-st`.
    pub fn hyphenated(&self) -> Option<String> {
        let words: Option<Vec<Name>> = self.operands("-").into_iter().map(Self::constant).collect();
        words.filter(|words| words.len() > 1).map(|words| words.join("-"))
    }

    /// The elements of a proper list.
    pub fn items(&self) -> Option<&[SourceTerm]> {
        match &self.kind {
            SourceTermKind::List(items, None) => Some(items),
            _ => self.is_atom("[]").then_some(&[]),
        }
    }

    /// The operands of a chain of the infix operator `name`, however it is bracketed.
    pub fn operands(&self, name: &str) -> Vec<&SourceTerm> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match term.args(name) {
                Some([left, right]) => pending.extend([right, left]),
                None => found.push(term),
            }
        }
        found
    }

    /// The arguments of a compound term, or the elements and the tail of a list.
    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut SourceTerm> {
        let (parts, tail) = match &mut self.kind {
            SourceTermKind::Compound(_, args) => (&mut args[..], None),
            SourceTermKind::List(items, tail) => (&mut items[..], tail.as_deref_mut()),
            _ => (Default::default(), None),
        };
        parts.iter_mut().chain(tail)
    }

    /// The term and all its subterms, from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &SourceTerm> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match &term.kind {
                SourceTermKind::Compound(_, args) => pending.extend(args.iter().rev()),
                SourceTermKind::List(items, tail) => pending.extend(items.iter().chain(tail.as_deref()).rev()),
                _ => {}
            }
            Some(term)
        })
    }
}
