//! A new crate's own copies of the runtime and the compiler.

use crate::command::{Result, carried};
use std::path::Path;
use toml_edit::{DocumentMut, table, value};

/// Writes the copies under `folder`, for the crate called `owner`.
pub fn write(folder: &Path, owner: &str) -> Result {
    for (family, files) in [("ale-runtime", carried::RUNTIME), ("aleg-codegen", carried::CODEGEN)] {
        for &(file, contents) in files {
            let manifest = file.ends_with("Cargo.toml").then(|| manifest_for(owner, contents));
            let contents = manifest.as_ref().map_or(contents, String::as_bytes);
            carried::unpack(&[(file, contents)], &folder.join(family))?;
        }
    }
    Ok(())
}

/// Puts the owner's name before that of each package, since a lock file or a workspace has room for only one package of a
/// name and version. The code still knows the crates by their own names.
fn manifest_for(owner: &str, original: &[u8]) -> String {
    let mut manifest: DocumentMut = String::from_utf8_lossy(original).parse().expect("a carried manifest is valid");
    let owned = |package: &str| value(format!("{owner}-{package}"));
    manifest["package"]["name"] = owned(manifest["package"]["name"].as_str().unwrap_or_default());
    manifest["package"]["publish"] = value(false);
    if let Some(dependencies) = manifest.get_mut("dependencies").and_then(|section| section.as_table_like_mut()) {
        for (name, dependency) in dependencies.iter_mut().filter(|(_, dependency)| dependency.get("path").is_some()) {
            dependency["package"] = owned(&name);
        }
    }
    // A workspace takes the copies as members, and their own tests need files that are not carried.
    manifest["lib"] = table();
    for purpose in ["test", "doctest", "bench", "doc"] {
        manifest["lib"][purpose] = value(false);
    }
    manifest.to_string()
}
