//! Reading the arguments of built-ins, giving their results, and keeping long work within the limits.

use super::errors::{expected, outside, unrepresentable};
use super::{Indicator, PrologMachine};
use ale_core::store::{Atom, Cell, Cells, Located, Ref, Value};

/// The most arguments that a compound term can have.
pub(super) const MOST_ARGUMENTS: usize = 1022;

/// How many bytes of text, and how many elements of a list, count as one unit against the limit on inferences.
pub(super) const BYTES_PER_UNIT: usize = 16;
pub(super) const ELEMENTS_PER_UNIT: usize = 4;
/// A list cell is a header, a head and a tail.
pub(super) const CELLS_PER_ELEMENT: usize = 3;

/// Counts the steps of a loop that may be long or endless.
#[derive(Default)]
pub(super) struct Meter {
    steps: usize,
}

impl Meter {
    const PERIOD: usize = 4096;

    /// Counts a step, and now and then checks the limits, allowing for `scratch` bytes that the loop has allocated.
    #[inline]
    pub(super) fn step(&mut self, machine: &mut PrologMachine, scratch: usize) -> Option<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(Self::PERIOD) {
            machine.check_limits()?;
            machine.room_for(scratch / 2)?;
            // Charging last leaves the slice spent, so that the machine still gets its turn to collect garbage.
            machine.charge(Self::PERIOD);
        }
        Some(())
    }
}

/// An atom, a compound term or a list cell, taken apart.
#[derive(Clone, Copy)]
pub(super) struct TermShape {
    pub(super) name: Atom,
    pub(super) arity: u32,
    /// The address of the first argument. The others follow it.
    pub(super) first: Ref,
}

impl TermShape {
    #[inline]
    pub(super) fn indicator(self) -> Indicator {
        Indicator { name: self.name, arity: self.arity }
    }
}

/// A goal or a head, without its module.
#[derive(Clone, Copy)]
pub(super) struct Callable {
    pub(super) term: Ref,
    pub(super) predicate: Indicator,
    /// The address of the first argument. The others follow it.
    pub(super) first: Ref,
}

/// The list cells at the start of a term.
pub(super) struct ListPrefix {
    pub(super) length: usize,
    /// What follows them. In a cyclic list that is one of the cells.
    pub(super) end: Ref,
}

/// The parts of `value`, if it is an atom, a compound term or a list cell.
#[inline]
pub(super) fn shape(value: Value) -> Option<TermShape> {
    match value {
        Value::Atom(name) => Some(TermShape { name, arity: 0, first: Ref::default() }),
        Value::Compound(name, arity, at) => Some(TermShape { name, arity, first: at.slot(1) }),
        Value::Pair(at) => Some(TermShape { name: Atom::DOT, arity: 2, first: at.slot(0) }),
        _ => None,
    }
}

/// The addresses of `arity` arguments from `first` on.
pub(super) fn arguments(first: Ref, arity: u32) -> impl DoubleEndedIterator<Item = Ref> + ExactSizeIterator {
    (0..arity).map(move |index| first.plus(index))
}

impl PrologMachine<'_> {
    #[inline]
    pub(super) fn is_unbound(&self, term: Ref) -> bool {
        self.follow(term).cell.is_var()
    }

    pub(super) fn atom_name(&self, atom: Atom) -> &str {
        self.tables().atoms.name(atom)
    }

    /// The atom with this name. A new one counts against the limit on memory.
    pub(super) fn intern(&mut self, name: &str) -> Option<Atom> {
        /// The bytes that the table of atoms takes for each, beside its name.
        const OVERHEAD: usize = 160;
        self.room_for(name.len() / size_of::<Cell>())?;
        self.charge(name.len() / BYTES_PER_UNIT);
        let atoms = &self.tables().atoms;
        let held = atoms.held_count();
        let atom = atoms.intern(name);
        if atoms.held_count() > held {
            self.hold(name.len() + OVERHEAD);
        }
        Some(atom)
    }

    #[inline]
    pub(super) fn need_integer(&mut self, term: Ref) -> Option<i64> {
        if let Value::Int(value) = self.value(term) { Some(value) } else { expected(self, "integer", term) }
    }

    pub(super) fn need_natural(&mut self, term: Ref) -> Option<usize> {
        usize::try_from(self.need_integer(term)?).ok().or_else(|| outside(self, "not_less_than_zero", term))
    }

    pub(super) fn need_arity(&mut self, term: Ref) -> Option<u32> {
        let arity = self.need_natural(term)?;
        if arity > MOST_ARGUMENTS { unrepresentable(self, "max_arity") } else { Some(arity as u32) }
    }

    pub(super) fn need_atom(&mut self, term: Ref) -> Option<Atom> {
        if let Value::Atom(atom) = self.value(term) { Some(atom) } else { expected(self, "atom", term) }
    }

    /// The term inside any `Module:`.
    #[inline]
    pub(super) fn unqualified(&mut self, mut term: Ref) -> Option<Ref> {
        let mut meter = Meter::default();
        while let Value::Compound(Atom::COLON, 2, at) = self.value(term)
            && let Value::Atom(_) = self.value(at.slot(1))
        {
            meter.step(self, 0)?;
            term = at.slot(2);
        }
        Some(term)
    }

    #[inline]
    pub(super) fn need_callable(&mut self, term: Ref) -> Option<Callable> {
        let term = self.unqualified(term)?;
        match self.value(term) {
            Value::Atom(name) => Some(Callable { term, predicate: Indicator { name, arity: 0 }, first: term }),
            Value::Compound(name, arity, at) => {
                Some(Callable { term, predicate: Indicator { name, arity }, first: at.slot(1) })
            }
            _ => expected(self, "callable", term),
        }
    }

    /// The predicate with this name and arity.
    pub(super) fn need_indicator(&mut self, name: Ref, arity: Ref) -> Option<Indicator> {
        Some(Indicator { name: self.need_atom(name)?, arity: self.need_arity(arity)? })
    }

    /// Goes to the end of the list cells that start at `list`. Brent's method finds a cycle.
    pub(super) fn skip_list(&mut self, list: Ref) -> ListPrefix {
        let mut length = 0usize;
        let mut landmark = Ref::default();
        let mut rest = self.follow(list);
        while rest.cell == Cell::PAIR && rest.address != landmark {
            length += 1;
            if length.is_power_of_two() {
                landmark = rest.address;
            }
            rest = self.follow(rest.address.slot(1));
        }
        self.charge(length / ELEMENTS_PER_UNIT);
        ListPrefix { length, end: rest.address }
    }

    /// The elements of a proper list.
    pub(super) fn need_list(&mut self, list: Ref) -> Option<Vec<Ref>> {
        let ListPrefix { length, end } = self.skip_list(list);
        if self.get(end) != Cell::NIL {
            return expected(self, "list", if self.is_unbound(end) { end } else { list });
        }
        let mut rest = list;
        let next = |_| {
            let pair = self.follow(rest).address;
            rest = pair.slot(1);
            pair.slot(0)
        };
        Some((0..length).map(next).collect())
    }

    /// A cell that stands for `term`: the constant itself, or a reference.
    #[inline]
    pub(super) fn stand_in(&self, term: Ref) -> Cell {
        let Located { address: at, cell } = self.follow(term);
        if cell.is_node() { at.cell() } else { cell }
    }

    /// The term `Name/Arity`.
    pub(super) fn indicator(&mut self, Indicator { name, arity }: Indicator) -> Ref {
        self.build([Cell::compound(2), Cell::atom(Atom::SLASH), Cell::atom(name), Cell::count(arity)])
    }

    #[inline]
    pub(super) fn give_integer(&mut self, term: Ref, value: i64) -> Option<()> {
        if Cell::holds(value) {
            return self.match_constant(term, Cell::int(value as i32));
        }
        let value = self.int(value);
        self.unify(term, value)
    }

    pub(super) fn give_atom(&mut self, term: Ref, name: &str) -> Option<()> {
        let atom = self.intern(name)?;
        self.match_constant(term, Cell::atom(atom))
    }

    pub(super) fn give_list(&mut self, term: Ref, items: &[Cell]) -> Option<()> {
        self.room_for(items.len() * CELLS_PER_ELEMENT)?;
        self.charge(items.len() / ELEMENTS_PER_UNIT);
        let list = self.list(items.iter().copied(), Cell::NIL);
        self.unify(term, list)
    }

    pub(super) fn give_terms(&mut self, term: Ref, items: &[Ref]) -> Option<()> {
        let items: Vec<Cell> = items.iter().map(|&item| self.stand_in(item)).collect();
        self.give_list(term, &items)
    }
}
