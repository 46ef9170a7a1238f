//! The evaluator and Prolog's built-in predicates. Programs use them through `ale-runtime`; nothing here is a stable
//! interface.
//!
//! A machine reaches all of it through one trait, [`Extension`](ale_core::machine::Extension), which [`Engine`] implements.

mod closure;
mod engine;
mod evaluator;
pub mod prolog;

pub use closure::{LexicalStep, character, close_empties, derive, derive_noting, satisfiers};
pub use engine::{
    Engine, database, install, keep_atoms, observed, renew_atoms, set_observer, take_failure, take_observer,
};
pub use evaluator::SCRATCH;
pub use prolog::{Observer, SharedDatabase};
