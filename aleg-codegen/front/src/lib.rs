//! The front end: from a grammar's files to a checked grammar that the evaluator can run. Programs use it through
//! `aleg-codegen`.

mod load;
mod passes;
mod report;
mod signature;

pub use load::Input;
pub use passes::reach::{callees, reachable};
pub use passes::{Compilation, Mode, Options, compile, with_deep_stack};
pub use report::{Findings, allowable};
