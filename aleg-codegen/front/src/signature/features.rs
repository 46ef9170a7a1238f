//! Inherits features and their value restrictions, and checks the appropriateness conditions.

use super::declared::{Declared, Restriction};
use super::joins::closest_above;
use super::{MAX_PLACES, MAX_REPORTS, bracketed, cycles, listed, unused_name};
use ale_core::signature::{FeatureId, FeatureInfo, Hierarchy};
use ale_core::store::{MAX_WIDTH, TypeId};
use ale_ir::program::TermRestriction;
use ale_syntax::{Code, Diagnostic, Name, Operators, SourceTerm, SourceTermKind, Span, quote_atom, write_term};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// How many features of a cycle, and how many joins that narrow a feature, a diagnostic shows.
const LONGEST_PATH: usize = 20;
const MAX_NARROWINGS: usize = 4;

/// A feature at one type.
#[derive(Clone, Copy)]
struct Appropriate<'a> {
    value: TypeId,
    /// The declaration that last narrowed the value.
    origin: &'a Restriction,
    /// Whether a clash was reported here or above, so that subtypes stay quiet.
    is_broken: bool,
}

/// A type that declares a feature without inheriting it.
#[derive(Clone)]
struct Introduction {
    owner: TypeId,
    value: TypeId,
    span: Span,
}

type AppropriateFeatures<'a> = BTreeMap<FeatureId, Appropriate<'a>>;

/// Fills in the features of `hierarchy`, but not their slots. `None` means that the signature is too large.
pub(super) fn inherit(
    hierarchy: &mut Hierarchy,
    declared: &Declared,
    numbers: &[TypeId],
    has_joins: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<TermRestriction>> {
    // Numbered alphabetically, features sort by number.
    let all = declared.types.iter().flat_map(|ty| &ty.restrictions);
    let names: Vec<&Name> = all.map(|own| &own.feature).collect::<BTreeSet<_>>().into_iter().collect();
    let mut own = vec![Vec::new(); numbers.len()];
    for (ty, number) in declared.types.iter().zip(numbers) {
        own[number.index()].extend(ty.restrictions.iter().map(|origin| {
            let feature = FeatureId(names.partition_point(|name| **name < origin.feature) as u32 + 1);
            (feature, Appropriate { value: numbers[origin.value], origin, is_broken: false })
        }));
    }
    let introducers = vec![Vec::new(); names.len()];
    let mut table =
        Inheritance { hierarchy, has_joins, diagnostics, entries: Vec::new(), introducers, narrowed: Vec::new() };
    for (ty, own) in table.hierarchy.type_ids().zip(&own) {
        table.add_type(ty, own)?;
    }
    table.report_introducers(&names);
    table.report_cycles();
    table.report_homomorphism();
    let Inheritance { entries, introducers, .. } = table;
    hierarchy.features.extend(names.into_iter().zip(introducers).map(|(name, places)| FeatureInfo {
        name: name.clone(),
        introducer: places[0].owner,
        slot: 0,
        span: places[0].span,
    }));
    let mut term_restrictions = Vec::new();
    for (owner, entries) in hierarchy.type_ids().zip(entries) {
        hierarchy.types[owner.index()].features.extend(entries.iter().map(|(feature, entry)| (*feature, entry.value)));
        term_restrictions.extend(own[owner.index()].iter().filter_map(|&(feature, entry)| {
            entry.origin.term.clone().map(|term| TermRestriction { owner, feature, term })
        }));
    }
    Some(term_restrictions)
}

struct Inheritance<'a, 'b> {
    hierarchy: &'b Hierarchy,
    /// Without all joins, what follows from a join would only mislead.
    has_joins: bool,
    diagnostics: &'b mut Vec<Diagnostic>,
    /// By type.
    entries: Vec<Vec<(FeatureId, Appropriate<'a>)>>,
    /// By feature, less the nameless one.
    introducers: Vec<Vec<Introduction>>,
    /// Where a join restricts a feature further than its parents do together.
    narrowed: Vec<(Span, String)>,
}

impl<'a> Inheritance<'a, '_> {
    fn name(&self, ty: TypeId) -> &str {
        &self.hierarchy[ty].name
    }

    fn add_type(&mut self, ty: TypeId, own: &[(FeatureId, Appropriate<'a>)]) -> Option<()> {
        let mut entries = AppropriateFeatures::new();
        for parent in &self.hierarchy[ty].parents {
            for index in 0..self.entries[parent.index()].len() {
                let (feature, entry) = self.entries[parent.index()][index];
                self.merge(ty, &mut entries, feature, entry);
            }
        }
        let inherited: Vec<_> = own.iter().map(|(feature, _)| entries.get(feature).copied()).collect();
        for (&(feature, entry), inherited) in own.iter().zip(inherited) {
            if !entries.contains_key(&feature) {
                self.introducers[feature.index() - 1].push(Introduction {
                    owner: ty,
                    value: entry.value,
                    span: entry.origin.span,
                });
            }
            let merged = self.merge(ty, &mut entries, feature, entry);
            if let Some(inherited) = inherited.filter(|_| self.has_joins && !merged.is_broken) {
                self.compare(ty, inherited, entry, merged);
            }
            self.check_ground(entry.origin);
        }
        if entries.len() > MAX_WIDTH {
            let message = format!("`{}` has more than {MAX_WIDTH} features", self.name(ty));
            self.diagnostics.push(Diagnostic::new(Code::SignatureTooLarge, self.hierarchy[ty].span, message));
            return None;
        }
        self.entries.push(entries.into_iter().collect());
        Some(())
    }

    fn merge(
        &mut self,
        ty: TypeId,
        entries: &mut AppropriateFeatures<'a>,
        feature: FeatureId,
        new: Appropriate<'a>,
    ) -> Appropriate<'a> {
        let old = entries.entry(feature).or_insert(new);
        let terms_fit = old.origin.term.as_ref().zip(new.origin.term.as_ref()).is_none_or(|(a, b)| could_unify(a, b));
        old.is_broken |= new.is_broken;
        match self.hierarchy.join(old.value, new.value).filter(|_| terms_fit) {
            Some(value) if value != old.value || new.origin.term.is_some() => {
                old.value = value;
                old.origin = new.origin;
            }
            None if !old.is_broken => {
                old.is_broken = true;
                self.diagnostics.push(self.clash(ty, *old, new));
            }
            _ => {}
        }
        *old
    }

    fn value_text(&self, entry: Appropriate) -> String {
        match &entry.origin.term {
            Some(term) => format!("a_ {}", write_term(term, &Operators::default(), true)),
            None if entry.value == TypeId::ATOM => "a_ _".into(),
            None => self.name(entry.value).into(),
        }
    }

    fn clash(&self, ty: TypeId, old: Appropriate, new: Appropriate) -> Diagnostic {
        let (first, second) = (self.value_text(old), self.value_text(new));
        let feature = &new.origin.feature;
        let name = self.name(ty);
        let message =
            format!("`{feature}` at `{name}` must be both `{first}` and `{second}`, which have no common subtype");
        Diagnostic::new(Code::IncompatibleRestrictions, self.hierarchy[ty].span, message)
            .also(old.origin.span, format!("this makes it `{first}`"))
            .also(new.origin.span, format!("this makes it `{second}`"))
    }

    /// Checks a type's own restriction against the one that it inherits.
    fn compare(&mut self, ty: TypeId, inherited: Appropriate, own: Appropriate, merged: Appropriate) {
        let hierarchy = self.hierarchy;
        let feature = &own.origin.feature;
        if own.value != inherited.value && hierarchy.subsumes(own.value, inherited.value) {
            let name = self.name(ty);
            let stated = self.value_text(own);
            let kept = self.value_text(inherited);
            let message =
                format!("`{feature}` at `{name}` is declared as `{stated}`, but inherits the narrower `{kept}`");
            let warning = Diagnostic::new(Code::WeakerRestriction, own.origin.span, message);
            let warning = warning.also(inherited.origin.span, "inherited from here");
            self.diagnostics.push(warning.help("a subtype cannot loosen a restriction, so this one has no effect"));
        }
        let parents = &hierarchy[ty].parents;
        if merged.value == inherited.value || parents.len() < 2 {
            return;
        }
        let is_immediate =
            |&&parent: &&TypeId| parents.iter().all(|&other| other == parent || !hierarchy.subsumes(parent, other));
        // As in ALE, the condition is on two types that both have the feature, which spares typed lists.
        let has_feature =
            |parent: &&TypeId| self.entries[parent.index()].iter().any(|(_, entry)| entry.origin.feature == *feature);
        let immediate: Vec<&str> =
            parents.iter().filter(is_immediate).filter(has_feature).map(|&parent| self.name(parent)).collect();
        if immediate.len() > 1 {
            let value = self.name(inherited.value);
            let joined = listed(immediate);
            self.narrowed.push((own.origin.span, format!("{joined} together only make `{feature}` `{value}`")));
        }
    }

    fn check_ground(&mut self, restriction: &Restriction) {
        if let Some(term) = &restriction.term
            && !term.subterms().any(|part| matches!(part.kind, SourceTermKind::Var(_)))
        {
            let message = format!("`{}` is restricted to a ground atom, so it has only one value", restriction.feature);
            let warning = Diagnostic::new(Code::GroundAtomRestriction, restriction.span, message);
            self.diagnostics.push(warning.help("`(a_ _)` allows any atom"));
        }
    }

    fn report_introducers(&mut self, names: &[&Name]) {
        let hierarchy = self.hierarchy;
        let repeated = names.iter().zip(&self.introducers).filter(|(_, places)| places.len() > 1);
        for (feature, places) in repeated.take(MAX_REPORTS) {
            let (types, values): (Vec<_>, Vec<_>) = places.iter().map(|place| (place.owner, place.value)).unzip();
            let names = || types.iter().map(|&ty| &*hierarchy[ty].name);
            let message = format!("`{feature}` is introduced at more than one type: {}", listed(names()));
            let error = Diagnostic::new(Code::SeveralIntroducers, places[1].span, message);
            let others = places[..1].iter().chain(&places[2..]).take(MAX_PLACES);
            let error = others.fold(error, |error, place| error.also(place.span, "also introduced here"));
            let value = match closest_above(hierarchy, TypeId::BOT, &values) {
                TypeId::ATOM => "(a_ _)".into(),
                value => quote_atom(&hierarchy[value].name),
            };
            let new = unused_name(hierarchy, format!("has_{feature}"));
            let parent = closest_above(hierarchy, TypeId::BOT, &types);
            let declaration = format!("{new} sub {} intro [{}:{value}].", bracketed(names()), quote_atom(feature));
            let help =
                format!("add `{declaration}` and list `{new}` among the subtypes of `{}`", hierarchy[parent].name);
            self.diagnostics.push(error.help(help).help("or rename one of the features"));
        }
    }

    fn report_cycles(&mut self) {
        let value = |ty: usize, index: usize| self.entries[ty].get(index).map(|(_, entry)| entry.value.index());
        // Subtypes inherit a cycle, so each declaration is blamed once.
        let mut blamed = HashSet::new();
        for cycle in cycles::find(self.entries.len(), value) {
            let steps: Vec<&Restriction> =
                cycle.iter().map(|hop| self.entries[hop.from][hop.edge]).map(|(_, entry)| entry.origin).collect();
            if steps.iter().any(|step| blamed.contains(&step.span)) {
                continue;
            }
            blamed.extend(steps.iter().map(|step| step.span));
            let name = &self.hierarchy.types[cycle[0].from].name;
            let mut path: Vec<&str> = steps.iter().take(LONGEST_PATH).map(|step| &*step.feature).collect();
            if steps.len() > path.len() {
                path.push("...");
            }
            let message = format!("every `{name}` must hold another `{name}` at `{}`, without end", path.join(":"));
            let error = Diagnostic::new(Code::AppropriatenessCycle, steps[0].span, message);
            let error = steps[1..]
                .iter()
                .take(MAX_PLACES)
                .fold(error, |error, step| error.also(step.span, "the cycle goes on here"));
            let help =
                "restrict a feature of the cycle to a more general type that lacks it, as `tl:list` does in `ne_list`";
            self.diagnostics.push(error.help(help));
        }
    }

    fn report_homomorphism(&mut self) {
        let count = self.narrowed.len();
        let mut places = self.narrowed.drain(..).take(MAX_NARROWINGS);
        let Some((span, label)) = places.next() else { return };
        let times = if count > 1 { format!(" in {count} places") } else { String::new() };
        let message =
            format!("the homomorphism condition fails{times}: a join narrows a feature beyond its supertypes");
        let warning = Diagnostic::new(Code::Homomorphism, span, message).label(label);
        let warning = places.fold(warning, |warning, (span, label)| warning.also(span, label));
        self.diagnostics.push(warning.help("this is harmless if meant: unifying the supertypes adds the restriction"));
    }
}

/// Whether two terms agree wherever neither has a variable.
fn could_unify(a: &SourceTerm, b: &SourceTerm) -> bool {
    let mut pending = vec![(a, b)];
    while let Some((a, b)) = pending.pop() {
        match (&a.kind, &b.kind) {
            (SourceTermKind::Var(_), _) | (_, SourceTermKind::Var(_)) => {}
            (SourceTermKind::Compound(f, xs), SourceTermKind::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                pending.extend(xs.iter().zip(ys));
            }
            (SourceTermKind::List(xs, x_tail), SourceTermKind::List(ys, y_tail))
                if (xs.len() >= ys.len() || x_tail.is_some()) && (ys.len() >= xs.len() || y_tail.is_some()) =>
            {
                pending.extend(xs.iter().zip(ys));
            }
            (SourceTermKind::Text(_), SourceTermKind::List(..))
            | (SourceTermKind::List(..), SourceTermKind::Text(_)) => {}
            (x, y) if x == y => {}
            _ => return false,
        }
    }
    true
}
