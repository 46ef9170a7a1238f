//! Looks up the names in a definition, and builds its structure.

use crate::tdl::gather::Defined;
use crate::tdl::read::{Gesture, ListType};
use crate::tdl::settings::TdlSettings;
use crate::tdl::unit::TdlUnit;
use ale_api::{Error, Grammar};
use ale_core::machine::{Machine, TypeClash};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Cells, Image, Ref, TypeId};
use ale_core::tables::Tables;
use ale_forest::{Stroke, draw, freeze};
use ale_syntax::{Code, Diagnostic, Span};
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

/// A definition and its addenda, with their names looked up.
#[derive(Default)]
pub(in crate::tdl) struct Sketch {
    pub strokes: Vec<Stroke>,
    /// Where each stroke is written.
    pub spans: Vec<Span>,
}

/// Why a structure could not be built.
pub(in crate::tdl) enum Obstacle {
    /// The constraint of this type has not been built yet.
    Needs(TypeId),
    /// What is written at this place contradicts the rest, in this way.
    Clash(Span, String),
    Cycle,
    Limit(Error),
}

impl Obstacle {
    /// What to say of a `defined` thing of some `kind`, such as "rule".
    pub fn diagnostic(self, code: Code, kind: &str, defined: &Defined) -> Diagnostic {
        let (name, span) = (defined.name(), defined.span());
        match self {
            Self::Clash(place, how) => {
                Diagnostic::new(code, place, format!("the {kind} `{name}` is unsatisfiable")).label(how)
            }
            Self::Limit(error) => Diagnostic::new(Code::LimitReached, span, error.to_string())
                .label(format!("while building this {kind}")),
            Self::Cycle | Self::Needs(_) => Diagnostic::new(code, span, format!("the {kind} `{name}` is cyclic"))
                .help("a coreference joins a node to a part of itself, which TDL forbids"),
        }
    }
}

/// A machine for building the structures of one signature.
pub(in crate::tdl) struct Drafter {
    pub machine: Machine,
    /// The types that the notations for lists stand for, by [`ListType`].
    list_types: [Option<TypeId>; 4],
}

impl Drafter {
    pub(super) fn new(unit: &TdlUnit, settings: &TdlSettings, tables: Tables) -> Self {
        let kinds = [ListType::Any, ListType::Cons, ListType::Null, ListType::Difference];
        let list_types = kinds.map(|kind| settings.ty(kind.setting(), &tables.signature));
        let mut machine = Grammar::new(tables).machine();
        machine.limits = unit.options.limits;
        Self { machine, list_types }
    }

    pub fn signature(&self) -> &Arc<Signature> {
        &self.machine.tables().signature
    }

    /// Looks up the names in a definition. With `unit`, those that do not exist are reported.
    pub fn sketch(&self, defined: &Defined, mut unit: Option<&mut TdlUnit>) -> Option<Sketch> {
        let mut sketch = Sketch::default();
        let mut is_whole = true;
        let mut tag_count = 0;
        for part in &defined.parts {
            // Each addendum has its own coreferences.
            let first_tag = tag_count;
            is_whole &= !part.is_broken;
            for (gesture, span) in &part.body {
                let stroke = match gesture {
                    Gesture::Type(name) => self
                        .signature()
                        .type_named(name)
                        .filter(|&ty| self.signature()[ty].name == *name)
                        .map(Stroke::Type),
                    Gesture::List(kind) => self.list_types[*kind as usize].map(Stroke::Type),
                    Gesture::Enter(name) => self.signature().feature_named(name).map(Stroke::Enter),
                    Gesture::Text(text) => Some(Stroke::Text(self.machine.tables().atoms.intern(text))),
                    Gesture::Leave => Some(Stroke::Leave),
                    Gesture::Tag(number) => {
                        tag_count = tag_count.max(first_tag + number + 1);
                        Some(Stroke::Tag(first_tag + number))
                    }
                };
                if let (None, Some(unit)) = (stroke, &mut unit) {
                    self.report_undefined(unit, gesture, *span);
                }
                is_whole &= stroke.is_some();
                sketch.strokes.extend(stroke);
                sketch.spans.push(*span);
            }
        }
        is_whole.then_some(sketch)
    }

    fn report_undefined(&self, unit: &mut TdlUnit, gesture: &Gesture, span: Span) {
        let signature = self.signature();
        match gesture {
            Gesture::Type(name) => {
                let error = Diagnostic::new(Code::UndefinedType, span, format!("the type `{name}` is not defined"));
                unit.report_unknown(
                    error,
                    name,
                    signature.types.iter().filter(|info| info.span.is_known()).map(|info| &*info.name),
                );
            }
            Gesture::Enter(name) => {
                let name = name.to_uppercase();
                let known: Vec<String> = signature.features.iter().map(|info| info.name.to_uppercase()).collect();
                let error =
                    Diagnostic::new(Code::UndefinedFeature, span, format!("no type introduces the feature `{name}`"));
                unit.report_unknown(error, &name, known.iter().map(String::as_str));
            }
            _ => {
                let message = "this notation needs a type for lists that is not defined";
                let help = "define `list`, `cons`, `null` and `diff-list`, or name your own in the settings";
                if !unit.diagnostics.iter().any(|known| known.message == message) {
                    unit.diagnostics.push(Diagnostic::new(Code::UndefinedType, span, message).help(help));
                }
            }
        }
    }

    /// Starts afresh with the structure of an instance.
    pub fn instance(&mut self, sketch: &Sketch) -> Result<Ref, Obstacle> {
        let root = self.restart([Cell::BOT].into_iter());
        self.add(root, sketch)?;
        Ok(root)
    }

    /// Starts afresh with these cells.
    pub(super) fn restart(&mut self, cells: impl ExactSizeIterator<Item = Cell>) -> Ref {
        self.machine.reset();
        self.machine.take_clash();
        self.machine.build_all(cells)
    }

    pub(super) fn add(&mut self, root: Ref, sketch: &Sketch) -> Result<(), Obstacle> {
        draw(&mut self.machine, root, sketch.strokes.iter().copied()).map_err(|position| {
            let mut obstacle = self.obstacle(&[root], sketch.spans[position]);
            if let (Obstacle::Clash(_, how), Stroke::Enter(feature)) = (&mut obstacle, sketch.strokes[position]) {
                let info = &self.signature()[feature];
                *how += &format!(
                    "; `{}` belongs to `{}`",
                    info.name.to_uppercase(),
                    self.signature()[info.introducer].name
                );
            }
            obstacle
        })
    }

    /// Unifies the structure at `root` with the constraint of a supertype that is named at `span`.
    pub(super) fn inherit(&mut self, root: Ref, parent: TypeId, span: Span) -> Result<(), Obstacle> {
        let leaf = self.machine.build([Cell::leaf(parent)]);
        let constraint = self.machine.open(leaf, parent).ok_or_else(|| self.obstacle(&[], span))?;
        let before = self.machine.mark();
        self.machine.unify(root, constraint).ok_or_else(|| {
            // A half-finished unification hides the paths of one side.
            self.machine.restore(before);
            self.obstacle(&[root, constraint], span)
        })
    }

    pub fn image(&mut self, root: Ref) -> Result<Image, Obstacle> {
        freeze(&mut self.machine, root).ok_or(Obstacle::Cycle)
    }

    /// Why the latest step, which is written at `span`, has failed in one of the structures at `roots`.
    fn obstacle(&mut self, roots: &[Ref], span: Span) -> Obstacle {
        if let Err(fault) = self.machine.checked(Some(())) {
            return Obstacle::Limit(fault.into());
        }
        match self.machine.take_clash() {
            Some(TypeClash { own, other, .. }) if own == other => Obstacle::Needs(own),
            Some(TypeClash { node, own, other }) => {
                let name = |ty: TypeId| {
                    if ty == TypeId::ATOM { "a string".into() } else { format!("`{}`", self.signature()[ty].name) }
                };
                let mut roots = roots.iter().filter(|_| node < self.machine.top());
                let place = roots
                    .find_map(|&root| self.path_to(root, node))
                    .map(|path| format!("at {path}, "))
                    .unwrap_or_default();
                Obstacle::Clash(span, format!("{place}{} and {} have no common subtype", name(own), name(other)))
            }
            None => Obstacle::Clash(span, "this makes two different strings one".into()),
        }
    }

    /// A shortest path between two nodes, unless it is empty.
    fn path_to(&self, root: Ref, target: Ref) -> Option<String> {
        let signature = self.signature();
        let mut reached_by: HashMap<Ref, (Ref, FeatureId)> = HashMap::new();
        let mut pending = VecDeque::from([self.machine.follow(root)]);
        let root = pending[0].address;
        while let Some(node) = pending.pop_front() {
            let has_slots = node.cell.is_node() && node.cell.width() > 0 && node.cell.ty() != TypeId::ATOM;
            for &(feature, _) in if has_slots { &signature[node.cell.ty()].features[..] } else { &[] } {
                let value = self.machine.follow(node.slot(signature[feature].slot));
                reached_by.entry(value.address).or_insert_with(|| {
                    pending.push_back(value);
                    (node.address, feature)
                });
            }
        }
        let mut features = Vec::new();
        let mut node = self.machine.follow(target).address;
        while node != root {
            let &(parent, feature) = reached_by.get(&node)?;
            features.push(signature[feature].name.to_uppercase());
            node = parent;
        }
        features.reverse();
        (!features.is_empty()).then(|| features.join("."))
    }
}
