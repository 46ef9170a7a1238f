//! Ambiguity packing and the quick check. Programs use them through `ale-runtime`; nothing here is a stable interface.
//!
//! Phrases are built without the restricted features and packed into a forest. Some or all of its derivations are then
//! built again with whole structures. Rules that are plain structures have a parser of their own for that, and rules that
//! are predicates have the core's.
//!
//! Like the core, it has no feature, I/O or clock, and knows no dialect. Each module uses only those above it here:
//!
//! | module | holds |
//! |---|---|
//! | `graph` | sketches, the copiers, subsumption, the search for cycles and the quick check |
//! | `packed` | the forest, and the choice of what to unpack |
//! | `rulebook` | rules that are structures, with their affixes and settings, and what their generated code calls |
//! | `parse` | their parser |
//! | `steer` | the quick check and packing for the core's parser |

mod graph;
mod packed;
mod parse;
mod rulebook;
mod steer;

pub use graph::{
    CHECK_WIDTH, PathEnd, RuleNodes, Stroke, choose_check_paths, draw, flat_types, freeze, load_sketch, path_value,
    without_features,
};
pub use packed::{Making, PackedForest, PackedPhrase, PhraseId, Selection};
pub use parse::{ForestParser, edge_root, edge_type};
pub use rulebook::{
    Affix, Dependency, Irregular, Letter, Morphology, RuleCode, RuleKind, Rulebook, StructureRule, steps,
};
pub use steer::{PackedChart, PackingPlan, ParserPlan, StagePlan, install_sieve};
