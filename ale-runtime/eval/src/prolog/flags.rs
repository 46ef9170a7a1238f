//! The flags that built-ins obey. The library's `set_prolog_flag/2` keeps their values among the asserted clauses.

use super::errors::unknown_procedure;
use super::output::emit;
use super::{Indicator, PrologMachine};
use ale_core::store::{Atom, Cells, Ref, Value};

/// The library's facts, whose arguments are a key, a table and a value.
const RECORDS: Indicator = Indicator { name: Atom::PRIVATE, arity: 3 };

/// A flag's value, if it has been set to an atom.
pub(super) fn flag(machine: &PrologMachine, name: &str) -> Option<Atom> {
    let mut database = machine.clauses();
    let records = database.procedure(RECORDS)?;
    let atoms = &machine.tables().atoms;
    records.clauses_for(atoms.intern(name)).find_map(|image| {
        let Value::Compound(_, _, head) = image.cells.value(Ref::at(0)) else { return None };
        match [2, 3].map(|slot| image.cells.value(head.slot(slot))) {
            [Value::Atom(table), Value::Atom(value)] if atoms.name(table) == "flag" => Some(value),
            _ => None,
        }
    })
}

/// Does what the flag `unknown` says about the call of a Prolog predicate that does not exist.
pub(super) fn call_unknown(machine: &mut PrologMachine, predicate: Indicator) -> Option<()> {
    match flag(machine, "unknown").map(|value| machine.atom_name(value)) {
        Some("fail") => None,
        Some("warning") => {
            let warning =
                format!("* undefined Prolog predicate {}/{}\n", machine.atom_name(predicate.name), predicate.arity);
            emit(machine, &warning).and(None)
        }
        _ => unknown_procedure(machine, predicate),
    }
}
