//! Compiling from a build script.

use super::{Builder, Checked, CompileError, write_if_changed};
use ale_syntax::Severity;
use aleg_front::Input;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Mutex;

/// Compiles the grammar in `path`, from a build script, for `ale_runtime::include_grammar!("<file stem>")`.
///
/// If the grammar has errors, this shows them and ends the build script.
pub fn compile(path: impl AsRef<Path>) {
    Builder::new().file(path.as_ref()).compile();
}

impl Builder {
    /// Writes `OUT_DIR/<module>.rs`, from a build script, and tells Cargo of the files read and of any warnings.
    ///
    /// If the grammar has errors, this shows them and ends the build script.
    ///
    /// ```no_run
    /// use aleg_codegen::{Builder, Mode};
    ///
    /// Builder::new().files(["types.pl", "rules.pl"]).module("english").mode(Mode::Parse).compile();
    /// ```
    pub fn compile(&self) {
        if let Err(error) = self.try_compile() {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }

    /// As [`compile`](Self::compile), but gives the errors back.
    ///
    /// # Errors
    /// If the grammar has errors, the module's name is unusable or taken, or the output cannot be written.
    pub fn try_compile(&self) -> Result<(), CompileError> {
        if std::env::var_os("OUT_DIR").is_none() {
            return Err(CompileError::new("OUT_DIR is not set; outside a build script, use `Builder::emit`"));
        }
        let Checked { grammar, findings, files, missing_files } = self.check()?;
        for file in files.iter().chain(&missing_files) {
            watch(file);
        }
        let grammar =
            grammar.ok_or_else(|| CompileError::in_grammar(&findings, findings.text(Severity::Warning, false)))?;
        for line in findings.text(Severity::Warning, false).lines() {
            build_helper::warning(line);
        }
        let output = build_helper::out_dir().join(self.claim_module()? + ".rs");
        let written = write_if_changed(&output, self.translate(grammar).as_bytes());
        written.map_err(|cause| CompileError::new(format!("cannot write `{}`: {cause}", output.display())))
    }

    /// The module's name, which no other grammar of this build script can then have.
    fn claim_module(&self) -> Result<String, CompileError> {
        static TAKEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
        let first = match &self.inputs[0] {
            Input::File(path) => path,
            Input::Text { name, .. } => Path::new(name),
        };
        let name =
            self.module.clone().unwrap_or_else(|| first.file_stem().unwrap_or_default().to_string_lossy().into());
        let fault = if name.is_empty() || name.contains(|c: char| c.is_control() || "/\\:".contains(c)) {
            "cannot be the name of a module"
        } else if !TAKEN.lock().unwrap_or_else(std::sync::PoisonError::into_inner).insert(name.to_lowercase()) {
            "is the name of another grammar's module"
        } else {
            return Ok(name);
        };
        Err(CompileError::new(format!("`{}` {fault}; choose one with `Builder::module`", name.escape_debug())))
    }
}

/// Has Cargo watch `file`, or the nearest folder around it whose name fits in a directive.
fn watch(file: &Path) {
    let fits = |path: &&Path| path.to_str().is_some_and(|text| !text.contains(char::is_control) && text.trim() == text);
    let watched = file.ancestors().find(fits).filter(|path| !path.as_os_str().is_empty());
    build_helper::rerun_if_changed(watched.unwrap_or(Path::new(".")));
}
