//! How a grammar's tables are kept in a binary.

mod codec;
mod opaque;
mod packed;

pub use codec::Codec;
pub use opaque::Opaque;
pub use packed::Names;
pub(crate) use packed::{Numbers, Sections, join_sections};

/// The text of a type, a feature, a word or an atom.
pub type Name = std::sync::Arc<str>;

/// A range of bytes in one source file. The default stands for no place at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The file's index among the grammar's sources.
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}
crate::codec!(struct Span { file, start, end });

impl Span {
    /// Whether the span points into a source file.
    pub fn is_known(self) -> bool {
        self != Self::default()
    }
}
