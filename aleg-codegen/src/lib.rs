//! Compiles ALE and TRALE grammars to Rust.

#[allow(dead_code)]
mod load;
#[allow(dead_code)]
mod report;
#[allow(dead_code)]
mod signature;
