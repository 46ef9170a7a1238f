//! Prolog syntax: terms with their places in the source, read and written.

mod term;

pub use term::{Name, Span, Term, TermKind};
