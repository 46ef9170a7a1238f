//! What is known of each register while a function is emitted.
//!
//! A new structure is not made until something needs its address. Until then descriptions are added to it here, at compile
//! time, so that it is built in one piece instead of being unified into shape.

use super::body::Body;
use super::names::number;
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, TypeId};
use ale_ir::lower::Reg;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

/// A cell of a node that has not been made yet.
#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Cell(Cell),
    Value(Reg),
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    /// It is in the store, at the address that this expression gives.
    At(TokenStream),
    /// It has not been made yet: its first cell, and its slots if it is expanded.
    Fresh(Cell, Vec<Part>),
    /// It is the same as another.
    Same(Reg),
}

/// What is known at one point of a function.
#[derive(Clone, Debug, Default)]
pub(super) struct Facts {
    pub values: HashMap<Reg, Value>,
    /// The least type that each structure has.
    pub types: HashMap<Reg, TypeId>,
    /// An address that a structure's slots follow, and the type whose features are there. Unification never spoils it.
    pub opened: HashMap<Reg, (TokenStream, TypeId)>,
    pub features: HashMap<(Reg, FeatureId), Reg>,
    /// The variables with the address and cell that guards have found, until something may have changed the store.
    pub found: HashMap<Reg, Ident>,
    /// A leaf in the store, and the fresh value that must replace it before anything else happens.
    pub replaced: Option<(Ident, Reg)>,
}

impl Body<'_, '_> {
    pub(super) fn resolve(&self, mut reg: Reg) -> Reg {
        while let Some(Value::Same(other)) = self.facts.values.get(&reg) {
            reg = *other;
        }
        reg
    }

    /// Sets a register to a new value, which is not made yet.
    pub(super) fn fresh(&mut self, reg: Reg, first: Cell, slots: &[Cell]) {
        self.facts.values.insert(reg, Value::Fresh(first, slots.iter().map(|&cell| Part::Cell(cell)).collect()));
    }

    /// The first cell of a value that has not been made yet.
    pub(super) fn fresh_cell(&self, reg: Reg) -> Option<Cell> {
        if let Some(Value::Fresh(cell, _)) = self.facts.values.get(&reg) { Some(*cell) } else { None }
    }

    /// The expression for a register's address, after making its value if need be.
    pub(super) fn address(&mut self, reg: Reg) -> TokenStream {
        let reg = self.resolve(reg);
        if self.fresh_cell(reg).is_some() {
            self.make(reg);
        }
        match self.facts.values.get(&reg) {
            Some(Value::At(address)) => address.clone(),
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
        let (mut cells, mut is_linked) = (Vec::new(), false);
        let mut parts = vec![Part::Value(root)];
        while let Some(&part) = parts.get(cells.len()) {
            let (here, reg) = match part {
                Part::Cell(cell) => {
                    cells.push(self.functions.logic.cell(cell));
                    continue;
                }
                Part::Value(reg) => (cells.len(), self.resolve(reg)),
            };
            if let Some(Value::Fresh(cell, slots)) = self.facts.values.get(&reg).cloned() {
                let is_in_place = here == 0 || slots.is_empty();
                let offset = if is_in_place { here } else { parts.len() };
                self.facts.values.insert(reg, Value::At(at(offset)));
                if cell.is_node() && cell.ty().is_structure() {
                    self.facts.types.insert(reg, cell.ty());
                    self.facts.opened.extend((!slots.is_empty()).then(|| (reg, (at(offset), cell.ty()))));
                }
                if is_in_place {
                    parts[here] = Part::Cell(cell);
                    parts.extend(slots);
                    continue;
                }
                parts.extend([Part::Cell(cell)].into_iter().chain(slots));
            }
            let address = self.address(reg);
            let is_inside = address.clone().into_iter().next().is_some_and(|first| name == first.to_string());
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
        let Some(Value::Fresh(cell, slots)) = self.facts.values.get(&reg).cloned() else { return false };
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
            self.facts.values.insert(reg, Value::Fresh(Cell::leaf(join), slots));
        } else if own != Some(join) {
            self.expand_now(reg, join, &slots);
            for &(feature, restriction) in &self.signature[join].features {
                if let Some(&Part::Value(value)) = slots.get(self.signature[feature].slot as usize) {
                    self.add_type(value, restriction);
                }
            }
        }
        true
    }

    /// Gives a fresh structure the slots of `ty`, keeping the values among `old`.
    fn expand_now(&mut self, reg: Reg, ty: TypeId, old: &[Part]) {
        let cells = self.functions.logic.fresh_cells(ty);
        let part = |(slot, &cell): (usize, &Cell)| match old.get(slot) {
            Some(&value @ Part::Value(_)) => value,
            _ => Part::Cell(cell),
        };
        self.facts.values.insert(reg, Value::Fresh(cells[0], cells[1..].iter().enumerate().map(part).collect()));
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
        let Some(Value::Fresh(_, slots)) = self.facts.values.get_mut(&node) else { return false };
        let slot = &mut slots[self.signature[feature].slot as usize];
        let known = match *slot {
            Part::Value(other) => Value::Same(other),
            Part::Cell(cell) => {
                *slot = Part::Value(value);
                Value::Fresh(cell, Vec::new())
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
        let slots = start[1..].iter().map(|&cell| Part::Cell(cell)).chain(args.iter().map(|&arg| Part::Value(arg)));
        self.facts.values.insert(term, Value::Fresh(start[0], slots.collect()));
        self.facts.values.extend(args.iter().map(|&arg| (arg, Value::Fresh(Cell::VAR, Vec::new()))));
        true
    }
}
