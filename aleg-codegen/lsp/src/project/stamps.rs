//! Notices changes on the disk. Few editors report them, and asking costs little.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

#[derive(PartialEq)]
struct Stamp {
    modified: SystemTime,
    length: u64,
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    Some(Stamp { modified: metadata.modified().ok()?, length: metadata.len() })
}

/// The last known state of some files, and of their folders, in which a missing file may turn up.
#[derive(Default)]
pub(super) struct Stamps(BTreeMap<PathBuf, Option<Stamp>>);

impl Stamps {
    pub fn watch(&mut self, file: &Path) {
        for path in file.ancestors().take(2) {
            self.0.entry(path.into()).or_insert_with(|| stamp(path));
        }
    }

    /// Whether anything has changed since the last call, apart from the files that are `hidden` by buffers.
    pub fn have_changed(&mut self, is_hidden: impl Fn(&Path) -> bool) -> bool {
        let mut has_changed = false;
        for (path, known) in &mut self.0 {
            let earlier = std::mem::replace(known, stamp(path));
            has_changed |= earlier != *known && !is_hidden(path);
        }
        has_changed
    }

    pub fn is_watching(&self, file: &Path) -> bool {
        self.0.contains_key(file)
    }
}
