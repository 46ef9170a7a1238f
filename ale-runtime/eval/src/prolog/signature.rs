//! Questions about types and features. A type is its name, and that of an atom is `a_(Term)`.

use super::errors::expected;
use super::{PrologMachine, TermBuilder};
use ale_core::signature::FeatureId;
use ale_core::store::{Atom, Cell, Cells, Ref, TypeId, Value};
use ale_ir::program::Program;

const ATOM_TYPE: &str = "a_";

pub(super) fn type_named(machine: &PrologMachine, term: Ref) -> Option<TypeId> {
    match machine.value(term) {
        Value::Atom(name) => machine.signature().type_named(machine.atom_name(name)).filter(|&ty| ty != TypeId::ATOM),
        Value::Int(name) => machine.signature().type_named(&name.to_string()),
        Value::Compound(name, 1, _) if machine.atom_name(name) == ATOM_TYPE => Some(TypeId::ATOM),
        _ => None,
    }
}

fn feature_named(machine: &PrologMachine, term: Ref) -> Option<FeatureId> {
    let Value::Atom(name) = machine.value(term) else { return None };
    machine.signature().feature_named(machine.atom_name(name))
}

fn atom_type(machine: &mut PrologMachine, inside: Ref) -> Option<Ref> {
    let name = machine.intern(ATOM_TYPE)?;
    Some(machine.compound(name, &[inside]))
}

fn type_term(machine: &mut PrologMachine, ty: TypeId) -> Option<Ref> {
    if ty == TypeId::ATOM {
        let inside = machine.build([Cell::VAR]);
        return atom_type(machine, inside);
    }
    let name = machine.signature()[ty].name.clone();
    let name = machine.intern(&name)?;
    Some(machine.build([Cell::atom(name)]))
}

fn give_type(machine: &mut PrologMachine, term: Ref, ty: TypeId) -> Option<()> {
    // A type that is named by a number can be given as that number.
    if ty != TypeId::ATOM && type_named(machine, term) == Some(ty) {
        return Some(());
    }
    let ty = type_term(machine, ty)?;
    machine.unify(term, ty)
}

/// `'$types'(?Type, -Types)`: every type if `Type` is unbound, and otherwise just that one.
pub(super) fn types(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if !machine.is_unbound(args[0]) {
        type_named(machine, args[0])?;
        return machine.give_terms(args[1], &args[..1]);
    }
    let types: Vec<Ref> = machine.signature().type_ids().map(|ty| type_term(machine, ty)).collect::<Option<_>>()?;
    machine.give_terms(args[1], &types)
}

/// `'$join'(+Type, +Type, ?Join)`.
pub(super) fn join(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let types = [type_named(machine, args[0])?, type_named(machine, args[1])?];
    let join = machine.signature().join(types[0], types[1])?;
    give_type(machine, args[2], join)?;
    let mut atoms = types.into_iter().zip(args).filter(|&(ty, _)| ty == TypeId::ATOM);
    atoms.try_for_each(|(_, &atom)| machine.unify(args[2], atom))
}

/// `'$features'(?Feature, -Pairs)`: each feature, or just the given one, with the type that introduces it.
pub(super) fn features(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let features: Vec<FeatureId> = if machine.is_unbound(args[0]) {
        (0..machine.signature().features.len() as u32).map(FeatureId).filter(|&it| it != FeatureId::TERM).collect()
    } else {
        vec![feature_named(machine, args[0])?]
    };
    let pair = |feature: FeatureId| {
        let info = machine.signature()[feature].clone();
        let name = machine.intern(&info.name)?;
        let parts = [machine.build([Cell::atom(name)]), type_term(machine, info.introducer)?];
        Some(machine.compound(Atom::MINUS, &parts))
    };
    let pairs: Vec<Ref> = features.into_iter().map(pair).collect::<Option<_>>()?;
    machine.give_terms(args[1], &pairs)
}

/// `'$restriction'(+Feature, +Type, ?Restriction)`.
pub(super) fn restriction(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let (feature, ty) = (feature_named(machine, args[0])?, type_named(machine, args[1])?);
    let restriction = machine.signature().restriction(ty, feature)?;
    give_type(machine, args[2], restriction)?;
    if restriction != TypeId::ATOM {
        return Some(());
    }
    let tables = machine.tables().clone();
    let declared = Program::of(&tables).term_restrictions.iter();
    for declared in declared.filter(|it| it.feature == feature && tables.signature.subsumes(it.owner, ty)) {
        let inside = TermBuilder::default().build(machine, &declared.term);
        let atom = atom_type(machine, inside)?;
        machine.unify(args[2], atom)?;
    }
    Some(())
}

fn need_structure(machine: &mut PrologMachine, term: Ref) -> Option<TypeId> {
    let Value::Structure(ty, _) = machine.value(term) else { return expected(machine, "feature_structure", term) };
    Some(ty)
}

/// A structure's value for a feature that its type has.
fn value_of(machine: &mut PrologMachine, structure: Ref, ty: TypeId, feature: FeatureId) -> Option<Ref> {
    machine.signature().restriction(ty, feature)?;
    let slot = machine.signature()[feature].slot;
    Some(machine.open(structure, ty)?.slot(slot))
}

/// `get_type(+Structure, ?Type)`.
pub(super) fn get_type(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let ty = need_structure(machine, args[0])?;
    if ty != TypeId::ATOM {
        return give_type(machine, args[1], ty);
    }
    let inside = value_of(machine, args[0], ty, FeatureId::TERM)?;
    let atom = atom_type(machine, inside)?;
    machine.unify(args[1], atom)
}

/// `get_feat(+Feature, +Structure, ?Value)`.
pub(super) fn get_feat(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    machine.need_atom(args[0])?;
    let ty = need_structure(machine, args[1])?;
    let feature = feature_named(machine, args[0])?;
    let value = value_of(machine, args[1], ty, feature)?;
    machine.unify(args[2], value)
}
