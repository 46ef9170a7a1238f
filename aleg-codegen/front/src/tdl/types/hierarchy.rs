//! From the supertypes that definitions name to a bounded complete hierarchy, and the features that its types introduce.

use super::complete::{self, MOST_BOUNDS};
use crate::signature::{Subtyping, assign_slots, order_types};
use crate::tdl::gather::{Defined, Definitions, Status};
use crate::tdl::read::{Gesture, ListType};
use crate::tdl::settings::{Setting, TdlSettings};
use crate::tdl::unit::TdlUnit;
use ale_core::signature::{FeatureId, FeatureInfo, Hierarchy, Signature};
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic, Name, Span};
use std::collections::{BTreeMap, HashMap};

impl ListType {
    pub(super) fn setting(self) -> Setting {
        match self {
            Self::Any => Setting::ListType,
            Self::Cons => Setting::ConsType,
            Self::Null => Setting::NullType,
            Self::Difference => Setting::DifferenceListType,
        }
    }
}

/// The top type, and then each defined one. An undefined supertype is left out here, and reported with the other names.
fn subtypings(unit: &mut TdlUnit, settings: &TdlSettings, definitions: &Definitions) -> Vec<Subtyping> {
    let top = Name::from(settings.first(Setting::TopType).map(|value| value.name()).unwrap_or_default());
    if let Some(defined) = definitions.find(Status::Type, &top) {
        unit.report(
            Code::SubsumesBot,
            defined.span(),
            format!("`{top}` is the most general type, and cannot be defined"),
        );
    }
    let types: Vec<&Defined> = definitions.with_status(Status::Type).filter(|defined| *defined.name() != top).collect();
    let positions: HashMap<&str, usize> =
        std::iter::once(&*top).chain(types.iter().map(|defined| &**defined.name())).zip(0..).collect();
    let supertype = |(gesture, span): &(Gesture, Span)| {
        let position = match gesture {
            Gesture::Type(name) => positions.get(&**name),
            Gesture::List(kind) => {
                settings.values(kind.setting()).iter().find_map(|value| positions.get(&*value.name()))
            }
            _ => None,
        };
        Some((*position?, *span))
    };
    let subtyping = |defined: &&Defined| Subtyping {
        name: defined.name().clone(),
        span: defined.span(),
        parents: defined.parts.iter().flat_map(|part| part.outermost()).filter_map(supertype).collect(),
    };
    let root = Subtyping { name: top.clone(), span: Span::default(), parents: Vec::new() };
    std::iter::once(root).chain(types.iter().map(subtyping)).collect()
}

fn completed(unit: &mut TdlUnit, declared: &Hierarchy, definitions: &Definitions) -> Option<Hierarchy> {
    let Some(supertypes) = complete::supertypes(declared) else {
        let message = format!("the hierarchy needs more than {MOST_BOUNDS} greatest lower bounds");
        unit.report(Code::SignatureTooLarge, Span::default(), message);
        return None;
    };
    let bounds =
        (1..).map(|number| format!("glbtype{number}")).filter(|name| definitions.find(Status::Type, name).is_none());
    let named = declared.types.iter().map(|info| (info.name.clone(), info.span));
    let named = named.chain(bounds.map(|name| (name.into(), Span::default())));
    // The atoms have a number in a hierarchy, but no position among subtypings.
    let position = |parent: usize| (parent.saturating_sub(1), Span::default());
    let subtyping = |((name, span), parents): (_, Vec<usize>)| Subtyping {
        name,
        span,
        parents: parents.into_iter().map(position).collect(),
    };
    let mut subtypings: Vec<Subtyping> = named.zip(supertypes).map(subtyping).collect();
    subtypings.remove(TypeId::ATOM.index());
    order_types(&subtypings, &mut unit.diagnostics)
}

/// Gives each feature to the most general type that mentions it at its root, and to all under that.
fn introduce_features(unit: &mut TdlUnit, hierarchy: &mut Hierarchy, definitions: &Definitions) {
    let mut mentions: BTreeMap<&Name, Vec<(TypeId, Span)>> = BTreeMap::new();
    for ty in hierarchy.type_ids().skip(TypeId::ATOM.index() + 1) {
        let parts = definitions.find(Status::Type, &hierarchy[ty].name).into_iter().flat_map(|defined| &defined.parts);
        for (gesture, span) in parts.flat_map(|part| part.outermost()) {
            if let Gesture::Enter(feature) = gesture {
                mentions.entry(feature).or_default().push((ty, *span));
            }
        }
    }
    for (name, mentions) in mentions {
        let (introducer, span) = mentions[0];
        if let Some(&(rival, place)) = mentions.iter().find(|(ty, _)| !hierarchy.subsumes(introducer, *ty)) {
            let [first, second] = [introducer, rival].map(|ty| &hierarchy[ty].name);
            let message = format!("`{}` is introduced by both `{first}` and `{second}`", name.to_uppercase());
            // The slip is more likely in the later of the two.
            let position = |name| definitions.with_status(Status::Type).position(|defined| defined.name() == name);
            let [earlier, later] = if position(first) > position(second) { [place, span] } else { [span, place] };
            let error = Diagnostic::new(Code::SeveralIntroducers, later, message).also(earlier, "and here");
            unit.diagnostics.push(error.help("introduce it at a common supertype, or check the path that leads to it"));
        }
        let feature = FeatureId(hierarchy.features.len() as u32);
        hierarchy.features.push(FeatureInfo { name: name.clone(), introducer, slot: 0, span });
        for ty in hierarchy.descendants(introducer).collect::<Vec<_>>() {
            hierarchy.types[ty.index()].features.push((feature, TypeId::BOT));
        }
    }
}

/// The signature, with every value restriction still the top type and with no template yet.
pub(super) fn build(unit: &mut TdlUnit, settings: &TdlSettings, definitions: &Definitions) -> Option<Signature> {
    let declared = order_types(&subtypings(unit, settings, definitions), &mut unit.diagnostics)?;
    let mut hierarchy = completed(unit, &declared, definitions)?;
    let string = settings.first(Setting::StringType).map(|value| value.name());
    hierarchy.above_atoms =
        hierarchy.type_ids().find(|&ty| Some(&*hierarchy[ty].name) == string.as_deref()).unwrap_or(TypeId::BOT);
    introduce_features(unit, &mut hierarchy, definitions);
    assign_slots(&mut hierarchy).map_err(|error| unit.diagnostics.push(error)).ok()?;
    Some(Signature::new(hierarchy, Vec::new()).with_templates())
}
