//! Grammars, sessions, their results and typed views. Programs use them through `ale-runtime`, whose paths are the stable
//! ones.
//!
//! The resolver and the evaluator are linked only under the features `prolog` and `eval`, which add to the interface and
//! change no answer.

pub mod chart;
#[cfg(feature = "eval")]
mod description;
mod error;
pub mod grammar;
pub mod interface;
pub mod loops;
pub mod mrs;
pub mod order;
#[cfg(feature = "eval")]
mod root;
pub mod session;
mod structure;
#[cfg(feature = "eval")]
pub mod suite;
pub mod text;
pub mod view;
mod visible;

pub use chart::{Chart, Edge, Subtree, Tree};
#[cfg(feature = "eval")]
pub use description::Description;
pub use error::{Error, TOO_MUCH_OUTPUT, Thrown};
pub use grammar::{Feature, Grammar, Type};
pub use mrs::{Mrs, MrsConstraint, MrsVariable, Predication, RoleValue, ScopeError, Scopes};
#[cfg(feature = "eval")]
pub use root::RootSymbols;
pub use session::{Alternative, Forest, Phrase, Sentences, Session, Solutions};
pub use structure::{Node, Numbering, Structure};
#[cfg(feature = "eval")]
pub use suite::{TestReport, TestResult};
pub use view::{Arguments, Elements, ListEnd, Term, TermKind, View, ViewError};
