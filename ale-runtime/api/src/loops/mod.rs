//! Finding the loop that made an input reach a limit, or the goal that threw an exception.
//!
//! Nothing is recorded while an input runs. Afterwards the chart is searched for a cycle of rules, and the work is done
//! again for a short while on the evaluator, with a copy of the program that reports each call.

mod cycle;
#[cfg(feature = "eval")]
mod recursion;
#[cfg(feature = "eval")]
mod report;
#[cfg(feature = "eval")]
mod rerun;
#[cfg(feature = "eval")]
mod throwing;
#[cfg(feature = "eval")]
mod tracing;

#[cfg(feature = "eval")]
pub use rerun::{diagnose, diagnose_entry, diagnose_generation, diagnose_goal, grammar_as_it_stands};
#[cfg(feature = "eval")]
pub use tracing::{fresh, notice};

use crate::error::Error;
use ale_core::machine::Machine;

/// `error`, with the loop to blame or the goal that threw, if `machine` has met it in parsing `words`.
#[cold]
#[cfg_attr(not(feature = "eval"), allow(unused_variables, reason = "only the evaluator can parse them again"))]
pub fn diagnose_parse(machine: &mut Machine, error: Error, words: &[&str]) -> Error {
    if let Some(finding) = matches!(error, Error::Limit { .. }).then(|| cycle::of_rules(machine)).flatten() {
        return error.blaming(finding);
    } else if crate::interface::Interface::of(machine.tables()).is_some() {
        // Such rules call nothing.
        return error;
    }
    #[cfg(feature = "eval")]
    let error = diagnose(machine, error, &[], |machine, _| ale_graph::parse(machine, words));
    error
}
