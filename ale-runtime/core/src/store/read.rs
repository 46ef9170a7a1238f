//! Reading terms and nodes out of cells, whether in a machine or in a finished structure.

use super::cell::{ATOM, BOXED_BITS, INTEGER, TAG_BITS};
use super::{Atom, Cell, Ref, TypeId};

/// What is at an address, once references are followed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// An unbound Prolog variable, identified by its address.
    Var(Ref),
    /// A Prolog atom.
    Atom(Atom),
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// A list cell: its address, with the head in slot 0 and the tail in slot 1.
    Pair(Ref),
    /// A compound term: its name, its arity, and its address, with the arguments from slot 1 on.
    Compound(Atom, u32, Ref),
    /// A feature structure: its type and its address.
    Structure(TypeId, Ref),
}

/// A cell and where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Located {
    /// Where it is.
    pub address: Ref,
    /// What is there.
    pub cell: Cell,
}

impl Located {
    /// The address of one of the node's slots.
    #[inline(always)]
    pub const fn slot(self, slot: u32) -> Ref {
        self.address.slot(slot)
    }

    /// The addresses of all its slots.
    #[inline]
    pub fn slots(self) -> impl DoubleEndedIterator<Item = Ref> + Clone {
        (0..self.cell.width()).map(move |slot| self.slot(slot))
    }
}

/// Tells the optimiser that the path which calls this is rare.
#[cold]
#[inline(always)]
fn cold() {}

/// Anything that cells can be read from.
pub trait Cells {
    /// The cell at `address`.
    fn get(&self, address: Ref) -> Cell;

    /// Follows references to the cell that is not one.
    #[inline(always)]
    fn follow(&self, mut address: Ref) -> Located {
        let mut cell = self.get(address);
        // Most chains have at most one link, which is faster outside the loop.
        if cell.is_ref() {
            address = cell.target();
            cell = self.get(address);
            while cell.is_ref() {
                cold();
                address = cell.target();
                cell = self.get(address);
            }
        }
        Located { address, cell }
    }

    /// What is at `address`.
    #[inline]
    fn value(&self, address: Ref) -> Value {
        let Located { address, cell } = self.follow(address);
        let bits =
            || (0..3).fold(0, |bits, slot| bits << BOXED_BITS | u64::from(self.get(address.slot(slot)).as_count()));
        match (cell.tag(), cell.ty()) {
            (INTEGER, _) => Value::Int((cell.0 as i32 >> TAG_BITS).into()),
            (ATOM, _) => Value::Atom(Atom(cell.as_count())),
            (_, TypeId::VAR) => Value::Var(address),
            (_, TypeId::PAIR) => Value::Pair(address),
            (_, TypeId::COMPOUND) => {
                Value::Compound(Atom(self.get(address.slot(0)).as_count()), cell.width() - 1, address)
            }
            (_, TypeId::FLOAT) => Value::Float(f64::from_bits(bits())),
            (_, TypeId::LONG) => Value::Int(bits() as i64),
            (_, ty) => Value::Structure(ty, address),
        }
    }
}

/// What the numbers in cells stand for.
pub trait Naming {
    /// An atom's name.
    fn atom_name(&self, atom: Atom) -> &str;
    /// A type's name.
    fn type_name(&self, ty: TypeId) -> &str;
}

/// A node as generated code passes it: an address, or what [`Cells::follow`] has just given for one.
pub trait Operand: Copy {
    /// The node's own address and its cell.
    fn locate(self, cells: &impl Cells) -> Located;
}

impl Operand for Ref {
    #[inline(always)]
    fn locate(self, cells: &impl Cells) -> Located {
        cells.follow(self)
    }
}

impl Operand for Located {
    #[inline(always)]
    fn locate(self, _: &impl Cells) -> Located {
        self
    }
}

impl Cells for [Cell] {
    #[inline]
    fn get(&self, address: Ref) -> Cell {
        self[address.index()]
    }
}
