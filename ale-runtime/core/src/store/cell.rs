//! The 32-bit tagged cells that everything in the store is made of.

use super::{Atom, TypeId};
use crate::codec;

/// The address of a cell, as a byte offset. Every variable of generated code is one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Ref(pub(crate) u32);

impl Ref {
    /// The address of the cell with this index.
    #[inline(always)]
    pub const fn at(index: usize) -> Self {
        Self((index as u32) << 2)
    }

    /// The cell's index.
    #[inline(always)]
    pub const fn index(self) -> usize {
        (self.0 >> 2) as usize
    }

    /// The address `cells` further on.
    #[inline(always)]
    #[must_use]
    pub const fn plus(self, cells: u32) -> Self {
        Self(self.0.wrapping_add(cells << 2))
    }

    /// The address of a slot of the expanded node or record that is here.
    #[inline(always)]
    #[must_use]
    pub const fn slot(self, slot: u32) -> Self {
        self.plus(slot + 1)
    }

    /// Where the watched node that is here keeps its watchers.
    #[inline(always)]
    pub const fn watchers(self) -> Self {
        Self(self.0.wrapping_sub(4))
    }

    /// How many bytes there are from `start` to here.
    #[inline(always)]
    pub(crate) const fn bytes_since(self, start: Self) -> u32 {
        self.0.wrapping_sub(start.0)
    }

    /// A cell that refers here.
    #[inline(always)]
    pub const fn cell(self) -> Cell {
        Cell(self.0)
    }
}

/// One word of the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Cell(pub u32);
codec!(struct Cell { 0 });

/// The most slots that a node or a record can have.
pub const MAX_WIDTH: usize = (1 << (TYPE_SHIFT - WIDTH_SHIFT)) - 1;

// The parts of a cell, as the module's diagram shows them.
const TAG: u32 = 0b11;
pub(super) const TAG_BITS: u32 = 2;
const REFERENCE: u32 = 0b00;
const NODE: u32 = 0b01;
pub(super) const INTEGER: u32 = 0b10;
pub(super) const ATOM: u32 = 0b11;
const WATCHED: u32 = 0b100;
const WIDTH_SHIFT: u32 = 3;
const TYPE_SHIFT: u32 = 13;
/// The bits of a float or a large integer that each of its three slots holds.
pub(super) const BOXED_BITS: u32 = 22;

impl Cell {
    /// A slot that the node's type does not use, the end of a list of watchers, or a watcher that has fired.
    pub const HOLE: Self = Self(u32::MAX);
    /// A structure of which nothing is known.
    pub const BOT: Self = Self::leaf(TypeId::BOT);
    /// An unbound Prolog variable.
    pub const VAR: Self = Self::leaf(TypeId::VAR);
    /// The empty Prolog list.
    pub const NIL: Self = Self::atom(Atom::NIL);
    /// The start of a Prolog list cell.
    pub const PAIR: Self = Self::node(TypeId::PAIR, 2);

    /// A node with no slots.
    #[inline(always)]
    pub const fn leaf(ty: TypeId) -> Self {
        Self::node(ty, 0)
    }

    /// A node that `width` slots follow.
    #[inline(always)]
    pub const fn node(ty: TypeId, width: u32) -> Self {
        debug_assert!(width as usize <= MAX_WIDTH, "the width would run into the type's bits");
        Self(ty.0 << TYPE_SHIFT | width << WIDTH_SHIFT | NODE)
    }

    /// The start of a Prolog compound term, which its name and `arity` arguments follow.
    #[inline(always)]
    pub const fn compound(arity: u32) -> Self {
        Self::node(TypeId::COMPOUND, arity + 1)
    }

    /// An integer for which [`Cell::holds`] is true.
    #[inline(always)]
    pub const fn int(value: i32) -> Self {
        Self((value as u32) << TAG_BITS | INTEGER)
    }

    /// Whether a cell can hold `value`.
    #[inline(always)]
    pub const fn holds(value: i64) -> bool {
        -(1 << 29) <= value && value < 1 << 29
    }

    /// A number that the machine keeps for itself, below 2^30.
    #[inline(always)]
    pub const fn count(value: u32) -> Self {
        Self(value << TAG_BITS | INTEGER)
    }

    /// A Prolog atom.
    #[inline(always)]
    pub const fn atom(atom: Atom) -> Self {
        Self(atom.0 << TAG_BITS | ATOM)
    }

    /// The cells of a float or a large integer.
    pub const fn boxed(kind: TypeId, bits: u64) -> [Self; 4] {
        const PART: u64 = (1 << BOXED_BITS) - 1;
        let (high, middle, low) = (bits >> (2 * BOXED_BITS), bits >> BOXED_BITS & PART, bits & PART);
        [Self::node(kind, 3), Self::count(high as u32), Self::count(middle as u32), Self::count(low as u32)]
    }

    /// Whether this is a reference.
    #[inline(always)]
    pub const fn is_ref(self) -> bool {
        self.tag() == REFERENCE
    }

    /// Whether this is a small integer or a count.
    #[inline(always)]
    pub const fn is_integer(self) -> bool {
        self.tag() == INTEGER
    }

    /// Whether this is a node or a record.
    #[inline(always)]
    pub const fn is_node(self) -> bool {
        self.tag() == NODE
    }

    /// Whether this is a node or a record that nothing watches.
    #[inline(always)]
    pub const fn is_unwatched_node(self) -> bool {
        self.0 & (WATCHED | TAG) == NODE
    }

    /// Whether this is a leaf that nothing watches, which can be bound with no more ado.
    #[inline(always)]
    pub const fn is_plain_leaf(self) -> bool {
        self.0 & ((1 << TYPE_SHIFT) - 1) == NODE
    }

    /// Whether this is an unbound Prolog variable, watched or not.
    #[inline(always)]
    pub const fn is_var(self) -> bool {
        self.unwatched().0 == Self::VAR.0
    }

    /// Where a reference points.
    #[inline(always)]
    pub const fn target(self) -> Ref {
        Ref(self.0)
    }

    /// A node's type.
    #[inline(always)]
    pub const fn ty(self) -> TypeId {
        TypeId(self.0 >> TYPE_SHIFT)
    }

    /// How many slots follow a node.
    #[inline(always)]
    pub const fn width(self) -> u32 {
        self.0 >> WIDTH_SHIFT & MAX_WIDTH as u32
    }

    /// The value of a cell made by [`Cell::count`].
    #[inline(always)]
    pub const fn as_count(self) -> u32 {
        self.0 >> TAG_BITS
    }

    #[inline(always)]
    pub(super) const fn tag(self) -> u32 {
        self.0 & TAG
    }

    /// Whether something watches this node.
    #[inline(always)]
    pub const fn is_watched(self) -> bool {
        self.0 & WATCHED != 0
    }

    #[inline(always)]
    pub(crate) const fn watched(self) -> Self {
        Self(self.0 | WATCHED)
    }

    /// The same cell without the mark of being watched.
    #[inline(always)]
    pub const fn unwatched(self) -> Self {
        Self(self.0 & !WATCHED)
    }

    /// A cell of an image, as it is once the image starts at `start`.
    #[inline(always)]
    #[must_use]
    pub const fn loaded_at(self, start: Ref) -> Self {
        Self(self.0.wrapping_add(if self.is_ref() { start.0 } else { 0 }))
    }
}
