//! What an explanation says, as plain data.

use super::proof::Proof;
use ale_api::text::SourceLine;
use ale_core::chart::EdgeId;
use std::ops::Range;

/// Why a sentence did not parse, a rule did not apply, or nothing was generated. It displays as `--explain` shows it.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(super) question: Question,
    pub(super) constituents: Vec<Vec<Constituent>>,
    pub(super) misses: Vec<Miss>,
    pub(super) is_complete: bool,
}

/// What an explanation is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Question {
    Sentence,
    Rule,
    Description,
}

impl Explanation {
    pub(super) fn of_sentence(constituents: Vec<Vec<Constituent>>, misses: Vec<Miss>, is_complete: bool) -> Self {
        Self { question: Question::Sentence, constituents, misses, is_complete }
    }

    pub(super) fn of_rule(misses: Vec<Miss>) -> Self {
        Self { question: Question::Rule, constituents: Vec::new(), misses, is_complete: true }
    }

    pub(super) fn of_description(misses: Vec<Miss>, is_complete: bool) -> Self {
        Self { question: Question::Description, constituents: Vec::new(), misses, is_complete }
    }

    /// The fewest spans that cover the sentence, from left to right, each as its edges. Empty unless a sentence was
    /// asked about.
    pub fn constituents(&self) -> impl ExactSizeIterator<Item = &[Constituent]> {
        self.constituents.iter().map(Vec::as_slice)
    }

    /// The misses: those with a [`Miss::proof`] first, and then the guesses. Later versions can improve their number and order.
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
    /// How it was confirmed as a cause. Without that, a miss of a sentence is a guess.
    pub proof: Option<Proof>,
}

impl Miss {
    /// A miss of which only the rule and the daughters are known.
    pub(super) fn new(rule: Option<&str>, daughters: Vec<Constituent>) -> Self {
        let (rule, cause) = (rule.map(str::to_owned), MissCause::Goal);
        Self {
            rule,
            daughters,
            cause,
            goal: None,
            inside: None,
            clash: None,
            step: None,
            lines: Vec::new(),
            proof: None,
        }
    }

    /// Its rule, in words.
    pub(super) fn subject(&self) -> String {
        self.rule.as_ref().map_or("the root description".into(), |rule| format!("rule {rule}"))
    }

    /// Whether `other` says the same of other edges over the same words.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let spans = |miss: &Self| miss.daughters.iter().map(|daughter| daughter.span.clone()).collect::<Vec<_>>();
        if let (Some(own), Some(proof)) = (&self.proof, &other.proof) {
            return own.repeats(proof) || (self.rule.is_none() && other.rule.is_none() && self.clash == other.clash);
        }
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
    /// Nothing satisfies the description to generate from.
    Unsatisfiable,
    /// No sentence has a value that the description to generate from asks for.
    NoSentence,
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
            Self::Unsatisfiable => "unsatisfiable",
            Self::NoSentence => "no_sentence",
        }
    }

    /// The daughter that it is about.
    pub fn daughter(self) -> Option<usize> {
        match self {
            Self::Daughter(number) | Self::TooFew(number) | Self::TooMany(number) => Some(number),
            Self::Applies | Self::Goal | Self::Mother | Self::Unsatisfiable | Self::NoSentence => None,
        }
    }
}

/// One of two values that do not unify.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClashSide {
    /// Its type, or `a_` and its term. For a confirmed clash at a path such as `case:morph_case`, the path ends at `case` and
    /// this is the description `morph_case:nom`.
    pub value: String,
    /// The daughter that has it, from 1. `None` if it comes from a description in the grammar.
    pub daughter: Option<usize>,
    /// The features that lead to it in that daughter.
    pub path: Vec<String>,
    /// Whether it is an atom or a type with no features, such as `plural`.
    pub(super) is_atomic: bool,
    pub(super) is_empty_list: bool,
}
