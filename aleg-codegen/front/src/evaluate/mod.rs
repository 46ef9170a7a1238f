//! The passes that run part of the grammar on the evaluator, within the limits of the options.

pub(crate) mod computed;
pub(crate) mod directives;
pub(crate) mod entries;
mod passed_over;
pub(crate) mod plan;
pub(crate) mod reading;
pub(crate) mod semantic_index;
