//! Taking a [`Structure`] out of a machine: expanded, with extensional nodes merged and inequations reduced.

use super::Structure;
use crate::error::Error;
use crate::hierarchy::TypeId;
use crate::machine::{Granularity, Image, Kept, Machine};
use crate::store::{Cell, Cells, Ref};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    Open,
    Done,
    /// It reaches a cycle through extensional nodes only.
    Cyclic,
}

impl Machine {
    /// The structures at `roots` as they are now.
    pub fn snapshot(&mut self, roots: &[Ref]) -> Result<Structure, Error> {
        let structure = self.tentatively(|machine| {
            // In a compact copy, every node can be visited by one scan.
            let start = machine.store.extend(roots.iter().map(|root| root.cell()));
            machine.evacuate(start, [Kept::NOTHING; 2], start);
            let inequations = machine.expand_from(start)?;
            machine.merge_extensional(start);
            let mut roots: Vec<Ref> = (0..roots.len() as u32).map(|index| start.plus(index)).collect();
            let disjunctions = machine.reduce(&inequations, &roots);
            let root_count = roots.len();
            roots.extend(disjunctions.iter().flatten().flat_map(|&(a, b)| [a, b]));
            let disjunctions = disjunctions.iter().map(Vec::len).collect();
            let image = machine.capture(&roots);
            machine.charge(image.0.len());
            machine.check_limits()?;
            Some(Structure { grammar: machine.grammar.clone(), image, root_count, disjunctions })
        });
        self.checked(structure)?.ok_or(Error::Cancelled)
    }

    /// [`Machine::snapshot`] of an image with one root.
    pub fn snapshot_image(&mut self, image: &Image) -> Result<Structure, Error> {
        self.tentatively(|machine| {
            let root = machine.load(image);
            machine.snapshot(&[root])
        })
    }

    /// Expands every leaf from `start` on, new ones included, and gives the inequations met.
    fn expand_from(&mut self, start: Ref) -> Option<Vec<Ref>> {
        let (mut scan, mut inequations) = (start, Vec::new());
        while scan < self.top() {
            let cell = self.get(scan);
            if cell.is_node() && cell.ty() == TypeId::UNEQUAL {
                inequations.push(scan);
            } else if cell.is_node()
                && cell.width() == 0
                && cell.ty().is_structure()
                && self.signature[cell.ty()].width > 0
            {
                self.room_for(0)?;
                self.expand(scan, cell);
            }
            scan = scan.plus(1);
        }
        Some(inequations)
    }

    /// Merges equal extensional nodes from `start` on: values first, by hashing, then cyclic ones by comparison.
    fn merge_extensional(&mut self, start: Ref) {
        let count = self.top().index() - start.index();
        let mut visits = vec![Visit::Unseen; count];
        let mut known: HashMap<Vec<Cell>, Ref> = HashMap::new();
        let (mut cyclic, mut merges, mut pending) = (Vec::new(), Vec::new(), Vec::new());
        let mut representatives: Vec<Ref> = (0..count as u32).map(|index| start.plus(index)).collect();
        let index = |node: Ref| node.index() - start.index();
        let extensional = |machine: &Self, cell: Cell| cell.is_node() && machine.is_extensional(cell.ty());
        for first in (0..count as u32).map(|offset| start.plus(offset)) {
            if extensional(self, self.get(first)) {
                pending.push((first, false));
            }
            while let Some((node, returning)) = pending.pop() {
                let cell = self.get(node);
                let values = (0..cell.width()).map(|slot| self.follow(node.slot(slot)));
                if !returning {
                    if visits[index(node)] == Visit::Unseen {
                        visits[index(node)] = Visit::Open;
                        pending.push((node, true));
                        pending.extend(values.filter(|value| extensional(self, value.1)).map(|value| (value.0, false)));
                    }
                } else if values.clone().any(|value| matches!(visits[index(value.0)], Visit::Open | Visit::Cyclic)) {
                    visits[index(node)] = Visit::Cyclic;
                    cyclic.push(node);
                } else {
                    let key = values
                        .map(|(at, value)| if value.is_node() { representatives[index(at)].cell() } else { value });
                    let first = *known.entry(key.chain([cell.unwatched()]).collect()).or_insert(node);
                    (visits[index(node)], representatives[index(node)]) = (Visit::Done, first);
                    merges.extend((first != node).then_some((first, node)));
                }
            }
        }
        merges.into_iter().for_each(|(kept, absorbed)| self.identify(kept, absorbed));
        let mut distinct: Vec<Ref> = Vec::new();
        for node in cyclic {
            match distinct.iter().find(|&&other| self.identical(other, node)) {
                Some(&other) => self.identify(other, node),
                None => distinct.push(node),
            }
        }
    }

    /// The disjunctions that the inequations come to, less those that nothing can violate any more.
    fn reduce(&mut self, inequations: &[Ref], roots: &[Ref]) -> Vec<Vec<(Ref, Ref)>> {
        let mut reached = HashSet::new();
        let mut pending = if inequations.is_empty() { Vec::new() } else { roots.to_vec() };
        while let Some(node) = pending.pop() {
            let (node, cell) = self.follow(node);
            if cell.is_node() && reached.insert(node) {
                pending.extend((0..cell.width()).map(|slot| node.slot(slot)));
            }
        }
        let (mut disjunctions, mut seen) = (Vec::new(), HashSet::new());
        for inequation in inequations {
            let mut pairs = Vec::new();
            let open =
                self.differences(inequation.slot(0), inequation.slot(1), Granularity::Every, |a, b| pairs.push((a, b)));
            let alive = |node: Ref| reached.contains(&node) || self.is_extensional(self.get(node).ty());
            let mut key: Vec<_> = pairs.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
            key.sort_unstable();
            if open && pairs.iter().all(|&(a, b)| alive(a) && alive(b)) && seen.insert(key) {
                disjunctions.push(pairs);
            }
        }
        disjunctions
    }
}
