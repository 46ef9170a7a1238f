//! Taking a [`Snapshot`] out of a machine: expanded, with extensional nodes merged and inequations reduced.

use super::Snapshot;
use ale_core::machine::{Cause, Fault, Granularity, Machine};
use ale_core::store::{Cell, Cells, Image, Kept, Located, Ref, TypeId};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    Open,
    Done,
    /// It reaches a cycle through extensional nodes only.
    Cyclic,
}

impl Snapshot {
    /// The structures at `roots` as they are now.
    pub fn take(machine: &mut Machine, roots: &[Ref]) -> Result<Self, Fault> {
        let snapshot = machine.tentatively(|machine| {
            // In a compact copy, every node can be visited by one scan.
            let start = machine.copy_reached(roots, Kept::NOTHING, machine.top());
            let inequations = expand_from(machine, start)?;
            merge_extensional(machine, start);
            let root_count = roots.len();
            let mut roots: Vec<Ref> = (0..root_count as u32).map(|index| start.plus(index)).collect();
            let disjunctions = reduce(machine, &inequations, &roots);
            roots.extend(disjunctions.iter().flatten().flat_map(|&(a, b)| [a, b]));
            let image = machine.capture(&roots);
            machine.charge(image.cells.len());
            machine.check_limits()?;
            Some(Self { image, root_count, disjunctions: disjunctions.iter().map(Vec::len).collect() })
        });
        machine.checked(snapshot)?.ok_or_else(|| machine.fault(Cause::Cancelled))
    }

    /// [`Snapshot::take`] of an image with one root.
    pub fn of_image(machine: &mut Machine, image: &Image) -> Result<Self, Fault> {
        machine.tentatively(|machine| {
            let root = machine.load(image);
            Self::take(machine, &[root])
        })
    }
}

/// Expands every leaf from `start` on, new ones included, and gives the inequations met.
fn expand_from(machine: &mut Machine, start: Ref) -> Option<Vec<Ref>> {
    let mut inequations = Vec::new();
    let mut address = start;
    while address < machine.top() {
        let cell = machine.get(address);
        let is_leaf = cell.is_node() && cell.width() == 0 && cell.ty().is_structure();
        if cell.is_node() && cell.ty() == TypeId::UNEQUAL {
            inequations.push(address);
        } else if is_leaf && machine.signature()[cell.ty()].width > 0 {
            machine.room_for(0)?;
            machine.expand(Located { address, cell });
        }
        address = address.plus(1);
    }
    Some(inequations)
}

/// Merges equal extensional nodes from `start` on: values first, by hashing, then cyclic ones by comparison.
fn merge_extensional(machine: &mut Machine, start: Ref) {
    let mut representatives: Vec<Ref> = (start.index()..machine.top().index()).map(Ref::at).collect();
    let mut visits = vec![Visit::Unseen; representatives.len()];
    let mut known: HashMap<Vec<Cell>, Ref> = HashMap::new();
    let mut cyclic = Vec::new();
    let mut merges = Vec::new();
    let mut pending = Vec::new();
    let index = |node: Located| node.address.index() - start.index();
    let is_extensional = |node: &Located| node.cell.is_node() && machine.is_extensional(node.cell.ty());
    let cells = (start.index()..machine.top().index()).map(Ref::at);
    for first in cells.map(|address| Located { address, cell: machine.get(address) }).filter(is_extensional) {
        pending.push((first, false));
        while let Some((node, returning)) = pending.pop() {
            let values = node.slots().map(|slot| machine.follow(slot));
            if !returning {
                if visits[index(node)] == Visit::Unseen {
                    visits[index(node)] = Visit::Open;
                    pending.push((node, true));
                    pending.extend(values.filter(is_extensional).map(|value| (value, false)));
                }
            } else if values.clone().any(|value| matches!(visits[index(value)], Visit::Open | Visit::Cyclic)) {
                visits[index(node)] = Visit::Cyclic;
                cyclic.push(node.address);
            } else {
                let key = |value: Located| {
                    if value.cell.is_node() { representatives[index(value)].cell() } else { value.cell }
                };
                let equal =
                    *known.entry(values.map(key).chain([node.cell.unwatched()]).collect()).or_insert(node.address);
                visits[index(node)] = Visit::Done;
                representatives[index(node)] = equal;
                if equal != node.address {
                    merges.push((equal, node.address));
                }
            }
        }
    }
    for (kept, absorbed) in merges {
        machine.identify(kept, absorbed);
    }
    let mut distinct: Vec<Ref> = Vec::new();
    for node in cyclic {
        match distinct.iter().find(|&&other| machine.identical(other, node)) {
            Some(&other) => machine.identify(other, node),
            None => distinct.push(node),
        }
    }
}

/// The disjunctions that the inequations come to, less those that nothing can violate any more.
fn reduce(machine: &mut Machine, inequations: &[Ref], roots: &[Ref]) -> Vec<Vec<(Ref, Ref)>> {
    let mut reached = HashSet::new();
    let mut pending = if inequations.is_empty() { Vec::new() } else { roots.to_vec() };
    while let Some(node) = pending.pop() {
        let node = machine.follow(node);
        if node.cell.is_node() && reached.insert(node.address) {
            pending.extend(node.slots());
        }
    }
    let (mut disjunctions, mut seen) = (Vec::new(), HashSet::new());
    for inequation in inequations {
        let mut pairs = Vec::new();
        let open =
            machine.differences(inequation.slot(0), inequation.slot(1), Granularity::Every, |a, b| pairs.push((a, b)));
        let alive = |node: Ref| reached.contains(&node) || machine.is_extensional(machine.get(node).ty());
        let mut key: Vec<_> = pairs.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
        key.sort_unstable();
        if open && pairs.iter().all(|&(a, b)| alive(a) && alive(b)) && seen.insert(key) {
            disjunctions.push(pairs);
        }
    }
    disjunctions
}
