//! One call of a command, and reading its arguments.

use super::misuse;
use crate::shell::Interruption;
use crate::shell::terms::variable;
use ale_api::Structure;
use ale_syntax::{Name, SourceTerm};

/// A command's name as it was called, and its arguments.
pub(crate) struct Invocation<'a> {
    pub(super) name: &'a str,
    pub(super) args: &'a [SourceTerm],
    /// The first argument, if it is a feature structure.
    pub(super) structure: Option<Structure>,
}

impl Invocation<'_> {
    /// The error for an argument of the wrong form.
    pub(super) fn misuse(&self) -> Interruption {
        misuse(self.name)
    }

    /// An argument that must be an atom or a number.
    pub(super) fn constant(&self, index: usize) -> Result<Name, Interruption> {
        self.args[index].constant().ok_or_else(|| self.misuse())
    }

    /// A word. One that was typed with a capital has been read as a variable.
    pub(super) fn word(&self, term: &SourceTerm) -> Result<Name, Interruption> {
        term.constant().ok_or_else(|| {
            match variable(term).filter(|name| name.chars().count() > 1 && !name.starts_with('_')) {
                Some(name) => Interruption::Mistake(format!(
                    "`{name}` is a variable, as it starts with a capital; write `{}` or `'{name}'`",
                    name.to_lowercase()
                )),
                None => self.misuse(),
            }
        })
    }

    /// An argument that must be a natural number.
    pub(super) fn number(&self, index: usize) -> Result<usize, Interruption> {
        self.constant(index)?.parse().map_err(|_| self.misuse())
    }

    /// An argument that must be an atom or a list of atoms.
    pub(super) fn constants(&self, index: usize) -> Result<Vec<Name>, Interruption> {
        let items = self.args[index].items().unwrap_or(std::slice::from_ref(&self.args[index]));
        items.iter().map(|item| item.constant().ok_or_else(|| self.misuse())).collect()
    }
}
