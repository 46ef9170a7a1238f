//! The Cargo workspace around a new crate.

use crate::command::{Result, ToolFailure, cannot, read_toml, say};
use std::fs;
use std::path::{Component, Path, PathBuf};
use toml_edit::{Array, DocumentMut, value};

/// A workspace that Cargo will take the new crate to belong to.
pub struct Workspace {
    path: PathBuf,
    manifest: DocumentMut,
    /// The new crate's folder, from the workspace's.
    member: PathBuf,
}

impl Workspace {
    /// The nearest workspace above `folder` that does not exclude it.
    pub fn around(folder: &Path) -> Result<Option<Self>> {
        for root in folder.ancestors().skip(1) {
            let path = root.join("Cargo.toml");
            if !path.is_file() {
                continue;
            }
            let member = folder.strip_prefix(root).unwrap_or(folder).to_owned();
            let workspace = Self { manifest: read_toml(&path)?, path, member };
            if workspace.manifest.contains_key("workspace") && !workspace.excludes_member() {
                return Ok(Some(workspace));
            }
        }
        Ok(None)
    }

    /// Lists the new crate among the members, as `cargo new` does, unless a name or a pattern there covers it.
    pub fn enrol(mut self) -> Result {
        if self.lists_member() {
            return Ok(());
        }
        let parts: Vec<_> = self.member.iter().map(|part| part.to_string_lossy()).collect();
        let entry = glob::Pattern::escape(&parts.join("/"));
        let workspace = self.manifest["workspace"].as_table_like_mut();
        let members = workspace.and_then(|table| table.entry("members").or_insert(value(Array::new())).as_array_mut());
        let fault = || ToolFailure::Message(format!("`workspace.members` in `{}` is not a list", self.path.display()));
        members.ok_or_else(fault)?.push(&entry);
        ale_cli::replace_file(&self.path, |draft| fs::write(draft, self.manifest.to_string()))
            .map_err(cannot("write", &self.path))?;
        say(format_args!("Added `{entry}` to the members of `{}`.", self.path.display()));
        Ok(())
    }

    fn lists_member(&self) -> bool {
        let options = glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
        let mut patterns = self.paths("members").filter_map(|path| glob::Pattern::new(path.to_str()?).ok());
        patterns.any(|pattern| pattern.matches_path_with(&self.member, options))
    }

    /// As in Cargo, a member that is named outright wins over an exclusion.
    fn excludes_member(&self) -> bool {
        let is_under = |key| self.paths(key).any(|path| self.member.starts_with(path));
        is_under("exclude") && !is_under("members")
    }

    /// The paths in one of the workspace's lists, without any `./`.
    fn paths(&self, key: &str) -> impl Iterator<Item = PathBuf> {
        let list = self.manifest.get("workspace").and_then(|workspace| workspace.get(key)?.as_array());
        let paths = list.into_iter().flatten().filter_map(|entry| entry.as_str()).map(Path::new);
        paths.map(|path| path.components().filter(|part| *part != Component::CurDir).collect())
    }
}
