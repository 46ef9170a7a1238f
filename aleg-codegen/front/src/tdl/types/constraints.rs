//! Builds each type's constraint: its own definition, unified with all that it inherits and all that its values demand.
//!
//! The order is found as it goes. A type that needs another's constraint waits for that, and starts again.

use super::drafter::{Drafter, Obstacle, Sketch};
use crate::signature::find_cycles;
use crate::tdl::gather::{Defined, Definitions, Status};
use crate::tdl::read::Gesture;
use crate::tdl::unit::TdlUnit;
use ale_core::signature::Signature;
use ale_core::store::{Cell, Image, TypeId};
use ale_syntax::{Code, Diagnostic, Span};

enum ConstraintState {
    NotBegun,
    Waiting,
    Built(Image),
    Failed,
}

/// The supertypes to inherit from. Those that are written give the same result as the new bounds, and better messages.
fn inherited(signature: &Signature, ty: TypeId, defined: Option<&Defined>) -> Vec<(TypeId, Span)> {
    let outermost = defined.into_iter().flat_map(|defined| &defined.parts).flat_map(|part| part.outermost());
    let written = outermost.filter_map(|(gesture, span)| match gesture {
        Gesture::Type(name) => Some((signature.type_named(name)?, *span)),
        _ => None,
    });
    let mut parents: Vec<(TypeId, Span)> = written.collect();
    for &parent in &signature[ty].parents {
        let is_bound = defined.is_some() && !signature[parent].span.is_known();
        if !is_bound && !parents.iter().any(|&(known, _)| known == parent) {
            parents.push((parent, signature[ty].span));
        }
    }
    parents
}

fn attempt(drafter: &mut Drafter, ty: TypeId, defined: Option<&Defined>, sketch: &Sketch) -> Result<Image, Obstacle> {
    let signature = drafter.signature().clone();
    let mut cells = vec![Cell::HOLE; signature[ty].width as usize + 1];
    cells[0] = Cell::node(ty, signature[ty].width);
    for &(feature, _) in &signature[ty].features {
        cells[signature[feature].slot as usize + 1] = Cell::BOT;
    }
    let root = drafter.restart(cells.into_iter());
    for (parent, span) in inherited(&signature, ty, defined) {
        drafter.inherit(root, parent, span)?;
    }
    drafter.add(root, sketch)?;
    drafter.image(root)
}

fn endless(signature: &Signature, cycle: &[TypeId]) -> Diagnostic {
    let blamed = cycle.iter().position(|&ty| signature[ty].span.is_known()).unwrap_or(0);
    let names: Vec<&str> = cycle[blamed..].iter().chain(&cycle[..=blamed]).map(|&ty| &*signature[ty].name).collect();
    let message = format!("a `{0}` must contain another `{0}`, without end", names[0]);
    Diagnostic::new(Code::AppropriatenessCycle, signature[cycle[blamed]].span, message)
        .label(format!("each needs the next: {}", names.join(" -> ")))
        .help("use a supertype that lacks the feature, as `list` is for `cons`")
}

/// Reports the constraints that are finite only as long as their leaves are not expanded.
fn report_endless(unit: &mut TdlUnit, signature: &Signature, images: &[Image]) {
    let contained = |image: &Image| {
        let leaves = image.cells.iter().skip(1).filter(|cell| cell.is_plain_leaf()).map(|cell| cell.ty().index());
        let mut types: Vec<usize> =
            leaves.filter(|&ty| signature.types.get(ty).is_some_and(|info| info.width > 0)).collect();
        types.sort_unstable();
        types.dedup();
        types
    };
    let contained: Vec<Vec<usize>> = images.iter().map(contained).collect();
    for cycle in find_cycles(images.len(), |ty, index| contained[ty].get(index).copied()) {
        unit.diagnostics.push(endless(signature, &cycle.iter().map(|hop| TypeId(hop.from as u32)).collect::<Vec<_>>()));
    }
}

/// The constraint of every type, unless there are errors. What follows from an error is not reported.
pub(super) fn build(unit: &mut TdlUnit, definitions: &Definitions, drafter: &mut Drafter) -> Option<Vec<Image>> {
    let signature = drafter.signature().clone();
    let mut progress: Vec<ConstraintState> = signature.type_ids().map(|_| ConstraintState::NotBegun).collect();
    progress[TypeId::ATOM.index()] = ConstraintState::Built(Image::default());
    let mut room = unit.options.limits.memory / size_of::<Cell>();
    for first in signature.type_ids() {
        let mut waiting = Vec::from_iter(matches!(progress[first.index()], ConstraintState::NotBegun).then_some(first));
        while let Some(&ty) = waiting.last() {
            progress[ty.index()] = ConstraintState::Waiting;
            let defined = definitions.find(Status::Type, &signature[ty].name);
            let sketch = defined.map_or(Some(Sketch::default()), |defined| drafter.sketch(defined, None));
            progress[ty.index()] = match sketch.map(|sketch| attempt(drafter, ty, defined, &sketch)) {
                Some(Ok(image)) => {
                    let Some(left) = room.checked_sub(image.cells.len()) else {
                        unit.report(
                            Code::LimitReached,
                            signature[ty].span,
                            "the types' constraints exceed the limit on memory",
                        );
                        return None;
                    };
                    room = left;
                    signature.define_template(ty, &image);
                    ConstraintState::Built(image)
                }
                Some(Err(Obstacle::Needs(other))) if matches!(progress[other.index()], ConstraintState::NotBegun) => {
                    waiting.push(other);
                    continue;
                }
                Some(Err(Obstacle::Needs(other))) => {
                    let start = waiting.iter().position(|&open| open == other);
                    unit.diagnostics.extend(start.map(|start| endless(&signature, &waiting[start..])));
                    ConstraintState::Failed
                }
                // A bound that fails is reported at the defined types under it.
                Some(Err(obstacle)) => {
                    unit.diagnostics
                        .extend(defined.map(|defined| obstacle.diagnostic(Code::UnsatisfiableType, "type", defined)));
                    ConstraintState::Failed
                }
                None => ConstraintState::Failed,
            };
            waiting.pop();
        }
    }
    let built = |(ty, progress): (TypeId, ConstraintState)| {
        if let ConstraintState::Built(image) = progress { Ok(image) } else { Err(ty) }
    };
    match signature.type_ids().zip(progress).map(built).collect::<Result<Vec<Image>, TypeId>>() {
        Ok(images) => {
            report_endless(unit, &signature, &images);
            Some(images)
        }
        Err(_) if unit.has_errors() => None,
        Err(ty) => {
            unit.report(
                Code::UnsatisfiableType,
                signature[ty].span,
                format!("the type `{}` is unsatisfiable", signature[ty].name),
            );
            None
        }
    }
}
