//! Turns generated Rust into a binary, in a cached crate that keeps the compiled runtime.

use super::arguments::BinaryOptions;
use super::cargo::Cargo;
use super::target::Target;
use super::{RUST_VERSION, Result, ToolFailure, cannot, carried, output};
use ale_cli::replace_file;
use etcetera::BaseStrategy;
use indicatif::{ProgressBar, ProgressStyle};
use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, io};

const PROFILE: &str = include_str!("profile.toml");

const MAIN: &str = "#![allow(warnings)]

mod grammar;

fn main() -> std::process::ExitCode {
    ale_runtime::cli::main(grammar::grammar())
}
";

/// Builds `code` into the binary called `name`.
pub fn build(code: &str, name: &Path, options: &BinaryOptions) -> Result {
    let cargo = Cargo::find()?;
    let target = Target::choose(options.target.as_deref(), cargo.host())?;
    let output = &output::binary_path(name, &target);
    output::check_binary(output)?;
    let cache = cache_folder()?;
    let folder = cache.join(digest(&cargo.version));
    let progress = spinner();
    let _lock = lock(&folder, &progress).map_err(cannot("use the cache", &folder))?;

    // Each version of the runtime has its own path, so that Cargo tells them apart and shares their dependencies.
    let runtime = format!("ale-runtime-{}", digest(&carried::RUNTIME));
    carried::unpack(carried::RUNTIME, &folder.join(&runtime))?;
    let manifest = manifest(&runtime);
    let files =
        [("Cargo.toml", &*manifest), ("Cargo.lock", carried::LOCK), ("src/main.rs", MAIN), ("src/grammar.rs", code)];
    carried::unpack(&files.map(|(name, text)| (name, text.as_bytes())), &folder)?;

    let binary = cargo.build(&folder, &target, options, &progress)?;
    // A build takes long enough for a file to have appeared.
    output::check_binary(output)?;
    replace_file(output, |draft| fs::copy(binary, draft).map(drop)).map_err(cannot("write", output))
}

fn manifest(runtime: &str) -> String {
    format!(
        r#"[package]
name = "grammar"
edition = "2024"
rust-version = "{RUST_VERSION}"

[dependencies]
ale-runtime = {{ path = "{runtime}", features = ["cli"] }}

[workspace]
exclude = ["{runtime}"]

{PROFILE}"#
    )
}

fn cache_folder() -> Result<PathBuf> {
    let named = env::var_os("ALEG_CACHE").filter(|value| !value.is_empty()).map(PathBuf::from);
    // `etcetera` passes over this variable on Windows, and when there is no home folder.
    let xdg = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let shared = xdg.or_else(|| Some(etcetera::choose_base_strategy().ok()?.cache_dir()));
    let folder = named
        .or_else(|| Some(shared?.join("aleg")))
        .ok_or_else(|| ToolFailure::Message("there is no home folder for the cache; name one in ALEG_CACHE".into()))?;
    fs::create_dir_all(&folder).and_then(|()| std::path::absolute(&folder)).map_err(|cause| {
        ToolFailure::Message(format!(
            "cannot make the cache `{}`: {cause}; name another in ALEG_CACHE",
            folder.display()
        ))
    })
}

fn digest(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Takes the crate in `folder` for this build. The system releases the lock however the process ends.
fn lock(folder: &Path, progress: &ProgressBar) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join("lock"))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            progress.set_message("waiting for another build");
            file.lock()?;
        }
        outcome => outcome?,
    }
    Ok(file)
}

/// It draws only on a terminal, and clears itself when dropped.
fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}").expect("the template is valid");
    let spinner = ProgressBar::new_spinner().with_style(style);
    spinner.enable_steady_tick(Duration::from_millis(100));
    spinner
}
