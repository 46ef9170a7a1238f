//! Finding the Prolog predicates that change while a grammar runs.

use crate::ale::declarations::{Declarations, is_declaration};
use crate::common::CompileUnit;
use ale_syntax::{Name, SourceTerm};

/// Built-ins that change the clauses of the predicate in their first argument.
const CLAUSE_CHANGERS: &[&str] = &["assert", "asserta", "assertz", "retract", "retractall"];
/// Built-ins that keep other state.
const STATE_KEEPERS: &[&str] = &["abolish", "gensym", "nb_setval"];

/// Makes each predicate that is asserted or retracted dynamic, and tells whether one input can affect the next.
pub(super) fn find(unit: &mut CompileUnit, declarations: &Declarations) -> bool {
    let bodies = declarations.prolog.iter().map(|definition| &definition.body);
    let others = declarations.written.iter().filter(|clause| is_declaration(clause));
    let directives = unit.directives.goals.clone();
    let mut stateful = false;
    for (term, at_run_time) in
        bodies.chain(others).map(|term| (term, true)).chain(directives.iter().map(|term| (term, false)))
    {
        for (name, args) in term.subterms().filter_map(SourceTerm::functor).filter(|(_, args)| !args.is_empty()) {
            stateful |= at_run_time && (CLAUSE_CHANGERS.contains(&name) || STATE_KEEPERS.contains(&name));
            if CLAUSE_CHANGERS.contains(&name) {
                let (head, _) = args[0].split_optional(":-");
                if let Some((name, args)) = head.functor() {
                    unit.directives.dynamic.insert((Name::from(name), args.len()));
                }
            }
        }
    }
    stateful
}
