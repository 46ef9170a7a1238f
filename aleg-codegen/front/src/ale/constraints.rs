//! Type constraints as predicates of one argument.
//!
//! After it no `cons` declaration is left, and each restriction of an atom's term in the signature is a constraint too.

use super::declarations::Constraint;
use ale_core::signature::Signature;
use ale_core::store::{Label, TypeId};
use ale_ir::program::{DescKind, Goal, Origin, TermRestriction};
use ale_ir::resolve::Resolver;
use ale_syntax::{Code, Diagnostic, Dialect, Term, nearest};

/// The type that a constraint is on, if it may have one.
fn constrained_type(signature: &Signature, constraint: &Constraint) -> Result<TypeId, Diagnostic> {
    let span = constraint.ty.span;
    let Some(name) = constraint.ty.constant().filter(|name| &**name != "bot") else {
        return Err(Diagnostic::new(
            Code::ForbiddenConstraint,
            span,
            "only a declared type other than `bot` can have a constraint",
        ));
    };
    signature.type_named(&name).ok_or_else(|| {
        let message = format!("the constraint on `{name}` never applies, as no such type is declared");
        let mut warning = Diagnostic::new(Code::UndeclaredConstrainedType, span, message);
        let near = nearest(&name, signature.types.iter().map(|info| &*info.name));
        warning.help.extend(near.map(|near| format!("did you mean `{near}`?")));
        warning
    })
}

/// Makes a predicate of each constraint, and lists them in the order in which they apply to a node.
pub(crate) fn define(
    resolver: &mut Resolver,
    declared: &[Constraint],
    on_terms: &[TermRestriction],
) -> Vec<(TypeId, Label)> {
    let (signature, dialect) = (resolver.context.signature, resolver.context.dialect);
    let mut typed: Vec<(TypeId, &Constraint)> = Vec::new();
    for constraint in declared {
        match constrained_type(signature, constraint) {
            Ok(ty) => typed.push((ty, constraint)),
            Err(diagnostic) => resolver.diagnostics.push(diagnostic),
        }
    }
    if dialect == Dialect::Ale {
        typed.sort_by_key(|entry| &signature[entry.0].name);
        for pair in typed.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let message = format!("`{}` has more than one constraint", signature[pair[0].0].name);
            let error = Diagnostic::new(Code::RepeatedConstraint, pair[1].1.ty.span, message);
            resolver
                .diagnostics
                .push(error.also(pair[0].1.ty.span, "the other one").help("conjoin them in one declaration"));
        }
    }
    let mut labels = Vec::new();
    let mut begin = |resolver: &mut Resolver, ty: TypeId| {
        labels.push((ty, resolver.declare(signature[ty].name.clone(), 1, Origin::Constraint)));
        resolver.begin(labels[labels.len() - 1].1);
    };
    for restriction in on_terms {
        let span = restriction.term.span;
        begin(resolver, restriction.owner);
        let atom = resolver.desc(&Term::compound("a_", vec![restriction.term.clone()], span));
        resolver.finish(vec![DescKind::Feature(restriction.feature, Box::new(atom)).at(span)], Goal::succeed(), span);
    }
    for (ty, constraint) in typed {
        begin(resolver, ty);
        let desc = resolver.desc(&constraint.desc);
        let goal = constraint.goal.as_ref().map_or_else(Goal::succeed, |goal| resolver.goal(goal));
        resolver.finish(vec![desc], goal, constraint.span);
    }
    labels
}
