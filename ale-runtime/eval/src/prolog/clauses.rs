//! The built-ins that read and change the [`Database`](super::database::Database).

use super::control::{GoalMeaning, as_body, definition};
use super::database::{ClauseCursor, ClausePlace, key};
use super::errors::about;
use super::flags::call_unknown;
use super::support::Callable;
use super::{Indicator, PrologMachine};
use ale_core::store::{Atom, Cell, Cells, Ref, Value};
use ale_core::tables::Limit;
use ale_ir::program::{Program, Space};

/// What a change or a look-up counts for against the limit on inferences.
const UNITS_PER_ACCESS: usize = 8;
/// The library looks for clauses when a goal was not known at compile time. A predicate of the host then seems to have
/// one, `Goal :- Goal`, whose body `'$begin_goal'` sends to the host. No real clause has this place.
const HOSTED_PLACE: ClausePlace = 0;

/// Whether a predicate is dynamic already. It is an error if it is compiled or built in.
fn is_dynamic(machine: &mut PrologMachine, predicate: Indicator, action: &str) -> Option<bool> {
    if machine.clauses().procedure(predicate).is_some() {
        return Some(true);
    }
    if matches!(definition(machine, predicate), GoalMeaning::Nothing | GoalMeaning::Hosted) {
        return Some(false);
    }
    let kind = if action == "access" { "private_procedure" } else { "static_procedure" };
    about(machine, "permission_error", &[action, kind], predicate)
}

fn ensure_dynamic(machine: &mut PrologMachine, predicate: Indicator) -> Option<()> {
    if !is_dynamic(machine, predicate, "modify")? {
        machine.hold(size_of::<super::database::Procedure>() * 2);
        machine.clauses().declare(predicate);
    }
    Some(())
}

/// `'$dynamic'(+Name, +Arity)`.
pub(super) fn declare(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let predicate = machine.need_indicator(args[0], args[1])?;
    machine.clauses().declare(predicate);
    Some(())
}

/// `'$record'(?Key, ?Table, ?Value, -Head)`: a head for the library's own facts, which no other goal can name.
pub(super) fn record(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let head = machine.compound(Atom::PRIVATE, &args[..3]);
    machine.unify(args[3], head)
}

/// `'$writable'(+Head)`: makes the predicate dynamic if it is unknown.
pub(super) fn writable(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let predicate = machine.need_callable(args[0])?.predicate;
    ensure_dynamic(machine, predicate)
}

fn head_and_body(machine: &mut PrologMachine, clause: Ref) -> Option<(Ref, Ref)> {
    let clause = machine.unqualified(clause)?;
    Some(match machine.value(clause) {
        Value::Compound(Atom::NECK, 2, at) => (at.slot(1), at.slot(2)),
        _ => (clause, machine.build([Cell::atom(Atom::TRUE)])),
    })
}

/// `'$head_and_body'(+Clause, -Head, -Body)`.
pub(super) fn split(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let (head, body) = head_and_body(machine, args[0])?;
    machine.unify(args[1], head)?;
    machine.unify(args[2], body)
}

pub(super) fn assert(machine: &mut PrologMachine, clause: Ref, at_end: bool) -> Option<()> {
    let (head, body) = head_and_body(machine, clause)?;
    let Callable { term: head, predicate, .. } = machine.need_callable(head)?;
    let body = as_body(machine, body)?;
    ensure_dynamic(machine, predicate)?;
    machine.charge(UNITS_PER_ACCESS);
    let image = machine.capture(&[head, body]);
    // Clauses outlast the input, so they have an allowance of their own, and a runaway must not use it up for good.
    let allowance = machine.limits.memory / 2;
    let mut database = machine.clauses();
    database.add(image, at_end);
    if database.bytes() > allowance {
        database.forget_input();
        drop(database);
        return machine.exceed(Limit::Memory);
    }
    Some(())
}

/// `'$first_clause'(+Purpose, +Head, -Started, -Place)`, where `Purpose` is `call`, `access` or `modify`.
pub(super) fn first(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let Callable { predicate, first, .. } = machine.need_callable(args[1])?;
    if machine.clauses().procedure(predicate).is_none() {
        let purpose = machine.need_atom(args[0])?;
        return match machine.atom_name(purpose).to_owned().as_str() {
            "call" if definition(machine, predicate) == GoalMeaning::Hosted => {
                machine.give_integer(args[2], 0)?;
                machine.give_integer(args[3], HOSTED_PLACE)
            }
            "call" => call_unknown(machine, predicate),
            action => is_dynamic(machine, predicate, action).and(None),
        };
    }
    let key = key(machine, predicate.arity, first);
    let level = machine.choice_count();
    let ClauseCursor { started, place } = machine.clauses().first(predicate, key, level)?;
    machine.give_integer(args[2], started)?;
    machine.give_integer(args[3], place)
}

/// `'$next_clause'(+Head, +Started, +Place, -Next)`. `Next` is `[]` after the last clause. Otherwise the caller's next
/// choice point must be the one that goes on from there.
pub(super) fn next(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let Callable { predicate, first, .. } = machine.need_callable(args[0])?;
    let started = machine.need_integer(args[1])?;
    let place = machine.need_integer(args[2])?;
    if place == HOSTED_PLACE {
        return machine.match_constant(args[3], Cell::NIL);
    }
    let key = key(machine, predicate.arity, first);
    let level = machine.choice_count();
    machine.charge(UNITS_PER_ACCESS);
    let next = machine.clauses().procedure(predicate)?.advance(place, key, started, level);
    match next {
        Some(next) => machine.give_integer(args[3], next),
        None => machine.match_constant(args[3], Cell::NIL),
    }
}

/// `'$match_clause'(+Head, ?Body, +Place)`.
pub(super) fn unify(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let Callable { term: head, predicate, .. } = machine.need_callable(args[0])?;
    let place = machine.need_integer(args[2])?;
    if place == HOSTED_PLACE {
        return machine.unify(args[1], head);
    }
    let start = machine.load_clause(|clauses| clauses.procedure(predicate)?.image(place))?;
    machine.room_for(0)?;
    machine.unify(head, start)?;
    machine.unify(args[1], start.plus(1))
}

/// `'$erase'(+Head, +Place)`.
pub(super) fn erase(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let predicate = machine.need_callable(args[0])?.predicate;
    let place = machine.need_integer(args[1])?;
    machine.clauses().erase(predicate, place);
    Some(())
}

/// `'$predicates'(?Name, -Indicators)`: the grammar's own predicates, and the dynamic ones that have clauses.
pub(super) fn predicates(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let wanted = if machine.is_unbound(args[0]) { None } else { Some(machine.need_atom(args[0])?) };
    let tables = machine.tables().clone();
    let symbols = &Program::of(&tables).symbols;
    let atoms = &tables.atoms;
    let own = symbols.in_space(Space::Prolog).filter(|(name, meaning)| {
        wanted.is_none_or(|wanted| atoms.name(wanted) == *name)
            && symbols.predicate(Space::Library, name, meaning.arity).is_none_or(|label| label.0 != meaning.index)
    });
    let mut predicates: Vec<Indicator> =
        own.map(|(name, meaning)| Indicator { name: atoms.intern(name), arity: meaning.arity as u32 }).collect();
    predicates.retain(|&predicate| machine.clauses().procedure(predicate).is_none());
    predicates.extend(machine.clauses().predicates());
    predicates.retain(|predicate| wanted.map_or(predicate.name != Atom::PRIVATE, |name| name == predicate.name));
    let indicators: Vec<Cell> = predicates.into_iter().map(|predicate| machine.indicator(predicate).cell()).collect();
    machine.give_list(args[1], &indicators)
}
