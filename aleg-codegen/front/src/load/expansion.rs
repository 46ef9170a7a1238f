//! `term_expansion/2`: the grammar's own rewriting of the clauses that follow it.

use super::Loader;
use super::variants::are_variants;
use ale_syntax::{Code, Diagnostic, SourceTerm};

const HOOK: &str = "term_expansion";

/// Whether a clause of the hook with this first argument might apply to `term`. It spares most clauses a run.
fn may_match(pattern: &SourceTerm, term: &SourceTerm) -> bool {
    match (pattern.functor(), term.functor()) {
        (Some((name, args)), Some((other, others))) => name == other && args.len() == others.len(),
        _ => true,
    }
}

impl Loader<'_> {
    /// Takes note of a clause's head if it is that of an expansion hook.
    pub(super) fn note_hook(&mut self, head: &SourceTerm) {
        match head.functor() {
            Some((HOOK, [pattern, _])) => self.expanded_patterns.push(pattern.clone()),
            Some((name @ (HOOK | "goal_expansion"), args @ [_, _, ..])) => {
                let message = format!("`{name}/{}` is not supported, so it rewrites nothing", args.len());
                let warning = Diagnostic::new(Code::IgnoredDirective, head.span, message);
                self.diagnostics.push(warning.help("`term_expansion/2` can rewrite whole clauses"));
            }
            _ => {}
        }
    }

    /// The clauses that the hook makes of `clause`, all at its place; `None` if the hook does not apply.
    pub(super) fn expansion(&mut self, clause: &SourceTerm) -> Option<Vec<SourceTerm>> {
        if !self.expanded_patterns.iter().any(|pattern| may_match(pattern, clause)) {
            return None;
        }
        let span = clause.span;
        let result = SourceTerm::hidden_var("Expansion", span);
        let call = SourceTerm::compound(HOOK, vec![clause.clone(), result.clone()], span);
        let expanded = self.solve(&result, &call).unwrap_or_else(|mistake| {
            self.diagnostics.push(mistake.also(span, "while `term_expansion/2` ran on this clause"));
            None
        })?;
        // A clause that comes back as it was keeps the places of its parts.
        let expanded = if are_variants(&expanded, clause) { clause.clone() } else { expanded };
        Some(expanded.items().map(<[SourceTerm]>::to_vec).unwrap_or_else(|| vec![expanded]))
    }
}
