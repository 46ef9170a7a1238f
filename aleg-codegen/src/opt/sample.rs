//! Some lexical entries, which stand for the edges that rules will meet, and the guards that rule out most of them.

use super::guards::{Guard, PathStep, Requirement};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::TypeId;
use ale_ir::lower::Reg;
use ale_runtime::{Grammar, Node, Structure};
use std::collections::VecDeque;

/// How many paths under a node are looked at.
const MOST_PATHS: usize = 200;
const MOST_GUARDS: usize = 3;

/// A bit for each entry of the sample.
pub(super) type EntrySet = u128;

/// A type at the end of a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TypeAtPath {
    pub path: Vec<FeatureId>,
    pub ty: TypeId,
}

impl TypeAtPath {
    /// The guard that a daughter is consistent with it.
    pub(super) fn guard(&self) -> Guard {
        let path = self.path.iter().map(|&feature| PathStep::Feature(feature)).collect();
        Guard { root: Reg::CONTINUATION, path, requirement: Requirement::Type(self.ty), is_stated: true }
    }

    /// Whether the node at the path from `root` has the type.
    pub(super) fn holds_of(&self, root: Node, signature: &Signature) -> bool {
        node_at(root, &self.path, signature).is_some_and(|node| signature.subsumes(self.ty, node.ty()))
    }

    /// Whether the node at the path from `root` cannot get the type.
    pub(super) fn clashes_with(&self, root: Node, signature: &Signature) -> bool {
        node_at(root, &self.path, signature).is_some_and(|node| signature.join(node.ty(), self.ty).is_none())
    }
}

pub(super) fn node_at<'a>(root: Node<'a>, path: &[FeatureId], signature: &Signature) -> Option<Node<'a>> {
    let step = |node: Node<'a>, &feature: &FeatureId| {
        signature.restriction(node.ty(), feature).map(|_| node.slot(signature[feature].slot))
    };
    path.iter().try_fold(root, step)
}

/// A node, and how it is reached.
pub(super) struct ReachedNode<'a> {
    pub path: Vec<FeatureId>,
    pub node: Node<'a>,
    /// The type that its last feature alone gives it.
    pub restriction: TypeId,
}

/// The nodes nearest to `root`, itself included, once for each path. None is inside an `a_` atom.
pub(super) fn nearest_nodes<'a>(root: Node<'a>, signature: &Signature) -> Vec<ReachedNode<'a>> {
    let mut found = Vec::new();
    let mut pending = VecDeque::from([ReachedNode { path: Vec::new(), node: root, restriction: TypeId::BOT }]);
    while let Some(next) = pending.pop_front().filter(|_| found.len() < MOST_PATHS) {
        let features = signature[next.node.ty()].features.iter().filter(|(feature, _)| *feature != FeatureId::TERM);
        pending.extend(features.map(|&(feature, restriction)| {
            let path = [&next.path[..], &[feature]].concat();
            ReachedNode { path, node: next.node.slot(signature[feature].slot), restriction }
        }));
        found.push(next);
    }
    found
}

/// Entries from all over the lexicon.
pub(super) struct EntrySample<'a> {
    pub entries: Vec<Structure>,
    pub signature: &'a Signature,
}

impl<'a> EntrySample<'a> {
    pub(super) fn of(grammar: &'a Grammar) -> Self {
        let (count, mut machine) = (grammar.tables().lexicon.entry_count(), grammar.machine());
        let entry = |entry: usize| {
            machine.reset();
            let root = machine.load_entry(entry as u32);
            Structure::take(&mut machine, &[root]).ok()
        };
        let numbers = (0..count).step_by(count.div_ceil(EntrySet::BITS as usize).max(1));
        Self { entries: numbers.filter_map(entry).collect(), signature: &grammar.tables().signature }
    }

    /// The entries that pass a test.
    pub(super) fn those(&self, test: impl Fn(Node) -> bool) -> EntrySet {
        self.entries.iter().rev().fold(0, |set, entry| set << 1 | EntrySet::from(test(entry.root())))
    }

    /// The few types at paths that all of `roots` have, and that between them rule out most entries.
    pub(super) fn common_guards(&self, roots: &[Node]) -> Vec<Guard> {
        let signature = self.signature;
        // The root's own type is the rule's business, and says more of words than of the phrases made from them.
        let nodes = nearest_nodes(roots[0], signature).into_iter().skip(1);
        let candidates: Vec<(TypeAtPath, EntrySet)> = nodes
            .filter(|reached| reached.node.ty() != reached.restriction)
            .map(|reached| TypeAtPath { path: reached.path, ty: reached.node.ty() })
            .filter(|candidate| roots.iter().all(|&root| candidate.holds_of(root, signature)))
            .map(|candidate| (candidate.clone(), self.those(|entry| candidate.clashes_with(entry, signature))))
            .collect();
        let (mut left, mut guards) = (EntrySet::MAX, Vec::new());
        while guards.len() < MOST_GUARDS {
            let best = candidates.iter().rev().max_by_key(|(_, ruled_out)| (ruled_out & left).count_ones());
            let Some((best, ruled_out)) = best.filter(|(_, ruled_out)| ruled_out & left != 0) else { break };
            left &= !ruled_out;
            guards.push(best.guard());
        }
        guards
    }
}
