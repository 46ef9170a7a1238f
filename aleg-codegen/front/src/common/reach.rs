//! Which predicates a grammar can come to call.

use ale_core::store::Label;
use ale_ir::program::{Predicate, Program};

/// The predicates that a predicate's clauses name.
pub fn callees(predicate: &Predicate) -> Vec<Label> {
    let mut found = Vec::new();
    for clause in &predicate.clauses {
        clause.walk(&mut |part| {
            if let Some((label, _)) = part.callee() {
                found.push(label);
            }
        });
    }
    found
}

/// For each predicate, whether it is a root or one that a root leads to.
pub fn reachable(program: &Program, is_root: impl Fn(&Predicate) -> bool) -> Vec<bool> {
    let mut reached: Vec<bool> = program.predicates.iter().map(is_root).collect();
    let mut pending: Vec<usize> = (0..reached.len()).filter(|&index| reached[index]).collect();
    while let Some(caller) = pending.pop() {
        let called = callees(&program.predicates[caller]).into_iter().map(Label::index);
        pending.extend(called.filter(|&callee| !std::mem::replace(&mut reached[callee], true)));
    }
    reached
}
