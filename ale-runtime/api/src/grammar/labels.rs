//! The names, such as NP, that a grammar gives to the nodes of trees.

use ale_core::codec;
use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Image, Ref};
use ale_forest::path_value;
use ale_syntax::Name;

/// A name for the nodes that unify with a structure.
#[derive(Clone, Debug)]
pub struct NodeLabel {
    /// The name; for a gap, what comes before the gap's own.
    pub text: Name,
    /// What comes after the name of a gap.
    pub suffix: Name,
    /// The structure.
    pub pattern: Image,
}
codec!(struct NodeLabel { text, suffix, pattern });

/// A grammar's labels. Of each list, the first that fits is taken.
#[derive(Clone, Debug, Default)]
pub struct NodeLabels {
    /// Those for a node itself.
    pub plain: Vec<NodeLabel>,
    /// Those that add the name of a gap, as in S/NP.
    pub for_gaps: Vec<NodeLabel>,
    /// Where a node has its gap.
    pub gap_in_node: Vec<FeatureId>,
    /// The part of a plain label that a gap is compared with.
    pub gap_in_label: Vec<FeatureId>,
}
codec!(struct NodeLabels { plain, for_gaps, gap_in_node, gap_in_label });

/// The first of `labels` whose value at `path` unifies with `node`. No goal is run, so labelling has no effects.
fn first_fitting<'a>(
    labels: &'a [NodeLabel],
    machine: &mut Machine,
    node: Ref,
    path: &[FeatureId],
) -> Option<&'a NodeLabel> {
    labels.iter().find(|label| {
        machine.tentatively(|machine| {
            let pattern = machine.load(&label.pattern);
            path_value(machine, pattern, path).and_then(|part| machine.unify(part, node)).is_some()
        })
    })
}

impl NodeLabels {
    /// The label of the structure at `node`, which the caller must restore.
    pub(crate) fn of(&self, machine: &mut Machine, node: Ref) -> Option<String> {
        let mut text = first_fitting(&self.plain, machine, node, &[])?.text.to_string();
        if let Some(marker) = first_fitting(&self.for_gaps, machine, node, &[])
            && let Some(gap) = path_value(machine, node, &self.gap_in_node)
        {
            let name = first_fitting(&self.plain, machine, gap, &self.gap_in_label).map_or("?", |label| &label.text);
            text.extend([&*marker.text, name, &*marker.suffix]);
        }
        Some(text)
    }
}
