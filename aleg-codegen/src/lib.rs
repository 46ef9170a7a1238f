//! Compiles ALE, TRALE and TDL grammars to Rust.
//!
//! A crate's `build.rs` calls [`compile`], or a [`Builder`] for more choices:
//!
//! ```no_run
//! aleg_codegen::compile("english.pl");
//! ```
//!
//! The crate then has `mod english { ale_runtime::include_grammar!("english"); }`. With
//! `default-features = false` this library does without the dependencies of the `aleg` binary.

mod builder;
#[cfg(feature = "bin")]
mod command;
mod emit;
mod names;
mod opt;
mod views;

pub use ale_runtime::Dialect;
pub use ale_runtime::Limits;
pub use aleg_front::Mode;
pub use builder::{Builder, CompileError, compile};

// What only the `aleg` binary, the Python package and the macros use. None of it is a stable interface.
#[cfg(feature = "bin")]
#[doc(hidden)]
pub use command::run_command;
#[doc(hidden)]
pub use {
    ale_syntax::Severity,
    aleg_front::{Findings, allowable},
    builder::{COMPILE_NESTING, Checked, limits_for_compiling, write_if_changed},
};
