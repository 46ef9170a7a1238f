//! `aleg._native`, the module under the Python package. `aleg/_native.pyi` has its types.
//!
//! Whatever can take long or recurse runs on another thread, which has a deep stack. The caller waits without the
//! interpreter lock and looks for signals meanwhile, so Ctrl-C is heard, and a panic ends only that thread.
#![cfg(feature = "python")]

mod errors;
mod files;
mod grammar;
mod limits;
mod orders;
mod sentence;
mod structure;
mod waiting;
mod worker;

use pyo3::prelude::*;
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

/// Runs the `aleg` command, and gives its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| aleg_codegen::run_command(arguments));
    // Python knows nothing of Rust's buffer.
    _ = std::io::stdout().flush();
    (0..=u8::MAX).find(|&number| ExitCode::from(number) == status).unwrap_or(u8::MAX)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_class::<grammar::NativeGrammar>()?;
    module.add_class::<sentence::NativeSentence>()?;
    module.add_class::<structure::NativeStructure>()?;
    module.add_class::<worker::NativeWorker>()
}
