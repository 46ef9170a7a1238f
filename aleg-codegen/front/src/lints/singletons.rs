//! Variables that occur only once in their clause, and so share nothing.

use super::{SHOWN, fold, macro_definition};
use ale_syntax::{Code, Diagnostic, Source, SourceTerm, SourceTermKind, Span, nearest};
use std::collections::{HashMap, HashSet};

fn variables(term: &SourceTerm) -> impl Iterator<Item = (&str, &SourceTerm)> {
    term.subterms().filter_map(|part| match &part.kind {
        SourceTermKind::Var(name) if !name.starts_with('_') => Some((&**name, part)),
        _ => None,
    })
}

fn counts<'a>(variables: impl Iterator<Item = (&'a str, &'a SourceTerm)>) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    for (name, _) in variables {
        *counts.entry(name).or_default() += 1;
    }
    counts
}

/// Each macro call in `term`, as a name and arguments.
fn calls(term: &SourceTerm) -> impl Iterator<Item = (&str, &[SourceTerm])> {
    term.subterms().filter_map(|part| part.args::<1>("@")?[0].functor())
}

/// A macro's name and arity, and the position of one of its parameters.
type Parameter<'a> = (&'a str, usize, usize);

/// The parameters whose argument a macro's expansion has more than once, which makes a variable in it share after all.
fn repeated_parameters(clauses: &[SourceTerm]) -> HashSet<Parameter<'_>> {
    let mut pending = Vec::new();
    let mut passed_from = HashMap::<Parameter, Vec<Parameter>>::new();
    for clause in clauses {
        let Some([head, body]) = macro_definition(clause) else { continue };
        let Some((name, parameters)) = head.functor() else { continue };
        let counts = counts(variables(clause));
        let mut owners = HashMap::new();
        for (position, parameter) in parameters.iter().enumerate() {
            owners.extend(variables(parameter).map(|(variable, _)| (variable, (name, parameters.len(), position))));
        }
        pending.extend(owners.iter().filter(|(variable, _)| counts[*variable] > 2).map(|(_, owner)| *owner));
        for (callee, args) in calls(body) {
            for (position, arg) in args.iter().enumerate() {
                let passed = variables(arg).filter_map(|(variable, _)| owners.get(variable));
                passed_from.entry((callee, args.len(), position)).or_default().extend(passed);
            }
        }
    }
    let mut repeated = HashSet::new();
    while let Some(parameter) = pending.pop() {
        if repeated.insert(parameter) {
            pending.extend(passed_from.get(&parameter).into_iter().flatten());
        }
    }
    repeated
}

/// One warning for all the grammar's singletons. Those that look like a slip for another variable come first.
pub(super) fn report(clauses: &[SourceTerm], sources: &[Source]) -> Option<Diagnostic> {
    /// Comparing names takes the square of their number.
    const MOST_COMPARED: usize = 100;
    const SHORTEST_COMPARED: usize = 4;
    const MOST_NAMED: usize = 200;
    let repeated = repeated_parameters(clauses);
    let mut found = Vec::new();
    for clause in clauses.iter().filter(|clause| !crate::signature::is_declaration(clause)) {
        let mut counts = counts(variables(clause));
        // A variable for a word has an error of its own.
        let is_word = clause.args("--->").is_some_and(|[word, _]| word.constant().is_none());
        if is_word || counts.values().all(|&count| count > 1) {
            continue;
        }
        for (name, args) in calls(clause) {
            let shared =
                args.iter().enumerate().filter(|(position, _)| repeated.contains(&(name, args.len(), *position)));
            counts.extend(shared.flat_map(|(_, arg)| variables(arg)).map(|(variable, _)| (variable, 2)));
        }
        for (name, variable) in variables(clause).filter(|(name, _)| counts[name] == 1) {
            // `X1` and `X2`, or `Hd` and `Tl`, differ by design.
            let is_rival = |other: &&str| name.len() >= SHORTEST_COMPARED && !other.ends_with(char::is_numeric);
            let rivals = counts.keys().copied().filter(is_rival);
            let near = (counts.len() <= MOST_COMPARED).then(|| nearest(name, rivals)).flatten();
            found.push((variable.span, name, near));
        }
    }
    found.sort_by_key(|(.., near)| near.is_none());
    let mut labels = found.iter().map(|&(span, name, near)| match near {
        Some(near) => (span, format!("`{name}` occurs only here; did you mean `{near}`?")),
        None => (span, format!("`{name}` occurs only here")),
    });
    let (span, label) = labels.next()?;
    let (_, first, _) = found[0];
    let message = match found.len() {
        1 => format!("singleton variable `{first}`"),
        count => format!("{count} singleton variables"),
    };
    let warning = Diagnostic::new(Code::SingletonVariable, span, message).label(label);
    let mut warning = fold(warning, labels);
    let placed = |&(span, name, _): &(Span, &str, _)| {
        Source::of(sources, span).map(|source| format!("`{name}` ({}:{})", source.path, source.line_number(span.start)))
    };
    let others: Vec<String> = found.iter().skip(SHOWN + 1).take(MOST_NAMED).filter_map(placed).collect();
    if !others.is_empty() {
        let ending = if found.len() > SHOWN + 1 + MOST_NAMED { ", ..." } else { "" };
        warning.help.push(format!("the others are {}{ending}", others.join(", ")));
    }
    Some(warning.help(format!("if that is meant, write `_{first}` or `_`")))
}
