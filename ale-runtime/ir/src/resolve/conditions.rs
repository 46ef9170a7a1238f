//! `when/2`, which becomes a predicate that tests its condition and either runs the goal or suspends itself.

use super::Resolver;
use crate::program::{Case, Desc, DescKind, Goal, GoalKind, Origin, Part, Var};
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, Span};
use std::collections::BTreeSet;

/// The most cases that the disjunctions of one condition may multiply out to.
const MOST_CASES: usize = 1024;

impl Resolver<'_> {
    pub(super) fn when(&mut self, mut condition: &SourceTerm, goal: &SourceTerm) -> Goal {
        let span = condition.span;
        let mut shadowed = Vec::new();
        let mut local = BTreeSet::new();
        while let Some([quantified, inner]) = condition.args("^") {
            if let SourceTermKind::Var(name) = &quantified.kind {
                shadowed.push((name.clone(), self.expansions[0].variables.remove(name)));
                local.insert(self.variable(name, 0));
            }
            condition = inner;
        }
        let first_new = Var(self.variables.len() as u32);
        let alternatives = self.condition(condition);
        let mut then = self.goal(goal);
        let written = self.expansions[0].variables.iter().filter(|(name, _)| !SourceTerm::is_hidden(name));
        let named: BTreeSet<Var> = written.map(|(_, &var)| var).collect();
        local.extend((first_new.0..self.variables.len() as u32).map(Var).filter(|var| !named.contains(var)));
        for (name, outer) in shadowed.into_iter().rev() {
            self.expansions[0].variables.remove(&name);
            if let Some(outer) = outer {
                self.expansions[0].variables.insert(name, outer);
            }
        }

        let in_goal: BTreeSet<Var> = Part::Goal(&then).variables().into_iter().collect();
        let tested = alternatives
            .iter()
            .flatten()
            .flat_map(|(var, test)| Part::Desc(test).variables().into_iter().chain([*var]));
        let tested: BTreeSet<Var> = tested.collect();
        let parameters: Vec<Var> = tested.union(&in_goal).copied().filter(|var| !local.contains(var)).collect();
        let is_plain = |arg: &Desc| matches!(arg.kind, DescKind::Var(_));
        if alternatives.len() > 1 && !matches!(&then.kind, GoalKind::Call(_, args) if args.iter().all(is_plain)) {
            let label = self.declare_part(Origin::Suspension);
            let args: Vec<Var> =
                in_goal.into_iter().filter(|var| !local.contains(var) || tested.contains(var)).collect();
            let call = self.passing(label, &args, span);
            self.lift(label, args, std::mem::replace(&mut then, call));
        }
        let label = self.declare_part(Origin::Suspension);
        let cases = alternatives.into_iter().map(|tests| Case { tests, then: then.clone() }).collect();
        let suspend = GoalKind::Suspend(label, parameters.clone()).at(span);
        let call = self.passing(label, &parameters, span);
        self.lift(label, parameters, GoalKind::Observe(cases, Box::new(suspend)).at(span));
        self.suspends = true;
        call
    }

    /// A call that passes variables on as they are.
    pub fn passing(&self, label: ale_core::store::Label, args: &[Var], span: Span) -> Goal {
        GoalKind::Call(label, args.iter().map(|var| var.term()).collect()).at(span)
    }

    /// The alternatives of a condition, each a conjunction of tests.
    fn condition(&mut self, term: &SourceTerm) -> Vec<Vec<(Var, Desc)>> {
        match term.functor() {
            Some((";", [_, _])) => term.operands(";").into_iter().flat_map(|part| self.condition(part)).collect(),
            Some((",", [_, _])) => {
                let parts = term.operands(",").into_iter().map(|part| self.condition(part)).collect();
                self.product(parts, term.span).into_iter().map(|tests| tests.concat()).collect()
            }
            Some(("=", [SourceTerm { kind: SourceTermKind::Var(name), .. }, test])) => {
                let subject = self.variable(name, 0);
                let test = self.desc(test);
                self.alternatives(&test).into_iter().map(|test| vec![(subject, test)]).collect()
            }
            _ => self.illegal(term.span, "a condition is made of `Variable = Description`, `,` and `;`"),
        }
    }

    /// The descriptions without disjunctions that a description comes to.
    fn alternatives(&mut self, desc: &Desc) -> Vec<Desc> {
        let mut each = |parts: &mut dyn Iterator<Item = &Desc>| {
            let parts = parts.map(|part| self.alternatives(part)).collect();
            self.product(parts, desc.span).into_iter()
        };
        let kinds: Vec<DescKind> = match &desc.kind {
            DescKind::Type(_) | DescKind::Var(_) | DescKind::Paths(..) | DescKind::Term(_) => {
                return vec![desc.clone()];
            }
            DescKind::Or(parts) => return parts.iter().flat_map(|part| self.alternatives(part)).collect(),
            DescKind::Macro(_, body) => return self.alternatives(body),
            DescKind::And(parts) => each(&mut parts.iter()).map(DescKind::And).collect(),
            DescKind::Feature(feature, value) => {
                self.alternatives(value).into_iter().map(|value| DescKind::Feature(*feature, Box::new(value))).collect()
            }
            DescKind::List(features, items, tail) => each(&mut items.iter().chain([&**tail]))
                .filter_map(|mut items| items.pop().map(|tail| DescKind::List(*features, items, Box::new(tail))))
                .collect(),
            DescKind::Unequal(_) | DescKind::Function(..) | DescKind::Goal(_) => {
                return self
                    .illegal(desc.span, "a condition only observes, so it cannot hold a function or an inequation");
            }
        };
        kinds.into_iter().map(|kind| kind.at(desc.span)).collect()
    }

    /// Every way to choose one from each of `parts`.
    fn product<T: Clone>(&mut self, parts: Vec<Vec<T>>, span: Span) -> Vec<Vec<T>> {
        let mut choices = vec![Vec::new()];
        for part in parts {
            if choices.len() * part.len() > MOST_CASES {
                return self.illegal(span, &format!("its disjunctions multiply out to more than {MOST_CASES} cases"));
            }
            if let [only] = &part[..] {
                for chosen in &mut choices {
                    chosen.push(only.clone());
                }
            } else {
                let extended = |chosen: &Vec<T>| {
                    part.iter().map(|next| [&chosen[..], std::slice::from_ref(next)].concat()).collect::<Vec<_>>()
                };
                choices = choices.iter().flat_map(extended).collect();
            }
        }
        choices
    }

    fn illegal<T>(&mut self, span: Span, why: &str) -> Vec<T> {
        self.report(Diagnostic::new(Code::IllegalCondition, span, format!("illegal condition: {why}")), 0);
        Vec::new()
    }
}
