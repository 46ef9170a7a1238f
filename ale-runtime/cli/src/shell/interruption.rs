//! Why a command or a query ends early.

use ale_api::Error;
use ale_core::machine::{Cause, Fault};
use ale_syntax::{Diagnostic, nearest};

/// Why a command or a query ends early.
#[derive(Debug)]
pub(crate) enum Interruption {
    /// A command cannot do as it was asked. In the query this is an exception.
    Mistake(String),
    /// A machine has reached a limit, or has an exception that nothing on it caught.
    Fault(Fault),
    /// A limit, with its cause. Nothing in the query can catch it.
    Limit(Error),
    /// The user gave up on the query.
    Abort,
    /// The shell is to end.
    Halt,
}

impl Interruption {
    /// With what `diagnose` adds to the error, if this is for a limit.
    pub(crate) fn diagnosed(self, diagnose: impl FnOnce(Error) -> Error) -> Self {
        match self {
            Self::Fault(fault) if matches!(*fault.cause, Cause::Limit(_)) => Self::Limit(diagnose(fault.into())),
            other => other,
        }
    }

    /// The mistake of a name that is not among `known`.
    pub(crate) fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let help = nearest(name, known).map(|near| format!(" (did you mean `{near}`?)"));
        Self::Mistake(format!("unknown {kind} `{name}`{}", help.unwrap_or_default()))
    }
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        if error == Error::Cancelled { Self::Abort } else { Self::Mistake(error.to_string()) }
    }
}

impl From<Fault> for Interruption {
    fn from(fault: Fault) -> Self {
        if matches!(*fault.cause, Cause::Cancelled) { Self::Abort } else { Self::Fault(fault) }
    }
}

impl From<Diagnostic> for Interruption {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::from(diagnostic).into()
    }
}
