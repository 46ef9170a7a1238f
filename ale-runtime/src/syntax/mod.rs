//! Prolog syntax: terms with their places in the source, read and written.

mod characters;
#[cfg(feature = "decode")]
mod decode;
#[cfg(feature = "eval")]
mod lexer;
#[cfg(feature = "eval")]
mod mistakes;
mod operators;
#[cfg(feature = "eval")]
mod parser;
#[cfg(feature = "eval")]
mod reader;
mod source;
mod term;
#[cfg(all(test, feature = "eval"))]
mod tests;
mod writer;

pub(crate) use characters::is_layout;
#[cfg(feature = "decode")]
pub use decode::{compose, decode};
pub use operators::{Dialect, Operator, OperatorKind, Operators};
#[cfg(feature = "eval")]
pub use reader::{Reader, read_term};
pub use source::Source;
pub use term::{Name, Span, Term, TermKind};
pub use writer::{quote_atom, write_term};
