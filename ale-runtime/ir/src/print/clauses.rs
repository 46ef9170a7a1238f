//! Clauses as text. A Prolog term that stands where a description could is in braces.

use super::{ProgramPrinter, applied, joined};
use crate::program::{Case, Clause, Desc, DescKind, Goal, GoalKind, Pattern, Var, Variable};
use ale_core::signature::FeatureId;
use ale_core::store::Label;

impl ProgramPrinter<'_> {
    /// A clause of the predicate `label`, with a line for each goal of its body.
    pub fn clause(&self, label: Label, clause: &Clause) -> String {
        let printer = ClausePrinter { names: self, variables: &clause.variables };
        let head = applied(&self.label(label), printer.descs(&clause.head));
        match &printer.conjuncts(&clause.body)[..] {
            [] => format!("{head}.\n"),
            goals => format!("{head} :-\n    {}.\n", goals.join(",\n    ")),
        }
    }
}

struct ClausePrinter<'a> {
    names: &'a ProgramPrinter<'a>,
    variables: &'a [Variable],
}

impl ClausePrinter<'_> {
    /// A variable's name, with its number if the name alone does not tell it from the others.
    fn var(&self, var: Var) -> String {
        let (earlier, rest) = self.variables.split_at(var.0 as usize);
        let name = &rest[0].name;
        let is_ambiguous = name.is_empty() || earlier.iter().any(|other| other.name == *name);
        if is_ambiguous { format!("{name}_{}", var.0) } else { name.to_string() }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let patterns = |patterns: &[Pattern]| patterns.iter().map(|it| self.pattern(it)).collect::<Vec<_>>();
        match pattern {
            Pattern::Var(var) => self.var(*var),
            Pattern::Atom(atom) => self.names.atom_name(*atom),
            Pattern::Int(value) => value.to_string(),
            Pattern::Float(value) => format!("{value:?}"),
            Pattern::Compound(name, args) => applied(&self.names.atom_name(*name), patterns(args)),
            Pattern::List(items, tail) => format!("[{}|{}]", joined(patterns(items), ", "), self.pattern(tail)),
            Pattern::Label(label) => format!("&{}", self.names.label(*label)),
        }
    }

    fn descs(&self, descs: &[Desc]) -> Vec<String> {
        descs.iter().map(|desc| self.desc(desc)).collect()
    }

    fn desc(&self, desc: &Desc) -> String {
        let path = |path: &[FeatureId]| joined(path.iter().map(|&feature| self.names.feature_name(feature)), ", ");
        match &desc.kind {
            DescKind::Type(ty) => self.names.type_name(*ty),
            DescKind::Var(var) => self.var(*var),
            DescKind::Feature(feature, value) => format!("{}:{}", self.names.feature_name(*feature), self.desc(value)),
            DescKind::And(parts) => bracketed(self.descs(parts), ", ", "bot"),
            DescKind::Or(parts) => bracketed(self.descs(parts), " ; ", "fail"),
            DescKind::List(_, items, tail) => format!("[{}|{}]", joined(self.descs(items), ", "), self.desc(tail)),
            DescKind::Paths(left, right) => format!("[{}] == [{}]", path(left), path(right)),
            DescKind::Unequal(other) => format!("=\\= {}", self.desc(other)),
            DescKind::Function(label, args, result) => {
                let mut args = self.descs(args);
                args.insert(*result, "*".into());
                applied(&self.names.label(*label), args)
            }
            DescKind::Macro(name, body) => format!("@{name}<{}>", self.desc(body)),
            DescKind::Term(pattern) => format!("{{{}}}", self.pattern(pattern)),
            DescKind::Goal(goal) => format!("goal({})", self.goal(goal)),
        }
    }

    /// The goals of a conjunction, however it is nested.
    fn conjuncts(&self, goal: &Goal) -> Vec<String> {
        match &goal.kind {
            GoalKind::And(goals) => goals.iter().flat_map(|goal| self.conjuncts(goal)).collect(),
            _ => vec![self.goal(goal)],
        }
    }

    fn case(&self, case: &Case) -> String {
        let tests = case.tests.iter().map(|(subject, test)| format!("{} is {}", self.var(*subject), self.desc(test)));
        format!("{} => {}", joined(tests, ", "), self.goal(&case.then))
    }

    fn goal(&self, goal: &Goal) -> String {
        let later = |label: Label, args: &[Var]| applied(&self.names.label(label), args.iter().map(|&it| self.var(it)));
        match &goal.kind {
            GoalKind::And(_) => bracketed(self.conjuncts(goal), ", ", "true"),
            GoalKind::Or(goals) => bracketed(goals.iter().map(|goal| self.goal(goal)).collect(), " ; ", "fail"),
            GoalKind::If(condition, then, otherwise) => {
                format!("({} -> {} ; {})", self.goal(condition), self.goal(then), self.goal(otherwise))
            }
            GoalKind::Cut => "!".into(),
            GoalKind::Call(label, args) => applied(&self.names.label(*label), self.descs(args)),
            GoalKind::Builtin(index, args) => {
                format!("builtin {}", applied((self.names.builtin_name)(*index), self.descs(args)))
            }
            GoalKind::Unify(left, right) => format!("{} = {}", self.desc(left), self.desc(right)),
            GoalKind::Identical(left, right) => format!("{} =@ {}", self.desc(left), self.desc(right)),
            GoalKind::Observe(cases, otherwise) => {
                let cases = cases.iter().map(|case| self.case(case));
                format!("observe ({})", joined(cases.chain([format!("else {}", self.goal(otherwise))]), " | "))
            }
            GoalKind::Suspend(label, args) => format!("suspend {}", later(*label, args)),
            GoalKind::Await(label, args) => format!("await {}", later(*label, args)),
            GoalKind::Daughter(desc) => format!("daughter {}", self.desc(desc)),
            GoalKind::Complete(desc) => format!("complete {}", self.desc(desc)),
            GoalKind::NotAList(var) => format!("not_a_list {}", self.var(*var)),
        }
    }
}

/// A conjunction or disjunction, which is `unit` if it has no parts.
fn bracketed(parts: Vec<String>, separator: &str, unit: &str) -> String {
    match parts.len() {
        0 => unit.into(),
        1 => joined(parts, ""),
        _ => format!("({})", joined(parts, separator)),
    }
}
