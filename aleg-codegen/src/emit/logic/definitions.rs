//! The text of each function that comes from the signature.

use super::{Logic, SignatureOp};
use crate::emit::tokens::doc;
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The most arms for leaves in one function.
const MOST_ARMS: usize = 6;
/// The most types that a comment lists.
const MOST_LISTED: usize = 10;

impl Logic<'_> {
    /// A comment of `summary` and, if they are few, the types that the function's ranges stand for.
    fn comment_with_types(&mut self, summary: &str, ty: TypeId) -> TokenStream {
        let mut comment = doc(summary);
        let types = self.consistent_types(ty);
        if types.len() <= MOST_LISTED {
            let names: Vec<String> = types.iter().map(|&ty| format!("`{}`", self.type_name(ty))).collect();
            comment.extend(doc(&format!("Consistent types: {}.", names.join(", "))));
        }
        comment
    }

    /// The arms that give a node the type `ty`, with slots if it `grows`: leaves, nodes that only change type, the rest.
    fn leaf_arms(&mut self, ty: TypeId, grows: bool, rest: &TokenStream) -> TokenStream {
        let signature = self.signature;
        let mut joins: Vec<(TypeId, Vec<TypeId>)> = self.joins(ty).clone().into_iter().collect();
        for (join, leaves) in &mut joins {
            leaves.retain(|leaf| grows || leaf != join);
        }
        joins.retain(|(join, leaves)| signature.is_pure(*join) && !leaves.is_empty());
        let mut arms = Vec::new();
        for (join, leaves) in joins.into_iter().take(MOST_ARMS) {
            let Some(leaves) = self.pattern(leaves) else { continue };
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
        let alike: Vec<TypeId> = self.joins(ty).get(&ty).into_iter().flatten().copied().filter(is_alike).collect();
        if signature.is_pure(ty)
            && !features.is_empty()
            && let Some(alike) = self.pattern(alike)
        {
            let header = self.cell(Cell::node(ty, signature[ty].width));
            let result = grows.then(|| quote!(.map(|()| node.address)));
            arms.push(quote!(#alike if node.cell.is_unwatched_node() && node.cell.width() > 0 => m.bind(node, #header) #result,));
        }
        let rest = self.consistent(ty).map_or_else(|| quote!(_ => #rest,), |types| quote!(#types => #rest, _ => None,));
        quote!(#(#arms)* #rest)
    }

    pub(super) fn define_add_to(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let comment = self.comment_with_types(&format!("Adds the type `{}` to a node.", self.signature[ty].name), ty);
        let constant = self.ty(ty);
        let already = self.subtypes(ty).map(|types| quote!(#types => Some(()),));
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

    pub(super) fn define_open(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let info = &self.signature[ty];
        let comment =
            doc(&format!("Adds the type `{}` to a node, and gives the address that its slots follow.", info.name));
        let header = self.cell(Cell::node(ty, info.width));
        let is_open = match self.subtypes(ty) {
            Some(types) if !info.children.is_empty() => {
                quote!(matches!(node.cell.ty().0, #types) && node.cell.width() > 0)
            }
            _ => quote!(node.cell == #header),
        };
        let expand = self.function(SignatureOp::Expand(ty));
        quote! {
            #comment
            #[inline(always)]
            fn #name(m: &mut Machine, node: impl Operand) -> Option<Ref> {
                let node = node.locate(m);
                if #is_open { Some(node.address) } else { #expand(m, node) }
            }
        }
    }

    pub(super) fn define_expand(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let comment =
            self.comment_with_types(&format!("Gives a node the features of `{}`.", self.signature[ty].name), ty);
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

    pub(super) fn define_featval(&mut self, name: &Ident, feature: FeatureId) -> TokenStream {
        let comment = doc(&format!("A node's value for `{}`.", self.feature_name(feature)));
        let open = self.open(self.signature[feature].introducer);
        let slot = self.slot(feature);
        quote! {
            #comment
            #[inline(always)]
            fn #name(m: &mut Machine, node: impl Operand) -> Option<Ref> {
                Some(#open(m, node)?.slot(#slot))
            }
        }
    }

    pub(super) fn define_unify(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let info = &self.signature[ty];
        let comment = doc(&format!("Unifies a structure with one whose type is at least `{}`.", info.name));
        let leaf = self.cell(Cell::leaf(ty));
        let covers = match self.subtypes(ty) {
            _ if ty == TypeId::BOT => quote!(b.cell == #leaf),
            Some(types) => quote!(b.cell == #leaf && matches!(a.cell.ty().0, #types)),
            None => quote!(b.cell == #leaf && a.cell == #leaf),
        };
        let is_covered =
            if ty == TypeId::BOT { quote!(a.cell == #leaf) } else { quote!(a.cell == #leaf || a.cell == Cell::BOT) };
        let merge = (info.width > 0 && ty != TypeId::ATOM).then(|| {
            let header = self.cell(Cell::node(ty, info.width));
let merge = self.function(SignatureOp::Merge(ty));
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
    pub(super) fn define_merge(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let info = &self.signature[ty];
        let comment = doc(&format!("Unifies two nodes of type `{}`, feature by feature.", info.name));
        let header = self.cell(Cell::node(ty, info.width));
        let values = info.features.iter().map(|&(feature, restriction)| {
            let unify = self.unify(restriction);
            let slot = self.slot(feature);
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

    pub(super) fn define_may_be(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
        let comment = self.comment_with_types(
            &format!("Whether a node's type is consistent with `{}`.", self.signature[ty].name),
            ty,
        );
        let types = self.consistent(ty);
        quote! {
            #comment
            #[inline(always)]
            fn #name(cell: Cell) -> bool {
                matches!(cell.ty().0, #types)
            }
        }
    }

    pub(super) fn define_grows_to(&mut self, name: &Ident, ty: TypeId) -> TokenStream {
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
}
