//! The shell's input and output: a line editor on a terminal, and otherwise a transcript of standard input.

mod complete;
mod extent;

use super::Interruption;
use super::state::Shared;
use ale_api::Grammar;
use ale_api::text::visible;
use ale_syntax::{compose, decode};
use complete::GrammarNames;
use etcetera::base_strategy::{BaseStrategy, Windows, Xdg};
use extent::{QueryExtent, first_query};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;

const HISTORY_LENGTH: usize = 1000;

/// The shell's input and output. Its clones share them.
#[derive(Clone)]
pub(crate) struct Console {
    state: Shared<ConsoleState>,
}

#[derive(Default)]
struct ConsoleState {
    editor: Option<Editor<GrammarNames, FileHistory>>,
    /// What has been read beyond the last query.
    unread: String,
    /// Why the output cannot be written any more.
    failure: Option<io::Error>,
    is_mid_line: bool,
    has_shown_errors: bool,
}

/// Where the history is kept: under the user's state directory.
fn history_file() -> Option<PathBuf> {
    let folder = if cfg!(windows) && std::env::var_os("XDG_STATE_HOME").is_none() {
        // Windows has no state directory; this one is `%LOCALAPPDATA%`.
        Windows::new().ok()?.cache_dir()
    } else {
        Xdg::new().ok()?.state_dir()?
    };
    Some(folder.join("aleg/history"))
}

impl Console {
    /// Edits lines and keeps a history if standard input is a terminal.
    pub(crate) fn open() -> Self {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH).ok();
        let config = config.filter(|_| io::stdin().is_terminal());
        let mut editor = config.and_then(|config| Editor::with_config(config.build()).ok());
        if let (Some(editor), Some(file)) = (&mut editor, history_file()) {
            _ = editor.load_history(&file);
        }
        Self { state: Shared::new(ConsoleState { editor, ..ConsoleState::default() }) }
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.state.with(|state| state.editor.is_some())
    }

    /// Completes the names of `grammar` from now on.
    pub(crate) fn complete_with(&self, grammar: &Grammar) {
        self.state.with(|state| {
            if let Some(editor) = &mut state.editor {
                editor.set_helper(Some(GrammarNames { grammar: grammar.clone() }));
            }
        });
    }

    pub(crate) fn say(&self, text: &str) {
        let mut out = io::stdout().lock();
        let written = out.write_all(visible(text).as_bytes()).and_then(|()| out.flush());
        self.state.with(|state| {
            state.failure = state.failure.take().or(written.err());
            if !text.is_empty() {
                state.is_mid_line = !text.ends_with('\n');
            }
        });
    }

    /// Ends the line, if it has anything on it.
    pub(crate) fn start_line(&self) {
        if self.state.with(|state| state.is_mid_line) {
            self.say("\n");
        }
    }

    pub(crate) fn show_error(&self, message: &str) {
        self.state.with(|state| state.has_shown_errors = true);
        self.say("\n");
        _ = writeln!(io::stderr(), "error: {}", visible(message));
        self.say("\n");
    }

    pub(crate) fn take_failure(&self) -> Option<io::Error> {
        self.state.with(|state| state.failure.take())
    }

    pub(crate) fn has_shown_errors(&self) -> bool {
        self.state.with(|state| state.has_shown_errors)
    }

    /// The next query, which can span lines, or `None` at the end of the input.
    pub(crate) fn query(&self, prompt: &str) -> Result<Option<String>, Interruption> {
        let Some(query) = self.state.with(|state| state.query(prompt))? else { return Ok(None) };
        if !self.is_terminal() {
            self.say(&format!("{prompt}{query}\n"));
        }
        Ok(Some(query))
    }

    /// The reply to a prompt at the start of a line, without its full stop, or `None` at the end of the input.
    pub(crate) fn reply(&self, prompt: &str) -> Result<Option<String>, Interruption> {
        let reply = self.state.with(|state| state.line(prompt))?;
        if !self.is_terminal() {
            self.say(&format!("{prompt}{}\n", reply.as_deref().unwrap_or("")));
        }
        Ok(reply.map(|reply| bare(&reply).to_owned()))
    }

    /// Whether another answer is wanted. Without a terminal it always is, and `yes` is shown as the reply.
    pub(crate) fn wants_more(&self, prompt: &str, yes: &str) -> Result<bool, Interruption> {
        if self.is_terminal() {
            return self.state.with(|state| state.wants_more(prompt));
        }
        self.assume(prompt, yes)
    }

    /// Shows `yes` as the reply to a prompt, without asking.
    pub(crate) fn assume(&self, prompt: &str, yes: &str) -> Result<bool, Interruption> {
        self.say(&format!("{prompt}{yes}"));
        if self.state.with(|state| state.failure.is_some()) { Err(Interruption::Halt) } else { Ok(true) }
    }
}

/// A line of a script. One zero among other bytes does not make it UTF-16.
fn decode_line(bytes: &[u8]) -> String {
    const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
    const LONGEST_UTF16_WITH_ONE_ZERO: usize = 3;
    let has_stray_zero =
        bytes.iter().filter(|&&byte| byte == 0).count() == 1 && bytes.len() > LONGEST_UTF16_WITH_ONE_ZERO;
    if has_stray_zero { decode(&[UTF8_MARK, bytes].concat()) } else { decode(bytes) }
}

/// A reply without its full stop.
fn bare(reply: &str) -> &str {
    reply.trim().trim_end_matches('.').trim_end()
}

impl ConsoleState {
    /// Asks whether to go on. A reply that is neither yes nor no is kept as the next query.
    fn wants_more(&mut self, prompt: &str) -> Result<bool, Interruption> {
        let reply = self.line(prompt)?.unwrap_or_default();
        let word = bare(&reply).to_lowercase();
        let is_yes = matches!(&*word, "y" | "yes" | ";");
        if !is_yes && word.chars().count() > 1 && word != "no" {
            self.unread.extend([&reply, "\n"]);
        }
        Ok(is_yes)
    }

    /// A line without its end, or `None` at the end of the input. Only a terminal shows the prompt.
    fn line(&mut self, prompt: &str) -> Result<Option<String>, Interruption> {
        if self.failure.is_some() {
            return Err(Interruption::Halt);
        }
        let Some(editor) = &mut self.editor else {
            let mut bytes = Vec::new();
            let count = io::stdin().lock().read_until(b'\n', &mut bytes).unwrap_or(0);
            return Ok((count > 0).then(|| decode_line(&bytes).trim_end_matches('\n').to_owned()));
        };
        match editor.readline(&*visible(prompt)) {
            Ok(line) => Ok(Some(compose(&line).into_owned())),
            Err(ReadlineError::Interrupted) => Err(Interruption::Abort),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => Err(Interruption::Abort),
            Err(_) => Ok(None),
        }
    }

    /// Reads up to the end of a query, and adds it to the history.
    fn query(&mut self, prompt: &str) -> Result<Option<String>, Interruption> {
        let mut text = std::mem::take(&mut self.unread);
        let extent = loop {
            match first_query(&text) {
                QueryExtent::Finished { start, end } => break start..end,
                _ if self.editor.is_some() && matches!(text.trim(), "help" | "halt" | "quit" | "exit") => {
                    break 0..text.len();
                }
                QueryExtent::Unfinished { start } => match self.line("|    ")? {
                    Some(line) => text.extend([&line, "\n"]),
                    None => break start..text.len(),
                },
                QueryExtent::Blank => {
                    let Some(line) = self.line(prompt)? else { return Ok(None) };
                    // Only a comment that may be unfinished has to be looked at again.
                    if !text.contains("/*") {
                        text.clear();
                    }
                    text.extend([&line, "\n"]);
                }
            }
        };
        self.unread = text.split_off(extent.end);
        let query = text[extent].trim().to_owned();
        if let Some(editor) = &mut self.editor {
            // A history that cannot be kept is no reason to stop.
            _ = editor.add_history_entry(&query);
            if let Some(file) = history_file() {
                _ = file.parent().map(std::fs::create_dir_all);
                _ = editor.append_history(&file);
            }
        }
        Ok(Some(query))
    }
}
