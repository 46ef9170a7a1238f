//! Conjunctive descriptions as flat lists of strokes. An entry is stored so, as only what it adds to its type.

use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Atom, Cell, Cells, Ref, TypeId};

/// One step in describing a structure, at the present node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    /// It has this type.
    Type(TypeId),
    /// It is this string.
    Text(Atom),
    /// It is the node with this number. Tags are numbered in the order of their first use.
    Tag(u32),
    /// Go to its value for this feature.
    Enter(FeatureId),
    /// Go back to the node before.
    Leave,
}

const KIND_BITS: u32 = 3;

impl Stroke {
    /// The stroke as the lexicon stores it.
    pub fn to_cell(self) -> Cell {
        let (kind, value) = match self {
            Self::Type(ty) => (0, ty.0),
            Self::Text(atom) => (1, atom.0),
            Self::Tag(number) => (2, number),
            Self::Enter(feature) => (3, feature.0),
            Self::Leave => (4, 0),
        };
        Cell::count(value << KIND_BITS | kind)
    }

    fn from_cell(cell: Cell) -> Self {
        let value = cell.as_count() >> KIND_BITS;
        match cell.as_count() & ((1 << KIND_BITS) - 1) {
            0 => Self::Type(TypeId(value)),
            1 => Self::Text(Atom(value)),
            2 => Self::Tag(value),
            3 => Self::Enter(FeatureId(value)),
            _ => Self::Leave,
        }
    }
}

/// Adds what the strokes say to the node at `root`. The error is the position of the stroke that fails.
pub fn draw(machine: &mut Machine, root: Ref, strokes: impl IntoIterator<Item = Stroke>) -> Result<(), usize> {
    let mut above = Vec::new();
    let mut tagged: Vec<Ref> = Vec::new();
    let mut node = root;
    for (position, stroke) in strokes.into_iter().enumerate() {
        match stroke {
            Stroke::Type(ty) => machine.add_type(node, ty).ok_or(position)?,
            Stroke::Text(atom) => {
                let text = machine.build([Cell::node(TypeId::ATOM, 1), Cell::atom(atom)]);
                machine.unify(node, text).ok_or(position)?;
            }
            Stroke::Tag(number) => match tagged.get(number as usize) {
                Some(&first) => machine.unify(first, node).ok_or(position)?,
                None => tagged.push(node),
            },
            Stroke::Enter(feature) => {
                let info = &machine.signature()[feature];
                let (introducer, slot) = (info.introducer, info.slot);
                above.push(node);
                node = machine.open(node, introducer).ok_or(position)?.slot(slot);
            }
            Stroke::Leave => node = above.pop().unwrap_or(root),
        }
    }
    Ok(())
}

/// Builds the lexical entry with this number. The compiler has checked it, so only a limit makes that fail.
pub fn load_sketch(machine: &mut Machine, entry: u32) -> Option<Ref> {
    let lexicon = machine.tables().lexicon.clone();
    let root = machine.build([Cell::BOT]);
    draw(machine, root, lexicon.cells_of(entry).map(Stroke::from_cell)).ok()?;
    Some(root)
}

/// Where a path leads, if the types on the way have its features already.
pub fn path_value(machine: &mut Machine, root: Ref, path: &[FeatureId]) -> Option<Ref> {
    path.iter().try_fold(root, |node, &feature| {
        let (signature, ty) = (machine.signature(), machine.follow(node).cell.ty());
        let info = &signature[feature];
        let slot = signature.subsumes(info.introducer, ty).then_some(info.slot)?;
        Some(machine.open(node, ty)?.slot(slot))
    })
}
