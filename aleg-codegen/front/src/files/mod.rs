//! Where a grammar's files come from. No other module touches the file system.

mod disk;
mod overlay;

pub use disk::Disk;
pub use overlay::Overlay;

use std::io;
use std::path::{Path, PathBuf};

/// A source of files. Paths are as the grammar names them: relative ones may hold `.` and `..`.
pub trait FileProvider: Sync {
    /// The bytes of a file, in any encoding that a grammar may have.
    ///
    /// # Errors
    /// [`io::ErrorKind::NotFound`] if there is no such file. The text of any other error goes into the diagnostic.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether `path` names a file, as opposed to a folder or nothing.
    fn is_file(&self, path: &Path) -> bool;

    /// A name that is the same for all the paths to one file, by which a second load of it is recognised.
    fn canonical(&self, path: &Path) -> PathBuf;

    /// The names in a folder, for suggesting the file that was meant. The empty path is the current folder.
    fn names_in(&self, folder: &Path) -> Vec<String>;
}

/// The folder that a file is in; empty for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}
