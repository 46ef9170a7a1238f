//! Makes a grammar crate.

mod vendor;
mod workspace;

use crate::command::cargo::Cargo;
use crate::command::{RUST_VERSION, Result, ToolFailure, cannot, carried, say};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};
use workspace::Workspace;

const MANIFEST: &str = include_str!("../starter/manifest.txt");
const PROFILE: &str = include_str!("../starter/profile.txt");
const STARTER: carried::Files = &[
    (".gitignore", b"/target\n"),
    ("build.rs", include_bytes!("../starter/build.txt")),
    ("grammar.pl", include_bytes!("../starter/grammar.pl")),
    ("src/main.rs", include_bytes!("../starter/main.txt")),
];

/// Names that Cargo refuses, or that the crate's own dependencies have.
const RESERVED: &[&str] = &["build", "deps", "examples", "incremental", "aleg-codegen", "aleg-front"];

/// How the name starts of the folder in which a crate is written before it is moved into place.
const DRAFT_PREFIX: &str = ".aleg-";

pub fn create(folder: &Path) -> Result {
    let folder = &real_path(folder).map_err(cannot("make", folder))?;
    if folder.exists() && !is_empty(folder).map_err(cannot("use", folder))? {
        return Err(ToolFailure::Message(format!("`{}` is not empty; name a new folder", folder.display())));
    }
    let name = package_name(&folder.file_name().unwrap_or_default().to_string_lossy());
    let workspace = Workspace::around(folder)?;

    let existing = folder.ancestors().find(|path| path.exists()).unwrap_or(folder);
    let draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).tempdir_in(existing).map_err(cannot("make", folder))?;
    write(&draft.path().join(folder.strip_prefix(existing).unwrap_or(Path::new(""))), &name, workspace.is_some())?;
    let mut moved = Vec::new();
    let outcome = move_entries(draft.path(), existing, &mut moved).map_err(cannot("make", folder));
    if let Err(failure) = outcome.and_then(|()| workspace.map_or(Ok(()), Workspace::enrol)) {
        for path in moved {
            _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        }
        return Err(failure);
    }
    drop(draft);

    if let Err(cause) = Cargo::find().map_err(|_| "Cargo was not found".into()).and_then(|cargo| cargo.lock(folder)) {
        say(format_args!("warning: the lock file is left for the first build without --locked to complete: {cause}"));
    }
    say(format_args!("Made the crate `{name}` in `{}`. There, edit grammar.pl and try:\n", folder.display()));
    say("    cargo run -- parse 'the dog sleeps'\n    cargo test");
    Ok(())
}

/// The path as Cargo will see it from inside: absolute, with no link or `..`.
fn real_path(folder: &Path) -> io::Result<PathBuf> {
    let mut path = PathBuf::new();
    for part in std::path::absolute(folder)?.components() {
        match part {
            Component::ParentDir => _ = path.pop(),
            _ => path.push(part),
        }
        if path.is_symlink() {
            path = fs::canonicalize(path)?;
        }
    }
    Ok(path)
}

/// A repository does not count, nor does the draft of a run that was killed.
fn is_empty(folder: &Path) -> io::Result<bool> {
    let names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    Ok(names.iter().all(|name| name == ".git" || name.to_string_lossy().starts_with(DRAFT_PREFIX)))
}

/// Moves all that is in `from` to `to`, and adds the new paths to `moved`. A new folder appears in one step.
fn move_entries(from: &Path, to: &Path, moved: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(from)?.collect::<io::Result<Vec<_>>>()? {
        let path = to.join(entry.file_name());
        fs::rename(entry.path(), &path)?;
        moved.push(path);
    }
    Ok(())
}

fn write(folder: &Path, name: &str, is_member: bool) -> Result {
    // A member has its workspace's profiles and lock file.
    let manifest = [MANIFEST, if is_member { "" } else { PROFILE }].concat();
    let manifest = manifest.replace("{name}", name).replace("{rust}", RUST_VERSION);
    carried::unpack(&[("Cargo.toml", manifest.as_bytes())], folder)?;
    if !is_member {
        carried::unpack(&[("Cargo.lock", carried::LOCK.as_bytes())], folder)?;
    }
    carried::unpack(STARTER, folder)?;
    vendor::write(&folder.join("vendor"), name)
}

/// A name that Cargo accepts, whatever the folder is called.
fn package_name(folder: &str) -> String {
    let words = folder.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("-").to_lowercase();
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) && !RESERVED.contains(&&*name) && !name.starts_with("ale-") {
        return name;
    }
    format!("grammar-{name}").trim_end_matches('-').into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_folder_gives_a_package_name() {
        let names = ["My Grammar", "a\"\n[b]", "2026", "文法", "build"].map(super::package_name);
        assert_eq!(names, ["my-grammar", "a-b", "grammar-2026", "grammar", "grammar-build"]);
    }
}
