//! The debugger's commands.

use super::Invocation;
use super::queries::description;
use super::reload::compile_gram;
use crate::shell::answers::{Response, Successes};
use crate::shell::watch::{Debugger, debugged};
use crate::shell::{Interruption, Shell};
use ale_api::Description;
use ale_api::session::update;
use ale_core::machine::Machine;
use ale_core::store::Image;
use ale_eval::SCRATCH;
use ale_syntax::{Name, Reader, Source, Span};
use ale_tools::debug::{KINDS, Step};
use ale_tools::observe::Line;
use std::path::Path;

/// An entry as the grammar's files have it.
struct BaseEntry {
    word: Name,
    span: Span,
    description: Description,
    /// The words of the sentence that come from it.
    derived: Vec<String>,
}

/// Evaluates a description from the grammar's files as one step.
fn trace_description(
    debugger: &Debugger,
    machine: &mut Machine,
    description: &Description,
    subject: &str,
    step: Step,
) -> Result<Vec<Image>, Interruption> {
    machine.reset();
    debugger.install(machine, description, Some((subject, Step { is_loop: true, ..step })))?;
    debugged(machine, Some(debugger), |machine| ale_eval::satisfiers(machine, SCRATCH))
}

/// The entries in the grammar's files from which any of `words` come.
fn base_entries(shell: &Shell, words: &[String]) -> Result<Vec<BaseEntry>, Interruption> {
    let grammar = shell.grammar();
    let mut machine = grammar.machine();
    machine.limits = shell.limits;
    machine.canceller = shell.canceller.clone();
    machine.host.output = Box::new(|_: &str| ());
    let mut found = Vec::new();
    for (file, source) in (0..).zip(&grammar.archive().sources) {
        let mut reader = Reader::new(&source.text, file, shell.limits.nesting);
        let clauses = std::iter::from_fn(|| reader.next_clause(grammar.operators())).flatten();
        for (base, clause) in clauses.filter_map(|clause| Some((update::word(&clause).ok()?, clause))) {
            if grammar.program().lexical_rules.is_empty() && !words.iter().any(|word| **word == *base) {
                continue;
            }
            let Ok(description) = update::description(&grammar, &clause, shell.limits.nesting) else { continue };
            let closed = match update::close_entry(&mut machine, &base, &description, 0) {
                Err(ale_api::Error::Cancelled) => return Err(Interruption::Abort),
                closed => closed.unwrap_or_default(),
            };
            let derived = words.iter().filter(|word| closed.iter().any(|(derived, _)| **derived == ***word));
            let derived: Vec<String> = derived.cloned().collect();
            if !derived.is_empty() {
                found.push(BaseEntry { word: base, span: clause.span, description, derived });
            }
        }
    }
    Ok(found)
}

/// Derives the entries of `words` again, from right to left, so that their steps can be seen.
pub(super) fn trace_entries(shell: &Shell, debugger: &Debugger, words: &[String]) -> Result<(), Interruption> {
    let entries = base_entries(shell, words)?;
    let mut machine = shell.machine(Some(debugger));
    for (_, word) in words.iter().enumerate().rev().filter(|(index, word)| !words[index + 1..].contains(word)) {
        for base in entries.iter().filter(|entry| entry.derived.contains(word)) {
            let step = Step::new("lex", format!("derive {word} from base entry: {}", base.word), base.span);
            debugger.phase(&mut machine, &step, |machine| {
                let step = Step::new("desc", "enforce description on lex entry", base.span);
                for structure in trace_description(debugger, machine, &base.description, "lex entry", step)? {
                    debugged(machine, Some(debugger), |machine| {
                        ale_eval::derive(machine, base.word.clone(), structure)
                    })?;
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}

/// Evaluates the empty categories again, and closes the rules under them.
fn trace_empties(shell: &Shell) -> Result<(), Interruption> {
    shell.require_source("the steps of its empty categories")?;
    let debugger = Debugger::new(shell);
    let mut machine = shell.machine(Some(&debugger));
    let mut empties = Vec::new();
    for [desc] in shell.grammar().archive().declarations.iter().filter_map(|clause| clause.args("empty")) {
        let step = Step::new("empty", "empty category", desc.span);
        empties.extend(trace_description(&debugger, &mut machine, &description(shell, desc)?, "empty category", step)?);
    }
    if empties.is_empty() {
        return Ok(());
    }
    let step = Step::new("empty", "close empty categories under rules", Span::default());
    let subsumption = shell.settings.with(|settings| settings.subsumption);
    debugger.phase(&mut machine, &step, |machine| {
        debugged(machine, Some(&debugger), |machine| ale_eval::close_empties(machine, &empties, subsumption)).map(drop)
    })
}

pub(super) fn dcompile_gram(shell: &Shell, call: &Invocation) -> Response {
    if shell.loaded.with(|loaded| loaded.reloader.is_some()) || !call.args.is_empty() {
        compile_gram(shell, call)?;
    }
    trace_empties(shell)?;
    Ok(Successes::yes())
}

/// `dleash` and `dskip`.
pub(super) fn filter_steps(shell: &Shell, call: &Invocation) -> Response {
    let wrong = || {
        Interruption::Mistake(format!(
            "expected `{}(+Kind)` or `-Kind`, with `all` or one of: {}",
            call.name,
            KINDS.join(" ")
        ))
    };
    let Some((sign @ ("+" | "-"), [kind])) = call.args[0].functor() else { return Err(wrong()) };
    let kinds: Vec<&str> = KINDS.into_iter().filter(|name| kind.is_atom(name) || kind.is_atom("all")).collect();
    if kinds.is_empty() {
        return Err(wrong());
    }
    shell.settings.with(|settings| {
        let (set, adding) = match call.name {
            "dleash" => (&mut settings.controls.unleashed, "-"),
            _ => (&mut settings.controls.skipped, "+"),
        };
        set.retain(|kind| !kinds.contains(kind));
        if sign == adding {
            set.extend(kinds);
        }
    });
    Ok(Successes::yes())
}

pub(super) fn dbreak(shell: &Shell, call: &Invocation) -> Response {
    let grammar = shell.grammar();
    let sources = &grammar.archive().sources;
    let line = call.number(call.args.len() - 1)?;
    let mut file = 0;
    if call.args.len() == 2 {
        let name = call.constant(0)?;
        let is_named = |path: &Path| path.ends_with(&*name) || path.with_extension("").ends_with(&*name);
        let found = sources.iter().position(|source| is_named(Path::new(&*source.path)));
        file = found
            .ok_or_else(|| Interruption::unknown("grammar file", &name, sources.iter().map(|source| &*source.path)))?;
    }
    let last_line = |source: &Source| match source.text.len() {
        0 => source.line_number(u32::MAX),
        _ => source.text.lines().count(),
    };
    if !sources.get(file).is_some_and(|source| (1..=last_line(source)).contains(&line)) {
        return Err(Interruption::Mistake(format!("the file has no line {line}")));
    }
    shell.settings.with(|settings| settings.controls.breakpoints.push(Line { file, number: line }));
    Ok(Successes::yes())
}

pub(super) fn dclear_bps(shell: &Shell, _: &Invocation) -> Response {
    shell.settings.with(|settings| settings.controls.breakpoints.clear());
    Ok(Successes::yes())
}
