//! The Prolog terms inside `a_` atoms.

use super::list::measure;
use crate::structure::{Node, Structure};
use crate::text::{Style, write_prolog};
use ale_core::store::{Atom, Cells, Ref, TypeId, Value};
use std::fmt;
use std::iter::successors;
use std::ops::Range;

/// The Prolog term of an `a_` atom, or a part of one. It displays as `write/1` shows it.
///
/// ```
/// use ale_runtime::TermKind;
///
/// # let grammar = aleg_codegen::Builder::new().source("terms.pl", "bot sub [thing].").load()?;
/// let atom = grammar.session().mgsat("a_ age(kim, 7)")?.next().unwrap()?;
/// let term = atom.root().term().unwrap();
/// assert_eq!(term.to_string(), "age(kim,7)");
/// let TermKind::Compound("age", mut arguments) = term.kind() else { panic!() };
/// assert_eq!(arguments.next().unwrap().as_str(), Some("kim"));
/// assert_eq!(arguments.next().unwrap().as_i64(), Some(7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Term<'a> {
    structure: &'a Structure,
    pub(super) address: Ref,
}

/// The outermost part of a [`Term`]. Terms can be cyclic, so a recursive walk needs a bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TermKind<'a> {
    /// An unbound variable, with a number that is the same for all its occurrences in one structure.
    Variable(usize),
    /// An atom. The empty list is `[]`.
    Atom(&'a str),
    /// An integer.
    Integer(i64),
    /// A float.
    Float(f64),
    /// A list's head and tail.
    Pair(Term<'a>, Term<'a>),
    /// A compound term's name and arguments.
    Compound(&'a str, Arguments<'a>),
    /// A feature structure, which a hook has put inside a term.
    Structure(Node<'a>),
}

impl<'a> Node<'a> {
    /// Its term, if it is an `a_` atom.
    pub fn term(self) -> Option<Term<'a>> {
        (self.ty() == TypeId::ATOM).then(|| Term::of_atom(self))
    }
}

impl<'a> Term<'a> {
    /// The term of a node that is known to be an atom.
    #[doc(hidden)]
    pub fn of_atom(atom: Node<'a>) -> Self {
        Self { structure: atom.structure(), address: atom.slot(0).address() }
    }

    /// The term that is a structure's first root.
    pub(crate) fn of_root(structure: &'a Structure) -> Self {
        Self { structure, address: structure.root().address() }
    }

    fn at(self, address: Ref) -> Self {
        Self { address: self.structure.follow(address).address, ..self }
    }

    /// What it is, to match on.
    pub fn kind(self) -> TermKind<'a> {
        let atoms = &self.structure.grammar().tables().atoms;
        match self.structure.value(self.address) {
            Value::Var(at) => TermKind::Variable(at.index()),
            Value::Atom(atom) => TermKind::Atom(atoms.name(atom)),
            Value::Int(value) => TermKind::Integer(value),
            Value::Float(value) => TermKind::Float(value),
            Value::Pair(at) => TermKind::Pair(self.at(at.slot(0)), self.at(at.slot(1))),
            Value::Compound(name, arity, _) => {
                TermKind::Compound(atoms.name(name), Arguments { compound: self, slots: 1..arity + 1 })
            }
            Value::Structure(_, at) => TermKind::Structure(self.structure.node(at)),
        }
    }

    /// Its arguments, if it is `name` applied to `N` of them.
    pub(crate) fn arguments_of<const N: usize>(self, name: &str) -> Option<[Self; N]> {
        match self.kind() {
            TermKind::Compound(own, arguments) if own == name => arguments.collect::<Vec<_>>().try_into().ok(),
            _ => None,
        }
    }

    /// Its name, if it is an atom.
    pub fn as_str(self) -> Option<&'a str> {
        if let TermKind::Atom(name) = self.kind() { Some(name) } else { None }
    }

    /// Its value, if it is an integer.
    pub fn as_i64(self) -> Option<i64> {
        if let TermKind::Integer(value) = self.kind() { Some(value) } else { None }
    }

    /// Its value, if it is a number of either kind.
    pub fn as_f64(self) -> Option<f64> {
        if let TermKind::Float(value) = self.kind() { Some(value) } else { self.as_i64().map(|value| value as f64) }
    }

    /// Its elements, if it is a list that ends in `[]`.
    pub fn as_list(self) -> Option<Vec<Term<'a>>> {
        let structure = self.structure;
        let next = |at| matches!(structure.value(at), Value::Pair(_)).then(|| structure.follow(at.slot(1)).address);
        let (length, end) = measure(self.address, next);
        let cells = successors(Some(self.address), |&at| next(at)).take(length);
        (structure.value(end?) == Value::Atom(Atom::NIL)).then(|| cells.map(|at| self.at(at.slot(0))).collect())
    }
}

impl fmt::Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        write_prolog(&mut text, self.structure, self.address, &Style::new(self.structure.grammar()));
        f.pad(&text)
    }
}

impl fmt::Debug for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Term({self})")
    }
}

/// The arguments of a compound [`Term`].
#[derive(Clone, Debug)]
pub struct Arguments<'a> {
    compound: Term<'a>,
    slots: Range<u32>,
}

impl<'a> Iterator for Arguments<'a> {
    type Item = Term<'a>;

    fn next(&mut self) -> Option<Term<'a>> {
        self.slots.next().map(|slot| self.compound.at(self.compound.address.slot(slot)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.slots.size_hint()
    }
}

impl ExactSizeIterator for Arguments<'_> {}
