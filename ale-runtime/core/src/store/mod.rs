//! The store: one growing vector of 32-bit cells.
//!
//! ```text
//!              31               13 12        3   2   1 0
//! reference   | byte offset                        | 0 0 |
//! node        | type              | width     | W  | 0 1 |   W: something watches it
//! integer     | value                              | 1 0 |
//! atom        | number                             | 1 1 |
//! ```
//!
//! A node is followed by `width` slots, and a feature has the same slot in every type. A node with no slots is a *leaf*,
//! and can sit in its parent's slot; if its type has features, it stands for that type's most general satisfier.
//! `(ne_list, hd:X, tl:(hd:X, tl:list))`, with a goal waiting on the tail:
//!
//! ```text
//!     0            1      2       3          4              5      6
//! | ne_list/2 | bot/0 | -> 4 | watchers | ne_list/2 W | -> 1 | list/0 |
//!                 hd     tl                              hd     tl
//! ```
//!
//! Unification overwrites a node's first cell with a reference to the node that it has become.
//!
//! This is the only module with `unsafe`. The vector's length is a power of two and every address is masked, so any
//! address is in bounds: a stale one reads a wrong cell but never wrong memory.
#![allow(unsafe_code)]

mod atoms;
mod cell;
mod copy;
mod label;
mod read;
#[cfg(test)]
mod tests;
mod type_id;

pub use atoms::{Atom, Atoms};
pub use cell::{Cell, MAX_WIDTH, Ref};
pub use copy::Image;
pub use copy::Kept;
pub use label::Label;
pub use read::{Cells, Located, Naming, Operand, Value};
pub use type_id::TypeId;

const INITIAL_CELLS: usize = 1 << 16;
/// Pages cost nothing until they are touched, but moving them does, so a store that grows at all grows to this.
const GROWN_CELLS: u64 = 1 << 24;
/// Addresses are 32-bit byte offsets.
const MOST_CELLS: usize = 1 << 30;

/// The cells of one machine.
#[derive(Debug)]
pub(crate) struct Store {
    /// Plain integers, so that the allocator hands out zeroed pages without touching them.
    cells: Box<[u32]>,
    /// The byte offset of the last cell, which is also the mask for addresses.
    last: u32,
    top: Ref,
}

impl Store {
    pub(crate) fn new() -> Self {
        let mut store = Self { cells: vec![0; INITIAL_CELLS].into(), last: Ref::at(INITIAL_CELLS - 1).0, top: Ref(0) };
        // Zeroed cells refer here, so following one ends.
        store.push([Cell::HOLE]);
        store
    }

    /// The first free address.
    #[inline(always)]
    pub(crate) fn top(&self) -> Ref {
        self.top
    }

    /// Makes `top` the first free address.
    #[inline(always)]
    pub(crate) fn truncate(&mut self, top: Ref) {
        self.top = top;
    }

    /// Overwrites a cell, with no record on the trail.
    #[inline(always)]
    pub(crate) fn put(&mut self, address: Ref, cell: Cell) {
        self.window().put(address, cell);
    }

    /// Takes `count` cells, which the caller must fill.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, count: u32) -> Ref {
        let start = self.top;
        let end = u64::from(start.0) + u64::from(count) * 4;
        if end > u64::from(self.last) {
            self.grow(end);
        }
        self.top = Ref(end as u32);
        start
    }

    /// Appends cells and gives the address of the first.
    #[inline(always)]
    pub(crate) fn push<const N: usize>(&mut self, cells: [Cell; N]) -> Ref {
        self.push_both(cells, [])
    }

    /// Appends two runs of cells and gives the address of the first.
    #[inline(always)]
    pub(crate) fn push_both<const M: usize, const N: usize>(&mut self, first: [Cell; M], second: [Cell; N]) -> Ref {
        const { assert!(M + N < MOST_CELLS) };
        let start = self.reserve((M + N) as u32);
        // SAFETY: `reserve` returns only if `M + N` cells from `start` are within `cells`; `Cell` is a transparent `u32`.
        unsafe {
            let place = self.cells.as_mut_ptr().byte_add(start.0 as usize);
            place.cast::<[Cell; M]>().write_unaligned(first);
            place.add(M).cast::<[Cell; N]>().write_unaligned(second);
        }
        start
    }

    /// The cells, for a loop that makes many accesses: unlike the store's own fields, the window's stay in registers.
    #[inline(always)]
    pub(crate) fn window(&mut self) -> Window<'_> {
        Window { cells: &mut self.cells, last: self.last }
    }

    /// Puts back what cells held before some changes, the latest change first.
    #[inline(always)]
    pub(crate) fn undo(&mut self, changes: &[Located]) {
        let mut window = self.window();
        for old in changes.iter().rev() {
            window.put(old.address, old.cell);
        }
    }

    /// Appends cells and gives the address of the first.
    #[inline]
    pub(crate) fn extend(&mut self, cells: impl ExactSizeIterator<Item = Cell>) -> Ref {
        let start = self.reserve(cells.len() as u32);
        for (place, cell) in self.cells[start.index()..self.top.index()].iter_mut().zip(cells) {
            *place = cell.0;
        }
        start
    }

    /// Appends cells that [`Store::since`] gave.
    pub(crate) fn append(&mut self, cells: &[u32]) {
        let start = self.reserve(cells.len() as u32);
        self.cells[start.index()..self.top.index()].copy_from_slice(cells);
    }

    /// The bits of some cells.
    #[inline]
    pub(crate) fn bits(&self, cells: std::ops::Range<Ref>) -> &[u32] {
        &self.cells[cells.start.index()..cells.end.index()]
    }

    /// The bits of the cells from `start` to the top.
    #[inline]
    pub(crate) fn since(&self, start: Ref) -> &[u32] {
        self.bits(start..self.top)
    }

    /// Moves the cells from `start` to the top down to `to`.
    pub(crate) fn slide(&mut self, start: Ref, to: Ref) {
        self.cells.copy_within(start.index()..self.top.index(), to.index());
        self.top = to.plus((self.top.index() - start.index()) as u32);
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, end: u64) {
        let len = (end / 4 + 1).next_power_of_two().max(GROWN_CELLS);
        assert!(len <= MOST_CELLS as u64, "the memory limit keeps the store addressable");
        let mut cells = vec![0; len as usize];
        #[cfg(target_os = "linux")]
        prefer_huge_pages(&mut cells);
        let used = self.top.index().min(self.cells.len());
        cells[..used].copy_from_slice(&self.cells[..used]);
        self.cells = cells.into();
        self.last = Ref::at(len as usize - 1).0;
    }
}

/// Without this hint, page faults can take a third of the time that a large chart needs. It must start on a page.
#[cfg(target_os = "linux")]
fn prefer_huge_pages(cells: &mut [u32]) {
    unsafe extern "C" {
        fn madvise(start: *mut u32, bytes: usize, advice: std::ffi::c_int) -> std::ffi::c_int;
    }
    const MADV_HUGEPAGE: std::ffi::c_int = 14;
    let pages = cells.get_mut(cells.as_ptr().align_offset(1 << 16)..).unwrap_or_default();
    // SAFETY: this advice changes no contents, and a refusal does no harm.
    unsafe { madvise(pages.as_mut_ptr(), size_of_val(pages), MADV_HUGEPAGE) };
}

/// All of a store's cells, used or not.
pub(crate) struct Window<'a> {
    cells: &'a mut [u32],
    last: u32,
}

impl Window<'_> {
    #[inline(always)]
    pub(crate) fn put(&mut self, address: Ref, cell: Cell) {
        debug_assert!(address.0 <= self.last, "the address is beyond the store");
        // SAFETY: the mask keeps the offset aligned and within `cells`.
        unsafe { *self.cells.as_mut_ptr().byte_add((address.0 & self.last) as usize) = cell.0 }
    }
}

impl Cells for Window<'_> {
    #[inline(always)]
    fn get(&self, address: Ref) -> Cell {
        debug_assert!(address.0 <= self.last, "the address is beyond the store");
        // SAFETY: as in `put`.
        Cell(unsafe { *self.cells.as_ptr().byte_add((address.0 & self.last) as usize) })
    }
}

impl Cells for Store {
    #[inline(always)]
    fn get(&self, address: Ref) -> Cell {
        debug_assert!(address.0 <= self.last, "the address is beyond the store");
        // SAFETY: the mask keeps the offset aligned and within `cells`.
        Cell(unsafe { *self.cells.as_ptr().byte_add((address.0 & self.last) as usize) })
    }
}
