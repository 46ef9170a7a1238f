//! The lexicon that a grammar has, whether its rules are predicates or structures.

use crate::error::Error;
use crate::interface::{Interface, TraleInterface};
use ale_core::machine::Machine;
use ale_core::store::Ref;
use ale_core::tables::Tables;
use ale_forest::load_sketch;

/// Whether a word has an entry or, where affixes are taken off while parsing, may come from one.
pub fn has_word(tables: &Tables, word: &str) -> bool {
    match Interface::of(tables) {
        Some(interface) => (interface.code().may_know)(tables, word),
        None => tables.lexicon.entries(word).len() > 0,
    }
}

/// The numbers of the entries that are spelt as `word`.
pub fn entries_of(tables: &Tables, word: &str) -> Vec<u32> {
    match Interface::of(tables) {
        Some(_) => tables.lexicon.entries(&word.to_lowercase()).rev().collect(),
        None => tables.lexicon.entries(word).filter(|&entry| !TraleInterface::of(tables).is_token(entry)).collect(),
    }
}

/// Builds the lexical entry with this number.
pub fn load_entry(machine: &mut Machine, entry: u32) -> Result<Ref, Error> {
    if Interface::of(machine.tables()).is_none() {
        return Ok(machine.load_entry(entry));
    }
    let root = load_sketch(machine, entry);
    machine.checked(root)?.ok_or(Error::Cancelled)
}
