//! Inequations and suspended goals, which hang on the nodes whose change could decide them.
//!
//! Being reachable from those nodes, they are copied into edges and entries like any other part of a structure. Each fires
//! once; if it is still undecided then, it makes a new watcher.

use super::Machine;
use crate::store::{Cell, Cells, Label, Located, Ref, TypeId};
use std::collections::HashSet;

// The slots of a link.
const WATCHER: u32 = 0;
const NEXT: u32 = 1;
const LINK: Cell = Cell::node(TypeId::LINK, 2);

#[derive(Debug, Default)]
pub(super) struct Watching {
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
pub enum Granularity {
    /// To the first undecided pair, inside atoms if need be.
    First,
    /// To every undecided pair, with atoms taken whole.
    Every,
}

/// Whether two nodes are one.
#[derive(Clone, Copy, PartialEq)]
enum Identity {
    Already,
    /// Not while these two are apart.
    Undecided([Ref; 2]),
    Never,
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
        let mut link = self.follow(node.watchers());
        while link.cell != Cell::HOLE {
            let watcher = self.follow(link.slot(WATCHER));
            if watcher.cell != Cell::HOLE {
                if watcher.cell.ty() == TypeId::UNEQUAL {
                    self.watch.disturbed.push((watcher.slot(0), watcher.slot(1)));
                } else {
                    let goal = self.continuing(watcher.address, watcher.address);
                    self.wake(goal);
                }
                self.set(watcher.address, watcher.cell, Cell::HOLE);
            }
            link = self.follow(link.slot(NEXT));
        }
        // The list has the newest first.
        self.woken[first..].reverse();
    }

    /// Hangs `watcher` on a node, which moves if it had no watchers.
    fn attach(&mut self, node: Ref, watcher: Ref) {
        let node = self.follow(node);
        if node.cell.is_watched() {
            let list = node.address.watchers();
            let mut next = self.follow(list);
            while next.cell != Cell::HOLE && self.follow(next.slot(WATCHER)).cell == Cell::HOLE {
                next = self.follow(next.slot(NEXT));
            }
            if next.cell == Cell::HOLE || self.follow(next.slot(WATCHER)).address != watcher {
                let first = self.build([LINK, watcher.cell(), next.address.cell()]);
                self.set(list, self.get(list), first.cell());
            }
            return;
        }
        let first = self.build([LINK, watcher.cell(), Cell::HOLE]);
        let moved = self.build([first.cell(), node.cell.watched()]).plus(1);
        for slot in node.slots() {
            self.build([if self.get(slot) == Cell::HOLE { Cell::HOLE } else { slot.cell() }]);
        }
        self.set(node.address, node.cell, moved.cell());
    }

    /// Makes two extensionally identical nodes one, keeping the watchers of both and waking none.
    pub fn identify(&mut self, kept: Ref, absorbed: Ref) {
        let absorbed = self.follow(absorbed);
        if self.follow(kept).address == absorbed.address {
            return;
        }
        self.set(absorbed.address, absorbed.cell, kept.cell());
        if absorbed.cell.is_watched() {
            let mut link = self.follow(absorbed.address.watchers());
            while link.cell != Cell::HOLE {
                self.attach(kept, self.follow(link.slot(WATCHER)).address);
                link = self.follow(link.slot(NEXT));
            }
        }
    }

    /// Whether two terms or structures unify, whatever watches them.
    fn unifiable_unwatched(&mut self, a: Ref, b: Ref) -> bool {
        self.watch.muted = true;
        let unifiable = self.tentatively(|machine| machine.unify(a, b)).is_some();
        self.watch.muted = false;
        unifiable
    }

    /// Whether equal nodes of this type or kind are identical.
    #[inline]
    pub fn is_extensional(&self, ty: TypeId) -> bool {
        match self.signature.shapes.get(ty.index()) {
            Some(shape) => shape.extensional,
            None => (TypeId::PAIR..=TypeId::LONG).contains(&ty),
        }
    }

    /// The node with its slots, expanded if need be.
    fn opened(&mut self, node: Located) -> Located {
        let shape = self.signature.shapes.get(node.cell.ty().index());
        if shape.is_some_and(|shape| shape.header.width() > node.cell.width()) {
            self.expand(node);
        }
        self.follow(node.address)
    }

    /// Reports the pairs of nodes that would have to become identical for `a` and `b` to be. False if they never can.
    pub fn differences(&mut self, a: Ref, b: Ref, granularity: Granularity, mut report: impl FnMut(Ref, Ref)) -> bool {
        let mut assumed = HashSet::new();
        let mut pending = std::mem::take(&mut self.watch.pending);
        pending.clear();
        pending.push((a, b));
        let mut possible = true;
        while possible && let Some((a, b)) = pending.pop() {
            let (a, b) = (self.follow(a), self.follow(b));
            let (left, right) = (a.cell, b.cell);
            if a.address == b.address {
                continue;
            }
            let open = left.is_var() || right.is_var();
            if !(open || left.is_node() && right.is_node()) {
                possible = left == right;
            } else if open || left.ty() != right.ty() || !self.is_extensional(left.ty()) {
                possible = open || self.join(left.ty(), right.ty()).is_some();
                if possible {
                    report(a.address, b.address);
                    if granularity == Granularity::First {
                        break;
                    }
                }
            } else if left.ty() == TypeId::ATOM && granularity == Granularity::Every {
                if !self.identical(a.address, b.address) {
                    possible = self.unifiable_unwatched(a.address, b.address);
                    report(a.address, b.address);
                }
            } else {
                let (a, b) = (self.opened(a), self.opened(b));
                possible = a.cell.width() == b.cell.width();
                if possible && a.cell.width() > 0 && assumed.insert((a.address, b.address)) {
                    pending.extend(a.slots().rev().zip(b.slots().rev()));
                }
            }
        }
        self.watch.pending = pending;
        possible
    }

    #[inline]
    fn identity(&mut self, a: Ref, b: Ref) -> Identity {
        let mut identity = Identity::Already;
        let possible = self.differences(a, b, Granularity::First, |a, b| identity = Identity::Undecided([a, b]));
        if possible { identity } else { Identity::Never }
    }

    /// Whether two structures are token-identical, or two terms the same: `=@`.
    #[inline]
    pub fn identical(&mut self, a: Ref, b: Ref) -> bool {
        let (left, right) = (self.follow(a), self.follow(b));
        if left.address == right.address || (left.cell.is_node() && !self.is_extensional(left.cell.ty())) {
            return left.address == right.address;
        }
        self.identity(a, b) == Identity::Already
    }

    /// Requires from now on that two structures are not identical: `=\=`.
    pub fn inequate(&mut self, a: Ref, b: Ref) -> Option<()> {
        match self.identity(a, b) {
            Identity::Already => return None,
            Identity::Undecided(nodes) => {
                let inequation = self.build([Cell::node(TypeId::UNEQUAL, 2), a.cell(), b.cell()]);
                self.attach_to_nodes(nodes, inequation);
            }
            Identity::Never => {}
        }
        Some(())
    }

    /// Hangs `watcher` on those of `nodes` that can change: structures and variables.
    fn attach_to_nodes(&mut self, nodes: impl IntoIterator<Item = Ref>, watcher: Ref) {
        for node in nodes {
            let cell = self.follow(node).cell;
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
        let Located { address: node, cell } = self.follow(node);
        match self.join(cell.ty(), ty) {
            Some(join) if join == cell.ty() => return true,
            Some(_) if self.watch.blockers.last() != Some(&node) => self.watch.blockers.push(node),
            _ => {}
        }
        false
    }

    /// Whether two structures or terms are identical already. If they yet may be, [`Machine::suspend`] will wait for that.
    pub fn observe_identity(&mut self, a: Ref, b: Ref) -> bool {
        let identity = self.identity(a, b);
        if let Identity::Undecided(nodes) = identity {
            self.watch.blockers.extend(nodes);
        }
        identity == Identity::Already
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
