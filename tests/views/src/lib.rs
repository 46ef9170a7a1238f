//! The views of the grammars under test. That they pass this crate's lints is part of the test.
//!
//! They compile in edition 2024 too, where `gen` is a keyword, and in a program that uses few of them:
//!
//! ```edition2024
//! #![deny(warnings, unused, missing_docs)]
//! //! A program.
//! mod names {
//!     ale_runtime::include_grammar!("names");
//! }
//!
//! fn main() {
//!     let found = names::grammar().session().mgsat("holder").unwrap().next().unwrap().unwrap();
//!     assert_eq!(found.view::<names::Holder>().unwrap().gen_().to_string(), "gen");
//! }
//! ```
//!
//! `upcast` goes up:
//!
//! ```
//! use {ale_runtime::View, view_tests::shapes};
//! let found = shapes::grammar().session().mgsat("cat").unwrap().next().unwrap().unwrap();
//! assert_eq!(found.view::<shapes::Pet>().unwrap().upcast::<shapes::Animal>().node(), found.root());
//! ```
//!
//! It does not go sideways:
//!
//! ```compile_fail,E0080
//! use {ale_runtime::View, view_tests::shapes};
//! let found = shapes::grammar().session().mgsat("cat").unwrap().next().unwrap().unwrap();
//! assert_eq!(found.view::<shapes::Pet>().unwrap().upcast::<shapes::Hunter>().node(), found.root());
//! ```

/// Awkward names.
pub mod names {
    ale_runtime::include_grammar!("names");
}

/// Multiple inheritance, lists and atoms.
pub mod shapes {
    ale_runtime::include_grammar!("shapes");
}

/// A signature that is past the budgets.
pub mod chain {
    ale_runtime::include_grammar!("chain");
}
