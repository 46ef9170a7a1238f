//! Lists the sources that `aleg` carries inside itself, for the crates that `aleg build` and `aleg new` make.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "bin")]
    carried::list().expect("the sources of aleg can be read");
}

#[cfg(feature = "bin")]
mod carried {
    use std::error::Error;
    use std::fmt::Write;
    use std::path::{Path, PathBuf};
    use std::{env, fs};
    use toml::{Table, Value};

    type Result<T> = std::result::Result<T, Box<dyn Error>>;

    /// The crates inside `ale-runtime`, and those inside `aleg-codegen`.
    const RUNTIME_PARTS: [&str; 9] = ["core", "graph", "forest", "syntax", "ir", "eval", "api", "tools", "cli"];
    const CODEGEN_PARTS: [&str; 1] = ["front"];
    /// The crate that only the binary uses. It is not carried, and Cargo would look for it even though it is optional.
    const LANGUAGE_SERVER: &str = "aleg-lsp";

    pub fn list() -> Result<()> {
        let own = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
        let runtime = PathBuf::from(env::var("DEP_ALE_RUNTIME_ROOT")?);
        // A packaged crate has its own lock file; in a checkout it is the workspace's.
        let lock = [own.join("Cargo.lock"), own.join("../Cargo.lock")].into_iter().find(|path| path.is_file());
        let mut code = match lock {
            Some(path) => format!("pub const LOCK: &str = include_str!({path:?});\n"),
            None => "pub const LOCK: &str = \"version = 4\";\n".into(),
        };
        let workspace = own.join("../Cargo.toml");
        let build_script = runtime.join("build.rs");
        writeln!(code, "pub const RUNTIME: Files = &[(\"build.rs\", include_bytes!({build_script:?})),")?;
        list_family(&runtime, "ale", &RUNTIME_PARTS, &workspace, &mut code)?;
        code += "];\npub const CODEGEN: Files = &[\n";
        list_family(&own, "aleg", &CODEGEN_PARTS, &workspace, &mut code)?;
        code += "];\n";
        Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("carried.rs"), code)?)
    }

    /// Lists a crate and its parts, laid out as in a checkout.
    fn list_family(root: &Path, prefix: &str, parts: &[&str], workspace: &Path, code: &mut String) -> Result<()> {
        let mut crates = vec![(String::new(), root.to_owned())];
        for part in parts {
            // A checkout has a part inside its crate. Packages are unpacked side by side, and vendored without versions.
            let version = env!("CARGO_PKG_VERSION");
            let places = [part.to_string(), format!("../{prefix}-{part}-{version}"), format!("../{prefix}-{part}")];
            let found = places.into_iter().map(|place| root.join(place)).find(|folder| folder.join("src").is_dir());
            crates.push((format!("{part}/"), found.ok_or(format!("the sources of {prefix}-{part} are missing"))?));
        }
        for (place, folder) in crates {
            println!("cargo::rerun-if-changed={}", folder.join("src").display());
            let manifest = manifest(&folder, workspace, &place, prefix)?;
            writeln!(code, "({:?}, {manifest:?}.as_bytes()),", format!("{place}Cargo.toml"))?;
            list_folder(&folder.join("src"), &format!("{place}src"), code)?;
        }
        Ok(())
    }

    /// Where one of our crates is, seen from the folder of the crate whose parts have this `prefix`.
    fn path_of(package: &str, prefix: &str) -> Option<String> {
        // `aleg build` gives the runtime's folder another name, so its crates never name it.
        let runtime = if prefix == "ale" { "" } else { "../ale-runtime/" };
        match package.split_once('-')? {
            ("ale", "runtime") => Some(runtime.into()),
            ("ale", part) if RUNTIME_PARTS.contains(&part) => Some(format!("{runtime}{part}")),
            ("aleg", part) if CODEGEN_PARTS.contains(&part) => Some(part.into()),
            _ => None,
        }
    }

    fn list_folder(folder: &Path, place: &str, code: &mut String) -> Result<()> {
        let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name()));
        let mut names = entries.collect::<Result<Vec<_>>>()?;
        names.sort();
        for name in names.iter().filter_map(|name| name.to_str()) {
            if name.starts_with('.') || ["bin", "snapshots"].contains(&name) {
                continue;
            }
            let relative = format!("{place}/{name}");
            let path = folder.join(name);
            if path.is_dir() {
                list_folder(&path, &relative, code)?;
            } else {
                writeln!(code, "({relative:?}, include_bytes!({path:?})),")?;
            }
        }
        Ok(())
    }

    fn read(path: &Path) -> Result<Table> {
        println!("cargo::rerun-if-changed={}", path.display());
        Ok(fs::read_to_string(path)?.parse()?)
    }

    /// The manifest of the library alone, needing no workspace and no registry copy of our crates.
    fn manifest(root: &Path, workspace: &Path, place: &str, prefix: &str) -> Result<String> {
        let mut manifest = read(&root.join("Cargo.toml"))?;
        manifest.retain(|key, _| ["package", "features", "dependencies"].contains(&key));
        for (section, table) in &mut manifest {
            let table = table.as_table_mut().ok_or("a section is not a table")?;
            for (key, value) in table.iter_mut().filter(|(_, value)| value.get("workspace").is_some()) {
                inherit(value, &read(workspace)?["workspace"][section][key]);
            }
            let is_kept: fn(&str) -> bool = match &**section {
                "package" => |key| ["name", "version", "edition", "rust-version", "license"].contains(&key),
                _ => |key| key != LANGUAGE_SERVER,
            };
            table.retain(|key, _| is_kept(key));
            for (name, dependency) in table.iter_mut().filter(|_| section == "dependencies") {
                if let (Some(path), Value::Table(dependency)) = (path_of(name, prefix), dependency) {
                    dependency.retain(|key, _| !key.starts_with("registry"));
                    let up = if place.is_empty() { "" } else { "../" };
                    dependency.insert("path".into(), format!("{up}{path}").into());
                }
            }
            if let Some(binary) = table.get_mut("bin") {
                binary.as_array_mut().ok_or("a feature is not a list")?.clear();
            }
        }
        Ok(manifest.to_string())
    }

    fn inherit(value: &mut Value, inherited: &Value) {
        match (value, inherited) {
            (Value::Table(own), Value::Table(inherited)) => {
                own.remove("workspace");
                inherited.iter().for_each(|(key, value)| _ = own.entry(key).or_insert(value.clone()));
            }
            (Value::Table(own), version) if own.len() > 1 => {
                own.remove("workspace");
                own.insert("version".into(), version.clone());
            }
            (value, inherited) => *value = inherited.clone(),
        }
    }
}
