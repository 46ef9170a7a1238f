//! Closing the lexicon under the lexical rules, and the rules under the empty categories.

mod empties;
mod lexical_rules;
mod trial;

pub use empties::close_empties;
pub use lexical_rules::{LexicalStep, character, derive, derive_noting, satisfiers};
