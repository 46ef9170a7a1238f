//! Collecting the answers of `findall/3`, outside the store so that backtracking keeps them.

use super::PrologMachine;
use super::support::CELLS_PER_ELEMENT;
use ale_core::store::{Cell, Cells, Image, Ref};

#[derive(Debug)]
pub(super) struct Bag {
    /// The number of choice points when it was opened, which names it: any bag inside it has more.
    level: usize,
    /// The answers as a list whose last tail refers to the cell after the image.
    list: Image,
}

/// Drops the bags from `level` up, which exceptions have left behind.
fn discard_from(machine: &mut PrologMachine, level: usize) {
    while let Some(bag) = machine.state.bags.pop_if(|bag| bag.level >= level) {
        machine.release(bag.list.bytes());
    }
}

/// `'$open_bag'(-Bag)`. The caller must keep a choice point until it closes the bag.
pub(super) fn open(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let level = machine.choice_count();
    discard_from(machine, level);
    machine.state.bags.push(Bag { level, list: Image::default() });
    machine.give_integer(args[0], level as i64)
}

/// `'$add_to_bag'(+Bag, +Answer)`.
pub(super) fn add(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let level = machine.need_natural(args[0])?;
    discard_from(machine, level + 1);
    let answer = machine.follow(args[1]).cell;
    let copy = if answer.is_node() { machine.capture(&args[1..]) } else { Image::default() };
    machine.hold((copy.cells.len() + CELLS_PER_ELEMENT) * size_of::<Cell>());
    machine.room_for(0)?;
    let list = &mut machine.state.bags.last_mut()?.list.cells;
    let start = Ref::at(list.len() + CELLS_PER_ELEMENT);
    let head = if answer.is_node() { start.cell() } else { answer };
    list.extend([Cell::PAIR, head, start.plus(copy.cells.len() as u32).cell()]);
    list.extend(copy.cells.iter().map(|cell| cell.loaded_at(start)));
    Some(())
}

/// `'$close_bag'(+Bag, -Answers, ?Tail)`.
pub(super) fn close(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let level = machine.need_natural(args[0])?;
    discard_from(machine, level + 1);
    let bag = machine.state.bags.pop()?;
    machine.release(bag.list.bytes());
    let list = machine.load(&bag.list);
    let tail = machine.stand_in(args[2]);
    machine.build([tail]);
    machine.unify(args[1], list)
}
