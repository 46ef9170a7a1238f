//! `*>`: a constraint on the antecedent's trigger type, which waits until the antecedent subsumes the node.
//!
//! After it no principle is left, only constraints and suspended goals.

use super::template::{self, both, fill};
use ale_core::signature::{FeatureId, Hierarchy};
use ale_core::store::{Label, TypeId};
use ale_ir::program::{Desc, DescKind, Goal, Origin};
use ale_ir::resolve::Resolver;
use ale_syntax::{Code, Diagnostic, SourceTerm, Span};

/// `Antecedent *> Consequent goal Goal`.
#[derive(Clone, Debug)]
pub(crate) struct Principle {
    pub antecedent: SourceTerm,
    pub consequent: SourceTerm,
    pub goal: Option<SourceTerm>,
    pub span: Span,
}

/// Drops each leading `Variable^`, as all the variables are narrow anyway. `X^f:d` is read as `(X^f):d`.
fn unquantified(term: &SourceTerm) -> SourceTerm {
    match term.functor() {
        Some(("^", [_, inner])) => unquantified(inner),
        Some((operator @ (":" | "," | ";"), [left, right])) => {
            SourceTerm::compound(operator, vec![unquantified(left), right.clone()], term.span)
        }
        _ => term.clone(),
    }
}

impl Principle {
    pub(super) fn new(antecedent: &SourceTerm, body: &SourceTerm, span: Span) -> Self {
        let (consequent, goal) = body.split_optional("goal");
        Self { antecedent: unquantified(antecedent), consequent: consequent.clone(), goal: goal.cloned(), span }
    }
}

/// The most specific common supertype, which has the highest number of them all.
fn generalise(hierarchy: &Hierarchy, types: &[TypeId]) -> TypeId {
    let covers = |general: &TypeId| types.iter().all(|&ty| hierarchy.subsumes(*general, ty));
    hierarchy.type_ids().rfind(covers).unwrap_or(TypeId::BOT)
}

/// Types of which every satisfier of `desc` has at least one; none if its types clash.
fn demanded(hierarchy: &Hierarchy, desc: &Desc) -> Vec<TypeId> {
    let meet = |left: Vec<TypeId>, right: Vec<TypeId>| -> Vec<TypeId> {
        let mut joins: Vec<_> =
            left.iter().flat_map(|&a| right.iter().filter_map(move |&b| hierarchy.join(a, b))).collect();
        joins.sort_unstable();
        joins.dedup();
        joins
    };
    let introducer =
        |feature: Option<&FeatureId>| vec![feature.map_or(TypeId::BOT, |&feature| hierarchy[feature].introducer)];
    match &desc.kind {
        DescKind::Type(ty) => vec![*ty],
        DescKind::Feature(feature, _) | DescKind::List((feature, _), ..) => introducer(Some(feature)),
        DescKind::Paths(left, right) => meet(introducer(left.first()), introducer(right.first())),
        DescKind::And(parts) => parts.iter().map(|part| demanded(hierarchy, part)).fold(vec![TypeId::BOT], meet),
        DescKind::Or(parts) => parts.iter().flat_map(|part| demanded(hierarchy, part)).collect(),
        DescKind::Macro(_, body) => demanded(hierarchy, body),
        _ => vec![TypeId::BOT],
    }
}

/// Whether a description is made of types alone, with no disjunction.
fn is_type(desc: &Desc) -> bool {
    match &desc.kind {
        DescKind::Type(_) => true,
        DescKind::And(parts) => parts.iter().all(is_type),
        DescKind::Macro(_, body) => is_type(body),
        _ => false,
    }
}

/// The types that a principle is attached to. No node has two of them, so it never applies twice.
fn triggers(hierarchy: &Hierarchy, antecedent: &Desc) -> Result<Vec<TypeId>, Diagnostic> {
    let mut types = demanded(hierarchy, antecedent);
    if types.is_empty() {
        let message = "this principle never applies, as the types in its antecedent clash";
        return Err(Diagnostic::new(Code::IdlePrinciple, antecedent.span, message));
    }
    if generalise(hierarchy, &types) != TypeId::BOT {
        types = vec![generalise(hierarchy, &types)];
    }
    let mut apart: Vec<TypeId> = Vec::new();
    for mut ty in types {
        while let Some(index) = apart.iter().position(|&other| hierarchy.join(ty, other).is_some()) {
            ty = generalise(hierarchy, &[ty, apart.swap_remove(index)]);
        }
        apart.push(ty);
    }
    if apart.contains(&TypeId::BOT) || apart.contains(&TypeId::ATOM) {
        let message = "a principle cannot apply to `bot` or to atoms";
        return Err(Diagnostic::new(Code::ForbiddenConstraint, antecedent.span, message)
            .help("start the antecedent with a type that everything it describes has"));
    }
    Ok(apart)
}

/// Makes a predicate of a principle, and gives it with each type that it is a constraint on.
fn define_one(resolver: &mut Resolver, principle: &Principle) -> Vec<(TypeId, Label)> {
    let Principle { antecedent, consequent, goal, span } = principle;
    let label = resolver.declare("*>".into(), 1, Origin::Constraint);
    resolver.begin(label);
    let signature = resolver.context.signature;
    let mistakes = resolver.diagnostics.len();
    let test = resolver.desc(antecedent);
    let is_sound = resolver.diagnostics.len() == mistakes;
    let types = triggers(signature, &test).unwrap_or_else(|mistake| {
        if is_sound {
            resolver.diagnostics.push(mistake);
        }
        Vec::new()
    });
    if let (Some(&ty), Some(predicate)) = (types.first(), resolver.predicates.last_mut()) {
        predicate.name = signature[ty].name.clone();
    }
    resolver.begin(label);
    if is_type(&test) {
        let head = resolver.desc(consequent);
        let body = goal.as_ref().map_or_else(Goal::succeed, |goal| resolver.goal(goal));
        resolver.finish(vec![head], body, *span);
    } else {
        let head = resolver.desc(&SourceTerm::hidden_var("Node", *span));
        let [condition, then] = [antecedent, consequent].map(|desc| fill("Node = D", &[("D", desc)], desc.span));
        let narrow: Vec<&SourceTerm> = [antecedent, consequent].into_iter().chain(goal).collect();
        let body = resolver.goal(&template::when(condition, goal.iter().cloned().fold(then, both), &narrow, None));
        resolver.finish(vec![head], body, *span);
    }
    types.into_iter().map(|ty| (ty, label)).collect()
}

/// The constraints that the principles come to, in the order of the source.
pub(crate) fn define(resolver: &mut Resolver, principles: &[Principle]) -> Vec<(TypeId, Label)> {
    principles.iter().flat_map(|principle| define_one(resolver, principle)).collect()
}
