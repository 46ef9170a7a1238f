//! Runs of `test` and `bench`, saved to be compared with later ones.

use super::{EarlyExit, streams};
use crate::replacement::replace_file;
use clap::Args;
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

const VERSION: u64 = 1;

/// Where runs are kept.
#[derive(Clone, Debug, Args)]
pub(super) struct SavedRuns {
    /// Save this run, as JSON
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Show what changed since a saved run
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
}

/// `run`, marked as one of `command` in this version of the format.
pub(super) fn stamped(command: &str, mut run: Value) -> Value {
    run["format"] = format!("aleg {command}").into();
    run["version"] = VERSION.into();
    run
}

/// The run of `command` that is in a file, whatever its version.
fn read(path: &Path, command: &str) -> Result<Value, String> {
    let bytes = fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let run = serde_json::from_str::<Value>(&ale_syntax::decode(&bytes)).ok();
    let run = run.filter(|run| run["format"] == format!("aleg {command}"));
    run.ok_or_else(|| format!("{} is not a run that `{command} --save` wrote", path.display()))
}

impl SavedRuns {
    /// The run to compare with. Also checks, before any work is done, that saving will destroy nothing else.
    pub(super) fn prepare(&self, command: &str) -> Result<Option<Value>, EarlyExit> {
        if let Some(path) = &self.save {
            let refuse = |why: String| EarlyExit::Usage(format!("cannot save: {why}"));
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            match fs::metadata(path) {
                Ok(found) if !found.is_file() => return Err(refuse(format!("{} is not a file", path.display()))),
                Ok(found) if found.len() > 0 => drop(read(path, command).map_err(refuse)?),
                _ => {}
            }
            if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
                return Err(refuse(format!("there is no folder {}", folder.display())));
            }
        }
        let Some(path) = &self.compare else { return Ok(None) };
        let run = read(path, command).map_err(EarlyExit::Usage)?;
        if run["version"] != VERSION {
            let path = path.display();
            let version = &run["version"];
            return Err(EarlyExit::Usage(format!(
                "{path} has format version {version}, but this program reads {VERSION}"
            )));
        }
        Ok(Some(run))
    }

    /// Saves the [`stamped`] run that `make` gives, if that was asked for.
    pub(super) fn save(&self, make: impl FnOnce() -> Value) -> Result<(), EarlyExit> {
        let Some(path) = &self.save else { return Ok(()) };
        let text = format!("{:#}\n", make());
        let written = streams::uninterrupted(|| replace_file(path, |draft| std::fs::write(draft, &text)));
        written.map_err(|error| EarlyExit::Broken(format!("cannot write {}: {error}", path.display())))
    }
}
