//! Rules that nothing can feed: a daughter that no entry, empty category or mother fits, or a lexical rule that never ran.

use super::graph::{NodeId, TracedGraph};
use super::search::{FUEL, Role, SHARED_FUEL, SearchBranch};
use crate::common::CompileUnit;
use ale_api::Grammar;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cells, Image, Label, Located, Ref, TypeId};
use ale_syntax::{Code, Diagnostic, Name, Span};
use std::collections::HashSet;

/// How many of a daughter's nodes are compared, the shallowest first.
const MOST_PATHS: usize = 64;
/// The most comparisons with mothers, of which there would otherwise be as many as the square of the rules.
const MOST_COMPARISONS: usize = 2_000_000;

/// The type that a daughter demands at one of its nodes.
#[derive(Clone, Copy)]
struct RuleNeed {
    /// The index of the node whose value of `feature` this is.
    owner: usize,
    feature: FeatureId,
    ty: TypeId,
}

/// The types that a daughter demands along its paths, the root's first.
struct Outline {
    requirements: Vec<RuleNeed>,
}

/// What a structure has at the end of a path.
#[derive(Clone, Copy)]
enum Met<N> {
    /// The path need not exist, so nothing clashes.
    Nothing,
    /// No node yet, but the signature restricts it to this type.
    Restricted(TypeId),
    Node(N, TypeId),
}

impl Outline {
    fn new(graph: &TracedGraph, root: NodeId) -> Self {
        let mut nodes = vec![root];
        let mut requirements = vec![RuleNeed { owner: 0, feature: FeatureId::TERM, ty: graph.ty(root) }];
        for owner in 0..MOST_PATHS {
            let Some(&node) = nodes.get(owner) else { break };
            for &(feature, value) in graph.features(node).iter().filter(|(feature, _)| *feature != FeatureId::TERM) {
                nodes.push(value);
                requirements.push(RuleNeed { owner, feature, ty: graph.ty(value) });
            }
        }
        requirements.truncate(MOST_PATHS);
        Self { requirements }
    }

    /// Whether no type clashes with that of a structure, of which `value` gives what is known.
    fn fits<N: Copy>(
        &self,
        signature: &Signature,
        (root, root_type): (N, TypeId),
        value: impl Fn(N, FeatureId) -> Option<(N, TypeId)>,
    ) -> bool {
        let follow = |owner: Met<N>, feature: FeatureId| {
            let (Met::Restricted(ty) | Met::Node(_, ty)) = owner else { return Met::Nothing };
            let Some(restriction) = signature.restriction(ty, feature) else { return Met::Nothing };
            let known = if let Met::Node(node, _) = owner { value(node, feature) } else { None };
            known.map_or(Met::Restricted(restriction), |(node, ty)| Met::Node(node, ty))
        };
        let mut met = [Met::Nothing; MOST_PATHS];
        self.requirements.iter().enumerate().all(|(index, required)| {
            met[index] =
                if index == 0 { Met::Node(root, root_type) } else { follow(met[required.owner], required.feature) };
            match met[index] {
                Met::Nothing => true,
                Met::Restricted(ty) | Met::Node(_, ty) => signature.join(ty, required.ty).is_some(),
            }
        })
    }

    fn fits_graph(&self, signature: &Signature, graph: &TracedGraph, root: NodeId) -> bool {
        let typed = |node| (node, graph.ty(node));
        self.fits(signature, typed(root), |node, feature| graph.value(node, feature).map(typed))
    }

    fn fits_image(&self, signature: &Signature, image: &Image) -> bool {
        let typed = |at: Ref| {
            let Located { address: node, cell } = image.cells[..].follow(at);
            (cell.is_node() && cell.ty().is_structure()).then(|| ((node, cell.width()), cell.ty()))
        };
        let value = |(node, width): (Ref, u32), feature: FeatureId| {
            Some(signature[feature].slot).filter(|&slot| slot < width).and_then(|slot| typed(node.slot(slot)))
        };
        typed(Ref::at(0)).is_none_or(|root| self.fits(signature, root, value))
    }
}

fn phrase_rules<'a>(grammar: &Grammar, lexical: impl Iterator<Item = &'a Image> + Clone) -> Vec<Diagnostic> {
    let tables = grammar.tables();
    let mut shared = SHARED_FUEL;
    let settle = |rule: &ale_core::tables::CompiledRule| {
        let mut state = SearchBranch::new(grammar, grammar.program().predicates[rule.start.index()].clauses.first()?);
        let mut fuel = shared.min(FUEL);
        shared -= fuel;
        let outcome = state.settle(&mut fuel);
        shared += fuel;
        let mother = state.roots.iter().find(|root| root.role == Role::Mother)?.node;
        outcome.ok().map(|()| (state, mother))
    };
    // An unsatisfiable rule has a warning of its own, and might feed any other once it is mended.
    let Some(rules) = tables.rules.iter().map(settle).collect::<Option<Vec<_>>>() else { return Vec::new() };
    let signature = &*tables.signature;
    let mut warnings = Vec::new();
    let mut comparisons = 0;
    for (index, (state, _)) in rules.iter().enumerate() {
        let starved = state.roots.iter().filter(|root| matches!(root.role, Role::Daughter(_))).find(|root| {
            let outline = Outline::new(&state.graph, root.node);
            let mut others = rules[..index].iter().chain(&rules[index + 1..]);
            let is_fed = others.any(|(other, mother)| {
                comparisons += 1;
                comparisons > MOST_COMPARISONS || outline.fits_graph(signature, &other.graph, *mother)
            });
            !is_fed && !lexical.clone().any(|image| outline.fits_image(signature, image))
        });
        if let Some(daughter) = starved {
            let message = format!("rule `{}` can never apply", tables.rules[index].name);
            let warning = Diagnostic::new(Code::DeadRule, daughter.span, message);
            warnings.push(warning.label("no lexical entry, empty category or other rule's mother fits this daughter"));
        }
    }
    warnings
}

/// Warns of the rules that cannot apply. `applied` has the lexical rules that derived an entry.
pub(crate) fn report(
    unit: &mut CompileUnit,
    grammar: &Grammar,
    entries: &[(Name, Image)],
    applied: &HashSet<Label>,
    empties: &[Image],
) {
    // Whatever an unsatisfiable entry was meant to feed is not at fault.
    if entries.is_empty() || unit.diagnostics.iter().any(|known| known.code == Code::UnsatisfiableEntry) {
        return;
    }
    let program = grammar.program();
    let explained: Vec<Span> =
        unit.diagnostics.iter().filter(|known| known.code == Code::UnsatisfiableRule).map(|known| known.span).collect();
    for label in program.lexical_rules.iter().filter(|label| program.lex_rule_depth > 0 && !applied.contains(label)) {
        let rule = &program.predicates[label.index()];
        let Some(clause) = rule.clauses.first() else { continue };
        let whole = clause.span;
        if !explained.iter().any(|span| span.file == whole.file && (whole.start..whole.end).contains(&span.start)) {
            let input = clause.head.first().map(|input| input.span).filter(|span| span.is_known());
            let warning =
                Diagnostic::new(Code::UnusedLexicalRule, input.unwrap_or(whole), format!("{rule} never applies"));
            unit.diagnostics
                .push(warning.label("no entry fits this input together with the rule's conditions and morphs"));
        }
    }
    unit.diagnostics.extend(phrase_rules(grammar, empties.iter().chain(entries.iter().map(|(_, image)| image))));
}
