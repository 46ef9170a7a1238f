//! Prolog goals.

use super::names::is_library_module;
use super::{PrologCallee, Resolver};
use crate::program::{Desc, DescKind, Goal, GoalKind, Origin, Part, Pattern, Space};
use ale_core::store::Atom;
use ale_syntax::{SourceTerm, SourceTermKind};

/// The library's predicates that run goals: name, arity, and the positions of the goals.
const META_PREDICATES: &[(&str, usize, &[usize])] = &[
    ("call", 1, &[0]),
    ("findall", 3, &[1]),
    ("findall", 4, &[1]),
    ("bagof", 3, &[1]),
    ("setof", 3, &[1]),
    ("aggregate_all", 3, &[1]),
    ("catch", 3, &[0, 2]),
];

impl Resolver<'_> {
    /// Resolves a Prolog goal.
    pub fn hook(&mut self, term: &SourceTerm) -> Goal {
        self.control(term, Self::prolog_literal)
    }

    fn prolog_literal(&mut self, term: &SourceTerm) -> Goal {
        if let SourceTermKind::Var(_) = term.kind {
            let goal = self.term(term);
            return self.library_call("call", vec![goal], term.span);
        }
        let Some((name, args)) = term.functor() else {
            return self.ill_formed_goal(term, "a number or a list cannot be called");
        };
        let overridden = self.prolog_space != Space::Library && self.context.is_own_prolog(name, args.len());
        match (name, args) {
            (":", [module, goal]) if is_library_module(module) => {
                let outer = std::mem::replace(&mut self.prolog_space, Space::Library);
                let goal = self.hook(goal);
                self.prolog_space = outer;
                return goal;
            }
            _ if overridden => {}
            ("=", [left, right]) => return GoalKind::Unify(self.term(left), self.term(right)).at(term.span),
            (":", [module, goal]) if module.constant().is_some() => return self.hook(goal),
            ("*->", [condition, then]) => return Goal::all([self.opaque(condition), self.hook(then)]),
            (";", [first, otherwise]) => {
                if let Some([condition, then]) = first.args("*->") {
                    return self.soft_cut(condition, then, otherwise);
                }
            }
            ("not", [goal]) => return self.hook(goal).negated(),
            ("once", [goal]) => return self.hook(goal).then_else(Goal::succeed(), Goal::fail()),
            ("ignore", [goal]) => return self.hook(goal).then_else(Goal::succeed(), Goal::succeed()),
            ("forall", [each, goal]) => return Goal::all([self.hook(each), self.hook(goal).negated()]).negated(),
            _ => {}
        }
        let meta = META_PREDICATES.iter().find(|&&(own, arity, _)| !overridden && own == name && arity == args.len());
        let arguments = |this: &mut Self| -> Vec<Desc> {
            let is_goal = |index: usize| meta.is_some_and(|(.., goals)| goals.contains(&index));
            let argument = |(index, arg): (usize, &SourceTerm)| {
                let pattern = match name {
                    _ if !is_goal(index) => this.pattern(arg),
                    "bagof" | "setof" => this.quantified_closure(arg),
                    _ => this.closure(arg),
                };
                DescKind::Term(pattern).at(arg.span)
            };
            args.iter().enumerate().map(argument).collect()
        };
        match self.context.prolog_callee(self.prolog_space, name, args.len()) {
            Some(PrologCallee::Predicate(label)) => GoalKind::Call(label, arguments(self)).at(term.span),
            Some(PrologCallee::Builtin(index)) => GoalKind::Builtin(index, arguments(self)).at(term.span),
            None => {
                self.note_undefined(self.prolog_space, name, args.len(), term.span);
                let goal = self.term(term);
                self.library_call("$call_asserted", vec![goal], term.span)
            }
        }
    }

    /// A goal whose cuts stay inside it.
    fn opaque(&mut self, goal: &SourceTerm) -> Goal {
        if !goal.subterms().any(|part| part.is_atom("!")) {
            return self.hook(goal);
        }
        let closure = self.closure(goal).desc();
        self.library_call("call", vec![closure], goal.span)
    }

    /// `condition *-> then ; otherwise`: the first solution of the condition trips a latch that the alternative needs.
    fn soft_cut(&mut self, condition: &SourceTerm, then: &SourceTerm, otherwise: &SourceTerm) -> Goal {
        let latch = self.fresh(true);
        let span = condition.span;
        let [make, note, claim] =
            ["$latch", "$trip", "$trip"].map(|name| self.library_call(name, vec![latch.term()], span));
        let first =
            Goal::all([self.opaque(condition), note.then_else(Goal::succeed(), Goal::succeed()), self.hook(then)]);
        Goal::all([make, GoalKind::Or(vec![first, Goal::all([claim, self.hook(otherwise)])]).at(span)])
    }

    /// A closure inside any `Var^`.
    fn quantified_closure(&mut self, goal: &SourceTerm) -> Pattern {
        let Some([bound, goal]) = goal.args("^") else { return self.closure(goal) };
        Pattern::Compound(self.context.atoms.intern("^"), vec![self.pattern(bound), self.quantified_closure(goal)])
    }

    /// Makes a goal that is passed as a term a predicate of its own, so that it is compiled and checked like the rest.
    /// The term is then [`Atom::PRIVATE`] applied to the label and `v(Variables...)`. Only the library may see it.
    fn closure(&mut self, goal: &SourceTerm) -> Pattern {
        let atoms = self.context.atoms;
        if goal.functor().is_none() {
            return self.pattern(goal);
        }
        let body = self.hook(goal);
        let mut seen = std::collections::HashSet::new();
        let mut parameters = Part::Goal(&body).variables();
        parameters.retain(|&var| seen.insert(var));
        let args: Vec<_> = parameters.iter().map(|&var| Pattern::Var(var)).collect();
        let args =
            if args.is_empty() { Pattern::Atom(atoms.intern("v")) } else { Pattern::Compound(atoms.intern("v"), args) };
        let label =
            self.declare_part(if self.prolog_space == Space::Library { Origin::Library } else { Origin::Prolog });
        self.lift(label, parameters, body);
        Pattern::Compound(Atom::PRIVATE, vec![Pattern::Label(label), args])
    }
}
