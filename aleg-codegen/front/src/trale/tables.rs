//! Calls of a long relation with a constant `a_` atom, which go straight to the clauses that can match it.
//!
//! Computed declarations make such relations, with a clause for each type.
//!
//! It removes nothing, and changes no answer.

use ale_core::store::{Atom, Label};
use ale_ir::program::{Desc, DescKind, Fold, Goal, GoalKind, Origin, Pattern, Predicate};
use std::collections::HashMap;

/// A relation with fewer clauses is searched quickly enough.
const FEWEST_CLAUSES: usize = 16;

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

/// The clauses of a long relation that can match a constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TableChoice {
    table: Label,
    /// The argument that the constant is.
    position: usize,
    atom: Atom,
}

/// Points calls at the predicates that the selections will become, which are numbered after all the others.
struct Redirect<'a> {
    /// By predicate.
    is_table: &'a [bool],
    labels: HashMap<TableChoice, Label>,
    /// In the order of their labels.
    wanted: Vec<TableChoice>,
}

impl Redirect<'_> {
    /// Redirects one call. If it is of a function, `args` lacks the argument at `result`.
    fn call(&mut self, label: &mut Label, args: &[Desc], result: Option<usize>) {
        if !self.is_table[label.index()] {
            return;
        }
        let Some((index, atom)) = args.iter().enumerate().find_map(|(index, arg)| Some((index, constant(arg)?))) else {
            return;
        };
        let position = index + usize::from(result.is_some_and(|result| result <= index));
        let selection = TableChoice { table: *label, position, atom };
        *label = *self.labels.entry(selection).or_insert_with(|| {
            self.wanted.push(selection);
            Label((self.is_table.len() + self.wanted.len() - 1) as u32)
        });
    }
}

impl Fold for Redirect<'_> {
    fn goal(&mut self, goal: &mut Goal) {
        if let GoalKind::Call(label, args) = &mut goal.kind {
            self.call(label, args, None);
        }
        goal.fold_inside(self);
    }

    fn desc(&mut self, desc: &mut Desc) {
        if let DescKind::Function(label, args, result) = &mut desc.kind {
            self.call(label, args, Some(*result));
        }
        desc.fold_inside(self);
    }
}

/// Adds a predicate for each constant that a long relation is called with, and redirects those calls.
pub(crate) fn specialise(predicates: &mut Vec<Predicate>) {
    let is_long = |it: &Predicate| it.origin == Origin::Relation && it.clauses.len() >= FEWEST_CLAUSES;
    let is_table: Vec<bool> = predicates.iter().map(is_long).collect();
    let mut redirect = Redirect { is_table: &is_table, labels: HashMap::new(), wanted: Vec::new() };
    // Calls from the tables themselves are left alone, or each of their clauses could ask for a copy.
    for predicate in predicates.iter_mut().filter(|predicate| !is_long(predicate)) {
        for clause in &mut predicate.clauses {
            clause.fold(&mut redirect);
        }
    }
    for TableChoice { table, position, atom } in redirect.wanted {
        let Predicate { name, arity, origin, clauses } = &predicates[table.index()];
        let matching = clauses.iter().filter(|clause| constant(&clause.head[position]).is_none_or(|own| own == atom));
        let clauses = matching.cloned().collect();
        predicates.push(Predicate { name: name.clone(), arity: *arity, origin: *origin, clauses });
    }
}
