//! The handle to a compiled grammar.

use crate::program::Program;
use crate::session::Session;
use crate::syntax::Dialect;
use crate::tables::{Native, Tables};
use std::fmt;
use std::sync::Arc;

/// A compiled grammar. It never changes, is cheap to clone, and can be shared between threads.
///
/// Generated code gives one from its function `grammar()`. The work is done by a [`Session`].
#[derive(Clone)]
pub struct Grammar(Arc<Tables>);

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (types, entries, rules) = (self.0.signature.types.len(), self.0.lexicon.entry_count(), self.0.rules.len());
        f.debug_struct("Grammar").field("types", &types).field("entries", &entries).field("rules", &rules).finish()
    }
}

impl Grammar {
    /// A fresh state for parsing, generating and querying. Make one for each thread, and reuse it.
    pub fn session(&self) -> Session {
        Session::new(self)
    }

    /// Every word that has a lexical entry.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.0.lexicon.words()
    }

    /// The language that the grammar is written in.
    pub fn dialect(&self) -> Dialect {
        self.0.settings.dialect
    }

    #[doc(hidden)]
    pub fn new(tables: Tables) -> Self {
        Self(Arc::new(tables))
    }

    /// # Panics
    /// If the data comes from another version of the compiler.
    #[doc(hidden)]
    pub fn from_static(data: &'static [u8], native: Native) -> Self {
        Self::new(Tables::from_static(data, native).expect("generated code needs the ale-runtime of the same version"))
    }

    /// The same grammar, running on the evaluator.
    #[doc(hidden)]
    #[must_use]
    pub fn uncompiled(&self) -> Self {
        Self::new(Tables { native: Native::default(), ..Tables::clone(&self.0) })
    }

    #[doc(hidden)]
    #[inline]
    pub fn tables(&self) -> &Tables {
        &self.0
    }

    #[doc(hidden)]
    pub fn program(&self) -> &Program {
        self.0.program.get()
    }

    /// Whether structures of one grammar mean the same in the other.
    pub(crate) fn shares_signature(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.signature, &other.0.signature)
    }
}
