//! Errors as the exceptions of `aleg.errors`.

use ale_runtime::Error;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// An exception of the class with this name, or else whatever went wrong in making it.
pub fn exception(
    py: Python<'_>,
    class: &str,
    message: &str,
    add_details: impl FnOnce(&Bound<'_, PyDict>) -> PyResult<()>,
) -> PyErr {
    let details = PyDict::new(py);
    let made =
        add_details(&details).and_then(|()| py.import("aleg.errors")?.getattr(class)?.call((message,), Some(&details)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// The exception for an input that got no answer.
pub fn of_input(py: Python<'_>, error: &Error) -> PyErr {
    let message = &error.to_string();
    match error {
        Error::UnknownWords { words, .. } => {
            exception(py, "UnknownWordError", message, |details| details.set_item("suggestions", words))
        }
        Error::Invalid { code, .. } => {
            exception(py, "DescriptionError", message, |details| details.set_item("code", code))
        }
        Error::Limit { limit, places, .. } => exception(py, "LimitError", message, |details| {
            details.set_item("limit", limit.name())?;
            details.set_item("places", places)
        }),
        Error::Exception { ball, place, .. } => exception(py, "HookError", message, |details| {
            details.set_item("ball", ball)?;
            details.set_item("place", place)
        }),
        Error::Unsupported { .. } => exception(py, "UnsupportedError", message, |_| Ok(())),
        _ => general(py, message),
    }
}

/// An exception of the base class.
pub fn general(py: Python<'_>, message: &str) -> PyErr {
    exception(py, "Error", message, |_| Ok(()))
}

/// Why a worker has no answer.
pub enum WorkFailure {
    Input(Error),
    /// A sentence was parsed again, and got other parses.
    Changed,
    /// A meaning has no scoped readings.
    Scope(String),
}

pub type WorkResult<T> = Result<T, WorkFailure>;

impl From<Error> for WorkFailure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl WorkFailure {
    pub fn into_exception(self, py: Python<'_>) -> PyErr {
        const CHANGED: &str = "the sentence had to be parsed again, and the clauses that the grammar's hooks assert gave it \
                               other parses; read a sentence's parses and trees before the next input";
        match self {
            Self::Input(error) => of_input(py, &error),
            Self::Changed => exception(py, "UnsupportedError", CHANGED, |_| Ok(())),
            Self::Scope(reason) => exception(py, "ScopeError", &reason, |_| Ok(())),
        }
    }
}
