//! Reads a grammar's files into clauses, following the directives that load more.
//!
//! After it no file is read, the dialect is known, and the grammar's own expansions are done, and no `-->` clause,
//! no module and no directive that changes what is read is left.

mod conditional;
mod dcg;
mod detect;
mod directives;
mod expansion;
mod files;
mod flags;
mod modules;
mod prolog;
mod stages;
#[cfg(test)]
mod tests;
mod unfolding;
pub(crate) mod variants;

use crate::files::FileProvider;
use ale_api::suite::items::mend_slip;
use ale_syntax::{Code, Diagnostic, Dialect, Name, Operators, Reader, Source, SourceTerm, Span, compose};
use conditional::Conditionals;
pub(crate) use detect::{is_declaration, is_trale_declaration};
pub(crate) use directives::{SETTINGS, is_for_loader};
pub(crate) use files::{EQUIVALENCES, read as read_text, unreadable};
use files::{OpenFile, Request};
use flags::DoubleQuotes;
use modules::Modules;
pub(crate) use prolog::{NewEngine, ReadingEngine};
use stages::Staging;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

const END_OF_FILE: &str = "end_of_file";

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
    /// The files that were looked for and not found.
    pub missing_files: Vec<PathBuf>,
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
    /// The indices in `sources` of the files that `signature(tdl(...))` names.
    pub tdl_signature: Option<Vec<u32>>,
    /// The index in `sources` of `equivalences.xml`.
    pub equivalences_file: Option<u32>,
    /// For the place of each Prolog clause and each goal in `directives`, how many clauses came before it.
    pub positions: HashMap<Span, usize>,
    /// The indices of the `directives` that repeat a goal which ran while reading, for the sake of its effects.
    pub replays: HashSet<usize>,
}

impl Loaded {
    /// The `type_hierarchy` file, with its index.
    pub fn signature_source(&self) -> Option<(u32, &Source)> {
        self.signature_file.map(|file| (file, &self.sources[file as usize]))
    }

    /// Whether the Prolog clause at `clause` was read before the directive's goal at `goal` was due.
    pub fn precedes(&self, clause: Span, goal: Span) -> bool {
        self.positions.get(&goal).is_none_or(|goal| self.positions.get(&clause).is_none_or(|clause| clause < goal))
    }
}

/// Reads `inputs` in order, in `dialect` or else in the one that they are found to use.
pub(crate) fn load<'a>(
    inputs: &[Input],
    files: &'a dyn FileProvider,
    new_engine: NewEngine<'a>,
    dialect: Option<Dialect>,
    max_depth: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Loaded {
    // TRALE's operators include ALE's, so a first reading under them shows which constructs are used.
    let mut loader = Loader::run(inputs, files, new_engine(), dialect.unwrap_or(Dialect::Trale), max_depth);
    if dialect.is_none() && !detect::is_trale(&loader.loaded) {
        drop(loader);
        loader = Loader::run(inputs, files, new_engine(), Dialect::Ale, max_depth);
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
    /// `None` once a goal has reached a limit.
    engine: Option<Box<dyn ReadingEngine + 'a>>,
    /// The indices in `loaded.clauses` of each Prolog predicate's clauses.
    predicates: HashMap<(Name, usize), Vec<usize>>,
    /// The first argument of each clause of `term_expansion/2`.
    expanded_patterns: Vec<SourceTerm>,
    double_quotes: DoubleQuotes,
    /// The goals of `initialization/1` that wait for the end of the current file.
    initializations: Vec<SourceTerm>,
    modules: Modules,
    staging: Staging,
    /// Whether any Prolog clause so far can change the database.
    has_effects: bool,
    unfoldings: usize,
    repeated_includes: usize,
}

impl<'a> Loader<'a> {
    fn run(
        inputs: &[Input],
        files: &'a dyn FileProvider,
        engine: Box<dyn ReadingEngine + 'a>,
        dialect: Dialect,
        max_depth: usize,
    ) -> Self {
        let mut loader = Self {
            files,
            loaded: Loaded { dialect, operators: Operators::new(dialect), ..Loaded::default() },
            diagnostics: Vec::new(),
            max_depth,
            folders: Vec::new(),
            seen: HashSet::new(),
            open: Vec::new(),
            engine: Some(engine),
            predicates: HashMap::new(),
            expanded_patterns: Vec::new(),
            double_quotes: DoubleQuotes::default(),
            initializations: Vec::new(),
            modules: Modules::default(),
            staging: Staging::default(),
            has_effects: false,
            unfoldings: 0,
            repeated_includes: 0,
        };
        for input in inputs {
            match input {
                Input::File(path) => loader.load_file(path, Request::Input, Span::default()),
                Input::Text { name, text, base } => loader.consult_source(name, &compose(text), base),
            }
        }
        loader.finish_stages();
        if dialect == Dialect::Trale {
            loader.find_signature_file();
            loader.find_equivalences();
        }
        loader
    }

    fn add_source(&mut self, name: &str, text: &str, folder: &Path) -> u32 {
        self.loaded.sources.push(Source::new(name, text));
        self.folders.push(folder.into());
        self.folders.len() as u32 - 1
    }

    /// Reads a file that has its own module, flags and initialization, as an included one has not.
    fn consult_source(&mut self, name: &str, text: &str, folder: &Path) {
        let double_quotes = self.double_quotes;
        let module = self.modules.current.clone();
        let waiting = std::mem::take(&mut self.initializations);
        self.read_source(name, text, folder);
        self.end_of_file();
        self.double_quotes = double_quotes;
        self.modules.current = module;
        while !self.initializations.is_empty() {
            for goal in std::mem::take(&mut self.initializations) {
                self.directive(&goal);
            }
        }
        self.initializations = waiting;
    }

    fn read_source(&mut self, name: &str, text: &str, folder: &Path) {
        let file = self.add_source(name, text, folder);
        if self.loaded.signature_file.is_none() && crate::signature::is_signature_file(text) {
            self.loaded.signature_file = Some(file);
            return;
        }
        let mut reader = Reader::new(text, file, self.max_depth);
        let mut conditionals = Conditionals::default();
        while let Some(clause) = reader.next_clause(&self.loaded.operators) {
            match clause {
                Ok(mut clause) => {
                    self.double_quotes.apply(&mut clause, text);
                    if self.conditional(&mut conditionals, &clause) || conditionals.is_skipping() {
                        continue;
                    }
                    if clause.is_atom(END_OF_FILE) {
                        break;
                    }
                    match self.expansion(&clause) {
                        Some(clauses) => clauses.into_iter().for_each(|clause| self.add_clause(clause)),
                        None => self.add_clause(clause),
                    }
                }
                // A branch that is not read may be in the syntax of another Prolog.
                Err(error) if conditionals.is_skipping() && error.code != Code::UnclosedComment => {}
                Err(error) => match mend_slip(&mut reader, &error) {
                    Some(item) => {
                        self.loaded.clauses.push(item);
                        let warning = Diagnostic { code: Code::SlipInTestItem, ..error };
                        self.diagnostics.push(warning.help("this test item fails until it is mended"));
                    }
                    None => self.diagnostics.push(error),
                },
            }
        }
        self.diagnostics.extend(conditionals.unclosed());
    }

    /// Adds what `term_expansion/2` makes of the end of a file, if it has a clause for that.
    fn end_of_file(&mut self) {
        let Some(end) = self.expanded_patterns.iter().find(|pattern| pattern.is_atom(END_OF_FILE)).cloned() else {
            return;
        };
        for clause in self.expansion(&end).into_iter().flatten().filter(|clause| !clause.is_atom(END_OF_FILE)) {
            self.add_clause(clause);
        }
    }

    fn add_clause(&mut self, mut clause: SourceTerm) {
        let module = self.modules.unqualify(&mut clause);
        if let Some([goal]) = clause.args(":-").or_else(|| clause.args("?-")) {
            return self.directive(goal);
        }
        if let Some([head, body]) = clause.args("-->") {
            match dcg::translate(head, body, clause.span) {
                Ok(translated) => clause = translated,
                Err(error) => return self.diagnostics.push(error),
            }
        }
        let (head, _) = clause.split_optional(":-");
        if let Some((name, arity)) =
            unfolding::indicator(head).filter(|_| !is_declaration(head) && !crate::signature::is_declaration(head))
        {
            let position = self.loaded.clauses.len();
            self.note_hook(head);
            self.has_effects |= prolog::has_effects(&clause);
            if !name.ends_with("_expansion") {
                self.diagnostics.extend(self.modules.define(module, &name, arity, head.span));
            }
            self.predicates.entry((name, arity)).or_default().push(position);
            self.loaded.positions.insert(clause.span, position);
        }
        self.loaded.clauses.push(clause);
    }
}
