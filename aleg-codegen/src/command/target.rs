//! The platform that `aleg build` builds for.

use super::{Result, ToolFailure, read_toml, say};
use std::env;
use std::path::{Path, PathBuf};

/// What Cargo accepts in place of the host's triple.
const HOST: &str = "host-tuple";

/// A platform.
pub struct Target {
    /// Its triple, or the path of its specification.
    pub name: String,
    /// Whether the user chose it, rather than getting the host.
    pub is_chosen: bool,
}

/// Cargo's `build.target`.
struct CargoSetting {
    names: Vec<String>,
    /// The file or variable that has it.
    origin: String,
}

impl Target {
    /// The target of `--target`, else of Cargo's configuration as seen from the current folder, else the host.
    pub fn choose(flag: Option<&str>, host: &str) -> Result<Self> {
        let chosen = match flag {
            Some(name) => Some(name.to_owned()),
            None => configured(host)?,
        };
        let chosen = chosen.map(|name| if name == HOST { host.into() } else { name });
        Ok(Self { is_chosen: chosen.is_some(), name: chosen.unwrap_or_else(|| host.into()) })
    }

    /// The option that tells Cargo.
    pub fn option(&self) -> String {
        format!("--target={}", self.name)
    }

    pub fn is_linux(&self) -> bool {
        self.name.contains("-linux-")
    }

    pub fn is_windows(&self) -> bool {
        self.name.contains("-windows")
    }
}

/// The configured target. One that is not the host is announced, since the binary may not run here.
fn configured(host: &str) -> Result<Option<String>> {
    let Some(CargoSetting { mut names, origin }) = setting()? else { return Ok(None) };
    if names.len() > 1 {
        return Err(ToolFailure::Message(format!("{origin} sets several targets; choose one with --target")));
    }
    let name = names.pop();
    if let Some(name) = name.as_ref().filter(|&name| name != host && name != HOST) {
        say(format_args!("note: building for {name}, as {origin} says; `--target {host}` builds for this machine"));
    }
    Ok(name)
}

/// Stable Cargo has no command that shows its configuration, so this looks where Cargo does.
fn setting() -> Result<Option<CargoSetting>> {
    if let Some(name) = env::var("CARGO_BUILD_TARGET").ok().filter(|name| !name.is_empty()) {
        return Ok(Some(CargoSetting { names: vec![name], origin: "CARGO_BUILD_TARGET".into() }));
    }
    let current = env::current_dir().unwrap_or_default();
    let home = env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")));
    for folder in current.ancestors().map(|folder| folder.join(".cargo")).chain(home) {
        let Some(file) = ["config", "config.toml"].iter().map(|name| folder.join(name)).find(|file| file.is_file())
        else {
            continue;
        };
        let configuration = read_toml(&file)?;
        let Some(value) = configuration.get("build").and_then(|build| build.get("target")) else { continue };
        let listed = value.as_array().into_iter().flatten().filter_map(|name| name.as_str());
        let names = listed.chain(value.as_str()).map(|name| resolve(name, &folder)).collect();
        return Ok(Some(CargoSetting { names, origin: format!("`{}`", file.display()) }));
    }
    Ok(None)
}

/// The path of a specification is relative to the folder around `.cargo`.
fn resolve(name: &str, cargo_folder: &Path) -> String {
    match cargo_folder.parent() {
        Some(project) if name.ends_with(".json") => project.join(name).display().to_string(),
        _ => name.into(),
    }
}
