//! What the library needs to suspend Prolog goals. They hang on their variables like the goals of definite clauses, and
//! so are copied with entries and edges.

use super::PrologMachine;
use super::support::arguments;
use ale_core::machine::Granularity;
use ale_core::store::{Cell, Cells, Label, Ref, TypeId};

/// A frame has its label and its continuation before its arguments.
const FIRST_ARGUMENT: u32 = 2;

/// `'$suspend'(+Nodes, +Closure)`: calls the closure once, when any of the variables or structures changes.
pub(super) fn suspend(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let nodes = machine.need_list(args[0])?;
    let label_and_variables = machine.need_callable(args[1])?.first;
    let label = Label(machine.follow(label_and_variables).cell.as_count());
    let variables = machine.need_callable(label_and_variables.plus(1))?;
    machine.begin_condition();
    for node in nodes {
        // Any node may yet become identical to a new variable, so this makes the machine wait for it.
        let other = machine.build([Cell::VAR]);
        machine.observe_identity(node, other);
    }
    machine.suspend(label, &arguments(variables.first, variables.predicate.arity).collect::<Vec<_>>());
    Some(())
}

/// `'$undecided'(?A, ?B, -Nodes)`: the two are not identical but may become so, by a change in these.
pub(super) fn undecided(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let mut nodes = Vec::new();
    let is_possible = machine.differences(args[0], args[1], Granularity::Every, |a, b| nodes.extend([a, b]));
    (is_possible && !nodes.is_empty()).then_some(())?;
    machine.give_terms(args[2], &nodes)
}

/// `'$residue'(?Term, -Goals)`: the goals that wait on a term or a structure, with `dif/2` for each inequation.
pub(super) fn residue(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    // In a compact copy one scan finds them all.
    let image = machine.capture(&args[..1]);
    machine.room_for(image.cells.len())?;
    let (copy, tables) = (machine.load(&image), machine.tables().clone());
    let mut goals = Vec::new();
    for (offset, &cell) in (0..).zip(&image.cells).filter(|(_, cell)| cell.is_node()) {
        let watcher = copy.plus(offset);
        let (name, first) = match cell.ty() {
            TypeId::UNEQUAL => ("dif", 0),
            TypeId::FRAME => (tables.caption(machine.label(watcher)).map_or("goal", |it| &it.name), FIRST_ARGUMENT),
            _ => continue,
        };
        let name = machine.intern(name)?;
        goals.push(machine.compound(name, &(first..cell.width()).map(|slot| watcher.slot(slot)).collect::<Vec<_>>()));
        // The copy is about to become the original, whose goals must not run twice.
        machine.overwrite(watcher, Cell::HOLE);
    }
    if !goals.is_empty() {
        machine.unify(args[0], copy)?;
    }
    machine.give_terms(args[1], &goals)
}
