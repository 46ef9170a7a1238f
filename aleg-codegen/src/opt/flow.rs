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
    predicate.origin == Origin::Library && matches!((&*predicate.name, predicate.arity), ("when" | "freeze" | "dif", 2))
}

/// Whether no constraint or suspended goal leads to a built-in, so that skipping one cannot be observed.
pub(crate) fn wakes_are_quiet(program: &Program) -> bool {
    let can_wake = |it: &Predicate| matches!(it.origin, Origin::Constraint | Origin::Suspension) || suspends_prolog(it);
    let woken = reachable(program, can_wake);
    let mut quiet = true;
    for clause in program.predicates.iter().zip(woken).filter(|(_, woken)| *woken).flat_map(|(it, _)| &it.clauses) {
        clause
            .walk(&mut |part| quiet &= !matches!(part, Part::Goal(goal) if matches!(goal.kind, GoalKind::Builtin(..))));
    }
    quiet
}
