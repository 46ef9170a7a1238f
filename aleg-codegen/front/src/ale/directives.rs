//! ALE's directives.
//!
//! After it the directives that are left are Prolog goals.

use crate::common::Directives;
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind};

/// The generator carries the bound as a list of this length.
const LONGEST_CHAIN: i64 = 1000;
/// The most arguments that a dynamic predicate may be declared with.
const LARGEST_ARITY: i64 = 1000;

fn bound(term: &SourceTerm, most: i64) -> Result<usize, Diagnostic> {
    match term.kind {
        SourceTermKind::Int(value) if (0..=most).contains(&value) => Ok(value as usize),
        _ => Err(Diagnostic::new(Code::IllFormedDirective, term.span, format!("expected a number from 0 to {most}"))),
    }
}

/// Takes one directive.
pub(crate) fn add(to: &mut Directives, directive: &SourceTerm) -> Result<(), Diagnostic> {
    match directive.functor() {
        Some(("lex_rule_depth", [depth])) => to.lex_rule_depth = bound(depth, i32::MAX.into())?,
        Some(("chain_length", [length])) => to.chain_length = bound(length, LONGEST_CHAIN)?,
        Some((switch @ ("subtest" | "nosubtest"), [])) => to.subsumption = switch == "subtest",
        // What a grammar supports is seen from its declarations.
        Some(("parse" | "generate" | "parse_and_gen", [])) => {}
        Some(("dynamic" | "thread_local", lists @ [_, ..])) => {
            let listed = lists.iter().flat_map(|list| list.items().unwrap_or(std::slice::from_ref(list)));
            for indicator in listed.flat_map(|item| item.operands(",")) {
                let indicator = indicator.args(":").map_or(indicator, |[_module, inner]| inner);
                let wrong = || Diagnostic::new(Code::IllFormedDirective, indicator.span, "expected `name/arity`");
                let [name, arity] = indicator.args("/").ok_or_else(wrong)?;
                to.dynamic.insert((name.constant().ok_or_else(wrong)?, bound(arity, LARGEST_ARITY)?));
            }
        }
        Some(
            ("no_write_feat" | "no_write_type" | "write_feat" | "write_type", [_])
            | ("write_feats" | "write_types", []),
        ) => {
            to.hiding.push(directive.clone());
        }
        _ => to.goals.push(directive.clone()),
    }
    Ok(())
}
