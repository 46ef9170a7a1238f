//! Makes a grammar crate.

use crate::{Result, ToolFailure, cannot, carried, say};
use std::fs;
use std::path::Path;

const STARTER: &[(&str, &str)] = &[
    ("Cargo.toml", include_str!("starter/manifest.txt")),
    ("Cargo.lock", carried::LOCK),
    (".gitignore", "/target\n"),
    ("build.rs", include_str!("starter/build.txt")),
    ("grammar.pl", include_str!("starter/grammar.pl")),
    ("src/main.rs", include_str!("starter/main.txt")),
];

/// Names that Cargo refuses, or that the crate's own dependencies have.
const RESERVED: &[&str] = &["build", "deps", "examples", "incremental", "aleg-codegen", "aleg-front"];

pub fn create(folder: &Path) -> Result {
    let folder = &std::path::absolute(folder).map_err(cannot("make", folder))?;
    if folder.exists() && fs::read_dir(folder).map_err(cannot("use", folder))?.any(|entry| !is_git(entry.ok())) {
        return Err(ToolFailure::Message(format!("`{}` is not empty; name a new folder", folder.display())));
    }
    let name = package_name(&folder.file_name().unwrap_or_default().to_string_lossy());
    let written = write(folder, &name);
    if written.is_err() {
        let parts = STARTER.iter().map(|(file, _)| *file).chain(["src", "vendor"]).map(|part| folder.join(part));
        for part in parts {
            _ = fs::remove_file(&part).or_else(|_| fs::remove_dir_all(&part));
        }
    }
    written?;
    say(format_args!("Made the crate `{name}` in `{}`. There, edit grammar.pl and try:\n", folder.display()));
    say("    cargo run -- parse 'the dog sleeps'\n    cargo test");
    Ok(())
}

fn is_git(entry: Option<fs::DirEntry>) -> bool {
    entry.is_some_and(|entry| entry.file_name() == ".git")
}

fn write(folder: &Path, name: &str) -> Result {
    for (file, text) in STARTER {
        carried::unpack(&[(file, text.replace("{name}", name).as_bytes())], folder)?;
    }
    carried::unpack(carried::RUNTIME, &folder.join("vendor/ale-runtime"))?;
    carried::unpack(carried::CODEGEN, &folder.join("vendor/aleg-codegen"))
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
