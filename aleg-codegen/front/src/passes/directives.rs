//! The directives that the loader leaves.

use super::Unit;
use super::declarations::{Declarations, Definition};
use super::entries::{INFERENCES_EACH, scratch_resolver};
use super::program::is_dynamic;
use ale_api::{Error, Grammar};
use ale_core::machine::Machine;
use ale_ir::program::{Goal, Predicate, Space};
use ale_syntax::{Code, Diagnostic, Name, Span, Term, TermKind};
use std::collections::BTreeSet;

/// The generator carries the bound as a list of this length.
const LONGEST_CHAIN: i64 = 1000;

/// What the directives ask for.
#[derive(Clone, Debug)]
pub(crate) struct Directives {
    pub lex_rule_depth: usize,
    pub chain_length: usize,
    pub subsumption: bool,
    /// The flag `subtypecover`, if it is set.
    pub subtype_covering: Option<bool>,
    tree_extensions: bool,
    /// The Prolog predicates that are declared dynamic, or that some clause asserts or retracts.
    pub dynamic: BTreeSet<(Name, usize)>,
    /// The directives that may be Prolog goals.
    goals: Vec<Term>,
}

fn bound(term: &Term, most: i64) -> Result<usize, Diagnostic> {
    match term.kind {
        TermKind::Int(value) if (0..=most).contains(&value) => Ok(value as usize),
        _ => Err(Diagnostic::new(Code::IllFormedDirective, term.span, format!("expected a number from 0 to {most}"))),
    }
}

impl Directives {
    pub(super) fn read(directives: &[Term], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut read = Self {
            lex_rule_depth: 2,
            chain_length: 4,
            subsumption: false,
            subtype_covering: None,
            tree_extensions: false,
            dynamic: BTreeSet::new(),
            goals: Vec::new(),
        };
        diagnostics.extend(directives.iter().filter_map(|directive| read.add(directive).err()));
        read
    }

    fn add(&mut self, directive: &Term) -> Result<(), Diagnostic> {
        match directive.functor() {
            Some(("lex_rule_depth", [depth])) => self.lex_rule_depth = bound(depth, i32::MAX.into())?,
            Some(("chain_length", [length])) => self.chain_length = bound(length, LONGEST_CHAIN)?,
            Some((switch @ ("subtest" | "nosubtest"), [])) => self.subsumption = switch == "subtest",
            // What a grammar supports is seen from its declarations.
            Some(("parse" | "generate" | "parse_and_gen", [])) => {}
            Some(("ale_flag", [flag, _, value])) => super::trale::flags::set(self, flag, value)?,
            Some(("tree_extensions", [])) => self.tree_extensions = true,
            Some(("dynamic", [predicates])) => {
                for indicator in predicates.items().map_or_else(|| predicates.operands(","), |all| all.iter().collect())
                {
                    let wrong = || Diagnostic::new(Code::IllFormedDirective, indicator.span, "expected `name/arity`");
                    let [name, arity] = indicator.args("/").ok_or_else(wrong)?;
                    self.dynamic.insert((name.constant().ok_or_else(wrong)?, bound(arity, 1000)?));
                }
            }
            Some(("initialization", [goal])) => self.goals.push(goal.clone()),
            _ => self.goals.push(directive.clone()),
        }
        Ok(())
    }

    /// Whether a TRALE grammar has subtype covering. TRALE 2.7, which `tree_extensions` belongs to, does not enforce it.
    pub(super) fn covers_subtypes(&self) -> bool {
        self.subtype_covering.unwrap_or(!self.tree_extensions)
    }

    /// The directives that may be Prolog goals.
    pub(super) fn goals(&self) -> &[Term] {
        &self.goals
    }
}

/// A Prolog goal as the evaluator's scratch predicates. `None` if it calls a predicate that does not exist.
fn resolve(unit: &Unit, goal: &Term, machine: &Machine) -> Option<Vec<Predicate>> {
    let grammar = Grammar::of(machine);
    let mut resolver = scratch_resolver(&grammar, unit);
    let body: Goal = resolver.hook(goal);
    resolver.finish(Vec::new(), body, goal.span);
    let exists =
        |call: &ale_ir::resolve::Undefined| call.space == Space::Prolog && is_dynamic(unit, &call.name, call.arity);
    (resolver.diagnostics.is_empty() && resolver.undefined.iter().all(exists)).then_some(resolver.predicates)
}

/// Runs a Prolog goal once. `None` if it calls a predicate that does not exist.
fn run_once(unit: &mut Unit, goal: &Term, machine: &mut Machine) -> Option<()> {
    if unit.has_reached_limit() {
        return Some(());
    }
    let predicates = resolve(unit, goal, machine)?;
    let outcome = machine
        .reset_sharing(INFERENCES_EACH)
        .and_then(|()| ale_eval::install(machine, &predicates))
        .and_then(|()| machine.solve(ale_eval::SCRATCH, &[], |_| Ok(false)))
        .map_err(Error::from);
    let needs_host = matches!(&outcome, Err(Error::Exception { thrown, .. }) if thrown.unknown_predicate().is_some());
    (!needs_host).then_some(())?;
    unit.ran(outcome, goal.span, "running this");
    Some(())
}

/// Asserts the clauses of dynamic predicates, then runs the directives that are Prolog goals.
pub(super) fn run(unit: &mut Unit, declarations: &Declarations, machine: &mut Machine) {
    if unit.has_errors() {
        return;
    }
    for (name, arity) in unit.directives.dynamic.clone() {
        let span = Span::default();
        let args = vec![Term::atom(&name, span), Term { kind: TermKind::Int(arity as i64), span }];
        run_once(unit, &Term::compound("$dynamic", args, span), machine);
    }
    for definition @ Definition { head, body, span } in &declarations.prolog {
        if is_dynamic(unit, definition.literal().0, definition.literal().1.len()) {
            let clause = Term::compound(":-", vec![head.clone(), body.clone()], *span);
            run_once(unit, &Term::compound("assertz", vec![clause], *span), machine);
        }
    }
    let goals = unit.directives.goals.clone();
    let wholes = &unit.loaded.whole_directives;
    let together = |a: &Term, b: &Term| wholes.get(&a.span).is_some_and(|whole| wholes.get(&b.span) == Some(whole));
    let mut skipped = Vec::new();
    // The loader took conjunctions apart. What can run of one runs as a whole, so that a goal's failure counts.
    for conjuncts in goals.chunk_by(together) {
        let (known, unknown): (Vec<_>, Vec<_>) =
            conjuncts.iter().cloned().partition(|goal| resolve(unit, goal, machine).is_some());
        skipped.extend(unknown);
        let conjoin = |rest: Term, first: Term| {
            let span = Span { end: rest.span.end, ..first.span };
            Term::compound(",", vec![first, rest], span)
        };
        skipped.extend(known.into_iter().rev().reduce(conjoin).filter(|goal| run_once(unit, goal, machine).is_none()));
    }
    if let Some(first) = skipped.first() {
        let message =
            format!("passed over {} directive(s) that call what only ALE's or TRALE's host has", skipped.len());
        let note = Diagnostic::new(Code::SkippedDirectives, first.span, message);
        unit.diagnostics.push(skipped[1..].iter().take(3).fold(note, |note, next| note.also(next.span, "also this")));
    }
}
