//! Loading a grammar, and reading its signature.

use crate::files::{FileRecord, RecordingDisk};
use crate::limits::GivenLimits;
use crate::{errors, waiting};
use ale_runtime::{Dialect, Grammar, Limits, Type};
use aleg_codegen::{Builder, Mode};
use aleg_front::Severity;
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};

const DIALECTS: [(&str, Dialect); 3] = [("ale", Dialect::Ale), ("trale", Dialect::Trale), ("tdl", Dialect::Tdl)];
const MODES: [(&str, Mode); 3] = [("parse", Mode::Parse), ("generate", Mode::Generate), ("both", Mode::Both)];

/// The arguments of `aleg.load`.
#[derive(FromPyObject)]
pub struct LoadOptions {
    files: Vec<PathBuf>,
    /// Each text's name, and the text.
    texts: Vec<(String, String)>,
    dialect: Option<String>,
    mode: Option<String>,
    pack: bool,
    restrict: Vec<String>,
    subsumption: bool,
    allow: Vec<String>,
    deny_warnings: bool,
    limits: GivenLimits,
    nesting: Option<usize>,
}

impl LoadOptions {
    fn limits(&self) -> Limits {
        let mut limits = self.limits.over(Limits::default());
        limits.nesting = self.nesting.unwrap_or(limits.nesting);
        limits
    }

    fn packs(&self) -> bool {
        self.pack || !self.restrict.is_empty()
    }

    fn builder(&self) -> PyResult<Builder> {
        let mut builder = Builder::new().files(&self.files).limits(aleg_codegen::limits_for_compiling(self.limits()));
        builder = builder.restrict(&self.restrict).pack(self.packs()).subsumption(self.subsumption);
        builder = self.texts.iter().fold(builder, |builder, (name, text)| builder.source(name, text));
        builder = self.allow.iter().fold(builder, |builder, code| builder.allow(code));
        if let Some(dialect) = &self.dialect {
            builder = builder.dialect(choose(dialect, &DIALECTS)?);
        }
        if let Some(mode) = &self.mode {
            builder = builder.mode(choose(mode, &MODES)?);
        }
        Ok(builder.deny_warnings(self.deny_warnings))
    }
}

/// The choice with a name.
pub fn choose<T: Copy>(name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|(own, _)| *own == name).map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(own, _)| *own).collect();
        PyValueError::new_err(format!("`{name}` is not one of {}", names.join(", ")))
    })
}

/// A grammar with the settings of its inputs. Whatever holds a part of the grammar holds this too, and drops it last.
pub struct SharedGrammar {
    /// `None` only while it is dropped.
    grammar: Option<Grammar>,
    pub limits: Limits,
    pub packs: bool,
}

impl SharedGrammar {
    pub fn get(&self) -> &Grammar {
        self.grammar.as_ref().expect("the grammar is there until it is dropped")
    }
}

impl Drop for SharedGrammar {
    /// Dropping the grammar's terms recurses, and the last owner can be a thread with a small stack.
    fn drop(&mut self) {
        let grammar = self.grammar.take();
        _ = waiting::spawn(self.limits.nesting, move || drop(grammar));
    }
}

/// A grammar that has been loaded.
#[pyclass(frozen, module = "aleg._native")]
pub struct NativeGrammar {
    pub shared: Arc<SharedGrammar>,
    record: FileRecord,
    /// Each warning as JSON.
    #[pyo3(get)]
    diagnostics: Vec<String>,
    /// A line for each of the first warnings.
    #[pyo3(get)]
    brief: Vec<String>,
}

/// Why there is no grammar.
enum LoadFailure {
    Options(String),
    Mistakes { text: String, diagnostics: Vec<String> },
}

/// What a type has besides its name.
#[derive(IntoPyObject)]
struct TypeDetails<'a> {
    supertypes: Vec<&'a str>,
    subtypes: Vec<&'a str>,
    /// Each feature, and its value's type.
    features: Vec<(&'a str, &'a str)>,
    is_extensional: bool,
}

impl NativeGrammar {
    fn compile(builder: &Builder, options: &LoadOptions, record: Option<FileRecord>) -> Result<Self, LoadFailure> {
        let disk = RecordingDisk::default();
        let checked = record.as_ref().map_or_else(|| builder.check_from(&disk), |record| builder.check_from(record));
        let checked = checked.map_err(|error| LoadFailure::Options(error.to_string()))?;
        let diagnostics = checked.findings.json(Severity::Warning).collect();
        let Some(grammar) = checked.grammar else {
            return Err(LoadFailure::Mistakes { text: checked.findings.failure(), diagnostics });
        };
        let packs = options.packs() || grammar.dialect() == Dialect::Tdl;
        Ok(Self {
            shared: Arc::new(SharedGrammar { grammar: Some(grammar), limits: options.limits(), packs }),
            record: record.unwrap_or_else(|| disk.into_record()),
            diagnostics,
            brief: checked.findings.brief(),
        })
    }

    fn type_named(&self, name: &str) -> PyResult<Type<'_>> {
        self.shared.get().type_named(name).ok_or_else(|| PyKeyError::new_err(name.to_owned()))
    }
}

#[pymethods]
impl NativeGrammar {
    /// Compiles from the disk, or from the record of an earlier compilation.
    #[new]
    fn new(py: Python<'_>, options: LoadOptions, record: Option<FileRecord>) -> PyResult<Self> {
        let builder = options.builder()?;
        let (reply, mut replies) = mpsc::channel();
        // The compiler cannot be cancelled, so after Ctrl-C it runs to its end unheard.
        waiting::spawn(options.limits().nesting, move || _ = reply.send(Self::compile(&builder, &options, record)))?;
        waiting::wait(py, &mut replies)?.map_err(|failure| match failure {
            LoadFailure::Options(text) => PyValueError::new_err(text.trim_start_matches("error: ").to_owned()),
            LoadFailure::Mistakes { text, diagnostics } => {
                errors::exception(py, "GrammarError", &text, |details| details.set_item("diagnostics", diagnostics))
            }
        })
    }

    fn record(&self) -> &FileRecord {
        &self.record
    }

    fn dialect(&self) -> Option<&'static str> {
        DIALECTS.iter().find(|(_, dialect)| *dialect == self.shared.get().dialect()).map(|(name, _)| *name)
    }

    fn words(&self) -> Vec<&str> {
        self.shared.get().words().collect()
    }

    fn types(&self) -> Vec<&str> {
        self.shared.get().types().map(Type::name).collect()
    }

    /// Each feature, and the type that introduces it.
    fn features(&self) -> Vec<(&str, &str)> {
        self.shared.get().features().map(|feature| (feature.name(), feature.introducer().name())).collect()
    }

    fn type_details(&self, name: &str) -> PyResult<TypeDetails<'_>> {
        let found = self.type_named(name)?;
        Ok(TypeDetails {
            supertypes: found.supertypes().map(Type::name).collect(),
            subtypes: found.subtypes().map(Type::name).collect(),
            features: found.features().map(|(feature, value)| (feature.name(), value.name())).collect(),
            is_extensional: found.is_extensional(),
        })
    }

    fn subsumes(&self, general: &str, specific: &str) -> PyResult<bool> {
        Ok(self.type_named(general)?.subsumes(self.type_named(specific)?))
    }

    fn join(&self, left: &str, right: &str) -> PyResult<Option<&str>> {
        Ok(self.type_named(left)?.join(self.type_named(right)?).map(Type::name))
    }
}
