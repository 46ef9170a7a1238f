//! What makes one confirmed cause likelier than another, and one guess nearer than another.

// The cost of a cause, of which the lowest comes first. Each value of a word adds one of the first three.

/// It clashes with the value of just one other word, and the sentence parses if either gives way.
pub(super) const MUTUAL_VALUE: u64 = 8;
pub(super) const VALUE_AGAINST_WORD: u64 = 10;
pub(super) const VALUE_AGAINST_RULE: u64 = 14;
/// Added if it is the value of a switch, such as `plus`. Those steer rules, and seldom tell the forms of a word apart.
pub(super) const SWITCH: u64 = 5;
/// Added if the chart has a phrase where the two words meet: they go together well enough in other readings.
pub(super) const INSIDE_A_PHRASE: u64 = 3;
/// Added once if only a later start symbol, such as that for fragments, accepts the parse.
pub(super) const MARGINAL_PARSE: u64 = 2;
/// In place of all that, for a value that another word has given up already.
pub(super) const ECHO: u64 = 1;
/// The root rejects one value of a parse, and each further one.
pub(super) const VALUE_AGAINST_ROOT: u64 = 12;
pub(super) const FURTHER_ROOT_VALUE: u64 = 6;
/// The root rejects more than that of a parse with no empty category.
pub(super) const WHOLE_ROOT: u64 = 19;
/// A rule is made to overlook one clash.
pub(super) const CLASH_IN_RULE: u64 = 21;
/// Another form of a word is put in its place.
pub(super) const OTHER_FORM: u64 = 22;
/// The same in TDL, where the forms are known, and where a large grammar has many switches that let odd readings through.
pub(super) const OTHER_INFLECTION: u64 = 17;
/// The most for a clash between two words, if such a form of one of them differs in that very feature.
pub(super) const MENDED_BY_INFLECTION: u64 = 12;
/// Added if there are such forms, but of no word that the cause names.
pub(super) const BLAMES_OTHER_WORDS: u64 = 10;
/// Taken off for a word's value if it is the root that rejects it: that says more than the rejection alone.
pub(super) const NAMES_THE_WORD: u64 = 3;
/// A cause is shown if it costs at most this much more than the first.
pub(super) const WORTH_MENTIONING: u64 = 4;

// The nearness of a guess, of which the highest comes first.

/// Each feature on the path to the clash counts 1, up to this.
pub(super) const DEPTH: usize = 12;
/// The clash is between atomic values, as one of agreement is.
pub(super) const ATOMIC: usize = 4;
/// Every daughter so far fitted, and a goal or the mother failed.
pub(super) const PAST_DAUGHTERS: usize = 4;
/// In place of those three, if nothing failed but a daughter was lacking.
pub(super) const LACKING: usize = 2;
/// The daughters cover the whole sentence; a part counts in proportion.
pub(super) const COVERAGE: usize = 10;
/// Taken off for each empty category, up to a number of them.
pub(super) const GAP_PENALTY: usize = 8;
pub(super) const MOST_PENALISED_GAPS: usize = 4;
