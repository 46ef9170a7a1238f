//! What can go wrong with one input.

#[cfg(feature = "prolog")]
mod endless;
mod finding;
mod thrown;
mod wording;

pub(crate) use finding::LoopFinding;
#[cfg(feature = "eval")]
pub(crate) use finding::place;
pub use thrown::Thrown;
pub use wording::TOO_MUCH_OUTPUT;

use crate::view::ViewError;
use ale_core::tables::Limit;
use ale_syntax::Diagnostic;
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

/// Why an input got no answer. The session is ready for the next one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// Words of the sentence have no lexical entry.
    #[non_exhaustive]
    UnknownWords {
        /// Each such word, with the nearest known one if any is near.
        words: Vec<(String, Option<String>)>,
        /// Those of them that do have an entry, but an unsatisfiable one, each with its place as `file:line`.
        unsatisfiable: HashMap<String, String>,
    },
    /// A description or a goal is ill-formed, or names something that the grammar lacks.
    #[non_exhaustive]
    Invalid {
        /// The diagnostic's code, such as `E0301`.
        code: &'static str,
        /// What is wrong, with any help.
        message: String,
        /// The bytes of the given text at which it is. For a mistake inside a macro, that is the macro's call.
        span: Option<Range<usize>>,
    },
    /// A limit was reached.
    #[non_exhaustive]
    Limit {
        /// Which.
        limit: Limit,
        /// Its value, with the unit.
        value: String,
        /// The rule or predicate that was at work, such as "predicate `append/3`"; may be empty.
        culprit: String,
        /// Where that is written, as `file:line`, with commas between several; may be empty.
        places: String,
        /// Why the work went on so long, such as a loop and where it started; may be empty.
        reason: String,
        /// Whether a higher limit could help. It cannot for a loop, or if the limit is at its ceiling.
        is_worth_raising: bool,
    },
    /// A Prolog hook threw an exception that nothing caught.
    #[non_exhaustive]
    Exception {
        /// The term that was thrown, as text.
        ball: String,
        /// The term itself.
        thrown: Thrown,
        /// Where the goal that threw it is written, as `file:line`; may be empty.
        place: String,
    },
    /// The grammar was not compiled for this, or lacks a declaration that it needs.
    #[non_exhaustive]
    Unsupported {
        /// What is missing.
        message: String,
    },
    /// A [`Canceller`](ale_core::tables::Canceller) stopped the work.
    Cancelled,
    /// A result has no view of the type that was asked for.
    View(ViewError),
}

impl Error {
    #[doc(hidden)]
    pub fn unsupported(message: String) -> Self {
        Self::Unsupported { message }
    }

    /// A stable name for the kind of error, as in the command line's JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::UnknownWords { .. } => "unknown_word",
            Self::Invalid { .. } => "invalid",
            Self::Limit { .. } => "limit",
            Self::Exception { .. } => "exception",
            Self::Unsupported { .. } => "unsupported",
            Self::Cancelled => "cancelled",
            Self::View(_) => "view",
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownWords { words, unsatisfiable } => {
                f.write_str(if words.len() == 1 { "unknown word" } else { "unknown words" })?;
                for (index, (word, nearest)) in words.iter().enumerate() {
                    write!(f, "{} `{word}`", if index == 0 { "" } else { "," })?;
                    if let Some(place) = unsatisfiable.get(word) {
                        write!(f, " (its entry at {place} is unsatisfiable)")?;
                    } else if let Some(nearest) = nearest {
                        write!(f, " (did you mean `{nearest}`?)")?;
                    }
                }
                Ok(())
            }
            Self::Invalid { message, .. } | Self::Unsupported { message } => f.write_str(message),
            Self::Limit { limit, value, culprit, places, reason, is_worth_raising } => {
                write!(f, "reached the limit of {value}")?;
                for (before, part, after) in [(" in ", culprit, ""), (" (", places, ")"), (": ", reason, "")] {
                    if !part.is_empty() {
                        write!(f, "{before}{part}{after}")?;
                    }
                }
                if *is_worth_raising {
                    let doubt = if reason.is_empty() { "" } else { "if that is meant, " };
                    write!(f, "; {doubt}raise it with --max-{}", limit.name())?;
                }
                Ok(())
            }
            Self::Exception { ball, thrown, place } => {
                match thrown.unknown_predicate() {
                    // A definite clause can call one too.
                    Some((name, arity)) => write!(f, "uncaught exception from calling the undefined `{name}/{arity}`")?,
                    None => f.write_str("uncaught exception in a Prolog hook")?,
                }
                if place.is_empty() { write!(f, ": {ball}") } else { write!(f, ": {ball} ({place})") }
            }
            Self::Cancelled => f.write_str("cancelled"),
            Self::View(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<ViewError> for Error {
    fn from(error: ViewError) -> Self {
        Self::View(error)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut places = std::iter::once(diagnostic.span).chain(diagnostic.secondary.iter().map(|(span, _)| *span));
        let span =
            places.find(|span| span.file == ale_syntax::TYPED_TEXT).map(|span| span.start as usize..span.end as usize);
        let message = diagnostic.help.iter().fold(diagnostic.message, |message, help| format!("{message}; {help}"));
        Self::Invalid { code: diagnostic.code.id(), message, span }
    }
}
