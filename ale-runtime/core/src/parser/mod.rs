//! Filling the chart, from right to left and in ALE's depth-first order.

use crate::chart::{EdgeId, EdgeRecord, Opening, PlacedEmpty, Standing};
use crate::machine::{Demands, Fault, Machine};
use crate::store::Cells;

/// Says whether an edge is to enter the chart. Edges come to it in the order of their first words, from the right.
pub type EdgeGate<'a> = &'a mut dyn FnMut(&mut Machine, &EdgeRecord) -> Result<bool, Fault>;

/// Fills the machine's chart with the edges that pass the gate, or with all. Each word must have an entry. The
/// work counts towards the limits together with all since the machine was reset.
pub fn fill_chart(machine: &mut Machine, words: &[impl AsRef<str>], gate: Option<EdgeGate>) -> Result<(), Fault> {
    let mut filling = Filling::start(machine, words.len(), gate);
    for (position, word) in words.iter().enumerate().rev() {
        filling.add_word(position as u32, word.as_ref())?;
    }
    Ok(())
}

/// Puts the empty categories and the rules' first frames at the bottom of the store, where they stay.
fn place_standing(machine: &mut Machine) {
    let (tables, native) = (machine.tables.clone(), machine.native);
    let closure = tables.closure(machine.chart.subsumption);
    let mut standing = Standing { for_subsumption: Some(machine.chart.subsumption), ..Standing::default() };
    for (index, empty) in (0..).zip(&closure.empties).filter(|(_, empty)| !empty.subsumed) {
        let root = machine.load(&empty.image);
        let clashes = (native.quick_check)(machine, root);
        standing.empties.push(PlacedEmpty { root, id: EdgeId::of_empty(index), clashes });
    }
    let mut actives = (0..).zip(&closure.actives).peekable();
    for (index, rule) in (0..).zip(&tables.rules) {
        // Those that empty categories have started come first. A prepared rule keeps its place among the others.
        while let Some((number, active)) = actives.next_if(|(_, it)| !it.daughters.is_empty() || it.rule == index) {
            let root = machine.load(&active.image);
            let frame = machine.follow(root).address;
            let Demands { own: mut demands, linked, .. } = native.demands(machine.label(frame));
            if let (Some(linked), Some(latest)) = (linked, active.daughters.last().copied().map(EdgeId::of_empty)) {
                let latest_root = machine.edge_root(latest);
                let cursor = machine.cursor(latest_root, latest, 0, None);
                let waiting = machine.continuing(frame, cursor);
                demands |= linked(machine, waiting);
            }
            let (rule, active) = (active.rule, Some(number));
            standing.openings.push(Opening { frame, demands, rule, active, at_daughter: true });
        }
        if !closure.prepared.contains(&index) {
            let (frame, demands) = (machine.goal(rule.start, &[]), native.demands(rule.start).own);
            let at_daughter = rule.starts_at_daughter;
            standing.openings.push(Opening { frame, demands, rule: index, active: None, at_daughter });
        }
    }
    // ALE tries the last rule first.
    standing.openings.reverse();
    machine.chart.standing = standing;
    machine.chart.blocks.restart_at(machine.top());
}

/// A parse in progress.
struct Filling<'a, 'g> {
    machine: &'a mut Machine,
    gate: Option<EdgeGate<'g>>,
    /// The positions of the standing openings that the newest edge is to be tried on.
    openings: Vec<u32>,
}

impl<'a, 'g> Filling<'a, 'g> {
    fn start(machine: &'a mut Machine, length: usize, gate: Option<EdgeGate<'g>>) -> Self {
        machine.clear();
        if machine.chart.standing.for_subsumption.is_none() {
            place_standing(machine);
        }
        machine.chart.starting.resize(length + 1, 0..0);
        Self { machine, gate, openings: Vec::new() }
    }

    /// Adds every edge that starts at a word.
    fn add_word(&mut self, left: u32, word: &str) -> Result<(), Fault> {
        let first = self.machine.chart.edges.len() as u32;
        let lexicon = self.machine.tables.lexicon.clone();
        for (tag, entry) in (0..).zip(lexicon.entries(word)) {
            let cells = self.machine.load_entry(entry)..self.machine.top();
            let placement = self.machine.chart.blocks.adopt(cells);
            let (right, rule, retracted) = (left + 1, None, false);
            let edge = EdgeRecord { left, right, placement, rule, daughters: 0..0, retracted, tag };
            self.machine.chart.agenda.push(edge);
            while let Some(edge) = self.machine.chart.agenda.pop() {
                if self.gate.as_mut().map_or(Ok(true), |admits| admits(self.machine, &edge))? {
                    self.enter(edge)?;
                }
            }
        }
        self.machine.chart.starting[left as usize] = first..self.machine.chart.edges.len() as u32;
        Ok(())
    }

    /// Enters an edge, and tries it as the first daughter of every rule.
    fn enter(&mut self, edge: EdgeRecord) -> Result<(), Fault> {
        let machine = &mut *self.machine;
        let id = EdgeId::of_edge(machine.chart.edges.len() as u32);
        let cursor = machine.cursor(edge.placement.root, id, edge.right, None);
        let clashes = (machine.native.quick_check)(machine, edge.placement.root);
        machine.chart.at_work.left = edge.left;
        machine.chart.clashes.push(clashes);
        machine.chart.edges.push(edge);
        let waiting = machine.chart.agenda.len();
        let openings = (0..).zip(&machine.chart.standing.openings);
        self.openings.extend(openings.filter(|(_, opening)| opening.demands & clashes == 0).map(|(index, _)| index));
        if let Some(mut sieve) = machine.sieve.take() {
            sieve.sift_openings(machine, &mut self.openings);
            machine.sieve = Some(sieve);
        }
        for index in self.openings.drain(..) {
            let opening = machine.chart.standing.openings[index as usize];
            machine.chart.shortlist.clear();
            machine.chart.at_work.rule = Some(opening.rule);
            machine.chart.at_work.active = opening.active;
            machine.mark();
            let cursor = if opening.at_daughter { cursor } else { machine.cursor_before(Some(cursor)) };
            let frame = machine.continuing(opening.frame, cursor);
            machine.run(Some(frame))?;
        }
        machine.chart.at_work.rule = None;
        // Taking the first mother next gives the edges ALE's depth-first order.
        machine.chart.agenda[waiting..].reverse();
        machine.chart.blocks.settle(&mut machine.store);
        Ok(())
    }
}
