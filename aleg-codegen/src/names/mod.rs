//! Rust identifiers for the grammar's names, which can be any text. The logic and the views spell them alike.
//!
//! They are ASCII because rustc's lints on other identifiers can be allowed only for a whole crate.

use heck::ToSnakeCase;
use proc_macro2::{Ident, Span};
use std::collections::HashMap;

/// How many characters of a name a private identifier keeps.
const LONGEST_NAME: usize = 40;

/// The name in ASCII snake case. The signs of `+wh` and `wh-` are words, since they are all that tells such names apart.
pub(crate) fn words(name: &str) -> String {
    let mut ascii = deunicode::deunicode_with_tofu(name, " ").replace('+', " plus ");
    if let Some(rest) = ascii.strip_prefix('-') {
        ascii = format!("minus {rest}");
    }
    if let Some(rest) = ascii.strip_suffix('-') {
        ascii = format!("{rest} minus");
    }
    Some(ascii.to_snake_case()).filter(|words| !words.is_empty()).unwrap_or_else(|| "unnamed".into())
}

/// A private identifier in snake case: no keyword, and not too long.
pub(crate) fn snake(name: &str) -> String {
    match words(&name.chars().take(LONGEST_NAME).collect::<String>()) {
        name if !name.starts_with(|c: char| c.is_ascii_lowercase()) => format!("x{name}"),
        name if name == "gen" || syn::parse_str::<syn::Ident>(&name).is_err() => format!("{name}_"),
        name => name,
    }
}

/// Hands out identifiers, each once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// The names that are taken, each with the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl Scope {
    /// Whether `name` has been handed out.
    pub(crate) fn is_taken(&self, name: &str) -> bool {
        self.taken.contains_key(name)
    }

    /// `wanted`, with a number if that is taken.
    pub(crate) fn claim(&mut self, wanted: &str) -> Ident {
        let mut name = wanted.to_owned();
        while self.is_taken(&name) {
            let number = self.taken.entry(wanted.to_owned()).or_default();
            *number += 1;
            name = format!("{}_{number}", wanted.trim_end_matches('_'));
        }
        let ident = Ident::new(&name, Span::call_site());
        self.taken.insert(name, 1);
        ident
    }
}
