//! Images, and the collector of garbage.
//!
//! Only what is newer than the newest choice point is collected. An older cell can refer to a newer one only through a
//! change, so the roots are the frame to run next and the changed cells that the trail lists:
//!
//! ```text
//!                        barrier                     top
//! before    | old: .. a .. | junk  A  junk  F  junk |                     a refers to A; F is the frame
//! copied    | old: .. a .. | junk  A  junk  F  junk | ->F ->A | F' A' |   the roots, then what they reach
//! slid      | old: .. a .. | ->F ->A | F' A' |                            a refers to its root
//! ```

use super::Machine;
use super::budget::{MOVED_PER_UNIT, TRACED_PER_UNIT};
use crate::store::{Cell, Cells, Image, Kept, Ref};

/// The fewest bytes allocated since the newest choice point for which garbage is collected.
const NURSERY: u32 = 4 << 20;

impl Machine {
    /// Copies all that `roots` reach to the top of the store, written for `destination`, and gives the first root.
    pub fn copy_reached(&mut self, roots: &[Ref], kept: Kept, destination: Ref) -> Ref {
        let start = self.store.extend(roots.iter().map(|root| root.cell()));
        let cells = self.store.evacuate(&mut self.trail, start, [kept, Kept::NOTHING], destination);
        self.charge(cells / TRACED_PER_UNIT);
        start
    }

    /// Copies all that `roots` reach, with the inequations and goals that watch it.
    pub fn capture(&mut self, roots: &[Ref]) -> Image {
        self.tentatively(|machine| {
            let start = machine.copy_reached(roots, Kept::NOTHING, Ref::at(0));
            Image { cells: machine.store.since(start).iter().map(|&bits| Cell(bits)).collect() }
        })
    }

    /// Makes a copy of an image, and gives the address of its first root. The others follow it.
    pub fn load(&mut self, image: &Image) -> Ref {
        let start = self.top();
        self.charge(image.cells.len() / MOVED_PER_UNIT);
        self.store.extend(image.cells.iter().map(|cell| cell.loaded_at(start)))
    }

    /// Waiting for twice what survived last time keeps the work of collecting in proportion to that of allocating.
    pub(super) fn is_collection_due(&self) -> bool {
        let nursery = NURSERY.max(self.budget.surviving.saturating_mul(2));
        self.top().bytes_since(self.barrier) > nursery.min(self.memory_limit() as u32 / 2)
    }

    /// Frees what was made since the newest choice point and `frame` does not reach, and gives the frame's new address.
    pub(super) fn collect_garbage(&mut self, frame: Ref) -> Ref {
        let barrier = self.barrier;
        let since = self.choices.last().map_or(0, |choice| choice.trail as usize);
        let mut changes = self.trail.split_off(since);
        changes.retain(|change| change.address < barrier);
        // The sort is stable, so what stays is each cell's oldest content.
        changes.sort_by_key(|change| change.address);
        changes.dedup_by_key(|change| change.address);
        let holders: Vec<Ref> =
            changes.iter().map(|change| change.address).filter(|&old| self.get(old).is_ref()).collect();
        self.trail.append(&mut changes);

        let roots: Vec<Ref> = std::iter::once(frame).chain(holders.iter().map(|&old| self.get(old).target())).collect();
        let trailed = self.trail.len();
        let start = self.copy_reached(&roots, Kept::in_place(Ref::at(0)..barrier), barrier);
        // The originals are garbage now, and need no restoring.
        self.trail.truncate(trailed);
        self.store.slide(start, barrier);
        for (index, holder) in (1..).zip(holders) {
            self.store.put(holder, barrier.plus(index).cell());
        }
        self.budget.surviving = self.top().bytes_since(barrier);
        self.follow(barrier).address
    }
}

#[cfg(test)]
mod tests {
    use crate::machine::{Host, Machine, Native};
    use crate::store::{Cell, Cells, Label, Value};

    #[test]
    fn what_the_frame_and_old_cells_reach_survives_and_backtracking_still_works() {
        let host = Host { clock: Default::default, output: Box::new(|_| ()), extension: None };
        let mut machine = Machine::new(Default::default(), Native::none(), host);
        machine.reset();
        let old = machine.build([Cell::VAR]);
        let mark = machine.mark();
        let barrier = machine.top();
        machine.build([Cell::NIL; 1000]);
        let [held, passed] = [1.5, 2.5].map(|number| machine.float(number));
        machine.unify(old, held).unwrap();
        let frame = machine.frame(Label::SOLVED, [passed, old]);

        let frame = machine.collect_garbage(frame);
        assert_eq!(machine.top().index() - barrier.index(), 14, "two roots, the frame and two floats");
        let [passed, shared] = machine.variables(frame);
        assert_eq!([passed, old].map(|term| machine.value(term)), [Value::Float(2.5), Value::Float(1.5)]);
        assert_eq!(machine.follow(shared), machine.follow(old));
        machine.restore(mark);
        assert_eq!((machine.get(old), machine.top()), (Cell::VAR, barrier));
    }
}
