//! The run-time system of grammars compiled by aleg.
//!
//! Generated code gives a [`Grammar`]. A [`Session`] parses, generates and answers queries with it, and its results are
//! [`Structure`]s, which are read through [`Node`]s or through the generated [`View`] of each type.
//!
//! ```
//! mod pets {
//!     ale_macros::grammar_str! {"
//!         bot sub [sign, number].  number sub [singular, plural].
//!         sign sub [s, np, vp] intro [num:number].
//!         dog ---> np, num:singular.  dogs ---> np, num:plural.  bark ---> vp, num:plural.
//!         clause rule (s, num:N) ===> cat> (np, num:N), cat> (vp, num:N).
//!     "}
//! }
//!
//! let parses = pets::grammar().parse("Dogs bark.")?;
//! let sentence: pets::S = parses[0].view()?;
//! assert!(matches!(sentence.num().subtype(), Some(pets::NumberSubtype::Plural(_))));
//! assert!(pets::grammar().parse("dog bark")?.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Cargo feature | adds |
//! |---|---|
//! | `prolog` (default) | the built-in predicates that hooks call, and the evaluator |
//! | `eval` (default) | descriptions and goals given at run time, and test suites |
//! | `serde` | `Serialize` for structures, nodes and views |
//! | `tools` | explanations, the profiler and the output formats, in the module `tools` |
//! | `cli` | `tools`, and a whole command line for a grammar |

pub use ale_api::{
    Alternative, Arguments, Chart, Edge, Elements, Error, Feature, Forest, Grammar, ListEnd, Mrs, MrsConstraint,
    MrsVariable, Node, Phrase, Predication, RoleValue, ScopeError, Scopes, Sentences, Session, Solutions, Structure,
    Subtree, Term, TermKind, Thrown, Tree, Type, View, ViewError,
};
#[cfg(feature = "eval")]
pub use ale_api::{Description, RootSymbols, TestReport, TestResult};
pub use ale_core::chart::EdgeId;
pub use ale_core::tables::{Canceller, Limit, Limits};
pub use ale_syntax::Dialect;

/// Explanations, the profiler and the output formats. They take and give plain data, and use no terminal.
///
/// # Why a sentence did not parse
///
/// ```
/// use ale_runtime::tools::{MissCause, explain_sentence};
///
/// let text = "bot sub [sign, number].  number sub [singular, plural].  sign sub [s, np, vp] intro [num:number].
///             dog ---> np, num:singular.  bark ---> vp, num:plural.
///             clause rule s ===> cat> (np, num:N), cat> (vp, num:N).";
/// let mut session = aleg_codegen::Builder::new().source("pets.pl", text).load()?.session();
/// let explanation = explain_sentence(&mut session.parse(&["dog", "bark"])?, None)?;
/// let miss = &explanation.misses()[0];
/// assert_eq!((miss.rule.as_deref(), miss.cause), (Some("clause"), MissCause::Daughter(2)));
/// assert!(miss.clash.iter().flatten().any(|side| side.value == "plural" && side.path == ["num"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # What is slow
///
/// ```
/// use ale_runtime::tools::Profiler;
/// use std::num::NonZero;
///
/// # let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
/// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
/// let profile = Profiler::new(&grammar).measure(NonZero::<u32>::MIN, |session| _ = session.parse_sentence("dogs bark"));
/// let slowest = &profile.rows()[0];
/// assert_eq!((slowest.name.as_str(), slowest.successes), ("clause", 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Formats
///
/// ```
/// use ale_runtime::tools::{Notation, Renderer};
///
/// # let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
/// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
/// let json = Renderer::default().structure(&grammar.parse("dogs bark")?[0], Notation::Json)?;
/// assert_eq!(json, r#"{"roots":[0],"inequations":[],"nodes":[{"type":"s","features":{}}]}"#);
/// assert!(Renderer::default().hierarchy(&grammar, "bot")?.starts_with("digraph"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "tools")]
pub mod tools {
    pub use ale_api::text::SourceLine;
    pub use ale_tools::explain::{
        ClashSide, Constituent, Demand, Disagreement, Explanation, Miss, MissCause, Proof, Relaxation,
        explain_generation, explain_rule, explain_sentence, explain_sentence_up_to,
    };
    pub use ale_tools::format::{Notation, Renderer};
    pub use ale_tools::profile::{Profile, ProfileRow, Profiler, RowKind};
}

/// The command line of a grammar's binary.
#[cfg(feature = "cli")]
pub mod cli {
    pub use ale_cli::main;
}

/// What only generated code and the compiler use. None of it is a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use ale_api::view::{Family, branch};
    pub use ale_api::{impl_list, impl_view};
    pub use ale_core::machine::{Demands, Flow, Machine, Native, Resume};
    pub use ale_core::store::{Atom, Cell, Cells, Label, Located, Operand, Ref, TypeId};
    pub use ale_forest::{CHECK_WIDTH, PathEnd, RuleCode, steps};

    /// A hash of the sources that generated code and its data depend on.
    pub const FORMAT: u64 = include!(concat!(env!("OUT_DIR"), "/format.rs"));
    /// Whether the evaluator and the built-in predicates are linked.
    pub const HAS_EVAL: bool = cfg!(feature = "prolog");
}

/// Includes the items that `aleg_codegen` generated in the build script, given the grammar file's stem or the name set
/// by `Builder::module`. They belong in a module of their own:
///
/// ```text
/// mod english {
///     ale_runtime::include_grammar!("english");
/// }
/// ```
#[macro_export]
macro_rules! include_grammar {
    ($name:literal $(,)?) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
