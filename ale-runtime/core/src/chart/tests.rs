use super::{Blocks, Placement};
use crate::store::{Cell, Cells, Located, Store, TypeId};

const WRAPPER: Cell = Cell::node(TypeId(2), 1);
const ADDED: Cell = Cell::leaf(TypeId(3));

/// Copies a mother that wraps the last of some daughters, whose value the rule may have changed. Gives that daughter, the
/// copy, the value in the copy, and the number of cells that were moved whole.
fn wrap(daughters: usize, changes: bool) -> (Placement, Placement, Located, usize) {
    let (mut store, mut blocks, mut trail) = (Store::new(), Blocks::default(), Vec::new());
    blocks.restart_at(store.top());
    let placed: Vec<_> = (0..daughters).map(|_| blocks.adopt(store.push([WRAPPER, Cell::BOT])..store.top())).collect();
    let daughter = placed[daughters - 1].clone();
    if changes {
        let value = store.push([ADDED]);
        trail.push(store.follow(daughter.root.slot(0)));
        store.put(daughter.root.slot(0), value.cell());
    }
    let mother = store.push([WRAPPER, daughter.root.cell()]);
    let copy = blocks.copy_mother(&mut store, &mut trail, mother, placed.iter());
    store.undo(&trail);
    blocks.settle(&mut store);
    assert_eq!(store.get(daughter.root.slot(0)), Cell::BOT, "the daughter is as it was");
    let inner = store.follow(store.follow(copy.placement.root).slot(0));
    (daughter, copy.placement, store.follow(inner.slot(0)), copy.moved)
}

#[test]
fn an_unchanged_daughter_is_shared() {
    let (daughter, mother, value, moved) = wrap(1, false);
    assert_eq!((value.address, mother.reach, moved), (daughter.root.slot(0), daughter.root, 0));
}

#[test]
fn two_changed_daughters_move_whole_and_three_are_copied_by_nodes() {
    for (daughters, expected) in [(2, 4), (3, 0)] {
        let (_, mother, value, moved) = wrap(daughters, true);
        assert!(mother.cells.contains(&value.address));
        assert_eq!((value.cell, moved), (ADDED, expected));
    }
}
