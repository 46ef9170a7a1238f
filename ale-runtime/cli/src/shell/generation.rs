//! `gen` in its forms.

use super::solve::{Call, atom, list};
use super::{Flow, Shell, Stop};
use ale_api::session::{NO_GENERATOR, generated_words};
use ale_core::store::Cell;

impl Shell {
    pub(super) fn generate(&mut self, call: &Call) -> Flow {
        let generator = self.grammar.tables().settings.generator.ok_or_else(|| Stop::Error(NO_GENERATOR.into()))?;
        let description = match call.args {
            [term] => self.description(term)?,
            parts => self.internal_description(parts)?,
        };
        let (is_shown, mut trace) = (call.args.len() < 4, self.trace.take());
        self.each_satisfier(&description, &mut |shell, structure| {
            if is_shown {
                shell.show("\nCATEGORY: \n\n", &structure, 0);
                shell.console.say("\n");
            }
            shell.trace = trace.take();
            let mut machine = shell.machine();
            let args = [machine.load(structure.image()), machine.build([Cell::VAR]), machine.build([Cell::NIL])];
            let solved = shell.search(&mut machine, generator, &args, &mut |shell, machine| {
                let words = generated_words(machine, args[1]);
                if !is_shown {
                    return shell.proceed_with(call, 3, &[list(words.iter().map(|word| atom(word)))]);
                }
                shell.console.say(&words.iter().fold("\nSTRING: \n".to_owned(), |text, word| text + word + " "));
                shell.offer(call, "\n\n")
            });
            trace = shell.trace.take();
            solved
        })
    }
}
