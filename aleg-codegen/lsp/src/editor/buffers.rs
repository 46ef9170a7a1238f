//! The files that are open in the editor.

use super::text::{ColumnUnit, EditorRange, EditorText};
use super::uri;
use aleg_front::{Disk, FileProvider, Overlay};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Where buffers without a file are taken to be. Nothing is written there.
const NOWHERE: &str = "/unsaved buffers";

pub(super) struct Buffer {
    uri: String,
    version: Value,
    pub(super) text: EditorText,
}

pub(crate) struct Buffers {
    pub(super) unit: ColumnUnit,
    /// By canonical path.
    pub(super) open: BTreeMap<PathBuf, Buffer>,
    files: Overlay,
}

impl Buffers {
    pub fn new(unit: ColumnUnit) -> Self {
        Self { unit, open: BTreeMap::new(), files: Overlay::over(Disk) }
    }

    /// The buffers in front of the disk.
    pub fn files(&self) -> &Overlay {
        &self.files
    }

    pub fn is_open(&self, path: &Path) -> bool {
        self.open.contains_key(path)
    }

    /// The canonical path of a `textDocument`.
    pub fn path_of(&self, document: &Value) -> Option<PathBuf> {
        let uri = document["uri"].as_str()?;
        let known = self.open.iter().find(|(_, buffer)| buffer.uri == uri).map(|(path, _)| path.clone());
        known.or_else(|| {
            let extension = if document["languageId"] == "tdl" { "tdl" } else { "pl" };
            let imagined = || Path::new(NOWHERE).join(format!("{}.{extension}", uri::escaped(uri).replace('/', "-")));
            Some(self.files.canonical(&uri::to_path(uri).unwrap_or_else(imagined)))
        })
    }

    /// The URI of a canonical path. That of an open file is the editor's own, which may lead through a link.
    pub fn uri_of(&self, path: &Path) -> String {
        self.open.get(path).map_or_else(|| uri::of_path(path), |buffer| buffer.uri.clone())
    }

    pub fn version_of(&self, path: &Path) -> Option<&Value> {
        self.open.get(path).map(|buffer| &buffer.version).filter(|version| version.is_number())
    }

    /// Takes the parameters of `didOpen`, and gives the file.
    pub fn open(&mut self, parameters: &Value) -> Option<PathBuf> {
        let document = &parameters["textDocument"];
        let (path, text) = (self.path_of(document)?, EditorText::new(document["text"].as_str()?));
        self.files.insert(&path, text.text.clone());
        let buffer = Buffer { uri: document["uri"].as_str()?.into(), version: document["version"].clone(), text };
        self.open.insert(path.clone(), buffer);
        Some(path)
    }

    /// Takes the parameters of `didChange`, and gives the file.
    pub fn change(&mut self, parameters: &Value) -> Option<PathBuf> {
        let path = self.path_of(&parameters["textDocument"])?;
        let buffer = self.open.get_mut(&path)?;
        for change in parameters["contentChanges"].as_array()? {
            let Some(text) = change["text"].as_str() else { continue };
            buffer.text = match EditorRange::read(&change["range"]) {
                Some(range) => buffer.text.edited(range, text, self.unit),
                None => EditorText::new(text),
            };
        }
        buffer.version = parameters["textDocument"]["version"].clone();
        self.files.insert(&path, buffer.text.text.clone());
        Some(path)
    }

    /// Takes the parameters of `didClose`, and gives the file.
    pub fn close(&mut self, parameters: &Value) -> Option<PathBuf> {
        let path = self.path_of(&parameters["textDocument"])?;
        self.open.remove(&path)?;
        self.files.remove(&path);
        Some(path)
    }

    /// Whether a buffer holds just what is on the disk.
    pub fn is_as_saved(&self, path: &Path) -> bool {
        self.open
            .get(path)
            .is_some_and(|buffer| Disk.read(path).is_ok_and(|bytes| bytes == buffer.text.text.as_bytes()))
    }
}
