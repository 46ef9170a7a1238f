//! Writes files so that a reader sees the old contents or the new, and never a part.

use std::fs;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Has `fill` make a file beside `path`, which then takes its place.
///
/// # Errors
/// If `fill` or the renaming fails; `path` is then as it was.
pub fn replace_file(path: &Path, fill: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
    static SERIAL: AtomicUsize = AtomicUsize::new(0);
    // Renaming would replace a link or a device, where the user means what is behind it.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    if path.exists() && !path.is_file() {
        return Err(io::Error::other(if path.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    let draft = path.with_file_name(format!(".aleg-{}-{}", std::process::id(), SERIAL.fetch_add(1, Ordering::Relaxed)));
    fill(&draft).and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Writes `contents` to `path`, with any missing folders. A file that has them already keeps its time stamp.
///
/// # Errors
/// If writing fails; `path` is then as it was.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> io::Result<()> {
    if path.is_file() && fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    path.parent().map(fs::create_dir_all).transpose()?;
    replace_file(path, |draft| fs::write(draft, contents))
}
