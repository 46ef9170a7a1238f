//! The third stage: building derivations of the forest again with whole structures, from the bottom up.
//!
//! Short phrases have few derivations, and each gets an edge with a copy of its structure. Nearly all derivations are of
//! phrases that cover more than half of the sentence. No rule has two of those, so each is handed to the rules above it
//! while it is still in place, and is never copied. Cycles are looked for only once a reading is complete.

use super::Parsing;
use super::readings::{BYTES_PER_EDGE, NOT_KEPT};
use crate::packed::{Making, PackedForest, PhraseId, Selection};
use ale_core::chart::EdgeId;
use ale_core::machine::Mark;
use ale_core::store::{Cells, Located, Ref, TypeId};

/// A making, to be tried on every choice of its short daughters' edges.
#[derive(Clone, Copy)]
struct Crossing<'f> {
    phrase: PhraseId,
    making: &'f Making,
    daughters: &'f [PhraseId],
    /// How many choices there are.
    choices: usize,
}

/// A derivation of a long phrase, in the store until its mark is restored.
struct Rung<'f> {
    crossing: Crossing<'f>,
    choice: usize,
    mark: Mark,
    root: Ref,
    ty: TypeId,
    /// Its edge, once a reading has needed one.
    edge: Option<EdgeId>,
    /// The crossing above it and the choice that are to be tried next.
    next: (usize, usize),
}

struct Unpacking<'p, 'a, 'f> {
    parsing: &'p mut Parsing<'a>,
    forest: &'f PackedForest,
    /// For each phrase, how many more derivations of it are wanted.
    quotas: Vec<usize>,
    is_long: Vec<bool>,
    is_top: Vec<bool>,
    /// The edges of each short phrase.
    edges: Vec<Vec<EdgeId>>,
    /// The daughters of the rule at work: their edges from left to right, and their structures in matching order.
    chosen: Vec<EdgeId>,
    roots: Vec<Ref>,
    readings: Vec<EdgeId>,
}

impl Parsing<'_> {
    /// Gives the first `most` readings.
    pub(super) fn unpack(&mut self, forest: &PackedForest, selection: &Selection, most: usize) -> Option<Vec<EdgeId>> {
        let length = selection.tops.first().map_or(usize::MAX, |&top| forest.phrases[top].span.len());
        let mut is_top = vec![false; forest.phrases.len()];
        selection.tops.iter().for_each(|&top| is_top[top] = true);
        let mut unpacking = Unpacking {
            parsing: self,
            forest,
            quotas: selection.quotas.clone(),
            is_long: forest.phrases.iter().map(|phrase| 2 * phrase.span.len() > length).collect(),
            is_top,
            edges: vec![Vec::new(); forest.phrases.len()],
            chosen: Vec::new(),
            roots: Vec::new(),
            readings: Vec::new(),
        };
        unpacking.run(selection, most)?;
        let readings = unpacking.readings;
        self.count_attempt(None)?;
        Some(readings)
    }
}

impl<'f> Unpacking<'_, '_, 'f> {
    fn run(&mut self, selection: &'f Selection, most: usize) -> Option<()> {
        // The crossings of long phrases: those that take each long phrase, and those that take none.
        let mut above: Vec<Vec<Crossing>> = vec![Vec::new(); self.forest.phrases.len()];
        let mut lowest = Vec::new();
        for &phrase in &selection.order {
            for making in &selection.makings[phrase] {
                let daughters = self.forest.daughters_of(making);
                let short = daughters.iter().filter(|&&daughter| !self.is_long[daughter]);
                let choices = short.map(|&daughter| self.edges[daughter].len()).fold(1, usize::saturating_mul);
                let crossing = Crossing { phrase, making, daughters, choices };
                match daughters.iter().find(|&&daughter| self.is_long[daughter]) {
                    Some(&daughter) => above[daughter].push(crossing),
                    None if self.is_long[phrase] => lowest.push(crossing),
                    None => self.make_edges(crossing)?,
                }
            }
        }
        let start = self.parsing.machine.mark();
        let outcome = self.climb(&lowest, &above, most);
        self.parsing.machine.restore(start);
        outcome
    }

    /// Sets the chosen edges to those of a choice. The long daughter's is `long`.
    #[inline]
    fn choose(&mut self, crossing: Crossing, mut choice: usize, long: EdgeId) {
        self.chosen.clear();
        for &daughter in crossing.daughters {
            self.chosen.push(match &self.edges[daughter][..] {
                [] => long,
                [only] => *only,
                edges => {
                    let edge = edges[choice % edges.len()];
                    choice /= edges.len();
                    edge
                }
            });
        }
    }

    /// The structure that a crossing makes with one choice and, if it has a long daughter, that one's structure.
    #[inline]
    fn apply(&mut self, crossing: Crossing, choice: usize, long: Ref) -> Option<Ref> {
        let rule = match *crossing.making {
            Making::Given(word) => return Some(self.parsing.machine.edge_root(EdgeId::of_edge(word))),
            Making::Rule { rule, .. } => rule,
        };
        // No edge of this parser is an empty category, so that name is free.
        self.choose(crossing, choice, EdgeId::of_empty(0));
        let Parsing { machine, book, .. } = &mut *self.parsing;
        let edges = machine.chart().edges();
        let root = |position: usize| self.chosen[position].index().map_or(long, |index| edges[index].placement.root);
        self.roots.clear();
        self.roots.extend(book.rules[rule as usize].matching_order().map(root));
        book.mother(machine, rule, &self.roots)
    }

    /// Adds the edge of a crossing, whose daughters are the chosen edges, unless it is a word and has one.
    fn record(&mut self, crossing: Crossing, root: Ref) -> EdgeId {
        match *crossing.making {
            Making::Given(word) => EdgeId::of_edge(word),
            Making::Rule { rule, .. } => {
                let span = self.forest.phrases[crossing.phrase].span.clone();
                self.parsing.machine.hold(BYTES_PER_EDGE);
                self.parsing.machine.chart_mut().record(span, root, Some(rule), &self.chosen)
            }
        }
    }

    /// Makes the edges of a crossing of a short phrase.
    fn make_edges(&mut self, crossing: Crossing) -> Option<()> {
        for choice in 0..crossing.choices {
            if self.quotas[crossing.phrase] == 0 {
                break;
            }
            self.parsing.count_attempt(crossing.making.rule())?;
            let mark = self.parsing.start_copy();
            let mother = self.apply(crossing, choice, NOT_KEPT);
            if let Some(root) = self.parsing.finish_copy(mark, mother) {
                let edge = self.record(crossing, root);
                self.edges[crossing.phrase].push(edge);
                self.quotas[crossing.phrase] -= 1;
            }
        }
        Some(())
    }

    /// Builds the long phrases depth first, each on the one below it.
    fn climb(&mut self, lowest: &[Crossing<'f>], above: &[Vec<Crossing<'f>>], most: usize) -> Option<()> {
        let mut ladder: Vec<Rung> = Vec::new();
        let mut next_lowest = (0, 0);
        while self.readings.len() < most {
            let (crossings, next, long) = match ladder.last_mut() {
                Some(rung) => (&above[rung.crossing.phrase][..], &mut rung.next, rung.root),
                None => (lowest, &mut next_lowest, NOT_KEPT),
            };
            let (position, choice) = *next;
            let Some(&crossing) = crossings.get(position) else {
                let Some(finished) = ladder.pop() else { break };
                self.parsing.machine.restore(finished.mark);
                continue;
            };
            if choice == crossing.choices || self.quotas[crossing.phrase] == 0 {
                *next = (position + 1, 0);
                continue;
            }
            *next = (position, choice + 1);
            self.parsing.count_attempt(crossing.making.rule())?;
            let mark = self.parsing.machine.mark();
            let Some(root) = self.apply(crossing, choice, long) else {
                self.parsing.machine.restore(mark);
                continue;
            };
            self.quotas[crossing.phrase] -= 1;
            let ty = self.parsing.machine.type_of(root);
            ladder.push(Rung { crossing, choice, mark, root, ty, edge: None, next: (0, 0) });
            if self.is_top[crossing.phrase] && self.parsing.is_root(root) && self.has_no_cycle(&ladder) {
                self.add_reading(&mut ladder);
            }
        }
        Some(())
    }

    /// Whether each rung's structure was acyclic when it was made. Those with an edge are known to have been.
    fn has_no_cycle(&mut self, ladder: &[Rung]) -> bool {
        let Parsing { parser, machine, book } = &mut *self.parsing;
        parser.cycle_finder.start(machine);
        let mut unchecked = ladder.iter().rev().take_while(|rung| rung.edge.is_none());
        match unchecked.position(|rung| !parser.cycle_finder.is_acyclic(machine, rung.root, &book.flat_types)) {
            None => true,
            Some(0) => false,
            Some(_) => self.had_no_cycle(ladder),
        }
    }

    /// The same, where there is a cycle that the highest rung does not reach. A rule that dropped that part may have made it.
    #[cold]
    fn had_no_cycle(&mut self, ladder: &[Rung]) -> bool {
        // The rungs are built again on the daughters as they were, and then the changes are put back.
        let machine = &mut *self.parsing.machine;
        let changes: Vec<Located> = machine.trail().to_vec();
        let mark = machine.mark();
        for change in changes.iter().rev() {
            machine.set(change.address, machine.get(change.address), change.cell);
        }
        let mut long = NOT_KEPT;
        let had_none = ladder.iter().all(|rung| {
            let Some(root) = self.apply(rung.crossing, rung.choice, long) else { return false };
            let Parsing { parser, machine, book } = &mut *self.parsing;
            long = root;
            parser.cycle_finder.start(machine);
            parser.cycle_finder.is_acyclic(machine, root, &book.flat_types)
        });
        self.parsing.machine.restore(mark);
        had_none
    }

    /// Gives every rung an edge, and makes the highest a reading.
    fn add_reading(&mut self, ladder: &mut [Rung]) {
        let mut below = EdgeId::of_empty(0);
        for rung in ladder {
            below = *rung.edge.get_or_insert_with(|| {
                self.choose(rung.crossing, rung.choice, below);
                let edge = self.record(rung.crossing, NOT_KEPT);
                self.parsing.machine.chart_mut().edge_mut(edge).tag = rung.ty.0;
                edge
            });
        }
        self.readings.push(below);
    }
}
