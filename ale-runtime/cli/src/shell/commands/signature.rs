//! Questions about types and features.

use super::Invocation;
use super::queries::description;
use crate::shell::answers::RemainingAnswers;
use crate::shell::answers::{Response, Successes};
use crate::shell::search::for_each_satisfier;
use crate::shell::terms::{atom, compound, list, var, variable};
use crate::shell::{Interruption, Shell};
use ale_api::grammar::NO_SOURCE;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::TypeId;
use ale_ir::program::Origin;
use ale_syntax::{Name, SourceTerm};
use std::sync::Arc;

fn signature(shell: &Shell) -> Arc<Signature> {
    shell.grammar().tables().signature.clone()
}

/// The types that an argument can stand for: all of them if it is a variable.
fn types_matching(shell: &Shell, term: &SourceTerm) -> Vec<TypeId> {
    let signature = signature(shell);
    match term.constant() {
        Some(name) => signature.type_named(&name).into_iter().collect(),
        None if term.args::<1>("a_").is_some() => vec![TypeId::ATOM],
        None => signature.type_ids().filter(|_| variable(term).is_some()).collect(),
    }
}

/// The features that an argument can stand for.
pub(super) fn features_matching(shell: &Shell, term: &SourceTerm) -> Vec<FeatureId> {
    let signature = signature(shell);
    match term.constant() {
        Some(name) => signature.feature_named(&name).into_iter().collect(),
        None => (1..signature.features.len() as u32).map(FeatureId).filter(|_| variable(term).is_some()).collect(),
    }
}

/// [`types_matching`], where a name that is no type is an error.
pub(super) fn known_types(shell: &Shell, term: &SourceTerm) -> Result<Vec<TypeId>, Interruption> {
    let types = types_matching(shell, term);
    if types.is_empty() {
        Err(Interruption::unknown(
            "type",
            &shell.write(term, false),
            signature(shell).types.iter().map(|info| &*info.name),
        ))
    } else {
        Ok(types)
    }
}

/// A type as a term. The atoms of one answer are one and the same.
fn type_term(signature: &Signature, ty: TypeId) -> SourceTerm {
    if ty == TypeId::ATOM { compound("a_", [var("_Inside")]) } else { atom(&signature[ty].name) }
}

/// The answer that binds the arguments to `types`.
fn binding_types<const N: usize>(signature: &Signature, types: [TypeId; N]) -> Successes {
    Successes::binding(0, types.map(|ty| type_term(signature, ty)))
}

/// Each of `left` with each of `right`.
fn pairs<A: Copy>(left: Vec<A>, right: Vec<TypeId>) -> impl Iterator<Item = (A, TypeId)> {
    left.into_iter().flat_map(move |a| right.clone().into_iter().map(move |b| (a, b)))
}

pub(super) fn types(shell: &Shell, call: &Invocation) -> Response {
    let signature = signature(shell);
    Ok(Successes::for_each(types_matching(shell, &call.args[0]), move |_, ty| Ok(binding_types(&signature, [ty]))))
}

pub(super) fn sub_type(shell: &Shell, call: &Invocation) -> Response {
    let signature = signature(shell);
    let pairs = pairs(types_matching(shell, &call.args[0]), types_matching(shell, &call.args[1]));
    Ok(Successes::for_each(pairs, move |_, (a, b)| {
        Ok(if signature.subsumes(a, b) { binding_types(&signature, [a, b]) } else { Successes::None })
    }))
}

pub(super) fn unify_type(shell: &Shell, call: &Invocation) -> Response {
    let signature = signature(shell);
    let pairs = pairs(types_matching(shell, &call.args[0]), types_matching(shell, &call.args[1]));
    Ok(Successes::for_each(pairs, move |_, (a, b)| {
        Ok(signature.join(a, b).map_or(Successes::None, |join| binding_types(&signature, [a, b, join])))
    }))
}

/// `feature/1` and `introduce/2`.
pub(super) fn introduce(shell: &Shell, call: &Invocation) -> Response {
    let signature = signature(shell);
    Ok(Successes::for_each(features_matching(shell, &call.args[0]), move |_, feature| {
        let info = &signature[feature];
        Ok(Successes::binding(0, [atom(&info.name), atom(&signature[info.introducer].name)]))
    }))
}

pub(super) fn approp(shell: &Shell, call: &Invocation) -> Response {
    let grammar = shell.grammar();
    let pairs = pairs(features_matching(shell, &call.args[0]), types_matching(shell, &call.args[1]));
    Ok(Successes::for_each(pairs, move |_, (feature, ty)| {
        let signature = &grammar.tables().signature;
        let Some(restriction) = signature.restriction(ty, feature) else { return Ok(Successes::None) };
        let mut terms = grammar.program().term_restrictions.iter();
        let value = match terms.rfind(|declared| declared.feature == feature && signature.subsumes(declared.owner, ty))
        {
            Some(declared) => compound("a_", [declared.term.clone()]),
            None => type_term(signature, restriction),
        };
        Ok(Successes::binding(0, [atom(&signature[feature].name), type_term(signature, ty), value]))
    }))
}

/// The constraints that are declared on a type itself, and the principles that wait on it, as written.
fn constraints(shell: &Shell, name: &Name) -> Vec<String> {
    let grammar = shell.grammar();
    let declarations = grammar.archive().declarations.iter();
    let predicates = grammar.program().predicates.iter();
    let on_type = predicates.filter(|predicate| predicate.origin == Origin::Constraint && predicate.name == *name);
    let spans: Vec<_> = on_type.flat_map(|predicate| &predicate.clauses).map(|clause| clause.span).collect();
    let written = |clause: &SourceTerm| {
        let [antecedent, body] = clause.args("cons").or_else(|| clause.args("*>"))?;
        match antecedent.constant() {
            Some(ty) => (ty == *name).then(|| shell.write(body, false)),
            None => spans.contains(&clause.span).then(|| shell.write(clause, false)),
        }
    };
    declarations.filter_map(written).collect()
}

pub(super) fn show_cons(shell: &Shell, call: &Invocation) -> Response {
    shell.require_source("a constraint")?;
    let signature = signature(shell);
    Ok(Successes::for_each(known_types(shell, &call.args[0])?, move |shell, ty| {
        let constraints = constraints(shell, &signature[ty].name);
        for text in &constraints {
            shell.console.say(&format!("\nImmediate Constraint for type: {}\n{text}", signature[ty].name));
        }
        Ok(if constraints.is_empty() { Successes::None } else { binding_types(&signature, [ty]) })
    }))
}

pub(super) fn show_type(shell: &Shell, call: &Invocation) -> Response {
    let signature = signature(shell);
    Ok(Successes::for_each(known_types(shell, &call.args[0])?, move |shell, ty| {
        let info = &signature[ty];
        let [subtypes, supertypes] = [&info.children, &info.parents].map(|types| {
            let named = types.iter().filter(|&&ty| ty != TypeId::ATOM);
            shell.write(&list(named.map(|&ty| atom(&signature[ty].name))), false)
        });
        let constraints = if shell.grammar().archive().has_source() {
            constraints(shell, &info.name).join("\n                      ")
        } else {
            format!("unknown, as {NO_SOURCE}")
        };
        shell.console.say(&format!(
            "\nTYPE: {}\nSUBTYPES: {subtypes}\nSUPERTYPES: {supertypes}\nIMMEDIATE CONSTRAINT: {}\nMOST GENERAL SATISFIER: \n",
            info.name,
            if constraints.is_empty() { "none" } else { &constraints },
        ));
        let description = description(shell, &type_term(&signature, ty))?;
        let satisfiers = for_each_satisfier(shell, &description, None, |shell, structure| {
            shell.show("", &structure, 5);
            Ok(Successes::yes())
        })?;
        if RemainingAnswers::new(satisfiers).next(shell)?.is_none() {
            shell.console.say("     none\n");
        }
        Ok(binding_types(&signature, [ty]))
    }))
}
