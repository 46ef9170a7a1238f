//! The dialect ALE: its declarations and directives, and the predicates that they become.

pub(crate) mod blocks;
pub(crate) mod constraints;
pub(crate) mod declarations;
pub(crate) mod directives;
pub(crate) mod generator;
pub(crate) mod hiding;
pub(crate) mod lexical_rules;
pub(crate) mod rules;
