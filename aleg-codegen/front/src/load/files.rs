//! Finds and reads files.

use super::Loader;
use super::stages::{AbsentFile, is_ale_source};
use crate::files::{FileProvider, folder_of};
use crate::signature::{declares_type, is_signature_file};
use ale_syntax::{Code, Diagnostic, Dialect, SourceTerm, Span, decode, nearest};
use std::io;
use std::path::{Path, PathBuf};

/// The file in which a grammar says which quantifiers permute.
pub(crate) const EQUIVALENCES: &str = "equivalences.xml";
const MAX_OPEN_FILES: usize = 64;
/// Files that each include the next twice would otherwise take exponential time.
const MAX_REPEATED_INCLUDES: usize = 1000;
/// A file is no text if its first `SAMPLED_CHARACTERS` have more control characters than this.
const MAX_CONTROLS: usize = 32;
const SAMPLED_CHARACTERS: usize = 4096;

/// How a file was asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Request {
    Input,
    Consult,
    EnsureLoaded,
    /// By `include/1`, which reads the file each time.
    Include,
    /// By `use_module/1` or a stage of compilation: the file must exist, but may be open already.
    Require,
}

pub(super) struct OpenFile {
    canonical: PathBuf,
    shown: String,
    loaded_at: Span,
}

impl Loader<'_> {
    /// The file that `path` stands for: with or without `.pl`.
    pub(super) fn completed(&self, path: &Path, request: Request) -> PathBuf {
        let extended = with_suffix(path);
        // As in Prolog, `[signature]` means `signature.pl` even beside a file named `signature`.
        let is_exact = self.files.is_file(path) && (request == Request::Input || path.extension().is_some());
        if !is_exact && self.files.is_file(&extended) { extended } else { path.into() }
    }

    /// Lists the files that would have been read for `path` if they existed.
    pub(super) fn note_missing(&mut self, path: &Path) {
        let extended = path.extension().is_none_or(|suffix| suffix != "pl").then(|| with_suffix(path));
        self.loaded.missing_files.extend(extended.into_iter().chain([path.into()]));
    }

    /// Loads `path`, unless it has been loaded before.
    pub(super) fn load_file(&mut self, path: &Path, request: Request, span: Span) {
        let path = &*self.completed(path, request);
        let shown = path.display().to_string();
        let canonical = self.files.canonical(path);
        if let Some(first) = self.open.iter().position(|open| open.canonical == canonical)
            && !matches!(request, Request::EnsureLoaded | Request::Require)
        {
            return self.diagnostics.push(cycle(&self.open[first..], span));
        }
        let is_repeated = self.seen.contains(&canonical);
        if is_repeated && request != Request::Include {
            return;
        }
        self.repeated_includes += usize::from(is_repeated);
        if is_repeated && self.repeated_includes > MAX_REPEATED_INCLUDES {
            let message = format!("files are included again more than {MAX_REPEATED_INCLUDES} times");
            return self.diagnostics.push(Diagnostic::new(Code::IncludeCycle, span, message));
        }
        if self.open.len() >= MAX_OPEN_FILES {
            let message = format!("files load one another more than {MAX_OPEN_FILES} deep");
            let error = Diagnostic::new(Code::IncludeCycle, span, message);
            return self.diagnostics.push(error.help("load them side by side from one file"));
        }
        match read(self.files, path) {
            Ok(text) => {
                self.seen.insert(canonical.clone());
                self.loaded.files.extend((!is_repeated).then(|| path.into()));
                if is_ale_source(&text) {
                    self.staging.has_read_ale = true;
                    let message = format!("`{shown}` is the source of ALE itself, and is not read");
                    return self.diagnostics.push(Diagnostic::new(Code::LoadedInStages, span, message));
                }
                self.open.push(OpenFile { canonical, shown: shown.clone(), loaded_at: span });
                let read = if request == Request::Include { Self::read_source } else { Self::consult_source };
                read(self, &shown, &text, folder_of(path));
                self.open.pop();
            }
            Err(cause) => {
                let mut error = unreadable(self.files, path, &cause, span);
                let is_absent = cause.kind() == io::ErrorKind::NotFound;
                if is_absent {
                    self.note_missing(path);
                }
                if is_absent && matches!(request, Request::Consult | Request::EnsureLoaded) {
                    self.staging.absent.push(AbsentFile { path: path.into(), error: self.diagnostics.len() });
                }
                if is_absent && request == Request::EnsureLoaded && self.loaded.dialect == Dialect::Trale {
                    error.code = Code::MissingHelperFile;
                    error = error.help("it is taken to belong to a TRALE installation, and passed over");
                }
                self.diagnostics.push(error);
            }
        }
    }

    /// Reads the file that `signature/1` names, or else `signature`, unless the clauses declare the types.
    pub(super) fn find_signature_file(&mut self) {
        let loaded = &self.loaded;
        let mut flags = loaded.directives.iter().filter_map(|goal| goal.args("ale_flag"));
        let prefers_file = flags.any(|[flag, _, value]| flag.is_atom("subintro") && value.is_atom("file"));
        if loaded.signature_file.is_some() || (!prefers_file && loaded.clauses.iter().any(declares_type)) {
            return;
        }
        let Some([name]) = loaded.clauses.iter().find_map(|clause| clause.args("signature")) else {
            if let Some((path, text)) = self.default_signature() {
                self.loaded.signature_file = Some(self.add_data_file(path, &text));
            }
            return;
        };
        let name = name.clone();
        match name.args("tdl") {
            Some([files]) => {
                let names = files.items().unwrap_or(std::slice::from_ref(files));
                let sources: Vec<_> = names.iter().map(|name| self.read_signature(name, ".tdl")).collect();
                self.loaded.tdl_signature = Some(sources.into_iter().flatten().collect());
            }
            None => self.loaded.signature_file = self.read_signature(&name, ""),
        }
    }

    /// The path and the text of the `type_hierarchy` file that a grammar has if it names none.
    pub(super) fn default_signature(&self) -> Option<(PathBuf, String)> {
        let path = self.folders.first()?.join("signature");
        let text = read(self.files, &path).ok().filter(|text| is_signature_file(text))?;
        Some((path, text))
    }

    /// Reads a file of types, whose name can lack `suffix`, and gives its index among the sources.
    fn read_signature(&mut self, name: &SourceTerm, suffix: &str) -> Option<u32> {
        let Some(path) = super::directives::file_name(name) else {
            let error =
                Diagnostic::new(Code::IllFormedSignatureFile, name.span, "expected the name of a signature file");
            self.diagnostics.push(error.help("for example: `signature(signature).`"));
            return None;
        };
        // TRALE looks in the grammar's own folder, wherever the fact stands.
        let [main, own] = [0, name.span.file as usize].map(|file| self.folders[file].join(&path));
        let candidates = [main.clone(), own.clone(), extended(&main, suffix), extended(&own, suffix)];
        let path = candidates.into_iter().find(|path| self.files.is_file(path)).unwrap_or(own);
        match read(self.files, &path) {
            Ok(text) => Some(self.add_data_file(path, &text)),
            Err(cause) => {
                self.diagnostics.push(unreadable(self.files, &path, &cause, name.span));
                self.loaded.missing_files.extend((cause.kind() == io::ErrorKind::NotFound).then_some(path));
                None
            }
        }
    }

    /// Reads the [`EQUIVALENCES`] beside the first file, if the grammar has meanings and there is one.
    pub(super) fn find_equivalences(&mut self) {
        let Some(fact) = self.loaded.clauses.iter().find(|clause| clause.args::<1>("liszt_path").is_some()) else {
            return;
        };
        let (path, span) = (self.folders[0].join(EQUIVALENCES), fact.span);
        match self.files.is_file(&path).then(|| read(self.files, &path)) {
            Some(Ok(text)) => self.loaded.equivalences_file = Some(self.add_data_file(path, &text)),
            Some(Err(cause)) => self.diagnostics.push(unreadable(self.files, &path, &cause, span)),
            None => self.loaded.missing_files.push(path),
        }
    }

    /// Adds a source that holds no clauses, and gives its index.
    fn add_data_file(&mut self, path: PathBuf, text: &str) -> u32 {
        let file = self.add_source(&path.display().to_string(), text, folder_of(&path));
        self.loaded.files.push(path);
        file
    }
}

fn with_suffix(path: &Path) -> PathBuf {
    extended(path, ".pl")
}

fn extended(path: &Path, suffix: &str) -> PathBuf {
    let mut extended = path.as_os_str().to_owned();
    extended.push(suffix);
    extended.into()
}

pub(crate) fn read(files: &dyn FileProvider, path: &Path) -> io::Result<String> {
    let text = decode(&files.read(path)?);
    if text.chars().take(SAMPLED_CHARACTERS).filter(|&c| c.is_ascii_control() && !c.is_whitespace()).count()
        > MAX_CONTROLS
    {
        return Err(io::Error::other("it is not a text file"));
    }
    Ok(text)
}

pub(crate) fn unreadable(files: &dyn FileProvider, path: &Path, cause: &io::Error, span: Span) -> Diagnostic {
    if cause.kind() != io::ErrorKind::NotFound {
        return Diagnostic::new(Code::UnreadableFile, span, format!("cannot read `{}`: {cause}", path.display()));
    }
    let error = Diagnostic::new(Code::UnreadableFile, span, format!("cannot find the file `{}`", path.display()));
    let names = files.names_in(folder_of(path));
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    let ending = format!(".{}", path.extension().map_or("pl".into(), |extension| extension.to_string_lossy()));
    let stems = names.iter().filter_map(|name| name.strip_suffix(&ending));
    match nearest(wanted.trim_end_matches(&ending), stems) {
        Some(stem) => error.help(format!("did you mean `{stem}{ending}`?")),
        None => error,
    }
}

fn cycle(chain: &[OpenFile], span: Span) -> Diagnostic {
    let names: Vec<&str> = chain.iter().chain(&chain[..1]).map(|file| &*file.shown).collect();
    let error = Diagnostic::new(Code::IncludeCycle, span, format!("`{}` loads itself", names[0]));
    let error = chain[1..].iter().fold(error, |error, file| error.also(file.loaded_at, "through this directive"));
    error.help(format!("the chain is {}; remove one of its directives", names.join(" -> ")))
}
