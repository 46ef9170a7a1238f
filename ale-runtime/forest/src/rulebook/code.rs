//! The generated code of a grammar whose rules are structures.

use crate::graph::PathReader;
use ale_core::machine::Machine;
use ale_core::store::Ref;

/// Matches a rule with its daughters so far, and gives its next daughter or else its mother.
pub(crate) type Matcher = fn(&mut Machine, &[Ref]) -> Option<Ref>;

/// What has been generated for a [`Rulebook`](super::Rulebook). What has no code is loaded and unified instead.
#[derive(Debug)]
pub struct RuleCode {
    /// For each rule, its matchers with the restricted features and without them.
    pub rules: &'static [[Option<Matcher>; 2]],
    /// For each start symbol, a matcher that takes one structure.
    pub roots: &'static [Option<Matcher>],
    /// The reader for the paths of the quick check.
    pub read_paths: Option<PathReader>,
}

impl RuleCode {
    /// That of a machine's grammar.
    #[inline]
    pub(crate) fn of(machine: &Machine) -> &'static Self {
        machine.native().rule_code.downcast_ref().unwrap_or(&Self { rules: &[], roots: &[], read_paths: None })
    }
}
