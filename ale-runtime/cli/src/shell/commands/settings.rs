//! What is shown, and the modes and bounds.

use super::Invocation;
use super::signature::{features_matching, known_types};
use crate::shell::answers::{Response, Successes};
use crate::shell::{Interruption, Shell};
use ale_core::data::Opaque;
use ale_ir::program::{DescKind, GoalKind, Pattern, Program};

/// The generator carries its bound as a list of this length.
const LONGEST_CHAIN: usize = 1000;

/// Adds `items` to `hidden` or takes them out; with no items, empties it.
fn hide<T: PartialEq>(hidden: &mut Vec<T>, items: Option<Vec<T>>, call: &Invocation) {
    let Some(items) = items else { return hidden.clear() };
    hidden.retain(|item| !items.contains(item));
    if call.name.starts_with("no_") {
        hidden.extend(items);
    }
}

pub(super) fn hide_type(shell: &Shell, call: &Invocation) -> Response {
    let types = call.args.first().map(|term| known_types(shell, term)).transpose()?;
    shell.settings.with(|settings| hide(&mut settings.style.hidden_types, types, call));
    Ok(Successes::yes())
}

pub(super) fn hide_feature(shell: &Shell, call: &Invocation) -> Response {
    let features = call.args.first().map(|term| features_matching(shell, term));
    if features.as_ref().is_some_and(Vec::is_empty) {
        let grammar = shell.grammar();
        let known = grammar.tables().signature.features.iter().map(|info| &*info.name);
        return Err(Interruption::unknown("feature", &shell.write(&call.args[0], false), known));
    }
    shell.settings.with(|settings| hide(&mut settings.style.hidden_features, features, call));
    Ok(Successes::yes())
}

pub(super) fn switch(shell: &Shell, call: &Invocation) -> Response {
    let is_on = !call.name.starts_with("no");
    let state = if is_on { "active" } else { "inactive" };
    let message = match call.name {
        "interp" | "nointerp" => {
            shell.settings.with(|settings| settings.interp = is_on);
            format!("interpreter is {state}")
        }
        "subtest" | "nosubtest" => {
            shell.settings.with(|settings| settings.subsumption = is_on);
            format!("edge/empty category subsumption checking {state}")
        }
        mode => {
            shell.loaded.with(|loaded| loaded.reload.modes = Some((mode != "generate", mode != "parse")));
            let purpose = match mode {
                "parse" => "parsing only",
                "generate" => "generation only",
                _ => "parsing and generation",
            };
            format!("compiler will produce code for {purpose}")
        }
    };
    shell.console.say(&format!("\n{message}\n"));
    Ok(Successes::yes())
}

pub(super) fn lex_rule_depth(shell: &Shell, call: &Invocation) -> Response {
    let lex_rule_depth = call.number(0)?.min(i32::MAX as usize);
    shell.loaded.with(|loaded| loaded.reload.lex_rule_depth = Some(lex_rule_depth));
    let program = Opaque::new(Program { lex_rule_depth, ..shell.grammar().program().clone() });
    shell.set_grammar(shell.grammar().with_tables(|tables| tables.program = program));
    Ok(Successes::yes())
}

/// Changes the list that the generator's entry passes as its bound. Compiled code has the old one built in.
pub(super) fn chain_length(shell: &Shell, call: &Invocation) -> Response {
    let length = call.number(0)?;
    if length > LONGEST_CHAIN {
        return Err(Interruption::Mistake(format!("expected a number from 0 to {LONGEST_CHAIN}")));
    }
    shell.loaded.with(|loaded| loaded.reload.chain_length = Some(length));
    if let Some(entry) = shell.grammar().tables().settings.generator {
        let mut program = shell.grammar().program().clone();
        if let GoalKind::Call(_, args) = &mut program.predicates[entry.index()].clauses[0].body.kind
            && let DescKind::Term(Pattern::List(links, end)) = &mut args[1].kind
        {
            links.resize(length, (**end).clone());
        }
        shell.set_grammar(shell.grammar().with_program(program));
    }
    Ok(Successes::yes())
}
