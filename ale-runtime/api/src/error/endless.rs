//! Loops that are evident from the program alone, once a limit has shown which predicate is at work.

use super::LoopFinding;
use ale_core::store::{Label, TypeId};
use ale_core::tables::Tables;
use ale_ir::program::{Clause, Desc, DescKind, Goal, GoalKind, Origin, Pattern, Predicate, Program};

/// Below this `lex_rule_depth`, a limit is not put down to lexical rules that feed one another.
const HIGH_LEX_RULE_DEPTH: usize = 8;

/// The loop that `predicate` or `rule` is caught in, if the program shows it.
pub(super) fn evident_loop(tables: &Tables, predicate: Option<Label>, rule: Option<Label>) -> Option<LoopFinding> {
    let program = Program::of(tables);
    let origin = |label: Label| program.predicates.get(label.index()).map(|predicate| predicate.origin);
    if let Some(label) = predicate {
        match origin(label)? {
            Origin::Constraint => return constraint_cycle(tables, label),
            Origin::Library => {}
            _ => {
                let is_endless = always_recurses(&program.predicates[label.index()], label);
                return is_endless.then(|| LoopFinding::of(tables, &[label], "it calls itself in every clause"));
            }
        }
    }
    let depth = program.lex_rule_depth;
    let rule = rule.filter(|&rule| origin(rule) == Some(Origin::LexicalRule) && depth >= HIGH_LEX_RULE_DEPTH)?;
    let behaviour = format!("it applies to derived entries, up to {depth} times in a row; lower `lex_rule_depth`");
    Some(LoopFinding { is_rule: true, ..LoopFinding::of(tables, &[rule], behaviour) })
}

/// Whether each clause matches any arguments and then calls `label` again, with nothing before that which could fail.
fn always_recurses(predicate: &Predicate, label: Label) -> bool {
    fn starts_with_call(goal: &Goal, label: Label) -> bool {
        match &goal.kind {
            GoalKind::And(goals) => goals.first().is_some_and(|first| starts_with_call(first, label)),
            GoalKind::Call(callee, _) => *callee == label,
            _ => false,
        }
    }
    let is_any = |desc: &Desc| matches!(desc.kind, DescKind::Var(_) | DescKind::Term(Pattern::Var(_)));
    let recurses = |clause: &Clause| clause.head.iter().all(is_any) && starts_with_call(&clause.body, label);
    !predicate.clauses.is_empty() && predicate.clauses.iter().all(recurses)
}

/// Adds the types that `desc` gives in any case to nodes below the one that it describes.
fn required_below(desc: &Desc, is_below: bool, types: &mut Vec<TypeId>) {
    match &desc.kind {
        DescKind::Type(ty) if is_below => types.push(*ty),
        DescKind::Feature(_, value) => required_below(value, true, types),
        DescKind::Macro(_, body) => required_below(body, is_below, types),
        DescKind::And(parts) => parts.iter().for_each(|part| required_below(part, is_below, types)),
        DescKind::List(_, items, _) => items.iter().for_each(|item| required_below(item, true, types)),
        _ => {}
    }
}

/// The loop of a constraint that requires, itself or through others, a new node that it applies to again.
fn constraint_cycle(tables: &Tables, start: Label) -> Option<LoopFinding> {
    let predicates = &Program::of(tables).predicates;
    let mut seen = vec![start];
    let mut next = 0;
    while let Some(&label) = seen.get(next) {
        next += 1;
        let constraint = &predicates[label.index()];
        let [clause] = &constraint.clauses[..] else { continue };
        let mut types = Vec::new();
        clause.head.iter().for_each(|desc| required_below(desc, false, &mut types));
        for &(_, woken) in types.iter().flat_map(|&ty| tables.signature.constraints_on(ty)) {
            if woken == start {
                let ty = &predicates[start.index()].name;
                let cycle = if label == start { &[start][..] } else { &[start, label] };
                return Some(LoopFinding::of(
                    tables,
                    cycle,
                    format!("each `{ty}` needs another inside it, without end"),
                ));
            } else if !seen.contains(&woken) {
                seen.push(woken);
            }
        }
    }
    None
}
