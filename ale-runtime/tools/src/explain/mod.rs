//! Why a sentence did not parse, or a description gave no sentence.
//!
//! A cause is confirmed by doing the work again without it. Where that cannot be done there are guesses: the places where
//! rules came nearest to applying. The results in `explanation` say nothing of how they are found.
//!
//! | module | job |
//! |---|---|
//! | `inquiry`, `patience` | what all steps share: the chart's edges, the limits, a machine with probes |
//! | `values`, `retrial`, `replay`, `scene` | taking values out of a word, parsing with it, and seeing which of them mattered |
//! | `suspects`, `ranking`, `testimony`, `entries`, `citation` | choosing the smallest relaxation, and telling it with the grammar's lines |
//! | `probes`, `attempt`, `clash`, `guesses` | trying rules on edges |
//! | `leniency`, `forms`, `paradigm` | confirming a guess, by a rule that overlooks its clash or by another form of a word |
//! | `sentence` | the order of all that |
//! | `generation` | the same for a description that gives no sentence |

mod attempt;
mod citation;
mod clash;
mod entries;
mod explanation;
mod forms;
mod generation;
mod guesses;
mod inquiry;
mod leniency;
mod members;
mod paradigm;
mod patience;
mod probes;
mod proof;
mod prose;
mod ranking;
mod replay;
mod retrial;
mod scene;
mod sentence;
mod suspects;
mod testimony;
#[cfg(test)]
mod tests;
mod values;
mod weights;

pub use explanation::{ClashSide, Constituent, Explanation, Miss, MissCause};
pub use generation::explain_generation;
pub use proof::{Demand, Disagreement, Proof, Relaxation};

use ale_api::{Chart, Description, Error};
use ale_core::chart::EdgeId;

/// The largest constituents of a chart, and up to three misses: confirmed causes, or guesses if there are none.
///
/// The search keeps to the limits of the chart's session. It runs hooks again, on a copy of the asserted clauses and with
/// their output dropped.
///
/// # Errors
/// If `root` belongs to another grammar, reaches a limit or throws an exception, or if the work is cancelled.
pub fn explain_sentence(chart: &mut Chart, root: Option<&Description>) -> Result<Explanation, Error> {
    sentence::explain(chart, root, None)
}

/// [`explain_sentence`] with up to `misses` misses: the confirmed causes, and then guesses.
///
/// # Errors
/// As for [`explain_sentence`].
pub fn explain_sentence_up_to(
    chart: &mut Chart,
    root: Option<&Description>,
    misses: usize,
) -> Result<Explanation, Error> {
    sentence::explain(chart, root, Some(misses))
}

/// What each rule called `name` makes of `daughters`: one [`Miss`] for each such rule.
///
/// # Errors
/// If there is no such rule or edge, a limit is reached, or a hook throws an exception.
pub fn explain_rule(chart: &mut Chart, name: &str, daughters: &[EdgeId]) -> Result<Explanation, Error> {
    let daughters: Vec<String> = daughters.iter().copied().map(explanation::edge_name).collect();
    explain_rule_on_named(chart, name, &daughters)
}

/// [`explain_rule`] for edges as people name them: by their numbers, or as `e0` for an empty category.
#[doc(hidden)]
pub fn explain_rule_on_named(chart: &mut Chart, name: &str, daughters: &[String]) -> Result<Explanation, Error> {
    guesses::rule(chart, name, daughters)
}
