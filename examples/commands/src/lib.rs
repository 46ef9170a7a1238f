//! Turns typed commands for a household robot into Rust values.
//!
//! ```
//! use commands_example::{Action, Room, Step, understand};
//!
//! let steps = understand("Go to the kitchen, then wait twenty five seconds two times.")?;
//! assert_eq!(steps[0], Step { action: Action::Visit(Room::Kitchen), times: 1 });
//! assert_eq!(steps[1], Step { action: Action::Wait { seconds: 25 }, times: 2 });
//! # Ok::<(), commands_example::Mistake>(())
//! ```

mod meaning;
mod robot;

mod language {
    ale_runtime::include_grammar!("commands");
}

pub use robot::{Action, Appliance, Colour, Room, Shape, Step};

use std::fmt;

/// Why some text gave no steps.
#[derive(Debug, PartialEq)]
pub enum Mistake {
    /// It has an unknown word, or is too long.
    Unreadable(ale_runtime::Error),
    /// Its words are known, but do not make a command.
    NoCommand,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => error.fmt(f),
            Self::NoCommand => f.write_str("that is not a command"),
        }
    }
}

impl std::error::Error for Mistake {}

/// The steps that a command asks for, in order.
///
/// # Errors
/// If the text is not a whole command.
pub fn understand(text: &str) -> Result<Vec<Step>, Mistake> {
    let parses = language::grammar().parse(text).map_err(Mistake::Unreadable)?;
    let clause = parses.iter().find_map(|parse| language::Clause::try_from(parse).ok());
    clause.and_then(|clause| meaning::steps(clause.meaning())).ok_or(Mistake::NoCommand)
}
