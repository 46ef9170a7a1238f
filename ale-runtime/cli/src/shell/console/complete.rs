//! Completion of commands and of the grammar's names.

use crate::shell::commands::COMMANDS;
use ale_api::Grammar;
use ale_ir::program::Space;
use ale_syntax::quote_atom;
use rustyline::completion::{Completer, FilenameCompleter};

/// The names of a grammar, for the line editor.
pub(super) struct GrammarNames {
    pub(super) grammar: Grammar,
}

impl GrammarNames {
    /// The names that can follow `before`.
    fn after(&self, before: &str) -> Vec<&str> {
        let tables = self.grammar.tables();
        let program = self.grammar.program();
        let types = || tables.signature.types.iter().map(|info| &*info.name);
        let features = || tables.signature.features.iter().map(|info| &*info.name);
        let named = |space| program.symbols.in_space(space).map(|(name, _)| name);
        let rules = || tables.rules.iter().map(|rule| &*rule.name);
        let in_list = before.matches('[').count() > before.matches(']').count();
        match before.trim_start().split(|c| !is_name(c)).next().unwrap_or("") {
            "" | "help" => COMMANDS.iter().map(|command| command.name).collect(),
            _ if before.trim_end().ends_with('@') => named(Space::Macro).collect(),
            "lex" | "retract_lex" | "retractall_lex" => self.grammar.words().collect(),
            "rec" | "drec" | "rec_list" | "rec_best" | "explain" if in_list => self.grammar.words().collect(),
            "rule" | "explain" => rules().collect(),
            "lex_rule" => program.lexical_rules.iter().map(|rule| &*program.predicates[rule.index()].name).collect(),
            "macro" => named(Space::Macro).collect(),
            "show_clause" => named(Space::Relation).collect(),
            "query" | "dquery" => named(Space::Relation).chain(types()).chain(features()).collect(),
            "feature" | "write_feat" | "no_write_feat" => features().collect(),
            "type" | "sub_type" | "unify_type" | "show_type" | "show_cons" | "write_type" | "no_write_type" => {
                types().collect()
            }
            _ => types().chain(features()).chain(named(Space::Function)).collect(),
        }
    }
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Completer for GrammarNames {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &rustyline::Context) -> rustyline::Result<(usize, Vec<String>)> {
        if ["compile", "dcompile", "update_lex"].iter().any(|name| line.starts_with(name)) && line[..at].contains('\'')
        {
            let (start, files) = FilenameCompleter::new().complete_path(line, at)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        let start = line[..at].trim_end_matches(is_name).len();
        let typed = &line[start..at];
        let is_quoted = line[..start].matches('\'').count() % 2 == 1;
        let names = self.after(&line[..start]).into_iter().filter(|name| !name.is_empty() && name.starts_with(typed));
        let mut names: Vec<&str> = names.collect();
        names.retain(|name| !name.contains(ale_api::text::is_steering));
        names.sort_unstable();
        names.dedup();
        Ok((
            start,
            names.into_iter().map(|name| if is_quoted { name.into() } else { quote_atom(name).into() }).collect(),
        ))
    }
}

impl rustyline::hint::Hinter for GrammarNames {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for GrammarNames {}
impl rustyline::validate::Validator for GrammarNames {}
impl rustyline::Helper for GrammarNames {}
