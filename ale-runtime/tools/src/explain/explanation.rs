//! What an explanation says, as plain data.

use ale_api::text::SourceLine;
use ale_core::chart::EdgeId;
use std::ops::Range;

/// Why a sentence did not parse, or a rule did not apply. It displays as `parse --explain` shows it.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// `None` if a rule was asked about.
    pub(super) constituents: Option<Vec<Vec<Constituent>>>,
    pub(super) misses: Vec<Miss>,
    pub(super) is_complete: bool,
}

impl Explanation {
    /// The fewest spans that cover the sentence, from left to right, each as its edges. Empty if a rule was asked about.
    pub fn constituents(&self) -> impl ExactSizeIterator<Item = &[Constituent]> {
        self.constituents.as_deref().unwrap_or_default().iter().map(Vec::as_slice)
    }

    /// The nearest misses, the likeliest cause first. Their number and order are a guess, which later versions can improve.
    pub fn misses(&self) -> &[Miss] {
        &self.misses
    }

    /// Whether the search came to its end. If not, there may be nearer misses.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// An edge or an empty category in an [`Explanation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constituent {
    /// Its identity in the chart.
    pub edge: EdgeId,
    /// The positions of the words that it covers; `0..0` for an empty category.
    pub span: Range<usize>,
    /// Those words, with spaces between them.
    pub words: String,
    /// The rule that made it, or `None` for a lexical entry or a declared empty category.
    pub rule: Option<String>,
    /// The type of its structure.
    pub type_name: String,
}

impl Constituent {
    /// The rule that made it, or else `lexicon` or `empty`.
    pub(super) fn origin(&self) -> &str {
        self.rule.as_deref().unwrap_or(if self.span.is_empty() { "empty" } else { "lexicon" })
    }
}

/// An edge's number, or `e` and that of an empty category.
pub(super) fn edge_name(edge: EdgeId) -> String {
    match edge.empty() {
        Some(index) => format!("e{index}"),
        None => edge.index().unwrap_or_default().to_string(),
    }
}

/// What came of a rule on some daughters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// The rule's name, or `None` for the root description.
    pub rule: Option<String>,
    /// The edges that it was tried on.
    pub daughters: Vec<Constituent>,
    /// Which part of the rule failed.
    pub cause: MissCause,
    /// The text of the rule's goal that failed.
    pub goal: Option<String>,
    /// The predicate, function or constraint in which it went wrong, in words.
    pub inside: Option<String>,
    /// The two values that do not unify.
    pub clash: Option<[ClashSide; 2]>,
    /// Without a clash, the step that failed, in words.
    pub step: Option<String>,
    /// The rule's line, then that of the step if it is another.
    pub lines: Vec<SourceLine>,
}

impl Miss {
    /// Whether `other` says the same of other edges over the same words.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let spans = |miss: &Self| miss.daughters.iter().map(|daughter| daughter.span.clone()).collect::<Vec<_>>();
        self.rule == other.rule && self.clash == other.clash && self.lines == other.lines && spans(self) == spans(other)
    }
}

/// Which part of a rule failed. Daughters count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MissCause {
    /// None did: the rule that was asked about applies.
    Applies,
    /// This daughter does not fit its description.
    Daughter(usize),
    /// A goal fails.
    Goal,
    /// The mother cannot be built.
    Mother,
    /// The rule needs this daughter after those that it was given.
    TooFew(usize),
    /// The rule is complete without this daughter.
    TooMany(usize),
}

impl MissCause {
    /// A stable name, which JSON has as `verdict`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Applies => "applies",
            Self::Daughter(_) => "daughter",
            Self::Goal => "goal",
            Self::Mother => "mother",
            Self::TooFew(_) => "too_few",
            Self::TooMany(_) => "too_many",
        }
    }

    /// The daughter that it is about.
    pub fn daughter(self) -> Option<usize> {
        match self {
            Self::Daughter(number) | Self::TooFew(number) | Self::TooMany(number) => Some(number),
            Self::Applies | Self::Goal | Self::Mother => None,
        }
    }
}

/// One of two values that do not unify.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClashSide {
    /// Its type, or `a_` and its term.
    pub value: String,
    /// The daughter that has it, from 1. `None` if it comes from a description in the grammar.
    pub daughter: Option<usize>,
    /// The features that lead to it in that daughter.
    pub path: Vec<String>,
    /// Whether it is an atom or a type with no features, such as `plural`.
    pub(super) is_atomic: bool,
    pub(super) is_empty_list: bool,
}
