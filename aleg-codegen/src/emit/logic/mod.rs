//! The functions that come from the signature: `add_to_<type>`, `featval_<feature>` and `unify_<type>`.
//!
//! Each handles the common cases with constants and leaves the rest to the machine. Only those that are used are made, and
//! none grows with the signature.

mod constants;
mod definitions;

use super::tokens::Constants;
use crate::names::{Scope, snake};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, TypeId};
use ale_runtime::Grammar;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// One of the functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum SignatureOp {
    AddTo(TypeId),
    Open(TypeId),
    Expand(TypeId),
    FeatVal(FeatureId),
    Unify(TypeId),
    Merge(TypeId),
    MayBe(TypeId),
    GrowsTo(TypeId),
}

/// The signature's part of the generated code.
pub(super) struct Logic<'a> {
    grammar: &'a Grammar,
    signature: &'a Signature,
    types: Constants,
    /// The types as plain numbers, which ranges in patterns need.
    type_numbers: Constants,
    slots: Constants,
    atoms: Constants,
    scope: Scope,
    names: BTreeMap<SignatureOp, Ident>,
    pending: Vec<SignatureOp>,
    /// For each type asked about, the types that are consistent with it, by their join.
    joins: BTreeMap<TypeId, BTreeMap<TypeId, Vec<TypeId>>>,
}

impl<'a> Logic<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            signature: &grammar.tables().signature,
            types: Constants::new("ty"),
            type_numbers: Constants::new("id"),
            slots: Constants::new("slot"),
            atoms: Constants::new("atom"),
            scope: Scope::default(),
            names: BTreeMap::new(),
            pending: Vec::new(),
            joins: BTreeMap::new(),
        }
    }

    /// The cells of a new node of a pure type, with every value most general.
    pub(super) fn fresh_cells(&self, ty: TypeId) -> Vec<Cell> {
        let info = &self.signature[ty];
        let mut cells = vec![Cell::HOLE; info.width as usize + 1];
        cells[0] = Cell::node(ty, info.width);
        for &(feature, value) in &info.features {
            cells[self.signature[feature].slot as usize + 1] = Cell::leaf(value);
        }
        cells
    }

    fn function(&mut self, function: SignatureOp) -> Ident {
        if let Some(name) = self.names.get(&function) {
            return name.clone();
        }
        let (prefix, name) = match function {
            SignatureOp::AddTo(ty) => ("add_to", self.type_name(ty)),
            SignatureOp::Open(ty) => ("open", self.type_name(ty)),
            SignatureOp::Expand(ty) => ("expand", self.type_name(ty)),
            SignatureOp::FeatVal(feature) => ("featval", self.feature_name(feature)),
            SignatureOp::Unify(ty) => ("unify", if ty == TypeId::BOT { "" } else { self.type_name(ty) }),
            SignatureOp::Merge(ty) => ("merge", self.type_name(ty)),
            SignatureOp::MayBe(ty) => ("may_be", self.type_name(ty)),
            SignatureOp::GrowsTo(ty) => ("grows_to", self.type_name(ty)),
        };
        let name = self.scope.claim(&snake(&format!("{prefix}_{name}")));
        self.pending.push(function);
        self.names.entry(function).or_insert(name).clone()
    }

    /// Whether a variable of this name would hide one of these functions.
    pub(super) fn may_use(name: &str) -> bool {
        ["add_to", "open", "expand", "featval", "unify", "merge", "may_be", "grows_to"]
            .iter()
            .any(|prefix| name.starts_with(prefix))
    }

    /// `fn(m, node) -> Option<()>`, which adds a type.
    pub(super) fn add_to(&mut self, ty: TypeId) -> Ident {
        self.function(SignatureOp::AddTo(ty))
    }

    /// `fn(m, node) -> Option<Ref>`, which adds a type and gives the address of the node with its slots.
    pub(super) fn open(&mut self, ty: TypeId) -> Ident {
        self.function(SignatureOp::Open(ty))
    }

    /// `fn(m, node) -> Option<Ref>`, which gives a feature's value.
    pub(super) fn featval(&mut self, feature: FeatureId) -> Ident {
        self.function(SignatureOp::FeatVal(feature))
    }

    /// `fn(m, a, b) -> Option<()>`, which unifies a structure with one that is known to have the type.
    pub(super) fn unify(&mut self, ty: TypeId) -> Ident {
        self.function(SignatureOp::Unify(ty))
    }

    /// `fn(Cell) -> bool`, whether a node's type is consistent with this one, if that test is short.
    pub(super) fn may_be(&mut self, ty: TypeId) -> Option<Ident> {
        self.consistent(ty).map(|_| self.function(SignatureOp::MayBe(ty)))
    }

    /// `fn(Cell) -> bool`, whether a node is an unwatched leaf of `bot` or of a parent of this type.
    pub(super) fn grows_to(&mut self, ty: TypeId) -> Ident {
        self.function(SignatureOp::GrowsTo(ty))
    }

    fn joins(&mut self, ty: TypeId) -> &BTreeMap<TypeId, Vec<TypeId>> {
        self.joins.entry(ty).or_insert_with(|| {
            let mut joins: BTreeMap<TypeId, Vec<TypeId>> = BTreeMap::new();
            for other in self.signature.type_ids() {
                if let Some(join) = self.signature.join(other, ty) {
                    joins.entry(join).or_default().push(other);
                }
            }
            joins
        })
    }

    /// The types that have a join with `ty`, in order.
    fn consistent_types(&mut self, ty: TypeId) -> Vec<TypeId> {
        let mut types: Vec<TypeId> = self.joins(ty).values().flatten().copied().collect();
        types.sort_unstable();
        types
    }

    /// The pattern for those types, if it is short.
    fn consistent(&mut self, ty: TypeId) -> Option<TokenStream> {
        let types = self.consistent_types(ty);
        self.pattern(types)
    }

    /// The functions and constants that have been asked for.
    pub(super) fn finish(mut self) -> TokenStream {
        let mut definitions = BTreeMap::new();
        while let Some(function) = self.pending.pop() {
            let name = self.names[&function].clone();
            let definition = match function {
                SignatureOp::AddTo(ty) => self.define_add_to(&name, ty),
                SignatureOp::Open(ty) => self.define_open(&name, ty),
                SignatureOp::Expand(ty) => self.define_expand(&name, ty),
                SignatureOp::FeatVal(feature) => self.define_featval(&name, feature),
                SignatureOp::Unify(ty) => self.define_unify(&name, ty),
                SignatureOp::Merge(ty) => self.define_merge(&name, ty),
                SignatureOp::MayBe(ty) => self.define_may_be(&name, ty),
                SignatureOp::GrowsTo(ty) => self.define_grows_to(&name, ty),
            };
            definitions.insert(function, definition);
        }
        let definitions = definitions.into_values();
        let types = self.types.module("The types. Subtypes come after their supertypes, mostly in one range.");
        let numbers = self
            .type_numbers
            .module("The numbers of types, for patterns. A range covers all the types between its ends.");
        let slots = self.slots.module("Where in a node each feature's value is.");
        let atoms = self.atoms.module("Prolog atoms.");
        quote!(#(#definitions)* #types #numbers #slots #atoms)
    }
}
