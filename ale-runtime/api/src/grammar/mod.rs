//! The handle to a compiled grammar.

mod archive;
mod history;
mod labels;
mod types;

#[cfg(feature = "eval")]
pub(crate) use archive::ROOT_FACTS;
pub use archive::{Archive, NO_SOURCE, UnsatisfiableEntry};
pub use history::LexicalHistory;
pub use labels::{NodeLabel, NodeLabels};
pub use types::{Feature, Type};

use crate::interface::{Boundary, TdlCode, TraleInterface};
use crate::visible::visible;
use ale_core::data::Opaque;
use ale_core::machine::{Host, Machine, Native};
use ale_core::tables::Tables;
use ale_syntax::{Dialect, Operators};
use std::fmt;
use std::io::Write;
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// A compiled grammar. It never changes, is cheap to clone, and can be shared between threads.
///
/// Generated code gives one from its function `grammar()`. The work is done by a [`Session`](crate::Session).
#[derive(Clone)]
pub struct Grammar {
    tables: Arc<Tables>,
    native: &'static Native,
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar")
            .field("types", &self.tables.signature.types.len())
            .field("entries", &self.tables.lexicon.entry_count())
            .field("rules", &self.tables.rules.len())
            .finish()
    }
}

fn clock() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

impl Grammar {
    /// Every word that has a lexical entry.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let (lexicon, trale) = (&self.tables.lexicon, TraleInterface::of(&self.tables));
        lexicon.words().filter(|word| trale.token_count == 0 || lexicon.entries(word).any(|it| !trale.is_token(it)))
    }

    /// The language that the grammar is written in.
    pub fn dialect(&self) -> Dialect {
        self.operators().dialect()
    }

    /// Whether structures of one grammar mean the same in the other.
    pub(crate) fn shares_signature(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.tables.signature, &other.tables.signature)
    }
}

// For generated code, the compiler and the tools.
#[doc(hidden)]
impl Grammar {
    /// A grammar that runs on the evaluator.
    pub fn new(tables: impl Into<Arc<Tables>>) -> Self {
        Self { tables: tables.into(), native: Native::none() }
    }

    /// The grammar of generated code, which is made once and never freed.
    pub fn from_static(data: &'static [u8], native: Native) -> Self {
        let tables = Tables::from_static(data).expect("generated code compiles only against the runtime that wrote it");
        Self { tables: Arc::new(tables), native: Box::leak(Box::new(native)) }
    }

    /// A TDL grammar from generated code, with the code that only that dialect needs.
    #[must_use]
    pub fn with_tdl_code(&self) -> Self {
        let mut boundary = Boundary::of(self.tables()).clone();
        if let Some(interface) = &mut boundary.tdl {
            interface.code = Some(TdlCode::LINKED);
        }
        self.with_tables(|tables| tables.interface = Opaque::new(boundary)).with_meaning_code()
    }

    /// The grammar that a machine runs.
    pub fn of(machine: &Machine) -> Self {
        Self { tables: machine.tables().clone(), native: machine.native() }
    }

    /// The same code with changed data.
    #[must_use]
    pub fn with_tables(&self, change: impl FnOnce(&mut Tables)) -> Self {
        let mut changed = self.clone();
        change(Arc::make_mut(&mut changed.tables));
        changed
    }

    /// The same grammar, running on the evaluator.
    #[must_use]
    pub fn uncompiled(&self) -> Self {
        Self::new(self.tables.clone())
    }

    /// This grammar with a changed program, on the evaluator. It has no quick check or packing, which were planned for the old.
    #[cfg(feature = "prolog")]
    #[must_use]
    pub fn with_program(&self, program: ale_ir::program::Program) -> Self {
        self.uncompiled()
            .with_tables(|tables| (tables.program, tables.plan) = (Opaque::new(program), Opaque::default()))
    }

    /// This grammar on the evaluator, with each rule starting as it was written rather than from its prepared form.
    #[must_use]
    pub fn unprepared(&self) -> Self {
        self.uncompiled().with_tables(|tables| {
            for rule in &mut tables.rules {
                rule.prepared = None;
            }
            let (plain, subsuming) = &mut tables.closures;
            for closure in std::iter::once(plain).chain(subsuming) {
                closure.actives.retain(|active| !active.daughters.is_empty());
                closure.prepared.clear();
            }
        })
    }

    /// A fresh machine, whose hooks write to standard error.
    pub fn machine(&self) -> Machine {
        let output = Box::new(|text: &str| _ = std::io::stderr().write_all(visible(text).as_bytes()));
        #[cfg(feature = "prolog")]
        let extension = Some(Box::new(ale_eval::Engine::default()) as _);
        #[cfg(not(feature = "prolog"))]
        let extension = None;
        Machine::new(self.tables.clone(), self.native, Host { clock, output, extension })
    }

    #[inline]
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    #[cfg(feature = "prolog")]
    pub fn program(&self) -> &ale_ir::program::Program {
        ale_ir::program::Program::of(&self.tables)
    }

    /// The operators in force at the end of the grammar.
    pub fn operators(&self) -> &Operators {
        self.tables.operators.get()
    }

    pub fn archive(&self) -> &Archive {
        self.tables.archive.get()
    }
}
