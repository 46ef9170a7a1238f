//! Copying into a program the library's predicates that it can reach.

use super::LibraryUnit;
use ale_core::store::Label;
use ale_ir::program::{Fold, Goal, GoalKind, Meaning, Pattern, Predicate, Space, Symbols};
use ale_ir::resolve::{Context, is_private};
use std::collections::HashMap;

/// Replaces the library's fixed labels by those of copies in a program.
#[derive(Default)]
pub struct Linker {
    /// The copy for each fixed label.
    copies: HashMap<Label, Label>,
    /// The copies that have names of their own.
    named: Vec<Label>,
}

struct Relabelling<'a> {
    linker: &'a mut Linker,
    context: Context<'a>,
    /// The copies that are not yet in the program, and the label of the first.
    added: Vec<Predicate>,
    first_added: u32,
}

impl Relabelling<'_> {
    fn relabel(&mut self, label: &mut Label) {
        if !self.linker.copies.contains_key(label) {
            let Some(unit) = LibraryUnit::containing(*label, self.context) else { return };
            let first = self.first_added + self.added.len() as u32;
            let parts = 0..unit.predicates.len() as u32;
            self.linker.copies.extend(parts.map(|part| (Label(unit.first.0 + part), Label(first + part))));
            self.linker.named.push(Label(first));
            self.added.extend(unit.predicates);
        }
        *label = self.linker.copies[label];
    }
}

impl Fold for Relabelling<'_> {
    fn goal(&mut self, goal: &mut Goal) {
        if let GoalKind::Call(label, _) = &mut goal.kind {
            self.relabel(label);
        }
        goal.fold_inside(self);
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        if let Pattern::Label(label) = pattern {
            self.relabel(label);
        }
        pattern.fold_inside(self);
    }
}

impl Linker {
    /// Appends to a program's predicates those of the library that they lead to.
    pub fn link(&mut self, predicates: &mut Vec<Predicate>, context: Context<'_>) {
        let mut next = 0;
        while next < predicates.len() {
            let first_added = predicates.len() as u32;
            let mut relabelling = Relabelling { linker: self, context, added: Vec::new(), first_added };
            for clause in predicates[next..].iter_mut().flat_map(|predicate| &mut predicate.clauses) {
                clause.fold(&mut relabelling);
            }
            next = predicates.len();
            predicates.append(&mut relabelling.added);
        }
    }

    /// Names the copies, so that later goals call them, and so any code that is generated for them.
    pub fn declare(self, predicates: &[Predicate], symbols: &mut Symbols) {
        for label in self.named {
            let Predicate { name, arity, .. } = &predicates[label.index()];
            let meaning = Meaning { space: Space::Library, arity: *arity, index: label.0, result: *arity };
            symbols.declare(name.clone(), meaning);
            let is_taken =
                [Space::Prolog, Space::Dynamic].iter().any(|&it| symbols.predicate(it, name, *arity).is_some());
            if !is_private(name) && !is_taken {
                symbols.declare(name.clone(), Meaning { space: Space::Prolog, ..meaning });
            }
        }
    }
}
