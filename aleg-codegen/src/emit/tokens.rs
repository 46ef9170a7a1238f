//! Small pieces of generated code: comments, numbers and modules of constants.

use crate::names::{Scope, snake};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// Text that is safe on one line of a comment.
pub(super) fn printable(text: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || c == ' ' || c.is_ascii_graphic();
    text.chars().map(|c| if is_safe(c) { c.to_string() } else { c.escape_unicode().to_string() }).collect()
}

/// A one-line doc comment.
pub(super) fn doc(text: &str) -> TokenStream {
    let text = format!(" {}", printable(text));
    quote!(#[doc = #text])
}

/// A module of constants, with only those that are used.
#[derive(Debug)]
pub(super) struct Constants {
    module: Ident,
    scope: Scope,
    used: BTreeMap<u32, (Ident, TokenStream)>,
}

impl Constants {
    pub(super) fn new(module: &str) -> Self {
        Self { module: Ident::new(module, Span::call_site()), scope: Scope::default(), used: BTreeMap::new() }
    }

    /// The constant for `key`, which `definition` gives the type and value of.
    pub(super) fn get(&mut self, key: u32, name: &str, definition: impl FnOnce() -> TokenStream) -> TokenStream {
        let new = || (self.scope.claim(&snake(name).trim_end_matches('_').to_uppercase()), definition());
        let (name, _) = &*self.used.entry(key).or_insert_with(new);
        let module = &self.module;
        quote!(#module::#name)
    }

    /// The module, if any constant is used.
    pub(super) fn module(&self, purpose: &str) -> Option<TokenStream> {
        let module = &self.module;
        let doc = doc(purpose);
        let constants = self.used.values().map(|(name, definition)| quote!(pub const #name: #definition;));
        (!self.used.is_empty()).then(|| quote!(#doc mod #module { use super::*; #(#constants)* }))
    }
}

/// A number with no suffix.
pub(super) fn number(value: impl Into<i64>) -> TokenStream {
    let value = value.into();
    let sign = (value < 0).then(|| quote!(-));
    let digits = proc_macro2::Literal::u64_unsuffixed(value.unsigned_abs());
    quote!(#sign #digits)
}
