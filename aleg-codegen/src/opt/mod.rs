//! The optimiser: rewrites of the program, and analyses that the emitter asks for. None of it knows Rust, and none of it
//! changes the answers or their order.

pub(crate) mod flow;
pub(crate) mod guards;
pub(crate) mod inline;
pub(crate) mod known_types;
pub(crate) mod links;
pub(crate) mod matching;
mod pairings;
mod probing;
pub(crate) mod quick_check;
mod relax;
mod sample;
pub(crate) mod selection;
mod spill;
#[cfg(test)]
mod tests;
