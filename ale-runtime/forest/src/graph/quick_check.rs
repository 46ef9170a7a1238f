//! The quick check (Kiefer and others 1999): the types at the paths that fail most, compared many at a time.
//!
//! A type is summarised as a set of its maximal subtypes, hashed to 32 bits. Types that have a join share a maximal
//! subtype, and so a bit: the check can let a failure through, but never rejects a match.

use super::Comparison;
use ale_core::machine::Machine;
use ale_core::signature::Signature;
use ale_core::store::{Cell, Cells, Located, Ref, TypeId};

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

    /// The directions in which one structure may subsume the other.
    #[inline]
    pub(crate) fn may_subsume(&self, other: &Self) -> Comparison {
        let covers = |general: &Self, specific: &Self| {
            general.0.iter().zip(&specific.0).fold(0, |extra, (general, specific)| extra | specific & !general) == 0
        };
        Comparison { first_subsumes: covers(self, other), second_subsumes: covers(other, self) }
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

    /// The summary of the type that a probe has found; all bits if it has found none.
    #[inline]
    pub(crate) fn of(&self, probe: PathEnd) -> u32 {
        let cell = probe.node.cell;
        self.0.get(cell.ty().index()).copied().filter(|_| cell.is_node()).unwrap_or(u32::MAX)
    }
}

/// A node in the store or, past a leaf, in the constraint that the leaf stands for.
#[derive(Clone, Copy)]
pub(crate) struct PathEnd {
    pub(crate) node: Located,
    inside: Option<TypeId>,
}

impl PathEnd {
    #[inline]
    pub(crate) fn at(machine: &Machine, root: Ref) -> Self {
        Self { node: machine.follow(root), inside: None }
    }

    /// The value in a slot, or no node if there is no such slot.
    ///
    /// The types on the way need no checking: where a slot means another feature, they clash anyway.
    #[inline(always)]
    pub(crate) fn value(self, machine: &Machine, slot: u32) -> Self {
        let cell = self.node.cell;
        let is_structure = cell.is_node() && cell.ty() != TypeId::ATOM && cell.ty().is_structure();
        if !is_structure {
            self.nothing()
        } else if self.inside.is_none() && slot < cell.width() {
            Self::at(machine, self.node.slot(slot))
        } else {
            self.value_in_constraint(machine, slot)
        }
    }

    #[inline(always)]
    fn nothing(self) -> Self {
        Self { node: Located { cell: Cell::HOLE, ..self.node }, inside: None }
    }

    #[inline]
    fn value_in_constraint(self, machine: &Machine, slot: u32) -> Self {
        let Located { address, cell } = self.node;
        let (inside, address) = if cell.width() == 0 { (Some(cell.ty()), Ref::at(0)) } else { (self.inside, address) };
        match inside.and_then(|ty| machine.signature().template(ty)) {
            Some(template) if slot < template.get(address).width() => {
                Self { node: template.follow(address.slot(slot)), inside }
            }
            _ => self.nothing(),
        }
    }
}

/// Finds the [`CheckVector`] of a structure.
pub(crate) struct Checker {
    masks: TypeMasks,
    /// The paths as a tree: for each node after the root, the position of its parent and the slot that leads to it.
    steps: Vec<(usize, u32)>,
    /// The position in that tree of each path's end.
    ends: Vec<usize>,
    probes: Vec<PathEnd>,
}

impl Checker {
    /// A checker of these paths, each a list of slots.
    pub(crate) fn new(signature: &Signature, paths: &[Vec<u32>]) -> Self {
        let mut steps = Vec::new();
        let mut position_of = |step: (usize, u32)| {
            1 + steps.iter().position(|known| *known == step).unwrap_or_else(|| {
                steps.push(step);
                steps.len() - 1
            })
        };
        let end = |path: &Vec<u32>| path.iter().fold(0, |parent, &slot| position_of((parent, slot)));
        let ends = paths.iter().take(CHECK_WIDTH).map(end).collect();
        Self { masks: TypeMasks::new(signature), steps, ends, probes: Vec::new() }
    }

    pub(crate) fn vector(&mut self, machine: &Machine, root: Ref) -> CheckVector {
        let root = PathEnd::at(machine, root);
        self.probes.resize(self.steps.len() + 1, root);
        let probes = &mut self.probes[..];
        probes[0] = root;
        for (position, &(parent, slot)) in (1..).zip(&self.steps) {
            probes[position] = probes[parent].value(machine, slot);
        }
        let mut vector = [u32::MAX; CHECK_WIDTH];
        for (mask, &end) in vector.iter_mut().zip(&self.ends) {
            *mask = self.masks.of(probes[end]);
        }
        CheckVector(vector)
    }
}
