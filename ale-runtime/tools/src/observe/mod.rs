//! Watching a grammar at work, for the debugger, the explainer and the profiler.
//!
//! Each of them copies the program, puts calls of the built-in `'$observe'` into the copy, and runs that on the evaluator.
//! Predicates keep their labels, so entries and empty categories stay valid, and compiled code pays nothing.

mod places;
mod rewrite;
mod waking;

pub(crate) use ale_api::loops::{fresh, notice};
pub use places::{Line, Places};
pub(crate) use rewrite::{is_fail, node_named, take, take_goal};
pub(crate) use waking::{Postponement, waking_point};
pub use waking::{is_waking_site, pass_waking};
