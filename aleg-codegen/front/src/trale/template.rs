//! Terms that the compiler adds to a grammar, written as a grammar would write them.

use ale_syntax::{Dialect, Operators, Reader, SourceTerm, SourceTermKind, Span};
use std::sync::LazyLock;

const TEMPLATE_NESTING: usize = 100;

static OPERATORS: LazyLock<Operators> = LazyLock::new(|| Operators::new(Dialect::Trale));

fn substitute(term: &mut SourceTerm, values: &[(&str, &SourceTerm)], span: Span) {
    term.span = span;
    match &term.kind {
        SourceTermKind::Var(name) if &**name != "_" => {
            *term = match values.iter().find(|(variable, _)| *variable == &**name) {
                Some(&(_, value)) => value.clone(),
                None => SourceTerm::hidden_var(name, span),
            };
        }
        _ => {
            for part in term.parts_mut() {
                substitute(part, values, span);
            }
        }
    }
}

/// The term `text`, placed at `span`, with `values` for the variables that they name. Its other variables are hidden.
pub(super) fn fill(text: &str, values: &[(&str, &SourceTerm)], span: Span) -> SourceTerm {
    let clause = Reader::new(&format!("{text} ."), 0, TEMPLATE_NESTING).next_clause(&OPERATORS);
    let mut term = clause.and_then(Result::ok).expect("a template is valid");
    substitute(&mut term, values, span);
    term
}

/// The conjunction of two descriptions or goals.
pub(super) fn both(first: SourceTerm, second: SourceTerm) -> SourceTerm {
    let span = first.span;
    SourceTerm::compound(",", vec![first, second], span)
}

/// `when(Condition, Goal)`, in which every variable of `narrow` that `wide` lacks belongs to the suspended goal alone.
pub(super) fn when(
    mut condition: SourceTerm,
    goal: SourceTerm,
    narrow: &[&SourceTerm],
    wide: Option<&SourceTerm>,
) -> SourceTerm {
    let span = condition.span;
    let name = |term: &SourceTerm| if let SourceTermKind::Var(name) = &term.kind { Some(name.clone()) } else { None };
    let mut names: std::collections::BTreeSet<_> =
        narrow.iter().flat_map(|term| term.subterms()).filter_map(name).collect();
    for wide in wide.into_iter().flat_map(SourceTerm::subterms).filter_map(name) {
        names.remove(&wide);
    }
    for name in names {
        condition = SourceTerm::compound("^", vec![SourceTerm::var(&name, span), condition], span);
    }
    SourceTerm::compound("when", vec![condition, goal], span)
}
