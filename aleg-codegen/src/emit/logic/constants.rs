//! The names by which generated code refers to types, slots, atoms and cells.

use super::Logic;
use crate::emit::tokens::number;
use crate::opt::guards::PathStep;
use ale_core::signature::FeatureId;
use ale_core::store::{Atom, Cell, Cells, Ref, TypeId, Value};
use proc_macro2::TokenStream;
use quote::quote;

/// The most ranges of type numbers that are worth testing in line.
const MOST_RANGES: usize = 8;

impl<'a> Logic<'a> {
    /// A type's name.
    pub(crate) fn type_name(&self, ty: TypeId) -> &'a str {
        if ty == TypeId::ATOM { "atom" } else { &self.signature[ty].name }
    }

    /// A feature's name.
    pub(crate) fn feature_name(&self, feature: FeatureId) -> &'a str {
        if feature == FeatureId::TERM { "term" } else { &self.signature[feature].name }
    }

    /// The constant for a type.
    pub(crate) fn ty(&mut self, ty: TypeId) -> TokenStream {
        let value = number(ty.0);
        self.types.get(ty.0, self.type_name(ty), || quote!(TypeId = TypeId(#value)))
    }

    /// The constant for a feature's slot.
    pub(crate) fn slot(&mut self, feature: FeatureId) -> TokenStream {
        let value = number(self.signature[feature].slot);
        self.slots.get(feature.0, self.feature_name(feature), || quote!(u32 = #value))
    }

    /// The constant for an atom.
    pub(crate) fn atom(&mut self, atom: Atom) -> TokenStream {
        let value = number(atom.0);
        self.atoms.get(atom.0, self.grammar.tables().atoms.name(atom), || quote!(Atom = Atom(#value)))
    }

    /// The expression for a cell that is not a reference.
    pub(crate) fn cell(&mut self, cell: Cell) -> TokenStream {
        let width = number(cell.width());
        match cell {
            Cell::HOLE => quote!(Cell::HOLE),
            Cell::BOT => quote!(Cell::BOT),
            Cell::VAR => quote!(Cell::VAR),
            Cell::NIL => quote!(Cell::NIL),
            Cell::PAIR => quote!(Cell::PAIR),
            _ if cell.is_node() && cell.ty() == TypeId::COMPOUND => {
                let arity = number(cell.width() - 1);
                quote!(Cell::compound(#arity))
            }
            _ if cell.is_node() && cell.ty() == TypeId::FLOAT => quote!(Cell::node(TypeId::FLOAT, #width)),
            _ if cell.is_node() && cell.ty() == TypeId::LONG => quote!(Cell::node(TypeId::LONG, #width)),
            _ if cell.is_node() => {
                let ty = self.ty(cell.ty());
                if cell.width() == 0 { quote!(Cell::leaf(#ty)) } else { quote!(Cell::node(#ty, #width)) }
            }
            _ => match [cell][..].value(Ref::at(0)) {
                Value::Atom(atom) => {
                    let atom = self.atom(atom);
                    quote!(Cell::atom(#atom))
                }
                Value::Int(value) => {
                    let value = number(value);
                    quote!(Cell::int(#value))
                }
                _ => unreachable!("a cell that is neither a reference nor a node is a constant"),
            },
        }
    }

    /// The expression for the slot that a step leads to.
    pub(crate) fn step(&mut self, step: PathStep) -> TokenStream {
        match step {
            PathStep::Feature(feature) => self.slot(feature),
            PathStep::Slot(slot) => number(slot),
        }
    }

    fn type_number(&mut self, ty: TypeId) -> TokenStream {
        let value = number(ty.0);
        self.type_numbers.get(ty.0, self.type_name(ty), || quote!(u32 = #value))
    }

    /// The pattern that matches the numbers of a type and its subtypes, if it is short.
    pub(crate) fn subtypes(&mut self, ty: TypeId) -> Option<TokenStream> {
        self.pattern(self.signature.descendants(ty))
    }

    /// The pattern that matches the numbers of these types, if it is short.
    pub(super) fn pattern(&mut self, types: impl IntoIterator<Item = TypeId>) -> Option<TokenStream> {
        let mut types: Vec<TypeId> = types.into_iter().collect();
        types.sort_unstable();
        let ranges: Vec<&[TypeId]> = types.chunk_by(|a, b| a.index() + 1 == b.index()).collect();
        if !(1..=MOST_RANGES).contains(&ranges.len()) {
            return None;
        }
        let alternatives = ranges.iter().map(|range| {
            let first = self.type_number(range[0]);
            let last = self.type_number(range[range.len() - 1]);
            if range.len() == 1 { first } else { quote!(#first..=#last) }
        });
        Some(quote!(#(#alternatives)|*))
    }
}
