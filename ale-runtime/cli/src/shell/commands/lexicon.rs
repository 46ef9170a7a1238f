//! Showing and changing the lexicon.

use super::{Invocation, offer};
use crate::shell::answers::{Response, Successes};
use crate::shell::terms::variable;
use crate::shell::{Interruption, Shell};
use ale_api::Structure;
use ale_api::interface::TraleInterface;
use ale_api::session::{entries_of, load_entry};
use ale_syntax::{Name, Source, decode};
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

/// Reads a file of entries, whose name can lack `.pl`.
pub(crate) fn read_entries(path: &Path) -> Result<Source, String> {
    let mut completed = path.as_os_str().to_owned();
    completed.push(".pl");
    let completed =
        Some(std::path::PathBuf::from(completed)).filter(|completed| !path.is_file() && completed.is_file());
    let path = completed.as_deref().unwrap_or(path);
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
    Ok(Source::new(path.to_string_lossy(), decode(&bytes)))
}

fn entries(shell: &Shell, word: &str) -> Result<Vec<u32>, Interruption> {
    let grammar = shell.grammar();
    if let Some(error) = ale_api::Error::unsatisfiable_word(&grammar, word) {
        return Err(error.into());
    }
    let entries = entries_of(grammar.tables(), word);
    if entries.is_empty() { Err(Interruption::unknown("word", word, grammar.words())) } else { Ok(entries) }
}

fn show_entry(shell: &Shell, entry: u32) -> Result<(), Interruption> {
    let mut machine = shell.machine(None);
    let root = load_entry(&mut machine, entry)?;
    shell.show(
        &format!("\nWORD: {}\nENTRY: \n", machine.tables().lexicon.word_of(entry).to_owned()),
        &Structure::take(&mut machine, &[root])?,
        0,
    );
    Ok(())
}

pub(super) fn lex(shell: &Shell, call: &Invocation) -> Response {
    let lexicon = shell.grammar().tables().lexicon.clone();
    let session = shell.grammar().session();
    let entries = match variable(&call.args[0]) {
        // `lex Kim.` means the word, but `lex W.` means every word.
        Some(name) => match session.spelling(name).filter(|_| name.chars().count() > 1) {
            Some(word) => entries(shell, &word)?,
            None => (TraleInterface::of(shell.grammar().tables()).token_count..lexicon.entry_count() as u32).collect(),
        },
        None => {
            let word = call.constant(0)?;
            entries(shell, session.spelling(&word).as_deref().unwrap_or(&word))?
        }
    };
    Ok(Successes::for_each(entries, move |shell, entry| {
        // What follows the command may have changed the lexicon.
        if !Arc::ptr_eq(&lexicon, &shell.grammar().tables().lexicon) {
            return Ok(Successes::None);
        }
        show_entry(shell, entry)?;
        offer(shell, "\n\n")
    }))
}

pub(super) fn export_words(shell: &Shell, call: &Invocation) -> Response {
    let delimiter = call.constant(1)?;
    let grammar = shell.grammar();
    let mut words: Vec<_> = grammar.words().collect();
    words.sort_unstable();
    let text: String = words.into_iter().flat_map(|word| [word, &delimiter]).collect();
    match &*call.constant(0)? {
        "user_output" | "user" => shell.console.say(&text),
        "user_error" => _ = std::io::stderr().write_all(ale_api::text::visible(&text).as_bytes()),
        _ => return Err(Interruption::Mistake("the stream must be `user_output` or `user_error`".into())),
    }
    Ok(Successes::yes())
}

pub(super) fn update_lex(shell: &Shell, call: &Invocation) -> Response {
    let source = read_entries(Path::new(&*call.constant(0)?)).map_err(Interruption::Mistake)?;
    let grammar = ale_api::session::update::update_lex(&mut shell.machine(None), &source)?;
    shell.set_grammar(grammar);
    Ok(Successes::yes())
}

/// `retract_lex/1` and `retractall_lex/1`. Nothing is removed unless the command gets to its end.
pub(super) fn retract_lex(shell: &Shell, call: &Invocation) -> Response {
    let words: Vec<Name> = call.constants(0)?;
    let entries = words.iter().map(|word| entries(shell, word)).collect::<Result<Vec<_>, _>>()?;
    let mut retracted = Vec::new();
    for entry in entries.concat() {
        if call.name == "retract_lex" {
            show_entry(shell, entry)?;
            shell.console.say("\n");
            if !matches!(shell.console.reply("RETRACT? ")?.as_deref(), Some("y" | "yes")) {
                continue;
            }
        }
        retracted.push(entry);
    }
    shell.set_grammar(shell.grammar().without_entries(&retracted));
    Ok(Successes::yes())
}
