//! Prolog clauses that no Prolog calls, and that look like a slip for one of ALE's declarations.

use super::fold;
use crate::ale::declarations::is_declaration;
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, Span};
use std::collections::{BTreeMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slip<'a> {
    DefiniteClause(&'a str, usize),
    Entry,
    Directive(&'a str),
    /// A part of a declaration, cut off by a full stop, and the word or mark that shows it.
    Fragment(&'a str),
}

fn indicator(term: &SourceTerm) -> Option<(&str, usize)> {
    term.functor().map(|(name, args)| (name, args.len()))
}

/// Whether the loader made this head from `word --> ...`.
fn is_bare_nonterminal(head: &SourceTerm) -> bool {
    matches!(head.functor(), Some((_, [_, SourceTerm { kind: SourceTermKind::Var(name), .. }])) if SourceTerm::is_hidden(name))
}

/// What shows that a clause is only a part of a declaration.
fn fragment(head: &SourceTerm) -> Option<&str> {
    const RULE_LINES: [&str; 5] = ["cat>", "cats>", "goal>", "sem_head>", "sem_goal>"];
    match head.functor()? {
        (">", [keyword, _]) => RULE_LINES.into_iter().find(|line| keyword.is_atom(line.trim_end_matches('>'))),
        (mark @ ("@" | "a_" | "=\\="), [_]) | (mark @ ("becomes" | "=="), [_, _]) => Some(mark),
        ("=" | "=@" | "when", [left, _]) => fragment(left),
        _ => None,
    }
}

fn warning(slip: Slip, places: &[Span]) -> Diagnostic {
    let (message, help) = match slip {
        Slip::DefiniteClause(name, arity) => (
            format!("this clause of `{name}/{arity}` is Prolog, so it is no part of the definite clause predicate"),
            "write `Head if Body.`, or `Head if true.` for a fact".into(),
        ),
        Slip::Entry => (
            "`-->` makes a Prolog grammar rule, which nothing here calls".into(),
            "a lexical entry is written with `--->`".into(),
        ),
        Slip::Directive(name) => {
            (format!("`{name}` is a Prolog fact here, and has no effect"), format!("write `:- {name}(...).`"))
        }
        Slip::Fragment(mark) => (
            format!("this `{mark}` stands in a clause of its own, and is no part of any declaration"),
            "the full stop before it may be meant as a comma".into(),
        ),
    };
    let warning = Diagnostic::new(Code::MistakenDeclaration, places[0], message).help(help);
    let warning = fold(warning, places[1..].iter().map(|&span| (span, String::new())));
    if places.len() > 1 { warning.label(format!("the first of {}", places.len())) } else { warning }
}

pub(super) fn report(clauses: &[SourceTerm], directives: &[SourceTerm]) -> Vec<Diagnostic> {
    let is_ale = |head: &SourceTerm| is_declaration(head) || crate::signature::is_declaration(head);
    let parts = || clauses.iter().map(|clause| clause.split_optional(":-"));
    let prolog: Vec<_> = parts().filter(|(head, _)| !is_ale(head)).collect();
    if prolog.is_empty() {
        return Vec::new();
    }
    // A name counts whatever its arity, since `call/N` and `phrase/2` add arguments.
    let mut called: HashSet<&str> = HashSet::new();
    let hooks = parts().flat_map(|(head, _)| head.subterms()).filter_map(|part| part.args::<1>("prolog")).flatten();
    let conditions =
        parts().filter(|(head, _)| head.args::<2>("lex_rule").is_some()).flat_map(|(head, _)| head.subterms());
    let conditions = conditions.filter_map(|part| part.args::<2>("when")).map(|[_, condition]| (condition, None));
    let bodies = parts().filter_map(|(head, body)| Some((body?, indicator(head).map(|(name, _)| name))));
    for (goal, own) in hooks.chain(directives).map(|goal| (goal, None)).chain(conditions).chain(bodies) {
        called.extend(goal.subterms().filter_map(indicator).map(|(name, _)| name).filter(|&name| Some(name) != own));
    }
    let relations: HashSet<_> = parts().filter_map(|(head, _)| indicator(&head.args::<2>("if")?[0])).collect();
    let defined: HashSet<_> = prolog.iter().filter_map(|(head, _)| indicator(head)).collect();
    let is_dangling = |goal: &SourceTerm| {
        let threads_input =
            |arg: &SourceTerm| matches!(&arg.kind, SourceTermKind::Var(name) if SourceTerm::is_hidden(name));
        let is_nonterminal =
            |(name, args): (&str, &[SourceTerm])| name != "=" && args.last().is_some_and(threads_input);
        goal.functor().is_some_and(is_nonterminal) && indicator(goal).is_some_and(|it| !defined.contains(&it))
    };
    let mut slips = BTreeMap::<Slip, Vec<Span>>::new();
    for (head, body) in prolog {
        if let Some(mark) = fragment(head).filter(|_| body.is_none()) {
            slips.entry(Slip::Fragment(mark)).or_default().push(head.span);
            continue;
        }
        let Some((name, arity)) = indicator(head).filter(|(name, _)| !called.contains(name)) else { continue };
        let slip = match (name, arity) {
            ("consult" | "ensure_loaded" | "use_module" | "dynamic", 1) | ("set_prolog_flag", 2) | ("op", 3)
                if body.is_none() =>
            {
                Slip::Directive(name)
            }
            _ if body.is_none() && crate::load::SETTINGS.contains(&name) => Slip::Directive(name),
            _ if is_bare_nonterminal(head) && body.is_some_and(|body| body.subterms().any(is_dangling)) => Slip::Entry,
            _ if relations.contains(&(name, arity)) => Slip::DefiniteClause(name, arity),
            _ => continue,
        };
        slips.entry(slip).or_default().push(head.span);
    }
    slips.into_iter().map(|(slip, places)| warning(slip, &places)).collect()
}
