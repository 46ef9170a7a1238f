//! Results as JSON and as pictures.
//!
//! Every writer appends to a string, keeps its work on the heap, and stops early once the string is longer than its style
//! allows.

pub mod dot;
pub mod html;
pub mod json;
pub mod latex;
pub mod tree;
