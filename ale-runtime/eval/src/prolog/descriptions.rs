//! What the library needs to add a description that is a term: the grammar's types, macros and functions by name.

use super::errors::raise;
use super::signature::type_named;
use super::{PrologMachine, TermBuilder};
use ale_core::store::{Atom, Cell, Ref};
use ale_ir::program::{Meaning, Program, Space};

/// `'$add_type'(+Type, ?Structure)`.
pub(super) fn add_type(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let ty = type_named(machine, args[0])?;
    machine.add_type(args[1], ty)
}

/// What the name and arity of `call` stand for in a name space.
fn meanings(machine: &mut PrologMachine, space: Space, call: Ref) -> Option<Vec<Meaning>> {
    let predicate = machine.need_callable(call)?.predicate;
    let symbols = &Program::of(machine.tables()).symbols;
    Some(symbols.find(space, machine.atom_name(predicate.name), predicate.arity as usize).collect())
}

/// `'$macros'(+Call, -Macros)`: a new `macro(Head, Body)`, or for `:=` `sharing(Head, Body)`, for each that may match.
pub(super) fn macros(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let tables = machine.tables().clone();
    let mut found = Vec::new();
    for meaning in meanings(machine, Space::Macro, args[0])? {
        let definition = &Program::of(&tables).macros[meaning.index as usize];
        let mut builder = TermBuilder::default();
        let parts = [builder.build(machine, &definition.head), builder.build(machine, &definition.body)];
        let kind = machine.intern(if definition.shares_parameters { "sharing" } else { "macro" })?;
        found.push(machine.compound(kind, &parts));
    }
    machine.give_terms(args[1], &found)
}

/// `'$functions'(+Call, -Functions)`: `Label-Position` for each function, with the position of its result.
pub(super) fn functions(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let mut found = Vec::new();
    for Meaning { index, result, .. } in meanings(machine, Space::Function, args[0])? {
        found.push(machine.build([
            Cell::compound(2),
            Cell::atom(Atom::MINUS),
            Cell::count(index),
            Cell::count(result as u32),
        ]));
    }
    if found.is_empty() {
        return raise(machine, "existence_error", &["type_or_function"], Some(args[0]));
    }
    machine.give_terms(args[1], &found)
}
