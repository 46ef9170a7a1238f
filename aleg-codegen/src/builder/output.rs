//! Writes files that Cargo watches.

use std::fs;
use std::io;
use std::path::Path;

/// Writes `contents` to `path`, with any missing folders. A file that has them already keeps its time stamp.
///
/// The write is not atomic. It is for files that every build compares, and so mends, before it compiles them.
///
/// # Errors
/// If writing fails.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> io::Result<()> {
    if path.is_file() && fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(path, contents)
}
