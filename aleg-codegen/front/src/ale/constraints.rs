//! Type constraints as predicates of one argument.
//!
//! After it no `cons` declaration is left, and each restriction of an atom's term in the signature is a constraint too.

use super::declarations::Constraint;
use ale_core::signature::Signature;
use ale_core::store::{Label, TypeId};
use ale_ir::program::{DescKind, Goal, Origin, TermRestriction};
use ale_ir::resolve::Resolver;
use ale_syntax::{Code, Diagnostic, Dialect, SourceTerm, nearest};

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
    let signature = resolver.context.signature;
    let dialect = resolver.context.dialect;
    let mut typed: Vec<(TypeId, &Constraint)> = Vec::new();
    for constraint in declared {
        match constrained_type(signature, constraint) {
            Ok(ty) => typed.push((ty, constraint)),
            Err(diagnostic) => resolver.diagnostics.push(diagnostic),
        }
    }
    if dialect == Dialect::Ale {
        typed.sort_by_key(|&(ty, _)| &signature[ty].name);
        for (&(ty, earlier), &(next, later)) in typed.iter().zip(typed.iter().skip(1)) {
            if ty == next {
                let message = format!("`{}` has more than one constraint", signature[ty].name);
                let error = Diagnostic::new(Code::RepeatedConstraint, later.ty.span, message);
                let error = error.also(earlier.ty.span, "the other one").help("conjoin them in one declaration");
                resolver.diagnostics.push(error);
            }
        }
    }
    let mut labels = Vec::new();
    let mut begin = |resolver: &mut Resolver, ty: TypeId| {
        let label = resolver.declare(signature[ty].name.clone(), 1, Origin::Constraint);
        resolver.begin(label);
        labels.push((ty, label));
    };
    for restriction in on_terms {
        let span = restriction.term.span;
        begin(resolver, restriction.owner);
        let atom = resolver.desc(&SourceTerm::compound("a_", vec![restriction.term.clone()], span));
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
