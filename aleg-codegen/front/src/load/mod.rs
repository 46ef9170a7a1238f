//! Reads a grammar's files into clauses, following the directives that load more.
//!
//! After it no file is read, the dialect is known, and no `-->` clause and no directive that loads or declares
//! operators is left.

mod dcg;
mod detect;
mod directives;
mod files;
#[cfg(test)]
mod tests;

use crate::files::FileProvider;
use ale_syntax::{Diagnostic, Dialect, Operators, Reader, Source, SourceTerm, Span, compose};
pub(crate) use detect::is_trale_declaration;
use files::{OpenFile, Request};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Where part of a grammar comes from.
#[derive(Clone, Debug)]
pub enum Input {
    /// A file.
    File(PathBuf),
    /// Text in memory.
    Text {
        /// What messages call it.
        name: String,
        /// The text.
        text: String,
        /// The folder in which the files that it loads are found.
        base: PathBuf,
    },
}

/// Everything that a grammar's files say.
#[derive(Debug, Default)]
pub(crate) struct Loaded {
    pub sources: Vec<Source>,
    /// Exactly the files that were read.
    pub files: Vec<PathBuf>,
    pub dialect: Dialect,
    /// The operators in force at the end.
    pub operators: Operators,
    /// Every clause that is not a directive, in load order.
    pub clauses: Vec<SourceTerm>,
    /// The goals of the directives that the loader does not carry out, in load order.
    pub directives: Vec<SourceTerm>,
    /// For the place of each such goal, that of the whole directive.
    pub whole_directives: HashMap<Span, Span>,
    /// The index in `sources` of the `type_hierarchy` file.
    pub signature_file: Option<u32>,
}

/// Reads `inputs` in order, in `dialect` or else in the one that they are found to use.
pub(crate) fn load(
    inputs: &[Input],
    files: &dyn FileProvider,
    dialect: Option<Dialect>,
    max_depth: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Loaded {
    // TRALE's operators include ALE's, so a first reading under them shows which constructs are used.
    let mut loader = Loader::run(inputs, files, dialect.unwrap_or(Dialect::Trale), max_depth);
    if dialect.is_none() && !detect::is_trale(&loader.loaded) {
        drop(loader);
        loader = Loader::run(inputs, files, Dialect::Ale, max_depth);
    }
    diagnostics.append(&mut loader.diagnostics);
    loader.loaded
}

struct Loader<'a> {
    files: &'a dyn FileProvider,
    loaded: Loaded,
    diagnostics: Vec<Diagnostic>,
    max_depth: usize,
    /// For each source, the folder that its file names are relative to.
    folders: Vec<PathBuf>,
    /// The canonical paths of the files read so far.
    seen: HashSet<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<OpenFile>,
}

impl<'a> Loader<'a> {
    fn run(inputs: &[Input], files: &'a dyn FileProvider, dialect: Dialect, max_depth: usize) -> Self {
        let mut loader = Self {
            files,
            loaded: Loaded { dialect, operators: Operators::new(dialect), ..Loaded::default() },
            diagnostics: Vec::new(),
            max_depth,
            folders: Vec::new(),
            seen: HashSet::new(),
            open: Vec::new(),
        };
        for input in inputs {
            match input {
                Input::File(path) => loader.load_file(path, Request::Input, Span::default()),
                Input::Text { name, text, base } => loader.read_source(name, &compose(text), base),
            }
        }
        if dialect == Dialect::Trale {
            loader.find_signature_file();
        }
        loader
    }

    fn add_source(&mut self, name: &str, text: &str, folder: &Path) -> u32 {
        self.loaded.sources.push(Source::new(name, text));
        self.folders.push(folder.into());
        self.folders.len() as u32 - 1
    }

    fn read_source(&mut self, name: &str, text: &str, folder: &Path) {
        let file = self.add_source(name, text, folder);
        if self.loaded.signature_file.is_none() && crate::signature::is_signature_file(text) {
            self.loaded.signature_file = Some(file);
            return;
        }
        let mut reader = Reader::new(text, file, self.max_depth);
        while let Some(clause) = reader.next_clause(&self.loaded.operators) {
            match clause {
                Ok(clause) if clause.is_atom("end_of_file") => break,
                Ok(clause) => self.add_clause(clause),
                Err(error) => self.diagnostics.push(error),
            }
        }
    }

    fn add_clause(&mut self, clause: SourceTerm) {
        if let Some([goal]) = clause.args(":-").or_else(|| clause.args("?-")) {
            self.directive(goal);
        } else if let Some([head, body]) = clause.args("-->") {
            match dcg::translate(head, body, clause.span) {
                Ok(clause) => self.loaded.clauses.push(clause),
                Err(error) => self.diagnostics.push(error),
            }
        } else {
            self.loaded.clauses.push(clause);
        }
    }
}
