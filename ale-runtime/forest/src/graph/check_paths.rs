//! Finding good paths for the quick check, from the rules and from samples of what they will meet.

use super::{CHECK_WIDTH, PathEnd, TypeMasks};
use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, Cells, Ref};
use std::collections::{BTreeMap, VecDeque};

/// Bounds on the search: the paths of one daughter, the paths compared, and the samples of each rule with a daughter in.
const PATHS_PER_DAUGHTER: usize = 400;
const CANDIDATES: usize = 300;
const STARTS_PER_RULE: usize = 4;

/// A rule as structures in the store.
#[derive(Clone, Debug)]
pub struct RuleNodes {
    /// Its mother.
    pub mother: Ref,
    /// Its daughters, in the order in which they are matched.
    pub daughters: Vec<Ref>,
}

/// The paths that the rules' daughters mention, the most common first.
fn candidates(machine: &Machine, rules: &[RuleNodes], ignored: &[FeatureId]) -> Vec<Vec<u32>> {
    let signature = machine.signature();
    let mut counts: BTreeMap<Vec<u32>, usize> = BTreeMap::new();
    for &root in rules.iter().flat_map(|rule| &rule.daughters) {
        let mut pending = VecDeque::from([(Vec::new(), machine.follow(root))]);
        for _ in 0..PATHS_PER_DAUGHTER {
            let Some((path, node)) = pending.pop_front() else { break };
            if !node.cell.is_node() || !node.cell.ty().is_structure() {
                continue;
            }
            let features = signature[node.cell.ty()].features.iter().filter(|_| node.cell.width() > 0);
            for (feature, _) in features.filter(|(feature, _)| !ignored.contains(feature)) {
                let slot = signature[*feature].slot;
                pending.push_back(([&path[..], &[slot]].concat(), machine.follow(node.slot(slot))));
            }
            *counts.entry(path).or_default() += 1;
        }
    }
    let mut paths: Vec<(Vec<u32>, usize)> = counts.into_iter().collect();
    paths.sort_by_key(|(path, count)| (std::cmp::Reverse(*count), path.len()));
    paths.into_iter().take(CANDIDATES).map(|(path, _)| path).collect()
}

/// Reads the summary of the type at each candidate path.
struct Summariser {
    masks: TypeMasks,
    paths: Vec<Vec<u32>>,
}

impl Summariser {
    fn row(&self, machine: &Machine, root: Ref) -> Vec<u32> {
        let root = PathEnd::at(machine, root);
        let end = |path: &Vec<u32>| path.iter().try_fold(root, |at, &slot| at.value(machine, slot));
        self.paths.iter().map(|path| self.masks.of(end(path).map_or(Cell::HOLE, PathEnd::cell))).collect()
    }

    /// What the rules demand: of each daughter at first, and of the second once one of `edges` is the first.
    fn demands(&self, machine: &mut Machine, rules: &[RuleNodes], edges: &[Ref]) -> Vec<Vec<u32>> {
        let daughters = rules.iter().flat_map(|rule| &rule.daughters);
        let mut rows: Vec<Vec<u32>> = daughters.map(|&daughter| self.row(machine, daughter)).collect();
        for (number, rule) in rules.iter().enumerate() {
            let [first, second, ..] = rule.daughters[..] else { continue };
            // Each rule starts at another edge, so that they do not all take the same few.
            let (skipped, rest) = edges.split_at(number * edges.len() / rules.len());
            let started = rest.iter().chain(skipped).filter_map(|&edge| {
                machine.tentatively(|machine| machine.unify(first, edge).map(|()| self.row(machine, second)))
            });
            rows.extend(started.take(STARTS_PER_RULE));
        }
        rows
    }
}

/// A path, with a bit for each pair of a demand and an edge that it rules out.
struct PathRecord {
    path: Vec<u32>,
    failures: Vec<u64>,
}

fn failures(column: usize, demands: &[Vec<u32>], offers: &[Vec<u32>]) -> Vec<u64> {
    let offered: Vec<u32> = offers.iter().map(|row| row[column]).collect();
    let word = |demanded: u32, offers: &[u32]| {
        offers.iter().fold(0, |bits, offer| bits << 1 | u64::from(offer & demanded == 0))
    };
    let words = |row: &Vec<u32>| offered.chunks(64).map(|offers| word(row[column], offers)).collect::<Vec<u64>>();
    demands.iter().flat_map(words).collect()
}

/// The paths, as slots, that between them rule out the most pairs of a rule and one of `edges`, chosen greedily. None
/// goes through an `ignored` feature.
pub fn choose_check_paths(
    machine: &mut Machine,
    rules: &[RuleNodes],
    edges: &[Ref],
    ignored: &[FeatureId],
) -> Vec<Vec<u32>> {
    let summariser =
        Summariser { masks: TypeMasks::new(machine.signature()), paths: candidates(machine, rules, ignored) };
    let demands = summariser.demands(machine, rules, edges);
    let offers: Vec<Vec<u32>> = edges.iter().map(|&edge| summariser.row(machine, edge)).collect();
    let record = |(column, path)| PathRecord { path, failures: failures(column, &demands, &offers) };
    let mut remaining: Vec<PathRecord> = summariser.paths.into_iter().enumerate().map(record).collect();
    let count = |bits: &[u64]| bits.iter().map(|word| word.count_ones()).sum::<u32>();
    // Once every pair is ruled out, the paths that fail most on their own come next.
    remaining.retain(|record| count(&record.failures) > 0);
    remaining.sort_by_cached_key(|record| count(&record.failures));
    let mut chosen = Vec::new();
    while chosen.len() < CHECK_WIDTH {
        let best = (0..remaining.len()).max_by_key(|&index| count(&remaining[index].failures));
        let Some(best) = best.map(|index| remaining.remove(index)) else { break };
        for record in &mut remaining {
            for (own, ruled_out) in record.failures.iter_mut().zip(&best.failures) {
                *own &= !ruled_out;
            }
        }
        chosen.push(best.path);
    }
    chosen
}
