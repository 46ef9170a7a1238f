//! Conditional compilation: `:- if(Goal).`, `:- elif(Goal).`, `:- else.` and `:- endif.`

use super::Loader;
use super::directives::file_name;
use super::files::Request;
use super::modules::is_known_library;
use ale_syntax::{Code, Diagnostic, SourceTerm, Span};

/// The flags that tell one Prolog system from another.
const SYSTEM_FLAGS: &[&str] = &["dialect", "version", "version_data", "language", "system_type", "host_type"];

#[derive(Clone, Copy, PartialEq)]
enum BranchState {
    Reading,
    /// No condition has held yet.
    Waiting,
    /// An earlier branch was read, or the whole section is inside a branch that is not.
    Finished,
}

/// An `if` that has had no `endif` yet.
struct Section {
    opened_at: Span,
    else_at: Option<Span>,
    state: BranchState,
}

/// The open sections of one file, outermost first.
#[derive(Default)]
pub(super) struct Conditionals(Vec<Section>);

impl Conditionals {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|section| section.state != BranchState::Reading)
    }

    /// The errors for what is still open at the end of the file.
    pub fn unclosed(self) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|section| {
            Diagnostic::new(Code::UnbalancedConditional, section.opened_at, "this `if` has no `endif`")
                .help("end the section with `:- endif.` in the same file")
        })
    }
}

impl Loader<'_> {
    /// Carries out `clause` if it is one of the four directives, and tells whether it was.
    pub(super) fn conditional(&mut self, open: &mut Conditionals, clause: &SourceTerm) -> bool {
        let Some((keyword, condition)) = clause.args(":-").and_then(|[goal]| goal.functor()) else { return false };
        let span = clause.span;
        match (keyword, condition) {
            ("if", [condition]) => {
                let state = if open.is_skipping() { BranchState::Finished } else { self.decide(condition) };
                open.0.push(Section { opened_at: span, else_at: None, state });
            }
            ("elif", [_]) | ("else" | "endif", []) if open.0.is_empty() => {
                let message = format!("this `{keyword}` has no `if` before it in its file");
                self.diagnostics.push(Diagnostic::new(Code::UnbalancedConditional, span, message));
            }
            ("endif", []) => _ = open.0.pop(),
            ("elif", [_]) | ("else", []) => {
                let Some(section) = open.0.last_mut() else { return true };
                if let Some(earlier) = section.else_at {
                    let error = Diagnostic::new(Code::UnbalancedConditional, span, format!("`{keyword}` after `else`"));
                    self.diagnostics.push(error.also(earlier, "this branch must be the last"));
                }
                section.else_at = section.else_at.or(condition.is_empty().then_some(span));
                section.state = match (section.state, condition) {
                    (BranchState::Waiting, [condition]) => self.decide(condition),
                    (BranchState::Waiting, _) => BranchState::Reading,
                    _ => BranchState::Finished,
                };
            }
            _ => return false,
        }
        true
    }

    fn decide(&mut self, condition: &SourceTerm) -> BranchState {
        let mut condition = condition.clone();
        self.answer_own_questions(&mut condition);
        let holds = self.succeeds(&condition).unwrap_or_else(|mistake| {
            self.diagnostics.push(mistake.also(condition.span, "so this condition counts as false"));
            false
        });
        if holds { BranchState::Reading } else { BranchState::Waiting }
    }

    /// Replaces the goals that only the loader can answer by their answers.
    fn answer_own_questions(&mut self, goal: &mut SourceTerm) {
        let span = goal.span;
        let truth = |holds| SourceTerm::atom(if holds { "true" } else { "fail" }, span);
        *goal = match goal.functor() {
            Some(("," | ";" | "->" | "\\+" | "not" | "catch", _)) => {
                return goal.parts_mut().for_each(|part| self.answer_own_questions(part));
            }
            Some(("exists_source", [file])) => truth(match file_name(file) {
                Some(name) => {
                    let path = self.folders[span.file as usize].join(name);
                    let path = self.completed(&path, Request::Consult);
                    let exists = self.files.is_file(&path);
                    if !exists {
                        self.note_missing(&path);
                    }
                    exists
                }
                None => is_known_library(file),
            }),
            Some(("current_prolog_flag" | "prolog_flag", [flag, value])) if flag.is_atom("double_quotes") => {
                SourceTerm::compound("=", vec![value.clone(), SourceTerm::atom(self.double_quotes.name(), span)], span)
            }
            Some(("current_prolog_flag" | "prolog_flag", [flag, _]))
                if SYSTEM_FLAGS.iter().any(|name| flag.is_atom(name)) =>
            {
                let warning = Diagnostic::new(Code::IgnoredDirective, span, "this asks which Prolog system is running");
                self.diagnostics.push(warning.label("aleg is none of them, so it fails"));
                truth(false)
            }
            _ => return,
        };
    }
}
