//! The abstract machine that generated code and the evaluator both drive.
//!
//! Code is in continuation-passing style. A *frame* in the store holds a label and the variables which that code needs,
//! the first being the frame to continue with on success. Code runs until it fails or has a frame to hand back, so the
//! native stack never grows with the input. A choice point is a frame to resume after undoing the trail.

mod budget;
mod collect;
mod control;
mod daughters;
mod exception;
mod extension;
mod native;
mod pivot;
mod steering;
mod terms;
mod unify;
mod watch;

pub use budget::MOVED_PER_UNIT;
pub use exception::{Cause, Excess, Fault};
pub use extension::{EdgeEvent, Extension, Host, Ruling};
pub use native::{Demands, Native, QuickCheck, Resume};
pub use steering::{Collector, FinishedRule, Sieve};
pub use unify::TypeClash;
pub use watch::Granularity;

use crate::chart::ChartState;
use crate::signature::Signature;
use crate::store::{Cell, Cells, Label, Located, Ref, Store, TypeId};
use crate::tables::{Canceller, Limits, Tables};
use std::sync::Arc;

/// The frame to run next, or `None` to backtrack.
pub type Flow = Option<Ref>;

#[derive(Clone, Copy, Debug)]
struct Choice {
    frame: Ref,
    /// The barrier to restore when this choice point goes.
    outer_barrier: Ref,
    trail: u32,
}

/// A state to come back to, from [`Machine::mark`].
#[derive(Clone, Copy, Debug)]
pub struct Mark(usize);

/// One thread's working state for one grammar.
pub struct Machine {
    pub(crate) store: Store,
    /// The top of the store at the newest choice point. Only changes below it need trailing.
    barrier: Ref,
    /// Steps until the machine needs attention; see [`Machine::tick`].
    fuel: i32,
    /// Whether goals have woken or there is a fault.
    alerted: bool,
    /// What changed cells held before.
    trail: Vec<Located>,
    choices: Vec<Choice>,
    /// Frames to run before anything else, in order.
    woken: Vec<Ref>,
    /// That of `tables`, one step nearer.
    pub(crate) signature: Arc<Signature>,
    unifier: unify::Unifier,
    watch: watch::Watching,
    budget: budget::Budget,
    /// What the next failure is to become.
    raised: Option<Cause>,
    pub(crate) chart: ChartState,
    collector: Option<Box<dyn Collector>>,
    /// Narrows the parser's search.
    pub sieve: Option<Box<dyn Sieve>>,
    pub(crate) tables: Arc<Tables>,
    pub(crate) native: &'static Native,
    /// The bounds on each input.
    pub limits: Limits,
    /// Stops the work from outside.
    pub canceller: Canceller,
    /// Its clock, output and extension.
    pub host: Host,
}

impl Cells for Machine {
    #[inline(always)]
    fn get(&self, address: Ref) -> Cell {
        self.store.get(address)
    }
}

impl Machine {
    /// A machine with an empty store.
    pub fn new(tables: Arc<Tables>, native: &'static Native, host: Host) -> Self {
        Self {
            store: Store::new(),
            barrier: Ref::at(0),
            fuel: 0,
            alerted: false,
            trail: Vec::new(),
            choices: Vec::new(),
            woken: Vec::new(),
            signature: tables.signature.clone(),
            unifier: unify::Unifier::new(&tables.signature),
            watch: watch::Watching::default(),
            budget: budget::Budget::new(),
            raised: None,
            chart: ChartState::default(),
            collector: None,
            sieve: None,
            limits: tables.settings.limits,
            canceller: Canceller::default(),
            tables,
            native,
            host,
        }
    }

    /// Its grammar's data.
    #[inline]
    pub fn tables(&self) -> &Arc<Tables> {
        &self.tables
    }

    /// Goes on with a grammar that has the same types and labels, and the atoms in use, such as a copy of its own.
    pub fn set_tables(&mut self, tables: Arc<Tables>) {
        self.tables = tables;
    }

    /// Its grammar's code.
    pub fn native(&self) -> &'static Native {
        self.native
    }

    /// Its grammar's types and features.
    #[inline]
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The chart of the latest parse.
    #[inline]
    pub fn chart(&self) -> &ChartState {
        &self.chart
    }

    /// The chart, for setting it up or retracting edges.
    pub fn chart_mut(&mut self) -> &mut ChartState {
        &mut self.chart
    }

    /// The address that the next cell will get.
    #[inline(always)]
    pub fn top(&self) -> Ref {
        self.store.top()
    }

    /// Appends cells and gives the address of the first.
    #[inline(always)]
    pub fn build<const N: usize>(&mut self, cells: [Cell; N]) -> Ref {
        self.store.push(cells)
    }

    /// [`Machine::build`] for any number of cells.
    #[inline]
    pub fn build_all(&mut self, cells: impl ExactSizeIterator<Item = Cell>) -> Ref {
        self.store.extend(cells)
    }

    /// Frees the cells from `start` on, which nothing may refer to.
    pub fn discard_from(&mut self, start: Ref) {
        self.store.truncate(start);
    }

    /// The cells that backtracking will restore, with what they held.
    pub fn trail(&self) -> &[Located] {
        &self.trail
    }

    /// Changes a cell so that backtracking does not undo it.
    #[inline]
    pub fn overwrite(&mut self, address: Ref, cell: Cell) {
        self.store.put(address, cell);
    }

    /// Changes a cell until backtracking undoes it.
    #[inline(always)]
    pub fn set(&mut self, address: Ref, old: Cell, new: Cell) {
        self.store.put(address, new);
        if address < self.barrier {
            self.trail.push(Located { address, cell: old });
        }
    }

    /// The type of the structure at `node`.
    #[inline(always)]
    pub fn type_of(&self, node: Ref) -> TypeId {
        self.follow(node).cell.ty()
    }

    /// Whether `test` holds of the cell that `slots` lead to from `node`. True if the structure stops short of it.
    ///
    /// The types on the way need no checking: where a slot means another feature, they clash anyway.
    #[inline(always)]
    pub fn may<const N: usize>(&self, node: Located, slots: [u32; N], test: impl Fn(Cell) -> bool) -> bool {
        let cell = slots.into_iter().fold(node, |node, slot| self.peek(node, slot)).cell;
        test(cell) || (N > 0 && cell == Cell::HOLE)
    }

    /// What is in a node's slot, or [`Cell::HOLE`] if it has no such slot yet.
    #[inline(always)]
    pub fn peek(&self, node: Located, slot: u32) -> Located {
        if node.cell.is_node() && slot < node.cell.width() {
            self.follow(node.slot(slot))
        } else {
            Located { cell: Cell::HOLE, ..node }
        }
    }

    /// A reference to `node` that skips one link, so that copying a list's elements again and again makes no long chains.
    #[inline(always)]
    pub fn link(&self, node: Ref) -> Cell {
        let cell = self.get(node);
        if cell.is_ref() { cell } else { node.cell() }
    }

    /// Makes an unwatched node refer to another, or become another leaf.
    #[inline(always)]
    pub fn bind(&mut self, node: Located, new: Cell) -> Option<()> {
        self.set(node.address, node.cell, new);
        Some(())
    }

    /// Replaces an unwatched leaf by a new node, and gives that node's address.
    #[inline(always)]
    pub fn grow<const N: usize>(&mut self, leaf: Located, cells: [Cell; N]) -> Option<Ref> {
        let node = self.build(cells);
        self.set(leaf.address, leaf.cell, node.cell());
        Some(node)
    }

    /// A frame that runs `label` on `variables`.
    #[inline(always)]
    pub fn frame<const N: usize>(&mut self, label: Label, variables: [Ref; N]) -> Ref {
        // As in `variables`, `map` would not always be inlined.
        let mut cells = [Cell::HOLE; N];
        (0..N).for_each(|index| cells[index] = variables[index].cell());
        self.store.push_both([Cell::node(TypeId::FRAME, N as u32 + 1), Cell::count(label.0)], cells)
    }

    /// [`Machine::frame`] for any number of variables.
    pub fn frame_of(&mut self, label: Label, variables: impl ExactSizeIterator<Item = Ref>) -> Ref {
        let frame = self.build([Cell::node(TypeId::FRAME, variables.len() as u32 + 1), Cell::count(label.0)]);
        self.store.extend(variables.map(Ref::cell));
        frame
    }

    /// A frame's label.
    #[inline(always)]
    pub fn label(&self, frame: Ref) -> Label {
        Label(self.get(frame.slot(0)).as_count())
    }

    /// One of a frame's variables. Copying may have moved a leaf into the frame itself.
    #[inline(always)]
    pub fn variable(&self, frame: Ref, index: u32) -> Ref {
        let slot = frame.slot(index + 1);
        let cell = self.get(slot);
        if cell.is_ref() { cell.target() } else { slot }
    }

    /// A frame's variables.
    #[inline(always)]
    pub fn variables<const N: usize>(&self, frame: Ref) -> [Ref; N] {
        // A plain loop, as `array::from_fn` is not always inlined.
        let mut variables = [frame; N];
        for (index, variable) in (0..).zip(&mut variables) {
            *variable = self.variable(frame, index);
        }
        variables
    }

    /// A copy of a frame with another continuation.
    #[inline]
    pub fn continuing(&mut self, frame: Ref, continuation: Ref) -> Ref {
        let header = self.get(frame);
        let copy = self.store.reserve(header.width() + 1);
        let mut cells = self.store.window();
        cells.put(copy, header);
        cells.put(copy.slot(0), cells.get(frame.slot(0)));
        cells.put(copy.slot(1), continuation.cell());
        for slot in 2..header.width() {
            let cell = cells.get(frame.slot(slot));
            cells.put(copy.slot(slot), if cell.is_ref() { cell } else { frame.slot(slot).cell() });
        }
        copy
    }

    /// Makes `frame` what happens on the next failure.
    #[inline(always)]
    pub fn push_choice(&mut self, frame: Ref) {
        self.choices.push(Choice { frame, outer_barrier: self.barrier, trail: self.trail.len() as u32 });
        self.barrier = self.top();
    }

    /// [`Machine::push_choice`] of a new frame.
    #[inline(always)]
    pub fn or_else<const N: usize>(&mut self, label: Label, variables: [Ref; N]) {
        let frame = self.frame(label, variables);
        self.push_choice(frame);
    }

    /// The number of choice points, as an integer for [`Machine::cut`].
    #[inline(always)]
    pub fn level(&mut self) -> Ref {
        self.build([Cell::count(self.choices.len() as u32)])
    }

    /// The number of choice points.
    pub fn choice_count(&self) -> usize {
        self.choices.len()
    }

    /// Drops the choice points made since `level` was taken.
    #[inline(always)]
    pub fn cut(&mut self, level: Ref) {
        self.cut_to(self.follow(level).cell.as_count() as usize);
    }

    #[inline(always)]
    fn cut_to(&mut self, level: usize) {
        if let Some(choice) = self.choices.get(level) {
            self.barrier = choice.outer_barrier;
            self.choices.truncate(level);
        }
    }

    /// Undoes everything since the newest choice point, drops it, and gives its frame.
    #[inline(always)]
    fn pop_choice(&mut self) -> Option<Ref> {
        let choice = self.choices.pop()?;
        self.store.undo(self.trail.get(choice.trail as usize..).unwrap_or_default());
        self.trail.truncate(choice.trail as usize);
        self.store.truncate(self.barrier);
        self.barrier = choice.outer_barrier;
        Some(choice.frame)
    }

    /// Remembers the present state for [`Machine::restore`]. Failing back to it ends [`Machine::run`].
    #[inline]
    pub fn mark(&mut self) -> Mark {
        self.push_choice(control::EXHAUSTED_FRAME);
        Mark(self.choices.len() - 1)
    }

    /// Undoes everything since `mark`, unless failure already has.
    pub fn restore(&mut self, mark: Mark) {
        if self.choices.len() > mark.0 {
            self.cut_to(mark.0 + 1);
            self.pop_choice();
        }
        let top = self.top();
        self.woken.retain(|&frame| frame < top);
    }

    /// Runs `action`, then undoes what it did.
    pub fn tentatively<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = action(self);
        self.restore(mark);
        result
    }
}
