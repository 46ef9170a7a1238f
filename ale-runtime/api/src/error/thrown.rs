//! The term of an exception.

use crate::structure::Structure;
use crate::view::Term;
use std::fmt;

/// What a Prolog hook threw, from [`Error::Exception`](crate::Error::Exception). Two are equal if they are written alike.
///
/// ```
/// use ale_runtime::{Error, TermKind};
///
/// let text = "bot sub [a].  check if prolog(throw(too_long(7))).";
/// let mut session = aleg_codegen::Builder::new().source("check.pl", text).load()?.session();
/// let Some(Err(Error::Exception { thrown, .. })) = session.query("check")?.next() else { panic!() };
/// assert!(matches!(thrown.term().kind(), TermKind::Compound("too_long", _)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Thrown(pub(super) Box<Structure>);

impl Thrown {
    /// The term.
    pub fn term(&self) -> Term<'_> {
        Term::of_root(&self.0)
    }

    /// Whether this is the error for a Prolog flag that does not exist here, or cannot have that value.
    #[doc(hidden)]
    pub fn is_about_flag(&self) -> bool {
        let domain = self.term().arguments_of("error").and_then(|[error, _]| error.arguments_of("domain_error"));
        domain.is_some_and(|[domain, _]| matches!(domain.as_str(), Some("prolog_flag" | "flag_value")))
    }

    /// The name and the arity of the predicate, if this is the error for calling one that does not exist.
    pub fn unknown_predicate(&self) -> Option<(&str, usize)> {
        let [error, _] = self.term().arguments_of("error")?;
        let [kind, indicator] = error.arguments_of("existence_error")?;
        let [name, arity] = indicator.arguments_of("/").filter(|_| kind.as_str() == Some("procedure"))?;
        Some((name.as_str()?, arity.as_i64()?.try_into().ok()?))
    }
}

impl PartialEq for Thrown {
    fn eq(&self, other: &Self) -> bool {
        self.term().to_string() == other.term().to_string()
    }
}

impl fmt::Debug for Thrown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.term().fmt(f)
    }
}
