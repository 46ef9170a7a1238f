//! Running the directives that are Prolog goals.
//!
//! After it no directive is left, and the machine's database holds the clauses of the dynamic predicates.

use super::entries::INFERENCES_EACH;
use super::passed_over;
use crate::ale::declarations::{Declarations, Definition};
use crate::common::{CompileUnit, scratch_resolver};
use ale_api::loops::diagnose_goal;
use ale_api::{Error, Grammar};
use ale_core::machine::Machine;
use ale_ir::program::{Goal, Predicate, Space};
use ale_ir::resolve::Undefined;
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, Span};

/// A Prolog goal as the evaluator's scratch predicates.
struct ResolvedGoal {
    predicates: Vec<Predicate>,
    /// Its calls of predicates that do not exist.
    undefined: Vec<Undefined>,
    mistakes: Vec<Diagnostic>,
}

/// How a goal ended.
pub(super) enum GoalEnd {
    /// It succeeded, or its error has been reported.
    Done,
    Failed,
    Undefined {
        name: String,
        arity: usize,
    },
}

fn resolve(unit: &CompileUnit, goal: &SourceTerm, machine: &Machine) -> ResolvedGoal {
    let grammar = Grammar::of(machine);
    let mut resolver = scratch_resolver(&grammar, unit);
    let body: Goal = resolver.hook(goal);
    resolver.finish(Vec::new(), body, goal.span);
    let mut undefined = resolver.undefined;
    undefined.retain(|call| call.space != Space::Prolog || !unit.directives.is_dynamic(&call.name, call.arity));
    ResolvedGoal { predicates: resolver.predicates, undefined, mistakes: resolver.diagnostics }
}

/// Runs a Prolog goal once.
pub(super) fn run_once(unit: &mut CompileUnit, goal: &SourceTerm, machine: &mut Machine) -> GoalEnd {
    if unit.has_reached_limit() {
        return GoalEnd::Done;
    }
    let ResolvedGoal { predicates, mistakes, .. } = resolve(unit, goal, machine);
    if !mistakes.is_empty() {
        unit.diagnostics.extend(mistakes);
        return GoalEnd::Done;
    }
    let mut end = GoalEnd::Failed;
    let stop = |_: &mut Machine| {
        end = GoalEnd::Done;
        Ok(false)
    };
    let outcome = machine
        .reset_sharing(INFERENCES_EACH)
        .and_then(|()| ale_eval::install(machine, &predicates))
        .and_then(|()| machine.solve(ale_eval::SCRATCH, &[], stop))
        .map_err(Error::from);
    if let Err(Error::Exception { thrown, .. }) = &outcome
        && let Some((name, arity)) = thrown.unknown_predicate()
    {
        return GoalEnd::Undefined { name: name.into(), arity };
    }
    if matches!(&outcome, Err(Error::Exception { thrown, .. }) if thrown.is_about_flag()) {
        let message = "this stops at a Prolog flag that aleg lacks, or that cannot have that value";
        unit.diagnostics.push(Diagnostic::new(Code::IgnoredDirective, goal.span, message));
        return GoalEnd::Done;
    }
    let outcome = outcome.map_err(|error| diagnose_goal(machine, error, &predicates));
    unit.ran(outcome, goal.span, "running this").map_or(GoalEnd::Done, |_| end)
}

pub(super) fn declare_dynamic(unit: &mut CompileUnit, name: &str, arity: usize, machine: &mut Machine) {
    let span = Span::default();
    let args = vec![SourceTerm::atom(name, span), SourceTerm { kind: SourceTermKind::Int(arity as i64), span }];
    run_once(unit, &ale_ir::resolve::library_goal(SourceTerm::compound("$dynamic", args, span)), machine);
}

pub(super) fn add_clause(unit: &mut CompileUnit, Definition { head, body, span }: &Definition, machine: &mut Machine) {
    let clause = SourceTerm::compound(":-", vec![head.clone(), body.clone()], *span);
    run_once(unit, &SourceTerm::compound("assertz", vec![clause], *span), machine);
}

/// Runs what can run of one directive, which the loader took apart, and gives the places of the host's commands in it.
fn run_conjuncts(unit: &mut CompileUnit, goals: &[SourceTerm], own: &[Definition], machine: &mut Machine) -> Vec<Span> {
    let mut known = Vec::new();
    let mut for_host = Vec::new();
    for goal in goals {
        let undefined = resolve(unit, goal, machine).undefined;
        // A call under `catch/3` may be meant to find out whether its predicate exists.
        if undefined.is_empty() || goal.args::<3>("catch").is_some() {
            known.push(goal.clone());
        } else if let Some(warning) = passed_over::warning(unit, goal, &undefined, own) {
            unit.diagnostics.push(warning);
        } else {
            for_host.push(goal.span);
        }
    }
    // They run as a whole, so that a goal's failure counts.
    let conjoin = |rest: SourceTerm, first: SourceTerm| {
        let span = Span { end: rest.span.end.max(first.span.end), ..first.span };
        SourceTerm::compound(",", vec![first, rest], span)
    };
    let Some(goal) = known.into_iter().rev().reduce(conjoin) else { return for_host };
    let is_loop = matches!(goal.operands(",")[..], [_, .., last] if last.is_atom("fail") || last.is_atom("false"));
    match run_once(unit, &goal, machine) {
        GoalEnd::Failed if !is_loop => {
            unit.diagnostics.push(Diagnostic::new(Code::FailedDirective, goal.span, "this directive fails"));
        }
        GoalEnd::Undefined { name, .. } if passed_over::ends_with_host(&goal, &name, own) => for_host.push(goal.span),
        GoalEnd::Undefined { name, arity } => {
            let warning = passed_over::undefined_call(&name, arity, &goal, own);
            unit.diagnostics.push(warning.also(goal.span, "this directive stops there"));
        }
        _ => {}
    }
    for_host
}

/// Asserts the clauses of dynamic predicates and runs the directives that are Prolog goals, in the order of loading.
pub(crate) fn run(unit: &mut CompileUnit, declarations: &Declarations, machine: &mut Machine) {
    if unit.has_errors() {
        return;
    }
    let directives = unit.directives.clone();
    for (name, arity) in &directives.dynamic {
        declare_dynamic(unit, name, *arity, machine);
    }
    let is_dynamic = |definition: &&Definition| {
        let (name, args) = definition.literal();
        directives.is_dynamic(name, args.len())
    };
    let mut clauses = declarations.prolog.iter().filter(is_dynamic).peekable();
    let loaded = unit.loaded;
    let wholes = &loaded.whole_directives;
    // The directives that one clause is expanded to all have its place.
    let together = |a: &SourceTerm, b: &SourceTerm| {
        a.span != b.span && wholes.get(&a.span).is_some_and(|whole| wholes.get(&b.span) == Some(whole))
    };
    let mut for_host = Vec::new();
    for conjuncts in directives.goals.chunk_by(together) {
        while let Some(clause) = clauses.next_if(|clause| loaded.precedes(clause.span, conjuncts[0].span)) {
            add_clause(unit, clause, machine);
        }
        for_host.extend(run_conjuncts(unit, conjuncts, &declarations.prolog, machine));
    }
    clauses.for_each(|clause| add_clause(unit, clause, machine));
    unit.diagnostics.extend(passed_over::note(&for_host));
}
