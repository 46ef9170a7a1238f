//! The functions that come from the signature: `add_to_<type>`, `featval_<feature>` and `unify_<type>`.
//!
//! Each handles the common cases with constants and leaves the rest to the machine. Only those that are used are made, and
//! none grows with the signature.

use super::names::{Constants, Scope, doc, number, snake};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Cells, Ref, TypeId, Value};
use ale_runtime::Grammar;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// The most ranges of type numbers that are worth testing in line, and the most arms in one function.
const MOST_RANGES: usize = 8;
const MOST_ARMS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Function {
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
    slots: Constants,
    atoms: Constants,
    scope: Scope,
    names: BTreeMap<Function, Ident>,
    pending: Vec<Function>,
    /// For each type asked about, the types that are consistent with it, by their join.
    joins: BTreeMap<TypeId, BTreeMap<TypeId, Vec<TypeId>>>,
}

/// The pattern that matches these type numbers, if it is short.
fn pattern(types: impl IntoIterator<Item = TypeId>) -> Option<TokenStream> {
    let mut numbers: Vec<u32> = types.into_iter().map(|ty| ty.0).collect();
    numbers.sort_unstable();
    let ranges: Vec<&[u32]> = numbers.chunk_by(|a, b| a + 1 == *b).collect();
    let alternatives = ranges.iter().map(|range| {
        let (first, last) = (number(range[0]), number(range[range.len() - 1]));
        if range.len() == 1 { first } else { quote!(#first..=#last) }
    });
    (1..=MOST_RANGES).contains(&ranges.len()).then(|| quote!(#(#alternatives)|*))
}

impl<'a> Logic<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let [types, slots, atoms] = ["ty", "slot", "atom"].map(Constants::new);
        let (scope, names, pending, joins) = Default::default();
        Self { grammar, signature: &grammar.tables().signature, types, slots, atoms, scope, names, pending, joins }
    }

    fn type_name(&self, ty: TypeId) -> &'a str {
        if ty == TypeId::ATOM { "atom" } else { &self.signature[ty].name }
    }

    fn feature_name(&self, feature: FeatureId) -> &'a str {
        if feature == FeatureId::TERM { "term" } else { &self.signature[feature].name }
    }

    /// The constant for a type.
    pub(super) fn ty(&mut self, ty: TypeId) -> TokenStream {
        let value = number(ty.0);
        self.types.get(ty.0, self.type_name(ty), || quote!(TypeId = TypeId(#value)))
    }

    /// The constant for a feature's slot.
    pub(super) fn slot(&mut self, feature: FeatureId) -> TokenStream {
        let value = number(self.signature[feature].slot);
        self.slots.get(feature.0, self.feature_name(feature), || quote!(u32 = #value))
    }

    /// The constant for an atom.
    pub(super) fn atom(&mut self, atom: ale_core::store::Atom) -> TokenStream {
        let value = number(atom.0);
        self.atoms.get(atom.0, self.grammar.tables().atoms.name(atom), || quote!(Atom = Atom(#value)))
    }

    /// The expression for a cell that is not a reference.
    pub(super) fn cell(&mut self, cell: Cell) -> TokenStream {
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

    /// The cells of a new node of a pure type, with every value most general.
    pub(super) fn fresh_cells(&self, ty: TypeId) -> Vec<Cell> {
        let info = &self.signature[ty];
        let mut cells = vec![Cell::HOLE; info.width as usize + 1];
        cells[0] = Cell::node(ty, info.width);
        info.features
            .iter()
            .for_each(|&(feature, value)| cells[self.signature[feature].slot as usize + 1] = Cell::leaf(value));
        cells
    }

    fn function(&mut self, function: Function) -> Ident {
        if let Some(name) = self.names.get(&function) {
            return name.clone();
        }
        let (prefix, name) = match function {
            Function::AddTo(ty) => ("add_to", self.type_name(ty)),
            Function::Open(ty) => ("open", self.type_name(ty)),
            Function::Expand(ty) => ("expand", self.type_name(ty)),
            Function::FeatVal(feature) => ("featval", self.feature_name(feature)),
            Function::Unify(ty) => ("unify", if ty == TypeId::BOT { "" } else { self.type_name(ty) }),
            Function::Merge(ty) => ("merge", self.type_name(ty)),
            Function::MayBe(ty) => ("may_be", self.type_name(ty)),
            Function::GrowsTo(ty) => ("grows_to", self.type_name(ty)),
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
        self.function(Function::AddTo(ty))
    }

    /// `fn(m, node) -> Option<Ref>`, which adds a type and gives the address of the node with its slots.
    pub(super) fn open(&mut self, ty: TypeId) -> Ident {
        self.function(Function::Open(ty))
    }

    /// `fn(m, node) -> Option<Ref>`, which gives a feature's value.
    pub(super) fn featval(&mut self, feature: FeatureId) -> Ident {
        self.function(Function::FeatVal(feature))
    }

    /// `fn(m, a, b) -> Option<()>`, which unifies a structure with one that is known to have the type.
    pub(super) fn unify(&mut self, ty: TypeId) -> Ident {
        self.function(Function::Unify(ty))
    }

    /// `fn(Cell) -> bool`, whether a node's type is consistent with this one, if that test is short.
    pub(super) fn may_be(&mut self, ty: TypeId) -> Option<Ident> {
        self.consistent(ty).map(|_| self.function(Function::MayBe(ty)))
    }

    /// `fn(Cell) -> bool`, whether a node is an unwatched leaf of `bot` or of a parent of this type.
    pub(super) fn grows_to(&mut self, ty: TypeId) -> Ident {
        self.function(Function::GrowsTo(ty))
    }

    fn joins(&mut self, ty: TypeId) -> &BTreeMap<TypeId, Vec<TypeId>> {
        self.joins.entry(ty).or_insert_with(|| {
            let mut joins: BTreeMap<TypeId, Vec<TypeId>> = BTreeMap::new();
            for other in self.signature.type_ids() {
                self.signature.join(other, ty).into_iter().for_each(|join| joins.entry(join).or_default().push(other));
            }
            joins
        })
    }

    fn consistent(&mut self, ty: TypeId) -> Option<TokenStream> {
        pattern(self.joins(ty).values().flatten().copied())
    }

    /// The arms that give a node the type `ty`, with slots if it `grows`: leaves, nodes that only change type, the rest.
    fn leaf_arms(&mut self, ty: TypeId, grows: bool, rest: &TokenStream) -> TokenStream {
        let signature = self.signature;
        let mut joins: Vec<(TypeId, Vec<TypeId>)> = self.joins(ty).clone().into_iter().collect();
        joins.iter_mut().for_each(|(join, leaves)| leaves.retain(|leaf| grows || leaf != join));
        joins.retain(|(join, leaves)| signature.is_pure(*join) && !leaves.is_empty());
        let mut arms = Vec::new();
        for (join, leaves) in joins.into_iter().take(MOST_ARMS) {
            let Some(leaves) = pattern(leaves) else { continue };
            let action = if grows {
                let cells = self.fresh_cells(join).into_iter().map(|cell| self.cell(cell));
                quote!(m.grow(node, [#(#cells),*]))
            } else {
                let leaf = self.cell(Cell::leaf(join));
                quote!(m.bind(node, #leaf))
            };
            arms.push(quote!(#leaves if node.cell.is_plain_leaf() => #action,));
        }
        let features = &signature[ty].features;
        let is_alike = |&other: &TypeId| other != ty && signature[other].features == *features;
        let alike = pattern(self.joins(ty).get(&ty).into_iter().flatten().copied().filter(is_alike));
        if let Some(alike) = alike.filter(|_| signature.is_pure(ty) && !features.is_empty()) {
            let (header, result) =
                (self.cell(Cell::node(ty, signature[ty].width)), grows.then(|| quote!(.map(|()| node.address))));
            arms.push(quote!(#alike if node.cell.is_unwatched_node() && node.cell.width() > 0 => m.bind(node, #header) #result,));
        }
        let rest = self.consistent(ty).map_or_else(|| quote!(_ => #rest,), |types| quote!(#types => #rest, _ => None,));
        quote!(#(#arms)* #rest)
    }

    fn define_add_to(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let (comment, constant) =
            (doc(&format!("Adds the type `{}` to a node.", self.signature[ty].name)), self.ty(ty));
        let already = pattern(self.signature.descendants(ty)).map(|types| quote!(#types => Some(()),));
        let arms = self.leaf_arms(ty, false, &quote!(m.add_type(node.address, #constant)));
        quote! {
            #comment
            #[inline]
            fn #name(m: &mut Machine, node: impl Operand) -> Option<()> {
                let node = node.locate(m);
                match node.cell.ty().0 { #already #arms }
            }
        }
    }

    fn define_open(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let info = &self.signature[ty];
        let comment =
            doc(&format!("Adds the type `{}` to a node, and gives the address that its slots follow.", info.name));
        let header = self.cell(Cell::node(ty, info.width));
        let is_open = match pattern(self.signature.descendants(ty)) {
            Some(types) if !info.children.is_empty() => {
                quote!(matches!(node.cell.ty().0, #types) && node.cell.width() > 0)
            }
            _ => quote!(node.cell == #header),
        };
        let expand = self.function(Function::Expand(ty));
        quote! {
            #comment
            #[inline(always)]
            fn #name(m: &mut Machine, node: impl Operand) -> Option<Ref> {
                let node = node.locate(m);
                if #is_open { Some(node.address) } else { #expand(m, node) }
            }
        }
    }

    fn define_expand(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let comment = doc(&format!("Gives a node the features of `{}`.", self.signature[ty].name));
        let constant = self.ty(ty);
        let arms = self.leaf_arms(ty, true, &quote!(m.open(node.address, #constant)));
        quote! {
            #comment
            #[inline]
            fn #name(m: &mut Machine, node: Located) -> Option<Ref> {
                match node.cell.ty().0 { #arms }
            }
        }
    }

    fn define_featval(&mut self, name: &Ident, feature: FeatureId) -> TokenStream {
        let comment = doc(&format!("A node's value for `{}`.", self.feature_name(feature)));
        let (open, slot) = (self.open(self.signature[feature].introducer), self.slot(feature));
        quote! {
            #comment
            #[inline(always)]
            fn #name(m: &mut Machine, node: impl Operand) -> Option<Ref> {
                Some(#open(m, node)?.slot(#slot))
            }
        }
    }

    fn define_unify(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let info = &self.signature[ty];
        let comment = doc(&format!("Unifies a structure with one whose type is at least `{}`.", info.name));
        let leaf = self.cell(Cell::leaf(ty));
        let covers = match pattern(self.signature.descendants(ty)) {
            _ if ty == TypeId::BOT => quote!(b.cell == #leaf),
            Some(types) => quote!(b.cell == #leaf && matches!(a.cell.ty().0, #types)),
            None => quote!(b.cell == #leaf && a.cell == #leaf),
        };
        let is_covered =
            if ty == TypeId::BOT { quote!(a.cell == #leaf) } else { quote!(a.cell == #leaf || a.cell == Cell::BOT) };
        let merge = (info.width > 0 && ty != TypeId::ATOM).then(|| {
            let (header, merge) = (self.cell(Cell::node(ty, info.width)), self.function(Function::Merge(ty)));
            quote!(else if a.cell == #header && b.cell == #header { #merge(m, a.address.min(b.address), a.address.max(b.address)) })
        });
        quote! {
            #comment
            #[inline(always)]
            fn #name(m: &mut Machine, a: Ref, b: Ref) -> Option<()> {
                let (a, b) = (m.follow(a), m.follow(b));
                if a.address == b.address {
                    Some(())
                } else if #covers {
                    m.bind(b, a.address.cell())
                } else if #is_covered {
                    m.bind(a, b.address.cell())
                } #merge else {
                    m.unify_found(a, b)
                }
            }
        }
    }

    /// These recurse only through value restrictions, which have no cycle.
    fn define_merge(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let info = &self.signature[ty];
        let comment = doc(&format!("Unifies two nodes of type `{}`, feature by feature.", info.name));
        let header = self.cell(Cell::node(ty, info.width));
        let values = info.features.iter().map(|&(feature, restriction)| {
            let (unify, slot) = (self.unify(restriction), self.slot(feature));
            quote!(#unify(m, older.slot(#slot), newer.slot(#slot))?;)
        });
        quote! {
            #comment
            fn #name(m: &mut Machine, older: Ref, newer: Ref) -> Option<()> {
                m.set(newer, #header, older.cell());
                #(#values)*
                Some(())
            }
        }
    }

    fn define_may_be(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let comment = doc(&format!("Whether a node's type is consistent with `{}`.", self.signature[ty].name));
        let types = self.consistent(ty);
        quote! {
            #comment
            #[inline(always)]
            fn #name(cell: Cell) -> bool {
                matches!(cell.ty().0, #types)
            }
        }
    }

    fn define_grows_to(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let info = &self.signature[ty];
        let comment = doc(&format!("Whether a node is a leaf that a new `{}` can simply replace.", info.name));
        let mut types: Vec<TypeId> =
            info.parents.iter().take(2).copied().filter(|&parent| parent != TypeId::BOT).collect();
        types.push(TypeId::BOT);
        let leaves = types.into_iter().map(|general| self.cell(Cell::leaf(general)));
        quote! {
            #comment
            #[inline(always)]
            fn #name(cell: Cell) -> bool {
                #(cell == #leaves)||*
            }
        }
    }

    /// The functions and constants that have been asked for.
    pub(super) fn finish(mut self) -> TokenStream {
        let mut definitions = BTreeMap::new();
        while let Some(function) = self.pending.pop() {
            let name = self.names[&function].clone();
            let definition = match function {
                Function::AddTo(ty) => self.define_add_to(&name, ty),
                Function::Open(ty) => self.define_open(&name, ty),
                Function::Expand(ty) => self.define_expand(&name, ty),
                Function::FeatVal(feature) => self.define_featval(&name, feature),
                Function::Unify(ty) => self.define_unify(&name, ty),
                Function::Merge(ty) => self.define_merge(&name, ty),
                Function::MayBe(ty) => self.define_may_be(&name, ty),
                Function::GrowsTo(ty) => self.define_grows_to(&name, ty),
            };
            definitions.insert(function, definition);
        }
        let definitions = definitions.into_values();
        let types =
            self.types.module("The numbers of types. Subtypes come after their supertypes, mostly in one range.");
        let (slots, atoms) =
            (self.slots.module("Where in a node each feature's value is."), self.atoms.module("Prolog atoms."));
        quote!(#(#definitions)* #types #slots #atoms)
    }
}
