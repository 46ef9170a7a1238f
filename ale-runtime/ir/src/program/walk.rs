//! The one traversal of a program's trees, for reading and for rewriting.

use super::{Clause, Desc, DescKind, Goal, GoalKind, Pattern, Var};
use ale_core::store::Label;
use ale_syntax::Span;

/// A part of a clause.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    /// A goal.
    Goal(&'a Goal),
    /// A description.
    Desc(&'a Desc),
    /// A Prolog term.
    Pattern(&'a Pattern),
    /// An occurrence of a variable.
    Var(Var),
}

/// A part of a clause that is being rewritten.
enum PartMut<'a> {
    Goal(&'a mut Goal),
    Desc(&'a mut Desc),
    Pattern(&'a mut Pattern),
    Var(&'a mut Var),
}

/// Defines what each form contains. It has no catch-all arm, so a new form cannot be passed over.
macro_rules! children {
    ($Part:ident, $var:expr $(, $mut:tt)?) => {
        impl<'a> $Part<'a> {
            /// Calls `visit` on each part directly inside this one, from left to right.
            fn each_child(self, visit: &mut impl FnMut(Self)) {
                use $Part::{Desc as D, Goal as G, Pattern as P};
                match self {
                    G(goal) => match &$($mut)? goal.kind {
                        GoalKind::And(goals) | GoalKind::Or(goals) => goals.into_iter().map(G).for_each(visit),
                        GoalKind::If(a, b, c) => [G(a), G(b), G(c)].into_iter().for_each(visit),
                        GoalKind::Cut => {}
                        GoalKind::Call(_, args) | GoalKind::Builtin(_, args) => args.into_iter().map(D).for_each(visit),
                        GoalKind::Unify(a, b) | GoalKind::Identical(a, b) => [D(a), D(b)].into_iter().for_each(visit),
                        GoalKind::Observe(cases, otherwise) => {
                            for case in cases {
                                for (subject, test) in &$($mut)? case.tests {
                                    visit($var(subject));
                                    visit(D(test));
                                }
                                visit(G(&$($mut)? case.then));
                            }
                            visit(G(otherwise));
                        }
                        GoalKind::Suspend(_, args) | GoalKind::Await(_, args) => args.into_iter().map($var).for_each(visit),
                        GoalKind::Daughter(desc) | GoalKind::Complete(desc) => visit(D(desc)),
                        GoalKind::NotAList(var) => visit($var(var)),
                    },
                    D(desc) => match &$($mut)? desc.kind {
                        DescKind::Type(_) | DescKind::Paths(..) => {}
                        DescKind::Var(var) => visit($var(var)),
                        DescKind::Feature(_, inner) | DescKind::Unequal(inner) | DescKind::Macro(_, inner) => visit(D(inner)),
                        DescKind::And(parts) | DescKind::Or(parts) | DescKind::Function(_, parts, _) => {
                            parts.into_iter().map(D).for_each(visit);
                        }
                        DescKind::List(_, items, tail) => items.into_iter().map(D).chain([D(tail)]).for_each(visit),
                        DescKind::Term(pattern) => visit(P(pattern)),
                        DescKind::Goal(goal) => visit(G(goal)),
                    },
                    P(pattern) => match pattern {
                        Pattern::Var(var) => visit($var(var)),
                        Pattern::Compound(_, args) => args.into_iter().map(P).for_each(visit),
                        Pattern::List(items, tail) => items.into_iter().map(P).chain([P(tail)]).for_each(visit),
                        Pattern::Atom(_) | Pattern::Int(_) | Pattern::Float(_) | Pattern::Label(_) => {}
                    },
                    $Part::Var(_) => {}
                }
            }
        }
    };
}
children!(Part, |var: &Var| Part::Var(*var));
children!(PartMut, PartMut::Var, mut);

/// A rewriting of clauses in place. Each method goes on into the part by default. One that is overridden calls
/// `fold_inside` to do so: before its own change to work bottom up, and after it to work top down.
pub trait Fold: Sized {
    /// Rewrites a goal.
    fn goal(&mut self, goal: &mut Goal) {
        goal.fold_inside(self);
    }

    /// Rewrites a description.
    fn desc(&mut self, desc: &mut Desc) {
        desc.fold_inside(self);
    }

    /// Rewrites a Prolog term.
    fn pattern(&mut self, pattern: &mut Pattern) {
        pattern.fold_inside(self);
    }

    /// Rewrites an occurrence of a variable.
    fn var(&mut self, _var: &mut Var) {}
}

impl PartMut<'_> {
    fn fold_inside(self, fold: &mut impl Fold) {
        self.each_child(&mut |child| match child {
            PartMut::Goal(goal) => fold.goal(goal),
            PartMut::Desc(desc) => fold.desc(desc),
            PartMut::Pattern(pattern) => fold.pattern(pattern),
            PartMut::Var(var) => fold.var(var),
        });
    }
}

impl Goal {
    /// Rewrites each part directly inside it.
    pub fn fold_inside(&mut self, fold: &mut impl Fold) {
        PartMut::Goal(self).fold_inside(fold);
    }
}

impl Desc {
    /// Rewrites each part directly inside it.
    pub fn fold_inside(&mut self, fold: &mut impl Fold) {
        PartMut::Desc(self).fold_inside(fold);
    }
}

impl Pattern {
    /// Rewrites each part directly inside it.
    pub fn fold_inside(&mut self, fold: &mut impl Fold) {
        PartMut::Pattern(self).fold_inside(fold);
    }
}

impl<'a> Part<'a> {
    /// Calls `visit` on this part and all that it contains, from left to right.
    pub fn walk(self, visit: &mut impl FnMut(Part<'a>)) {
        visit(self);
        self.each_child(&mut |child| child.walk(visit));
    }

    /// Every occurrence of a variable, from left to right.
    pub fn variables(self) -> Vec<Var> {
        let mut found = Vec::new();
        self.walk(&mut |part| {
            if let Part::Var(var) = part {
                found.push(var);
            }
        });
        found
    }

    /// The predicate that this part itself calls, now or later, and where.
    pub fn callee(self) -> Option<(Label, Span)> {
        use GoalKind::{Await, Call, Suspend};
        match self {
            Part::Goal(Goal { kind: Call(label, _) | Suspend(label, _) | Await(label, _), span })
            | Part::Desc(Desc { kind: DescKind::Function(label, ..), span }) => Some((*label, *span)),
            Part::Pattern(Pattern::Label(label)) => Some((*label, Span::default())),
            _ => None,
        }
    }
}

impl Clause {
    /// Calls `visit` on every part of the head and the body.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Part<'a>)) {
        for arg in &self.head {
            Part::Desc(arg).walk(visit);
        }
        Part::Goal(&self.body).walk(visit);
    }

    /// Rewrites the head and the body.
    pub fn fold(&mut self, fold: &mut impl Fold) {
        for arg in &mut self.head {
            fold.desc(arg);
        }
        fold.goal(&mut self.body);
    }
}
