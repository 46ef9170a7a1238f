//! The sources that `aleg` carries, since its crates are on no registry.

use super::{Result, cannot};
use std::path::Path;

/// Relative paths with their contents.
pub type Files<'a> = &'a [(&'a str, &'a [u8])];

include!(concat!(env!("OUT_DIR"), "/carried.rs"));

/// Writes `files` under `folder`. Those that are there already keep their time stamps, so Cargo does not rebuild them.
pub fn unpack(files: Files, folder: &Path) -> Result {
    files.iter().try_for_each(|(name, contents)| {
        let path = folder.join(name);
        crate::write_if_changed(&path, contents).map_err(cannot("write", &path))
    })
}
