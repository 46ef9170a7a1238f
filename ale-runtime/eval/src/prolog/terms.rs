//! Taking terms apart and putting them together. A feature structure counts as a constant.

use super::PrologMachine;
use super::errors::{expected, outside, unrepresentable};
use super::support::{CELLS_PER_ELEMENT, ELEMENTS_PER_UNIT, ListPrefix, MOST_ARGUMENTS, TermShape, arguments, shape};
use ale_core::store::{Atom, Cell, Cells, Located, Ref, Value};

/// A new compound term, list cell or atom, whose arguments are constants, references or new variables.
pub(super) fn construct(
    machine: &mut PrologMachine,
    name: Atom,
    args: impl ExactSizeIterator<Item = Cell>,
) -> Option<Ref> {
    let term = match args.len() {
        0 => machine.build([Cell::atom(name)]),
        2 if name == Atom::DOT => machine.build([Cell::PAIR]),
        arity @ ..=MOST_ARGUMENTS => machine.build([Cell::compound(arity as u32), Cell::atom(name)]),
        _ => return unrepresentable(machine, "max_arity"),
    };
    machine.build_all(args);
    Some(term)
}

/// Unifies `term` with `name` applied to `args`.
fn give_term(
    machine: &mut PrologMachine,
    term: Ref,
    name: Ref,
    args: impl ExactSizeIterator<Item = Cell>,
) -> Option<()> {
    let made = match machine.value(name) {
        Value::Var(_) | Value::Pair(_) | Value::Compound(..) => return expected(machine, "atomic", name),
        Value::Atom(name) => construct(machine, name, args)?,
        _ if args.len() == 0 => name,
        _ => return expected(machine, "atom", name),
    };
    machine.unify(term, made)
}

/// A bound term's name, arity and first argument.
fn parts(machine: &PrologMachine, term: Ref) -> (Cell, u32, Ref) {
    match shape(machine.value(term)) {
        Some(TermShape { name, arity, first }) => (Cell::atom(name), arity, first),
        None => (machine.stand_in(term), 0, term),
    }
}

pub(super) fn functor(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if machine.is_unbound(args[0]) {
        let arity = machine.need_arity(args[2])?;
        return give_term(machine, args[0], args[1], std::iter::repeat_n(Cell::VAR, arity as usize));
    }
    let (name, arity, _) = parts(machine, args[0]);
    if name.is_ref() { machine.unify(args[1], name.target()) } else { machine.match_constant(args[1], name) }?;
    machine.give_integer(args[2], arity.into())
}

/// `arg/3` with a known position.
pub(super) fn arg(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let position = machine.need_integer(args[0])?;
    let Some(TermShape { arity: arity @ 1.., first, .. }) = shape(machine.value(args[1])) else {
        return expected(machine, "compound", args[1]);
    };
    if !(1..=i64::from(arity)).contains(&position) {
        return None;
    }
    machine.unify(args[2], first.plus(position as u32 - 1))
}

/// `=../2`.
pub(super) fn univ(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if machine.is_unbound(args[0]) {
        let items = machine.need_list(args[1])?;
        let Some((&name, rest)) = items.split_first() else { return outside(machine, "non_empty_list", args[1]) };
        if !rest.is_empty() {
            machine.need_atom(name)?;
        }
        return give_term(machine, args[0], name, rest.iter().map(|item| item.cell()));
    }
    let (name, arity, first) = parts(machine, args[0]);
    let prepend = |tail, arg| {
        let head = machine.stand_in(arg);
        machine.build([Cell::PAIR, head, tail]).cell()
    };
    let rest = arguments(first, arity).rev().fold(Cell::NIL, prepend);
    let list = machine.build([Cell::PAIR, name, rest]);
    machine.unify(args[1], list)
}

pub(super) fn copy_term(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let image = machine.capture(&args[..1]);
    machine.room_for(image.cells.len())?;
    let copy = machine.load(&image);
    machine.unify(args[1], copy)
}

/// The first `most` variables of a term, from left to right.
pub(super) fn variables(machine: &mut PrologMachine, term: Ref, most: usize) -> Vec<Ref> {
    machine.tentatively(|machine| {
        let mut found = Vec::new();
        let mut pending = vec![term];
        while let Some(next) = pending.pop().filter(|_| found.len() < most) {
            let Located { address: at, cell } = machine.follow(next);
            match shape(machine.value(at)) {
                Some(TermShape { arity: arity @ 1.., first, .. }) => pending.extend(arguments(first, arity).rev()),
                _ if cell.is_var() => found.push(at),
                _ => continue,
            }
            // What has been seen looks like an atom until the end.
            machine.set(at, cell, Cell::NIL);
            machine.charge(1);
        }
        found
    })
}

pub(super) fn term_variables(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let found = variables(machine, args[0], usize::MAX);
    machine.give_terms(args[1], &found)
}

pub(super) fn is_acyclic(machine: &mut PrologMachine, term: Ref) -> bool {
    const ENTERED: Cell = Cell::HOLE;
    machine.tentatively(|machine| {
        let mut pending = vec![(term, false)];
        while let Some((next, is_finished)) = pending.pop() {
            let Located { address: at, cell } = machine.follow(next);
            if is_finished {
                machine.set(at, cell, Cell::NIL);
            } else if cell == ENTERED {
                return false;
            } else if let Some(TermShape { arity: arity @ 1.., first, .. }) = shape(machine.value(at)) {
                machine.set(at, cell, ENTERED);
                machine.charge(1);
                pending.push((at, true));
                pending.extend(arguments(first, arity).map(|arg| (arg, false)));
            }
        }
        true
    })
}

pub(super) fn is_list(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let end = machine.skip_list(args[0]).end;
    (machine.get(end) == Cell::NIL).then_some(())
}

/// `'$partial_list'(?Term)`: a type error unless the term can become a list.
pub(super) fn partial_list(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let end = machine.skip_list(args[0]).end;
    if machine.is_unbound(end) || machine.get(end) == Cell::NIL { Some(()) } else { expected(machine, "list", args[0]) }
}

/// `'$length'(List, Length, Known, Rest)`: `length/2`, with `Rest = []`, unless both the length and the list's end are
/// unbound. Then `Rest` is that end, after `Known` elements.
pub(super) fn length(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let wanted = if machine.is_unbound(args[1]) { None } else { Some(machine.need_natural(args[1])?) };
    let ListPrefix { length: known, end } = machine.skip_list(args[0]);
    match (machine.value(end), wanted) {
        (Value::Atom(Atom::NIL), _) => machine.give_integer(args[1], known as i64)?,
        (Value::Var(_), Some(wanted)) => {
            let missing = wanted.checked_sub(known)?;
            machine.room_for(missing.saturating_mul(CELLS_PER_ELEMENT))?;
            machine.charge(missing / ELEMENTS_PER_UNIT);
            let rest = machine.list(std::iter::repeat_n(Cell::VAR, missing), Cell::NIL);
            machine.unify(end, rest)?;
        }
        (Value::Var(_), None) => {
            machine.give_integer(args[2], known as i64)?;
            return machine.unify(args[3], end);
        }
        _ => return expected(machine, "list", args[0]),
    }
    machine.match_constant(args[3], Cell::NIL)
}
