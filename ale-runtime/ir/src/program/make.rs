//! Short ways to make the trees of a program.

use super::{Desc, DescKind, Goal, GoalKind, Pattern, Var};
use ale_core::store::Label;
use ale_syntax::Span;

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
