//! Files in memory, alone or in front of others.

use super::{FileProvider, folder_of};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

/// Texts in memory that stand for files, such as an editor's unsaved buffers. By default there are no other files.
///
/// ```
/// use aleg_front::{Disk, FileProvider, Overlay};
///
/// let mut files = Overlay::over(Disk);
/// files.insert("unsaved.pl", "dog ---> noun.");
/// assert!(files.is_file("./unsaved.pl".as_ref()));
/// files.remove("unsaved.pl");
/// assert!(!files.is_file("./unsaved.pl".as_ref()));
/// ```
#[derive(Clone, Default)]
pub struct Overlay {
    /// By canonical name.
    texts: BTreeMap<PathBuf, Arc<str>>,
    below: Option<Arc<dyn FileProvider + Send>>,
}

impl Overlay {
    /// An overlay that takes the files that it lacks from `below`.
    pub fn over(below: impl FileProvider + Send + 'static) -> Self {
        Self { texts: BTreeMap::new(), below: Some(Arc::new(below)) }
    }

    /// Makes `text` the contents of a file, whether or not it exists below.
    pub fn insert(&mut self, path: impl AsRef<Path>, text: impl Into<Arc<str>>) {
        self.texts.insert(self.canonical(path.as_ref()), text.into());
    }

    /// Forgets the text of a file, so that any file below shows again.
    pub fn remove(&mut self, path: impl AsRef<Path>) {
        self.texts.remove(&self.canonical(path.as_ref()));
    }
}

impl fmt::Debug for Overlay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Overlay").field("files", &self.texts.keys()).finish_non_exhaustive()
    }
}

/// `path` without `.`, and without each `..` that follows a name.
fn simplified(path: &Path) -> PathBuf {
    let mut simple = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if simple.file_name().is_some() => _ = simple.pop(),
            _ => simple.push(part),
        }
    }
    simple
}

impl FileProvider for Overlay {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match (self.texts.get(&self.canonical(path)), &self.below) {
            (Some(text), _) => Ok(text.as_bytes().to_vec()),
            (None, Some(below)) => below.read(path),
            (None, None) => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        self.texts.contains_key(&self.canonical(path)) || self.below.as_ref().is_some_and(|below| below.is_file(path))
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        match &self.below {
            Some(below) => simplified(&below.canonical(path)),
            None => simplified(path),
        }
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let mut names = self.below.as_ref().map(|below| below.names_in(folder)).unwrap_or_default();
        let folder = self.canonical(&Path::new(".").join(folder));
        let own = self.texts.keys().filter(|path| folder_of(path) == folder);
        names.extend(own.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())));
        names.sort_unstable();
        names.dedup();
        names
    }
}
