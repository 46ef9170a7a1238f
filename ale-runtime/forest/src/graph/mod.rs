//! Operations on feature structures in a machine's store.

mod address_map;
mod canonical;
mod check_paths;
mod copy;
mod cycles;
mod path_end;
mod quick_check;
mod restrictor;
mod sketch;
mod subsume;

use address_map::AddressMap;
pub(crate) use canonical::CanonicalCopier;
pub use check_paths::{RuleNodes, choose_check_paths};
pub(crate) use copy::SharingCopier;
pub use copy::freeze;
pub(crate) use cycles::CycleFinder;
pub use cycles::flat_types;
pub use path_end::PathEnd;
pub use quick_check::{CHECK_WIDTH, PathReader};
pub(crate) use quick_check::{CheckVector, Checker, TypeMasks};
pub(crate) use restrictor::Restrictor;
pub use restrictor::without_features;
pub use sketch::{Stroke, draw, load_sketch, path_value};
pub(crate) use subsume::Comparer;
