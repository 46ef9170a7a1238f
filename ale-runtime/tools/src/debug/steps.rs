//! Putting ports around the steps of clauses.
//!
//! A step `G` becomes `number(Run), enter(Step, Run, Values), G, leave(Step, Run, Values)`, where:
//!
//! ```text
//! enter :- call port.                     leave :- exit port.
//! enter :- fail port, enter.              leave :- redo port, fail.
//! ```
//!
//! The fail port succeeds only if the user wants to retry.

use super::{Detail, PORTS, Port, Step};
use crate::observe::{Places, fresh, is_fail, node_named, notice, take, take_goal};
use ale_api::Grammar;
use ale_core::signature::FeatureId;
use ale_core::store::Label;
use ale_ir::program::{
    Clause, Desc, DescKind, Fold, Goal, GoalKind, Origin, Part, Pattern, Predicate, Space, Var, Variable,
};
use ale_syntax::{Span, write_term};
use std::rc::Rc;

/// The predicates `enter` and `leave`, which are to have these labels.
pub(super) fn gates([enter, _]: [Label; 2]) -> [Predicate; 2] {
    let mut variables = Vec::new();
    let args = [(); 3].map(|()| fresh(&mut variables, true));
    let terms = || args.map(Var::term);
    let gate = |first: Port, second: Port, then: Goal| {
        let bodies = [notice(first as usize, &args), Goal::all([notice(second as usize, &args), then])];
        let clause = |body| Clause { head: terms().into(), body, variables: variables.clone(), span: Span::default() };
        Predicate { name: "$port".into(), arity: 3, origin: Origin::Library, clauses: bodies.map(clause).into() }
    };
    [gate(Port::Call, Port::Fail, Goal::call(enter, terms())), gate(Port::Exit, Port::Redo, Goal::fail())]
}

/// Whether a predicate is one that the compiler adds to join the daughters of a TRALE rule, or their `phon` lists.
fn is_support(predicate: &Predicate) -> bool {
    let is_added = predicate.name.starts_with('$') && predicate.made_from().is_none();
    is_added && matches!(predicate.origin, Origin::Relation | Origin::Suspension)
}

/// Rewrites clauses so that their steps have ports.
pub(super) struct Porter<'a> {
    grammar: &'a Grammar,
    /// `None` for a clause that was typed at the prompt, whose spans are not in the grammar.
    places: Option<&'a Places>,
    gates: [Label; 2],
    steps: &'a mut Vec<Step>,
    variables: Vec<Variable>,
    /// The predicate whose clause this is, and how many calls of relations the clause has had.
    owner: Option<&'a Predicate>,
    calls: usize,
    /// What the present description describes, in words.
    subject: Rc<str>,
}

impl<'a> Porter<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        places: Option<&'a Places>,
        gates: [Label; 2],
        steps: &'a mut Vec<Step>,
    ) -> Self {
        Self { grammar, places, gates, steps, variables: Vec::new(), owner: None, calls: 0, subject: "".into() }
    }

    /// The goals to put before and after a step, at whose ports `values` can be displayed.
    fn ports(&mut self, mut step: Step, values: &[Var]) -> [Goal; 2] {
        step.span = if self.places.is_some() { step.span } else { Span::default() };
        let number = Pattern::Int(self.steps.len() as i64);
        let run = fresh(&mut self.variables, true);
        self.steps.push(step);
        let nil = Box::new(Pattern::Atom(ale_core::store::Atom::NIL));
        let values = Pattern::List(values.iter().map(|&var| Pattern::Var(var)).collect(), nil);
        let [enter, leave] =
            self.gates.map(|gate| Goal::call(gate, [number.clone().desc(), run.term(), values.clone().desc()]));
        [Goal::all([notice(PORTS.len(), &[run]), enter]), leave]
    }

    /// `before` and what is written at `span`, if that is in the grammar.
    fn quote(&self, before: &str, span: Span) -> String {
        self.places.map(|places| format!("{before}{}", places.quote(span))).unwrap_or_default()
    }

    /// The name of the rule or universal that is declared at `span`.
    fn rule_at(&self, span: Span) -> Option<String> {
        let declaration = self.grammar.archive().declarations.iter().find(|clause| clause.span == span)?;
        Some(write_term(declaration.functor()?.1.first()?, self.grammar.operators(), false))
    }

    /// The step of trying a clause, if that is one.
    fn clause_step(&self, label: Label, predicate: &Predicate, span: Span) -> Option<Step> {
        let Predicate { name, arity, .. } = predicate;
        let (kind, text) = match (predicate.origin, &**name) {
            (Origin::Relation, _) if predicate.made_from() == Some("forall") => {
                ("rel", format!("apply universal, {}", self.rule_at(span).unwrap_or_default()))
            }
            (Origin::Relation, _) if predicate.made_from().is_some() => return None,
            (Origin::Relation, _) => ("rel", format!("evaluate relational clause for {name}/{arity}")),
            (Origin::Function, _) => ("fun", format!("evaluate functional clause for {name}/{}", arity - 1)),
            (Origin::Constraint, _) => ("cons", format!("enforce constraint on {name}")),
            (Origin::LexicalRule, _) => ("lr", format!("apply lexical rule, {name}, to")),
            (Origin::Rule, _) if self.grammar.tables().rules.iter().any(|rule| rule.start == label) => {
                return Some(Step { is_loop: true, ..Step::new("rule", format!("apply rule, {name}"), span) });
            }
            (Origin::Generator, "pivot") if span.is_known() => match self.rule_at(span) {
                Some(rule) => ("gen", format!("match pivot against mother of non-chain rule, {rule}")),
                None => ("gen", "match pivot against empty category".into()),
            },
            (Origin::Generator, "chain") => match self.rule_at(span) {
                Some(rule) => ("gen", format!("apply chain rule, {rule}")),
                None => ("gen", "unify chain node with root".into()),
            },
            _ => return None,
        };
        let detail = if predicate.origin == Origin::LexicalRule { Detail::Spelling } else { Detail::None };
        Some(Step { detail, ..Step::new(kind, text, span) })
    }

    pub(super) fn predicate(&mut self, label: Label, predicate: &mut Predicate) {
        let original = &self.grammar.program().predicates[label.index()];
        // A hook, the pivot check and what the compiler adds are single steps.
        let is_check = original.origin == Origin::Generator && &*original.name == "linked";
        if is_check
            || is_support(original)
            || matches!(original.origin, Origin::Prolog | Origin::Library | Origin::Runtime)
        {
            return;
        }
        let subject = |index: usize| match (original.origin, &*original.name) {
            (Origin::LexicalRule, _) => "input".into(),
            (Origin::Constraint, name) => name.into(),
            (Origin::Generator, _) => "pivot".into(),
            _ if original.made_from().is_some() => "lex entry".into(),
            (Origin::Function, _) if index + 1 == original.arity => "result".into(),
            _ => format!("argument {}", index + 1),
        };
        let shown: Vec<usize> = match (original.origin, &*original.name) {
            (Origin::LexicalRule, _) => vec![0, 1, 2],
            (Origin::Generator, _) => vec![1],
            _ if original.made_from().is_some() => vec![original.arity - 1],
            _ => (0..original.arity).collect(),
        };
        self.owner = Some(original);
        for clause in &mut predicate.clauses {
            let step = self.clause_step(label, original, clause.span);
            self.clause(clause, step.map(|step| (step, &shown[..])), &subject);
        }
    }

    /// Gives ports to the clause of a description or a goal that is not part of the program.
    pub(super) fn query(&mut self, clause: &mut Clause, source: Option<(&str, Step)>) {
        match source {
            Some((subject, step)) => self.clause(clause, Some((step, &[0])), &|_| subject.into()),
            None => {
                self.variables = std::mem::take(&mut clause.variables);
                self.goal(&mut clause.body);
                clause.variables = std::mem::take(&mut self.variables);
            }
        }
    }

    /// Moves the head into the body, so that the clause as a whole can be a step that shows some of its arguments.
    fn clause(&mut self, clause: &mut Clause, step: Option<(Step, &[usize])>, subject: &dyn Fn(usize) -> String) {
        self.variables = std::mem::take(&mut clause.variables);
        self.calls = 0;
        let mut args = Vec::new();
        let mut goals = Vec::new();
        // Of a universal, the grammar's writer wrote neither the head nor the test of the word or the rule's name.
        let is_universal = self.owner.is_some_and(|owner| owner.made_from() == Some("forall"));
        for (index, arg) in clause.head.iter_mut().enumerate() {
            let var = fresh(&mut self.variables, false);
            if !is_universal {
                self.describe(arg, &subject(index));
            }
            goals.push(GoalKind::Unify(var.term(), std::mem::replace(arg, var.term())).at(clause.span));
            args.push(var);
        }
        match &mut clause.body.kind {
            GoalKind::If(_, then, _) if is_universal => self.goal(then),
            _ => self.goal(&mut clause.body),
        }
        goals.push(take_goal(&mut clause.body));
        if let Some((step, shown)) = step {
            let [enter, leave] = self.ports(step, &shown.iter().map(|&index| args[index]).collect::<Vec<_>>());
            goals.insert(0, enter);
            // A rule never exits, and its last call passes the daughters so far in place of a continuation.
            if self.owner.is_none_or(|owner| owner.origin != Origin::Rule) {
                goals.push(leave);
            }
        }
        clause.body = Goal::all(goals);
        clause.variables = std::mem::take(&mut self.variables);
    }

    /// Gives ports to a description of `subject`, and to its parts.
    fn describe(&mut self, desc: &mut Desc, subject: &str) {
        self.about(subject, |porter| porter.desc(desc));
    }

    /// Does `work` with the descriptions that it meets being about `subject`.
    fn about(&mut self, subject: &str, work: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.subject, subject.into());
        work(self);
        self.subject = outer;
    }

    /// Makes a whole description one step.
    fn described(&mut self, desc: &mut Desc, step: Step) {
        let node = fresh(&mut self.variables, false);
        let [enter, leave] = self.ports(step, &[node]);
        node_named(desc, node, enter, leave);
    }

    /// Makes each argument a variable, which goals in `before` describe. Gives the variables.
    fn arguments(
        &mut self,
        args: Vec<&mut Desc>,
        subject: &dyn Fn(usize) -> String,
        before: &mut Vec<Goal>,
    ) -> Vec<Var> {
        let argument = |(index, arg): (usize, &mut Desc)| match arg.kind {
            DescKind::Var(var) => vec![var],
            DescKind::Term(_) => Part::Desc(arg).variables(),
            _ => {
                let var = fresh(&mut self.variables, false);
                self.describe(arg, &subject(index));
                before.push(Goal::satisfy(var, take(arg)));
                *arg = var.desc();
                vec![var]
            }
        };
        args.into_iter().enumerate().flat_map(argument).collect()
    }

    /// The step of calling a predicate, and which of the call's variables it shows.
    fn call_step(&mut self, label: Label, values: &mut Vec<Var>, span: Span) -> Option<Step> {
        let callee = self.grammar.program().predicates.get(label.index())?;
        let generator = self.owner.filter(|owner| owner.origin == Origin::Generator).map(|owner| &*owner.name);
        self.calls += usize::from(callee.origin == Origin::Relation);
        let (text, shown) = match (callee.origin, &*callee.name, generator) {
            (Origin::Relation, ..) if callee.made_from().is_some() => return None,
            (Origin::Relation, _, Some("generate")) if self.calls == 1 => ("build semantic index from root", 0..2),
            (Origin::Relation, _, Some("generate")) => ("build pivot template from index", 0..2),
            (Origin::Relation, name, _) => {
                return Some(Step::new("rel", format!("resolve goal, {name}/{}", callee.arity), span));
            }
            (Origin::Suspension, ..) => {
                return Some(Step::new("rel", "test condition, and delay goal unless it holds", span));
            }
            (Origin::Library, "$morph", _) => {
                values.drain(..values.len() - 1);
                return Some(Step { detail: Detail::Spelling, ..Step::new("lr", "apply morph to", span) });
            }
            (_, "$spelled" | "$morph_atoms", _) => return None,
            (Origin::Prolog | Origin::Library, ..) => return self.hook_step(span),
            (Origin::Runtime, ..) => {
                values.remove(0);
                return Some(Step {
                    detail: Detail::Entry,
                    ..Step::new("gen", "match pivot against lexical entry", span)
                });
            }
            (Origin::Generator, "pivot", _) => ("find pivot", 1..2),
            (Origin::Generator, "chain", Some("pivot")) => ("connect pivot to root", 1..3),
            (Origin::Generator, "chain", _) => ("connect new chain node to root", 1..3),
            (Origin::Generator, _, Some("pivot" | "chain")) => ("recursively generate daughter", 0..1),
            _ => return None,
        };
        *values = values.get(shown).unwrap_or_default().to_vec();
        Some(Step::new("gen", text, span))
    }

    fn hook_step(&self, span: Span) -> Option<Step> {
        let is_morph = self.owner.is_some_and(|owner| owner.origin == Origin::LexicalRule);
        let (kind, text) = if is_morph { ("lr", "apply morph condition") } else { ("rel", "resolve prolog hook") };
        // A goal that the compiler added is placed at the whole clause.
        let is_added =
            self.owner.is_some_and(|owner| is_morph && owner.clauses.iter().any(|clause| clause.span == span));
        (span.is_known() && !is_added).then(|| Step::new(kind, format!("{text}{}", self.quote(": ", span)), span))
    }
}

impl Fold for Porter<'_> {
    /// Gives ports to a description, and to its parts.
    fn desc(&mut self, desc: &mut Desc) {
        let signature = &self.grammar.tables().signature;
        let program = self.grammar.program();
        let subject = self.subject.clone();
        let span = desc.span;
        let path = |path: &[FeatureId]| path.iter().map(|&step| &*signature[step].name).collect::<Vec<_>>().join(",");
        let text = match &mut desc.kind {
            DescKind::Term(_) => return,
            DescKind::Goal(_) | DescKind::And(_) | DescKind::Or(_) => return desc.fold_inside(self),
            DescKind::Var(var) if self.variables[var.0 as usize].name.is_empty() => return,
            DescKind::Var(var) => format!("unify {subject} with {}", self.variables[var.0 as usize].name),
            DescKind::Type(ty) => format!("add type, {}, to {subject}", signature[*ty].name),
            DescKind::Feature(FeatureId::TERM, term) => {
                format!("add atom{}, to {subject}", self.quote(", ", term.span))
            }
            DescKind::Feature(feature, value) => {
                self.describe(value, &format!("value at {}", signature[*feature].name));
                format!("enforce description on {} value of {subject}", signature[*feature].name)
            }
            DescKind::List(_, items, tail) => {
                for (number, item) in (1..).zip(items) {
                    self.describe(item, &format!("element {number}"));
                }
                self.describe(tail, "tail of list");
                format!("enforce list description on {subject}")
            }
            DescKind::Paths(left, right) => format!("path equate [{}] with [{}]", path(left), path(right)),
            DescKind::Unequal(other) => {
                self.describe(other, "inequated structure");
                format!("inequate {subject} with description")
            }
            DescKind::Function(label, ..) if program.predicates[label.index()].made_from().is_some() => return,
            DescKind::Function(label, ..) if is_support(&program.predicates[label.index()]) => {
                format!("concatenate lists into {subject}")
            }
            DescKind::Function(label, args, _) => {
                for (number, arg) in (1..).zip(&mut *args) {
                    self.describe(arg, &format!("argument {number}"));
                }
                format!("evaluate functional description, {}/{}", program.predicates[label.index()].name, args.len())
            }
            DescKind::Macro(name, body) => {
                self.desc(body);
                let mut arities = program
                    .symbols
                    .in_space(Space::Macro)
                    .filter(|(own, _)| *own == &**name)
                    .map(|(_, meaning)| meaning.arity);
                let arity = arities.next().filter(|&first| arities.all(|other| other == first));
                format!("substitute macro description for {name}{}", arity.map(|n| format!("/{n}")).unwrap_or_default())
            }
        };
        if span.is_known() {
            self.described(desc, Step::new("desc", text, span));
        }
    }

    /// Gives ports to a goal, and to its parts.
    fn goal(&mut self, goal: &mut Goal) {
        let span = goal.span;
        let origin = self.owner.map(|owner| owner.origin);
        let mut goals = Vec::new();
        // The variables that the ports can display.
        let mut values = Vec::new();
        let argument = |index: usize| match origin {
            Some(Origin::Generator) => "daughter".into(),
            _ => format!("argument {}", index + 1),
        };
        let step = match &mut goal.kind {
            GoalKind::And(_) | GoalKind::Or(_) => return goal.fold_inside(self),
            // The tests only look at their nodes, so they can hold no goals.
            GoalKind::Observe(cases, _) => {
                for case in cases {
                    self.goal(&mut case.then);
                }
                return;
            }
            GoalKind::Cut | GoalKind::Suspend(..) | GoalKind::Await(..) | GoalKind::NotAList(_) => return,
            GoalKind::Complete(mother) => return self.describe(mother, "mother"),
            GoalKind::Daughter(daughter) => {
                self.describe(daughter, "daughter");
                return self
                    .described(daughter, Step { detail: Detail::Edge, ..Step::new("rule", "match daughter", span) });
            }
            GoalKind::If(condition, ..) if origin == Some(Origin::Generator) && !span.is_known() => {
                values = Part::Goal(condition).variables().into_iter().skip(1).collect();
                Some(Step::new("gen", "check for link from pivot to root", span))
            }
            GoalKind::If(_, then, _) => {
                let is_negation = is_fail(then);
                goal.fold_inside(self);
                let text = if is_negation { "resolve negated goal" } else { "execute shallow cut" };
                span.is_known().then(|| Step::new("rel", text, span))
            }
            GoalKind::Unify(Desc { kind: DescKind::Term(_), .. }, Desc { kind: DescKind::Term(_), .. })
            | GoalKind::Builtin(..) => {
                values = Part::Goal(goal).variables();
                self.hook_step(span)
            }
            GoalKind::Unify(..) => {
                let subject = match origin {
                    Some(Origin::LexicalRule) => "output",
                    Some(Origin::Generator) => "chain node",
                    _ => "unified structure",
                };
                return self.about(subject, |porter| goal.fold_inside(porter));
            }
            GoalKind::Identical(left, right) => {
                values = self.arguments(vec![left, right], &argument, &mut goals);
                Some(Step::new("rel", "resolve extensional identity", span))
            }
            GoalKind::Call(label, args) => {
                values = self.arguments(args.iter_mut().collect(), &argument, &mut goals);
                self.call_step(*label, &mut values, span)
            }
        };
        let inner = take_goal(goal);
        match step.map(|step| self.ports(step, &values)) {
            Some([enter, leave]) => goals.extend([enter, inner, leave]),
            None => goals.push(inner),
        }
        *goal = GoalKind::And(goals).at(span);
    }
}
