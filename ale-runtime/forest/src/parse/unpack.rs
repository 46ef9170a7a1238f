//! The third stage: building the derivations in the forest again with whole structures, from the bottom up.

use super::forest::{Forest, Making, PhraseId};
use super::{Parsing, daughter, mother};
use crate::graph::Restrictor;
use crate::rulebook::Rulebook;
use ale_core::chart::{EdgeId, EdgeRecord};
use ale_core::machine::Machine;
use ale_core::store::Ref;
use std::ops::Range;

/// Stands for the root of a reading whose structure was not kept. There can be very many, and few are looked at.
const NOT_KEPT: Ref = Ref::at(0);

/// Where an edge's structure is in the store. That of a reading may have to be built again, so the caller must undo this.
pub fn edge_root(machine: &mut Machine, id: EdgeId) -> Ref {
    let root = machine.edge_root(id);
    let tables = machine.tables().clone();
    let (Some(book), Some(index), NOT_KEPT) = (Rulebook::of(&tables), id.index(), root) else { return root };
    let edge = &machine.chart().edges()[index];
    let (rule, daughters) = (edge.rule.unwrap_or_default(), machine.chart().daughters_of(edge).to_vec());
    let loaded = machine.load(&book.rules[rule as usize].image);
    for (position, id) in daughters.into_iter().enumerate() {
        let structure = machine.edge_root(id);
        // It has succeeded before. Should it reach a limit now, the caller finds the fault.
        machine.unify(daughter(loaded, position), structure);
    }
    mother(loaded)
}

/// What is wanted of a phrase.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    /// Every derivation, as a daughter of others.
    All,
    /// The derivations that are readings.
    Readings,
    /// One derivation, to show what was found.
    Example,
}

/// The phrases that `tops` are built on, and those themselves, each after all that it is built on.
fn bottom_up(forest: &Forest, tops: &[PhraseId], is_daughter: &mut [bool]) -> Vec<PhraseId> {
    let mut order = Vec::new();
    let mut seen = vec![false; forest.phrases.len()];
    let mut pending: Vec<(PhraseId, bool)> = tops.iter().rev().map(|&top| (top, false)).collect();
    while let Some((phrase, returning)) = pending.pop() {
        if returning {
            order.push(phrase);
        } else if !std::mem::replace(&mut seen[phrase], true) {
            pending.push((phrase, true));
            for making in &forest.phrases[phrase].makings {
                let Making::Rule { daughters, .. } = making else { continue };
                for &below in daughters {
                    is_daughter[below] = true;
                    pending.push((below, false));
                }
            }
        }
    }
    order
}

/// A rule that is being tried on every choice of its daughters' derivations.
struct Crossing<'a> {
    rule: u32,
    loaded: Ref,
    span: Range<usize>,
    wanted: Wanted,
    choices: Vec<&'a [EdgeId]>,
    chosen: Vec<EdgeId>,
    made: &'a mut Vec<EdgeId>,
}

impl Parsing<'_> {
    /// Gives the readings.
    pub(super) fn unpack(&mut self, forest: &Forest) -> Option<Vec<EdgeId>> {
        let phrases = (0..forest.phrases.len()).filter(|&phrase| !forest.phrases[phrase].makings.is_empty());
        let mut tops: Vec<PhraseId> = phrases.clone().collect();
        tops.retain(|&top| forest.phrases[top].span.len() == self.length && self.is_root(forest.phrases[top].root));
        let mut is_daughter = vec![false; forest.phrases.len()];
        let mut edges: Vec<Vec<EdgeId>> = vec![Vec::new(); forest.phrases.len()];
        let mut readings = Vec::new();
        for phrase in bottom_up(forest, &tops, &mut is_daughter) {
            let wanted = if is_daughter[phrase] { Wanted::All } else { Wanted::Readings };
            edges[phrase] = self.derivations(forest, phrase, &edges, wanted)?;
            if forest.phrases[phrase].span.len() == self.length && tops.contains(&phrase) {
                for &edge in &edges[phrase] {
                    let root = self.machine.edge_root(edge);
                    if root == NOT_KEPT || self.is_root(root) {
                        readings.push(edge);
                    }
                }
            }
        }
        if readings.is_empty() {
            for phrase in bottom_up(forest, &phrases.collect::<Vec<_>>(), &mut is_daughter) {
                if edges[phrase].is_empty() {
                    edges[phrase] = self.derivations(forest, phrase, &edges, Wanted::Example)?;
                }
            }
        }
        self.count_attempt(None)?;
        Some(readings)
    }

    /// The edges that a phrase stands for, given those of the phrases that it is built on.
    fn derivations(
        &mut self,
        forest: &Forest,
        phrase: PhraseId,
        edges: &[Vec<EdgeId>],
        wanted: Wanted,
    ) -> Option<Vec<EdgeId>> {
        let phrase = &forest.phrases[phrase];
        let mut made = Vec::new();
        for making in &phrase.makings {
            let (rule, daughters) = match making {
                _ if wanted == Wanted::Example && !made.is_empty() => break,
                Making::Word(edge) => {
                    made.push(*edge);
                    continue;
                }
                Making::Rule { rule, daughters } => (*rule, daughters),
            };
            self.parser.copier.start(self.machine.top(), self.machine.top());
            let mark = self.machine.mark();
            let loaded = self.machine.load(&self.book.rules[rule as usize].image);
            let choices = daughters.iter().map(|&below| &edges[below][..]).collect();
            let span = phrase.span.clone();
            let outcome =
                self.cross(&mut Crossing { rule, loaded, span, wanted, choices, chosen: Vec::new(), made: &mut made });
            self.machine.restore(mark);
            outcome?;
            self.parser.copier.settle(self.machine);
        }
        Some(made)
    }

    /// Tries each choice for the next daughter, with those before it still unified. It recurses once for each daughter.
    fn cross(&mut self, crossing: &mut Crossing) -> Option<()> {
        let position = crossing.chosen.len();
        let Some(&choices) = crossing.choices.get(position) else { return self.finish(crossing) };
        for &edge in choices {
            if crossing.wanted == Wanted::Example && !crossing.made.is_empty() {
                break;
            }
            self.count_attempt(Some(crossing.rule))?;
            let mark = self.machine.mark();
            let structure = self.machine.edge_root(edge);
            if self.machine.unify(daughter(crossing.loaded, position), structure).is_some() {
                crossing.chosen.push(edge);
                self.cross(crossing)?;
                crossing.chosen.pop();
            }
            self.machine.restore(mark);
        }
        Some(())
    }

    /// Makes an edge of a rule that has all its daughters, unless it is cyclic or is not wanted.
    fn finish(&mut self, crossing: &mut Crossing) -> Option<()> {
        let mother = mother(crossing.loaded);
        if crossing.wanted == Wanted::Readings && !self.is_root(mother) {
            return Some(());
        }
        let before = self.parser.copier.waiting();
        let Some(mut root) = self.parser.copier.copy(self.machine, mother, &Restrictor::default()) else {
            return Some(());
        };
        if crossing.wanted == Wanted::Readings {
            self.parser.copier.keep_first(before);
            root = NOT_KEPT;
        }
        self.machine.hold(size_of::<EdgeRecord>() + (crossing.chosen.len() + 1) * size_of::<EdgeId>());
        let chart = self.machine.chart_mut();
        let edge = chart.record(crossing.span.clone(), root, Some(crossing.rule), &crossing.chosen);
        chart.reveal(edge);
        crossing.made.push(edge);
        Some(())
    }
}
