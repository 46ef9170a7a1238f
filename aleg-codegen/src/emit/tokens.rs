//! Rust identifiers and comments for the grammar's names, which can be any text.

use heck::ToSnakeCase;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, HashMap, HashSet};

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

/// A name in lower-case ASCII that is no keyword.
pub(super) fn snake(name: &str) -> String {
    let ascii: String = name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    match ascii.to_snake_case() {
        name if !name.starts_with(|c: char| c.is_ascii_lowercase()) => format!("x{name}"),
        name if name == "gen" || syn::parse_str::<syn::Ident>(&name).is_err() => format!("{name}_"),
        name => name,
    }
}

/// Hands out identifiers, each once.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    taken: HashSet<String>,
    /// For each name that was wanted twice, the last number added to it.
    suffixes: HashMap<String, usize>,
}

impl Scope {
    /// `wanted`, with a number if that is taken.
    pub(super) fn claim(&mut self, wanted: &str) -> Ident {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let suffix = self.suffixes.entry(wanted.to_owned()).or_insert(1);
            *suffix += 1;
            name = format!("{}_{suffix}", wanted.trim_end_matches('_'));
        }
        Ident::new(&name, Span::call_site())
    }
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
        let (module, (name, _)) = (&self.module, &*self.used.entry(key).or_insert_with(new));
        quote!(#module::#name)
    }

    pub(super) fn module(&self, purpose: &str) -> Option<TokenStream> {
        let (module, doc) = (&self.module, doc(purpose));
        let constants = self.used.values().map(|(name, definition)| quote!(pub const #name: #definition;));
        (!self.used.is_empty()).then(|| quote!(#doc mod #module { use super::*; #(#constants)* }))
    }
}

/// A number with no suffix.
pub(super) fn number(value: impl Into<i64>) -> TokenStream {
    let value = value.into();
    let (sign, digits) = ((value < 0).then(|| quote!(-)), proc_macro2::Literal::u64_unsuffixed(value.unsigned_abs()));
    quote!(#sign #digits)
}
