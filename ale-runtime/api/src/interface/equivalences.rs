//! Which quantifiers of a grammar can change places without changing a meaning.

use ale_core::codec;
use ale_core::data::Name;

/// One of the holes of a predicate.
#[derive(Clone, Debug)]
pub struct PermutingHole {
    /// The predicate.
    pub predicate: Name,
    /// Which hole: of a quantifier, 0 is the restriction and 1 the body.
    pub position: usize,
    /// It permutes with the other holes of this group, or with every hole if it has none.
    pub group: Option<usize>,
}
codec!(struct PermutingHole { predicate, position, group });
