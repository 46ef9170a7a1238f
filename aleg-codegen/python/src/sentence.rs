//! A sentence to parse, and the reading of its chart.

use crate::errors::{WorkFailure, WorkResult};
use crate::grammar::{NativeGrammar, SharedGrammar};
use crate::limits::GivenLimits;
use crate::structure::{NativeStructure, renderer};
use ale_runtime::tools::Notation;
use ale_runtime::{Chart, Description, EdgeId, Error, Limits, RootSymbols, Session, Structure};
use pyo3::prelude::*;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// One call of `parse`. Python keeps this rather than the chart, which can be made again from it.
pub struct ParseCall {
    /// The sentence as it was typed; empty if `words` are given.
    text: String,
    words: Option<Vec<String>>,
    root: Option<String>,
    pub limits: Limits,
    was_parsed: AtomicBool,
}

#[pyclass(frozen, module = "aleg._native")]
pub struct NativeSentence(pub Arc<ParseCall>);

#[pymethods]
impl NativeSentence {
    #[new]
    fn new(
        grammar: &NativeGrammar,
        text: String,
        words: Option<Vec<String>>,
        root: Option<String>,
        limits: Option<GivenLimits>,
    ) -> Self {
        let limits = limits.map_or(grammar.shared.limits, |given| given.over(grammar.shared.limits));
        Self(Arc::new(ParseCall { text, words, root, limits, was_parsed: AtomicBool::new(false) }))
    }
}

impl ParseCall {
    /// Notes that it is being parsed, and says whether it has been before.
    pub fn is_repeated(&self) -> bool {
        self.was_parsed.swap(true, Ordering::Relaxed)
    }

    pub fn words(&self, session: &mut Session) -> Result<Vec<String>, Error> {
        self.words.clone().map_or_else(|| tokenize(session, &self.text), Ok)
    }

    /// The description that its parses must satisfy: the one given, or else the grammar's root symbol.
    pub fn root(&self, session: &Session, symbols: &RootSymbols) -> Result<Option<Description>, Error> {
        match &self.root {
            Some(root) => session.grammar().description(root).map(Some),
            None => symbols.for_sentence(&self.text).map(Option::<&_>::cloned),
        }
    }
}

pub fn tokenize(session: &mut Session, text: &str) -> Result<Vec<String>, Error> {
    let words = session.tokenize(text);
    if words.is_empty() {
        // Only parsing tells a tokeniser that has failed from a sentence without words.
        session.parse_sentence(text)?;
    }
    Ok(words)
}

/// A chart with the parses that the root lets through.
pub struct ParsedChart<'a> {
    pub chart: Chart<'a>,
    pub root: Option<&'a Description>,
    words: &'a [String],
    /// Each parse, with the structure that the root has made of it.
    parses: Vec<(EdgeId, Option<Structure>)>,
    /// Whether no parse is left packed.
    is_whole: bool,
    fingerprints: HashMap<EdgeId, u64>,
}

/// Some of a chart's parses.
#[derive(IntoPyObject)]
pub struct ParseBatch {
    words: Vec<String>,
    count: usize,
    is_whole: bool,
    structures: Vec<NativeStructure>,
    /// Empty, or one for each structure.
    fingerprints: Vec<u64>,
}

impl<'a> ParsedChart<'a> {
    /// Reads a chart into which at `most` so many parses were unpacked.
    pub fn new(
        mut chart: Chart<'a>,
        words: &'a [String],
        root: Option<&'a Description>,
        most: usize,
    ) -> Result<Self, Error> {
        let mut parses: Vec<_> = chart.parses().map(|edge| (edge, None)).collect();
        let is_whole = parses.len() < most;
        if let Some(root) = root {
            parses =
                chart.parses_satisfying(root)?.into_iter().map(|(edge, structure)| (edge, Some(structure))).collect();
            // As on the command line, a parse counts once, with the first way in which it satisfies the root.
            parses.dedup_by_key(|(edge, _)| *edge);
        }
        Ok(Self { chart, root, words, parses, is_whole, fingerprints: HashMap::new() })
    }

    /// The parses at these positions, as far as there are any. They have fingerprints if more are left packed, or if asked.
    pub fn batch(
        &mut self,
        wanted: Range<usize>,
        is_marked: bool,
        grammar: &Arc<SharedGrammar>,
    ) -> WorkResult<ParseBatch> {
        let (count, is_whole) = (self.parses.len(), self.is_whole);
        let (mut structures, mut fingerprints) = (Vec::new(), Vec::new());
        for position in wanted.start..wanted.end.min(count) {
            structures.push(NativeStructure::new(self.structure(position)?, grammar));
            if is_marked || !is_whole {
                fingerprints.push(self.fingerprint(self.parses[position].0)?);
            }
        }
        Ok(ParseBatch { words: self.words.to_vec(), count, is_whole, structures, fingerprints })
    }

    /// The edge of the parse at a position, which must still have the structure that it had.
    pub fn edge_of(&mut self, position: usize, expected: &Structure) -> WorkResult<EdgeId> {
        if position < self.parses.len() && self.structure(position)? == *expected {
            Ok(self.parses[position].0)
        } else {
            Err(WorkFailure::Changed)
        }
    }

    fn structure(&mut self, position: usize) -> Result<Structure, Error> {
        let (edge, structure) = &self.parses[position];
        structure.clone().map_or_else(|| self.chart.structure(*edge), Ok)
    }

    /// A hash of an edge's rules, spans and entries, which unlike its number is the same in every unpacking.
    fn fingerprint(&mut self, top: EdgeId) -> Result<u64, Error> {
        let mut pending = vec![top];
        while let Some(&id) = pending.last() {
            let edge = self.chart.edge(id);
            if let Some(&daughter) = edge.daughters.iter().find(|daughter| !self.fingerprints.contains_key(daughter)) {
                pending.push(daughter);
                continue;
            }
            let mut hasher = DefaultHasher::new();
            (edge.rule, &edge.span).hash(&mut hasher);
            edge.daughters.iter().for_each(|daughter| self.fingerprints[daughter].hash(&mut hasher));
            if edge.daughters.is_empty() {
                renderer(true).structure(&self.chart.structure(id)?, Notation::Json)?.hash(&mut hasher);
            }
            self.fingerprints.insert(id, hasher.finish());
            pending.pop();
        }
        Ok(self.fingerprints[&top])
    }
}
