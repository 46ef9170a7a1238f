//! The standard order of terms, and sorting by it.

use super::PrologMachine;
use super::arithmetic::Numeric;
use super::errors::{expected, outside};
use super::support::{Meter, TermShape, arguments, shape};
use ale_core::store::{Atom, Cell, Cells, Located, Ref, Value};
use std::cmp::Ordering;

/// How many arguments are compared before cycles and sharing are allowed for.
const PATIENCE: usize = 512;

/// Orders two terms by all but their arguments.
#[inline]
fn compare_tops(machine: &PrologMachine, a: Value, b: Value) -> Ordering {
    let rank = |value| match value {
        Value::Var(_) => 0,
        Value::Int(_) | Value::Float(_) => 1,
        Value::Atom(_) => 2,
        Value::Pair(_) | Value::Compound(..) => 3,
        Value::Structure(..) => 4,
    };
    let names = |a, b| if a == b { Ordering::Equal } else { machine.atom_name(a).cmp(machine.atom_name(b)) };
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a.cmp(&b),
        (Value::Float(a), Value::Float(b)) => a.total_cmp(&b),
        (Value::Int(a), Value::Float(b)) => Numeric::Int(a).compare(Numeric::Float(b)).then(Ordering::Greater),
        (Value::Float(a), Value::Int(b)) => Numeric::Float(a).compare(Numeric::Int(b)).then(Ordering::Less),
        (Value::Var(a), Value::Var(b)) | (Value::Structure(_, a), Value::Structure(_, b)) => a.cmp(&b),
        _ => match (shape(a), shape(b)) {
            (Some(a), Some(b)) => a.arity.cmp(&b.arity).then_with(|| names(a.name, b.name)),
            _ => rank(a).cmp(&rank(b)),
        },
    }
}

/// Compares depth first. With `merges`, terms being compared are made one, so that no pair is met twice and the caller
/// must undo that; without, gives up on large terms.
fn descend(machine: &mut PrologMachine, mut next_left: Ref, mut next_right: Ref, merges: bool) -> Option<Ordering> {
    let mut pushed = 0;
    loop {
        let Located { address: a, cell } = machine.follow(next_left);
        let b = machine.follow(next_right).address;
        if a != b {
            let (left, right) = (machine.value(a), machine.value(b));
            let order = compare_tops(machine, left, right);
            if order.is_eq()
                && let (Some(TermShape { arity: arity @ 1.., first: left, .. }), Some(TermShape { first: right, .. })) =
                    (shape(left), shape(right))
            {
                pushed += arity as usize;
                if merges {
                    machine.set(a, cell, b.cell());
                    machine.charge(1);
                } else if pushed > PATIENCE {
                    machine.state.comparisons.clear();
                    return None;
                }
                machine.state.comparisons.extend(arguments(left, arity).zip(arguments(right, arity)).rev());
            } else if order.is_ne() {
                machine.state.comparisons.clear();
                return Some(order);
            }
        }
        let Some(next) = machine.state.comparisons.pop() else { return Some(Ordering::Equal) };
        (next_left, next_right) = next;
    }
}

/// The standard order of two terms.
pub(super) fn order(machine: &mut PrologMachine, a: Ref, b: Ref) -> Ordering {
    descend(machine, a, b, false)
        .or_else(|| {
            let mark = machine.mark();
            let order = descend(machine, a, b, true);
            machine.restore(mark);
            order
        })
        .unwrap_or(Ordering::Equal)
}

/// `==/2`, which need not look at the names of atoms.
#[inline]
pub(super) fn same(machine: &mut PrologMachine, a: Ref, b: Ref) -> bool {
    let (left, right) = (machine.follow(a).cell, machine.follow(b).cell);
    if left.is_node() && right.is_node() { order(machine, a, b).is_eq() } else { left == right }
}

pub(super) fn compare(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if !machine.is_unbound(args[0]) && !matches!(machine.need_atom(args[0])?, Atom::LESS | Atom::EQUAL | Atom::GREATER)
    {
        return outside(machine, "order", args[0]);
    }
    let name = match order(machine, args[1], args[2]) {
        Ordering::Less => Atom::LESS,
        Ordering::Equal => Atom::EQUAL,
        Ordering::Greater => Atom::GREATER,
    };
    machine.match_constant(args[0], Cell::atom(name))
}

/// What a list is sorted by.
#[derive(Clone, Copy)]
pub(super) enum SortKey {
    Whole,
    /// The `K` of `K-V`.
    OfPair,
    /// The argument with this number, from 1.
    Argument(usize),
}

impl SortKey {
    fn of(self, machine: &mut PrologMachine, item: Ref) -> Option<Ref> {
        match (self, shape(machine.value(item))) {
            (Self::Whole, _) => Some(item),
            (Self::OfPair, Some(TermShape { name: Atom::MINUS, arity: 2, first })) => Some(first),
            (Self::OfPair, _) => expected(machine, "pair", item),
            (Self::Argument(number), Some(TermShape { arity, first, .. })) if number <= arity as usize => {
                Some(first.plus(number as u32 - 1))
            }
            (Self::Argument(_), _) => expected(machine, "compound", item),
        }
    }
}

/// An element of a list, and the part of it that it is sorted by.
#[derive(Clone, Copy)]
struct KeyedItem {
    key: Ref,
    item: Ref,
}

/// A stable merge sort. The standard library's cannot be stopped at a limit, and may panic on
/// cyclic terms, whose order is not total.
fn merge_sort(machine: &mut PrologMachine, mut from: Vec<KeyedItem>, out_of_order: Ordering) -> Option<Vec<KeyedItem>> {
    let mut into = Vec::with_capacity(from.len());
    let mut width = 1;
    let mut meter = Meter::default();
    while width < from.len() {
        for run in from.chunks(2 * width) {
            let (mut left, mut right) = run.split_at(width.min(run.len()));
            while let (Some(a), Some(b)) = (left.first(), right.first()) {
                meter.step(machine, size_of_val(&*from))?;
                let side = if order(machine, a.key, b.key) == out_of_order { &mut right } else { &mut left };
                into.push(side[0]);
                *side = &side[1..];
            }
            into.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut from, &mut into);
        into.clear();
        width *= 2;
    }
    Some(from)
}

/// Sorts `args[0]` into `args[1]`. `direction` is `@<`, `@=<`, `@>` or `@>=`; the strict ones drop duplicates.
pub(super) fn sort(machine: &mut PrologMachine, args: &[Ref], key: SortKey, direction: &str) -> Option<()> {
    let items = machine.need_list(args[0])?;
    let keyed =
        items.into_iter().map(|item| Some(KeyedItem { key: key.of(machine, item)?, item })).collect::<Option<_>>()?;
    let out_of_order = if direction.contains('<') { Ordering::Greater } else { Ordering::Less };
    let mut sorted = merge_sort(machine, keyed, out_of_order)?;
    if !direction.contains('=') {
        sorted.dedup_by(|a, b| same(machine, a.key, b.key));
    }
    machine.give_terms(args[1], &sorted.into_iter().map(|entry| entry.item).collect::<Vec<_>>())
}

/// `sort/4`.
pub(super) fn sort_on(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let number = machine.need_natural(args[0])?;
    let name = machine.need_atom(args[1])?;
    let Some(direction) = ["@<", "@=<", "@>", "@>="].into_iter().find(|&known| known == machine.atom_name(name)) else {
        return outside(machine, "order", args[1]);
    };
    sort(machine, &args[2..], if number == 0 { SortKey::Whole } else { SortKey::Argument(number) }, direction)
}
