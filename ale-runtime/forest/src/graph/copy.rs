//! Copying the result of a unification: depth first, so that it finds cycles and can share what has not changed.
//!
//! ```text
//! the store    | older edges: a -> b -> c*   d | a rule: m -> a, d |     *: changed by the rule
//!                                              '-- base
//! the copy     | m' | a' | b' | c' |                                     m' refers to d itself
//! ```
//!
//! An older node is shared unless it or something under it has changed. Edges that combine cover different words, so
//! that sharing is never false. The copy is written for `base`, and waits until backtracking has freed that place.

use super::Restrictor;
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Image, Located, Ref};

/// Marks a node that is being copied. A finished node is marked with one more than the index of its place.
const OPEN: Cell = Cell::count(0);

/// A node whose slots are being copied.
#[derive(Clone, Copy)]
struct NodeInCopy {
    node: Located,
    next_slot: u32,
    /// A bit for each slot that the restrictor removes.
    removed: u64,
    /// Where its copy starts in the output, once it is known to need one.
    copy: Option<usize>,
}

/// A copier, with the copies that have yet to be put in the store.
#[derive(Default)]
pub(crate) struct SharingCopier {
    /// Where the first waiting cell will be.
    base: Ref,
    /// Nodes from here on are never shared.
    shared_end: Ref,
    waiting: Vec<Cell>,
    /// A bit for each older cell, set during a copy if the trail lists it.
    changed: Vec<u64>,
    /// What the marked cells held.
    marked: Vec<Located>,
    open: Vec<NodeInCopy>,
}

impl SharingCopier {
    /// Starts a series of copies for the place `base`, which can share what is before `shared_end`.
    pub(crate) fn start(&mut self, base: Ref, shared_end: Ref) {
        self.base = base;
        self.shared_end = shared_end;
        self.waiting.clear();
        self.changed.resize(self.changed.len().max(shared_end.index() / 64 + 1), 0);
    }

    /// How many cells are waiting.
    pub(crate) fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Puts the copies in the store, whose top must be back at their place.
    pub(crate) fn settle(&mut self, machine: &mut Machine) {
        debug_assert_eq!(machine.top(), self.base);
        machine.build_all(self.waiting.drain(..));
    }

    /// Where the copy of the structure at `root` will be; `None` if it is cyclic.
    pub(crate) fn copy(&mut self, machine: &mut Machine, root: Ref, restrictor: &Restrictor) -> Option<Ref> {
        let shared_end = self.shared_end;
        let is_older = |change: &&Located| change.address < shared_end;
        for index in machine.trail().iter().filter(is_older).map(|change| change.address.index()) {
            self.changed[index / 64] |= 1 << (index % 64);
        }
        let before = self.waiting.len();
        let place = self.traverse(machine, root, restrictor);
        for old in self.marked.drain(..) {
            machine.overwrite(old.address, old.cell);
        }
        for change in machine.trail().iter().filter(is_older) {
            self.changed[change.address.index() / 64] = 0;
        }
        if place.is_none() {
            self.open.clear();
            self.waiting.truncate(before);
        }
        place
    }

    #[inline(always)]
    fn is_shareable(&self, address: Ref) -> bool {
        address < self.shared_end && self.changed[address.index() / 64] >> (address.index() % 64) & 1 == 0
    }

    #[inline(always)]
    fn place(&self, index: usize) -> Ref {
        self.base.plus(index as u32)
    }

    #[inline(always)]
    fn enter(&mut self, machine: &mut Machine, node: Located, restrictor: &Restrictor) -> NodeInCopy {
        self.marked.push(node);
        machine.overwrite(node.address, OPEN);
        let mut open = NodeInCopy { node, next_slot: 0, removed: restrictor.removed_slots(node.cell.ty()), copy: None };
        if !self.is_shareable(node.address) {
            self.allocate(machine, &mut open);
        }
        open
    }

    /// Makes room for a node's copy. The values so far were all shared.
    #[inline]
    fn allocate(&mut self, machine: &Machine, open: &mut NodeInCopy) -> usize {
        let start = self.waiting.len();
        self.waiting.resize(start + 1 + open.node.cell.width() as usize, Cell::BOT);
        self.waiting[start] = open.node.cell;
        for slot in 0..open.next_slot {
            let address = open.node.slot(slot);
            let cell = machine.get(address);
            self.waiting[start + 1 + slot as usize] = if cell.is_node() { address.cell() } else { cell };
        }
        *open.copy.insert(start)
    }

    fn traverse(&mut self, machine: &mut Machine, root: Ref, restrictor: &Restrictor) -> Option<Ref> {
        let mut open = self.enter(machine, machine.follow(root), restrictor);
        loop {
            let new = if open.next_slot == open.node.cell.width() {
                let place = open.copy.map_or(open.node.address, |start| self.place(start));
                machine.overwrite(open.node.address, Cell::count(place.index() as u32 + 1));
                let Some(parent) = self.open.pop() else { return Some(place) };
                open = parent;
                place.cell()
            } else if open.removed.checked_shr(open.next_slot).is_some_and(|bits| bits & 1 == 1) {
                Cell::BOT
            } else {
                let slot = open.node.slot(open.next_slot);
                if open.copy.is_none() && !machine.get(slot).is_ref() && self.is_shareable(slot) {
                    // Most slots are like this: an unchanged leaf, in a node that may yet be shared.
                    open.next_slot += 1;
                    continue;
                }
                let value = machine.follow(slot);
                if value.cell.is_node() && value.cell.width() > 0 {
                    self.open.push(open);
                    open = self.enter(machine, value, restrictor);
                    continue;
                }
                self.copy_leaf(machine, &mut open, value)?
            };
            let slot = open.node.slot(open.next_slot);
            let is_as_before = || (new == slot.cell() || new == machine.get(slot)) && self.is_shareable(slot);
            if open.copy.is_some() || !is_as_before() {
                let start = open.copy.unwrap_or_else(|| self.allocate(machine, &mut open));
                self.waiting[start + 1 + open.next_slot as usize] = new;
            }
            open.next_slot += 1;
        }
    }

    /// What a node's next slot gets for a value that is a leaf, a constant or a mark; `None` if that closes a cycle.
    #[inline(always)]
    fn copy_leaf(&mut self, machine: &mut Machine, open: &mut NodeInCopy, value: Located) -> Option<Cell> {
        if value.cell.is_integer() {
            return value.cell.as_count().checked_sub(1).map(|index| Ref::at(index as usize).cell());
        }
        if !value.cell.is_node() {
            return Some(value.cell);
        }
        if self.is_shareable(value.address) {
            return Some(value.address.cell());
        }
        // A new leaf goes into the slot itself.
        let start = open.copy.unwrap_or_else(|| self.allocate(machine, open));
        let place = self.place(start).slot(open.next_slot);
        self.marked.push(value);
        machine.overwrite(value.address, Cell::count(place.index() as u32 + 1));
        Some(value.cell)
    }

    /// A whole copy that can be loaded anywhere, with the root's own cell first; `None` if the structure is cyclic.
    pub(crate) fn image(&mut self, machine: &mut Machine, root: Ref, restrictor: &Restrictor) -> Option<Image> {
        self.start(Ref::at(0), Ref::at(0));
        self.copy(machine, root, restrictor)?;
        Some(Image { cells: std::mem::take(&mut self.waiting) })
    }
}

/// The image of the structure at `root`, with the root's own cell first; `None` if the structure is cyclic.
pub fn freeze(machine: &mut Machine, root: Ref) -> Option<Image> {
    SharingCopier::default().image(machine, root, &Restrictor::default())
}
