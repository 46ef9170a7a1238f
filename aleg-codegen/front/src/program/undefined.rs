//! Calls of predicates that do not exist.

use crate::common::CompileUnit;
use crate::common::reach::reachable;
use ale_ir::program::{Origin, Program, Space};
use ale_ir::resolve::Undefined;
use ale_syntax::{Code, Diagnostic, nearest};

/// Warnings for the calls of predicates that do not exist. Prolog that no hook leads to is the author's own business.
pub(super) fn report(unit: &CompileUnit, program: &Program, calls: &[Undefined]) -> Vec<Diagnostic> {
    let reached = reachable(program, |predicate| !matches!(predicate.origin, Origin::Prolog | Origin::Library));
    let exists = |call: &Undefined| call.space != Space::Relation && unit.directives.is_dynamic(&call.name, call.arity);
    let warning = |call: &Undefined| {
        let Undefined { space, name, arity, span, .. } = call;
        let kind = if *space == Space::Relation { "predicate" } else { "Prolog predicate" };
        let warning = Diagnostic::new(Code::UndefinedPredicate, *span, format!("undefined {kind} `{name}/{arity}`"))
            .label("calling it is an error");
        let builtins = ale_eval::prolog::public_predicates();
        let defined = program.symbols.in_space(*space).map(|(name, meaning)| (name, meaning.arity));
        let known: Vec<_> = defined
            .chain(builtins.filter(|_| *space != Space::Relation))
            .filter(|(name, _)| !name.starts_with('$'))
            .collect();
        let near = known.iter().find(|(known, _)| *known == &**name).or_else(|| {
            let near = nearest(name, known.iter().map(|&(known, _)| known))?;
            known.iter().filter(|(known, _)| *known == near).min_by_key(|(_, known)| known.abs_diff(*arity))
        });
        let in_prolog = program.symbols.predicate(Space::Prolog, name, *arity).filter(|_| *space == Space::Relation);
        let first_clause = in_prolog.and_then(|label| program.predicates[label.index()].clauses.first());
        let is_standard = ale_eval::prolog::public_predicates().any(|known| known == (&**name, *arity));
        let is_builtin = *space == Space::Relation && ale_eval::prolog::find(name, *arity).is_some() && is_standard;
        let hook = "to call the Prolog predicate, put the goal inside `prolog(...)`";
        match (first_clause.map(|clause| clause.span), near) {
            (Some(span), _) if span.is_known() => warning
                .also(span, "this clause is Prolog, since it has no `if`")
                .help("write `Head if Body.` or `Head if true.`, or call the Prolog predicate inside `prolog(...)`"),
            (_, near) if is_builtin && near.is_none_or(|(near, _)| *near != &**name) => warning.help(hook),
            (_, Some((near, arity))) => warning.help(format!("did you mean `{near}/{arity}`?")),
            (_, None) if *space == Space::Relation && is_standard => warning.help(hook),
            (_, None) => warning,
        }
    };
    calls.iter().filter(|call| reached[call.caller.index()] && !exists(call)).map(warning).collect()
}
