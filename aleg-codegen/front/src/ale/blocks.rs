//! SICStus's `:- block p(-,?).`, as a clause that calls the predicate's own under `when/2`.
//!
//! After it the only such directives left are those for predicates with no fixed clauses.

use super::declarations::{Declarations, Definition};
use crate::common::Directives;
use ale_syntax::SourceTerm;
use std::collections::BTreeMap;

/// The heads of a `block` directive, if each has a `-` and only `-` and `?`.
fn heads(directive: &SourceTerm) -> Option<Vec<(&str, &[SourceTerm])>> {
    let ("block", lists) = directive.functor()? else { return None };
    let is_valid = |(_, modes): &(&str, &[SourceTerm])| {
        modes.iter().any(|mode| mode.is_atom("-")) && modes.iter().all(|mode| mode.is_atom("-") || mode.is_atom("?"))
    };
    lists.iter().flat_map(|list| list.operands(",")).map(|head| head.functor().filter(is_valid)).collect()
}

fn joined(operator: &str, parts: impl Iterator<Item = SourceTerm>) -> SourceTerm {
    let join = |first: SourceTerm, second| {
        let span = first.span;
        SourceTerm::compound(operator, vec![first, second], span)
    };
    parts.reduce(join).expect("a valid head has a `-`")
}

/// Makes each predicate wait while, for any of its heads, all the arguments marked `-` are unbound.
pub(crate) fn apply(directives: &mut Directives, declarations: &mut Declarations) {
    let mut blocked: BTreeMap<(String, usize), Vec<Vec<SourceTerm>>> = BTreeMap::new();
    let has_clauses = |&(name, modes): &(&str, &[SourceTerm])| {
        let is_it = |(own, args): (&str, &[SourceTerm])| own == name && args.len() == modes.len();
        !directives.is_dynamic(name, modes.len()) && declarations.prolog.iter().map(Definition::literal).any(is_it)
    };
    let mut others = Vec::new();
    for directive in &directives.goals {
        match heads(directive).filter(|heads| !heads.is_empty() && heads.iter().all(has_clauses)) {
            Some(heads) => {
                for (name, modes) in heads {
                    blocked.entry((name.into(), modes.len())).or_default().push(modes.to_vec());
                }
            }
            None => others.push(directive.clone()),
        }
    }
    directives.goals = others;
    for ((name, arity), heads) in blocked {
        let unblocked = format!("{name} (unblocked)");
        for clause in &mut declarations.prolog {
            let (own, args) = clause.literal();
            if own == name && args.len() == arity {
                clause.head = SourceTerm::compound(&unblocked, args.to_vec(), clause.head.span);
            }
        }
        let span = heads[0][0].span;
        let args: Vec<_> = (0..arity).map(|position| SourceTerm::numbered_var(position, span)).collect();
        let any_is_bound = |modes: &Vec<SourceTerm>| {
            let awaited = args.iter().zip(modes).filter(|(_, mode)| mode.is_atom("-"));
            joined(";", awaited.map(|(arg, _)| SourceTerm::compound("nonvar", vec![arg.clone()], span)))
        };
        let parts =
            vec![joined(",", heads.iter().map(any_is_bound)), SourceTerm::compound(&unblocked, args.clone(), span)];
        let body = ale_ir::resolve::library_goal(SourceTerm::compound("when", parts, span));
        declarations.prolog.push(Definition { head: SourceTerm::compound(&name, args, span), body, span });
    }
}
