//! Writes files that Cargo watches.

use std::fs;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

/// How many drafts this process has made, so that each has its own name.
static DRAFTS: AtomicUsize = AtomicUsize::new(0);

/// Writes `contents` to `path`, with any missing folders. A file that has them already keeps its time stamp.
///
/// The file is replaced in one step, so a compiler that is still running never reads half of it. It is not synced: these
/// are files that every build compares, and so mends.
///
/// # Errors
/// If writing fails.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> io::Result<()> {
    if path.is_file() && fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    path.parent().map(fs::create_dir_all).transpose()?;
    // Hidden, so that a draft left by a killed process is not taken for a source.
    let draft = path.with_file_name(format!(".aleg-{}-{}", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed)));
    fs::write(&draft, contents).and_then(|()| fs::rename(&draft, path)).inspect_err(|_| _ = fs::remove_file(&draft))
}
