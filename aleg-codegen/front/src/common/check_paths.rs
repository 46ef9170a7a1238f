//! Choosing the paths of the quick check, for any dialect.

use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Image, Ref};
use ale_forest::{RuleNodes, Rulebook, choose_check_paths, load_sketch};

/// How many entries stand for the lexicon, and how many rules for the grammar.
const SAMPLED_ENTRIES: usize = 150;
const SAMPLED_RULES: usize = 300;

/// At most `most` of the numbers below `count`, evenly spread.
pub(crate) fn evenly(count: usize, most: usize) -> impl Iterator<Item = usize> {
    (0..count).step_by(count.div_ceil(most).max(1))
}

/// The best paths for some rules in the store. Without the edges of a `corpus`, their mothers and some entries stand in.
pub(crate) fn choose(
    machine: &mut Machine,
    rules: &[RuleNodes],
    corpus: &[Image],
    load_entry: fn(&mut Machine, u32) -> Option<Ref>,
    ignored: &[FeatureId],
) -> Vec<Vec<u32>> {
    let rules: Vec<RuleNodes> = evenly(rules.len(), SAMPLED_RULES).map(|number| rules[number].clone()).collect();
    let mut edges: Vec<Ref> = corpus.iter().map(|edge| machine.load(edge)).collect();
    if edges.is_empty() {
        let entries = evenly(machine.tables().lexicon.entry_count(), SAMPLED_ENTRIES);
        edges.extend(entries.filter_map(|entry| load_entry(machine, entry as u32)));
        // A copy of each mother, as a rule may be tried on its own.
        let mothers: Vec<Image> = rules.iter().map(|rule| machine.capture(&[rule.mother])).collect();
        edges.extend(mothers.iter().map(|mother| machine.load(mother)));
    }
    choose_check_paths(machine, &rules, &edges, ignored)
}

/// [`choose`] for rules that are structures.
pub(crate) fn choose_for_book(machine: &mut Machine, book: &Rulebook, corpus: &[Image]) -> Vec<Vec<u32>> {
    machine.reset();
    let rules: Vec<RuleNodes> = book.rules.iter().map(|rule| rule.nodes_at(machine.load(&rule.image))).collect();
    choose(machine, &rules, corpus, load_sketch, &[&book.restrictor[..], &book.deleted].concat())
}
