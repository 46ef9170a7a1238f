//! From a grammar to Rust source.

use ale_runtime::Grammar;
use proc_macro2::Literal;
use quote::quote;

/// The grammar's Rust source: items for a module of their own, the chief one being `grammar()`.
pub(crate) fn emit(grammar: &Grammar) -> String {
    let data = Literal::byte_string(&grammar.tables().to_bytes());
    let file = quote! {
        /// The compiled grammar.
        #[must_use]
        pub fn grammar() -> &'static ::ale_runtime::Grammar {
            static GRAMMAR: ::std::sync::OnceLock<::ale_runtime::Grammar> = ::std::sync::OnceLock::new();
            GRAMMAR.get_or_init(|| ::ale_runtime::Grammar::from_static(#data, ::ale_runtime::tables::Native::default()))
        }
    };
    prettyplease::unparse(&syn::parse2(file).expect("generated code is valid Rust"))
}
