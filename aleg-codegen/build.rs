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

    pub fn list() -> Result<()> {
        let own = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
        let runtime = PathBuf::from(env::var("DEP_ALE_RUNTIME_ROOT")?);
        // A packaged crate has its own lock file; in a checkout it is the workspace's.
        let lock = [own.join("Cargo.lock"), own.join("../Cargo.lock")].into_iter().find(|path| path.is_file());
        let mut code = match lock {
            Some(path) => format!("pub const LOCK: &str = include_str!({path:?});\n"),
            None => "pub const LOCK: &str = \"version = 4\";\n".into(),
        };
        for (name, root) in [("RUNTIME", runtime), ("CODEGEN", own)] {
            println!("cargo::rerun-if-changed={}", root.join("src").display());
            writeln!(code, "pub const {name}: Files = &[(\"Cargo.toml\", {:?}.as_bytes()),", manifest(&root)?)?;
            list_folder(&root, "src", &mut code)?;
            code += "];\n";
        }
        Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("carried.rs"), code)?)
    }

    fn list_folder(root: &Path, folder: &str, code: &mut String) -> Result<()> {
        let entries = fs::read_dir(root.join(folder))?.map(|entry| Ok(entry?.file_name()));
        let mut names = entries.collect::<Result<Vec<_>>>()?;
        names.sort();
        for name in names.iter().filter_map(|name| name.to_str()) {
            if name.starts_with('.') || ["bin", "snapshots"].contains(&name) {
                continue;
            }
            let relative = format!("{folder}/{name}");
            let path = root.join(&relative);
            if path.is_dir() {
                list_folder(root, &relative, code)?;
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

    /// The manifest of the library alone, needing no workspace and no registry copy of the runtime.
    fn manifest(root: &Path) -> Result<String> {
        let mut manifest = read(&root.join("Cargo.toml"))?;
        manifest.retain(|key, _| ["package", "features", "dependencies"].contains(&key));
        for (section, table) in &mut manifest {
            let table = table.as_table_mut().ok_or("a section is not a table")?;
            for (key, value) in table.iter_mut().filter(|(_, value)| value.get("workspace").is_some()) {
                inherit(value, &read(&root.join("../Cargo.toml"))?["workspace"][section][key]);
            }
            let is_kept: fn(&str) -> bool = match &**section {
                "package" => |key| ["name", "version", "edition", "rust-version", "license"].contains(&key),
                _ => |_| true,
            };
            table.retain(|key, _| is_kept(key));
            if let Some(Value::Table(runtime)) = table.get_mut("ale-runtime") {
                runtime.retain(|key, _| !key.starts_with("registry"));
                runtime.insert("path".into(), "../ale-runtime".into());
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
