//! `gen` in its forms.

use super::internal::internal_description;
use super::queries::description;
use super::{Invocation, offer};
use crate::shell::answers::{Response, Successes};
use crate::shell::search::{for_each_satisfier, for_each_solution};
use crate::shell::terms::{atom, list};
use crate::shell::watch::Debugger;
use crate::shell::{Interruption, Shell};
use ale_api::Structure;
use ale_api::loops::diagnose_generation;
use ale_api::session::{NO_GENERATOR, generated_words};
use ale_core::machine::Machine;
use ale_core::store::Cell;

pub(super) fn generate(shell: &Shell, call: &Invocation, debugger: Option<Debugger>) -> Response {
    let generator =
        shell.grammar().tables().settings.generator.ok_or_else(|| Interruption::Mistake(NO_GENERATOR.into()))?;
    // `gen/2` and `gen/4` end in `Words`.
    let words_position = Some(call.args.len() - 1).filter(|last| last % 2 == 1);
    let description = match call.args {
        [_] | [_, _] if call.structure.is_some() => description(shell, &atom("bot"))?,
        [term] | [term, _] => description(shell, term)?,
        parts => internal_description(shell, parts)?,
    };
    let subject = description.clone();
    let sentences = move |shell: &Shell, structure: Structure| {
        if words_position.is_none() {
            shell.show("\nCATEGORY: \n\n", &structure, 0);
            shell.console.say("\n");
        }
        let mut machine = shell.machine(debugger.as_ref());
        let root = machine.load(structure.image());
        let entries = machine.build([Cell::VAR]);
        let end = machine.build([Cell::NIL]);
        let subject = subject.clone();
        let diagnose = move |machine: &mut Machine, error| diagnose_generation(machine, error, subject.predicates());
        let visit = move |shell: &Shell, machine: &mut Machine| {
            let words = generated_words(machine, entries);
            if let Some(position) = words_position {
                return Ok(Successes::binding(position, [list(words.iter().map(|word| atom(word)))]));
            }
            shell.console.say(&words.iter().fold("\nSTRING: \n".to_owned(), |text, word| text + word + " "));
            offer(shell, "\n\n")
        };
        Ok(for_each_solution(machine, generator, &[root, entries, end], debugger.clone(), diagnose, visit))
    };
    match &call.structure {
        Some(structure) => sentences(shell, structure.clone()),
        None => for_each_satisfier(shell, &description, None, sentences),
    }
}
