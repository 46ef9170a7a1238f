//! The ALE language, construct by construct.

mod clauses;
mod depth;
mod descriptions;
mod generation;
mod parsing;
mod properties;
mod tdl;
mod trale;
mod wide;
