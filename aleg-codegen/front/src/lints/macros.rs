//! Mistakes in macros that nothing calls. ALE accepts those, as it looks at a macro only when it expands it.

use super::macro_definition;
use crate::ale::declarations::Declarations;
use crate::common::CompileUnit;
use crate::common::scratch_resolver;
use ale_api::Grammar;
use ale_ir::program::{Macro, Part};
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, Span};
use std::collections::{HashMap, HashSet};

/// How many parts are expanded in all.
const MOST_PARTS: usize = 1_000_000;
const MOST_PARTS_EACH: usize = MOST_PARTS / 10;
/// How many mistakes are looked for, since each costs a search for the name that was meant.
const MOST_MISTAKES: usize = 200;

/// The macros, by name and arity, that nothing met so far leads to.
struct Uncalled<'a> {
    macros: HashMap<(&'a str, usize), Vec<&'a Macro>>,
}

impl<'a> Uncalled<'a> {
    fn key(term: &SourceTerm) -> Option<(&str, usize)> {
        term.functor().map(|(name, args)| (name, args.len()))
    }

    /// Removes the macros that `term` calls, directly or not.
    fn visit(&mut self, term: &'a SourceTerm) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop().filter(|_| !self.macros.is_empty()) {
            let calls = term.subterms().filter_map(|part| Self::key(&part.args::<1>("@")?[0]));
            pending.extend(calls.filter_map(|key| self.macros.remove(&key)).flatten().map(|called| &called.body));
        }
    }
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}

/// Whether a mistake would be there whatever the arguments, for which the check has only variables.
fn is_certain(mistake: &Diagnostic, macros: &[Macro]) -> bool {
    let is_variable = |term: &SourceTerm| matches!(term.kind, SourceTermKind::Var(_));
    if mistake.code == Code::RecursiveMacro {
        // With a pattern in its head, a macro can recurse over an argument and stop.
        let head =
            macros.iter().map(|it| &it.head).find(|head| mistake.secondary.iter().any(|(span, _)| *span == head.span));
        return head.and_then(SourceTerm::functor).is_some_and(|(_, parameters)| parameters.iter().all(is_variable));
    }
    let mut written = macros.iter().filter(|it| contains(it.body.span, mistake.span)).flat_map(|it| it.body.subterms());
    mistake.code != Code::TooLarge && written.find(|part| part.span == mistake.span).is_some_and(|it| !is_variable(it))
}

pub(super) fn report(unit: &mut CompileUnit, declarations: &Declarations, grammar: &Grammar) {
    let (macros, mut uncalled) = (&declarations.macros, Uncalled { macros: HashMap::new() });
    for definition in macros {
        if let Some(key) = Uncalled::key(&definition.head) {
            uncalled.macros.entry(key).or_default().push(definition);
        }
    }
    let others = declarations.written.iter().filter(|clause| macro_definition(clause).is_none());
    for term in others.chain(declarations.entries.iter().map(|entry| &entry.desc)) {
        uncalled.visit(term);
    }
    let unused: Vec<&Macro> = macros
        .iter()
        .filter(|it| Uncalled::key(&it.head).is_some_and(|key| uncalled.macros.contains_key(&key)))
        .collect();
    let mut known: HashSet<Span> = unit.diagnostics.iter().map(|diagnostic| diagnostic.span).collect();
    let mut parts = 0;
    let mut mistakes = 0;
    for Macro { head, shares_parameters, .. } in unused {
        // A guard is no part of a call.
        let unguarded =
            |it: &SourceTerm| it.args::<2>("-").filter(|_| *shares_parameters).map_or(it, |it| &it[0]).clone();
        let (name, parameters) = head.functor().unwrap_or_default();
        let call = SourceTerm::compound(name, parameters.iter().map(unguarded).collect(), head.span);
        let mut resolver = scratch_resolver(grammar, unit);
        resolver.limit_size(MOST_PARTS_EACH);
        Part::Desc(&resolver.desc(&SourceTerm::compound("@", vec![call], Span::default()))).walk(&mut |_| parts += 1);
        for mut mistake in resolver.diagnostics {
            if !known.insert(mistake.span) {
                continue;
            }
            // A cycle would be found again from each of its macros.
            if mistake.code == Code::RecursiveMacro {
                known.extend(mistake.secondary.iter().map(|&(span, _)| span));
            }
            mistakes += 1;
            if mistakes <= MOST_MISTAKES && is_certain(&mistake, macros) {
                mistake.secondary.retain(|(span, _)| span.is_known());
                mistake.message += ", in a macro that nothing calls";
                unit.diagnostics.push(Diagnostic { code: Code::MistakeInUnusedMacro, ..mistake });
            }
        }
        if parts > MOST_PARTS || mistakes > MOST_MISTAKES {
            break;
        }
    }
}
