//! Which rules can have their mother built at compile time.
//!
//! In a large grammar the principles and constraints do the work, and would run afresh for each pair of edges that a rule is
//! tried on. A *prepared* rule has run them once, as far as they go without daughters, and only unifies edges with the
//! result. That gives the same answers if no goal can tell when it runs, and no relation recurses without waiting for its
//! input. Without principles the answers must also come in ALE's order, so there may be no choice to make.
//!
//! It removes nothing: each rule keeps its plain form too.

use crate::ale::declarations::PhraseRule;
use crate::ale::rules;
use crate::common::reach::callees;
use ale_core::store::Label;
use ale_core::tables::CompiledRule;
use ale_ir::program::{DescKind, GoalKind, Origin, Part, Predicate};
use ale_ir::resolve::Resolver;

/// A rule with fewer parts than this, those of the constraints included, is faster as generated code.
const FEWEST_PARTS: usize = 400;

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

/// Whether a predicate is monotonic, and has no alternatives of its own either.
fn is_determinate(predicate: &Predicate) -> bool {
    let mut determinate = predicate.clauses.len() <= 1;
    for clause in &predicate.clauses {
        clause.walk(&mut |part| {
            determinate &= match part {
                Part::Goal(goal) => !matches!(&goal.kind, GoalKind::Or(goals) if goals.len() > 1),
                Part::Desc(desc) => !matches!(&desc.kind, DescKind::Or(parts) if parts.len() > 1),
                _ => true,
            };
        });
    }
    determinate && is_monotonic(predicate)
}

fn size(predicate: &Predicate) -> usize {
    let mut size = 0;
    predicate.clauses.iter().for_each(|clause| clause.walk(&mut |_| size += 1));
    size
}

/// How many parts a rule has, from the stage at `start` on.
fn rule_size(predicates: &[Predicate], start: Label) -> usize {
    let is_stage = |label: &Label| predicates[label.index()].origin == Origin::Rule;
    let stages =
        std::iter::successors(Some(start), |stage| callees(&predicates[stage.index()]).into_iter().find(is_stage));
    stages.map(|stage| size(&predicates[stage.index()])).sum()
}

/// Whether all that `roots` lead to, short of a suspended goal, `is_free` of order and does not recurse.
fn is_order_free(
    predicates: &[Predicate],
    roots: impl Iterator<Item = usize>,
    cleared: &mut [bool],
    is_free: fn(&Predicate) -> bool,
) -> bool {
    let mut open = vec![false; predicates.len()];
    let mut pending: Vec<(usize, bool)> = roots.map(|root| (root, false)).collect();
    while let Some((index, is_done)) = pending.pop() {
        if is_done {
            open[index] = false;
            cleared[index] = true;
        } else if !cleared[index] {
            if std::mem::replace(&mut open[index], true) || !is_free(&predicates[index]) {
                return false;
            }
            pending.push((index, true));
            let called = callees(&predicates[index]).into_iter().map(Label::index);
            pending.extend(called.filter(|&it| predicates[it].origin != Origin::Suspension).map(|it| (it, false)));
        }
    }
    true
}

/// Gives a prepared form to each of the `defined` rules that can have one, and gains by it.
pub(crate) fn prepare(
    resolver: &mut Resolver,
    declared: &[PhraseRule],
    defined: &mut [CompiledRule],
    has_principles: bool,
) {
    let is_free = if has_principles { is_monotonic } else { is_determinate };
    let predicates = &resolver.predicates;
    let mut cleared = vec![false; predicates.len()];
    // Any unification may wake any of these.
    let woken =
        (0..predicates.len()).filter(|&it| matches!(predicates[it].origin, Origin::Constraint | Origin::Suspension));
    if !is_order_free(predicates, woken.clone(), &mut cleared, is_free) {
        return;
    }
    let woken_size: usize = woken.map(|it| size(&predicates[it])).sum();
    let can_be = |rule: &CompiledRule| {
        is_order_free(predicates, [rule.start.index()].into_iter(), &mut cleared, is_free)
            && (has_principles || woken_size + rule_size(predicates, rule.start) >= FEWEST_PARTS)
    };
    let chosen: Vec<bool> = defined.iter().map(can_be).collect();
    for ((declared, defined), _) in declared.iter().zip(defined).zip(chosen).filter(|&(_, is_chosen)| is_chosen) {
        defined.prepared = Some(rules::define_prepared(resolver, declared, defined.name.clone()));
    }
}
