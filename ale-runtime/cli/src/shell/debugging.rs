//! The debugger's commands.

use super::ports::Visit;
use super::solve::{Call, unknown};
use super::{Flow, Shell, Stop};
use ale_api::Description;
use ale_api::session::update;
use ale_core::machine::Machine;
use ale_core::store::Image;
use ale_eval::SCRATCH;
use ale_syntax::{Name, Reader, Span};
use ale_tools::debug::{KINDS, Port, Step, Trace};
use std::path::Path;

/// An entry as the grammar's files have it.
struct Base {
    word: Name,
    span: Span,
    description: Description,
    /// The words of the sentence that come from it.
    derived: Vec<String>,
}

impl Shell {
    /// `drec`, `dquery` and `dgen`.
    pub(super) fn debug(&mut self, call: &Call) -> Flow {
        self.trace = Some(Trace::new(&self.grammar));
        let solved = match call.name {
            "drec" => self.rec(call),
            "dquery" => self.query(call),
            _ => self.generate(call),
        };
        self.trace = None;
        solved
    }

    /// Evaluates a description from the grammar's files as one step.
    fn trace_description(
        &mut self,
        machine: &mut Machine,
        description: &Description,
        subject: &str,
        step: Step,
    ) -> Result<Vec<Image>, Stop> {
        let Some(trace) = &mut self.trace else { return Ok(Vec::new()) };
        machine.reset();
        ale_eval::install(machine, &trace.with_ports(description, Some((subject, step))))?;
        self.drive(machine, |machine| ale_eval::satisfiers(machine, SCRATCH))
    }

    /// The entries in the grammar's files from which any of `words` come.
    fn base_entries(&mut self, words: &[String]) -> Result<Vec<Base>, Stop> {
        let (grammar, mut machine, mut found) = (self.grammar.clone(), self.grammar.machine(), Vec::new());
        (machine.limits, machine.canceller, machine.host.output) =
            (self.limits, self.canceller.clone(), Box::new(|_: &str| ()));
        for (file, source) in (0..).zip(&grammar.archive().sources) {
            let mut reader = Reader::new(&source.text, file, self.limits.nesting);
            let clauses = std::iter::from_fn(|| reader.next_clause(grammar.operators())).flatten();
            for (base, clause) in clauses.filter_map(|clause| Some((update::word(&clause).ok()?, clause))) {
                if grammar.program().lexical_rules.is_empty() && !words.iter().any(|word| **word == *base) {
                    continue;
                }
                let Ok(description) = update::description(&grammar, &clause, self.limits.nesting) else { continue };
                let closed = match update::close_entry(&mut machine, &base, &description, 0) {
                    Err(ale_api::Error::Cancelled) => return Err(Stop::Abort),
                    closed => closed.unwrap_or_default(),
                };
                let derived = words.iter().filter(|word| closed.iter().any(|entry| *entry.0 == ***word));
                let derived: Vec<String> = derived.cloned().collect();
                found.extend((!derived.is_empty()).then_some(Base {
                    word: base,
                    span: clause.span,
                    description,
                    derived,
                }));
            }
        }
        Ok(found)
    }

    /// In the debugger, derives the entries of `words` again, from right to left, so that their steps can be seen.
    pub(super) fn trace_entries(&mut self, words: &[String]) -> Result<(), Stop> {
        if self.trace.is_none() {
            return Ok(());
        }
        let (entries, mut machine) = (self.base_entries(words)?, self.machine());
        for (_, word) in words.iter().enumerate().rev().filter(|(index, word)| !words[index + 1..].contains(word)) {
            for Base { word: base, span, description, .. } in
                entries.iter().filter(|entry| entry.derived.contains(word))
            {
                let step = Step::new("lex", format!("derive {word} from base entry: {base}"), *span);
                self.trace_phase(&mut machine, &step, |shell, machine| {
                    let step = Step::new("desc", "enforce description on lex entry", *span);
                    for structure in
                        shell.trace_description(machine, description, "lex entry", Step { is_loop: true, ..step })?
                    {
                        shell.drive(machine, |machine| ale_eval::derive(machine, base.clone(), structure))?;
                    }
                    Ok(())
                })?;
            }
        }
        Ok(())
    }

    /// Does `work` as a step that is in no clause.
    fn trace_phase(
        &mut self,
        machine: &mut Machine,
        step: &Step,
        work: impl FnOnce(&mut Self, &mut Machine) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let run = self.trace.as_mut().map_or(0, Trace::new_run);
        let visit = Visit { port: Port::Call, step, run, values: &[], is_steerable: false };
        self.visit(machine, &visit)?;
        work(self, machine)?;
        self.visit(machine, &Visit { port: Port::Exit, ..visit }).map(drop)
    }

    /// Evaluates the empty categories again, and closes the rules under them.
    fn trace_empties(&mut self) -> Result<(), Stop> {
        let (archive, mut machine, mut empties) = (self.grammar.archive().clone(), self.machine(), Vec::new());
        for [desc] in archive.declarations.iter().filter_map(|clause| clause.args("empty")) {
            let step = Step { is_loop: true, ..Step::new("empty", "empty category", desc.span) };
            empties.extend(self.trace_description(&mut machine, &self.description(desc)?, "empty category", step)?);
        }
        if empties.is_empty() {
            return Ok(());
        }
        let (step, subsumption) =
            (Step::new("empty", "close empty categories under rules", Span::default()), self.subsumption);
        self.trace_phase(&mut machine, &step, |shell, machine| {
            shell.drive(machine, |machine| ale_eval::close_empties(machine, &empties, subsumption)).map(drop)
        })
    }

    pub(super) fn dcompile_gram(&mut self, call: &Call) -> Flow {
        if self.reloader.is_some() || !call.args.is_empty() {
            self.reload_files(call)?;
        }
        self.trace = Some(Trace::new(&self.grammar));
        let traced = self.trace_empties();
        self.trace = None;
        traced?;
        if self.proceed(call)? { Ok(true) } else { Err(Stop::Failed) }
    }

    /// `dleash` and `dskip`.
    pub(super) fn filter_steps(&mut self, call: &Call) -> Flow {
        let wrong = || {
            Stop::Error(format!(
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
        let (set, adding) = match call.name {
            "dleash" => (&mut self.controls.unleashed, "-"),
            _ => (&mut self.controls.skipped, "+"),
        };
        set.retain(|kind| !kinds.contains(kind));
        set.extend(kinds.into_iter().filter(|_| sign == adding));
        self.proceed(call)
    }

    pub(super) fn dbreak(&mut self, call: &Call) -> Flow {
        let (sources, line) = (&self.grammar.archive().sources, call.number(call.args.len() - 1)?);
        let mut file = 0;
        if call.args.len() == 2 {
            let name = call.constant(0)?;
            let is_named = |path: &Path| path.ends_with(&*name) || path.with_extension("").ends_with(&*name);
            let found = sources.iter().position(|source| is_named(Path::new(&*source.path)));
            file = found.ok_or_else(|| unknown("grammar file", &name, sources.iter().map(|source| &*source.path)))?;
        }
        if !sources.get(file).is_some_and(|source| (1..=source.text.lines().count()).contains(&line)) {
            return Err(Stop::Error(format!("the file has no line {line}")));
        }
        self.controls.breakpoints.push((file, line));
        self.proceed(call)
    }

    pub(super) fn dclear_bps(&mut self, call: &Call) -> Flow {
        self.controls.breakpoints.clear();
        self.proceed(call)
    }
}
