//! The bottom-up chart parser, which works from right to left.
//!
//! The store holds the empty categories and the rules that they have started, then the edges, then the rule at work.
//! Daughters are matched where they lie and restored by backtracking. Only a finished mother is copied.

mod closure;
mod daughters;
mod mothers;
mod view;

pub use closure::{Active, Closure, Empty};
pub use view::{Chart, Edge, EdgeId};

use crate::codec::codec;
use crate::error::Error;
use crate::label::Label;
use crate::machine::Machine;
use crate::store::{Cell, Cells, Ref};
use crate::structure::Structure;
use crate::syntax::Name;
use crate::tables::Tables;
use std::ops::Range;

/// A phrase structure rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name.
    pub name: Name,
    /// The predicate, of no arguments, that applies it.
    pub start: Label,
    /// Whether that predicate begins by describing the first daughter, rather than with goals or `cats>`.
    pub starts_at_daughter: bool,
    /// A predicate with the same answers that builds the mother first, and so can be started at compile time.
    pub prepared: Option<Label>,
}
codec!(struct Rule { name, start, starts_at_daughter, prepared });

/// An edge as the parser keeps it.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) left: u32,
    pub(crate) right: u32,
    pub(crate) root: Ref,
    /// Its own block of cells, and the oldest cell that it can lead to.
    cells: Range<Ref>,
    reach: Ref,
    pub(crate) rule: Option<u32>,
    /// Its part of [`Parser::daughters`].
    pub(crate) daughters: Range<u32>,
    pub(crate) retracted: bool,
}

/// A rule that waits for a first daughter with words in it.
#[derive(Clone, Copy, Debug)]
struct Opening {
    frame: Ref,
    rule: u32,
    /// Which of the closure's active rules it is, if empty categories have started it.
    active: Option<u32>,
    at_daughter: bool,
    /// What it demands of that daughter, as bits of the quick check.
    demands: u64,
}

/// The parser's part of a machine.
#[derive(Debug, Default)]
pub(crate) struct Parser {
    pub(crate) subsumption: bool,
    /// For which setting of `subsumption` the empty categories and rules are in the store.
    prepared: Option<bool>,
    /// Each empty category's structure, its name, and the demands that it cannot meet.
    empties: Vec<(Ref, EdgeId, u64)>,
    openings: Vec<Opening>,
    /// Where the edges' cells are.
    region: Range<Ref>,
    /// Where each edge's block starts, in ascending order.
    blocks: Vec<Ref>,
    pub(crate) edges: Vec<Record>,
    /// For each edge, the demands that it cannot meet. They are apart from the edges so that scanning them is fast.
    clashes: Vec<u64>,
    pub(crate) daughters: Vec<EdgeId>,
    /// For each position, the edges that start there.
    starting: Vec<Range<u32>>,
    /// Edges that are yet to enter the chart, the next one last.
    agenda: Vec<Record>,
    /// The cells of new mothers, to be appended to the region once the rules have let go of the store.
    mothers: Vec<u32>,
    /// While a mother is copied, the cells of its block that refer to what is being copied.
    patches: Vec<Ref>,
    /// Under subsumption, each edge's structure.
    structures: Vec<Structure>,
    /// The rule at work, where its first daughter with words starts, and which active rule it is.
    pub(crate) rule: Option<u32>,
    left: u32,
    active: Option<u32>,
    /// What the rule at work has found, while the empty categories are being closed.
    closing: Option<Vec<closure::Found>>,
    warned: bool,
}

impl Parser {
    /// Empties the chart, and gives the end of what stays in the store.
    pub(crate) fn reset(&mut self) -> Ref {
        if self.prepared != Some(self.subsumption) {
            (self.prepared, self.region.start) = (None, Ref::default());
        }
        self.region.end = self.region.start;
        self.blocks.clear();
        self.edges.clear();
        self.clashes.clear();
        self.daughters.clear();
        self.starting.clear();
        self.agenda.clear();
        self.mothers.clear();
        self.structures.clear();
        (self.rule, self.closing, self.warned) = (None, None, false);
        self.region.start
    }
}

impl Machine {
    /// Puts the empty categories and the rules' first frames at the bottom of the store, where they stay.
    fn prepare_rules(&mut self, tables: &Tables) {
        let closure = tables.closure(self.parser.subsumption);
        let empties = (0..).zip(&closure.empties).filter(|(_, empty)| !empty.subsumed);
        let place = |(index, empty): (u32, &Empty)| {
            let root = self.load(&empty.image);
            (root, EdgeId::of_empty(index), self.clashes(root))
        };
        self.parser.empties = empties.map(place).collect();
        self.parser.openings.clear();
        for (index, active) in (0..).zip(&closure.actives) {
            let root = self.load(&active.image);
            let frame = self.follow(root).0;
            let demands = tables.native.demands(self.label(frame)).own;
            self.parser.openings.push(Opening {
                frame,
                demands,
                rule: active.rule,
                active: Some(index),
                at_daughter: true,
            });
        }
        for (index, rule) in (0..).zip(&tables.rules).filter(|(index, _)| !closure.prepared.contains(index)) {
            let frame = self.goal(rule.start, &[]);
            self.parser.openings.push(Opening {
                frame,
                rule: index,
                demands: tables.native.demands(rule.start).own,
                active: None,
                at_daughter: rule.starts_at_daughter,
            });
        }
        // ALE tries the last rule first.
        self.parser.openings.reverse();
        self.parser.prepared = Some(self.parser.subsumption);
        self.parser.region = self.top()..self.top();
    }

    /// The demands on daughters that a structure cannot meet.
    #[inline]
    fn clashes(&mut self, root: Ref) -> u64 {
        self.grammar.tables().native.quick_check.map_or(0, |check| check(self, root))
    }

    /// Fills the chart. Each word must have an entry.
    pub(crate) fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<(), Error> {
        self.reset();
        if self.parser.prepared.is_none() {
            self.prepare_rules(self.grammar.clone().tables());
        }
        self.parser.starting.resize(words.len() + 1, 0..0);
        let lexicon = self.lexicon.clone();
        for (position, word) in words.iter().enumerate().rev() {
            let (left, first) = (position as u32, self.parser.edges.len() as u32);
            for entry in lexicon.entries(word.as_ref()) {
                let root = self.load_entry(entry);
                self.parser.blocks.push(root);
                self.parser.region.end = self.top();
                let edge = Record {
                    left,
                    right: left + 1,
                    root,
                    cells: root..self.top(),
                    reach: root,
                    rule: None,
                    daughters: 0..0,
                    retracted: false,
                };
                self.parser.agenda.push(edge);
                while let Some(edge) = self.parser.agenda.pop() {
                    self.add_edge(edge, first as usize)?;
                }
            }
            self.parser.starting[position] = first..self.parser.edges.len() as u32;
        }
        Ok(())
    }

    /// Enters an edge, and tries it as the first daughter of every rule. Edges from `rivals` on start where it does.
    fn add_edge(&mut self, edge: Record, rivals: usize) -> Result<(), Error> {
        #[cfg(feature = "cli")]
        let verdict = if self.observer.is_some() { self.observe_edge(&edge)? } else { None };
        #[cfg(not(feature = "cli"))]
        let verdict = None;
        if verdict == Some(false)
            || (verdict.is_none() && self.parser.subsumption && self.is_subsumed(&edge, rivals)?)
        {
            return Ok(());
        }
        let id = EdgeId::of_edge(self.parser.edges.len() as u32);
        let cursor = self.cursor(edge.root, id, edge.right, None);
        self.parser.left = edge.left;
        let clashes = self.clashes(edge.root);
        self.parser.clashes.push(clashes);
        self.parser.edges.push(edge);
        let waiting = self.parser.agenda.len();
        for index in 0..self.parser.openings.len() {
            let opening = self.parser.openings[index];
            if opening.demands & clashes != 0 {
                continue;
            }
            (self.parser.rule, self.parser.active) = (Some(opening.rule), opening.active);
            self.mark();
            let cursor = if opening.at_daughter { cursor } else { self.cursor_before(Some(cursor)) };
            let frame = self.continuing(opening.frame, cursor);
            self.run(Some(frame))?;
        }
        self.parser.rule = None;
        // Taking the first mother next gives the edges ALE's depth-first order.
        self.parser.agenda[waiting..].reverse();
        self.store.truncate(self.parser.region.end);
        self.store.append(&self.parser.mothers);
        self.parser.mothers.clear();
        self.parser.region.end = self.top();
        Ok(())
    }

    /// Whether an edge of the same span subsumes this one. If none does, those that this one subsumes are retracted.
    fn is_subsumed(&mut self, edge: &Record, rivals: usize) -> Result<bool, Error> {
        let structure = self.snapshot(&[edge.root])?;
        let Parser { edges, structures, .. } = &mut self.parser;
        let rivals = edges[rivals..].iter_mut().zip(&structures[rivals..]);
        let mut work = 0;
        let subsumed =
            rivals.filter(|(rival, _)| rival.right == edge.right && !rival.retracted).rev().any(|(rival, known)| {
                work += known.size();
                let subsumed = known.subsumes(&structure);
                rival.retracted = !subsumed && structure.subsumes(known);
                subsumed
            });
        self.charge(work);
        if !subsumed {
            self.hold(structure.size() * size_of::<Cell>());
            self.parser.structures.push(structure);
        }
        Ok(subsumed)
    }
}
