//! The options for ambiguity packing.

use super::EarlyExit;
use ale_api::Grammar;
use clap::Args;

/// Whether and how phrases are packed.
#[derive(Clone, Debug, Default, Args)]
pub struct PackingOptions {
    /// Pack equal phrases, and unpack only the parses that are asked for
    #[arg(long, conflicts_with = "subsumption")]
    pub pack: bool,
    /// Pack, and leave these features out until unpacking
    #[arg(long, value_name = "FEATURE,...", value_delimiter = ',', conflicts_with = "subsumption")]
    pub restrict: Vec<String>,
}

impl PackingOptions {
    /// Whether either option is given.
    pub fn is_on(&self) -> bool {
        self.pack || !self.restrict.is_empty()
    }

    /// The restricted features.
    pub fn features(&self) -> Vec<&str> {
        self.restrict.iter().map(|feature| feature.trim()).collect()
    }

    /// The grammar whose sessions pack as these options say.
    pub(super) fn apply(&self, grammar: Grammar) -> Result<Grammar, EarlyExit> {
        let packed = if self.is_on() { grammar.with_packing(&self.features()) } else { Ok(grammar) };
        packed.map_err(|error| EarlyExit::Usage(error.to_string()))
    }
}
