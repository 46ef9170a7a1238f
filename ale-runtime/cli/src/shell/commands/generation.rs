//! `gen` in its forms.

use super::internal::internal_description;
use super::queries::description;
use super::{Invocation, offer};
use crate::shell::answers::{Response, Successes};
use crate::shell::search::{for_each_satisfier, for_each_solution};
use crate::shell::terms::{atom, list};
use crate::shell::watch::Debugger;
use crate::shell::{Interruption, Shell};
use ale_api::loops::diagnose_generation;
use ale_api::session::{NO_GENERATOR, generated_words};
use ale_core::machine::Machine;
use ale_core::store::Cell;

/// The position of `Words` in `gen(Ref, SVs, Iqs, Words)`.
const WORDS: usize = 3;

pub(super) fn generate(shell: &Shell, call: &Invocation, debugger: Option<Debugger>) -> Response {
    let generator =
        shell.grammar().tables().settings.generator.ok_or_else(|| Interruption::Mistake(NO_GENERATOR.into()))?;
    let description = match call.args {
        [term] => description(shell, term)?,
        parts => internal_description(shell, parts)?,
    };
    let binds_words = call.args.len() > WORDS;
    let subject = description.clone();
    for_each_satisfier(shell, &description, None, move |shell, structure| {
        if !binds_words {
            shell.show("\nCATEGORY: \n\n", &structure, 0);
            shell.console.say("\n");
        }
        let mut machine = shell.machine(debugger.as_ref());
        let root = machine.load(structure.image());
        let entries = machine.build([Cell::VAR]);
        let end = machine.build([Cell::NIL]);
        let subject = subject.clone();
        let diagnose = move |machine: &mut Machine, error| diagnose_generation(machine, error, subject.predicates());
        Ok(for_each_solution(
            machine,
            generator,
            &[root, entries, end],
            debugger.clone(),
            diagnose,
            move |shell, machine| {
                let words = generated_words(machine, entries);
                if binds_words {
                    return Ok(Successes::binding(WORDS, [list(words.iter().map(|word| atom(word)))]));
                }
                shell.console.say(&words.iter().fold("\nSTRING: \n".to_owned(), |text, word| text + word + " "));
                offer(shell, "\n\n")
            },
        ))
    })
}
