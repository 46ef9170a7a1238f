//! Prolog syntax: terms with their places in the source, read and written, and the mistakes in them. Programs use it
//! through `ale-runtime`; nothing here is a stable interface.
//!
//! It knows no types and no grammars.

mod diagnostic;
mod read;
mod term;
mod text;

pub use ale_core::data::{Name, Span};
pub use diagnostic::{Code, Diagnostic, Severity, nearest};
pub use read::{Reader, TYPED_TEXT, read_term};
pub use term::{Dialect, Operator, OperatorKind, Operators, SourceTerm, SourceTermKind};
pub use term::{quote_atom, start_of_term, to_term, write_term};
#[cfg(feature = "decode")]
pub use text::decode;
pub use text::{Source, compose, is_invisible, is_layout};
