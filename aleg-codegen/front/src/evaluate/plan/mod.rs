//! What the parser needs in order to narrow its search, and to pack.
//!
//! It removes nothing, and changes no answer.

mod check;
mod obstacles;
mod training;

pub use training::train;

use crate::ale::declarations::Declarations;
use crate::common::CompileUnit;
use ale_api::Grammar;
use ale_core::data::Opaque;
use ale_core::signature::Signature;
use ale_forest::{CHECK_WIDTH, ParserPlan};
use ale_syntax::{Code, Diagnostic, SourceTerm, nearest};

/// The name of the Prolog facts in which a grammar can list the paths of its quick check.
const PATH_FACT: &str = "quick_check_path";

/// The slots of a path that is written `feature:feature:...`.
fn slots(path: &SourceTerm, signature: &Signature) -> Result<Vec<u32>, Diagnostic> {
    let slot = |step: &SourceTerm| {
        let name = step.constant().unwrap_or_default();
        signature.feature_named(&name).map(|feature| signature[feature].slot).ok_or_else(|| {
            let mut warning =
                Diagnostic::new(Code::IdleSetting, step.span, "this is no feature, so its path is ignored");
            let near = nearest(&name, signature.features[1..].iter().map(|feature| &*feature.name));
            warning.help.extend(near.map(|near| format!("did you mean `{near}`?")));
            warning
        })
    };
    let is_root = path.constant().is_some_and(|name| &*name == "[]");
    if is_root { Ok(Vec::new()) } else { path.operands(":").into_iter().map(slot).collect() }
}

fn listed_paths(unit: &mut CompileUnit, declarations: &Declarations, signature: &Signature) -> Vec<Vec<u32>> {
    let mut paths = Vec::new();
    for [path] in declarations.prolog.iter().filter_map(|fact| fact.head.args(PATH_FACT)) {
        match slots(path, signature) {
            Ok(slots) => paths.push(slots),
            Err(warning) => unit.diagnostics.push(warning),
        }
    }
    paths.truncate(CHECK_WIDTH);
    paths
}

/// A finished grammar, with its plan.
pub(crate) fn add(unit: &mut CompileUnit, declarations: &Declarations, grammar: &Grammar) -> Grammar {
    let mut check_paths = listed_paths(unit, declarations, &grammar.tables().signature);
    let mut rules = check::PreparedRules::of(grammar);
    let stages = rules.stages();
    if check_paths.is_empty() {
        check_paths = rules.choose_paths(&[]);
    }
    let plan = ParserPlan { check_paths, stages, packing: obstacles::packing_plan(grammar) };
    grammar.with_tables(|tables| tables.plan = Opaque::new(plan))
}
