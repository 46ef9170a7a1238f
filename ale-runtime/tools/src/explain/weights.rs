//! What makes one miss nearer than another.

/// Each feature on the path to the clash counts 1, up to this.
pub(super) const DEPTH: usize = 12;
/// The clash is between atomic values, as one of agreement is.
pub(super) const ATOMIC: usize = 4;
/// Every daughter so far fitted, and a goal or the mother failed.
pub(super) const PAST_DAUGHTERS: usize = 4;
/// In place of those three, if nothing failed but a daughter was lacking.
pub(super) const LACKING: usize = 8;
/// The daughters cover the whole sentence; a part counts in proportion.
pub(super) const COVERAGE: usize = 10;
/// The chart has no edge over these words.
pub(super) const NEW_SPAN: usize = 6;
/// Taken off for each empty category, up to a number of them.
pub(super) const GAP_PENALTY: usize = 8;
pub(super) const MOST_PENALISED_GAPS: usize = 4;
/// The nearness of a parse that the root description rejects, if it has empty categories. Any other is nearest of all.
pub(super) const GAPPED_PARSE_NEARNESS: isize = 20;
