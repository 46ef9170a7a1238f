//! Closing the lexicon under the lexical rules, and the rules under the empty categories.

mod empties;
mod lexical_rules;

pub use empties::close_empties;
pub use lexical_rules::{character, derive, derive_noting, satisfiers};
