//! Finding out whether a structure is cyclic, without copying it.

use ale_core::machine::Machine;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Cells, Located, Ref, TypeId};

/// For each type, whether its constraint keeps all paths from its nodes short, so that no cycle is on or under one.
///
/// The values of `deleted` features need not satisfy that constraint, and so can become anything.
pub fn flat_types(signature: &Signature, deleted: &[FeatureId]) -> Vec<bool> {
    let mut is_flat = vec![false; signature.types.len()];
    // Whether all of a type's subtypes are flat too.
    let mut stays_flat = is_flat.clone();
    is_flat[TypeId::ATOM.index()] = true;
    stays_flat[TypeId::ATOM.index()] = true;
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for ty in signature.type_ids().rev().filter(|&ty| ty != TypeId::ATOM) {
            let template = signature.template(ty);
            let has_flat_value = |&(feature, _): &(FeatureId, TypeId)| {
                let value = template.map(|template| template.follow(Ref::at(0).slot(signature[feature].slot)).cell);
                !deleted.contains(&feature) && value.is_some_and(|value| stays_flat[value.ty().index()])
            };
            let flat = signature[ty].features.iter().all(has_flat_value);
            let stays = flat && signature[ty].children.iter().all(|child| stays_flat[child.index()]);
            has_grown |= stays != stays_flat[ty.index()];
            (is_flat[ty.index()], stays_flat[ty.index()]) = (flat, stays);
        }
    }
    is_flat
}

/// A node whose values are being searched.
#[derive(Clone, Copy)]
struct NodeInSearch {
    node: Ref,
    next: Ref,
    end: Ref,
}

impl NodeInSearch {
    #[inline(always)]
    fn of(node: Located) -> Self {
        Self { node: node.address, next: node.slot(0), end: node.slot(node.cell.width()) }
    }
}

/// The working memory for the search.
#[derive(Default)]
pub(crate) struct CycleFinder {
    /// For each cell of the store, the latest mark that it was given.
    marks: Vec<u16>,
    /// The mark of the nodes that the latest search has finished with. One less marks those that it is under.
    finished: u16,
    open: Vec<NodeInSearch>,
}

impl CycleFinder {
    /// Starts a search, since which the store must not change.
    pub(crate) fn start(&mut self, machine: &Machine) {
        self.finished = self.finished.checked_add(2).unwrap_or_else(|| {
            self.marks.clear();
            2
        });
        self.marks.resize(self.marks.len().max(machine.top().index()), 0);
        self.open.clear();
    }

    /// Whether no cycle can be reached from `root`, given the grammar's [`flat_types`]. What the search has seen from other
    /// roots is not looked at again. It is over once it has found a cycle.
    pub(crate) fn is_acyclic(&mut self, machine: &Machine, root: Ref, flat_types: &[bool]) -> bool {
        let (marks, finished, under) = (&mut self.marks[..], self.finished, self.finished - 1);
        let may_lead_back = |cell: Cell| cell.is_node() && cell.width() > 0 && !flat_types[cell.ty().index()];
        let mut current = NodeInSearch::of(machine.follow(root));
        marks[current.node.index()] = under;
        loop {
            while current.next < current.end {
                let cell = machine.get(current.next);
                current.next = current.next.plus(1);
                // What is in the slot itself is a leaf or a constant.
                if !cell.is_ref() {
                    continue;
                }
                let value = machine.follow(cell.target());
                if !may_lead_back(value.cell) || marks[value.address.index()] == finished {
                    continue;
                }
                if std::mem::replace(&mut marks[value.address.index()], under) == under {
                    return false;
                }
                self.open.push(current);
                current = NodeInSearch::of(value);
            }
            marks[current.node.index()] = finished;
            let Some(parent) = self.open.pop() else { return true };
            current = parent;
        }
    }
}
