//! A confirmed cause, as plain data.

use super::explanation::Constituent;
use ale_api::text::SourceLine;

/// A relaxation under which the sentence has been parsed, or the description has given a sentence. It displays as one
/// sentence of English.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// What was relaxed.
    pub relaxed: Relaxation,
    /// The values that were given up. A root description can be given up as a whole, with none.
    pub disagreements: Vec<Disagreement>,
    /// For generation, the first sentence that there is without them.
    pub generated: Option<Vec<String>>,
    /// For [`Relaxation::Form`], the word with which the sentence parses.
    pub form: Option<String>,
}

impl Proof {
    pub(super) fn new(relaxed: Relaxation, disagreements: Vec<Disagreement>) -> Self {
        Self { relaxed, disagreements, generated: None, form: None }
    }

    /// Whether `other` says that the same words disagree in the same features.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let is_repeated = |own: &Disagreement| other.disagreements.iter().any(|other| own.repeats(other));
        self.disagreements.len() == other.disagreements.len() && self.disagreements.iter().all(is_repeated)
    }
}

/// What a [`Proof`] takes something out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relaxation {
    /// One word's entry, or one value that several words agree in.
    Word,
    /// A whole word, whose place another form of it takes.
    Form,
    /// One rule, or something that it calls.
    Rule,
    /// The root description.
    Root,
    /// The description to generate from.
    Description,
}

impl Relaxation {
    /// A stable name, which JSON has as `relaxed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Word => "word",
            Self::Form => "form",
            Self::Rule => "rule",
            Self::Root => "root",
            Self::Description => "description",
        }
    }
}

/// Two values that meet at one feature and do not unify.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disagreement {
    /// The feature; empty if the values are whole structures.
    pub feature: String,
    /// What asks for a value, such as a verb, and then what has another, such as its subject.
    pub demands: [Demand; 2],
}

/// One side of a [`Disagreement`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Demand {
    /// Its type, or `a_` and its term.
    pub value: String,
    /// Where it comes from, in words, such as `` `dogs` `` or "the root description".
    pub source: String,
    /// The word or phrase that has it. `None` if it comes from a description.
    pub holder: Option<Constituent>,
    /// The features that lead to it in the holder's structure; `None` if only a suspended goal has it.
    pub path: Option<Vec<String>>,
    /// The lines that ask for it, as far as they are known.
    pub lines: Vec<SourceLine>,
}

impl Demand {
    /// A value that a description asks for.
    pub(super) fn described(value: String, source: String, lines: Vec<SourceLine>) -> Self {
        Self { value, source, holder: None, path: None, lines }
    }

    /// A value of a word or phrase.
    pub(super) fn held(value: String, holder: &Constituent, path: Option<Vec<String>>) -> Self {
        let source = if holder.span.is_empty() { "an empty category".into() } else { format!("`{}`", holder.words) };
        Self { value, source, holder: Some(holder.clone()), path, lines: Vec::new() }
    }
}

impl Disagreement {
    /// Whether `other` is between the same words, and about the same feature.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let is_alike = |own: &Demand, other: &Demand| match (&own.holder, &other.holder) {
            (Some(own), Some(other)) => own.span == other.span,
            (None, None) => own.path == other.path,
            _ => false,
        };
        self.feature == other.feature
            && self.demands.iter().all(|own| other.demands.iter().any(|other| is_alike(own, other)))
    }

    /// Puts first the side that asks: a description, or the word in which the value lies deeper.
    pub(super) fn new(feature: String, mut demands: [Demand; 2]) -> Self {
        let depth = |demand: &Demand| demand.path.as_ref().map_or(usize::MAX, Vec::len);
        if depth(&demands[0]) < depth(&demands[1]) {
            demands.reverse();
        }
        Self { feature, demands }
    }
}
