//! The parser that a grammar has, whether its rules are predicates or structures, and whether it packs or not.

use super::has_word;
use crate::interface::{Interface, TdlCode, hide_tokens};
use ale_core::machine::{Cause, Fault, Machine};
use ale_core::signature::FeatureId;
use ale_core::tables::Limit;
use ale_forest::{ForestParser, PackedChart, PackedForest, Selection, install_sieve};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What parsing keeps from one sentence to the next.
#[derive(Default)]
pub struct ChartFiller {
    /// The features that packing leaves out, besides a TDL grammar's own.
    restrictor: Vec<FeatureId>,
    /// The parser of rules that are structures, with its latest forest.
    structures: Option<Box<ForestParser>>,
    /// The latest forest of rules that are predicates.
    pub(super) predicates: PackedChart,
}

fn tdl_code(machine: &Machine) -> Option<TdlCode> {
    Interface::of(machine.tables()).map(Interface::code)
}

fn unknown_positions(machine: &Machine, words: &[&str]) -> Vec<usize> {
    (0..words.len()).filter(|&position| !has_word(machine.tables(), words[position])).collect()
}

impl ChartFiller {
    /// Fills a machine's chart, and gives the positions of the unknown words. If there are any, it has no parse. Only a TDL
    /// grammar is packed.
    pub fn fill(&mut self, machine: &mut Machine, words: &[impl AsRef<str>]) -> Result<Vec<usize>, Fault> {
        let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
        if tdl_code(machine).is_some() {
            let unknown = self.grow(machine, &words)?;
            self.unpack(machine, &words, &self.forest().select(usize::MAX), usize::MAX)?;
            if machine.chart().readings.as_ref().is_some_and(Vec::is_empty) {
                self.unpack(machine, &words, &self.forest().select_examples(), usize::MAX)?;
            }
            return Ok(unknown);
        }
        let unknown = unknown_positions(machine, &words);
        if unknown.is_empty() {
            install_sieve(machine);
            ale_graph::parse(machine, &words)?;
            hide_tokens(machine);
        }
        Ok(unknown)
    }

    pub(super) fn set_restrictor(&mut self, features: Vec<FeatureId>) {
        *self = Self { restrictor: features, ..Self::default() };
    }

    /// What [`Self::grow`] has made.
    pub(super) fn forest(&self) -> &PackedForest {
        self.structures.as_ref().map_or(&self.predicates.forest, |parser| &parser.forest)
    }

    /// Makes the forest of a sentence, and gives the positions of the unknown words.
    pub(super) fn grow(&mut self, machine: &mut Machine, words: &[&str]) -> Result<Vec<usize>, Fault> {
        if let Some(code) = tdl_code(machine) {
            let mut new_parser =
                || (code.new_parser)(machine, &self.restrictor).expect("a TDL grammar has acyclic rules");
            let parser = self.structures.take().unwrap_or_else(|| Box::new(new_parser()));
            return (code.grow)(self.structures.insert(parser), machine, words);
        }
        let unknown = unknown_positions(machine, words);
        if unknown.is_empty() {
            install_sieve(machine);
            self.predicates = match self.grow_restricted(machine, words)? {
                Some(chart) => chart,
                None => grow_afresh(machine, words, &[])?,
            };
        }
        Ok(unknown)
    }

    /// The forest under the restrictor, if there is one and the rules can do without what it removes.
    fn grow_restricted(&self, machine: &mut Machine, words: &[&str]) -> Result<Option<PackedChart>, Fault> {
        if self.restrictor.is_empty() {
            return Ok(None);
        }
        // No hook of such a grammar writes, so any output is the warning that `cats>` has no list.
        let lacks_list = Arc::new(AtomicBool::new(false));
        let flag = lacks_list.clone();
        let output =
            std::mem::replace(&mut machine.host.output, Box::new(move |_| flag.store(true, Ordering::Relaxed)));
        let outcome = grow_afresh(machine, words, &self.restrictor);
        machine.host.output = output;
        let trouble = match outcome {
            Ok(chart) if !lacks_list.load(Ordering::Relaxed) => return Ok(Some(chart)),
            Ok(_) => "the value of a `cats>` is no list of known length".into(),
            Err(fault) => match &*fault.cause {
                Cause::Limit(excess) if excess.limit != Limit::Time => {
                    let rule = excess.under.and_then(|rule| fault.tables.caption(rule));
                    format!("{} does not come to an end", rule.map_or("parsing", |rule| &rule.title))
                }
                _ => return Err(fault),
            },
        };
        (machine.host.output)(&format!(
            "warning: without the restricted features, {trouble}; this sentence is packed with all features instead\n"
        ));
        Ok(None)
    }

    /// Fills the chart from a part of the forest. It may stop at `most` parses.
    pub(super) fn unpack(
        &mut self,
        machine: &mut Machine,
        words: &[&str],
        selection: &Selection,
        most: usize,
    ) -> Result<(), Fault> {
        match (tdl_code(machine), &mut self.structures) {
            (Some(code), Some(parser)) => (code.unpack)(parser, machine, selection, most),
            _ => self.predicates.unpack(machine, words, selection).map(|()| hide_tokens(machine)),
        }
    }
}

fn grow_afresh(machine: &mut Machine, words: &[&str], restrictor: &[FeatureId]) -> Result<PackedChart, Fault> {
    machine.reset();
    PackedChart::grow(machine, words, restrictor)
}
