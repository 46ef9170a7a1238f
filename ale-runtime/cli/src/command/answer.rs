//! Finding the results of one input.

use super::batch::{self, Answers};
use super::input::Lines;
use super::options::{self, Format, Inputs, LimitOptions, SentenceOptions};
use super::progress::Progress;
use super::render::Page;
use super::root::Roots;
use super::workbench::ExplainOptions;
use super::{Outcome, Stop, output};
use ale_api::session::tokenize::{split, unquote};
use ale_api::{Chart, Description, Error, Grammar, Session};
use ale_core::tables::{Limit, Limits};
use ale_syntax::{Term, is_layout, read_term};
use ale_tools::format::{html, latex};
use std::io::{self, IsTerminal};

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
pub(super) struct Task<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) operation: Operation,
    pub(super) limits: Limits,
    sentences: &'a SentenceOptions,
    roots: Roots,
    pub(super) explain: Option<&'a ExplainOptions>,
}

/// How much was found for one input.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) results: usize,
    pub(super) words: usize,
    pub(super) edges: usize,
}

impl Tally {
    fn of_chart(chart: &Chart, results: usize) -> Self {
        Self { results, words: chart.words().len(), edges: chart.edges().count() }
    }
}

/// Answers every input of a command.
pub(super) fn answer_all(task: &Task, inputs: &Inputs) -> Outcome {
    let (opening, closing) = match inputs.format {
        Format::Tree if task.operation != Operation::Parse => {
            return Err(Stop::Usage("only `parse` has derivations for --format tree".into()));
        }
        Format::Html => (html::OPENING, html::CLOSING),
        Format::Latex => (latex::OPENING, latex::CLOSING),
        _ => ("", ""),
    };
    let style = inputs.style.style(task.grammar, &task.limits);
    let make_worker = || {
        let (mut session, mut page) = (task.session(), Page::new(task, inputs.format, &style));
        move |index: usize, input: &str, answers: &mut Answers| {
            page.begin(input);
            let outcome = match inputs.format {
                Format::Count => task.count(&mut session, input),
                _ => task.show(&mut session, input, &mut page),
            };
            if let Err(error) = &outcome {
                answers.failed = true;
                if inputs.format != Format::Json {
                    let place = if inputs.items.is_empty() { "line" } else { "input" };
                    answers.errors += &format!("error: {place} {}: {error}\n", index + 1);
                }
            }
            page.end(&outcome, &mut answers.text);
        }
    };
    // Where the answers or the typing can be seen, a bar would only be in the way.
    let is_watched = io::stdout().is_terminal() || (inputs.items.is_empty() && io::stdin().is_terminal());
    let progress = if is_watched { Progress::default() } else { Progress::new() };
    let jobs = options::jobs(inputs.jobs, task.grammar);
    output::exit_on_interrupt();
    output::print(opening)?;
    let answered = batch::run(Lines::new(&inputs.items), jobs, task.limits.nesting, progress, make_worker)?;
    output::print(closing).map(|()| answered)
}

impl<'a> Task<'a> {
    /// A task whose parses must satisfy `--root`, or else the grammar's root symbols.
    pub(super) fn new(
        grammar: &'a Grammar,
        operation: Operation,
        limits: &LimitOptions,
        sentences: &'a SentenceOptions,
    ) -> Result<Self, Stop> {
        let mut task = Self::rootless(grammar, operation, limits, sentences);
        if operation == Operation::Parse {
            task.roots = Roots::new(grammar, sentences.root.as_deref(), task.limits.nesting)?;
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
        Self { grammar, operation, limits, sentences, roots: Roots::default(), explain: None }
    }

    pub(super) fn session(&self) -> Session {
        let mut session = self.grammar.session();
        *session.limits_mut() = self.limits;
        if self.sentences.subsumption {
            session.set_subsumption(true);
        }
        session
    }

    pub(super) fn words(&self, session: &Session, sentence: &str) -> Vec<String> {
        if self.sentences.exact { split(sentence).map(str::to_owned).collect() } else { session.tokenize(sentence) }
    }

    fn goal(&self, input: &str) -> Result<(Term, Description), Error> {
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
                let mut chart = session.parse(&self.words(session, input))?;
                let results = match self.roots.for_sentence(input)? {
                    Some(root) => chart.parses_accepting(root)?.len(),
                    None => chart.parses().count(),
                };
                tally = Tally::of_chart(&chart, results);
            }
            Operation::Generate => {
                for sentence in session.generate(input)? {
                    tally.words += sentence?.len();
                    tally.results += 1;
                }
            }
            Operation::Query => {
                let (term, goal) = self.goal(input)?;
                tally.results = session.satisfy(&goal)?.tally().map_err(|error| blame(error, &term))?;
            }
            Operation::Mgsat => tally.results = session.mgsat(input)?.tally()?,
            Operation::Lex => {
                let word = word(session, input);
                tally.results = session.machine().tables().lexicon.entries(&word).len();
            }
        }
        Ok(tally)
    }

    /// Puts every result on `page`.
    fn show(&self, session: &mut Session, input: &str, page: &mut Page) -> Result<Tally, Error> {
        match self.operation {
            _ if input.chars().all(is_layout) => {}
            Operation::Parse => return self.show_parses(session, input, page),
            Operation::Generate => session.generate(input)?.try_for_each(|words| page.sentence(&words?))?,
            Operation::Query => {
                let (term, goal) = self.goal(input)?;
                let shown = session.satisfy(&goal)?.try_for_each(|answer| page.answer(&term, &answer?));
                shown.map_err(|error| blame(error, &term))?;
            }
            Operation::Mgsat => session.mgsat(input)?.try_for_each(|structure| page.satisfier(&structure?))?,
            Operation::Lex => {
                let word = word(session, input);
                session.lex(&word)?.iter().try_for_each(|entry| page.entry(&word, entry))?;
            }
        }
        Ok(Tally::default())
    }

    fn show_parses(&self, session: &mut Session, input: &str, page: &mut Page) -> Result<Tally, Error> {
        let words = self.words(session, input);
        let mut chart = session.parse(&words)?;
        page.words(&words);
        if let Some(root) = self.roots.for_sentence(input)? {
            let mut parses = chart.parses_satisfying(root)?;
            // A parse is one result, in however many ways it satisfies the description.
            parses.dedup_by_key(|parse| parse.0);
            for (edge, structure) in parses {
                page.parse(&mut chart, &words, edge, Some(structure))?;
            }
        } else {
            for edge in chart.parses().collect::<Vec<_>>() {
                page.parse(&mut chart, &words, edge, None)?;
            }
        }
        page.chart(&mut chart, &words)?;
        if let Some(explain) = self.explain {
            let explanation = explain.of(&mut chart, &words, self.roots.for_sentence(input)?, page.results)?;
            explanation.iter().for_each(|explanation| page.explanation(explanation));
        }
        Ok(Tally::of_chart(&chart, 0))
    }
}

/// The word that `input` names, which can be in quotes.
fn word(session: &Session, input: &str) -> String {
    let word = input.trim_matches(is_layout);
    let quoted = unquote(word).filter(|(_, rest)| rest.is_empty() && !session.knows(word));
    quoted.map_or_else(|| word.to_owned(), |quoted| quoted.0)
}

/// Names the goal's predicates in a limit that was reached between answers, when none of them was running.
fn blame(mut error: Error, goal: &Term) -> Error {
    if let Error::Limit { limit, culprit, .. } = &mut error
        && culprit.is_empty()
        && *limit != Limit::Edges
    {
        let literals = goal.operands(",").into_iter().flat_map(|goal| goal.operands(";")).filter_map(Term::functor);
        let names: Vec<_> = literals.map(|(name, args)| format!("predicate `{name}/{}`", args.len())).collect();
        *culprit = names.join(" or ");
    }
    error
}
