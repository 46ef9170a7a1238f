//! Results as JSON and as pictures.
//!
//! Every writer appends to a string, keeps its work on the heap, and stops early once the string is longer than its style
//! allows.

mod dot;
mod html;
pub mod json;
mod latex;
mod render;
mod sheet;
pub mod tree;

pub use render::{Notation, Renderer};
pub use sheet::Sheet;
