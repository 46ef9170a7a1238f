//! Unification and type promotion in full generality. Generated code handles the common cases and calls these for the rest.

use super::Machine;
use crate::hierarchy::TypeId;
use crate::signature::Signature;
use crate::store::{Cell, Cells, Ref};

/// How deep the native stack may go before work is put off to a list.
const DEEPEST: u32 = 100;

/// The size of the cache of joins. A small signature touches only its start.
const JOINS: usize = 1 << 15;

#[derive(Clone, Copy, Debug)]
enum Task {
    Unify(Ref, Ref),
    AddType(Ref, TypeId),
}

/// A node's address and its cell.
type Node = (Ref, Cell);

#[derive(Debug)]
pub(super) struct Unifier {
    postponed: Vec<Task>,
    /// Joins seen lately: the pair of types, then 20 bits for one more than the result, or zero for none.
    joins: Box<[u64; JOINS]>,
    stride: u32,
    /// Below this depth, like nodes are unified in the order of their slots. Zero if the order can be observed.
    deepest_shortcut: u32,
    /// The latest pair of types that had no join, for explaining a failure.
    clash: Option<(Ref, TypeId, TypeId)>,
}

impl Unifier {
    pub(super) fn new(signature: &Signature) -> Self {
        let types = signature.types.len();
        let deepest_shortcut = if signature.unification_wakes { 0 } else { DEEPEST };
        let joins = vec![0; JOINS].try_into().expect("the length is that of the array");
        Self { postponed: Vec::new(), joins, stride: types as u32 | 1, deepest_shortcut, clash: None }
    }
}

impl Machine {
    /// The most general common subtype.
    #[inline(always)]
    pub fn join(&mut self, a: TypeId, b: TypeId) -> Option<TypeId> {
        let key = (1 << 40 | u64::from(a.0) << 20 | u64::from(b.0)) << 20;
        let index = a.0.wrapping_mul(self.unifier.stride).wrapping_add(b.0) as usize % JOINS;
        let mut found = self.unifier.joins[index] ^ key;
        if found >> 20 != 0 {
            found = self.compute_join(a, b);
            self.unifier.joins[index] = key | found;
        }
        (found as u32).checked_sub(1).map(TypeId)
    }

    #[cold]
    fn compute_join(&self, a: TypeId, b: TypeId) -> u64 {
        let join = if a.is_structure() && b.is_structure() { self.signature.join(a, b) } else { None };
        join.map_or(0, |ty| u64::from(ty.0) + 1)
    }

    /// The node at which types last clashed, its type and the other, once.
    pub fn take_clash(&mut self) -> Option<(Ref, TypeId, TypeId)> {
        self.unifier.clash.take()
    }

    #[inline(always)]
    fn join_at(&mut self, node: Ref, own: TypeId, other: TypeId) -> Option<TypeId> {
        let join = self.join(own, other);
        if join.is_none() {
            self.unifier.clash = Some((node, own, other));
        }
        join
    }

    /// Unifies two structures or terms.
    #[inline]
    pub fn unify(&mut self, a: Ref, b: Ref) -> Option<()> {
        self.unify_found(self.follow(a), self.follow(b))
    }

    /// [`Machine::unify`] of what [`Cells::follow`] has just given.
    #[inline(never)]
    pub fn unify_found(&mut self, a: (Ref, Cell), b: (Ref, Cell)) -> Option<()> {
        let outcome = self.unify_within(a, b, 0);
        self.finish(outcome)
    }

    /// Makes a structure's type at least as specific as `ty`. An unbound Prolog variable becomes a structure.
    pub fn add_type(&mut self, node: Ref, ty: TypeId) -> Option<()> {
        let outcome = self.add_type_within(node, ty, 0);
        self.finish(outcome)
    }

    /// Adds `ty`, which has features, and gives the address at which the node's slots can be reached.
    pub fn open(&mut self, node: Ref, ty: TypeId) -> Option<Ref> {
        self.add_type(node, ty)?;
        let (node, cell) = self.follow(node);
        Some(if cell.width() == 0 { self.expand(node, cell) } else { node })
    }

    /// Does the work that was put off, and checks the inequations that were disturbed.
    #[inline(always)]
    fn finish(&mut self, outcome: Option<()>) -> Option<()> {
        if self.unifier.postponed.is_empty() && self.watch.disturbed.is_empty() { outcome } else { self.drain(outcome) }
    }

    #[cold]
    fn drain(&mut self, mut outcome: Option<()>) -> Option<()> {
        while let Some(task) = self.unifier.postponed.pop() {
            outcome = outcome.and_then(|()| match task {
                Task::Unify(a, b) => self.unify_values(a, b, 0),
                Task::AddType(node, ty) => self.add_type_within(node, ty, 0),
            });
        }
        while let Some((a, b)) = self.watch.disturbed.pop() {
            outcome = outcome.and_then(|()| self.inequate(a, b));
        }
        outcome
    }

    /// Replaces a leaf whose type has features by its most general satisfier, one level deep. Nothing wakes.
    #[inline]
    pub fn expand(&mut self, leaf: Ref, cell: Cell) -> Ref {
        if cell.is_watched() {
            self.build([self.get(leaf.watchers())]);
        }
        let node = self.fresh_node(cell.ty());
        if cell.is_watched() {
            self.store.put(node, self.get(node).watched());
        }
        self.set(leaf, cell, node.cell());
        node
    }

    #[inline]
    fn fresh_node(&mut self, ty: TypeId) -> Ref {
        let shape = &self.signature.shapes[ty.index()];
        let slots = &self.signature.fresh[shape.fresh..][..shape.header.width() as usize];
        let node = self.store.reserve(slots.len() as u32 + 1);
        self.store.put(node, shape.header);
        for (slot, &cell) in (0..).zip(slots) {
            self.store.put(node.slot(slot), cell);
        }
        node
    }

    /// Overwrites a node's cell, and wakes whatever watches it.
    #[inline(always)]
    fn change(&mut self, (node, cell): Node, new: Cell) {
        self.set(node, cell, new);
        if cell.is_watched() {
            self.notify(node);
        }
    }

    fn unify_values(&mut self, a: Ref, b: Ref, depth: u32) -> Option<()> {
        self.unify_within(self.follow(a), self.follow(b), depth)
    }

    /// The cases that make up nearly all unifications: like nodes, and a node whose type the other has already.
    #[inline(always)]
    fn unify_within(&mut self, a: Node, b: Node, depth: u32) -> Option<()> {
        if a.0 == b.0 {
            return Some(());
        }
        // A supertype has the lower number, so only the lower cell can be the node that adds no type.
        let (general, specific) = if a.1 == b.1 {
            ((a.0.max(b.0), a.1), (a.0.min(b.0), a.1))
        } else {
            let (general, specific) = if a.1 < b.1 { (a, b) } else { (b, a) };
            let ty = specific.1.ty();
            let are_structures = general.1.is_node() && specific.1.is_node() && ty.is_structure();
            if !are_structures
                || self.join_at(specific.0, ty, general.1.ty())? != ty
                || general.1.width() > specific.1.width()
            {
                return self.unify_nodes(a, b, depth);
            }
            (general, specific)
        };
        if general.1.is_plain_leaf() {
            return self.bind(general, specific.0.cell());
        }
        if general.1.is_unwatched_node() && depth < self.unifier.deepest_shortcut {
            self.set(general.0, general.1, specific.0.cell());
            return self.unify_slots(specific.0, general.0, general.1.width(), depth);
        }
        self.unify_nodes(a, b, depth)
    }

    #[inline(never)]
    fn unify_slots(&mut self, kept: Ref, absorbed: Ref, width: u32, depth: u32) -> Option<()> {
        for slot in 0..width {
            let value = self.follow(absorbed.slot(slot));
            if value.1 != Cell::HOLE {
                self.unify_within(self.follow(kept.slot(slot)), value, depth + 1)?;
            }
        }
        Some(())
    }

    #[inline(never)]
    fn unify_nodes(&mut self, a: Node, b: Node, depth: u32) -> Option<()> {
        if !a.1.is_node() || !b.1.is_node() {
            match (a.1.is_var(), b.1.is_var()) {
                (true, _) => self.change(a, b.1),
                (_, true) => self.change(b, a.1),
                _ => return (a.1 == b.1).then_some(()),
            }
            return Some(());
        }
        let (a_type, b_type) = (a.1.ty(), b.1.ty());
        let (kept, absorbed) = if a_type == b_type {
            if a.1.width() != b.1.width() && !a_type.is_structure() {
                return None;
            }
            // Keeping the expanded, then the watched, then the older node does the least work.
            if a.1 > b.1 || (a.1 == b.1 && a.0 < b.0) { (a, b) } else { (b, a) }
        } else if a_type == TypeId::VAR {
            (b, a)
        } else if b_type == TypeId::VAR {
            (a, b)
        } else {
            match self.join_at(a.0, a_type, b_type)? {
                join if join == a_type && (a.1.width() > 0 || b.1.width() == 0) => (a, b),
                join if join == b_type && (b.1.width() > 0 || a.1.width() == 0) => (b, a),
                join => return self.promote(a, Some(b), join, depth),
            }
        };
        if absorbed.1.width() == 0 {
            self.change(absorbed, kept.0.cell());
            return Some(());
        }
        if depth > DEEPEST {
            self.unifier.postponed.push(Task::Unify(a.0, b.0));
            return Some(());
        }
        self.change(absorbed, kept.0.cell());
        if self.unifier.deepest_shortcut == 0 && absorbed.1.ty().is_structure() {
            return self.unify_alphabetically(kept.0, absorbed, depth);
        }
        self.unify_slots(kept.0, absorbed.0, absorbed.1.width(), depth)
    }

    /// Unifies values in ALE's order, so that constraints wake in that order.
    fn unify_alphabetically(&mut self, kept: Ref, (absorbed, cell): Node, depth: u32) -> Option<()> {
        for index in 0..self.signature[cell.ty()].features.len() {
            let slot = self.signature[self.signature[cell.ty()].features[index].0].slot;
            self.unify_values(kept.slot(slot), absorbed.slot(slot), depth + 1)?;
        }
        Some(())
    }

    #[inline]
    fn add_type_within(&mut self, node: Ref, ty: TypeId, depth: u32) -> Option<()> {
        let (node, cell) = self.follow(node);
        if cell.is_var() {
            self.change((node, cell), Cell::BOT);
            return self.promote((node, Cell::BOT), None, ty, depth);
        }
        cell.is_node().then_some(())?;
        match self.join_at(node, cell.ty(), ty)? {
            join if join == cell.ty() => Some(()),
            join => self.promote((node, cell), None, join, depth),
        }
    }

    /// Merges one or two nodes into one of the more specific type `ty`, and wakes the constraints that neither had.
    fn promote(&mut self, a: Node, b: Option<Node>, ty: TypeId, depth: u32) -> Option<()> {
        let shape = &self.signature.shapes[ty.index()];
        let (pure, header, constraints) = (shape.pure, shape.header, shape.constraints.clone());
        let layout = shape.layout;
        let node = if a.1.width() == 0 && b.is_none_or(|b| b.1.width() == 0) && (pure || header.width() == 0) {
            self.change(a, Cell::leaf(ty));
            b.into_iter().for_each(|b| self.change(b, a.0.cell()));
            a.0
        } else if b.is_none() && pure && a.1.width() > 0 && self.signature.shapes[a.1.ty().index()].layout == layout {
            self.change(a, header);
            a.0
        } else if depth > DEEPEST {
            self.unifier.postponed.push(b.map_or(Task::AddType(a.0, ty), |b| Task::Unify(a.0, b.0)));
            return Some(());
        } else {
            self.rebuild(a, b, ty, pure, depth)?
        };
        for index in constraints {
            let (owner, predicate) = self.signature.inherited[index];
            let had = |node: Node| self.signature.subsumes(owner, node.1.ty());
            if !had(a) && !b.is_some_and(had) {
                let goal = self.frame(predicate, [node, node]);
                self.wake(goal);
            }
        }
        Some(())
    }

    /// Makes the expanded node for [`Machine::promote`]. It is whole before any value is touched, as values may lead back.
    fn rebuild(&mut self, a: Node, b: Option<Node>, ty: TypeId, pure: bool, depth: u32) -> Option<Ref> {
        if !pure {
            self.room_for(0)?;
        }
        let value = |machine: &Self, (node, cell): Node, slot: u32| {
            (slot < cell.width() && machine.get(node.slot(slot)) != Cell::HOLE).then(|| node.slot(slot))
        };
        let node = self.fresh_node(ty);
        for old in b.into_iter().chain([a]) {
            for slot in 0..old.1.width() {
                value(self, old, slot).into_iter().for_each(|value| self.store.put(node.slot(slot), value.cell()));
            }
            self.change(old, node.cell());
        }
        for index in 0..self.signature[ty].features.len() {
            let (feature, restriction) = self.signature[ty].features[index];
            let slot = self.signature[feature].slot;
            match (value(self, a, slot), b.and_then(|b| value(self, b, slot))) {
                (Some(left), Some(right)) => self.unify_values(left, right, depth + 1)?,
                (None, None) if pure || self.signature.is_pure(restriction) => continue,
                _ => {}
            }
            if restriction.is_structure() {
                self.add_type_within(node.slot(slot), restriction, depth + 1)?;
            }
        }
        Some(node)
    }
}
