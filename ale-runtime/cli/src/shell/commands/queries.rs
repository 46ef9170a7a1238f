//! Descriptions and goals.

use super::layout::ClauseLayout;
use super::{Invocation, offer};
use crate::shell::answers::{Response, Successes};
use crate::shell::search::for_each_satisfier;
use crate::shell::terms::atom;
use crate::shell::watch::Debugger;
use crate::shell::{Interruption, Shell};
use ale_api::Description;
use ale_ir::program::GoalKind;
use ale_syntax::SourceTerm;

pub(super) fn description(shell: &Shell, term: &SourceTerm) -> Result<Description, Interruption> {
    Ok(Description::of_term(&shell.grammar(), term, shell.limits.nesting)?)
}

/// Offers `layout` filled with each satisfier of `description`.
pub(super) fn offer_each(
    shell: &Shell,
    layout: ClauseLayout,
    description: &Description,
    debugger: Option<Debugger>,
) -> Response {
    for_each_satisfier(shell, description, debugger, move |shell, structure| {
        shell.console.say(&shell.settings.with(|settings| layout.fill(&structure, &settings.style)));
        offer(shell, "\n\n")
    })
}

pub(super) fn mgsat(shell: &Shell, call: &Invocation) -> Response {
    let description = description(shell, &call.args[0])?;
    shell.console.say(&format!("\nMOST GENERAL SATISFIER OF: {}\n", shell.write(&call.args[0], false)));
    let mut layout = ClauseLayout::default();
    layout.text("\n").node(&call.args[0]);
    offer_each(shell, layout, &description, None)
}

pub(super) fn query(shell: &Shell, call: &Invocation, debugger: Option<Debugger>) -> Response {
    let grammar = shell.grammar();
    let description = Description::of_goal(&grammar, &call.args[0], shell.limits.nesting)?;
    let mut layout = ClauseLayout::default();
    if layout.goal(&call.args[0], grammar.operators()).descriptions.len() != description.arity() {
        layout = ClauseLayout::default();
        layout.literal("answer", &vec![atom("bot"); description.arity()]);
    }
    shell.console.say("\n");
    offer_each(shell, layout, &description, debugger)
}

pub(super) fn iso_desc(shell: &Shell, call: &Invocation) -> Response {
    let description = Description::resolve(&shell.grammar(), shell.limits.nesting, |resolver| {
        let identical = GoalKind::Identical(resolver.desc(&call.args[0]), resolver.desc(&call.args[1]));
        (Vec::new(), identical.at(call.args[0].span))
    })?;
    for_each_satisfier(shell, &description, None, |_, _| Ok(Successes::yes()))
}
