//! Edges whose structures were not kept. There can be very many, and few are looked at.

use crate::rulebook::Rulebook;
use ale_core::chart::{EdgeId, EdgeRecord};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Ref, TypeId};

/// Stands for the root of such an edge, whose tag is then its type. At most one of an edge's daughters has it too.
pub(super) const NOT_KEPT: Ref = Ref::at(0);

/// What an unpacked edge counts for against the limit on memory, besides its structure.
pub(super) const BYTES_PER_EDGE: usize = size_of::<EdgeRecord>() + 3 * size_of::<EdgeId>();

fn not_kept(machine: &Machine, id: EdgeId) -> Option<&EdgeRecord> {
    Some(&machine.chart().edges()[id.index()?]).filter(|edge| edge.placement.root == NOT_KEPT)
}

/// The type of an edge's structure.
pub fn edge_type(machine: &mut Machine, id: EdgeId) -> TypeId {
    not_kept(machine, id).map(|edge| TypeId(edge.tag)).unwrap_or_else(|| {
        machine.tentatively(|machine| {
            let root = machine.edge_root(id);
            machine.type_of(root)
        })
    })
}

/// Where an edge's structure is in the store. It may have to be built again, so the caller must undo this.
pub fn edge_root(machine: &mut Machine, id: EdgeId) -> Ref {
    let tables = machine.tables().clone();
    let (Some(book), Some(edge)) = (Rulebook::of(&tables), not_kept(machine, id)) else { return machine.edge_root(id) };
    let below = |edge: &&EdgeRecord| machine.chart().daughters_of(edge).iter().find_map(|&id| not_kept(machine, id));
    let chain: Vec<EdgeRecord> = std::iter::successors(Some(edge), below).cloned().collect();
    let mut latest = NOT_KEPT;
    for edge in chain.iter().rev() {
        let (chart, rule) = (machine.chart(), edge.rule.unwrap_or_default());
        let root = |position: usize| {
            let daughter = chart.daughters_of(edge)[position].index().unwrap_or_default();
            Some(chart.edges()[daughter].placement.root).filter(|&root| root != NOT_KEPT).unwrap_or(latest)
        };
        let daughters: Vec<Ref> = book.rules[rule as usize].matching_order().map(root).collect();
        // It has succeeded before. Should it reach a limit now, the caller finds the fault.
        let Some(mother) = book.mother(machine, rule, &daughters) else { return machine.build([Cell::BOT]) };
        latest = mother;
    }
    latest
}
