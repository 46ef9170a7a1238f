//! Compiles the grammar that the arguments name, and shows what is wrong with it.

use super::arguments::{GrammarFiles, compile_limits};
use super::{Result, ToolFailure, say};
use crate::{Builder, Checked, Findings, Mode, limits_for_compiling};
use ale_runtime::Grammar;
use ale_syntax::Severity;
use std::env;
use std::io::{IsTerminal, stderr};
use std::path::{Path, PathBuf};

pub fn check(builder: &Builder) -> Result<Checked> {
    builder.check().map_err(|error| ToolFailure::Message(error.to_string()))
}

/// Compiles for a tool that is to write `output`, and shows the diagnostics from `least` up.
pub fn compile(builder: &Builder, least: Severity, output: Option<&Path>) -> Result<Grammar> {
    let Checked { grammar, findings, files, .. } = check(builder)?;
    show(&findings, least);
    if let Some(output) = output {
        super::output::check(output, &files)?;
    }
    grammar.ok_or(ToolFailure::Reported)
}

/// Loads the `-g` files for `command`. Errors are shown in full, and warnings briefly.
pub fn load(files: &GrammarFiles, command: &ale_cli::Command) -> Result<Grammar> {
    load_with(files.builder().subsumption(command.subsumption()), command)
}

/// What the shell's `compile_gram` calls.
pub fn reloader(files: GrammarFiles, command: ale_cli::Command) -> ale_cli::Reloader {
    Box::new(move |reload| {
        // As in ALE, a file's name can lack `.pl`.
        let complete = |path: &PathBuf| {
            let completed = PathBuf::from(format!("{}.pl", path.display()));
            if !path.is_file() && completed.is_file() { completed } else { path.clone() }
        };
        let mut builder = files.builder_of(&reload.files.iter().map(complete).collect::<Vec<_>>());
        builder = builder.files(reload.added.iter().map(complete));
        for (name, bound) in [("lex_rule_depth", reload.lex_rule_depth), ("chain_length", reload.chain_length)] {
            if let Some(bound) = bound {
                builder = builder.source(name, &format!(":- {name}({bound})."));
            }
        }
        builder = match reload.modes {
            Some((true, true)) => builder.mode(Mode::Both),
            Some((true, false)) => builder.mode(Mode::Parse),
            Some(_) => builder.mode(Mode::Generate),
            None => builder,
        };
        let loaded = load_with(builder.subsumption(reload.subsumption), &command);
        if let Err(ToolFailure::Message(message)) = &loaded {
            say(ale_cli::visible(message));
        }
        loaded.ok()
    })
}

fn load_with(builder: Builder, command: &ale_cli::Command) -> Result<Grammar> {
    let asked = command.limits(compile_limits());
    let builder = builder.limits(limits_for_compiling(asked)).nesting(asked.nesting.max(compile_limits().nesting));
    let Checked { grammar, findings, .. } = check(&builder)?;
    match grammar {
        Some(_) => findings.brief().iter().for_each(say),
        None => show(&findings, Severity::Warning),
    }
    grammar.ok_or(ToolFailure::Reported)
}

fn show(findings: &Findings, least: Severity) {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_capable = stderr().is_terminal() && env::var_os("TERM").is_none_or(|term| term != "dumb");
    let text = findings.text(least, !is_set("NO_COLOR") && (is_capable || is_set("CLICOLOR_FORCE")));
    if !text.is_empty() {
        say(text);
    }
}
