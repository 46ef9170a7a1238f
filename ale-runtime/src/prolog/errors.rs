//! ISO's error terms. Each function throws one, and the caller must pass the failure on.

use super::Functor;
use crate::atoms::Atom;
use crate::machine::Machine;
use crate::store::{Cell, Ref};

/// Throws `error(Kind(Words..., Culprit), _)`.
#[cold]
pub(super) fn raise<T>(machine: &mut Machine, kind: &str, words: &[&str], culprit: Option<Ref>) -> Option<T> {
    let grammar = machine.grammar.clone();
    let atoms = &grammar.tables().atoms;
    let args: Vec<Ref> = words.iter().map(|word| machine.compound(atoms.intern(word), &[])).chain(culprit).collect();
    let parts = [machine.compound(atoms.intern(kind), &args), machine.build([Cell::VAR])];
    let ball = machine.compound(Atom::ERROR, &parts);
    machine.throw(ball)
}

pub(super) fn unbound<T>(machine: &mut Machine) -> Option<T> {
    raise(machine, "instantiation_error", &[], None)
}

/// A type error, or an instantiation error if `culprit` is unbound.
pub(super) fn expected<T>(machine: &mut Machine, kind: &str, culprit: Ref) -> Option<T> {
    if machine.is_unbound(culprit) { unbound(machine) } else { raise(machine, "type_error", &[kind], Some(culprit)) }
}

pub(super) fn outside<T>(machine: &mut Machine, domain: &str, culprit: Ref) -> Option<T> {
    raise(machine, "domain_error", &[domain], Some(culprit))
}

pub(super) fn unrepresentable<T>(machine: &mut Machine, what: &str) -> Option<T> {
    raise(machine, "representation_error", &[what], None)
}

pub(super) fn evaluation<T>(machine: &mut Machine, what: &str) -> Option<T> {
    raise(machine, "evaluation_error", &[what], None)
}

/// Throws an error whose culprit is `Name/Arity`.
#[cold]
pub(super) fn about<T>(machine: &mut Machine, kind: &str, words: &[&str], functor: Functor) -> Option<T> {
    let indicator = machine.indicator(functor);
    raise(machine, kind, words, Some(indicator))
}

pub(super) fn unknown_procedure<T>(machine: &mut Machine, functor: Functor) -> Option<T> {
    about(machine, "existence_error", &["procedure"], functor)
}
