//! Showing and changing the lexicon.

use super::bindings::variable;
use super::signature::any;
use super::solve::{Call, unknown};
use super::{Flow, Shell, Stop};
use ale_api::{Grammar, Structure};
use ale_syntax::{Name, Source, decode};
use std::io::Write;
use std::path::Path;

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

impl Shell {
    fn entries(&self, word: &str) -> Result<Vec<u32>, Stop> {
        let entries: Vec<u32> = self.grammar.tables().lexicon.entries(word).collect();
        if entries.is_empty() { Err(unknown("word", word, self.grammar.words())) } else { Ok(entries) }
    }

    fn show_entry(&mut self, entry: u32) -> Result<(), Stop> {
        let mut machine = self.machine();
        let root = machine.load_entry(entry);
        self.show(
            &format!("\nWORD: {}\nENTRY: \n", machine.tables().lexicon.word_of(entry).to_owned()),
            &Structure::take(&mut machine, &[root])?,
            0,
        );
        Ok(())
    }

    pub(super) fn lex(&mut self, call: &Call) -> Flow {
        let lexicon = self.grammar.tables().lexicon.clone();
        let entries = match variable(&call.args[0]) {
            Some(_) => (0..lexicon.entry_count() as u32).collect::<Vec<_>>(),
            // ALE shows the newest first.
            None => self.entries(&call.constant(0)?)?,
        };
        // What follows the command may have changed the lexicon.
        any(entries, |entry| {
            if !std::sync::Arc::ptr_eq(&lexicon, &self.grammar.tables().lexicon) {
                return Ok(false);
            }
            self.show_entry(entry)?;
            self.offer(call, "\n\n")
        })
    }

    pub(super) fn export_words(&mut self, call: &Call) -> Flow {
        let (mut words, delimiter) = (self.grammar.words().collect::<Vec<_>>(), call.constant(1)?);
        words.sort_unstable();
        let text: String = words.into_iter().flat_map(|word| [word, &delimiter]).collect();
        match &*call.constant(0)? {
            "user_output" | "user" => self.console.say(&text),
            "user_error" => _ = std::io::stderr().write_all(text.as_bytes()),
            _ => return Err(Stop::Error("the stream must be `user_output` or `user_error`".into())),
        }
        self.proceed(call)
    }

    /// Goes on with a grammar that has the same signature.
    pub(super) fn amend(&mut self, grammar: Grammar) {
        self.console.complete_with(&grammar);
        self.grammar = grammar;
    }

    pub(super) fn update_lex(&mut self, call: &Call) -> Flow {
        let source = read_entries(Path::new(&*call.constant(0)?)).map_err(Stop::Error)?;
        let grammar =
            self.drive(&mut self.machine(), |machine| ale_api::session::update::update_lex(machine, &source))?;
        self.amend(grammar);
        self.proceed(call)
    }

    /// `retract_lex/1` and `retractall_lex/1`. Nothing is removed unless the command gets to its end.
    pub(super) fn retract_lex(&mut self, call: &Call) -> Flow {
        let words: Vec<Name> = call.constants(0)?;
        let entries = words.iter().map(|word| self.entries(word)).collect::<Result<Vec<_>, _>>()?;
        let mut retracted = Vec::new();
        for entry in entries.concat() {
            if call.name == "retract_lex" {
                self.show_entry(entry)?;
                self.console.say("\n");
                if !matches!(self.console.reply("RETRACT? ")?.as_deref(), Some("y" | "yes")) {
                    continue;
                }
            }
            retracted.push(entry);
        }
        self.amend(self.grammar.with_entries(&retracted, Vec::new()));
        self.proceed(call)
    }
}
