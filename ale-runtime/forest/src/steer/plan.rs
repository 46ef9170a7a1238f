//! What the compiler has worked out for the parser of rules that are predicates.

use ale_core::codec;
use ale_core::data::Name;
use ale_core::signature::FeatureId;
use ale_core::store::Label;
use ale_core::tables::Tables;

/// A part of a prepared rule, which starts by unifying a daughter with one of its variables.
#[derive(Clone, Debug)]
pub struct StagePlan {
    /// Its predicate.
    pub label: Label,
    /// The position of that variable in its frames.
    pub daughter: u32,
    /// The static rule filter: for each rule, whether its mother can be that daughter. Empty if any can.
    pub makers: Vec<bool>,
}
codec!(struct StagePlan { label, daughter, makers });

/// Whether and how a grammar's phrases are packed.
#[derive(Clone, Debug, Default)]
pub struct PackingPlan {
    /// Whether sessions start with packing on.
    pub is_on: bool,
    /// The features that they start by restricting.
    pub restrictor: Vec<FeatureId>,
    /// Why packing could change the answers, if it could.
    pub obstacle: Option<Name>,
    /// Why a restrictor could.
    pub obstacle_to_restricting: Option<Name>,
}
codec!(struct PackingPlan { is_on, restrictor, obstacle, obstacle_to_restricting });

/// The quick check and the packing of a grammar.
#[derive(Clone, Debug, Default)]
pub struct ParserPlan {
    /// The paths of the quick check, as slots, the most telling first.
    pub check_paths: Vec<Vec<u32>>,
    /// The parts of rules that have a check.
    pub stages: Vec<StagePlan>,
    /// The packing.
    pub packing: PackingPlan,
}
codec!(struct ParserPlan { check_paths, stages, packing });

impl ParserPlan {
    /// That of a grammar.
    pub fn of(tables: &Tables) -> &Self {
        tables.plan.get()
    }
}
