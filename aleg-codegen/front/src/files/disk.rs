//! The files on disk.

use super::{FileProvider, folder_of};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Far above any lexicon, and low enough to refuse a corpus or an archive named by mistake.
const MAX_FILE_BYTES: u64 = 128 << 20;
/// The most names of one folder that are searched for a suggestion.
const MAX_NAMES: usize = 10_000;

/// The file system. It reads only regular files, of at most 128 MiB.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl FileProvider for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // Checked before opening, since opening a pipe can block for ever.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other(if metadata.is_dir() {
                "it is a folder"
            } else {
                "it is not a regular file"
            }));
        }
        if metadata.len() > MAX_FILE_BYTES {
            return Err(io::Error::other(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_BYTES).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        // A file that is yet to be saved has one name too, if its folder exists.
        let in_folder = || Some(fs::canonicalize(Path::new(".").join(folder_of(path))).ok()?.join(path.file_name()?));
        fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.into())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let Ok(entries) = fs::read_dir(Path::new(".").join(folder)) else { return Vec::new() };
        entries.flatten().take(MAX_NAMES).filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}
