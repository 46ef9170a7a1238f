//! A worker's thread. Charts and searches borrow their session, so each lives in a loop that takes orders until one is
//! about something else.

use crate::errors::WorkResult;
use crate::sentence::{ParseCall, ParsedChart};
use crate::structure::NativeStructure;
use ale_runtime::{Chart, Description, Error, RootSymbols, Session};
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

/// One result of a search.
#[derive(IntoPyObject)]
pub enum SearchResult {
    Structure(NativeStructure),
    Words(Vec<String>),
}

type SessionWork = Box<dyn FnOnce(&mut Session, &RootSymbols, &mut OrderQueue) + Send>;
type ChartWork = Box<dyn FnOnce(Result<&mut ParsedChart, Error>) + Send>;

pub enum WorkOrder {
    /// Work that needs no session, and so leaves a chart or a search as it is.
    Aside(Box<dyn FnOnce() + Send>),
    Session(SessionWork),
    Chart(ChartOrder),
    /// The next result of the search in progress.
    Next(Sender<WorkResult<Option<SearchResult>>>),
}

/// Work on the chart of a sentence, into which at `most` so many parses are unpacked.
pub struct ChartOrder {
    pub call: Arc<ParseCall>,
    pub most: usize,
    pub work: ChartWork,
}

pub struct OrderQueue {
    receiver: Receiver<WorkOrder>,
    /// An order that an inner loop could not serve.
    put_back: Option<WorkOrder>,
}

impl OrderQueue {
    /// The next order that needs a session; `None` once Python has dropped the worker.
    fn next(&mut self) -> Option<WorkOrder> {
        loop {
            match self.put_back.take().or_else(|| self.receiver.recv().ok())? {
                WorkOrder::Aside(work) => work(),
                order => return Some(order),
            }
        }
    }

    /// The next order, if it is about this sentence and `fits`.
    fn next_about(&mut self, parsing: &SentenceInHand, fits: impl Fn(&ChartOrder) -> bool) -> Option<ChartOrder> {
        match self.next()? {
            WorkOrder::Chart(order) if parsing.serves(&order) && fits(&order) => Some(order),
            other => {
                self.put_back = Some(other);
                None
            }
        }
    }

    /// Hands out results for as long as they are asked for.
    pub fn serve_search(&mut self, mut results: impl Iterator<Item = Result<SearchResult, Error>>) {
        while let Some(order) = self.next() {
            let WorkOrder::Next(reply) = order else {
                self.put_back = Some(order);
                return;
            };
            _ = reply.send(results.next().transpose().map_err(Into::into));
        }
    }
}

pub struct WorkerSessions {
    pub main: Session,
    /// For parsing a sentence again, so that its hooks neither write twice nor assert twice in the main session.
    pub spare: Session,
    pub packs: bool,
}

impl WorkerSessions {
    pub fn serve(mut self, receiver: Receiver<WorkOrder>) {
        let symbols = self.main.grammar().root_symbols();
        let mut queue = OrderQueue { receiver, put_back: None };
        while let Some(order) = queue.next() {
            match order {
                WorkOrder::Aside(work) => work(),
                WorkOrder::Session(work) => work(&mut self.main, &symbols, &mut queue),
                WorkOrder::Chart(order) => self.serve_sentence(order, &symbols, &mut queue),
                WorkOrder::Next(reply) => _ = reply.send(Ok(None)),
            }
        }
    }

    fn serve_sentence(&mut self, order: ChartOrder, symbols: &RootSymbols, queue: &mut OrderQueue) {
        let session = if order.call.is_repeated() { &mut self.spare } else { &mut self.main };
        let parsing = match SentenceInHand::new(&order.call, session, symbols, self.packs) {
            Ok(parsing) => parsing,
            Err(error) => return (order.work)(Err(error)),
        };
        if !self.packs {
            return parsing.serve_chart(session.parse(&parsing.words), usize::MAX, order.work, queue);
        }
        let mut forest = match session.forest(&parsing.words) {
            Ok(forest) => forest,
            Err(error) => return (order.work)(Err(error)),
        };
        let mut next = Some(order);
        while let Some(ChartOrder { most, work, .. }) = next {
            let chart = forest.unpack_first(most);
            let has_failed = chart.is_err();
            parsing.serve_chart(chart, most, work, queue);
            if has_failed {
                return;
            }
            next = queue.next_about(&parsing, |order| order.most != most);
        }
    }
}

/// The sentence whose chart or forest a session has.
struct SentenceInHand {
    call: Arc<ParseCall>,
    words: Vec<String>,
    root: Option<Description>,
    is_packed: bool,
    started: Instant,
}

impl SentenceInHand {
    fn new(
        call: &Arc<ParseCall>,
        session: &mut Session,
        symbols: &RootSymbols,
        is_packed: bool,
    ) -> Result<Self, Error> {
        *session.limits_mut() = call.limits;
        let (words, root) = (call.words(session)?, call.root(session, symbols)?);
        Ok(Self { call: call.clone(), words, root, is_packed, started: Instant::now() })
    }

    /// Whether its chart will do for an order. The session's clock has run meanwhile, so an old chart will not.
    fn serves(&self, order: &ChartOrder) -> bool {
        Arc::ptr_eq(&self.call, &order.call) && self.started.elapsed() < self.call.limits.time / 2
    }

    /// Does `work` on the chart of at `most` so many parses, and then any more work on that chart.
    fn serve_chart(&self, chart: Result<Chart, Error>, most: usize, work: ChartWork, queue: &mut OrderQueue) {
        let mut parsed = match chart.and_then(|chart| ParsedChart::new(chart, &self.words, self.root.as_ref(), most)) {
            Ok(parsed) => parsed,
            Err(error) => return work(Err(error)),
        };
        work(Ok(&mut parsed));
        while let Some(order) = queue.next_about(self, |order| !self.is_packed || order.most == most) {
            (order.work)(Ok(&mut parsed));
        }
    }
}
