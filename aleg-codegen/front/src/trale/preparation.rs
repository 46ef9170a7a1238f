//! Which rules can have their mother built at compile time.
//!
//! In a TRALE grammar the principles do the work, and would run afresh for each pair of edges that a rule is tried on. A
//! *prepared* rule has run them once, as far as they go without daughters, and only unifies edges with the result. That
//! gives the same answers if no goal can tell when it runs, and no relation recurses without waiting for its input.
//!
//! It removes nothing: each rule keeps its plain form too.

use crate::ale::declarations::PhraseRule;
use crate::ale::rules;
use crate::common::reach::callees;
use ale_core::store::Label;
use ale_core::tables::CompiledRule;
use ale_ir::program::{GoalKind, Origin, Part, Predicate};
use ale_ir::resolve::Resolver;

/// Whether a predicate has no cut, negation, test or Prolog built-in of its own.
fn is_monotonic(predicate: &Predicate) -> bool {
    let mut monotonic = true;
    for clause in &predicate.clauses {
        clause.walk(&mut |part| {
            use GoalKind::{Builtin, Cut, Identical, If, NotAList};
            monotonic &= !matches!(part, Part::Goal(goal) if matches!(goal.kind, Cut | If(..) | Identical(..) | Builtin(..) | NotAList(_)));
        });
    }
    monotonic
}

/// Whether the order of goals is immaterial to all that `roots` lead to, short of a suspended goal.
fn is_order_free(predicates: &[Predicate], roots: impl Iterator<Item = usize>, cleared: &mut [bool]) -> bool {
    let mut open = vec![false; predicates.len()];
    let mut pending: Vec<(usize, bool)> = roots.map(|root| (root, false)).collect();
    while let Some((index, is_done)) = pending.pop() {
        if is_done {
            open[index] = false;
            cleared[index] = true;
        } else if !cleared[index] {
            if std::mem::replace(&mut open[index], true) || !is_monotonic(&predicates[index]) {
                return false;
            }
            pending.push((index, true));
            let called = callees(&predicates[index]).into_iter().map(Label::index);
            pending.extend(called.filter(|&it| predicates[it].origin != Origin::Suspension).map(|it| (it, false)));
        }
    }
    true
}

/// Gives a prepared form to each of the `defined` rules that can have one.
pub(crate) fn prepare(resolver: &mut Resolver, declared: &[PhraseRule], defined: &mut [CompiledRule]) {
    let predicates = &resolver.predicates;
    let mut cleared = vec![false; predicates.len()];
    // Any unification may wake any of these.
    let woken =
        (0..predicates.len()).filter(|&it| matches!(predicates[it].origin, Origin::Constraint | Origin::Suspension));
    if !is_order_free(predicates, woken, &mut cleared) {
        return;
    }
    let can_be = |rule: &CompiledRule| is_order_free(predicates, [rule.start.index()].into_iter(), &mut cleared);
    let chosen: Vec<bool> = defined.iter().map(can_be).collect();
    for ((declared, defined), _) in declared.iter().zip(defined).zip(chosen).filter(|&(_, is_chosen)| is_chosen) {
        defined.prepared = Some(rules::define_prepared(resolver, declared, defined.name.clone()));
    }
}
