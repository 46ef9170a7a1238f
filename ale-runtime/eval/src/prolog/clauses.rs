//! The built-ins that read and change the [`Database`](super::database::Database).

use super::control::{Target, as_body, target};
use super::database::key;
use super::errors::{about, unknown_procedure};
use super::{Functor, PrologMachine};
use ale_core::store::{Atom, Cell, Cells, Ref, Value};
use ale_core::tables::Limit;
use ale_ir::program::{Program, Space};

/// What a change or a look-up costs in inferences.
const COST: usize = 8;

/// Whether a predicate is dynamic already. It is an error if it is compiled or built in.
fn is_dynamic(machine: &mut PrologMachine, functor: Functor, action: &str) -> Option<bool> {
    if machine.clauses().procedure(functor).is_some() {
        return Some(true);
    }
    if target(machine, functor) == Target::Nothing {
        return Some(false);
    }
    let kind = if action == "access" { "private_procedure" } else { "static_procedure" };
    about(machine, "permission_error", &[action, kind], functor)
}

fn ensure_dynamic(machine: &mut PrologMachine, functor: Functor) -> Option<()> {
    if !is_dynamic(machine, functor, "modify")? {
        machine.hold(size_of::<super::database::Procedure>() * 2);
        machine.clauses().declare(functor);
    }
    Some(())
}

/// `'$dynamic'(+Name, +Arity)`.
pub(super) fn declare(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let functor = (machine.need_atom(args[0])?, machine.need_arity(args[1])?);
    machine.clauses().declare(functor);
    Some(())
}

/// `'$writable'(+Head)`: makes the predicate dynamic if it is unknown.
pub(super) fn writable(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let (_, functor, _) = machine.need_callable(args[0])?;
    ensure_dynamic(machine, functor)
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
    let (head, functor, _) = machine.need_callable(head)?;
    let body = as_body(machine, body)?;
    ensure_dynamic(machine, functor)?;
    machine.charge(COST);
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
    let (_, functor, first) = machine.need_callable(args[1])?;
    if machine.clauses().procedure(functor).is_none() {
        let purpose = machine.need_atom(args[0])?;
        return match machine.atom_name(purpose).to_owned().as_str() {
            "call" => unknown_procedure(machine, functor),
            action => is_dynamic(machine, functor, action).and(None),
        };
    }
    let (key, level) = (key(machine, functor.1, first), machine.choice_count());
    let (started, place) = machine.clauses().first(functor, key, level)?;
    machine.give_integer(args[2], started)?;
    machine.give_integer(args[3], place)
}

/// `'$next_clause'(+Head, +Started, +Place, -Next)`. `Next` is `[]` after the last clause. Otherwise the caller's next
/// choice point must be the one that goes on from there.
pub(super) fn next(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let (_, functor, first) = machine.need_callable(args[0])?;
    let (started, place) = (machine.need_integer(args[1])?, machine.need_integer(args[2])?);
    let (key, level) = (key(machine, functor.1, first), machine.choice_count());
    machine.charge(COST);
    let next = machine.clauses().procedure(functor)?.advance(place, key, started, level);
    match next {
        Some(next) => machine.give_integer(args[3], next),
        None => machine.match_constant(args[3], Cell::NIL),
    }
}

/// `'$match_clause'(+Head, ?Body, +Place)`.
pub(super) fn unify(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let ((head, functor, _), place) = (machine.need_callable(args[0])?, machine.need_integer(args[2])?);
    let start = machine.load_clause(|clauses| clauses.procedure(functor)?.image(place))?;
    machine.room_for(0)?;
    machine.unify(head, start)?;
    machine.unify(args[1], start.plus(1))
}

/// `'$erase'(+Head, +Place)`.
pub(super) fn erase(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let ((_, functor, _), place) = (machine.need_callable(args[0])?, machine.need_integer(args[1])?);
    machine.clauses().erase(functor, place);
    Some(())
}

/// `'$predicates'(?Name, -Indicators)`: the grammar's own predicates, and the dynamic ones that have clauses.
pub(super) fn predicates(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let wanted = if machine.is_unbound(args[0]) { None } else { Some(machine.need_atom(args[0])?) };
    let tables = machine.tables().clone();
    let (symbols, atoms) = (&Program::of(&tables).symbols, &tables.atoms);
    let own = symbols.in_space(Space::Prolog).filter(|(name, meaning)| {
        wanted.is_none_or(|wanted| atoms.name(wanted) == *name)
            && symbols.predicate(Space::Library, name, meaning.arity).is_none_or(|label| label.0 != meaning.index)
    });
    let mut functors: Vec<Functor> = own.map(|(name, meaning)| (atoms.intern(name), meaning.arity as u32)).collect();
    functors.retain(|&functor| machine.clauses().procedure(functor).is_none());
    functors.extend(machine.clauses().functors());
    functors.retain(|functor| wanted.map_or_else(|| !atoms.name(functor.0).starts_with('$'), |name| name == functor.0));
    let indicators: Vec<Cell> = functors.into_iter().map(|functor| machine.indicator(functor).cell()).collect();
    machine.give_list(args[1], &indicators)
}
