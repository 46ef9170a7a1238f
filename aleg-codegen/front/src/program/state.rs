//! Finding the Prolog predicates that change while a grammar runs.

use crate::ale::declarations::{Declarations, is_declaration};
use crate::common::CompileUnit;
use ale_syntax::{Name, SourceTerm};

/// Built-ins that change the clauses of the predicate in their first argument.
const CLAUSE_CHANGERS: &[&str] = &["assert", "asserta", "assertz", "retract", "retractall"];
/// Built-ins that keep other state.
const STATE_KEEPERS: &[&str] =
    &["abolish", "gensym", "nb_setval", "bb_put", "bb_delete", "bb_update", "set_prolog_flag", "prolog_flag"];
/// The standard's predicates, which stay static whatever is asserted. Any other name can be a grammar's own.
const STANDARD: &str = ",/2 ;/2 ->/2 !/0 \\+/1 true/0 fail/0 call/1 once/1 repeat/0 catch/3 throw/1 =/2 \\=/2 ==/2 \\==/2 \
    @</2 @=</2 @>/2 @>=/2 compare/3 var/1 nonvar/1 atom/1 number/1 integer/1 float/1 atomic/1 compound/1 callable/1 \
    ground/1 functor/3 arg/3 =../2 copy_term/2 is/2 =:=/2 =\\=/2 </2 =</2 >/2 >=/2 clause/2 current_predicate/1 asserta/1 \
    assertz/1 retract/1 retractall/1 abolish/1 findall/3 bagof/3 setof/3 sort/2 keysort/2 atom_length/2 atom_concat/3 \
    sub_atom/5 atom_chars/2 atom_codes/2 char_code/2 number_chars/2 number_codes/2 write/1 writeq/1 nl/0";

fn is_standard(name: &str, arity: usize) -> bool {
    let indicator = format!("{name}/{arity}");
    STANDARD.split(' ').any(|standard| standard == indicator)
}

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
                if let Some((name, args)) = head.functor().filter(|(name, args)| !is_standard(name, args.len())) {
                    unit.directives.dynamic.insert((Name::from(name), args.len()));
                }
            }
        }
    }
    stateful
}
