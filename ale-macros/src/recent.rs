//! Keeps the last few grammars, so that many uses of `description!` cost one compilation.

use ale_runtime::Grammar;
use aleg_codegen::Severity;
use aleg_codegen::{Builder, Checked};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

const MOST_KEPT: usize = 4;

pub struct Compiled {
    request: String,
    pub grammar: Grammar,
    pub warnings: String,
    /// The absolute paths that were read, with their times of change: an editor keeps this process alive across edits.
    pub files: Vec<(PathBuf, Option<SystemTime>)>,
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

/// The grammar, or its errors as the text of a `compile_error!`.
pub fn compile(builder: &Builder) -> Result<Arc<Compiled>, String> {
    static RECENT: Mutex<Vec<Arc<Compiled>>> = Mutex::new(Vec::new());
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    recent.retain(|compiled| compiled.files.iter().all(|(path, time)| time.is_some() && modified(path) == *time));
    let request = format!("{:?} {builder:?}", std::env::current_dir());
    if let Some(compiled) = recent.iter().find(|compiled| compiled.request == request) {
        return Ok(compiled.clone());
    }
    let Checked { grammar, findings, files, .. } =
        builder.check().map_err(|error| error.to_string().trim_start_matches("error: ").to_owned())?;
    let grammar = grammar.ok_or_else(|| format!("the grammar does not compile\n\n{}", findings.failure()))?;
    let stamp = |file: PathBuf| (std::path::absolute(&file).unwrap_or_else(|_| file.clone()), modified(&file));
    let warnings = findings.text(Severity::Warning, false);
    let files = files.into_iter().map(stamp).collect();
    recent.truncate(MOST_KEPT - 1);
    recent.insert(0, Arc::new(Compiled { request, grammar, warnings, files }));
    Ok(recent[0].clone())
}
