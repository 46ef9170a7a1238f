//! Compiles ALE and TRALE grammars to Rust.

mod builder;
mod emit;
mod front;
mod load;
mod report;
mod signature;

pub use builder::{Builder, CompileError, Mode};
