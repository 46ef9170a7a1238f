use super::*;

const PAIR: Cell = Cell::node(TypeId(2), 2);

#[test]
fn the_parts_of_a_cell_do_not_overlap() {
    let node = Cell::node(TypeId::CURSOR, MAX_WIDTH as u32).watched();
    assert_eq!((node.ty(), node.width(), node.is_watched()), (TypeId::CURSOR, 1023, true));
    assert!(node.is_node() && !node.is_unwatched_node() && !Cell::BOT.watched().is_plain_leaf());
    let value = |cells: &[Cell]| cells.value(Ref::at(0));
    assert_eq!(value(&[Cell::int(-(1 << 29))]), Value::Int(-(1 << 29)));
    assert_eq!(value(&Cell::boxed(TypeId::LONG, i64::MIN as u64)), Value::Int(i64::MIN));
    assert_eq!(value(&[Ref::at(1).cell(), Ref::at(2).cell(), Cell::NIL]), Value::Atom(Atom::NIL));
}

#[test]
fn growing_keeps_the_cells() {
    let mut store = Store::new();
    let first = store.push([Cell::int(7)]);
    let last = store.extend(std::iter::repeat_n(Cell::NIL, INITIAL_CELLS)).plus(INITIAL_CELLS as u32 - 1);
    assert_eq!((store.get(first), store.get(last)), (Cell::int(7), Cell::NIL));
}

#[test]
fn a_copy_keeps_cycles_and_drops_garbage_and_the_trail_restores_the_original() {
    let (mut store, mut trail) = (Store::new(), Vec::new());
    let node = store.top();
    store.push([PAIR, Cell::BOT, node.cell(), Cell::int(99)]);
    let root = store.push([node.cell()]);
    store.evacuate(&mut trail, root, [Kept::NOTHING; 2], Ref::at(0));
    let copy = Ref::at(1).cell();
    assert_eq!(store.since(root), [copy, PAIR, Cell::BOT, copy].map(|cell| cell.0));
    store.undo(&trail);
    assert_eq!((store.get(node), store.get(node.slot(0))), (PAIR, Cell::BOT));
}
