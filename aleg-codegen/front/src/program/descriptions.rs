//! Checking the names in lexical entries and empty categories without evaluating them.

use crate::ale::declarations::Declarations;
use crate::common::{CompileUnit, MOST_DIAGNOSTICS, scratch_resolver};
use ale_api::Grammar;
use ale_syntax::{Code, Diagnostic};

/// Reports the mistakes that resolving finds. The evaluating phase finds the same ones as it goes.
pub(crate) fn check(unit: &mut CompileUnit, declarations: &Declarations, grammar: &Grammar) {
    let is_too_large = |mistakes: &[Diagnostic]| mistakes.iter().any(|mistake| mistake.code == Code::TooLarge);
    let earlier = unit.diagnostics.len();
    let mut abandoned = is_too_large(&unit.diagnostics);
    for desc in declarations.entries.iter().map(|entry| &entry.desc).chain(&declarations.empties) {
        if abandoned || unit.diagnostics.len() - earlier > MOST_DIAGNOSTICS {
            return;
        }
        let mut resolver = scratch_resolver(grammar, unit);
        resolver.desc(desc);
        abandoned = is_too_large(&resolver.diagnostics);
        unit.diagnostics.append(&mut resolver.diagnostics);
    }
}
