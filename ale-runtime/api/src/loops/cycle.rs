//! Rules that go on making edges over the same words.

use crate::error::LoopFinding;
use crate::order::sort_by_number;
use ale_core::machine::Machine;

/// So many edges over the same words, each made from the last, are taken for a loop.
const ENDLESS_CHAIN: usize = 64;
/// So are this many, if they are most of a chart that a low limit has kept small.
const SUSPECT_CHAIN: usize = 16;

/// The rules in an unfinished chart that feed one another, if there are any.
pub(super) fn of_rules(machine: &Machine) -> Option<LoopFinding> {
    let (chart, tables) = (machine.chart(), machine.tables());
    let edges = chart.edges();
    // The daughter that covers all of an edge's words; any others are empty categories.
    let feeder = |&index: &usize| {
        let edge = &edges[index];
        let mut daughters = chart.daughters_of(edge).iter().filter_map(|daughter| daughter.index());
        daughters.find(|&daughter| (edges[daughter].left, edges[daughter].right) == (edge.left, edge.right))
    };
    let mut lengths: Vec<usize> = Vec::with_capacity(edges.len());
    for index in 0..edges.len() {
        lengths.push(feeder(&index).map_or(0, |daughter| lengths[daughter] + 1));
    }
    // A chain that stopped growing long ago has had an end.
    let last = (edges.len() / 2..edges.len()).max_by_key(|&index| lengths[index])?;
    let length = lengths[last];
    if length < ENDLESS_CHAIN && (length < SUSPECT_CHAIN || length < edges.len() / 2) {
        return None;
    }
    let chain = std::iter::successors(Some(last), feeder).take(length / 2);
    let mut rules: Vec<u32> = chain.filter_map(|index| edges[index].rule).collect();
    sort_by_number(&mut rules, |&rule| rule.into());
    rules.dedup();
    // A long chain of different rules is no cycle.
    if rules.len() == length / 2 {
        return None;
    }
    let labels: Vec<_> = rules.iter().map(|&rule| tables.rules[rule as usize].start).collect();
    let behaviour = match labels.len() {
        1 => "it applies to its own mother again and again, over the same words",
        _ => "they apply to one another's mothers in a cycle, over the same words",
    };
    Some(LoopFinding { is_rule: true, ..LoopFinding::of(tables, &labels, behaviour) })
}
