//! The quick check (Kiefer and others 1999): the types at the paths that fail most, compared many at a time.
//!
//! A type is summarised as a set of its maximal subtypes, hashed to 32 bits. Types that have a join share a maximal
//! subtype, and so a bit: the check can let a failure through, but never rejects a match.

use super::PathEnd;
use ale_core::machine::Machine;
use ale_core::signature::Signature;
use ale_core::store::{Cell, Ref, TypeId};

/// How many paths are checked.
pub const CHECK_WIDTH: usize = 48;
/// How many are compared before looking at the outcome. The compiler turns each such run into vector instructions.
const RUN: usize = 16;

/// The summaries of the types at the checked paths of one structure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(align(16))]
pub(crate) struct CheckVector([u32; CHECK_WIDTH]);

impl CheckVector {
    /// False if the two structures cannot unify.
    #[inline(always)]
    pub(crate) fn may_unify(&self, other: &Self) -> bool {
        let mut runs = self.0.as_chunks::<RUN>().0.iter().zip(other.0.as_chunks::<RUN>().0);
        runs.all(|(own, other)| own.iter().zip(other).fold(0, |clashes, (a, b)| clashes | u32::from(a & b == 0)) == 0)
    }

    /// False if this structure cannot subsume the other.
    #[inline]
    pub(crate) fn may_subsume(&self, specific: &Self) -> bool {
        self.0.iter().zip(&specific.0).fold(0, |extra, (general, specific)| extra | specific & !general) == 0
    }
}

/// The summary of each type.
pub(crate) struct TypeMasks(Vec<u32>);

impl TypeMasks {
    pub(crate) fn new(signature: &Signature) -> Self {
        let mut masks = vec![0_u32; signature.types.len()];
        let mut bit = 1_u32;
        for ty in signature.type_ids().rev() {
            let children = &signature[ty].children;
            // Strings are maximal subtypes too, and all count as one.
            if children.is_empty() || ty == signature.above_atoms {
                bit = bit.rotate_left(1);
                masks[ty.index()] = bit;
            }
            masks[ty.index()] |= children.iter().fold(0, |mask, child| mask | masks[child.index()]);
        }
        masks[TypeId::ATOM.index()] = masks[signature.above_atoms.index()];
        masks[TypeId::BOT.index()] = u32::MAX;
        Self(masks)
    }

    /// The summary of a node's type; all bits for any other cell.
    #[inline]
    pub(crate) fn of(&self, cell: Cell) -> u32 {
        self.0.get(cell.ty().index()).copied().filter(|_| cell.is_node()).unwrap_or(u32::MAX)
    }
}

/// Generated code that puts the cell at the end of each checked path, if there is one, in that path's place.
pub type PathReader = fn(&Machine, PathEnd, &mut [Cell; CHECK_WIDTH]);

/// Finds the [`CheckVector`] of a structure.
pub(crate) struct Checker {
    masks: TypeMasks,
    /// The paths as a tree: for each node after the root, the position of its parent and the slot that leads to it.
    steps: Vec<(usize, u32)>,
    /// The position in that tree of each path's end.
    ends: Vec<usize>,
    probes: Vec<Option<PathEnd>>,
    reader: Option<PathReader>,
}

impl Checker {
    /// A checker of these paths, each a list of slots. Any `reader` must be for the same.
    pub(crate) fn new(signature: &Signature, paths: &[Vec<u32>], reader: Option<PathReader>) -> Self {
        let mut steps = Vec::new();
        let mut position_of = |step: (usize, u32)| {
            1 + steps.iter().position(|known| *known == step).unwrap_or_else(|| {
                steps.push(step);
                steps.len() - 1
            })
        };
        let end = |path: &Vec<u32>| path.iter().fold(0, |parent, &slot| position_of((parent, slot)));
        let ends = paths.iter().take(CHECK_WIDTH).map(end).collect();
        Self { masks: TypeMasks::new(signature), steps, ends, probes: Vec::new(), reader }
    }

    pub(crate) fn vector(&mut self, machine: &Machine, root: Ref) -> CheckVector {
        let (root, mut cells) = (PathEnd::at(machine, root), [Cell::HOLE; CHECK_WIDTH]);
        match self.reader {
            Some(read) => read(machine, root, &mut cells),
            None => self.read_paths(machine, root, &mut cells),
        }
        CheckVector(cells.map(|cell| self.masks.of(cell)))
    }

    /// What a [`PathReader`] does.
    fn read_paths(&mut self, machine: &Machine, root: PathEnd, cells: &mut [Cell; CHECK_WIDTH]) {
        self.probes.resize(self.steps.len() + 1, None);
        let probes = &mut self.probes[..];
        probes[0] = Some(root);
        for (position, &(parent, slot)) in (1..).zip(&self.steps) {
            probes[position] = probes[parent].and_then(|parent| parent.value(machine, slot));
        }
        for (cell, &end) in cells.iter_mut().zip(&self.ends) {
            *cell = probes[end].map_or(Cell::HOLE, PathEnd::cell);
        }
    }
}
