//! The one language that every part of a grammar becomes. Programs use it through `ale-runtime`; nothing here is a
//! stable interface.

pub mod lower;
pub mod print;
pub mod program;
pub mod resolve;
