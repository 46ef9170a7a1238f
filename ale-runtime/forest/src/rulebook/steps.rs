//! What generated matchers call. They have thousands of steps between them, so these are kept out of line.
//!
//! Nothing watches a node in such a grammar, and a leaf stands for its type's whole constraint, so a leaf can simply be
//! replaced. What is left to the machine is rare or large.

use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Located, Ref, TypeId};

/// The most slots of a node that [`promote`] builds by itself.
const WIDEST: usize = 16;

/// Adds a type to a node, and gives the address that its slots follow.
#[inline(never)]
pub fn open(machine: &mut Machine, node: Ref, ty: TypeId) -> Option<Ref> {
    let node = machine.follow(node);
    let join = machine.join(node.cell.ty(), ty)?;
    if node.cell.width() > 0 && join == node.cell.ty() {
        Some(node.address)
    } else {
        open_changing(machine, node, join)
    }
}

/// [`open`] for a leaf, or for a node that is to get the new type `join`.
#[inline(never)]
fn open_changing(machine: &mut Machine, node: Located, join: TypeId) -> Option<Ref> {
    if node.cell.width() == 0 {
        machine.bind(node, Cell::leaf(join))?;
        Some(machine.expand(Located { cell: Cell::leaf(join), ..node }))
    } else {
        promote(machine, node, join)?;
        Some(machine.follow(node.address).address)
    }
}

/// [`open`] for a node that is known to have the type.
#[inline(always)]
pub fn slots_of(machine: &mut Machine, node: Ref) -> Ref {
    let node = machine.follow(node);
    if node.cell.width() > 0 { node.address } else { expand(machine, node) }
}

#[inline(never)]
fn expand(machine: &mut Machine, leaf: Located) -> Ref {
    machine.expand(leaf)
}

/// Adds a type to a node.
#[inline(never)]
pub fn narrow(machine: &mut Machine, node: Ref, ty: TypeId) -> Option<()> {
    narrow_or(machine, machine.follow(node), ty, promote)
}

/// Adds a type to a leaf, and leaves it to `promote` to give an expanded node a new one.
#[inline(always)]
fn narrow_or(
    machine: &mut Machine,
    node: Located,
    ty: TypeId,
    promote: impl FnOnce(&mut Machine, Located, TypeId) -> Option<()>,
) -> Option<()> {
    match machine.join(node.cell.ty(), ty)? {
        join if join == node.cell.ty() => Some(()),
        join if node.cell.width() == 0 => machine.bind(node, Cell::leaf(join)),
        join => promote(machine, node, join),
    }
}

/// Gives an expanded node a more specific type. Most such constraints reach no deeper than the node's own values, and
/// then need not be loaded and unified.
#[inline(never)]
fn promote(machine: &mut Machine, node: Located, ty: TypeId) -> Option<()> {
    let by_machine = |machine: &mut Machine, node: Located, ty| machine.add_type(node.address, ty);
    let Some(template) = machine.signature().template(ty) else { return by_machine(machine, node, ty) };
    let header = template.get(Ref::at(0));
    if machine.signature().template(node.cell.ty()).is_some_and(|own| own.keeper == template.keeper) {
        return machine.bind(node, header);
    }
    let width = header.width() as usize;
    if template.body().len() != width || width > WIDEST {
        return by_machine(machine, node, ty);
    }
    let promoted = machine.top();
    let mut demanded = [Cell::HOLE; WIDEST];
    demanded.iter_mut().zip(template.body()).for_each(|(place, cell)| *place = cell.loaded_at(promoted));
    machine.build([header]);
    machine.build_all(demanded[..width].iter().copied());
    let filled = |machine: &Machine, slot: u32| machine.get(node.slot(slot)) != Cell::HOLE;
    for slot in 0..node.cell.width() {
        if filled(machine, slot) {
            machine.overwrite(promoted.slot(slot), machine.link(node.slot(slot)));
        }
    }
    machine.bind(node, promoted.cell())?;
    for (slot, cell) in (0..node.cell.width()).zip(demanded) {
        if !filled(machine, slot) {
            continue;
        }
        if cell.is_ref() {
            unify(machine, node.slot(slot), cell.target())?;
        } else {
            narrow_or(machine, machine.follow(node.slot(slot)), cell.ty(), by_machine)?;
        }
    }
    Some(())
}

/// Unifies two structures.
#[inline(never)]
pub fn unify(machine: &mut Machine, a: Ref, b: Ref) -> Option<()> {
    let (a, b) = (machine.follow(a), machine.follow(b));
    if a.address == b.address {
        return Some(());
    }
    let (whole, leaf) = if b.cell.width() == 0 { (a, b) } else { (b, a) };
    if leaf.cell.width() == 0 && machine.join(whole.cell.ty(), leaf.cell.ty())? == whole.cell.ty() {
        return machine.bind(leaf, whole.address.cell());
    }
    machine.unify_found(a, b)
}

/// Loads an image's bits, with the cells at the positions `holes` made to refer to `values`.
#[inline(never)]
pub fn instantiate(machine: &mut Machine, bits: &[u32], holes: &[u32], values: &[Ref]) -> Ref {
    let start = machine.top();
    machine.build_all(bits.iter().map(|&bits| Cell(bits).loaded_at(start)));
    holes.iter().zip(values).for_each(|(&hole, value)| machine.overwrite(start.plus(hole), value.cell()));
    start
}
