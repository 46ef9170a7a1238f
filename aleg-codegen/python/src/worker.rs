//! Python's handle on a session, which works on a thread of its own.

use crate::errors::{self, WorkResult};
use crate::grammar::{NativeGrammar, SharedGrammar, choose};
use crate::limits::GivenLimits;
use crate::orders::{ChartOrder, OrderQueue, SearchResult, WorkOrder, WorkerSessions};
use crate::sentence::{self, NativeSentence, ParseBatch, ParsedChart};
use crate::structure::{MrsData, NOTATIONS, NativeStructure, ScopesData, TreeStep, renderer, tree_steps};
use crate::waiting;
use ale_runtime::tools::{Notation, explain_sentence};
use ale_runtime::{Canceller, Error, RootSymbols, Session, Solutions};
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

/// After Ctrl-C, how often and how many times the work is told to stop. It forgets what it is told before it starts.
const CANCEL_INTERVAL: Duration = Duration::from_millis(10);
const MOST_CANCELS: usize = 50;

/// A session. It takes one call at a time, and its thread ends when it is dropped.
#[pyclass(frozen, module = "aleg._native")]
pub struct NativeWorker {
    orders: Sender<WorkOrder>,
    cancellers: [Canceller; 2],
    /// The process that has the thread: the child of a fork does not.
    process: u32,
    /// Whether the thread has panicked, or has not stopped when told to.
    is_lost: AtomicBool,
    grammar: Arc<SharedGrammar>,
}

/// What a search is for.
#[derive(FromPyObject)]
enum SearchGoal {
    #[pyo3(from_item_all)]
    Mgsat { mgsat: String },
    #[pyo3(from_item_all)]
    Query { query: String },
    #[pyo3(from_item_all)]
    Generate { generate: String },
    #[pyo3(from_item_all)]
    GenerateFrom { generate_from: NativeStructure },
    #[pyo3(from_item_all)]
    Unify { unify: [NativeStructure; 2] },
}

type SearchResults<'a> = Box<dyn Iterator<Item = Result<SearchResult, Error>> + 'a>;

impl SearchGoal {
    fn start<'a>(self, session: &'a mut Session, grammar: &'a Arc<SharedGrammar>) -> Result<SearchResults<'a>, Error> {
        let structures = |solutions: Solutions<'a>| -> SearchResults<'a> {
            Box::new(solutions.map(|found| Ok(SearchResult::Structure(NativeStructure::new(found?, grammar)))))
        };
        let sentences = match self {
            Self::Mgsat { mgsat } => return session.mgsat(&mgsat).map(structures),
            Self::Query { query } => return session.query(&query).map(structures),
            Self::Unify { unify: [left, right] } => {
                return session.unify(&left.structure, &right.structure).map(structures);
            }
            Self::Generate { generate } => session.generate(&generate)?,
            Self::GenerateFrom { generate_from } => session.generate_from(&generate_from.structure)?,
        };
        Ok(Box::new(sentences.map(|words| words.map(SearchResult::Words))))
    }
}

/// A parse that Python has: where it was among those that were unpacked, and its structure.
#[derive(FromPyObject)]
struct ParsePlace<'py> {
    sentence: Bound<'py, NativeSentence>,
    most: usize,
    position: usize,
    structure: NativeStructure,
}

#[derive(IntoPyObject)]
struct ExplanationData {
    text: String,
    json: String,
    /// `None` if the page is beyond the limits.
    html: Option<String>,
}

impl NativeWorker {
    /// Gives the order that `make` makes of a place for the reply, and waits for that.
    fn ask<T: Send>(&self, py: Python<'_>, make: impl FnOnce(Sender<WorkResult<T>>) -> WorkOrder) -> PyResult<T> {
        if !self.is_usable() {
            return Err(errors::general(py, "this search cannot go on after a fork or an interruption"));
        }
        let (reply, mut replies) = mpsc::channel();
        _ = self.orders.send(make(reply));
        match waiting::wait(py, &mut replies) {
            Ok(outcome) => outcome.map_err(|failure| failure.into_exception(py)),
            Err(interruption) => {
                let has_stopped = py.detach(move || {
                    let mut outcomes = (0..MOST_CANCELS).map(|_| {
                        self.cancellers.iter().for_each(Canceller::cancel);
                        replies.recv_timeout(CANCEL_INTERVAL).map(drop)
                    });
                    outcomes.find(|outcome| *outcome != Err(RecvTimeoutError::Timeout)) == Some(Ok(()))
                });
                self.is_lost.store(!has_stopped, Ordering::Relaxed);
                // A cancellation that came too late would hit the next work on a kept chart, so that is let go.
                _ = self.orders.send(WorkOrder::Session(Box::new(|_, _, _| ())));
                Err(interruption)
            }
        }
    }

    fn aside<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> WorkResult<T> + Send + 'static,
    ) -> PyResult<T> {
        self.ask(py, |reply| WorkOrder::Aside(Box::new(move || _ = reply.send(work()))))
    }

    fn in_session<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Session, &RootSymbols) -> WorkResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let limits = self.grammar.limits;
        self.ask(py, |reply| {
            WorkOrder::Session(Box::new(move |session, symbols, _| {
                *session.limits_mut() = limits;
                _ = reply.send(work(session, symbols));
            }))
        })
    }

    fn on_chart<T: Send + 'static>(
        &self,
        sentence: &Bound<'_, NativeSentence>,
        most: usize,
        work: impl FnOnce(&mut ParsedChart) -> WorkResult<T> + Send + 'static,
    ) -> PyResult<T> {
        self.ask(sentence.py(), |reply| {
            WorkOrder::Chart(ChartOrder {
                call: sentence.get().0.clone(),
                most,
                work: Box::new(move |parsed| _ = reply.send(parsed.map_err(Into::into).and_then(work))),
            })
        })
    }
}

#[pymethods]
impl NativeWorker {
    #[new]
    fn new(grammar: &NativeGrammar) -> PyResult<Self> {
        let grammar = grammar.shared.clone();
        let mut sessions =
            WorkerSessions { main: grammar.get().session(), spare: grammar.get().session(), packs: grammar.packs };
        sessions.spare.set_output(|_| ());
        let cancellers = [sessions.main.canceller(), sessions.spare.canceller()];
        let (orders, receiver) = mpsc::channel();
        waiting::spawn(grammar.limits.nesting, move || sessions.serve(receiver))?;
        Ok(Self { orders, cancellers, process: std::process::id(), is_lost: AtomicBool::new(false), grammar })
    }

    fn is_usable(&self) -> bool {
        self.process == std::process::id() && !self.is_lost.load(Ordering::Relaxed)
    }

    fn tokenize(&self, py: Python<'_>, text: String) -> PyResult<Vec<String>> {
        self.in_session(py, move |session, _| Ok(sentence::tokenize(session, &text)?))
    }

    fn lex(&self, py: Python<'_>, mut word: String) -> PyResult<Vec<NativeStructure>> {
        let grammar = self.grammar.clone();
        self.in_session(py, move |session, _| {
            if !session.knows(&word)
                && let Ok([spelling]) = <[String; 1]>::try_from(session.tokenize(&word))
            {
                word = spelling;
            }
            Ok(session.lex(&word)?.into_iter().map(|entry| NativeStructure::new(entry, &grammar)).collect())
        })
    }

    fn count(&self, py: Python<'_>, sentence: &NativeSentence) -> PyResult<usize> {
        let call = sentence.0.clone();
        self.in_session(py, move |session, symbols| {
            *session.limits_mut() = call.limits;
            let (words, root) = (call.words(session)?, call.root(session, symbols)?);
            let mut chart = session.parse(&words)?;
            Ok(match root {
                Some(root) => chart.parses_accepting(&root)?.len(),
                None => chart.parses().count(),
            })
        })
    }

    fn parses(
        &self,
        sentence: &Bound<'_, NativeSentence>,
        most: usize,
        start: usize,
        stop: usize,
        is_marked: bool,
    ) -> PyResult<ParseBatch> {
        let grammar = self.grammar.clone();
        self.on_chart(sentence, most, move |parsed| parsed.batch(start..stop, is_marked, &grammar))
    }

    fn tree(&self, place: ParsePlace<'_>) -> PyResult<Vec<TreeStep>> {
        let (ParsePlace { sentence, most, position, structure }, grammar) = (place, self.grammar.clone());
        self.on_chart(&sentence, most, move |parsed| {
            let edge = parsed.edge_of(position, &structure.structure)?;
            Ok(tree_steps(&parsed.chart.tree(edge)?, &grammar))
        })
    }

    fn render_parse(&self, place: ParsePlace<'_>, notation: &str, show_hidden: bool) -> PyResult<String> {
        let (ParsePlace { sentence, most, position, structure }, notation) = (place, choose(notation, &NOTATIONS)?);
        self.on_chart(&sentence, most, move |parsed| {
            let edge = parsed.edge_of(position, &structure.structure)?;
            Ok(renderer(show_hidden).parse(&mut parsed.chart, edge, notation)?)
        })
    }

    fn explain(&self, sentence: &Bound<'_, NativeSentence>, most: usize) -> PyResult<ExplanationData> {
        self.on_chart(sentence, most, |parsed| {
            let explanation = explain_sentence(&mut parsed.chart, parsed.root)?;
            let html = renderer(false).explanation(&mut parsed.chart, parsed.root, &explanation, Notation::Html).ok();
            Ok(ExplanationData { text: explanation.to_string(), json: explanation.to_json(), html })
        })
    }

    /// Starts a search, whose results `advance` gives.
    fn search(&self, py: Python<'_>, goal: SearchGoal, limits: Option<GivenLimits>) -> PyResult<()> {
        let grammar = self.grammar.clone();
        self.ask(py, |reply| {
            WorkOrder::Session(Box::new(move |session: &mut Session, _, queue: &mut OrderQueue| {
                *session.limits_mut() = limits.map_or(grammar.limits, |given| given.over(grammar.limits));
                match goal.start(session, &grammar) {
                    Ok(results) => {
                        _ = reply.send(Ok(()));
                        queue.serve_search(results);
                    }
                    Err(error) => _ = reply.send(Err(error.into())),
                }
            }))
        })
    }

    fn advance(&self, py: Python<'_>) -> PyResult<Option<SearchResult>> {
        self.ask(py, WorkOrder::Next)
    }

    fn render(&self, py: Python<'_>, held: NativeStructure, notation: &str, show_hidden: bool) -> PyResult<String> {
        let notation = choose(notation, &NOTATIONS)?;
        self.aside(py, move || Ok(renderer(show_hidden).structure(&held.structure, notation)?))
    }

    fn text_at(
        &self,
        py: Python<'_>,
        held: NativeStructure,
        root: usize,
        path: Vec<String>,
    ) -> PyResult<Option<String>> {
        self.aside(py, move || Ok(held.text_at(root, &path)))
    }

    fn subsumes(&self, py: Python<'_>, general: NativeStructure, specific: NativeStructure) -> PyResult<bool> {
        self.aside(py, move || Ok(general.structure.subsumes(&specific.structure)))
    }

    fn mrs(&self, py: Python<'_>, held: NativeStructure) -> PyResult<MrsData> {
        self.aside(py, move || Ok(held.structure.mrs()?.into()))
    }

    fn scopes(&self, py: Python<'_>, held: NativeStructure, most: usize) -> PyResult<ScopesData> {
        self.aside(py, move || held.scopes(most))
    }
}
