//! The TDL grammar that is being compiled.

use crate::common::{MOST_DIAGNOSTICS, Options};
use crate::files::{FileProvider, folder_of};
use crate::load::{Input, read_text, unreadable};
use ale_syntax::{Code, Diagnostic, Name, Source, Span, compose, nearest};
use std::path::{Path, PathBuf};

/// The files that have been read, and the mistakes found so far.
pub(crate) struct TdlUnit<'a> {
    pub options: &'a Options,
    pub provider: &'a dyn FileProvider,
    pub sources: Vec<Source>,
    pub files: Vec<PathBuf>,
    /// The files that were looked for and not found.
    pub missing_files: Vec<PathBuf>,
    pub diagnostics: Vec<Diagnostic>,
    /// For each source, the folder that its file names are relative to.
    folders: Vec<PathBuf>,
}

/// A file that has been read.
pub(super) struct OpenedFile {
    /// Its number in spans.
    pub number: u32,
    pub text: Name,
}

impl<'a> TdlUnit<'a> {
    pub fn new(options: &'a Options, provider: &'a dyn FileProvider) -> Self {
        let (sources, files, missing_files, diagnostics, folders) = Default::default();
        Self { options, provider, sources, files, missing_files, diagnostics, folders }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub(super) fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(code, span, message));
    }

    /// Reports a name that is not among the `known`, with the one that was probably meant.
    pub(super) fn report_unknown<'n>(
        &mut self,
        error: Diagnostic,
        name: &str,
        known: impl IntoIterator<Item = &'n str>,
    ) {
        let meant = (self.diagnostics.len() < MOST_DIAGNOSTICS).then(|| nearest(name, known)).flatten();
        self.diagnostics
            .push(meant.into_iter().fold(error, |error, meant| error.help(format!("did you mean `{meant}`?"))));
    }

    /// The file that `name` means where it is written. It has the `extension`, unless it is found without.
    pub(super) fn locate(&self, name: &str, extension: &str, written_at: Span) -> PathBuf {
        let folder = self.folders.get(written_at.file as usize).map_or(Path::new(""), PathBuf::as_path);
        let (exact, extended) = (folder.join(name), folder.join(format!("{name}.{extension}")));
        let is_exact =
            !self.provider.is_file(&extended) && (self.provider.is_file(&exact) || exact.extension().is_some());
        if is_exact { exact } else { extended }
    }

    /// Reads a file, or says at `span` why it cannot be read.
    pub(super) fn open(&mut self, path: &Path, span: Span) -> Option<OpenedFile> {
        let report = |cause| self.diagnostics.push(unreadable(self.provider, path, &cause, span));
        let text = read_text(self.provider, path)
            .map_err(report)
            .inspect_err(|()| self.missing_files.push(path.into()))
            .ok()?;
        if !self.files.iter().any(|known| known == path) {
            self.files.push(path.into());
        }
        Some(self.add_source(&path.display().to_string(), &text, folder_of(path)))
    }

    pub(super) fn open_input(&mut self, input: &Input) -> Option<OpenedFile> {
        match input {
            Input::File(path) => self.open(path, Span::default()),
            Input::Text { name, text, base } => Some(self.add_source(name, &compose(text), base)),
        }
    }

    fn add_source(&mut self, name: &str, text: &str, folder: &Path) -> OpenedFile {
        let text = Name::from(text);
        self.sources.push(Source::new(name, text.clone()));
        self.folders.push(folder.into());
        OpenedFile { number: self.sources.len() as u32 - 1, text }
    }
}

impl OpenedFile {
    /// Each line that is neither blank nor a comment, with its place.
    pub fn lines(&self) -> impl Iterator<Item = (&str, Span)> {
        let mut next_start = 0;
        let lines = self.text.split_inclusive('\n').map(move |whole| {
            let (line, start) = (whole.trim_end_matches(['\n', '\r']), next_start);
            next_start += whole.len() as u32;
            (line, Span { file: self.number, start, end: start + line.len() as u32 })
        });
        lines.filter(|(line, _)| !line.trim().is_empty() && !line.trim_start().starts_with(';'))
    }
}

/// The files that are being read, to keep one from including itself.
#[derive(Default)]
pub(super) struct IncludeChain(Vec<PathBuf>);

impl IncludeChain {
    const LONGEST: usize = 64;

    /// The chain that starts at an input.
    pub fn starting_at(unit: &TdlUnit, input: &Input) -> Self {
        Self(if let Input::File(path) = input { vec![unit.provider.canonical(path)] } else { Vec::new() })
    }

    /// Opens a file, which [`IncludeChain::leave`] must follow, or says why it cannot.
    pub fn enter(&mut self, unit: &mut TdlUnit, path: &Path, span: Span) -> Option<OpenedFile> {
        /// Files that each include the next twice would otherwise take for ever.
        const MOST_FILES: usize = 10_000;
        let canonical = unit.provider.canonical(path);
        let problem = if self.0.contains(&canonical) {
            format!("`{}` includes itself", path.display())
        } else if self.0.len() >= Self::LONGEST {
            format!("files include one another more than {} deep", Self::LONGEST)
        } else if unit.sources.len() >= MOST_FILES {
            format!("more than {MOST_FILES} files are included")
        } else {
            return unit.open(path, span).inspect(|_| self.0.push(canonical));
        };
        unit.report(Code::IncludeCycle, span, problem);
        None
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }
}
