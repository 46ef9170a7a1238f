//! Where a tool writes, and what it must not write over.

use super::target::Target;
use super::{Result, ToolFailure, cannot};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

/// How executables start: ELF, Windows, WebAssembly, and Mach-O of 64 bits, of 32 and of several architectures.
const SIGNATURES: [&[u8]; 6] =
    [b"\x7fELF", b"MZ", b"\0asm", b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe", b"\xca\xfe\xba\xbe"];
/// Each of those formats has a zero in this many first bytes, which a text that starts with `MZ` does not.
const HEADER_BYTES: u64 = 64;

/// Refuses an output that cannot be written, or whose writing would lose a grammar.
pub fn check(output: &Path, sources: &[PathBuf]) -> Result {
    let existing = fs::canonicalize(output).ok();
    let fault = if names_a_folder(output) {
        "is a folder"
    } else if existing.is_some() && sources.iter().any(|source| fs::canonicalize(source).ok() == existing) {
        "is one of the grammar's files"
    } else if existing.is_some_and(|path| path.extension().is_some_and(|end| end == "pl" || end == "ale")) {
        "looks like a grammar file"
    } else {
        return Ok(());
    };
    Err(refusal(output, fault))
}

/// The path of a binary called `name`: on Windows, only a file that ends in `.exe` runs.
pub fn binary_path(name: &Path, target: &Target) -> PathBuf {
    let mut path = name.as_os_str().to_owned();
    if target.is_windows() && !name.extension().is_some_and(|end| end.eq_ignore_ascii_case("exe")) {
        path.push(".exe");
    }
    path.into()
}

/// Refuses a file that has contents and is no executable.
pub fn check_binary(output: &Path) -> Result {
    if !output.exists() {
        return Ok(());
    }
    if !output.is_file() {
        return Err(refusal(output, if output.is_dir() { "is a folder" } else { "is not a regular file" }));
    }
    let mut header = Vec::new();
    File::open(output)
        .and_then(|file| file.take(HEADER_BYTES).read_to_end(&mut header))
        .map_err(cannot("read", output))?;
    let is_executable = SIGNATURES.iter().any(|signature| header.starts_with(signature)) && header.contains(&0);
    if is_executable || header.is_empty() { Ok(()) } else { Err(refusal(output, "exists and is not an executable")) }
}

fn names_a_folder(output: &Path) -> bool {
    output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator)
}

fn refusal(output: &Path, fault: &str) -> ToolFailure {
    ToolFailure::Message(format!("the output `{}` {fault}; choose another with -o", output.display()))
}
