//! Putting a suspect recursion into words.

use super::recursion::{CallLog, LoggedCall, Trend};
use super::tracing::{CallSite, TracedProgram};
use crate::error::{LoopFinding, place};
use crate::order::sort_by_number;
use ale_core::store::Label;
use ale_core::tables::Tables;
use ale_ir::program::{Clause, Desc, DescKind, GoalKind, Origin, Part, Pattern, Predicate};

struct LoopWording<'a> {
    tables: &'a Tables,
    traced: &'a TracedProgram,
    log: &'a CallLog,
}

/// What to say of the log's suspect, if it has one.
pub(super) fn of_recursion(tables: &Tables, traced: &TracedProgram, log: &CallLog) -> Option<LoopFinding> {
    let suspect = log.suspect()?;
    let wording = LoopWording { tables, traced, log };
    let call = &log.calls[suspect.call];
    let predicate = wording.predicate(call.predicate);
    if predicate.origin == Origin::Generator {
        return wording.generation(suspect.call);
    }
    // The library's helpers mean nothing to the reader, unlike the predicate that the grammar called.
    let is_inner = |call: &&LoggedCall| wording.site(call).is_some_and(|site| wording.is_library(site.caller));
    let entry = log.stack(Some(call.outermost)).find(|call| !is_inner(call)).unwrap_or(&log.calls[call.outermost]);
    let named = wording.predicate(entry.predicate);
    let walked = (0..predicate.arity).find(|&index| call.is_open(index) && takes_apart(predicate, index));
    let open = match entry.predicate == call.predicate {
        true => walked,
        false => walked.and_then(|_| (0..named.arity).find(|&index| entry.is_open(index))),
    };
    let behaviour = match (open, suspect.trend) {
        (Some(index), _) => format!("recurses on argument {}, which is open (nothing says where it ends)", index + 1),
        (None, Trend::Same) => "calls itself again and again with the same arguments".into(),
        (None, Trend::Growing) => "calls itself with ever larger arguments".into(),
        (None, Trend::Changing) => format!("calls itself more than {} deep", call.depth),
    };
    // A test can end the counting or the growth, and asserted clauses can make the same call come out otherwise.
    let may_end = match suspect.trend {
        Trend::Same => open.is_none() && tables.settings.stateful,
        Trend::Growing => open.is_none() && has_exit(predicate, call.predicate),
        Trend::Changing => (open.is_none() || entry.has_constant) && has_exit(predicate, call.predicate),
    };
    let span = named.clauses.first().map(|clause| clause.span).unwrap_or_default();
    let subject = match suspect.goal.filter(|_| named.origin == Origin::Library && named.name.starts_with('$')) {
        Some((name, arity)) => format!("Prolog predicate `{}/{arity}`", tables.atoms.name(name)),
        None => named.to_string(),
    };
    Some(LoopFinding {
        subject,
        places: place(tables, span).into_iter().collect(),
        is_rule: false,
        behaviour: format!("it {behaviour}{}", wording.origin(entry, open)),
        may_end,
    })
}

impl LoopWording<'_> {
    fn predicate(&self, label: Label) -> &Predicate {
        &self.traced.plain.predicates[label.index()]
    }

    fn is_library(&self, label: Label) -> bool {
        self.predicate(label).origin == Origin::Library
    }

    fn site(&self, call: &LoggedCall) -> Option<&CallSite> {
        call.site.map(|site| &self.traced.sites[site])
    }

    /// The rule or the clause that has `site`, and the line.
    fn caller(&self, site: &CallSite) -> String {
        let caller = match site.caller >= self.traced.scratch {
            true => "the description or goal".into(),
            false => self.predicate(self.traced.plain.blamed(site.caller, site.clause)).to_string(),
        };
        place(self.tables, site.span).map_or_else(|| caller.clone(), |place| format!("{caller} ({place})"))
    }

    /// Where `entry` was called and got its `open` argument, and the rule that this was for.
    fn origin(&self, entry: &LoggedCall, open: Option<usize>) -> String {
        let Some(site) = self.site(entry) else { return String::new() };
        let caller = self.caller(site);
        let mut text = match open.map(|index| site.variables.get(index).cloned().flatten()) {
            Some(Some(variable)) => format!("; that is `{variable}` in {caller}"),
            Some(None) => format!("; that comes from {caller}"),
            None => format!("; it is called from {caller}"),
        };
        let outer = self.log.stack(entry.caller).filter_map(|call| self.site(call));
        if let Some(outermost) = outer.filter(|site| site.caller < self.traced.scratch).last() {
            text += &format!(", under {}", self.caller(outermost));
        }
        text
    }

    /// Names the rules that the generator goes through from one call to the next of a recursion.
    fn generation(&self, call: usize) -> Option<LoopFinding> {
        let inner = &self.log.calls[call];
        let is_earlier_turn = |outer: &LoggedCall| outer.predicate == inner.predicate && outer.depth < inner.depth / 2;
        let sites = self.log.stack(Some(call)).take_while(|call| !is_earlier_turn(call)).filter_map(|it| self.site(it));
        let mut rules: Vec<Label> = sites.map(|site| self.traced.plain.blamed(site.caller, site.clause)).collect();
        rules.retain(|&rule| self.predicate(rule).origin == Origin::Rule);
        sort_by_number(&mut rules, |rule| rule.0.into());
        rules.dedup();
        let behaviour = "generation comes back there again and again, with no less to say";
        (!rules.is_empty()).then(|| LoopFinding::of(self.tables, &rules, behaviour))
    }
}

/// Whether a description or a term has a variable for a part of what it describes.
fn names_a_part(desc: &Desc) -> bool {
    let mut found = false;
    Part::Desc(desc).walk(&mut |part| {
        let has_parts = matches!(
            part,
            Part::Desc(Desc { kind: DescKind::Feature(..) | DescKind::List(..), .. })
                | Part::Pattern(Pattern::Compound(..) | Pattern::List(..))
        );
        found |= has_parts && !part.variables().is_empty();
    });
    found
}

/// Whether a clause takes the argument at `index` apart, in its head or by `=`.
fn takes_apart(predicate: &Predicate, index: usize) -> bool {
    predicate.clauses.iter().any(|clause| {
        let arg = &clause.head[index];
        let is_arg = |desc: &Desc| Part::Desc(desc).variables() == Part::Desc(arg).variables();
        let mut found = names_a_part(arg);
        Part::Goal(&clause.body).walk(&mut |part| {
            if let Part::Goal(goal) = part
                && let GoalKind::Unify(left, right) = &goal.kind
            {
                found |= (is_arg(left) && names_a_part(right)) || (is_arg(right) && names_a_part(left));
            }
        });
        found
    })
}

/// Whether some clause can succeed without calling the predicate `label` itself.
fn has_exit(predicate: &Predicate, label: Label) -> bool {
    let recurses = |clause: &Clause| {
        let (mut calls, mut branches) = (false, false);
        clause.walk(&mut |part| {
            calls |= part.callee().is_some_and(|(callee, _)| callee == label);
            branches |= match part {
                Part::Goal(goal) => matches!(goal.kind, GoalKind::Or(_) | GoalKind::If(..)),
                Part::Desc(desc) => matches!(desc.kind, DescKind::Or(_)),
                _ => false,
            };
        });
        calls && !branches
    };
    !predicate.clauses.iter().all(recurses)
}
