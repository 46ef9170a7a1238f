//! Why a sentence did not parse: what was found, and where rules came nearest to applying.
//!
//! The results in `explanation` say nothing of how they are found, which is the business of `inquiry`.

mod attempt;
mod clash;
mod explanation;
mod inquiry;
mod members;
mod probes;
mod prose;
mod weights;

pub use explanation::{ClashSide, Constituent, Explanation, Miss, MissCause};

use ale_api::{Chart, Description, Error};
use ale_core::chart::EdgeId;

/// The largest constituents of a chart, and the nearest misses of the rules. A parse that `root` rejects comes first.
///
/// The search keeps to the limits of the chart's session. It runs hooks again, on a copy of the asserted clauses and with
/// their output dropped.
///
/// # Errors
/// If `root` belongs to another grammar, reaches a limit or throws an exception, or if the work is cancelled.
pub fn explain_sentence(chart: &mut Chart, root: Option<&Description>) -> Result<Explanation, Error> {
    if let Some(root) = root {
        // Installing refuses a description of another grammar.
        root.install(chart.machine)?;
    }
    inquiry::sentence(chart, root)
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
    inquiry::rule(chart, name, daughters)
}
