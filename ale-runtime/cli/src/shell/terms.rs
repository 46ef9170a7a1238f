//! Making terms, and unifying them on a machine.

use ale_core::machine::Machine;
pub(crate) use ale_eval::prolog::TermBuilder;
use ale_syntax::{Name, SourceTerm, SourceTermKind, Span};

pub(crate) fn atom(name: &str) -> SourceTerm {
    SourceTerm::atom(name, Span::default())
}

pub(crate) fn var(name: &str) -> SourceTerm {
    SourceTerm::var(name, Span::default())
}

pub(crate) fn compound<const N: usize>(name: &str, args: [SourceTerm; N]) -> SourceTerm {
    SourceTerm::compound(name, args.into(), Span::default())
}

pub(crate) fn list(items: impl IntoIterator<Item = SourceTerm>) -> SourceTerm {
    SourceTerm::list(items.into_iter().collect(), None, Span::default())
}

/// The name of a variable.
pub(crate) fn variable(term: &SourceTerm) -> Option<&Name> {
    if let SourceTermKind::Var(name) = &term.kind { Some(name) } else { None }
}

/// `A`, `B` and so on, then `A1`.
pub(crate) fn letter(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
}

/// A copy of `term` in which each variable has the name that `new_name` gives it.
pub(crate) fn rename(term: &SourceTerm, new_name: &mut dyn FnMut(&Name) -> String) -> SourceTerm {
    match &term.kind {
        SourceTermKind::Var(name) => SourceTerm::var(&new_name(name), term.span),
        SourceTermKind::Compound(name, args) => {
            SourceTerm::compound(name, args.iter().map(|arg| rename(arg, new_name)).collect(), term.span)
        }
        SourceTermKind::List(items, tail) => {
            let items = items.iter().map(|item| rename(item, new_name)).collect();
            SourceTerm::list(items, tail.as_ref().map(|tail| rename(tail, new_name)), term.span)
        }
        _ => term.clone(),
    }
}

/// Writes the constants of `value` as `given` does in the same places, since a type or a word can be given as a number.
pub(crate) fn respell(value: &mut SourceTerm, given: &SourceTerm) {
    if value.constant().is_some_and(|name| Some(name) == given.constant()) {
        value.kind = given.kind.clone();
    } else if let (SourceTermKind::Compound(_, values), SourceTermKind::Compound(_, given))
    | (SourceTermKind::List(values, _), SourceTermKind::List(given, _)) = (&mut value.kind, &given.kind)
    {
        for (value, given) in values.iter_mut().zip(given) {
            respell(value, given);
        }
    }
}

/// Whether `value` unifies with a command's argument.
pub(crate) fn matches_argument(machine: &mut Machine, mut value: SourceTerm, argument: &SourceTerm) -> bool {
    respell(&mut value, argument);
    machine.tentatively(|machine| {
        let [value, argument] = [&value, argument].map(|term| TermBuilder::default().build(machine, term));
        machine.unify(value, argument).is_some()
    })
}
