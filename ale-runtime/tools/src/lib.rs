//! Explanations, the debugger, the profiler and the output formats. They take and give plain data, and use no terminal.
//!
//! Programs use them through `ale_runtime::tools`, whose paths are the stable ones.

pub mod debug;
pub mod explain;
pub mod format;
mod json_writer;
pub mod observe;
pub mod profile;
