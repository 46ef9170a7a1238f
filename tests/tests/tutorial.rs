//! The tutorial's files are saved as it says, and each of its console blocks shows what the commands print.
#![cfg(unix)]

use aleg_tests::{Folder, aleg_path, run, workspace};
use std::process::Command;

/// The last line of an output that the page cuts short.
const ELISION: &str = "...";

#[test]
fn every_command_prints_what_the_tutorial_shows() {
    let page = std::fs::read_to_string(workspace().join("docs/tutorial.md")).unwrap();
    let folder = Folder::with(&[]);
    let parts: Vec<&str> = page.split("```").collect();
    let mut commands = 0;
    for [prose, block] in parts.as_chunks::<2>().0 {
        let (language, text) = block.split_once('\n').unwrap();
        match language {
            "prolog" | "text" => folder.write(file_name(prose), text),
            "console" => {
                for exchange in format!("\n{text}").split("\n$ ").skip(1) {
                    check(&folder, exchange);
                    commands += 1;
                }
            }
            _ => assert_eq!(language, "rust"),
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
    for grammar in ["pets.pl", "forms.pl", "meanings.pl"] {
        assert_eq!(folder.aleg(&["check", grammar]).expect(0).stderr, "");
    }
}

/// The name under which `prose` says to save the block after it.
fn file_name(prose: &str) -> &str {
    let (_, rest) = prose.rsplit_once("this as `").expect("the page names the file");
    rest.split('`').next().unwrap()
}

/// Runs the first line of `exchange`, and compares its output with the others.
fn check(folder: &Folder, exchange: &str) {
    let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("aleg() {{ \"$ALEG\" \"$@\" 2>&1; }}; {command}")).env("ALEG", aleg_path());
    let output = run(shell.current_dir(folder.path("")).env_remove("CLICOLOR_FORCE"), "").stdout;
    let mut printed: Vec<&str> = output.trim_end().lines().map(str::trim_end).collect();
    let mut shown: Vec<&str> = shown.trim_end().lines().collect();
    if shown.pop_if(|line| *line == ELISION).is_some() {
        printed.truncate(shown.len());
    }
    assert_eq!(printed, shown, "{command}");
}
