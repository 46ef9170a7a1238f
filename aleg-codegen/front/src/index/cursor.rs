//! What the text before the cursor says about the name that comes next.

use super::symbol::SymbolKind;

/// One thing that a description says on the way to a node. Names are as they were written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NodeStep<'a> {
    /// The present node has this type.
    Is(&'a str),
    /// It has this feature.
    Has(&'a str),
    /// It satisfies the macro with this name and arity.
    Calls(&'a str, usize),
    /// The value of this feature is the present node from here on.
    Into(&'a str),
}

/// Goes back to the node that the first `length` steps lead to. What was said of that node itself stays.
pub(super) fn return_to(steps: &mut Vec<NodeStep>, length: usize) {
    let entered = steps.iter().enumerate().skip(length).find_map(|(position, step)| match *step {
        NodeStep::Into(feature) => Some((position, feature)),
        _ => None,
    });
    if let Some((position, feature)) = entered {
        steps.truncate(position);
        steps.push(NodeStep::Has(feature));
    }
}

pub(super) struct CursorContext<'a> {
    /// The offset of the part of the name that has been typed.
    pub start: usize,
    /// What can stand here.
    pub kinds: &'static [SymbolKind],
    /// The way to the node that it would describe.
    pub steps: Vec<NodeStep<'a>>,
}
