//! Running the directives that are Prolog goals.
//!
//! After it no directive is left, and the machine's database holds the clauses of the dynamic predicates.

use super::entries::INFERENCES_EACH;
use crate::ale::declarations::{Declarations, Definition};
use crate::common::{CompileUnit, scratch_resolver};
use ale_api::{Error, Grammar};
use ale_core::machine::Machine;
use ale_ir::program::{Goal, Predicate, Space};
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, Span};

/// How many directives that were passed over are shown after the first.
const MOST_SHOWN: usize = 3;

/// A Prolog goal as the evaluator's scratch predicates. `None` if it calls a predicate that does not exist.
fn resolve(unit: &CompileUnit, goal: &SourceTerm, machine: &Machine) -> Option<Vec<Predicate>> {
    let grammar = Grammar::of(machine);
    let mut resolver = scratch_resolver(&grammar, unit);
    let body: Goal = resolver.hook(goal);
    resolver.finish(Vec::new(), body, goal.span);
    let exists = |call: &ale_ir::resolve::Undefined| {
        call.space == Space::Prolog && unit.directives.is_dynamic(&call.name, call.arity)
    };
    (resolver.diagnostics.is_empty() && resolver.undefined.iter().all(exists)).then_some(resolver.predicates)
}

/// Runs a Prolog goal once. `None` if it calls a predicate that does not exist.
fn run_once(unit: &mut CompileUnit, goal: &SourceTerm, machine: &mut Machine) -> Option<()> {
    if unit.has_reached_limit() {
        return Some(());
    }
    let predicates = resolve(unit, goal, machine)?;
    let outcome = machine
        .reset_sharing(INFERENCES_EACH)
        .and_then(|()| ale_eval::install(machine, &predicates))
        .and_then(|()| machine.solve(ale_eval::SCRATCH, &[], |_| Ok(false)))
        .map_err(Error::from);
    let needs_host = matches!(&outcome, Err(Error::Exception { thrown, .. }) if thrown.unknown_predicate().is_some() || thrown.is_about_flag());
    if needs_host {
        return None;
    }
    unit.ran(outcome, goal.span, "running this");
    Some(())
}

/// Asserts the clauses of dynamic predicates, then runs the directives that are Prolog goals.
pub(crate) fn run(unit: &mut CompileUnit, declarations: &Declarations, machine: &mut Machine) {
    if unit.has_errors() {
        return;
    }
    for (name, arity) in unit.directives.dynamic.clone() {
        let span = Span::default();
        let args = vec![SourceTerm::atom(&name, span), SourceTerm { kind: SourceTermKind::Int(arity as i64), span }];
        run_once(unit, &ale_ir::resolve::library_goal(SourceTerm::compound("$dynamic", args, span)), machine);
    }
    for definition @ Definition { head, body, span } in &declarations.prolog {
        let (name, args) = definition.literal();
        if unit.directives.is_dynamic(name, args.len()) {
            let clause = SourceTerm::compound(":-", vec![head.clone(), body.clone()], *span);
            run_once(unit, &SourceTerm::compound("assertz", vec![clause], *span), machine);
        }
    }
    let goals = unit.directives.goals.clone();
    let wholes = &unit.loaded.whole_directives;
    let together =
        |a: &SourceTerm, b: &SourceTerm| wholes.get(&a.span).is_some_and(|whole| wholes.get(&b.span) == Some(whole));
    let mut skipped = Vec::new();
    // The loader took conjunctions apart. What can run of one runs as a whole, so that a goal's failure counts.
    for conjuncts in goals.chunk_by(together) {
        let (known, unknown): (Vec<_>, Vec<_>) =
            conjuncts.iter().cloned().partition(|goal| resolve(unit, goal, machine).is_some());
        skipped.extend(unknown);
        let conjoin = |rest: SourceTerm, first: SourceTerm| {
            let span = Span { end: rest.span.end, ..first.span };
            SourceTerm::compound(",", vec![first, rest], span)
        };
        skipped.extend(known.into_iter().rev().reduce(conjoin).filter(|goal| run_once(unit, goal, machine).is_none()));
    }
    if let Some(first) = skipped.first() {
        let message =
            format!("passed over {} directive(s) that call what only ALE's or TRALE's host has", skipped.len());
        let note = Diagnostic::new(Code::SkippedDirectives, first.span, message);
        unit.diagnostics
            .push(skipped[1..].iter().take(MOST_SHOWN).fold(note, |note, next| note.also(next.span, "also this")));
    }
}
