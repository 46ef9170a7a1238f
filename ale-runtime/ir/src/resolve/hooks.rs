//! Prolog goals.

use super::names::{is_library_module, is_private};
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
    ("on_exception", 3, &[1, 2]),
    ("if", 3, &[0, 1, 2]),
    ("call_residue", 2, &[0]),
    ("$suspend", 2, &[1]),
];

/// The library's predicates of goals alone that are compiled as control constructs.
const INLINED: &[(&str, usize, &[usize])] =
    &[("not", 1, &[0]), ("once", 1, &[0]), ("ignore", 1, &[0]), ("forall", 2, &[0, 1])];

/// The positions that `table` gives for the goals among a predicate's arguments.
fn goal_positions(table: &[(&str, usize, &'static [usize])], name: &str, arity: usize) -> &'static [usize] {
    table.iter().find(|known| (known.0, known.1) == (name, arity)).map_or(&[], |known| known.2)
}

/// The numbers that stand for a goal or its parts, and the variables that stand for its parts. What they mean is settled
/// when the whole is called: a variable that is `!` by then cuts it.
fn late_parts(whole: &SourceTerm) -> Vec<&SourceTerm> {
    let (mut pending, mut found) = (vec![whole], Vec::new());
    while let Some(goal) = pending.pop() {
        match (&goal.kind, goal.functor()) {
            (SourceTermKind::Var(_), _) if std::ptr::eq(goal, whole) => {}
            (SourceTermKind::Var(_) | SourceTermKind::Int(_) | SourceTermKind::Float(_), _) => found.push(goal),
            (_, Some(("," | ";" | "->" | "*->", parts @ [_, _]))) => pending.extend(parts),
            (_, Some(("^", [_, goal]))) => pending.push(goal),
            _ => {}
        }
    }
    found
}

impl Resolver<'_> {
    /// Resolves a Prolog goal.
    pub fn hook(&mut self, term: &SourceTerm) -> Goal {
        // Such a goal can also be passed on as a term, or asserted.
        let suspends = |part: &SourceTerm| {
            matches!(part.functor(), Some(("when" | "freeze" | "dif", [_, _]) | ("when_type", [_, _, _])))
        };
        self.suspends = self.suspends || term.subterms().any(suspends);
        self.control(term, Self::guarded_literal)
    }

    /// A literal whose goals run compiled if their [`late_parts`] turn out to be plain goals, and otherwise as terms.
    fn guarded_literal(&mut self, term: &SourceTerm) -> Goal {
        let (name, args) = term.functor().unwrap_or_default();
        let positions =
            [META_PREDICATES, INLINED].into_iter().flat_map(|table| goal_positions(table, name, args.len()));
        let late: Vec<_> = positions.flat_map(|&position| late_parts(&args[position])).collect();
        let is_hidden = is_private(name) && self.prolog_space != Space::Library;
        if late.is_empty() || is_hidden || self.is_overridden(name, args.len()) {
            return self.prolog_literal(term);
        }
        let terms = args.iter().map(|arg| self.term(arg)).collect();
        let as_terms = self.library_call(name, terms, term.span);
        if late.iter().any(|part| !matches!(part.kind, SourceTermKind::Var(_))) {
            return as_terms;
        }
        let is_plain = Goal::all(late.into_iter().map(|variable| {
            let goal = self.term(variable);
            self.library_call("$plain_goal", vec![goal], term.span)
        }));
        is_plain.then_else(self.prolog_literal(term), as_terms)
    }

    fn is_overridden(&self, name: &str, arity: usize) -> bool {
        self.prolog_space != Space::Library && self.context.is_own_prolog(name, arity)
    }

    fn prolog_literal(&mut self, term: &SourceTerm) -> Goal {
        if let SourceTermKind::Var(_) = term.kind {
            let goal = self.term(term);
            return self.library_call("call", vec![goal], term.span);
        }
        if let SourceTermKind::List(..) = term.kind {
            return self.prolog_literal(&SourceTerm::compound("consult", vec![term.clone()], term.span));
        }
        let Some((name, args)) = term.functor() else {
            return self.ill_formed_goal(term, "a number or a string cannot be called");
        };
        let overridden = self.is_overridden(name, args.len());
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
        let goals = if overridden { &[] } else { goal_positions(META_PREDICATES, name, args.len()) };
        let arguments = |this: &mut Self| -> Vec<Desc> {
            let argument = |(index, arg): (usize, &SourceTerm)| {
                let pattern = match name {
                    _ if !goals.contains(&index) => this.pattern(arg),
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
