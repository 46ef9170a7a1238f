//! The names of Prolog atoms.

use crate::codec;
use crate::data::{Name, Names};
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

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

/// A node of a tree of names that only grows, so that none ever moves and reading takes no lock.
#[derive(Debug, Default)]
struct NameTree {
    name: OnceLock<Name>,
    children: OnceLock<Box<[NameTree; Self::WIDTH]>>,
}

impl NameTree {
    const WIDTH: usize = 16;

    /// The node with this number, counted level by level.
    fn node(&self, number: usize) -> &Self {
        let Some(rest) = number.checked_sub(1) else { return self };
        &self.node(rest / Self::WIDTH).children.get_or_init(Box::default)[rest % Self::WIDTH]
    }
}

/// The numbers of the atoms made since compilation, counted from the first of them.
#[derive(Debug, Default)]
struct AtomRegistry {
    numbers: HashMap<Name, usize>,
    names: Vec<Option<Name>>,
    free: Vec<usize>,
}

impl AtomRegistry {
    fn add(&mut self, name: Name) -> usize {
        if self.free.is_empty() {
            // A name that only `numbers` and `names` share is held by no table.
            self.numbers.retain(|name, number| Arc::strong_count(name) > 2 || self.names[*number].take().is_none());
            self.names.resize(self.names.len().max(2 * self.numbers.len() + 1), None);
            self.free.extend((0..self.names.len()).rev().filter(|&number| self.names[number].is_none()));
        }
        let number = self.free.pop().expect("there are more places than names");
        self.names[number] = Some(name.clone());
        self.numbers.insert(name, number);
        number
    }
}

/// A grammar's atoms: those known when it was compiled, and those that have been made since.
///
/// A table and its [branches](Self::branch) agree on every number. Each holds the atoms that it has made or named, and
/// an atom that none holds is freed. So whoever takes cells from another table must [`keep`](Self::keep) their atoms.
#[derive(Debug)]
pub struct Atoms {
    fixed: Arc<Names>,
    held: NameTree,
    held_count: AtomicUsize,
    registry: Arc<Mutex<AtomRegistry>>,
    _trunk: Option<Arc<Self>>,
}

impl Default for Atoms {
    fn default() -> Self {
        Self::new(Names::new(WELL_KNOWN))
    }
}

impl Atoms {
    pub(crate) fn new(fixed: Names) -> Self {
        let (held, held_count, registry) = Default::default();
        Self { fixed: Arc::new(fixed), held, held_count, registry, _trunk: None }
    }

    /// A table that holds this one's atoms, and whose own can be freed once it is dropped.
    pub fn branch(self: &Arc<Self>) -> Arc<Self> {
        let (fixed, registry, (held, held_count)) = (self.fixed.clone(), self.registry.clone(), Default::default());
        Arc::new(Self { fixed, held, held_count, registry, _trunk: Some(self.clone()) })
    }

    /// How many atoms this table has made or kept.
    pub fn held_count(&self) -> usize {
        self.held_count.load(Relaxed)
    }

    fn registry(&self) -> MutexGuard<'_, AtomRegistry> {
        self.registry.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn hold(&self, number: usize, name: &Name) -> &str {
        self.held.node(number).name.get_or_init(|| {
            self.held_count.fetch_add(1, Relaxed);
            name.clone()
        })
    }

    /// Holds an atom that was made since compilation, and gives its name.
    pub fn keep(&self, atom: Atom) -> Option<&str> {
        let number = atom.0.checked_sub(self.fixed.count())? as usize;
        let held = self.held.node(number).name.get().map(|name| &**name);
        held.or_else(|| Some(self.hold(number, self.registry().names.get(number)?.as_ref()?)))
    }

    /// The atom with this name, made if there is none.
    pub fn intern(&self, name: &str) -> Atom {
        if let Some(number) = self.fixed.find(name) {
            return Atom(number);
        }
        let mut registry = self.registry();
        let number = registry.numbers.get(name).copied().unwrap_or_else(|| registry.add(name.into()));
        self.hold(number, registry.names[number].as_ref().expect("a number in use has a name"));
        Atom(self.fixed.count() + number as u32)
    }

    /// An atom's name.
    pub fn name(&self, atom: Atom) -> &str {
        if atom.0 < self.fixed.count() { self.fixed.name(atom.0) } else { self.keep(atom).unwrap_or_default() }
    }

    /// All the atoms so far as one table, with the same numbers. A free number gets a name that never finds it.
    pub fn freeze(&self) -> Names {
        let made = self.registry().names.iter().rposition(Option::is_some).map_or(0, |last| last as u32 + 1);
        let fixed = (0..self.fixed.count()).map(|number| self.fixed.name(number));
        let name = |number| self.keep(Atom(self.fixed.count() + number)).unwrap_or(self.name(Atom::PRIVATE));
        Names::new(&fixed.chain((0..made).map(name)).collect::<Vec<_>>())
    }
}
