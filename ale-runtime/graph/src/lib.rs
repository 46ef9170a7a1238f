//! Whole feature structures: snapshots, subsumption between them, and the charts that keep only the most general edges.
//! Programs use it through `ale-runtime`; nothing here is a stable interface.
//!
//! Like the core, it has no feature, I/O or clock, and knows no dialect.

mod admission;
mod snapshot;

pub use admission::parse;
pub use snapshot::Snapshot;
