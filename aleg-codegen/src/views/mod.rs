//! A struct for each type of the signature: a typed view of a node.

mod names;
mod plan;
#[cfg(test)]
mod tests;

use ale_core::signature::{FeatureId, Hierarchy};
use ale_core::store::TypeId;
use ale_runtime::Grammar;
use names::{ViewNames, in_docs};
use plan::Plan;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The views, as items to stand beside the function `grammar()`.
///
/// They can be called `Option` or `Some`, so no code here relies on the prelude.
pub(crate) fn views(grammar: &Grammar) -> TokenStream {
    let signature = &*grammar.tables().signature;
    let views = Views { hierarchy: signature, names: ViewNames::new(signature), plan: Plan::new(grammar) };
    let items = signature.type_ids().map(|ty| views.view(ty));
    let parents = signature.types.iter().map(|info| {
        let numbers = info.parents.iter().copied().map(number);
        quote!(&[#(#numbers),*])
    });
    quote! {
        #[allow(unused_imports, unreachable_pub, clippy::wildcard_imports)]
        pub use typed_views::*;

        #[allow(dead_code, non_camel_case_types, unreachable_pub)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod typed_views {
            #[doc(hidden)]
            #[derive(Clone, Copy, Debug)]
            pub struct __Family;

            #(#items)*
        }

        impl ::ale_runtime::__private::Family for typed_views::__Family {
            const PARENTS: &'static [&'static [u32]] = &[#(#parents),*];

            fn grammar() -> &'static ::ale_runtime::Grammar {
                grammar()
            }
        }
    }
}

fn number(ty: TypeId) -> Literal {
    Literal::u32_unsuffixed(ty.0)
}

struct Views<'a> {
    hierarchy: &'a Hierarchy,
    names: ViewNames,
    plan: Plan<'a>,
}

impl Views<'_> {
    fn view(&self, ty: TypeId) -> TokenStream {
        let name = self.names.view(ty);
        let number = number(ty);
        let mut doc = format!(" A node of type {}.", in_docs(&self.hierarchy[ty].name));
        let mut methods: Vec<_> =
            self.plan.accessors(ty).map(|(feature, value)| self.accessor(feature, value)).collect();
        if methods.len() < self.hierarchy[ty].features.len() {
            doc += " `View::upcast` reaches the features that it inherits.";
        }
        let (subtypes, method) = self.subtypes(ty).unzip();
        methods.extend(method);
        let methods = (!methods.is_empty()).then(|| quote!(impl<'a> #name<'a> { #(#methods)* }));
        let supertypes = self.plan.supertypes(ty).into_iter().map(|supertype| self.names.view(supertype));
        let element = self.plan.element(ty).map(|element| self.names.view(element)).into_iter();
        quote! {
            #[doc = #doc]
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            pub struct #name<'a> {
                node: ::ale_runtime::Node<'a>,
            }
            ::ale_runtime::__private::impl_view!(#name, #number, __Family, [#(#supertypes),*]);
            #(::ale_runtime::__private::impl_list!(#name, #element);)*
            #methods
            #subtypes
        }
    }

    /// Every method is `#[inline]`, so that rustc makes no machine code for the many that a program never calls.
    fn accessor(&self, feature: FeatureId, value: TypeId) -> TokenStream {
        let name = self.names.accessor(feature);
        let info = &self.hierarchy[feature];
        if feature == FeatureId::TERM {
            return quote! {
                /// The Prolog term.
                #[inline]
                pub fn #name(self) -> ::ale_runtime::Term<'a> {
                    ::ale_runtime::Term::of_atom(self.node)
                }
            };
        }
        let doc = format!(" The value of {}.", in_docs(&info.name));
        let value = self.names.view(value);
        let slot = Literal::u32_unsuffixed(info.slot);
        quote! {
            #[doc = #doc]
            #[inline]
            pub fn #name(self) -> #value<'a> {
                #value { node: self.node.slot(#slot) }
            }
        }
    }

    /// The enum of the immediate subtypes, and the method that gives it.
    fn subtypes(&self, ty: TypeId) -> Option<(TokenStream, TokenStream)> {
        let children = Some(&self.hierarchy[ty].children).filter(|children| !children.is_empty())?;
        let name = self.names.subtypes(ty);
        let number = number(ty);
        let doc = format!(" The immediate subtypes of {}.", in_docs(&self.hierarchy[ty].name));
        let docs = children.iter().map(|&child| format!(" The type {}.", in_docs(&self.hierarchy[child].name)));
        let variants: Vec<_> = children.iter().map(|&child| self.names.view(child)).collect();
        let positions = (0..children.len()).map(Literal::usize_unsuffixed);
        let definition = quote! {
            #[doc = #doc]
            #[derive(Clone, Copy, Debug)]
            pub enum #name<'a> {
                #(#[doc = #docs] #variants(#variants<'a>),)*
            }
        };
        let method = quote! {
            /// The first immediate subtype that the node is of, or `None` if it is of just this type.
            #[inline]
            pub fn subtype(self) -> ::core::option::Option<#name<'a>> {
                let node = self.node;
                ::core::option::Option::Some(match ::ale_runtime::__private::branch(node, #number)? {
                    #(#positions => #name::#variants(#variants { node }),)*
                    _ => return ::core::option::Option::None,
                })
            }
        };
        Some((definition, method))
    }
}
