//! Inequations and suspended goals, which hang on the nodes whose change could decide them.
//!
//! Being reachable from those nodes, they are copied into edges and entries like any other part of a structure. Each fires
//! once; if it is still undecided then, it makes a new watcher.

use super::Machine;
use crate::hierarchy::TypeId;
use crate::label::Label;
use crate::store::{Cell, Cells, Ref};
use std::collections::HashSet;

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// Inequations to check when the present unification is over.
    pub(super) disturbed: Vec<(Ref, Ref)>,
    /// The nodes that the conditions tested lately are waiting for.
    blockers: Vec<Ref>,
    pending: Vec<(Ref, Ref)>,
    /// While set, changes wake nothing.
    muted: bool,
}

/// How far [`Machine::differences`] goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Granularity {
    /// To the first undecided pair, inside atoms if need be.
    First,
    /// To every undecided pair, with atoms taken whole.
    Every,
}

impl Machine {
    /// Queues a frame whose continuation is yet to be filled in.
    #[inline]
    pub(super) fn wake(&mut self, goal: Ref) {
        self.woken.push(goal);
        self.alert();
    }

    /// Fires the watchers of a node that has just changed.
    #[inline(never)]
    pub(super) fn notify(&mut self, node: Ref) {
        if self.watch.muted {
            return;
        }
        let first = self.woken.len();
        let (mut link, mut cell) = self.follow(node.watchers());
        while cell != Cell::HOLE {
            let (watcher, header) = self.follow(link.slot(0));
            if header != Cell::HOLE {
                if header.ty() == TypeId::UNEQUAL {
                    self.watch.disturbed.push((watcher.slot(0), watcher.slot(1)));
                } else {
                    let goal = self.continuing(watcher, watcher);
                    self.wake(goal);
                }
                self.set(watcher, header, Cell::HOLE);
            }
            (link, cell) = self.follow(link.slot(1));
        }
        // The list has the newest first.
        self.woken[first..].reverse();
    }

    /// Hangs `watcher` on a node, which moves if it had no watchers.
    fn attach(&mut self, node: Ref, watcher: Ref) {
        let (node, cell) = self.follow(node);
        let link = Cell::node(TypeId::LINK, 2);
        if cell.is_watched() {
            let old = self.get(node.watchers());
            let (mut next, mut header) = self.follow(node.watchers());
            while header != Cell::HOLE && self.follow(next.slot(0)).1 == Cell::HOLE {
                (next, header) = self.follow(next.slot(1));
            }
            if header == Cell::HOLE || self.follow(next.slot(0)).0 != watcher {
                let first = self.build([link, watcher.cell(), next.cell()]);
                self.set(node.watchers(), old, first.cell());
            }
            return;
        }
        let first = self.build([link, watcher.cell(), Cell::HOLE]);
        let moved = self.build([first.cell(), cell.watched()]).plus(1);
        for slot in 0..cell.width() {
            let hole = self.get(node.slot(slot)) == Cell::HOLE;
            self.build([if hole { Cell::HOLE } else { node.slot(slot).cell() }]);
        }
        self.set(node, cell, moved.cell());
    }

    /// Makes two extensionally identical nodes one, keeping the watchers of both and waking none.
    pub(crate) fn identify(&mut self, kept: Ref, absorbed: Ref) {
        let (absorbed, cell) = self.follow(absorbed);
        if self.follow(kept).0 == absorbed {
            return;
        }
        self.set(absorbed, cell, kept.cell());
        let (mut link, mut header) = if cell.is_watched() { self.follow(absorbed.watchers()) } else { return };
        while header != Cell::HOLE {
            self.attach(kept, self.follow(link.slot(0)).0);
            (link, header) = self.follow(link.slot(1));
        }
    }

    /// Whether two terms or structures unify, whatever watches them.
    pub(crate) fn unifiable_unwatched(&mut self, a: Ref, b: Ref) -> bool {
        self.watch.muted = true;
        let unifiable = self.tentatively(|machine| machine.unify(a, b)).is_some();
        self.watch.muted = false;
        unifiable
    }

    /// Whether equal nodes of this type or kind are identical.
    #[inline]
    pub(crate) fn is_extensional(&self, ty: TypeId) -> bool {
        match self.signature.shapes.get(ty.index()) {
            Some(shape) => shape.extensional,
            None => (TypeId::PAIR..=TypeId::LONG).contains(&ty),
        }
    }

    /// The node with its slots, expanded if need be.
    fn opened(&mut self, node: Ref) -> (Ref, Cell) {
        let (node, cell) = self.follow(node);
        let lazy =
            self.signature.shapes.get(cell.ty().index()).is_some_and(|shape| shape.header.width() > cell.width());
        let node = if lazy { self.expand(node, cell) } else { node };
        (node, self.get(node))
    }

    /// Reports the pairs of nodes that would have to become identical for `a` and `b` to be. False if they never can.
    pub(crate) fn differences(
        &mut self,
        a: Ref,
        b: Ref,
        granularity: Granularity,
        mut report: impl FnMut(Ref, Ref),
    ) -> bool {
        let mut assumed = HashSet::new();
        let mut pending = std::mem::take(&mut self.watch.pending);
        pending.clear();
        pending.push((a, b));
        let mut possible = true;
        while possible && let Some((a, b)) = pending.pop() {
            let ((a, left), (b, right)) = (self.follow(a), self.follow(b));
            if a == b {
                continue;
            }
            let open = left.is_var() || right.is_var();
            if !(open || left.is_node() && right.is_node()) {
                possible = left == right;
            } else if open || left.ty() != right.ty() || !self.is_extensional(left.ty()) {
                possible = open || self.join(left.ty(), right.ty()).is_some();
                if possible {
                    report(a, b);
                    if granularity == Granularity::First {
                        break;
                    }
                }
            } else if left.ty() == TypeId::ATOM && granularity == Granularity::Every {
                if !self.identical(a, b) {
                    possible = self.unifiable_unwatched(a, b);
                    report(a, b);
                }
            } else {
                let ((a, left), (b, right)) = (self.opened(a), self.opened(b));
                possible = left.width() == right.width();
                if left.width() > 0 && assumed.insert((a, b)) {
                    pending.extend((0..left.width()).rev().map(|slot| (a.slot(slot), b.slot(slot))));
                }
            }
        }
        self.watch.pending = pending;
        possible
    }

    /// The first pair that keeps `a` and `b` apart for now: `Ok(None)` if they are identical, `Err` if they never can be.
    #[inline]
    fn first_difference(&mut self, a: Ref, b: Ref) -> Result<Option<[Ref; 2]>, ()> {
        let mut first = None;
        self.differences(a, b, Granularity::First, |a, b| first = Some([a, b])).then_some(first).ok_or(())
    }

    /// Whether two structures are token-identical, or two terms the same: `=@`.
    #[inline]
    pub fn identical(&mut self, a: Ref, b: Ref) -> bool {
        let (left, right) = (self.follow(a), self.follow(b));
        if left.0 == right.0 || (left.1.is_node() && !self.is_extensional(left.1.ty())) {
            return left.0 == right.0;
        }
        self.first_difference(a, b) == Ok(None)
    }

    /// Requires from now on that two structures are not identical: `=\=`.
    pub fn inequate(&mut self, a: Ref, b: Ref) -> Option<()> {
        if let Ok(difference) = self.first_difference(a, b) {
            let nodes = difference?;
            let inequation = self.build([Cell::node(TypeId::UNEQUAL, 2), a.cell(), b.cell()]);
            self.attach_to_nodes(nodes, inequation);
        }
        Some(())
    }

    /// Hangs `watcher` on those of `nodes` that can change: structures and variables.
    fn attach_to_nodes(&mut self, nodes: impl IntoIterator<Item = Ref>, watcher: Ref) {
        for node in nodes {
            let cell = self.follow(node).1;
            if cell.is_node() && cell.ty() <= TypeId::VAR {
                self.attach(node, watcher);
            }
        }
    }

    /// Whether the latest condition found nodes to wait for, and has not suspended on them.
    pub(super) fn has_blockers(&self) -> bool {
        !self.watch.blockers.is_empty()
    }

    /// Starts testing a condition.
    #[inline]
    pub fn begin_condition(&mut self) {
        self.watch.blockers.clear();
    }

    /// Whether a structure has type `ty` already. If it yet may, [`Machine::suspend`] will wait for it.
    #[inline]
    pub fn observe_type(&mut self, node: Ref, ty: TypeId) -> bool {
        let (node, cell) = self.follow(node);
        match self.join(cell.ty(), ty) {
            Some(join) if join == cell.ty() => return true,
            Some(_) if self.watch.blockers.last() != Some(&node) => self.watch.blockers.push(node),
            _ => {}
        }
        false
    }

    /// Whether two structures or terms are identical already. If they yet may be, [`Machine::suspend`] will wait for that.
    pub fn observe_identity(&mut self, a: Ref, b: Ref) -> bool {
        let difference = self.first_difference(a, b);
        self.watch.blockers.extend(difference.into_iter().flatten().flatten());
        difference == Ok(None)
    }

    /// Calls `predicate` again when a node that the condition is waiting for changes. With none, it never can hold.
    pub fn suspend(&mut self, predicate: Label, args: &[Ref]) {
        if self.watch.blockers.is_empty() {
            return;
        }
        let header = Cell::node(TypeId::FRAME, args.len() as u32 + 2);
        let goal = self.build([header, Cell::count(predicate.0), Cell::HOLE]);
        self.store.extend(args.iter().map(|arg| arg.cell()));
        while let Some(node) = self.watch.blockers.pop() {
            self.attach_to_nodes([node], goal);
        }
    }
}
