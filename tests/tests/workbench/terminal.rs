//! The shell on a pseudo-terminal.

use crate::folder;
use aleg_tests::Folder;
use rexpect::error::Error;
use rexpect::session::{PtySession, spawn_command};

fn start(folder: &Folder) -> Result<PtySession, Error> {
    let mut command = folder.command(&["shell", "-g", "g.pl", "--max-inferences", "1000000000000", "--max-time", "1h"]);
    command.env("XDG_STATE_HOME", folder.path("state")).env("TERM", "xterm");
    let mut terminal = spawn_command(command, Some(60_000))?;
    terminal.exp_string("| ?- ")?;
    Ok(terminal)
}

/// Presses `keys`, and waits for each of `replies` in turn.
fn press(terminal: &mut PtySession, keys: &str, replies: &[&str]) -> Result<(), Error> {
    terminal.send(keys)?;
    terminal.flush()?;
    replies.iter().try_for_each(|reply| terminal.exp_string(reply).map(drop))
}

#[test]
fn editing_answers_interrupts_and_history() -> Result<(), Error> {
    let folder = folder();
    let terminal = &mut start(&folder)?;
    press(terminal, "show_ty\t mea\t.\r", &["TYPE: meaning", "| ?- "])?;
    press(terminal, "rec [dogs,ru\t].\r", &["0 dogs 1 run 2", "ANOTHER?"])?;
    press(terminal, "n\r", &["yes", "| ?- "])?;
    press(terminal, "rec [dogs,run].\r", &["ANOTHER?"])?;
    press(terminal, "show_type pl.\r", &["yes", "TYPE: pl", "| ?- "])?;
    press(terminal, "query either(X).\r", &["either(sg)", "ANOTHER?"])?;
    press(terminal, "y.\r", &["either(pl)", "ANOTHER?"])?;
    press(terminal, "\x03", &["Execution aborted", "| ?- "])?;
    press(terminal, "query prolog((X is 6 * 7, write(X), nl)), loop.\r", &["42"])?;
    press(terminal, "\x03", &["Execution aborted", "| ?- "])?;
    press(terminal, "dquery either(pl).\r", &["either/1? "])?;
    press(terminal, "s\r", &["Exit: resolve goal, either/1? "])?;
    press(terminal, "a\r", &["Execution aborted", "| ?- "])?;
    press(terminal, "sub_type(number,\r", &["|    "])?;
    press(terminal, "sg).\r", &["yes", "| ?- "])?;
    press(terminal, "show_type sg.\r", &["TYPE: sg", "| ?- "])?;
    press(terminal, "\x04", &[])?;
    terminal.exp_eof()?;
    assert!(folder.read("state/aleg/history").contains("rec [dogs,run]."));

    let terminal = &mut start(&folder)?;
    press(terminal, "\x1b[A\r", &["TYPE: sg", "| ?- "])?;
    press(terminal, "halt.\r", &[])?;
    terminal.exp_eof().map(drop)
}

#[test]
fn trales_flag_shows_every_answer_without_asking() -> Result<(), Error> {
    let folder = Folder::with(&[("g.pl", ":- ale_flag(another, _, 0).  bot sub [first, second].")]);
    let terminal = &mut start(&folder)?;
    press(terminal, "mgsat (first ; second).\r", &["ANOTHER?  y.", "second", "ANOTHER?  y.", "no", "| ?- "])?;
    press(terminal, "ale_flag(another, _, query).\r", &["yes", "| ?- "])?;
    press(terminal, "mgsat (first ; second).\r", &["ANOTHER?"])?;
    press(terminal, "n\r", &["yes", "| ?- "])?;
    press(terminal, "halt.\r", &[])?;
    terminal.exp_eof().map(drop)
}
