//! What a rule's earlier daughters demand of the next.
//!
//! A *link* is a node that they share however the rule succeeds, as a head's first complement is its sister. Any type that
//! is already at or under a link is then a guard for the next daughter.

use super::guards::Guard;
use super::probing::daughter;
use super::sample::{EntrySample, EntrySet, TypeAtPath, nearest_nodes, node_at};
use ale_core::signature::{FeatureId, Signature};
use ale_ir::lower::{Code, Op, Reg};
use ale_runtime::{Node, Structure};
use std::collections::{BTreeSet, HashMap};

/// The most links that are looked at, and the most demands, for one rule.
const MOST_LINKS: usize = 8;
const MOST_DEMANDS: usize = 10;
/// The most features between a link and a type that is demanded.
const LONGEST_EXTENSION: usize = 6;

/// What the paths to the links start from.
#[derive(Clone, Copy)]
pub(crate) enum LinkSource {
    /// The daughter before.
    Previous,
    /// The variable at this position of the waiting frame.
    Variable(u32),
}

/// What a part of a rule can demand through its links.
pub(crate) struct LinkedDemands {
    pub source: LinkSource,
    pub demands: Vec<LinkedDemand>,
}

/// If the source has `condition`, the next daughter must pass `guard`.
pub(crate) struct LinkedDemand {
    pub condition: TypeAtPath,
    pub guard: Guard,
}

/// The paths to a link from the first daughter and from the second.
type LinkPaths = [Vec<FeatureId>; 2];

/// The links that are under no other.
fn links(solutions: &[Structure], signature: &Signature) -> Vec<LinkPaths> {
    let [firsts, seconds] = [0, 1].map(|position| nearest_nodes(daughter(&solutions[0], position), signature));
    let is_link = |paths: &LinkPaths| {
        solutions.iter().all(|solution| {
            let [first, second] = [0, 1].map(|side| node_at(daughter(solution, side), &paths[side], signature));
            first.is_some() && first == second
        })
    };
    let mut links: Vec<LinkPaths> = Vec::new();
    for second in seconds {
        let first = firsts.iter().find(|first| first.node == second.node);
        let paths = first.map(|first| [first.path.clone(), second.path.clone()]).filter(is_link);
        if links.len() < MOST_LINKS && !links.iter().any(|[_, above]| second.path.starts_with(above)) {
            links.extend(paths);
        }
    }
    links
}

/// A demand, with the entries that make it and those that cannot meet it.
struct CandidateDemand {
    demand: LinkedDemand,
    making: EntrySet,
    failing: EntrySet,
}

/// The demands that the sample's entries make through a link, but for those that a `general` first daughter settles.
fn candidates([to_first, to_second]: &LinkPaths, general: Option<Node>, sample: &EntrySample) -> Vec<CandidateDemand> {
    let signature = sample.signature;
    let linked = sample.entries.iter().filter_map(|entry| node_at(entry.root(), to_first, signature));
    let under = linked.flat_map(|node| nearest_nodes(node, signature));
    let telling = under.filter(|it| it.path.len() <= LONGEST_EXTENSION && it.node.ty() != it.restriction);
    let extensions: BTreeSet<TypeAtPath> = telling.map(|it| TypeAtPath { path: it.path, ty: it.node.ty() }).collect();
    let candidate = |extension: TypeAtPath| {
        let [condition, demanded] =
            [to_first, to_second].map(|link| TypeAtPath { path: [&link[..], &extension.path].concat(), ..extension });
        let settles = |node: Node| condition.holds_of(node, signature) || condition.clashes_with(node, signature);
        let is_open = !general.is_some_and(settles);
        let making = sample.those(|entry| is_open && condition.holds_of(entry, signature));
        let failing = sample.those(|entry| demanded.clashes_with(entry, signature));
        CandidateDemand { demand: LinkedDemand { condition, guard: demanded.guard() }, making, failing }
    };
    extensions.into_iter().map(candidate).collect()
}

/// The demands that between them rule out most pairs of entries.
fn choose(mut remaining: Vec<CandidateDemand>, sample: &EntrySample) -> Vec<LinkedDemand> {
    // Of equally good ones, the last is taken.
    remaining.sort_by_key(|candidate| std::cmp::Reverse(candidate.demand.condition.path.len()));
    // For each entry as the first daughter, those that can still be the second.
    let mut partners = vec![EntrySet::MAX; sample.entries.len()];
    let mut chosen = Vec::new();
    while chosen.len() < MOST_DEMANDS {
        let gain = |candidate: &CandidateDemand| -> u32 {
            let making = (0..).zip(&partners).filter(|(entry, _)| candidate.making >> entry & 1 == 1);
            making.map(|(_, seconds): (u32, _)| (seconds & candidate.failing).count_ones()).sum()
        };
        let best = (0..remaining.len()).max_by_key(|&index| gain(&remaining[index]));
        let Some(best) = best.filter(|&index| gain(&remaining[index]) > 0) else { break };
        let best = remaining.remove(best);
        for (_, seconds) in (0_u32..).zip(&mut partners).filter(|(entry, _)| best.making >> entry & 1 == 1) {
            *seconds &= !best.failing;
        }
        chosen.push(best.demand);
    }
    chosen
}

/// What a rule's first daughter demands of the second, given every pair of them that the rule allows.
pub(super) fn of_second_daughter(solutions: &[Structure], sample: &EntrySample) -> LinkedDemands {
    let links = links(solutions, sample.signature);
    let candidates = links.iter().flat_map(|link| candidates(link, Some(solutions[0].root()), sample));
    LinkedDemands { source: LinkSource::Previous, demands: choose(candidates.collect(), sample) }
}

/// The variable and the path under it, if `code` starts by unifying a value there with its daughter, as `cats>` does.
pub(super) fn list_element(code: &Code) -> Option<(u32, Vec<FeatureId>)> {
    let block = &code.blocks[0];
    let mut places: HashMap<Reg, (u32, Vec<FeatureId>)> =
        (0..).zip(&block.parameters).map(|(position, &reg)| (reg, (position, Vec::new()))).collect();
    let mut daughter = None;
    for (op, _) in &block.ops {
        match *op {
            Op::AddType(..) => {}
            Op::Daughter(reg) => daughter = Some(reg),
            Op::Feature(value, node, feature) => {
                let (position, path) = places.get(&node)?;
                places.insert(value, (*position, [&path[..], &[feature]].concat()));
            }
            Op::Unify(value, other) | Op::Unify(other, value) if Some(other) == daughter => {
                // With no path it is a prepared rule, which has a check of its own.
                return places.remove(&value).filter(|(_, path)| !path.is_empty());
            }
            _ => break,
        }
    }
    None
}

/// What the [`list_element`] at a path under a variable demands of the daughter. The entries stand for both.
pub(super) fn of_list_element(variable: u32, path: &[FeatureId], sample: &EntrySample) -> LinkedDemands {
    let mut demands = choose(candidates(&LinkPaths::default(), None, sample), sample);
    for demand in &mut demands {
        demand.condition.path.splice(..0, path.iter().copied());
    }
    LinkedDemands { source: LinkSource::Variable(variable), demands }
}
