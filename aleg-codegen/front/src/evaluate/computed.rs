//! Declarations with a Prolog body, each of which stands for one declaration per solution.
//!
//! After it no declaration of the wanted kind has a body. It runs nothing unless the grammar has such a declaration.

use super::directives;
use super::entries::INFERENCES_EACH;
use crate::ale::declarations::{self, Declarations, Definition};
use crate::common::{CompileUnit, scratch_resolver};
use crate::{program, signature};
use ale_api::loops::diagnose_goal;
use ale_api::{Error, Grammar};
use ale_core::machine::Machine;
use ale_core::signature::Hierarchy;
use ale_core::store::{Cell, TypeId};
use ale_core::tables::Limit;
use ale_eval::SCRATCH;
use ale_syntax::{SourceTerm, Span, to_term};

/// Those of `clauses` that are Prolog and declare nothing.
pub(super) fn plain_prolog(clauses: &[SourceTerm]) -> Vec<Definition> {
    let is_plain = |head: &SourceTerm| !signature::is_declaration(head) && !declarations::is_declaration(head);
    let plain = clauses.iter().filter(|clause| is_plain(clause.split_optional(":-").0));
    plain.filter_map(|clause| Definition::of_prolog(clause).ok()).collect()
}

/// A machine for the grammar's plain Prolog, and `type/1` unless the grammar defines that.
fn prolog_machine(unit: &mut CompileUnit, clauses: &[SourceTerm], hierarchy: &Hierarchy) -> Machine {
    let mut prolog = plain_prolog(clauses);
    if !prolog.iter().any(|definition| definition.head.args::<1>("type").is_some()) {
        let span = Span::default();
        let name = |ty: TypeId| match hierarchy[ty].name.parse() {
            _ if ty == TypeId::ATOM => SourceTerm::compound("a_", vec![SourceTerm::var("_", span)], span),
            Ok(number) => SourceTerm { kind: ale_syntax::SourceTermKind::Int(number), span },
            Err(_) => SourceTerm::atom(&hierarchy[ty].name, span),
        };
        let facts = hierarchy.type_ids().map(|ty| SourceTerm::compound("type", vec![name(ty)], span));
        prolog.extend(facts.filter_map(|fact| Definition::of_prolog(&fact).ok()));
    }
    let declarations = Declarations { prolog, ..Declarations::default() };
    // The whole grammar goes through the same steps later, and any mistakes are reported then.
    let mut quiet = CompileUnit { diagnostics: Vec::new(), directives: unit.directives.clone(), ..*unit };
    let mut machine = program::build(&mut quiet, &declarations, &Default::default(), Default::default()).machine();
    let output = std::mem::replace(&mut machine.host.output, Box::new(|_| ()));
    directives::run(&mut quiet, &declarations, &mut machine);
    if !unit.repairs.is_trial() {
        machine.host.output = output;
    }
    machine
}

/// `head` as each solution of the Prolog goal `body` leaves it.
pub(super) fn solutions(
    unit: &mut CompileUnit,
    head: &SourceTerm,
    body: &SourceTerm,
    machine: &mut Machine,
) -> Result<Vec<SourceTerm>, Error> {
    let grammar = Grammar::of(machine);
    let mut resolver = scratch_resolver(&grammar, unit);
    let declaration = resolver.term(head);
    let goal = resolver.hook(body);
    resolver.finish(vec![declaration], goal, head.span);
    unit.diagnostics.append(&mut resolver.diagnostics);
    machine.reset_sharing(INFERENCES_EACH)?;
    ale_eval::install(machine, &resolver.predicates)?;
    let root = machine.build([Cell::VAR]);
    let mut found = Vec::new();
    let outcome = machine.solve(SCRATCH, &[root], |machine| {
        let term = to_term(machine, grammar.tables(), root, head.span);
        machine.hold(term.subterms().count() * 2 * size_of::<SourceTerm>());
        found.push(term);
        let outcome =
            if found.len() > machine.limits.results { machine.exceed(Limit::Results) } else { machine.room_for(0) };
        machine.checked(outcome).map(|_| true)
    });
    outcome.map_err(|fault| diagnose_goal(machine, fault.into(), &resolver.predicates))?;
    Ok(found)
}

/// Replaces each clause whose head is of the `wanted` kind by its solutions.
pub(crate) fn expand(
    unit: &mut CompileUnit,
    clauses: Vec<SourceTerm>,
    wanted: fn(&SourceTerm) -> bool,
    hierarchy: &Hierarchy,
) -> Vec<SourceTerm> {
    let is_computed = |clause: &SourceTerm| clause.args::<2>(":-").is_some_and(|[head, _]| wanted(head));
    if !clauses.iter().any(is_computed) {
        return clauses;
    }
    let mut machine = prolog_machine(unit, &clauses, hierarchy);
    let mut expanded = Vec::with_capacity(clauses.len());
    for clause in clauses {
        match clause.args(":-") {
            Some([head, _]) if wanted(head) && unit.has_reached_limit() => {}
            Some([head, body]) if wanted(head) => {
                let found = solutions(unit, head, body, &mut machine);
                expanded.extend(unit.ran(found, body.span, "computing this declaration").unwrap_or_default());
            }
            _ => expanded.push(clause),
        }
    }
    expanded
}
