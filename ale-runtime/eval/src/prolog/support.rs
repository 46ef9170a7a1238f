//! Reading the arguments of built-ins, giving their results, and keeping long work within the limits.

use super::errors::{expected, outside, unrepresentable};
use super::{Functor, PrologMachine};
use ale_core::store::{Atom, Cell, Cells, Located, Ref, Value};

/// The most arguments that a compound term can have.
pub(super) const MOST_ARGUMENTS: usize = 1022;

/// Counts the steps of a loop that may be long or endless.
#[derive(Default)]
pub(super) struct Meter(usize);

impl Meter {
    const PERIOD: usize = 4096;

    /// Counts a step, and now and then checks the limits, allowing for `scratch` bytes that the loop has allocated.
    #[inline]
    pub(super) fn step(&mut self, machine: &mut PrologMachine, scratch: usize) -> Option<()> {
        self.0 += 1;
        if self.0.is_multiple_of(Self::PERIOD) {
            machine.check_limits()?;
            machine.room_for(scratch / 2)?;
            // Charging last leaves the slice spent, so that the machine still gets its turn to collect garbage.
            machine.charge(Self::PERIOD);
        }
        Some(())
    }
}

/// The functor and the first argument's address, if `value` is an atom, a compound term or a list cell.
#[inline]
pub(super) fn shape(value: Value) -> Option<(Functor, Ref)> {
    match value {
        Value::Atom(name) => Some(((name, 0), Ref::default())),
        Value::Compound(name, arity, at) => Some(((name, arity), at.slot(1))),
        Value::Pair(at) => Some(((Atom::DOT, 2), at.slot(0))),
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
        const OVERHEAD: usize = 96;
        self.room_for(name.len() / 4)?;
        self.charge(name.len() / 16);
        let atom = self.tables().atoms.intern(name);
        if atom > self.state.newest_atom {
            self.state.newest_atom = atom;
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

    /// A goal without its module, its functor, and the address of its first argument.
    #[inline]
    pub(super) fn need_callable(&mut self, term: Ref) -> Option<(Ref, Functor, Ref)> {
        let goal = self.unqualified(term)?;
        match self.value(goal) {
            Value::Atom(name) => Some((goal, (name, 0), goal)),
            Value::Compound(name, arity, at) => Some((goal, (name, arity), at.slot(1))),
            _ => expected(self, "callable", goal),
        }
    }

    /// How many list cells start at `list`, and what follows them. In a cyclic list that is one of the cells.
    pub(super) fn skip_list(&mut self, list: Ref) -> (usize, Ref) {
        let (mut length, mut landmark, mut rest) = (0usize, Ref::default(), self.follow(list));
        while rest.cell == Cell::PAIR && rest.address != landmark {
            length += 1;
            if length.is_power_of_two() {
                landmark = rest.address;
            }
            rest = self.follow(rest.address.slot(1));
        }
        self.charge(length / 4);
        (length, rest.address)
    }

    /// The elements of a proper list.
    pub(super) fn need_list(&mut self, list: Ref) -> Option<Vec<Ref>> {
        let (length, end) = self.skip_list(list);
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
    pub(super) fn indicator(&mut self, (name, arity): Functor) -> Ref {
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
        self.room_for(items.len() * 3)?;
        self.charge(items.len() / 4);
        let list = self.list(items.iter().copied(), Cell::NIL);
        self.unify(term, list)
    }

    pub(super) fn give_terms(&mut self, term: Ref, items: &[Ref]) -> Option<()> {
        let items: Vec<Cell> = items.iter().map(|&item| self.stand_in(item)).collect();
        self.give_list(term, &items)
    }
}
