//! Unification and type promotion in full generality. Generated code handles the common cases and calls these for the rest.

use super::Machine;
use crate::signature::{Shape, Signature};
use crate::store::{Cell, Cells, Located, Ref, TypeId};

/// How deep the native stack may go before work is put off to a list.
const MOST_RECURSION: u32 = 100;

/// The size of the cache of joins. A small signature touches only its start.
const JOINS: usize = 1 << 15;

#[derive(Clone, Copy, Debug)]
enum Postponed {
    Unify(Ref, Ref),
    AddType(Ref, TypeId),
}

/// An entry of that cache is a set bit, the two types, and one more than their join or else zero, in fields this wide.
const JOIN_FIELD: u32 = 20;

/// Two types that have no join, or one type twice if its template was lacking.
#[derive(Clone, Copy, Debug)]
pub struct TypeClash {
    /// The node at which they met.
    pub node: Ref,
    /// Its type.
    pub own: TypeId,
    /// The type that it could not get.
    pub other: TypeId,
}

#[derive(Debug)]
pub(super) struct Unifier {
    postponed: Vec<Postponed>,
    /// Joins seen lately.
    joins: Box<[u64; JOINS]>,
    stride: u32,
    /// Below this depth, like nodes are unified in the order of their slots. Zero if the order can be observed.
    deepest_shortcut: u32,
    /// The latest pair of types that had no join, for explaining a failure.
    clash: Option<TypeClash>,
}

impl Unifier {
    pub(super) fn new(signature: &Signature) -> Self {
        let types = signature.types.len();
        let deepest_shortcut = if signature.unification_wakes { 0 } else { MOST_RECURSION };
        let joins = vec![0; JOINS].try_into().expect("the length is that of the array");
        Self { postponed: Vec::new(), joins, stride: types as u32 | 1, deepest_shortcut, clash: None }
    }
}

impl Machine {
    /// The most general common subtype.
    #[inline(always)]
    pub fn join(&mut self, a: TypeId, b: TypeId) -> Option<TypeId> {
        let key = ((1 << JOIN_FIELD | u64::from(a.0)) << JOIN_FIELD | u64::from(b.0)) << JOIN_FIELD;
        let index = a.0.wrapping_mul(self.unifier.stride).wrapping_add(b.0) as usize % JOINS;
        let mut found = self.unifier.joins[index] ^ key;
        if found >> JOIN_FIELD != 0 {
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

    /// Takes the latest clash of types.
    pub fn take_clash(&mut self) -> Option<TypeClash> {
        self.unifier.clash.take()
    }

    #[inline(always)]
    fn join_at(&mut self, node: Ref, own: TypeId, other: TypeId) -> Option<TypeId> {
        let join = self.join(own, other);
        if join.is_none() {
            self.unifier.clash = Some(TypeClash { node, own, other });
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
    pub fn unify_found(&mut self, a: Located, b: Located) -> Option<()> {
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
        let node = self.follow(node);
        if node.cell.width() > 0 {
            return Some(node.address);
        }
        self.require_template(node.address, node.cell.ty())?;
        Some(self.expand(node))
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
                Postponed::Unify(a, b) => self.unify_values(a, b, 0),
                Postponed::AddType(node, ty) => self.add_type_within(node, ty, 0),
            });
        }
        while let Some((a, b)) = self.watch.disturbed.pop() {
            outcome = outcome.and_then(|()| self.inequate(a, b));
        }
        outcome
    }

    /// Replaces a leaf whose type has features by its template, or else by one level of its most general satisfier. Nothing wakes.
    #[inline]
    pub fn expand(&mut self, Located { address: leaf, cell }: Located) -> Ref {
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
        if let Some(template) = self.signature.template(ty) {
            let node = self.store.push([shape.header]);
            self.store.extend(template.body().map(|cell| cell.loaded_at(node)));
            return node;
        }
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
    fn change(&mut self, node: Located, new: Cell) {
        self.set(node.address, node.cell, new);
        if node.cell.is_watched() {
            self.notify(node.address);
        }
    }

    fn unify_values(&mut self, a: Ref, b: Ref, depth: u32) -> Option<()> {
        self.unify_within(self.follow(a), self.follow(b), depth)
    }

    /// The cases that make up nearly all unifications: like nodes, and a node whose type the other has already.
    #[inline(always)]
    fn unify_within(&mut self, a: Located, b: Located, depth: u32) -> Option<()> {
        if a.address == b.address {
            return Some(());
        }
        // A supertype has the lower number, so only the lower cell can be the node that adds no type.
        let (general, specific) = if a.cell == b.cell {
            (Located { address: a.address.max(b.address), ..a }, Located { address: a.address.min(b.address), ..a })
        } else {
            let (general, specific) = if a.cell < b.cell { (a, b) } else { (b, a) };
            let ty = specific.cell.ty();
            let are_structures = general.cell.is_node() && specific.cell.is_node() && ty.is_structure();
            if !are_structures
                || self.join_at(specific.address, ty, general.cell.ty())? != ty
                || general.cell.width() > specific.cell.width()
            {
                return self.unify_nodes(a, b, depth);
            }
            (general, specific)
        };
        if general.cell.is_plain_leaf() {
            return self.bind(general, specific.address.cell());
        }
        if general.cell.is_unwatched_node() && depth < self.unifier.deepest_shortcut {
            self.set(general.address, general.cell, specific.address.cell());
            return self.unify_slots(specific.address, general.address, general.cell.width(), depth);
        }
        self.unify_nodes(a, b, depth)
    }

    #[inline(never)]
    fn unify_slots(&mut self, kept: Ref, absorbed: Ref, width: u32, depth: u32) -> Option<()> {
        for slot in 0..width {
            let value = self.follow(absorbed.slot(slot));
            if value.cell != Cell::HOLE {
                self.unify_within(self.follow(kept.slot(slot)), value, depth + 1)?;
            }
        }
        Some(())
    }

    #[inline(never)]
    fn unify_nodes(&mut self, a: Located, b: Located, depth: u32) -> Option<()> {
        if !a.cell.is_node() || !b.cell.is_node() {
            match (a.cell.is_var(), b.cell.is_var()) {
                (true, _) => self.change(a, b.cell),
                (_, true) => self.change(b, a.cell),
                _ => return (a.cell == b.cell).then_some(()),
            }
            return Some(());
        }
        let (a_type, b_type) = (a.cell.ty(), b.cell.ty());
        let (kept, absorbed) = if a_type == b_type {
            if a.cell.width() != b.cell.width() && !a_type.is_structure() {
                return None;
            }
            // Keeping the expanded, then the watched, then the older node does the least work.
            if a.cell > b.cell || (a.cell == b.cell && a.address < b.address) { (a, b) } else { (b, a) }
        } else if a_type == TypeId::VAR {
            (b, a)
        } else if b_type == TypeId::VAR {
            (a, b)
        } else {
            match self.join_at(a.address, a_type, b_type)? {
                join if join == a_type && (a.cell.width() > 0 || b.cell.width() == 0) => (a, b),
                join if join == b_type && (b.cell.width() > 0 || a.cell.width() == 0) => (b, a),
                join => return self.promote(a, Some(b), join, depth),
            }
        };
        if absorbed.cell.width() == 0 {
            self.change(absorbed, kept.address.cell());
            return Some(());
        }
        if depth > MOST_RECURSION {
            self.unifier.postponed.push(Postponed::Unify(a.address, b.address));
            return Some(());
        }
        self.change(absorbed, kept.address.cell());
        if self.unifier.deepest_shortcut == 0 && absorbed.cell.ty().is_structure() {
            return self.unify_alphabetically(kept.address, absorbed, depth);
        }
        self.unify_slots(kept.address, absorbed.address, absorbed.cell.width(), depth)
    }

    /// Unifies values in ALE's order, so that constraints wake in that order.
    fn unify_alphabetically(&mut self, kept: Ref, absorbed: Located, depth: u32) -> Option<()> {
        let ty = absorbed.cell.ty();
        for index in 0..self.signature[ty].features.len() {
            let (feature, _) = self.signature[ty].features[index];
            let slot = self.signature[feature].slot;
            self.unify_values(kept.slot(slot), absorbed.slot(slot), depth + 1)?;
        }
        Some(())
    }

    #[inline]
    fn add_type_within(&mut self, node: Ref, ty: TypeId, depth: u32) -> Option<()> {
        let node = self.follow(node);
        if node.cell.is_var() {
            self.change(node, Cell::BOT);
            return self.promote(Located { cell: Cell::BOT, ..node }, None, ty, depth);
        }
        if !node.cell.is_node() {
            return None;
        }
        match self.join_at(node.address, node.cell.ty(), ty)? {
            join if join == node.cell.ty() => Some(()),
            join => self.promote(node, None, join, depth),
        }
    }

    /// Merges one or two nodes into one of the more specific type `ty`, and wakes the constraints that neither had.
    fn promote(&mut self, a: Located, b: Option<Located>, ty: TypeId, depth: u32) -> Option<()> {
        let shapes = &self.signature.shapes;
        let Shape { pure, header, layout, constraints, .. } = shapes[ty.index()].clone();
        let are_leaves = a.cell.width() == 0 && b.is_none_or(|b| b.cell.width() == 0);
        let node = if are_leaves && (pure || header.width() == 0) {
            self.change(a, Cell::leaf(ty));
            if let Some(b) = b {
                self.change(b, a.address.cell());
            }
            a.address
        } else if !self.signature.templates.is_empty() && depth <= MOST_RECURSION {
            return self.promote_to_template(a, b, ty, depth);
        } else if b.is_none()
            && pure
            && self.signature.templates.is_empty()
            && a.cell.width() > 0
            && shapes[a.cell.ty().index()].layout == layout
        {
            self.change(a, header);
            a.address
        } else if depth > MOST_RECURSION {
            let task = b.map_or(Postponed::AddType(a.address, ty), |b| Postponed::Unify(a.address, b.address));
            self.unifier.postponed.push(task);
            return Some(());
        } else {
            self.rebuild(a, b, ty, pure, depth)?
        };
        for index in constraints {
            let (owner, predicate) = self.signature.inherited[index];
            let had = |node: Located| self.signature.subsumes(owner, node.cell.ty());
            if !had(a) && !b.is_some_and(had) {
                let goal = self.frame(predicate, [node, node]);
                self.wake(goal);
            }
        }
        Some(())
    }

    /// Fails if the type should have a template and has none yet, which happens only while they are being made.
    fn require_template(&mut self, node: Ref, ty: TypeId) -> Option<()> {
        if !self.signature.templates.is_empty() && ty != TypeId::ATOM && self.signature.template(ty).is_none() {
            self.unifier.clash = Some(TypeClash { node, own: ty, other: ty });
            return None;
        }
        Some(())
    }

    /// [`Machine::promote`] where types have templates: unifies the nodes with that of `ty`.
    fn promote_to_template(&mut self, a: Located, b: Option<Located>, ty: TypeId, depth: u32) -> Option<()> {
        self.require_template(a.address, ty)?;
        let keeper = |ty: TypeId| self.signature.template(ty).map(|template| template.keeper);
        let satisfies = |node: &Located| node.cell.width() > 0 && keeper(node.cell.ty()) == keeper(ty);
        let node = if let Some(node) = b.into_iter().chain([a]).find(satisfies) {
            self.change(node, self.signature.shapes[ty.index()].header);
            node.address
        } else {
            self.room_for(0)?;
            self.fresh_node(ty)
        };
        self.unify_values(node, a.address, depth + 1)?;
        b.map_or(Some(()), |b| self.unify_values(node, b.address, depth + 1))
    }

    /// Where a node has a value in `slot`, if it has one.
    #[inline]
    fn filled_slot(&self, node: Located, slot: u32) -> Option<Ref> {
        (slot < node.cell.width() && self.get(node.slot(slot)) != Cell::HOLE).then(|| node.slot(slot))
    }

    /// Makes the expanded node for [`Machine::promote`]. It is whole before any value is touched, as values may lead back.
    fn rebuild(&mut self, a: Located, b: Option<Located>, ty: TypeId, pure: bool, depth: u32) -> Option<Ref> {
        if !pure {
            self.room_for(0)?;
        }
        let node = self.fresh_node(ty);
        for old in b.into_iter().chain([a]) {
            for slot in 0..old.cell.width() {
                if let Some(value) = self.filled_slot(old, slot) {
                    self.store.put(node.slot(slot), value.cell());
                }
            }
            self.change(old, node.cell());
        }
        for index in 0..self.signature[ty].features.len() {
            let (feature, restriction) = self.signature[ty].features[index];
            let slot = self.signature[feature].slot;
            match (self.filled_slot(a, slot), b.and_then(|b| self.filled_slot(b, slot))) {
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
