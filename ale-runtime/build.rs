//! Hashes the sources that generated code depends on, and tells `aleg` where the runtime's crates are, so that it can
//! carry them however it was installed.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The crates that define cells, tables, the program's encoding and the numbers of the built-in predicates.
const FORMAT_CRATES: [&str; 7] = ["core", "graph", "forest", "syntax", "ir", "eval", "api"];

/// FNV-1a, which is the same with every toolchain.
const HASH_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const HASH_PRIME: u64 = 0x0100_0000_01b3;

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    println!("cargo::metadata=root={}", root.display());
    let mut hash = HASH_BASIS;
    for name in FORMAT_CRATES {
        let sources = crate_folder(&root, name)?.join("src");
        println!("cargo::rerun-if-changed={}", sources.display());
        hash_folder(&sources, &mut hash)?;
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("format.rs"), hash.to_string())
}

/// A checkout has the crates inside this one. Packages are unpacked side by side, and vendored without their versions.
fn crate_folder(root: &Path, name: &str) -> io::Result<PathBuf> {
    let version = env!("CARGO_PKG_VERSION");
    let places = [name.to_owned(), format!("../ale-{name}-{version}"), format!("../ale-{name}")];
    let found = places.into_iter().map(|place| root.join(place)).find(|folder| folder.join("src").is_dir());
    found.ok_or_else(|| io::Error::other(format!("the sources of ale-{name} are not with those of ale-runtime")))
}

fn hash_folder(folder: &Path, hash: &mut u64) -> io::Result<()> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        if path.is_dir() {
            hash_folder(&path, hash)?;
        } else if !is_hidden && path.extension().is_some_and(|extension| extension == "rs" || extension == "pl") {
            // A checkout on Windows can have other line ends.
            for byte in fs::read(&path)?.into_iter().filter(|&byte| byte != b'\r') {
                *hash = (*hash ^ u64::from(byte)).wrapping_mul(HASH_PRIME);
            }
        }
    }
    Ok(())
}
