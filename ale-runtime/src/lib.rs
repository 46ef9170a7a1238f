//! The run-time system of grammars compiled by aleg.
//!
//! Generated code gives a [`Grammar`]. A [`Session`] parses, generates and answers queries with it, and its results are
//! [`Structure`]s, which are read through [`Node`]s or through the generated [`View`] of each type.
//!
//! ```
//! mod pets {
//!     ale_macros::grammar_str! {"
//!         bot sub [sign, number].  number sub [singular, plural].
//!         sign sub [s, np, vp] intro [num:number].
//!         dog ---> np, num:singular.  dogs ---> np, num:plural.  bark ---> vp, num:plural.
//!         clause rule (s, num:N) ===> cat> (np, num:N), cat> (vp, num:N).
//!     "}
//! }
//!
//! let parses = pets::grammar().parse("Dogs bark.")?;
//! let sentence: pets::S = parses[0].view()?;
//! assert!(matches!(sentence.num().subtype(), Some(pets::NumberSubtype::Plural(_))));
//! assert!(pets::grammar().parse("dog bark")?.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Cargo feature | adds |
//! |---|---|
//! | `prolog` (default) | the built-in predicates that hooks call |
//! | `eval` (default) | descriptions and goals given at run time, and test suites |
//! | `decode` | composing accents in sentences |
//! | `serde` | `Serialize` for structures, nodes and views |
//! | `cli` | a whole command line for a grammar |

mod error;
mod grammar;
mod inspect;
mod limits;
mod pivot;
mod session;
mod shortcuts;
mod tokenize;
mod tree;

#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
mod debug;
#[cfg(feature = "eval")]
mod derive;
#[cfg(feature = "eval")]
mod description;
#[cfg(feature = "cli")]
mod explain;
#[cfg(feature = "cli")]
mod observe;
#[cfg(feature = "cli")]
mod profile;
#[cfg(feature = "cli")]
mod shell;
#[cfg(feature = "eval")]
mod suite;
#[cfg(feature = "eval")]
mod update;

// What only the compiler and generated code use. None of it is a stable interface.
#[doc(hidden)]
pub mod atoms;
#[doc(hidden)]
pub mod chart;
#[doc(hidden)]
pub mod codec;
#[doc(hidden)]
pub mod diagnostic;
#[cfg(feature = "eval")]
#[doc(hidden)]
pub mod eval;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod hierarchy;
#[doc(hidden)]
pub mod label;
#[doc(hidden)]
pub mod lexicon;
#[cfg(feature = "eval")]
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod program;
#[cfg(feature = "prolog")]
#[doc(hidden)]
pub mod prolog;
#[cfg(feature = "eval")]
#[doc(hidden)]
pub mod resolve;
#[doc(hidden)]
pub mod signature;
#[doc(hidden)]
pub mod store;
#[doc(hidden)]
pub mod structure;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod view;
#[doc(hidden)]
pub mod walk;

/// What generated code imports.
#[doc(hidden)]
pub mod generated {
    pub use crate::atoms::Atom;
    pub use crate::hierarchy::TypeId;
    pub use crate::label::Label;
    pub use crate::machine::{Flow, Machine, Resume};
    pub use crate::store::{Cell, Cells, Operand, Ref};
}

#[doc(inline)]
pub use chart::{Chart, Edge, EdgeId};
#[cfg(feature = "eval")]
pub use description::Description;
pub use error::Error;
pub use grammar::Grammar;
pub use inspect::{Feature, Type};
pub use limits::{Canceller, Limit, Limits};
pub use session::{Sentences, Session, Solutions};
#[doc(inline)]
pub use structure::{Node, Structure};
#[cfg(feature = "eval")]
pub use suite::{TestReport, TestResult};
#[doc(inline)]
pub use syntax::Dialect;
pub use tree::{Subtree, Tree};
#[doc(inline)]
pub use view::{Arguments, Elements, ListEnd, Term, TermKind, View, ViewError};

/// Includes the items that `aleg_codegen` generated in the build script, given the grammar file's stem or the name set
/// by `Builder::module`. They belong in a module of their own:
///
/// ```text
/// mod english {
///     ale_runtime::include_grammar!("english");
/// }
/// ```
#[macro_export]
macro_rules! include_grammar {
    ($name:literal $(,)?) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
