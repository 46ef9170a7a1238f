//! What is known of each register's type at one point of a function, so that a type is not added or tested twice.

use ale_core::signature::Signature;
use ale_core::store::TypeId;
use ale_ir::lower::Reg;
use std::collections::HashMap;

/// The least type that each structure has. A register with no entry may hold a Prolog term.
#[derive(Clone, Debug, Default)]
pub(crate) struct KnownTypes(HashMap<Reg, TypeId>);

impl KnownTypes {
    /// The most specific type that a structure is known to have.
    pub(crate) fn of(&self, reg: Reg) -> TypeId {
        self.0.get(&reg).copied().unwrap_or(TypeId::BOT)
    }

    /// Whether a register is known to hold a structure of type `ty` or a subtype.
    pub(crate) fn has(&self, reg: Reg, ty: TypeId, signature: &Signature) -> bool {
        self.0.get(&reg).is_some_and(|&known| signature.subsumes(ty, known))
    }

    /// Notes the type of a structure that a register has just been set to.
    pub(crate) fn set(&mut self, reg: Reg, ty: TypeId) {
        self.0.insert(reg, ty);
    }

    /// Notes that a structure has a type too, and gives the join. If there is none, the code that follows never runs.
    pub(crate) fn learn(&mut self, reg: Reg, ty: TypeId, signature: &Signature) -> TypeId {
        let ty = signature.join(self.of(reg), ty).unwrap_or(ty);
        self.set(reg, ty);
        ty
    }
}
