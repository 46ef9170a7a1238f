//! Choosing the path in the semantics that best tells lexical entries apart, for the generator's index.

use crate::ale::declarations::Declarations;
use ale_api::Grammar;
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Image, Label, Located, Ref};
use ale_core::tables::SemanticKeys;
use ale_syntax::Name;
use std::collections::{BTreeMap, VecDeque};

/// How many entries the path is chosen by, and how many paths of each are tried, the shortest first.
const SAMPLE: usize = 500;
const PATHS: usize = 200;
/// The most work that finding one entry's semantics may take.
const INFERENCES: u64 = 200_000;

/// What `look` sees of an entry's semantics, if the predicate gives exactly one.
fn semantics_of<T>(
    machine: &mut Machine,
    predicate: Label,
    entry: &Image,
    look: impl Fn(&Machine, Ref) -> T,
) -> Option<T> {
    machine.reset();
    let root = machine.load(entry);
    let semantics = machine.build([Cell::BOT]);
    let mut seen = Vec::new();
    let outcome = machine.solve(predicate, &[root, semantics], |machine| {
        seen.push(look(machine, semantics));
        Ok(seen.len() < 2)
    });
    seen.pop().filter(|_| seen.is_empty() && outcome.is_ok())
}

/// The paths from `root` that have a key, with their keys.
fn keyed_paths(machine: &Machine, root: Ref) -> Vec<(Vec<u32>, u32)> {
    let mut found = Vec::new();
    let mut pending = VecDeque::from([(Vec::new(), root)]);
    for _ in 0..PATHS {
        let Some((path, node)) = pending.pop_front() else { break };
        let Located { address: node, cell } = machine.follow(node);
        let slots = 0..if cell.is_node() { cell.width() } else { 0 };
        pending.extend(slots.map(|slot| ([&path[..], &[slot]].concat(), node.slot(slot))));
        if let Some(key) = machine.key_at(node, []) {
            found.push((path, key));
        }
    }
    found
}

/// Each entry's key, if the grammar generates.
pub(crate) fn keys(declarations: &Declarations, entries: &[(Name, Image)], machine: &mut Machine) -> SemanticKeys {
    let grammar = Grammar::of(machine);
    let declaration = declarations.semantics.as_ref().filter(|_| grammar.tables().settings.generator.is_some());
    let Some(predicate) =
        declaration.and_then(|name| crate::ale::generator::semantics(&grammar.program().symbols, name))
    else {
        return SemanticKeys::default();
    };
    machine.limits.inferences = INFERENCES;
    machine.host.output = Box::new(|_: &str| ());
    let sample: Vec<&Image> =
        entries.iter().step_by(entries.len().div_ceil(SAMPLE).max(1)).map(|(_, image)| image).collect();
    let mut tallies: BTreeMap<Vec<u32>, BTreeMap<u32, usize>> = BTreeMap::new();
    for (path, key) in sample.iter().filter_map(|entry| semantics_of(machine, predicate, entry, keyed_paths)).flatten()
    {
        *tallies.entry(path).or_default().entry(key).or_default() += 1;
    }
    // The pairs of entries that a path cannot tell apart.
    let confusion = |tally: &BTreeMap<u32, usize>| {
        let keyed: usize = tally.values().sum();
        sample.len().pow(2) - keyed.pow(2) + tally.values().map(|count| count.pow(2)).sum::<usize>()
    };
    let Some((path, _)) = tallies.iter().min_by_key(|(path, tally)| (confusion(tally), path.len())) else {
        return SemanticKeys::default();
    };
    let key = |machine: &Machine, semantics: Ref| machine.key_at(semantics, path.iter().copied());
    let keys = entries.iter().map(|(_, entry)| semantics_of(machine, predicate, entry, key).flatten()).collect();
    SemanticKeys { path: path.clone(), keys }
}
