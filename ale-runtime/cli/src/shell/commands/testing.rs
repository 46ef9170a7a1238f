//! TRALE's `test` and `testt`.

use super::Invocation;
use super::parsing::{parses, show_string};
use super::queries::description;
use crate::shell::answers::{Response, Successes};
use crate::shell::{Interruption, Shell};
use ale_api::TestReport;
use ale_api::suite::items::{self, Item};

/// The items that the argument names: `all`, a number, or a list of numbers.
fn chosen(shell: &Shell, call: &Invocation) -> Result<Vec<Item>, Interruption> {
    let all = items::of_grammar(&shell.grammar());
    if all.is_empty() {
        shell.require_source("its test items")?;
        return Err(Interruption::Mistake("the grammar has no test items".into()));
    } else if call.args[0].is_atom("all") {
        return Ok(all);
    }
    let mut chosen = Vec::new();
    for number in call.constants(0)? {
        let earlier = chosen.len();
        chosen.extend(all.iter().filter(|item| item.place.split(' ').nth(1) == Some(&number)).cloned());
        if chosen.len() == earlier {
            return Err(Interruption::Mistake(format!("there is no test item {number}")));
        }
    }
    Ok(chosen)
}

pub(super) fn test(shell: &Shell, call: &Invocation) -> Response {
    let mut session = shell.grammar().session();
    *session.machine() = shell.machine(None);
    // A session forgets a cancellation at the start of each sentence, and here it must end them all.
    session.machine().canceller = Default::default();
    let mut report = TestReport { results: Vec::new() };
    for item in chosen(shell, call)? {
        if shell.canceller.take() {
            return Err(Interruption::Abort);
        }
        let words = session.try_tokenize(&item.sentence);
        let result = session.test(&item, words.clone(), None);
        if call.name == "test" && result.parses() > Some(0) {
            let (words, root) = (words?, item.description.as_ref().map(|term| description(shell, term)).transpose()?);
            show_string(shell, &words);
            parses(shell, &words, root.as_ref(), None)?.iter().try_for_each(|parse| shell.show_parse(parse))?;
            shell.console.say("\n");
        }
        shell.console.say(&format!("{result}\n"));
        report.results.push(result);
    }
    shell.console.say(&format!("{}\n", report.summary()));
    Ok(Successes::yes())
}
