//! Operations on acyclic feature structures in a machine's store.

mod copy;
mod quick_check;
mod sketch;
mod subsume;

pub use copy::freeze;
pub(crate) use copy::{Restrictor, SharingCopier};
pub use quick_check::CHECK_WIDTH;
pub(crate) use quick_check::{CheckVector, Checker, PathEnd, TypeMasks};
pub use sketch::{Stroke, draw, load_sketch, path_value};
pub(crate) use subsume::{Comparer, Comparison};
