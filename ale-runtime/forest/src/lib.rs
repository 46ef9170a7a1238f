//! The chart parser for grammars whose rules are plain feature structures, with no goals. Programs use it through
//! `ale-runtime`; nothing here is a stable interface.
//!
//! A sentence is parsed in three stages: words are looked up and inflected; phrases are built without the restricted
//! features and packed under subsumption (Oepen and Carroll 2000); and the readings are unpacked with whole structures.
//!
//! Like the core, it has no feature, I/O or clock, and knows no dialect. Each module uses only those above it here:
//!
//! | module | holds |
//! |---|---|
//! | `graph` | sketches, the sharing copier, subsumption and the quick check |
//! | `rulebook` | the grammar's rules, affixes and settings |
//! | `parse` | the three stages |

mod graph;
mod parse;
mod rulebook;

pub use graph::{CHECK_WIDTH, Stroke, draw, freeze, load_sketch, path_value};
pub use parse::{ForestParser, choose_check_paths, edge_root};
pub use rulebook::{Affix, Dependency, Irregular, Letter, Morphology, RuleKind, Rulebook, StructureRule};
