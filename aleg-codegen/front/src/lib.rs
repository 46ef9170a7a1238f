//! The front end of aleg: from a grammar's files to its diagnostics and its resolved program.
//!
//! [`analyse`] is the static phase, for editors: it is quick, and gives what could be built beside the errors.
//! [`compile_from`] goes on to run the directives and the lexicon, and gives a grammar that can parse. Both take
//! their files from a [`FileProvider`]. An [`Index`] says where each name is defined and used, and completes and
//! renames them.
//!
//! ```
//! use aleg_front::{Input, Options, Overlay, analyse};
//!
//! let mut files = Overlay::default();
//! files.insert("main.pl", "bot sub [noun, verb].\n:- [words].");
//! files.insert("words.pl", "dog ---> nuon.");
//! let analysis = analyse(&[Input::File("main.pl".into())], &Options::default(), &files);
//!
//! let error = analysis.errors().next().unwrap();
//! assert_eq!((error.code.id(), &*error.help[0]), ("E0301", "did you mean `noun`?"));
//! assert_eq!(analysis.locate(error.span).unwrap().to_string(), "words.pl:1:10");
//! assert!(analysis.signature().unwrap().type_named("verb").is_some());
//! ```
//!
//! # Layout
//!
//! Each folder uses only those above it.
//!
//! | folder | job |
//! |---|---|
//! | `files` | the providers of files; the only I/O |
//! | `report` | diagnostics as places, text and JSON |
//! | `signature` | from type declarations to a checked hierarchy |
//! | `load` | from files to clauses and directives |
//! | `common` | what the later passes share |
//! | `ale` | the dialect ALE: its declarations, and the predicates that they become |
//! | `trale` | the dialect TRALE, as additions to ALE |
//! | `program` | joins the predicates of the dialects into one program |
//! | `tdl` | the dialect TDL, from its own files to a grammar |
//! | `lints` | warnings |
//! | `evaluate` | all that runs a part of the grammar |
//! | `driver` | the order of the passes |
//! | `index` | where names are defined and used, for editors |

mod ale;
mod common;
mod driver;
mod evaluate;
mod files;
mod index;
mod lints;
mod load;
mod program;
mod report;
mod signature;
mod tdl;
mod trale;

pub use ale_syntax::{Code, Diagnostic, Dialect, Severity, Source, SourceTerm, Span};
pub use common::reach::{callees, reachable};
pub use common::{Mode, Options};
pub use driver::{Analysis, Compilation, analyse, compile, compile_from, with_deep_stack};
pub use evaluate::plan::train;
pub use files::{Disk, FileProvider, Overlay};
pub use index::{
    Completions, DefinitionSite, FeatureFacts, Index, Mention, Rename, Replacement, Suggestion, Symbol, SymbolKind,
    TypeFacts, corrections, find_entry, without_errors,
};
pub use load::Input;
pub use report::{Findings, LineColumn, Location, allowable};
