//! The store, the machine and the chart parser that compiled grammars run on. Programs use it through `ale-runtime`;
//! nothing here is a stable interface.
//!
//! It has no dependency, feature, I/O or clock, and knows a grammar's properties but never its dialect. Each module uses
//! only those above it here:
//!
//! | module | holds |
//! |---|---|
//! | [`data`] | the byte format of embedded tables |
//! | [`store`] | cells, and the copier |
//! | [`signature`] | types, features and their layout |
//! | [`tables`] | a compiled grammar's data |
//! | [`chart`] | edges, and the copying of mothers |
//! | [`machine`] | unification, waking, control and limits |
//! | [`parser`] | the loop that fills the chart |

pub mod chart;
pub mod data;
pub mod machine;
pub mod parser;
pub mod signature;
pub mod store;
pub mod tables;
