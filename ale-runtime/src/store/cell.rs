//! The 32-bit tagged cells that everything in the store is made of.
//!
//! | low bits | cell | the other bits |
//! |---|---|---|
//! | `00` | reference | a byte offset into the store |
//! | `01` | node | watched (1 bit), number of slots that follow (10), type (19) |
//! | `10` | integer | its value |
//! | `11` | Prolog atom | its number |
//!
//! A node with no slots is a *leaf*, and can sit directly in its parent's slot. A leaf whose type has features stands
//! for that type's most general satisfier. A watched node has its list of watchers in the cell before it.

use crate::atoms::Atom;
use crate::codec::codec;
use crate::hierarchy::TypeId;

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
    pub(crate) const fn watchers(self) -> Self {
        Self(self.0.wrapping_sub(4))
    }

    /// A cell that refers here.
    #[inline(always)]
    pub const fn cell(self) -> Cell {
        Cell(self.0)
    }
}

/// Records that are not feature structures. They share the node format, so one copier serves all.
impl TypeId {
    /// A Prolog list cell: head, tail.
    pub const PAIR: Self = Self(Self::VAR.0 + 1);
    /// A Prolog compound term: name, arguments.
    pub const COMPOUND: Self = Self(Self::VAR.0 + 2);
    /// A float: its bits in three integers.
    pub const FLOAT: Self = Self(Self::VAR.0 + 3);
    /// An integer too large for a cell: its bits in three integers.
    pub const LONG: Self = Self(Self::VAR.0 + 4);
    /// Something to do: label, then the variables that it needs.
    pub const FRAME: Self = Self(Self::VAR.0 + 5);
    /// A link in a list of watchers: a frame or an inequation, the next link.
    pub const LINK: Self = Self(Self::VAR.0 + 6);
    /// An inequation: its two sides.
    pub const UNEQUAL: Self = Self(Self::VAR.0 + 7);
    /// How far a rule has got: its latest daughter's structure and number, the position after it, the cursor before.
    pub const CURSOR: Self = Self(Self::VAR.0 + 8);

    /// Whether this is a type of the signature, not a kind of record.
    #[inline(always)]
    pub const fn is_structure(self) -> bool {
        self.0 < Self::VAR.0
    }
}

/// One word of the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Cell(pub(crate) u32);
codec!(struct Cell { 0 });

const WATCHED: u32 = 4;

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
        Self(ty.0 << 13 | width << 3 | 1)
    }

    /// The start of a Prolog compound term, which its name and `arity` arguments follow.
    #[inline(always)]
    pub const fn compound(arity: u32) -> Self {
        Self::node(TypeId::COMPOUND, arity + 1)
    }

    /// An integer for which [`Cell::holds`] is true.
    #[inline(always)]
    pub const fn int(value: i32) -> Self {
        Self((value as u32) << 2 | 2)
    }

    /// Whether a cell can hold `value`.
    #[inline(always)]
    pub const fn holds(value: i64) -> bool {
        -(1 << 29) <= value && value < 1 << 29
    }

    /// A number that the machine keeps for itself, below 2^30.
    #[inline(always)]
    pub const fn count(value: u32) -> Self {
        Self(value << 2 | 2)
    }

    /// A Prolog atom.
    #[inline(always)]
    pub const fn atom(atom: Atom) -> Self {
        Self(atom.0 << 2 | 3)
    }

    /// The cells of a float or a large integer.
    pub const fn boxed(kind: TypeId, bits: u64) -> [Self; 4] {
        const PART: u64 = (1 << 22) - 1;
        let (high, middle, low) = (bits >> 44, bits >> 22 & PART, bits & PART);
        [Self::node(kind, 3), Self::count(high as u32), Self::count(middle as u32), Self::count(low as u32)]
    }

    /// Whether this is a reference.
    #[inline(always)]
    pub const fn is_ref(self) -> bool {
        self.0 & 3 == 0
    }

    /// Whether this is a node or a record.
    #[inline(always)]
    pub const fn is_node(self) -> bool {
        self.0 & 3 == 1
    }

    /// Whether this is a node or a record that nothing watches.
    #[inline(always)]
    pub const fn is_unwatched_node(self) -> bool {
        self.0 & 7 == 1
    }

    /// Whether this is a leaf that nothing watches, which can be bound with no more ado.
    #[inline(always)]
    pub const fn is_plain_leaf(self) -> bool {
        self.0 & 0x1fff == 1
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
        TypeId(self.0 >> 13)
    }

    /// How many slots follow a node.
    #[inline(always)]
    pub const fn width(self) -> u32 {
        self.0 >> 3 & 0x3ff
    }

    /// The value of a cell made by [`Cell::count`].
    #[inline(always)]
    pub const fn as_count(self) -> u32 {
        self.0 >> 2
    }

    #[inline(always)]
    pub(crate) const fn is_watched(self) -> bool {
        self.0 & WATCHED != 0
    }

    #[inline(always)]
    pub(crate) const fn watched(self) -> Self {
        Self(self.0 | WATCHED)
    }

    #[inline(always)]
    pub(crate) const fn unwatched(self) -> Self {
        Self(self.0 & !WATCHED)
    }

    /// The cell as it is after everything has moved `bytes` further on.
    #[inline(always)]
    pub(crate) const fn moved(self, bytes: u32) -> Self {
        Self(self.0.wrapping_add(if self.is_ref() { bytes } else { 0 }))
    }
}
