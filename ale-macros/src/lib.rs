//! Macros that compile ALE and TRALE grammars to Rust. The crate that uses them also depends on `ale-runtime`.
//!
//! A mistake in a grammar is a compile error with its file, line and excerpt. Warnings appear as a `deprecated` lint.
//! Each macro takes these options after its strings:
//!
//! | option | effect |
//! |---|---|
//! | `mode = parse`, `generate` or `both` | what the grammar is compiled for |
//! | `dialect = ale` or `trale` | the language, which is otherwise detected |
//! | `subsumption` | parse with edge subsumption |
//! | `pack` | pack equal phrases |
//! | `restrict = sem` | pack, and leave this feature out until unpacking; repeatable |
//! | `allow = W0401` | silence a warning; repeatable |
//! | `deny_warnings` | fail on any other warning |
//! | `no_source` | leave the grammar's text out of the compiled grammar |
//! | `source = "..."` | more grammar text, read after the files |

mod arguments;
mod expand;
mod recent;

use proc_macro::TokenStream;

/// Compiles grammar files, named relative to the crate's `Cargo.toml`, into items for a module of their own.
///
/// The crate is rebuilt when any file that was read changes.
///
/// ```
/// mod pets {
///     ale_macros::grammar!("tests/grammar/pets.pl", mode = parse);
/// }
///
/// let mut session = pets::grammar().session();
/// assert_eq!(session.parse(&["dogs", "bark"]).unwrap().parses().count(), 1);
/// ```
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::run(input, expand::files)
}

/// As [`grammar!`], for a grammar in a string literal. Files that it loads are found from the crate's folder.
///
/// ```
/// mod words {
///     ale_macros::grammar_str!("bot sub [noun, verb]. dogs ---> noun.");
/// }
///
/// assert!(words::grammar().session().knows("dogs"));
/// ```
#[proc_macro]
pub fn grammar_str(input: TokenStream) -> TokenStream {
    expand::run(input, expand::literal)
}

/// Checks a description, the last string, against the grammar in the files before it, and gives it as a `&'static str`.
///
/// It fails to compile if the description is ill-formed, names something that the grammar lacks, or is unsatisfiable.
///
/// ```
/// # mod pets { ale_macros::grammar!("tests/grammar/pets.pl"); }
/// const PLURAL: &str = ale_macros::description!("tests/grammar/pets.pl", "noun, num:plural");
///
/// assert_eq!(pets::grammar().session().mgsat(PLURAL).unwrap().count(), 1);
/// ```
#[proc_macro]
pub fn description(input: TokenStream) -> TokenStream {
    expand::run(input, expand::description)
}
