//! The names of Prolog atoms.

use crate::codec;
use crate::data::{Name, Names};
use std::collections::HashMap;
use std::sync::{Mutex, OnceLock, PoisonError};

/// A Prolog atom's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub u32);
codec!(struct Atom { 0 });

macro_rules! well_known {
    ($($constant:ident $name:literal),* $(,)?) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Number { $($constant),* }

        impl Atom {
            $(#[doc = concat!("`", $name, "`")] pub const $constant: Self = Self(Number::$constant as u32);)*
        }

        const WELL_KNOWN: &[&str] = &[$($name),*];
    };
}

// The atoms that the runtime itself names. They have the same numbers in every grammar.
well_known! {
    NIL "[]", ERROR "error", TRUE "true", DOT ".", COLON ":", NECK ":-",
    CALL "call", AND ",", OR ";", IF "->", SOFT_IF "*->",
    LESS "<", EQUAL "=", GREATER ">", DONE "done", CONTROL "control", ASSERTED "asserted",
    PLUS "+", MINUS "-", TIMES "*", SLASH "/", QUOTIENT "//", MOD "mod", REM "rem", DIV "div", MIN "min", MAX "max",
    // Looking a name up finds its first atom, so no text can spell or build `PRIVATE`.
    SPELLED_PRIVATE "$private", PRIVATE "$private",
}

/// Names added after compilation, in chunks that double, so that none ever moves and reading takes no lock.
type Chunks = [OnceLock<Box<[OnceLock<Name>]>>; 32];

/// A grammar's atoms: those known when it was compiled, and those that have been made since.
#[derive(Debug)]
pub struct Atoms {
    fixed: Names,
    added: Chunks,
    numbers: Mutex<HashMap<Name, Atom>>,
}

impl Default for Atoms {
    fn default() -> Self {
        Self::new(Names::new(WELL_KNOWN))
    }
}

impl Atoms {
    pub(crate) fn new(fixed: Names) -> Self {
        Self { fixed, added: Chunks::default(), numbers: Mutex::default() }
    }

    fn place(&self, atom: Atom) -> &OnceLock<Name> {
        let position = (atom.0 - self.fixed.count()) as usize + 1;
        let size = 1 << position.ilog2();
        &self.added[position.ilog2() as usize].get_or_init(|| vec![OnceLock::new(); size].into())[position - size]
    }

    /// The atom with this name, made if there is none.
    pub fn intern(&self, name: &str) -> Atom {
        if let Some(number) = self.fixed.find(name) {
            return Atom(number);
        }
        let mut numbers = self.numbers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&atom) = numbers.get(name) {
            return atom;
        }
        let atom = Atom(self.fixed.count() + numbers.len() as u32);
        numbers.insert(self.place(atom).get_or_init(|| name.into()).clone(), atom);
        atom
    }

    /// An atom's name.
    pub fn name(&self, atom: Atom) -> &str {
        if atom.0 < self.fixed.count() {
            self.fixed.name(atom.0)
        } else {
            self.place(atom).get().map_or("", |name| name)
        }
    }

    /// All the atoms so far as one table, with the same numbers.
    pub fn freeze(&self) -> Names {
        let count = self.fixed.count() + self.numbers.lock().unwrap_or_else(PoisonError::into_inner).len() as u32;
        Names::new(&(0..count).map(|number| self.name(Atom(number))).collect::<Vec<_>>())
    }
}
