//! Making and traversing the trees of a [`Program`](crate::program::Program).

use crate::label::Label;
use crate::program::{Clause, Desc, DescKind, Goal, GoalKind, Pattern, Var};
use crate::syntax::Span;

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

impl<'a> Part<'a> {
    /// Calls `visit` on this part and all that it contains, from left to right.
    pub fn walk(self, visit: &mut impl FnMut(Part<'a>)) {
        visit(self);
        match self {
            Part::Goal(goal) => match &goal.kind {
                GoalKind::And(goals) | GoalKind::Or(goals) => goals.iter().for_each(|g| Part::Goal(g).walk(visit)),
                GoalKind::If(a, b, c) => [a, b, c].into_iter().for_each(|goal| Part::Goal(goal).walk(visit)),
                GoalKind::Cut => {}
                GoalKind::Call(_, args) | GoalKind::Builtin(_, args) => {
                    args.iter().for_each(|arg| Part::Desc(arg).walk(visit));
                }
                GoalKind::Unify(a, b) | GoalKind::Identical(a, b) => {
                    [a, b].into_iter().for_each(|side| Part::Desc(side).walk(visit));
                }
                GoalKind::Observe(cases, otherwise) => {
                    for case in cases {
                        for (subject, test) in &case.tests {
                            visit(Part::Var(*subject));
                            Part::Desc(test).walk(visit);
                        }
                        Part::Goal(&case.then).walk(visit);
                    }
                    Part::Goal(otherwise).walk(visit);
                }
                GoalKind::Suspend(_, args) | GoalKind::Await(_, args) => args.iter().for_each(|&v| visit(Part::Var(v))),
                GoalKind::Daughter(desc) | GoalKind::Complete(desc) => Part::Desc(desc).walk(visit),
                GoalKind::NotAList(var) => visit(Part::Var(*var)),
            },
            Part::Desc(desc) => match &desc.kind {
                DescKind::Type(_) | DescKind::Paths(..) => {}
                DescKind::Var(var) => visit(Part::Var(*var)),
                DescKind::Feature(_, inner) | DescKind::Unequal(inner) | DescKind::Macro(_, inner) => {
                    Part::Desc(inner).walk(visit);
                }
                DescKind::And(parts) | DescKind::Or(parts) | DescKind::Function(_, parts, _) => {
                    parts.iter().for_each(|part| Part::Desc(part).walk(visit));
                }
                DescKind::List(_, items, tail) => items.iter().chain([&**tail]).for_each(|d| Part::Desc(d).walk(visit)),
                DescKind::Term(pattern) => Part::Pattern(pattern).walk(visit),
                DescKind::Goal(goal) => Part::Goal(goal).walk(visit),
            },
            Part::Pattern(Pattern::Var(var)) => visit(Part::Var(*var)),
            Part::Pattern(Pattern::Compound(_, args)) => args.iter().for_each(|arg| Part::Pattern(arg).walk(visit)),
            Part::Pattern(Pattern::List(items, tail)) => {
                items.iter().chain([&**tail]).for_each(|item| Part::Pattern(item).walk(visit));
            }
            Part::Pattern(_) | Part::Var(_) => {}
        }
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
        self.head.iter().for_each(|arg| Part::Desc(arg).walk(visit));
        Part::Goal(&self.body).walk(visit);
    }
}

impl DescKind {
    /// The description, written at `span`.
    pub fn at(self, span: Span) -> Desc {
        Desc { kind: self, span }
    }
}

impl GoalKind {
    /// The goal, written at `span`.
    pub fn at(self, span: Span) -> Goal {
        Goal { kind: self, span }
    }
}

impl Var {
    /// The variable as a description of a feature structure.
    pub fn desc(self) -> Desc {
        DescKind::Var(self).at(Span::default())
    }

    /// The variable as whatever it holds, structure or term.
    pub fn term(self) -> Desc {
        Pattern::Var(self).desc()
    }
}

impl Pattern {
    /// The term as an argument.
    pub fn desc(self) -> Desc {
        DescKind::Term(self).at(Span::default())
    }
}

impl Goal {
    /// The conjunction of `goals`.
    pub fn all(goals: impl IntoIterator<Item = Goal>) -> Self {
        GoalKind::And(goals.into_iter().collect()).at(Span::default())
    }

    /// `true`.
    pub fn succeed() -> Self {
        Self::all([])
    }

    /// `fail`.
    pub fn fail() -> Self {
        GoalKind::Or(Vec::new()).at(Span::default())
    }

    /// A call that the compiler adds.
    pub fn call(predicate: Label, args: impl IntoIterator<Item = Desc>) -> Self {
        GoalKind::Call(predicate, args.into_iter().collect()).at(Span::default())
    }

    /// Adds a description to a variable's value.
    pub fn satisfy(var: Var, desc: Desc) -> Self {
        let span = desc.span;
        GoalKind::Unify(var.desc(), desc).at(span)
    }

    /// `self -> then ; otherwise`.
    #[must_use]
    pub fn then_else(self, then: Goal, otherwise: Goal) -> Self {
        let span = self.span;
        GoalKind::If(Box::new(self), Box::new(then), Box::new(otherwise)).at(span)
    }

    /// `\+ self`.
    #[must_use]
    pub fn negated(self) -> Self {
        self.then_else(Self::fail(), Self::succeed())
    }
}
