//! The edges of the latest chart, and the empty categories.

use super::{Invocation, offer};
use crate::shell::answers::{Response, Successes};
use crate::shell::watch::{CREATED, ShownEdge};
use crate::shell::{Interruption, Shell};
use ale_core::chart::EdgeId;

/// Shows an edge, with an action line if the mini-interpreter is on. Tells whether it is still in the chart.
fn inspect(shell: &Shell, id: EdgeId, gap: &str) -> Result<bool, Interruption> {
    shell.latest.with_chart(|chart, _| {
        if !chart.edges().any(|edge| edge == id) {
            return Ok(false);
        }
        let edge = ShownEdge::of_chart(chart.machine, id, 0)?;
        shell.console.say(gap);
        if shell.settings.with(|settings| settings.interp) {
            edge.visit(shell, chart.machine)?;
        } else {
            edge.show(shell, CREATED);
        }
        Ok(true)
    })
}

pub(super) fn between(shell: &Shell, call: &Invocation) -> Response {
    let span = call.number(0)?..call.number(1)?;
    let edges: Vec<EdgeId> = shell.latest.with_chart(|chart, words| {
        if span.is_empty() || span.end > words.len() {
            let message = format!("expected two positions from 0 to {}, the lower one first", words.len());
            return Err(Interruption::Mistake(message));
        }
        Ok(chart.edges().rev().filter(|&id| chart.edge(id).span == span).collect())
    })?;
    shell.console.say(&format!("\nCOMPLETED CATEGORIES SPANNING: {}\n", shell.latest.string(span)));
    Ok(Successes::for_each(edges, |shell, id| {
        if inspect(shell, id, "\n")? && !shell.settings.with(|settings| settings.interp) {
            return offer(shell, "\n");
        }
        Ok(Successes::None)
    }))
}

pub(super) fn numbered(shell: &Shell, call: &Invocation) -> Response {
    let index = call.number(0)?;
    let found = shell.latest.with_chart(|chart, _| {
        Ok(chart.edges().find(|id| id.index() == Some(index)).map(|id| (id, chart.edge(id).span)))
    })?;
    let Some((id, span)) = found else { return Ok(Successes::None) };
    shell.console.say(&format!("\nCOMPLETED CATEGORY SPANNING: {}\n", shell.latest.string(span)));
    inspect(shell, id, "").map(Successes::yes_if)
}

pub(super) fn empties(shell: &Shell, _: &Invocation) -> Response {
    let grammar = shell.grammar();
    let closure = grammar.tables().closure(shell.settings.with(|settings| settings.subsumption));
    let indexes: Vec<_> =
        (0..).zip(&closure.empties).filter(|(_, empty)| !empty.subsumed).map(|(index, _)| index).collect();
    let mut machine = shell.machine(None);
    Ok(Successes::for_each(indexes, move |shell, index| {
        machine.reset();
        let empty = ShownEdge::of_chart(&mut machine, EdgeId::of_empty(index), 0)?;
        if shell.settings.with(|settings| settings.interp) {
            empty.visit_empty(shell, &mut machine, &format!("EMPTY CATEGORY: e{index}"))?;
            return Ok(Successes::None);
        }
        shell.show("\nEMPTY CATEGORY: \n", &empty.structure, 4);
        offer(shell, "\n\n")
    }))
}
