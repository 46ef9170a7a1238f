//! A fragment of English that parses and generates: the function [`grammar`], and a struct for each type.
//!
//! ```
//! use english_example::{HeadSubtype, Sign, grammar};
//!
//! let parses = grammar().parse("The dog barks.")?;
//! let sign: Sign = parses[0].view()?;
//! assert!(matches!(sign.synsem().loc().cat().head().subtype(), Some(HeadSubtype::Verb(_))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Asking for a feature that a type lacks does not compile. A noun has case:
//!
//! ```
//! fn case(noun: english_example::Noun) -> String {
//!     noun.case().to_string()
//! }
//! ```
//!
//! But a verb has none:
//!
//! ```compile_fail,E0599
//! fn case(verb: english_example::Verb) -> String {
//!     verb.case().to_string()
//! }
//! ```

ale_runtime::include_grammar!("english");
