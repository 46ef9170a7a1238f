//! The goals of definite clauses.

use super::{PrologCallee, Resolver, Undefined};
use crate::program::{Desc, Goal, GoalKind, Pattern, Space};
use ale_syntax::{Code, Diagnostic, Dialect, SourceTerm, SourceTermKind, Span};

impl Resolver<'_> {
    /// Resolves a goal of a definite clause.
    pub fn goal(&mut self, term: &SourceTerm) -> Goal {
        self.control(term, Self::literal)
    }

    /// Resolves the control constructs that ALE and Prolog share, and passes the rest to `literal`.
    pub(super) fn control(&mut self, term: &SourceTerm, literal: fn(&mut Self, &SourceTerm) -> Goal) -> Goal {
        let resolve = |this: &mut Self| {
            let mut inner = |term: &SourceTerm| this.control(term, literal);
            let mut goal = match term.functor() {
                Some(("true", [])) => Goal::succeed(),
                Some(("fail", [])) => Goal::fail(),
                Some(("!", [])) => GoalKind::Cut.at(term.span),
                Some((",", [_, _])) => Goal::all(term.operands(",").into_iter().map(inner)),
                Some(("\\+", [goal])) => inner(goal).negated(),
                Some(("->", [condition, then])) => inner(condition).then_else(inner(then), Goal::fail()),
                Some((";", [first, otherwise])) if first.args::<2>("*->").is_none() => match first.args("->") {
                    Some([condition, then]) => inner(condition).then_else(inner(then), inner(otherwise)),
                    None => {
                        let first = inner(first);
                        let rest = inner(otherwise);
                        let rest = if let GoalKind::Or(rest) = rest.kind { rest } else { vec![rest] };
                        GoalKind::Or([first].into_iter().chain(rest).collect()).at(term.span)
                    }
                },
                _ => return literal(this, term),
            };
            goal.span = term.span;
            goal
        };
        self.nested(term.span, 0, resolve).unwrap_or_else(Goal::fail)
    }

    fn literal(&mut self, term: &SourceTerm) -> Goal {
        let Some((name, args)) = term.functor() else {
            return self.ill_formed_goal(term, "a goal must be a predicate's name with any arguments");
        };
        let defined = self.context.symbols.predicate(Space::Relation, name, args.len());
        let kind = match (name, args, defined) {
            ("prolog", [hook], _) => return self.hook(hook),
            ("=@", [left, right], _) => GoalKind::Identical(self.desc(left), self.desc(right)),
            (.., Some(label)) => GoalKind::Call(label, args.iter().map(|arg| self.desc(arg)).collect()),
            ("=", [left, right], None) => GoalKind::Unify(self.desc(left), self.desc(right)),
            ("prolog", [bindings, hook], None) if self.context.dialect == Dialect::Trale => {
                return self.hook_with_bindings(bindings, hook);
            }
            ("when", [condition, goal], None) => return self.when(condition, goal),
            (":", [left, _], _) if left.args::<2>("=").is_some() => {
                return self
                    .ill_formed_goal(term, "after `=`, a feature and its value need brackets, as in `X = (f:d)`");
            }
            ("==", [left, _], _) if !matches!(left.kind, SourceTermKind::List(..)) => {
                return self.ill_formed_goal(term, "`==` equates paths; `=@` tests identity, and `=` unifies");
            }
            (":" | "@" | "==" | "=\\=", ..) => return self.ill_formed_goal(term, "this is a description, not a goal"),
            _ => {
                self.note_undefined(Space::Relation, name, args.len(), term.span);
                let name = Pattern::Atom(self.context.atoms.intern(name));
                return self.library_call(
                    "$undefined",
                    vec![name.desc(), Pattern::Int(args.len() as i64).desc()],
                    term.span,
                );
            }
        };
        kind.at(term.span)
    }

    /// `prolog/2`, whose first argument would be TRALE's own table of the narrow variables. Here they are simply in scope.
    fn hook_with_bindings(&mut self, bindings: &SourceTerm, hook: &SourceTerm) -> Goal {
        let is_unused = |name: &str| name == "_" || hook.subterms().all(|part| part.kind != bindings.kind);
        if !matches!(&bindings.kind, SourceTermKind::Var(name) if is_unused(name)) {
            let message = "the table of variables in `prolog/2` is not supported";
            let help = "use `prolog/1`, whose goal can mention any variable of the clause";
            self.report(Diagnostic::new(Code::Unsupported, bindings.span, message).help(help), 0);
        }
        self.hook(hook)
    }

    pub(super) fn note_undefined(&mut self, space: Space, name: &str, arity: usize, span: Span) {
        self.undefined.push(Undefined { space, name: name.into(), arity, span, caller: self.owner });
    }

    pub(super) fn ill_formed_goal(&mut self, term: &SourceTerm, why: &str) -> Goal {
        self.report(Diagnostic::new(Code::IllFormedGoal, term.span, format!("ill-formed goal: {why}")), 0);
        Goal::fail()
    }

    /// Calls a predicate of the library or a built-in, whatever the grammar defines under that name.
    pub fn library_call(&mut self, name: &str, args: Vec<Desc>, span: Span) -> Goal {
        match self.context.prolog_callee(Space::Library, name, args.len()) {
            Some(PrologCallee::Predicate(label)) => GoalKind::Call(label, args).at(span),
            Some(PrologCallee::Builtin(index)) => GoalKind::Builtin(index, args).at(span),
            None => self
                .ill_formed_goal(&SourceTerm::atom(name, span), &format!("the library has no `{name}/{}`", args.len())),
        }
    }
}
