//! Where control can go: which alternatives follow one, what may loop, and what a woken goal may do.

use ale_core::store::Label;
use ale_ir::lower::{BlockId, Code, End};
use ale_ir::program::{GoalKind, Origin, Part, Predicate, Program};
use aleg_front::reachable;

/// How many later alternatives are looked at before a choice point is made for them, or copied into a loop.
const LOOKAHEAD: usize = 6;
/// How many blocks deep one function goes.
pub(crate) const DEEPEST_BLOCK: usize = 16;

/// The alternatives of the choice that ends `block`, as far as they are worth looking at, and whether that is all.
pub(crate) fn alternatives(code: &Code, mut block: BlockId) -> (Vec<BlockId>, bool) {
    let mut found = Vec::new();
    while let End::Try(first, rest) = code.blocks[block].end
        && (found.is_empty() || code.blocks[block].ops.is_empty())
    {
        if found.len() == LOOKAHEAD {
            return (found, false);
        }
        found.push(first);
        block = rest;
    }
    found.push(block);
    (found, true)
}

/// Whether `block` can call `predicate` with no frame run in between.
pub(crate) fn calls_directly(code: &Code, block: BlockId, predicate: Label, depth: usize) -> bool {
    let block = &code.blocks[block];
    let leads = |next: BlockId| depth < DEEPEST_BLOCK && calls_directly(code, next, predicate, depth + 1);
    match block.end {
        End::Call(callee, _) => callee == predicate,
        End::Try(first, rest) => leads(first) || leads(rest),
        _ => false,
    }
}

/// Whether a predicate is one with which the library suspends Prolog goals.
fn suspends_prolog(predicate: &Predicate) -> bool {
    predicate.origin == Origin::Library
        && matches!((&*predicate.name, predicate.arity), ("when" | "freeze" | "dif", 2) | ("when_type", 3))
}

/// Whether the predicates that `is_root` picks lead to a goal for which `test` holds.
fn leads_to(program: &Program, is_root: impl Fn(&Predicate) -> bool, test: fn(&GoalKind) -> bool) -> bool {
    let reached = program.predicates.iter().zip(reachable(program, is_root)).filter(|(_, reached)| *reached);
    let mut found = false;
    for clause in reached.flat_map(|(predicate, _)| &predicate.clauses) {
        clause.walk(&mut |part| found |= matches!(part, Part::Goal(goal) if test(&goal.kind)));
    }
    found
}

/// Whether no constraint or suspended goal leads to a built-in, so that skipping one cannot be observed.
pub(crate) fn wakes_are_quiet(program: &Program) -> bool {
    let can_wake = |it: &Predicate| matches!(it.origin, Origin::Constraint | Origin::Suspension) || suspends_prolog(it);
    !leads_to(program, can_wake, |goal| matches!(goal, GoalKind::Builtin(..)))
}

/// Whether a predicate can have an effect, as far as is known.
pub(super) fn may_have_effect(program: &Program, predicate: &Predicate) -> bool {
    let is_unknown = |goal: &GoalKind| match goal {
        GoalKind::Builtin(..) | GoalKind::NotAList(_) => true,
        GoalKind::Call(callee, _) => *callee < Label::FIRST_PREDICATE,
        _ => false,
    };
    leads_to(program, |other| std::ptr::eq(other, predicate), is_unknown)
}
