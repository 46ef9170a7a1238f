//! The shell's input and output: a line editor on a terminal, and otherwise a transcript of standard input.

use super::Stop;
use super::complete::Names;
use ale_api::Grammar;
use ale_syntax::{compose, decode};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;

#[derive(Default)]
pub(super) struct Console {
    editor: Option<Editor<Names, FileHistory>>,
    /// What has been read beyond the last query.
    unread: String,
    /// Whether nothing reads the output any more.
    closed: bool,
    is_mid_line: bool,
}

/// Where the history is kept: under the user's state directory.
fn history_file() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = folder("XDG_STATE_HOME").or_else(|| folder("LOCALAPPDATA"));
    Some(state.or_else(|| Some(folder("HOME")?.join(".local/state")))?.join("aleg/history"))
}

/// Where the first query in `text` starts, and where it ends if it does: after a full stop, or at an unclosed quote.
fn first_query(text: &str) -> (Option<usize>, Option<usize>) {
    let (mut start, mut at) = (None, 0);
    while let Some(c) = text[at..].chars().next() {
        let (before, rest) = (&text[..at], &text[at + c.len_utf8()..]);
        let is_comment = c == '%' || (c == '/' && rest.starts_with('*'));
        if !is_comment && !c.is_whitespace() {
            start.get_or_insert(at);
        }
        at += c.len_utf8();
        match c {
            '%' => at += rest.find('\n').unwrap_or(rest.len()),
            '/' if is_comment => at += rest[1..].find("*/").map_or(rest.len(), |end| end + 3),
            '\'' if before.strip_suffix('0').is_some_and(|before| !before.ends_with(char::is_alphanumeric)) => {
                at += rest.chars().next().map_or(0, char::len_utf8);
            }
            '\'' | '"' => {
                let mut escaped = false;
                let end = rest.find(|next| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = next == '\\';
                        next == c || next == '\n'
                    }
                });
                at += end.map_or(rest.len(), |end| end + 1);
                if text[..at].ends_with('\n') {
                    return (start, Some(at - 1));
                }
            }
            '.' if !before.ends_with('.') && rest.starts_with(|next: char| next.is_whitespace() || next == '%') => {
                return (start, Some(at));
            }
            _ => {}
        }
    }
    (start, None)
}

impl Console {
    /// Edits lines and keeps a history if standard input is a terminal.
    pub(super) fn open() -> Self {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000).ok();
        let config = config.filter(|_| io::stdin().is_terminal());
        let mut editor = config.and_then(|config| Editor::with_config(config.build()).ok());
        if let (Some(editor), Some(file)) = (&mut editor, history_file()) {
            _ = editor.load_history(&file);
        }
        Self { editor, ..Self::default() }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    /// Completes the names of `grammar` from now on.
    pub(super) fn complete_with(&mut self, grammar: &Grammar) {
        self.editor.iter_mut().for_each(|editor| editor.set_helper(Some(Names(grammar.clone()))));
    }

    pub(super) fn say(&mut self, text: &str) {
        let mut out = io::stdout().lock();
        self.closed |= out.write_all(text.as_bytes()).and_then(|()| out.flush()).is_err();
        self.is_mid_line = text.chars().next_back().map_or(self.is_mid_line, |last| last != '\n');
    }

    /// Ends the line, if it has anything on it.
    pub(super) fn start_line(&mut self) {
        self.say(if self.is_mid_line { "\n" } else { "" });
    }

    /// A line without its end, or `None` at the end of the input. Only a terminal shows the prompt.
    fn line(&mut self, prompt: &str) -> Result<Option<String>, Stop> {
        if self.closed {
            return Err(Stop::Halt);
        }
        let Some(editor) = &mut self.editor else {
            let mut bytes = Vec::new();
            let count = io::stdin().lock().read_until(b'\n', &mut bytes).unwrap_or(0);
            return Ok((count > 0).then(|| decode(&bytes).trim_end_matches('\n').to_owned()));
        };
        match editor.readline(prompt) {
            Ok(line) => Ok(Some(compose(&line).into_owned())),
            Err(ReadlineError::Interrupted) => Err(Stop::Abort),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => Err(Stop::Abort),
            Err(_) => Ok(None),
        }
    }

    /// The next query, which can span lines, or `None` at the end of the input.
    pub(super) fn query(&mut self, prompt: &str) -> Result<Option<String>, Stop> {
        let mut text = std::mem::take(&mut self.unread);
        let (start, end) = loop {
            let start = match first_query(&text) {
                (Some(start), Some(end)) => break (start, end),
                (start, _) => start,
            };
            if self.is_terminal() && matches!(text.trim(), "help" | "halt") {
                break (0, text.len());
            }
            match (self.line(if start.is_some() { "|    " } else { prompt })?, start) {
                (Some(line), None) if !text.contains("/*") => text = line + "\n",
                (Some(line), _) => text.extend([&line, "\n"]),
                (None, Some(start)) => break (start, text.len()),
                (None, None) => return Ok(None),
            }
        };
        let query = text[start..end].trim().to_owned();
        self.unread = text.split_off(end);
        match &mut self.editor {
            None => self.say(&format!("{prompt}{query}\n")),
            Some(editor) => {
                // A history that cannot be kept is no reason to stop.
                _ = editor.add_history_entry(&query);
                if let Some(file) = history_file() {
                    _ = file.parent().map(std::fs::create_dir_all);
                    _ = editor.append_history(&file);
                }
            }
        }
        Ok(Some(query))
    }

    /// The reply to a prompt at the start of a line, without its full stop, or `None` at the end of the input.
    pub(super) fn reply(&mut self, prompt: &str) -> Result<Option<String>, Stop> {
        let reply = self.line(prompt)?;
        if !self.is_terminal() {
            self.say(&format!("{prompt}{}\n", reply.as_deref().unwrap_or("")));
        }
        Ok(reply.map(|reply| reply.trim().trim_end_matches('.').trim_end().to_owned()))
    }

    /// Whether another answer is wanted. Without a terminal it always is, and `yes` is shown as the reply.
    pub(super) fn wants_more(&mut self, prompt: &str, yes: &str) -> Result<bool, Stop> {
        if self.is_terminal() {
            return Ok(matches!(self.reply(prompt)?.as_deref(), Some("y" | "yes" | ";")));
        }
        self.say(&format!("{prompt}{yes}"));
        if self.closed { Err(Stop::Halt) } else { Ok(true) }
    }
}

#[cfg(test)]
mod tests {
    use super::first_query;

    #[test]
    fn a_query_ends_at_a_full_stop_outside_quotes_and_comments() {
        let query = |text: &'static str| match first_query(text) {
            (Some(start), Some(end)) => Some(&text[start..end]),
            _ => None,
        };
        assert_eq!(query("% a. b\n/* c. */ lex 'Mr. \\'X'. halt.\n"), Some("lex 'Mr. \\'X'."));
        assert_eq!(query("X =.. [f,1.5,0'.,0'a].\n"), Some("X =.. [f,1.5,0'.,0'a]."));
        assert_eq!(query("rec [don't].\nhalt.\n"), Some("rec [don't]."));
        assert_eq!(query("gen((s,\n"), None);
    }
}
