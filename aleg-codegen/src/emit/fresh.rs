//! What is known of each register while a function is emitted.
//!
//! A new structure is not made until something needs its address. Until then descriptions are added to it here, at compile
//! time, so that it is built in one piece instead of being unified into shape.

use super::body::Body;
use super::tokens::number;
use crate::opt::known_types::KnownTypes;
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, TypeId};
use ale_ir::lower::Reg;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{HashMap, HashSet};

/// A cell of a node that has not been made yet.
#[derive(Clone, Copy, Debug)]
pub(super) enum FreshSlot {
    Cell(Cell),
    Value(Reg),
}

/// Where a register's value is.
#[derive(Clone, Debug)]
pub(super) enum RegValue {
    /// It is in the store, at the address that this expression gives.
    At(TokenStream),
    /// It has not been made yet: its first cell, and its slots if it is expanded.
    Fresh(Cell, Vec<FreshSlot>),
    /// It is the same as another.
    Same(Reg),
}

/// A structure whose slots are at hand. Unification never spoils them.
#[derive(Clone, Debug)]
pub(super) struct OpenedNode {
    /// The address that the slots follow.
    pub address: TokenStream,
    /// The type whose features are there.
    pub ty: TypeId,
}

/// What is known at one point of a function.
#[derive(Clone, Debug, Default)]
pub(super) struct Facts {
    pub values: HashMap<Reg, RegValue>,
    pub types: KnownTypes,
    pub opened: HashMap<Reg, OpenedNode>,
    /// The register that holds each feature that has been taken.
    pub features: HashMap<(Reg, FeatureId), Reg>,
    /// The variables with the address and cell that guards have found, until something may have changed the store.
    pub found: HashMap<Reg, Ident>,
    /// A leaf in the store, and the fresh value that must replace it before anything else happens.
    pub replaced: Option<(Ident, Reg)>,
}

impl Body<'_, '_> {
    pub(super) fn resolve(&self, mut reg: Reg) -> Reg {
        while let Some(RegValue::Same(other)) = self.facts.values.get(&reg) {
            reg = *other;
        }
        reg
    }

    /// Sets a register to a new value, which is not made yet.
    pub(super) fn fresh(&mut self, reg: Reg, first: Cell, slots: &[Cell]) {
        self.facts
            .values
            .insert(reg, RegValue::Fresh(first, slots.iter().map(|&cell| FreshSlot::Cell(cell)).collect()));
    }

    /// The first cell of a value that has not been made yet.
    pub(super) fn fresh_cell(&self, reg: Reg) -> Option<Cell> {
        if let Some(RegValue::Fresh(cell, _)) = self.facts.values.get(&reg) { Some(*cell) } else { None }
    }

    /// The expression for a register's address, after making its value if need be.
    pub(super) fn address(&mut self, reg: Reg) -> TokenStream {
        let reg = self.resolve(reg);
        if self.fresh_cell(reg).is_some() {
            self.make(reg);
        }
        match self.facts.values.get(&reg) {
            Some(RegValue::At(address)) => address.clone(),
            _ => unreachable!("a register is set before it is read"),
        }
    }

    /// Makes any fresh value that stands for a leaf in the store, and binds the leaf to it.
    pub(super) fn replace_leaf(&mut self) {
        if let Some((leaf, reg)) = self.facts.replaced.take() {
            let node = self.address(reg);
            self.statements.extend(quote!(m.bind(#leaf, #node.cell());));
        }
    }

    /// Builds a fresh value and all the fresh values in it. A leaf goes in the first slot that holds it.
    fn make(&mut self, root: Reg) {
        let name = self.variable(root, "new");
        let at = |offset: usize| {
            let offset = (offset > 0).then(|| number(offset as u32)).into_iter();
            quote!(#name #(.plus(#offset))*)
        };
        let mut cells = Vec::new();
        // The values that are in this piece, and whether a cell of it refers to one and so needs its address beforehand.
        let mut inside = HashSet::new();
        let mut is_linked = false;
        let mut parts = vec![FreshSlot::Value(root)];
        while let Some(&part) = parts.get(cells.len()) {
            let (here, reg) = match part {
                FreshSlot::Cell(cell) => {
                    cells.push(self.functions.logic.cell(cell));
                    continue;
                }
                FreshSlot::Value(reg) => (cells.len(), self.resolve(reg)),
            };
            if let Some(RegValue::Fresh(cell, slots)) = self.facts.values.get(&reg).cloned() {
                let is_in_place = here == 0 || slots.is_empty();
                let offset = if is_in_place { here } else { parts.len() };
                self.facts.values.insert(reg, RegValue::At(at(offset)));
                inside.insert(reg);
                if cell.is_node() && cell.ty().is_structure() {
                    self.facts.types.set(reg, cell.ty());
                    if !slots.is_empty() {
                        self.facts.opened.insert(reg, OpenedNode { address: at(offset), ty: cell.ty() });
                    }
                }
                if is_in_place {
                    parts[here] = FreshSlot::Cell(cell);
                    parts.extend(slots);
                    continue;
                }
                parts.extend([FreshSlot::Cell(cell)].into_iter().chain(slots));
            }
            let address = self.address(reg);
            let is_inside = inside.contains(&reg);
            is_linked |= is_inside;
            cells.push(if self.is_loop && !is_inside { quote!(m.link(#address)) } else { quote!(#address.cell()) });
        }
        self.statements.extend(if is_linked {
            quote!(let #name = m.top(); m.build([#(#cells),*]);)
        } else {
            quote!(let #name = m.build([#(#cells),*]);)
        });
    }

    /// Adds a type to a fresh structure, or gives false if that must wait until run time.
    pub(super) fn add_type_now(&mut self, reg: Reg, ty: TypeId) -> bool {
        let Some(RegValue::Fresh(cell, slots)) = self.facts.values.get(&reg).cloned() else { return false };
        let own = if cell == Cell::VAR {
            Some(TypeId::BOT)
        } else {
            Some(cell.ty()).filter(|ty| cell.is_node() && ty.is_structure())
        };
        let Some(join) = own.and_then(|own| self.signature.join(own, ty)).filter(|&join| self.signature.is_pure(join))
        else {
            return false;
        };
        if slots.is_empty() {
            self.facts.values.insert(reg, RegValue::Fresh(Cell::leaf(join), slots));
        } else if own != Some(join) {
            self.expand_now(reg, join, &slots);
            for &(feature, restriction) in &self.signature[join].features {
                if let Some(&FreshSlot::Value(value)) = slots.get(self.signature[feature].slot as usize) {
                    self.add_type(value, restriction);
                }
            }
        }
        true
    }

    /// Gives a fresh structure the slots of `ty`, keeping the values among `old`.
    fn expand_now(&mut self, reg: Reg, ty: TypeId, old: &[FreshSlot]) {
        let cells = self.functions.logic.fresh_cells(ty);
        let part = |(slot, &cell): (usize, &Cell)| match old.get(slot) {
            Some(&value @ FreshSlot::Value(_)) => value,
            _ => FreshSlot::Cell(cell),
        };
        self.facts.values.insert(reg, RegValue::Fresh(cells[0], cells[1..].iter().enumerate().map(part).collect()));
    }

    /// Takes a feature of a fresh structure, or gives false if that must wait until run time.
    pub(super) fn feature_now(&mut self, value: Reg, node: Reg, feature: FeatureId) -> bool {
        if !self.add_type_now(node, self.signature[feature].introducer) {
            return false;
        }
        let Some(cell) = self.fresh_cell(node) else { return false };
        if cell.width() == 0 {
            self.expand_now(node, cell.ty(), &[]);
        }
        let Some(RegValue::Fresh(_, slots)) = self.facts.values.get_mut(&node) else { return false };
        let slot = &mut slots[self.signature[feature].slot as usize];
        let known = match *slot {
            FreshSlot::Value(other) => RegValue::Same(other),
            FreshSlot::Cell(cell) => {
                *slot = FreshSlot::Value(value);
                RegValue::Fresh(cell, Vec::new())
            }
        };
        self.facts.values.insert(value, known);
        true
    }

    /// Makes a fresh Prolog variable a term with new variables for `args`, or gives false if it is no such variable.
    pub(super) fn bind_now(&mut self, term: Reg, start: &[Cell], args: &[Reg]) -> bool {
        if self.fresh_cell(term) != Some(Cell::VAR) {
            return false;
        }
        let slots =
            start[1..].iter().map(|&cell| FreshSlot::Cell(cell)).chain(args.iter().map(|&arg| FreshSlot::Value(arg)));
        self.facts.values.insert(term, RegValue::Fresh(start[0], slots.collect()));
        self.facts.values.extend(args.iter().map(|&arg| (arg, RegValue::Fresh(Cell::VAR, Vec::new()))));
        true
    }
}
