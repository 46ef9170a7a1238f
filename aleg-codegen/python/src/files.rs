//! A record of all that a compilation learnt from the disk, with which another machine can repeat it.

use aleg_front::{Disk, FileProvider};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The disk's answer to each question, by the path as it was asked.
#[derive(Default, FromPyObject, IntoPyObjectRef)]
#[pyo3(from_item_all)]
pub struct FileRecord {
    contents: BTreeMap<OsString, Vec<u8>>,
    is_file: BTreeMap<OsString, bool>,
    canonical: BTreeMap<OsString, OsString>,
    listings: BTreeMap<OsString, Vec<String>>,
}

impl FileProvider for FileRecord {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.contents.get(path.as_os_str()).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.is_file.get(path.as_os_str()) == Some(&true)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.canonical.get(path.as_os_str()).map_or_else(|| path.into(), PathBuf::from)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        self.listings.get(folder.as_os_str()).cloned().unwrap_or_default()
    }
}

/// The disk, with its answers written down.
#[derive(Default)]
pub struct RecordingDisk(Mutex<FileRecord>);

impl RecordingDisk {
    pub fn into_record(self) -> FileRecord {
        std::mem::take(&mut self.record())
    }

    fn record(&self) -> MutexGuard<'_, FileRecord> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileProvider for RecordingDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Disk.read(path).inspect(|bytes| _ = self.record().contents.insert(path.into(), bytes.clone()))
    }

    fn is_file(&self, path: &Path) -> bool {
        *self.record().is_file.entry(path.into()).or_insert_with(|| Disk.is_file(path))
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.record().canonical.entry(path.into()).or_insert_with(|| Disk.canonical(path).into()).clone().into()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        self.record().listings.entry(folder.into()).or_insert_with(|| Disk.names_in(folder)).clone()
    }
}
