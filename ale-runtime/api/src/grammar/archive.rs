//! The grammar as it was written.

use ale_core::codec;
use ale_syntax::{Source, Term};

/// The grammar as it was written, for tools that show it.
#[derive(Clone, Debug, Default)]
pub struct Archive {
    /// The files, by the numbers that spans have.
    pub sources: Vec<Source>,
    /// Every declaration and Prolog clause but the signature and the lexical entries, computed ones included.
    pub declarations: Vec<Term>,
}
codec!(struct Archive { sources, declarations });
