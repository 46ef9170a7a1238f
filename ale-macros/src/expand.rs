//! What the macros expand to.

use crate::arguments::{MacroArguments, Mistake};
use crate::recent::{self, Compiled};
use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;

type Expanded = Result<TokenStream, Mistake>;

pub fn run(input: TokenStream, expand: fn(MacroArguments) -> Expanded) -> TokenStream {
    // The grammar compiler builds tokens on a thread of its own, where rustc's are not available.
    proc_macro2::fallback::force();
    MacroArguments::read(input)
        .and_then(expand)
        .unwrap_or_else(|Mistake { span, message }| at(span, &quote!(::core::compile_error! { #message })))
}

pub fn files(arguments: MacroArguments) -> Expanded {
    let (builder, span) = arguments.builder()?;
    let compiled = recent::compile(&builder).map_err(|message| Mistake::new(span, message))?;
    let code = builder.translate(compiled.grammar.clone()).parse::<TokenStream>();
    let code = code.map_err(|error| Mistake::new(span, format!("the generated code cannot be read: {error}")))?;
    Ok([watch(&compiled, span)?, warn(&compiled, span), code].into_iter().collect())
}

pub fn literal(mut arguments: MacroArguments) -> Expanded {
    arguments.sources.splice(..0, arguments.strings.drain(..));
    files(arguments)
}

pub fn description(mut arguments: MacroArguments) -> Expanded {
    let text = arguments.strings.pop().filter(|_| arguments.strings.len() + arguments.sources.len() > 0);
    let text =
        text.ok_or(Mistake::new(Span::call_site(), "expected the grammar's files, then a description".into()))?;
    let (builder, span) = arguments.builder()?;
    let compiled = recent::compile(&builder).map_err(|message| Mistake::new(span, message))?;
    let value = &text.value;
    let fault = || match compiled.grammar.session().mgsat(value).map(|mut satisfiers| satisfiers.next()) {
        Err(error) | Ok(Some(Err(error))) => Some(error.to_string()),
        Ok(None) => Some("nothing satisfies this description".into()),
        Ok(Some(Ok(_))) => None,
    };
    if let Some(message) = builder.deeply(fault) {
        return Err(Mistake::new(text.token.span(), message));
    }
    let block = [watch(&compiled, span)?, text.token.into()].into_iter().collect();
    Ok(TokenTree::from(Group::new(Delimiter::Brace, block)).into())
}

/// Items that make rustc tell Cargo of the grammar's files.
fn watch(compiled: &Compiled, span: Span) -> Expanded {
    let include = |(file, _): &(std::path::PathBuf, _)| {
        let path = file.to_str().ok_or_else(|| Mistake::new(span, format!("`{}` is not Unicode", file.display())))?;
        Ok(at(Span::call_site(), &quote! { const _: &[::core::primitive::u8] = ::core::include_bytes!(#path); }))
    };
    compiled.files.iter().map(include).collect()
}

/// A macro cannot warn on stable Rust, but it can use something deprecated.
fn warn(compiled: &Compiled, span: Span) -> TokenStream {
    if compiled.warnings.is_empty() {
        return TokenStream::new();
    }
    let note = format!("\n{}", compiled.warnings);
    at(span, &quote! { const _: () = { #[deprecated = #note] const GRAMMAR_WARNINGS: () = (); GRAMMAR_WARNINGS }; })
}

/// `tokens` as rustc's own, all at `span`.
fn at(span: Span, tokens: &proc_macro2::TokenStream) -> TokenStream {
    fn place(tokens: TokenStream, span: Span) -> TokenStream {
        let place_token = |mut token| {
            if let TokenTree::Group(group) = &token {
                token = Group::new(group.delimiter(), place(group.stream(), span)).into();
            }
            token.set_span(span);
            token
        };
        tokens.into_iter().map(place_token).collect()
    }
    place(tokens.to_string().parse().expect("quoted tokens can be read back"), span)
}
