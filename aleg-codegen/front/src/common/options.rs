//! What the user can choose.

use ale_core::tables::Limits;
use ale_syntax::Dialect;

/// What a grammar is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Parsing only.
    Parse,
    /// Generation only.
    Generate,
    /// Both.
    Both,
}

/// What the user can choose.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What to compile for, if not for all that the grammar supports.
    pub mode: Option<Mode>,
    /// The dialect, if it is not to be detected.
    pub dialect: Option<Dialect>,
    /// The limits for compiling, and those that sessions start with.
    pub limits: Limits,
    /// Whether sessions start with edge subsumption on.
    pub subsumption: bool,
    /// Whether to leave out the search for slips in the signature, which checks the grammar again for each suspect.
    /// Their effects are still reported.
    pub skips_suspects: bool,
}
