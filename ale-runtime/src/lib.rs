//! The run-time system of grammars compiled by aleg.

#[doc(hidden)]
pub mod codec;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod hierarchy;
#[doc(hidden)]
pub mod syntax;
