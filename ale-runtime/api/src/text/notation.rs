//! The Prolog terms inside atoms, which can be deep, cyclic, or exponentially large through sharing.

use super::{Style, push_number};
use crate::grammar::Grammar;
use crate::structure::Structure;
use ale_core::store::{Atom, Cells, Naming, Ref, Value};
use ale_syntax::{Span, to_term, write_term};
use std::collections::HashSet;
use std::fmt::Write;

/// Terms within these bounds are written with operators, which takes recursion.
const DEEPEST_WITH_OPERATORS: usize = 100;
const LARGEST_WITH_OPERATORS: usize = 10_000;

/// How terms are written with no operators.
pub struct TermNotation {
    /// Appends a name.
    pub name: fn(&mut String, &str),
    /// What stands before and after a variable's number.
    pub variable: [&'static str; 2],
    /// What stands before a compound term's name, after it, and after the arguments.
    pub compound: [&'static str; 3],
    /// Whether a list that does not end in `[]` is in square brackets too.
    pub has_partial_lists: bool,
}

const PROLOG: TermNotation =
    TermNotation { name: String::push_str, variable: ["_", ""], compound: ["", "(", ")"], has_partial_lists: true };

/// The term at `at` as `write/1` shows it, or `writeq/1` if `quoted`.
pub fn term_text<C: Cells + ?Sized>(cells: &C, grammar: &Grammar, at: Ref, quoted: bool) -> String {
    write_term(&to_term(cells, grammar.tables(), at, Span::default()), grammar.operators(), quoted)
}

/// Appends the term at `at` as `write/1` does. Where a cycle closes it has `...`.
pub fn write_prolog(out: &mut String, structure: &Structure, at: Ref, style: &Style) {
    if matches!(structure.value(at), Value::Pair(_) | Value::Compound(..)) && is_small(structure, at) {
        out.push_str(&term_text(structure, structure.grammar(), at, false));
    } else {
        write_in_notation(out, structure, at, style, &PROLOG);
    }
}

/// Appends the term at `at` in a notation. Where a cycle closes it has the atom `...`.
pub fn write_in_notation(out: &mut String, structure: &Structure, at: Ref, style: &Style, notation: &TermNotation) {
    NotationWriter { out, structure, notation, pending: Vec::new(), open: HashSet::new() }.write(at, style);
}

fn is_small(structure: &Structure, at: Ref) -> bool {
    let mut pending = vec![(at, 0)];
    for _ in 0..LARGEST_WITH_OPERATORS {
        let Some((at, depth)) = pending.pop() else { return true };
        match structure.value(at) {
            _ if depth > DEEPEST_WITH_OPERATORS => return false,
            Value::Pair(pair) => pending.extend([(pair.slot(1), depth), (pair.slot(0), depth + 1)]),
            Value::Compound(_, arity, at) => pending.extend((1..=arity).map(|slot| (at.slot(slot), depth + 1))),
            _ => {}
        }
    }
    false
}

enum TermPiece {
    Term(Ref),
    /// What follows an element of a list that is written in square brackets.
    Rest(Ref),
    /// The tail of a list that is known not to end in `[]`, so that it is not searched again.
    Improper(Ref),
    Mark(&'static str),
    Close(Ref),
}

struct NotationWriter<'a> {
    out: &'a mut String,
    structure: &'a Structure,
    notation: &'a TermNotation,
    pending: Vec<TermPiece>,
    /// The terms that the current one is inside.
    open: HashSet<Ref>,
}

impl NotationWriter<'_> {
    fn write(mut self, at: Ref, style: &Style) {
        self.term(at, false);
        while let Some(piece) = self.pending.pop().filter(|_| !style.is_full(self.out)) {
            match piece {
                TermPiece::Term(at) => self.term(at, false),
                TermPiece::Improper(at) => self.term(at, true),
                TermPiece::Rest(at) => self.rest(at),
                TermPiece::Mark(mark) => self.out.push_str(mark),
                TermPiece::Close(at) => drop(self.open.remove(&at)),
            }
        }
    }

    fn atom(&mut self, name: &str) {
        (self.notation.name)(self.out, name);
    }

    fn functor(&mut self, name: &str) {
        let [before, between, after] = self.notation.compound;
        self.out.push_str(before);
        self.atom(name);
        self.out.push_str(between);
        self.pending.push(TermPiece::Mark(after));
    }

    /// Whether the term at `at` is not inside itself.
    fn enter(&mut self, at: Ref) -> bool {
        let new = self.open.insert(at);
        if new {
            self.pending.push(TermPiece::Close(at));
        }
        new
    }

    fn is_proper(&self, mut list: Ref) -> bool {
        for _ in 0..self.structure.size() {
            match self.structure.value(list) {
                Value::Pair(pair) if !self.open.contains(&pair) => list = pair.slot(1),
                end => return end == Value::Atom(Atom::NIL),
            }
        }
        false
    }

    fn term(&mut self, at: Ref, improper: bool) {
        let tables = self.structure.grammar().tables();
        match self.structure.value(at) {
            Value::Var(at) => {
                let [before, after] = self.notation.variable;
                self.out.push_str(before);
                push_number(self.out, at.index());
                self.out.push_str(after);
            }
            Value::Atom(Atom::NIL) => self.out.push_str("[]"),
            Value::Atom(atom) => self.atom(tables.atoms.name(atom)),
            Value::Int(value) => _ = write!(self.out, "{value}"),
            Value::Float(value) if value.is_finite() => _ = write!(self.out, "{value:?}"),
            Value::Float(value) => self.atom(&value.to_string().to_lowercase()),
            Value::Pair(pair) => {
                let brackets = self.notation.has_partial_lists || (!improper && self.is_proper(pair));
                if !self.enter(pair) {
                    self.atom("...");
                } else if brackets {
                    self.out.push('[');
                    self.pending.extend([TermPiece::Rest(pair.slot(1)), TermPiece::Term(pair.slot(0))]);
                } else {
                    self.functor(".");
                    self.pending.extend([
                        TermPiece::Improper(pair.slot(1)),
                        TermPiece::Mark(","),
                        TermPiece::Term(pair.slot(0)),
                    ]);
                }
            }
            Value::Compound(name, arity, at) => {
                if !self.enter(at) {
                    return self.atom("...");
                }
                self.functor(tables.atoms.name(name));
                for slot in (1..=arity).rev() {
                    self.pending.push(TermPiece::Term(at.slot(slot)));
                    if slot > 1 {
                        self.pending.push(TermPiece::Mark(","));
                    }
                }
            }
            Value::Structure(ty, _) => {
                self.functor("$fs");
                self.atom(tables.type_name(ty));
            }
        }
    }

    fn rest(&mut self, at: Ref) {
        match self.structure.value(at) {
            Value::Atom(Atom::NIL) => self.out.push(']'),
            Value::Pair(pair) if self.enter(pair) => {
                self.out.push(',');
                self.pending.extend([TermPiece::Rest(pair.slot(1)), TermPiece::Term(pair.slot(0))]);
            }
            _ => {
                self.out.push('|');
                self.pending.extend([TermPiece::Mark("]"), TermPiece::Term(at)]);
            }
        }
    }
}
