//! Showing the rules of a TDL grammar, which are structures and have no descriptions.

use super::layout::ClauseLayout;
use super::{Invocation, offer};
use crate::shell::answers::{Response, Successes};
use crate::shell::terms::{atom, variable};
use crate::shell::{Interruption, Shell};
use ale_api::Structure;
use ale_forest::Rulebook;

/// `rule` and `lex_rule`.
pub(super) fn show(shell: &Shell, call: &Invocation, book: &Rulebook) -> Response {
    let grammar = shell.grammar();
    let names = || grammar.tables().rules.iter().map(|rule| &*rule.name);
    let wanted = if variable(&call.args[0]).is_some() { None } else { Some(call.constant(0)?.to_lowercase()) };
    let is_wanted = |name: &&str| wanted.as_ref().is_none_or(|wanted| wanted == name);
    let rules = names().zip(&book.rules).filter(|(name, _)| is_wanted(name));
    let rules: Vec<_> = rules.map(|(name, rule)| (name.to_owned(), rule.clone())).collect();
    if let Some(wanted) = wanted.as_ref().filter(|_| rules.is_empty()) {
        return Err(Interruption::unknown("rule", wanted, names()));
    }
    Ok(Successes::for_each(rules, |shell, (name, rule)| {
        let mut layout = ClauseLayout::default();
        layout.text(&format!("\nRULE: {name}\n\nMOTHER: \n\n  ")).node(&atom("bot")).text("\n\nDAUGHTERS: ");
        for _ in 0..rule.arity() {
            layout.text("\n\nCAT  ").node(&atom("bot"));
        }
        let mut machine = shell.machine(None);
        let record = machine.load(&rule.image);
        let parts: Vec<_> = (0..=rule.arity() as u32).map(|slot| record.slot(slot)).collect();
        let structure = Structure::take(&mut machine, &parts)?;
        shell.console.say(&shell.settings.with(|settings| layout.fill(&structure, &settings.style)));
        offer(shell, "\n\n")
    }))
}
