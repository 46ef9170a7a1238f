//! ISO's error terms. Each function throws one, and the caller must pass the failure on.

use super::{Indicator, PrologMachine};
use ale_core::store::{Atom, Cell, Ref};

/// Throws `error(Kind(Words..., Culprit), _)`.
#[cold]
pub(super) fn raise<T>(machine: &mut PrologMachine, kind: &str, words: &[&str], culprit: Option<Ref>) -> Option<T> {
    let atoms = machine.tables().atoms.clone();
    let args: Vec<Ref> = words.iter().map(|word| machine.compound(atoms.intern(word), &[])).chain(culprit).collect();
    let parts = [machine.compound(atoms.intern(kind), &args), machine.build([Cell::VAR])];
    let ball = machine.compound(Atom::ERROR, &parts);
    machine.throw(ball)
}

pub(super) fn unbound<T>(machine: &mut PrologMachine) -> Option<T> {
    raise(machine, "instantiation_error", &[], None)
}

/// A type error, or an instantiation error if `culprit` is unbound.
pub(super) fn expected<T>(machine: &mut PrologMachine, kind: &str, culprit: Ref) -> Option<T> {
    if machine.is_unbound(culprit) { unbound(machine) } else { raise(machine, "type_error", &[kind], Some(culprit)) }
}

pub(super) fn outside<T>(machine: &mut PrologMachine, domain: &str, culprit: Ref) -> Option<T> {
    raise(machine, "domain_error", &[domain], Some(culprit))
}

pub(super) fn unrepresentable<T>(machine: &mut PrologMachine, what: &str) -> Option<T> {
    raise(machine, "representation_error", &[what], None)
}

pub(super) fn evaluation<T>(machine: &mut PrologMachine, what: &str) -> Option<T> {
    raise(machine, "evaluation_error", &[what], None)
}

/// Throws an error whose culprit is `Name/Arity`.
#[cold]
pub(super) fn about<T>(machine: &mut PrologMachine, kind: &str, words: &[&str], predicate: Indicator) -> Option<T> {
    let indicator = machine.indicator(predicate);
    raise(machine, kind, words, Some(indicator))
}

pub(super) fn unknown_procedure<T>(machine: &mut PrologMachine, predicate: Indicator) -> Option<T> {
    about(machine, "existence_error", &["procedure"], predicate)
}
