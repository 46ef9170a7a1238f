//! Finding good paths for the quick check, from the rules and the lexicon alone.

use super::{daughter, mother};
use crate::graph::{CHECK_WIDTH, PathEnd, TypeMasks, load_sketch};
use crate::rulebook::Rulebook;
use ale_core::machine::Machine;
use ale_core::store::{Cells, Ref};
use std::collections::{BTreeMap, VecDeque};

/// Bounds on the search: the entries that stand for the lexicon, the paths of one daughter, and the paths compared.
const SAMPLED_ENTRIES: usize = 150;
const PATHS_PER_DAUGHTER: usize = 200;
const CANDIDATES: usize = 250;

/// The paths that the rules' daughters mention, the most common first.
fn candidates(machine: &Machine, book: &Rulebook, daughters: &[Ref]) -> Vec<Vec<u32>> {
    let signature = machine.signature();
    let mut counts: BTreeMap<Vec<u32>, usize> = BTreeMap::new();
    for &root in daughters {
        let mut pending = VecDeque::from([(Vec::new(), machine.follow(root))]);
        for _ in 0..PATHS_PER_DAUGHTER {
            let Some((path, node)) = pending.pop_front() else { break };
            let features = signature[node.cell.ty()].features.iter().filter(|_| node.cell.width() > 0);
            for (feature, _) in features.filter(|(feature, _)| !book.restrictor.contains(feature)) {
                let slot = signature[*feature].slot;
                let value = machine.follow(node.slot(slot));
                if value.cell.is_node() {
                    pending.push_back(([&path[..], &[slot]].concat(), value));
                }
            }
            *counts.entry(path).or_default() += 1;
        }
    }
    let mut paths: Vec<(Vec<u32>, usize)> = counts.into_iter().collect();
    paths.sort_by_key(|(path, count)| (std::cmp::Reverse(*count), path.len()));
    paths.into_iter().take(CANDIDATES).map(|(path, _)| path).collect()
}

/// The paths that between them rule out the most pairs of a rule's daughter and a mother or a word, chosen greedily.
pub fn choose_check_paths(machine: &mut Machine, book: &Rulebook) -> Vec<Vec<u32>> {
    machine.reset();
    let (mut daughters, mut edges) = (Vec::new(), Vec::new());
    for rule in &book.rules {
        let loaded = machine.load(&rule.image);
        edges.push(mother(loaded));
        daughters.extend((0..rule.arity()).map(|position| daughter(loaded, position)));
    }
    let entries = machine.tables().lexicon.entry_count();
    let sample = (0..entries as u32).step_by(entries.div_ceil(SAMPLED_ENTRIES).max(1));
    edges.extend(sample.filter_map(|entry| load_sketch(machine, entry)));

    let masks = TypeMasks::new(machine.signature());
    let mask = |root: Ref, path: &[u32]| {
        masks.of(path.iter().fold(PathEnd::at(machine, root), |at, &slot| at.value(machine, slot)))
    };
    // For each path, a bit for each pair that it rules out.
    let failures = |path: &Vec<u32>| {
        let offered: Vec<u32> = edges.iter().map(|&edge| mask(edge, path)).collect();
        let word = |demanded: u32, offers: &[u32]| {
            offers.iter().fold(0, |bits, offer| bits << 1 | u64::from(offer & demanded == 0))
        };
        let demands = daughters.iter().map(|&root| mask(root, path));
        demands.flat_map(|demanded| offered.chunks(64).map(move |offers| word(demanded, offers))).collect::<Vec<u64>>()
    };
    let mut remaining: Vec<(Vec<u64>, Vec<u32>)> =
        candidates(machine, book, &daughters).into_iter().map(|path| (failures(&path), path)).collect();
    let mut ruled_out = vec![0; remaining.first().map_or(0, |(bits, _)| bits.len())];
    let mut chosen = Vec::new();
    while chosen.len() < CHECK_WIDTH {
        let gain = |bits: &[u64]| {
            bits.iter().zip(&ruled_out).map(|(own, known): (_, &u64)| (own & !known).count_ones()).sum::<u32>()
        };
        let total = |bits: &[u64]| bits.iter().map(|own| own.count_ones()).sum::<u32>();
        let best =
            (0..remaining.len()).rev().max_by_key(|&index| (gain(&remaining[index].0), total(&remaining[index].0)));
        let Some((bits, path)) = best.map(|index| remaining.remove(index)) else { break };
        for (known, own) in ruled_out.iter_mut().zip(bits) {
            *known |= own;
        }
        chosen.push(path);
    }
    chosen
}
