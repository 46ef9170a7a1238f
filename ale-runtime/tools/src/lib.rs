//! Explanations, the debugger, the profiler and the output formats. They take and give plain data, and use no terminal.

pub mod debug;
pub mod explain;
pub mod format;
pub mod observe;
pub mod profile;
