//! Calls of a long relation with a constant `a_` atom, which go straight to the clauses that can match it.
//!
//! Computed declarations make such relations, with a clause for each type.
//!
//! It removes nothing, and changes no answer.

use ale_core::store::{Atom, Label};
use ale_ir::program::{Desc, DescKind, Goal, GoalKind, Origin, Pattern, Predicate};
use std::collections::HashMap;

/// A relation with fewer clauses is searched quickly enough.
const FEWEST_CLAUSES: usize = 16;

type Redirect<'a> = dyn FnMut(&mut Label, &[Desc], Option<usize>) + 'a;

/// The constant in `a_ constant`.
fn constant(desc: &Desc) -> Option<Atom> {
    match &desc.kind {
        DescKind::Macro(_, body) => constant(body),
        DescKind::Feature(_, inner) => match inner.kind {
            DescKind::Term(Pattern::Atom(atom)) => Some(atom),
            _ => None,
        },
        _ => None,
    }
}

fn in_desc(desc: &mut Desc, redirect: &mut Redirect) {
    match &mut desc.kind {
        DescKind::Feature(_, inner) | DescKind::Unequal(inner) | DescKind::Macro(_, inner) => in_desc(inner, redirect),
        DescKind::And(parts) | DescKind::Or(parts) => parts.iter_mut().for_each(|part| in_desc(part, redirect)),
        DescKind::List(_, items, tail) => items.iter_mut().chain([&mut **tail]).for_each(|it| in_desc(it, redirect)),
        DescKind::Function(label, args, result) => {
            redirect(label, args, Some(*result));
            args.iter_mut().for_each(|arg| in_desc(arg, redirect));
        }
        _ => {}
    }
}

fn in_goal(goal: &mut Goal, redirect: &mut Redirect) {
    match &mut goal.kind {
        GoalKind::And(goals) | GoalKind::Or(goals) => goals.iter_mut().for_each(|goal| in_goal(goal, redirect)),
        GoalKind::If(a, b, c) => [a, b, c].into_iter().for_each(|goal| in_goal(goal, redirect)),
        GoalKind::Call(label, args) => {
            redirect(label, args, None);
            args.iter_mut().for_each(|arg| in_desc(arg, redirect));
        }
        GoalKind::Unify(a, b) => [a, b].into_iter().for_each(|side| in_desc(side, redirect)),
        GoalKind::Observe(cases, _) => cases.iter_mut().for_each(|case| in_goal(&mut case.then, redirect)),
        GoalKind::Daughter(desc) | GoalKind::Complete(desc) => in_desc(desc, redirect),
        _ => {}
    }
}

/// Adds a predicate for each constant that a long relation is called with, and redirects those calls.
pub(crate) fn specialise(predicates: &mut Vec<Predicate>) {
    let is_table = |it: &Predicate| it.origin == Origin::Relation && it.clauses.len() >= FEWEST_CLAUSES;
    let tables: Vec<bool> = predicates.iter().map(is_table).collect();
    let (mut labels, mut wanted) = (HashMap::new(), Vec::new());
    let mut redirect = |label: &mut Label, args: &[Desc], result: Option<usize>| {
        let mut constants = args.iter().enumerate().filter_map(|(index, arg)| Some((index, constant(arg)?)));
        if let Some((index, atom)) = constants.next().filter(|_| tables[label.index()]) {
            let key = (label.index(), index + usize::from(result.is_some_and(|result| result <= index)), atom);
            *label = *labels.entry(key).or_insert_with(|| {
                wanted.push(key);
                Label((tables.len() + wanted.len() - 1) as u32)
            });
        }
    };
    // Calls from the tables themselves are left alone, or each of their clauses could ask for a copy.
    for (predicate, _) in predicates.iter_mut().zip(&tables).filter(|it| !it.1) {
        for clause in &mut predicate.clauses {
            clause.head.iter_mut().for_each(|arg| in_desc(arg, &mut redirect));
            in_goal(&mut clause.body, &mut redirect);
        }
    }
    for (table, position, atom) in wanted {
        let Predicate { name, arity, origin, clauses } = &predicates[table];
        let matching = clauses.iter().filter(|clause| constant(&clause.head[position]).is_none_or(|own| own == atom));
        let clauses = matching.cloned().collect();
        predicates.push(Predicate { name: name.clone(), arity: *arity, origin: *origin, clauses });
    }
}
