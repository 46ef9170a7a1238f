//! Directives that load files or give commands by way of a clause, as in `go :- [lexicon].  :- go.`

use super::Loader;
use super::directives::{goals_in, is_for_loader};
use ale_syntax::{Name, SourceTerm, SourceTermKind};
use std::collections::{HashMap, HashSet};

/// How many calls are unfolded in one grammar. It ends recursion; the rest run as Prolog.
const MOST_UNFOLDED: usize = 200;
/// How many goals are looked at to see what one call leads to.
const MOST_FOLLOWED: usize = 1000;

/// The name and arity of a Prolog predicate.
pub(super) fn indicator(head: &SourceTerm) -> Option<(Name, usize)> {
    match &head.kind {
        SourceTermKind::Atom(name) => Some((name.clone(), 0)),
        SourceTermKind::Compound(name, args) => Some((name.clone(), args.len())),
        _ => None,
    }
}

fn substitute(term: &mut SourceTerm, values: &HashMap<&Name, &SourceTerm>) {
    match &term.kind {
        SourceTermKind::Var(name) => *term = values.get(name).map_or_else(|| term.clone(), |&value| value.clone()),
        _ => term.parts_mut().for_each(|part| substitute(part, values)),
    }
}

impl Loader<'_> {
    /// The head and body of the predicate that `goal` calls, if it has just one clause so far.
    fn sole_rule(&self, goal: &SourceTerm) -> Option<&[SourceTerm; 2]> {
        let &[index] = &self.predicates.get(&indicator(goal)?)?[..] else { return None };
        self.loaded.clauses[index].args(":-")
    }

    /// Whether calling `goal` comes to a `wanted` goal, by way of predicates of one clause.
    pub(super) fn leads_to(&self, goal: &SourceTerm, wanted: &dyn Fn(&SourceTerm) -> bool) -> bool {
        let mut seen = HashSet::new();
        let mut pending: Vec<_> = goals_in(goal).collect();
        for _ in 0..MOST_FOLLOWED {
            let Some(goal) = pending.pop() else { break };
            match self.sole_rule(goal) {
                Some([head, body]) if seen.insert(indicator(head)) => pending.extend(goals_in(body)),
                None if wanted(goal) => return true,
                _ => {}
            }
        }
        false
    }

    /// The body that stands for `goal`, if the loader has a part in it and the arguments can simply be put in.
    pub(super) fn unfolded(&mut self, goal: &SourceTerm) -> Option<SourceTerm> {
        let [head, body] = self.sole_rule(goal).filter(|_| self.unfoldings < MOST_UNFOLDED)?;
        let is_ground = !goal.subterms().any(|part| matches!(part.kind, SourceTermKind::Var(_)));
        if !is_ground || !self.leads_to(goal, &is_for_loader) {
            return None;
        }
        let mut values = HashMap::new();
        for (parameter, argument) in head.functor()?.1.iter().zip(goal.functor()?.1) {
            match &parameter.kind {
                SourceTermKind::Var(name) if &**name == "_" || values.insert(name, argument).is_none() => {}
                _ if parameter.constant().is_some() && parameter.kind == argument.kind => {}
                _ => return None,
            }
        }
        values.retain(|name, _| &***name != "_");
        let mut body = body.clone();
        substitute(&mut body, &values);
        self.unfoldings += 1;
        Some(body)
    }
}
