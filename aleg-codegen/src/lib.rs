//! Compiles ALE and TRALE grammars to Rust.
