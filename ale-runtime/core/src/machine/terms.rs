//! Making and matching Prolog terms.

use super::Machine;
use crate::store::{Atom, Cell, Cells, Located, Ref, TypeId};

impl Machine {
    /// A new integer.
    #[inline]
    pub fn int(&mut self, value: i64) -> Ref {
        if Cell::holds(value) {
            self.build([Cell::int(value as i32)])
        } else {
            self.build(Cell::boxed(TypeId::LONG, value as u64))
        }
    }

    /// A new float.
    pub fn float(&mut self, value: f64) -> Ref {
        self.build(Cell::boxed(TypeId::FLOAT, value.to_bits()))
    }

    /// A new compound term, or an atom if there are no arguments. There must be fewer than 1,023.
    pub fn compound(&mut self, name: Atom, args: &[Ref]) -> Ref {
        if args.is_empty() {
            return self.build([Cell::atom(name)]);
        }
        let term = self.build([Cell::compound(args.len() as u32), Cell::atom(name)]);
        self.store.extend(args.iter().map(|arg| arg.cell()));
        term
    }

    /// A new list of `items`, each a constant or a reference, that ends in `tail`.
    pub fn list(&mut self, items: impl DoubleEndedIterator<Item = Cell>, tail: Cell) -> Ref {
        let list = items.rev().fold(tail, |tail, item| self.build([Cell::PAIR, item, tail]).cell());
        if list.is_ref() { list.target() } else { self.build([list]) }
    }

    /// Binds a term to `value` if it is a variable, and fails otherwise.
    #[inline(always)]
    fn bind_variable(&mut self, term: Located, value: Cell) -> Option<()> {
        if term.cell == Cell::VAR {
            return self.bind(term, value);
        }
        if term.cell.is_var() { self.bind_watched(term, value) } else { None }
    }

    #[cold]
    fn bind_watched(&mut self, term: Located, value: Cell) -> Option<()> {
        let value = self.build([value]);
        self.unify(term.address, value)
    }

    /// Unifies a term with an atom or a small integer.
    #[inline]
    pub fn match_constant(&mut self, term: Ref, constant: Cell) -> Option<()> {
        let term = self.follow(term);
        if term.cell == constant { Some(()) } else { self.bind_variable(term, constant) }
    }

    /// Unifies a term with a list cell, and gives the cell's address.
    #[inline(always)]
    pub fn match_pair(&mut self, term: Ref) -> Option<Ref> {
        let term = self.follow(term);
        if term.cell == Cell::PAIR { Some(term.address) } else { self.bind_pair(term) }
    }

    #[inline]
    fn bind_pair(&mut self, term: Located) -> Option<Ref> {
        if !term.cell.is_var() {
            return None;
        }
        let pair = self.build([Cell::PAIR, Cell::VAR, Cell::VAR]);
        self.bind_variable(term, pair.cell()).map(|()| pair)
    }

    /// Unifies a term with a compound term, and gives that term's address.
    #[inline]
    pub fn match_compound(&mut self, term: Ref, name: Atom, arity: u32) -> Option<Ref> {
        let term = self.follow(term);
        if term.cell == Cell::compound(arity) {
            return (self.get(term.slot(0)) == Cell::atom(name)).then_some(term.address);
        }
        let compound = self.build([Cell::compound(arity), Cell::atom(name)]);
        self.store.extend(std::iter::repeat_n(Cell::VAR, arity as usize));
        self.bind_variable(term, compound.cell()).map(|()| compound)
    }

    /// Unifies two terms.
    #[inline]
    pub fn equate(&mut self, a: Ref, b: Ref) -> Option<()> {
        let (a, b) = (self.follow(a), self.follow(b));
        match (a.cell, b.cell) {
            _ if a.address == b.address => Some(()),
            (_, Cell::VAR) if a.cell != Cell::VAR || a.address < b.address => self.bind(b, a.address.cell()),
            (Cell::VAR, _) => self.bind(a, b.address.cell()),
            _ => self.unify_found(a, b),
        }
    }
}
