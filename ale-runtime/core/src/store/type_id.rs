//! The numbers of types, and of the records that share the node format so that one unifier and one copier serve all.

use crate::codec;

/// A type's number. Every type has a higher number than its supertypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);
codec!(struct TypeId { 0 });

impl TypeId {
    /// The most general type.
    pub const BOT: Self = Self(0);
    /// The type of all `a_` atoms: maximal, extensional, and with one nameless feature for the term.
    pub const ATOM: Self = Self(1);
    /// An unbound Prolog variable. From here up, numbers name kinds of record that are not feature structures.
    pub const VAR: Self = Self(0x7_fff0);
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

    /// The number, for indexing.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether this is a type of the signature, not a kind of record.
    #[inline(always)]
    pub const fn is_structure(self) -> bool {
        self.0 < Self::VAR.0
    }
}
