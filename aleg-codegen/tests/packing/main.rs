//! Ambiguity packing, the quick check, and rules that are prepared.

mod forests;
mod prepared;
mod properties;
mod refusals;

use ale_runtime::{Chart, Grammar};
use aleg_codegen::Builder;

/// Every bracketing of some `a`s is a parse, and `shape` records it.
const TREES: &str = "bot sub [phrase, tree, size].  phrase intro [shape:tree, size:size].
    tree sub [leaf, fork].  fork intro [left:tree, right:tree].  size sub [one, many].
    a ---> shape:leaf, size:one.
    join rule (shape:(left:L, right:R), size:many) ===> cat> shape:L, cat> shape:R.";

fn load(text: &str) -> Grammar {
    Builder::new().source("g.pl", text).load().unwrap()
}

/// Each parse as its derivation and its structure.
fn parses(mut chart: Chart) -> Vec<String> {
    let ids: Vec<_> = chart.parses().collect();
    ids.into_iter().map(|id| format!("{}\n{}", chart.tree(id).unwrap(), chart.structure(id).unwrap())).collect()
}
