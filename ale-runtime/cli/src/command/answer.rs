//! Finding the results of one input.

use super::batch::{self, Answers};
use super::input::InputLines;
use super::options::{self, Format, Inputs, LimitOptions, SentenceOptions};
use super::progress::ProgressMeter;
use super::workbench::ExplainOptions;
use super::{CommandResult, EarlyExit, streams};
use ale_api::mrs::NO_MEANING;
use ale_api::session::entries_of;
use ale_api::session::tokenize::{split, unquote};
use ale_api::text::{push_number, write_visible};
use ale_api::{Description, Error, Grammar, RootSymbols, Session, TOO_MUCH_OUTPUT};
use ale_core::tables::{Limit, Limits};
use ale_syntax::{SourceTerm, is_layout, read_term};
use ale_tools::format::{Notation, Sheet};
use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::time::Instant;

/// What is done with each input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Operation {
    Parse,
    Generate,
    Query,
    Mgsat,
    Lex,
}

/// An operation with its settings, shared by all threads.
pub(super) struct Assignment<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) operation: Operation,
    pub(super) limits: Limits,
    sentences: &'a SentenceOptions,
    /// The value of `--root`, which overrides the symbols.
    root: Option<Description>,
    symbols: RootSymbols,
    /// How many results of each input are wanted.
    most: usize,
    pub(super) explain: Option<&'a ExplainOptions>,
}

/// How much was found for one input.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) results: usize,
    pub(super) words: usize,
    pub(super) edges: usize,
}

/// Answers every input of a command.
pub(super) fn answer_all(task: &Assignment, inputs: &Inputs) -> CommandResult {
    let notation = inputs.format.notation();
    if notation == Some(Notation::Tree) && task.operation != Operation::Parse {
        return Err(EarlyExit::Usage("only `parse` has derivations for --format tree".into()));
    } else if (inputs.style.scopes || notation.is_some_and(Notation::is_for_meanings)) && !task.grammar.has_meanings() {
        return Err(EarlyExit::Usage(NO_MEANING.into()));
    }
    if task.operation == Operation::Parse && is_unquoted_sentence(&inputs.items) {
        streams::report(&format!(
            "note: each argument is a sentence; for one sentence, write it in quotes: \"{}\"\n",
            inputs.items.join(" ")
        ));
    }
    let style = inputs.style.style(task.grammar, &task.limits);
    let make_worker = || {
        let mut session = task.session();
        let mut sheet = notation.map(|notation| Sheet::new(notation, &style, task.limits));
        if let Some(sheet) = &mut sheet {
            sheet.most_parses = task.most;
        }
        move |index: usize, input: &str, answers: &mut Answers| {
            let outcome = match &mut sheet {
                Some(sheet) => task.write_results(&mut session, input, sheet, &mut answers.text),
                None => task.write_count(&mut session, input, &mut answers.text),
            };
            if let Err(error) = &outcome {
                answers.failed = true;
                if inputs.format != Format::Json {
                    let place = if inputs.items.is_empty() { "line" } else { "input" };
                    write_visible(&mut answers.errors, &format!("error: {place} {}: {error}", index + 1));
                    answers.errors.push('\n');
                }
            }
        }
    };
    // Where the answers or the typing can be seen, a bar would only be in the way.
    let is_watched = io::stdout().is_terminal() || (inputs.items.is_empty() && io::stdin().is_terminal());
    let progress = if is_watched { ProgressMeter::default() } else { ProgressMeter::new() };
    let jobs = options::jobs(inputs.jobs, task.grammar);
    streams::exit_on_interrupt();
    streams::print(notation.map_or("", Notation::opening))?;
    let answered = batch::run(InputLines::new(&inputs.items), jobs, task.limits.nesting, progress, make_worker)?;
    streams::print(notation.map_or("", Notation::closing)).map(|()| answered)
}

/// Whether the arguments are several single words.
fn is_unquoted_sentence(arguments: &[String]) -> bool {
    arguments.len() > 1 && arguments.iter().all(|argument| split(argument).count() == 1 && !argument.starts_with('['))
}

impl<'a> Assignment<'a> {
    /// A task whose parses must satisfy `--root`, or else the grammar's root symbols.
    pub(super) fn new(
        grammar: &'a Grammar,
        operation: Operation,
        limits: &LimitOptions,
        sentences: &'a SentenceOptions,
    ) -> Result<Self, EarlyExit> {
        let mut task = Self::rootless(grammar, operation, limits, sentences);
        if operation == Operation::Parse {
            task.root = sentences.read_root(grammar, task.limits.nesting)?;
            if task.root.is_none() {
                task.symbols = RootSymbols::read(grammar, task.limits.nesting);
            }
        }
        Ok(task)
    }

    pub(super) fn rootless(
        grammar: &'a Grammar,
        operation: Operation,
        limits: &LimitOptions,
        sentences: &'a SentenceOptions,
    ) -> Self {
        let limits = limits.apply(grammar.tables().settings.limits);
        Self {
            grammar,
            operation,
            limits,
            sentences,
            root: None,
            symbols: RootSymbols::default(),
            most: usize::MAX,
            explain: None,
        }
    }

    /// Wants only the `first` results of each input, which the default limit on results is not to stand in the way of.
    pub(super) fn stop_after(&mut self, first: Option<NonZero<usize>>, given: &LimitOptions) {
        if let Some(first) = first {
            self.most = first.get();
            self.limits.results = given.max_results.unwrap_or(self.limits.results.max(self.most));
        }
    }

    pub(super) fn session(&self) -> Session {
        let mut session = self.grammar.session();
        self.configure(&mut session);
        session
    }

    pub(super) fn configure(&self, session: &mut Session) {
        *session.limits_mut() = self.limits;
        if self.sentences.subsumption {
            session.set_subsumption(true);
        }
    }

    /// The description that the parses of a sentence must satisfy.
    fn root_for(&self, sentence: &str) -> Result<Option<&Description>, Error> {
        if let Some(root) = &self.root {
            return Ok(Some(root));
        }
        self.symbols.for_sentence(sentence).map_err(|error| Error::unsupported(format!("{error}; --root overrides it")))
    }

    pub(super) fn words(&self, session: &Session, sentence: &str) -> Result<Vec<String>, Error> {
        if self.sentences.exact {
            Ok(split(sentence).map(str::to_owned).collect())
        } else {
            session.try_tokenize(sentence)
        }
    }

    fn goal(&self, input: &str) -> Result<(SourceTerm, Description), Error> {
        let term = read_term(input, self.grammar.operators(), self.limits.nesting)?;
        let description = Description::of_goal(self.grammar, &term, self.limits.nesting)?;
        Ok((term, description))
    }

    /// Finds every result and builds none.
    pub(super) fn count(&self, session: &mut Session, input: &str) -> Result<Tally, Error> {
        let mut tally = Tally::default();
        match self.operation {
            _ if input.chars().all(is_layout) => {}
            Operation::Parse => {
                let (words, root) = (self.words(session, input)?, self.root_for(input)?);
                let mut chart = session.parse_first(&words, self.most, root)?;
                let results = match root {
                    Some(root) => chart.first_parses_accepting(root, self.most)?.len(),
                    None => chart.parses().take(self.most).count(),
                };
                tally = Tally { results, words: chart.words().len(), edges: chart.edge_count() };
            }
            Operation::Generate => {
                for sentence in session.generate(input)?.take(self.most) {
                    tally.words += sentence?.len();
                    tally.results += 1;
                }
            }
            Operation::Query => {
                let (term, goal) = self.goal(input)?;
                tally.results = session.satisfy(&goal)?.tally_first(self.most).map_err(|error| blame(error, &term))?;
            }
            Operation::Mgsat => tally.results = session.mgsat(input)?.tally_first(self.most)?,
            Operation::Lex => {
                let word = word(session, input);
                tally.results = entries_of(self.grammar.tables(), &word).len().min(self.most);
            }
        }
        Ok(tally)
    }

    /// Appends a line with the number of results, which is 0 after an error.
    fn write_count(&self, session: &mut Session, input: &str, out: &mut String) -> Result<(), Error> {
        let counted = self.count(session, input).map_err(suggest_fewer);
        push_number(out, counted.as_ref().map_or(0, |tally| tally.results));
        out.push('\n');
        counted.map(drop)
    }

    /// Appends the results, or what the format says of an error.
    fn write_results(
        &self,
        session: &mut Session,
        input: &str,
        sheet: &mut Sheet,
        out: &mut String,
    ) -> Result<(), Error> {
        if self.operation == Operation::Parse {
            sheet.begin_sentence(input);
        } else {
            sheet.begin(input);
        }
        let shown = self.show(session, input, sheet).map_err(suggest_fewer);
        sheet.end(shown.as_ref().err(), out);
        shown
    }

    /// Puts every result on `sheet`.
    fn show(&self, session: &mut Session, input: &str, sheet: &mut Sheet) -> Result<(), Error> {
        match self.operation {
            _ if input.chars().all(is_layout) => {}
            Operation::Parse => return self.show_parses(session, input, sheet),
            Operation::Generate => return self.show_sentences(session, input, sheet),
            Operation::Query => {
                let (term, goal) = self.goal(input)?;
                let shown =
                    session.satisfy(&goal)?.take(self.most).try_for_each(|answer| sheet.answer(&term, &answer?));
                shown.map_err(|error| blame(error, &term))?;
            }
            Operation::Mgsat => {
                session.mgsat(input)?.take(self.most).try_for_each(|structure| sheet.satisfier(&structure?))?
            }
            Operation::Lex => {
                let word = word(session, input);
                Error::unsatisfiable_word(session.grammar(), &word).map_or(Ok(()), Err)?;
                session.lex(&word)?.iter().take(self.most).try_for_each(|entry| sheet.entry(&word, entry))?;
            }
        }
        Ok(())
    }

    fn show_parses(&self, session: &mut Session, input: &str, sheet: &mut Sheet) -> Result<(), Error> {
        let started = self.explain.map(|_| Instant::now());
        let words = self.words(session, input)?;
        let root = self.root_for(input)?;
        // An explanation needs the parses that the root rejects, too.
        let most = if self.explain.is_some() && root.is_some() { usize::MAX } else { self.most };
        let mut chart = session.parse_first(&words, most, root)?;
        sheet.words(&words);
        self.symbols.fact_for(input).into_iter().for_each(|fact| sheet.root(fact));
        sheet.parses(self.grammar, &mut chart, root)?;
        let Some((explain, started)) = self.explain.zip(started) else { return Ok(()) };
        // The parse and its explanation share the limit on time.
        chart.machine.limits.time = self.limits.time.saturating_sub(started.elapsed());
        let explained = explain.of(&mut chart, root, sheet.results());
        chart.machine.limits.time = self.limits.time;
        let explanation = explained.map_err(|error| self.with_whole_time(error))?;
        explanation.map_or(Ok(()), |explanation| sheet.explanation(&explanation, Some(&mut chart)))
    }

    fn show_sentences(&self, session: &mut Session, input: &str, sheet: &mut Sheet) -> Result<(), Error> {
        let started = Instant::now();
        session.generate(input)?.take(self.most).try_for_each(|words| sheet.sentence(&words?))?;
        let Some(explain) = self.explain.filter(|_| sheet.results() == 0) else { return Ok(()) };
        session.limits_mut().time = self.limits.time.saturating_sub(started.elapsed());
        let explained = explain.of_description(session, input);
        session.limits_mut().time = self.limits.time;
        sheet.explanation(&explained.map_err(|error| self.with_whole_time(error))?, None)
    }

    /// Makes an error name the limit on time that was given, rather than the part of it that was left.
    fn with_whole_time(&self, error: Error) -> Error {
        match error {
            Error::Limit { limit: Limit::Time, .. } => Error::beyond(Limit::Time, &self.limits),
            error => error,
        }
    }
}

/// The word that `input` names, which can be in quotes, or else in capitals as in a sentence.
fn word(session: &Session, input: &str) -> String {
    let word = input.trim_matches(is_layout);
    let quoted = unquote(word).filter(|(_, rest)| rest.is_empty() && !session.knows(word));
    quoted.map(|(unquoted, _)| unquoted).or_else(|| session.spelling(word)).unwrap_or_else(|| word.to_owned())
}

/// Says how to ask for less, where there are too many results.
fn suggest_fewer(mut error: Error) -> Error {
    if let Error::Limit { limit, reason, is_worth_raising: false, .. } = &mut error {
        if *limit == Limit::Results {
            reason.push_str("; --first N gives the first N results");
        } else if reason == TOO_MUCH_OUTPUT {
            reason.push_str("; ask for less with --first N or --format count");
        }
    }
    error
}

/// Names the goal's predicates in a limit that was reached between answers, when none of them was running.
fn blame(mut error: Error, goal: &SourceTerm) -> Error {
    if let Error::Limit { limit, culprit, .. } = &mut error
        && culprit.is_empty()
        && *limit != Limit::Edges
    {
        let literals =
            goal.operands(",").into_iter().flat_map(|goal| goal.operands(";")).filter_map(SourceTerm::functor);
        let names: Vec<_> = literals.map(|(name, args)| format!("predicate `{name}/{}`", args.len())).collect();
        *culprit = names.join(" or ");
    }
    error
}
