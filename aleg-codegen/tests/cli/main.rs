//! The commands of a grammar's binary, from end to end, as `aleg COMMAND -g FILE` runs them.
#![cfg(feature = "bin")]

mod answers;
mod first;
mod labels;
mod library;
mod loops;
mod meanings;
mod misses;
mod page;
mod pictures;
mod runs;
mod shell;
mod sourceless;
mod streams;
mod text;
mod trale;

use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const GRAMMAR: &str = "
bot sub [sign, list, number].
list sub [e_list, ne_list]. e_list sub []. ne_list sub [] intro [hd:bot, tl:list].
number sub [one, many]. one sub []. many sub [].
sign sub [noun, verb, clause] intro [num:number]. noun sub []. verb sub []. clause sub [].

dog ---> noun, num:one.    dogs ---> noun, num:many.    bär ---> noun, num:one.
barks ---> verb, num:one.  bark ---> verb, num:many.
subject rule (clause, num:N) ===> cat> (noun, num:N), cat> (verb, num:N).
compound rule (noun, num:N) ===> cat> noun, cat> (noun, num:N).

append([], L, L) if true.
append([H|T], L, [H|U]) if append(T, L, U).
loop if loop.
";

/// A folder with a grammar in it, where commands run.
struct Project(TempDir);

/// What a command that has ended left behind.
#[derive(Debug)]
struct Ended {
    status: i32,
    out: String,
    errors: String,
}

impl Ended {
    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl Project {
    fn new(grammar: &str) -> Self {
        let project = Self(TempDir::new().unwrap());
        project.write("g.pl", grammar);
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_aleg"));
        command.args([args[0], "-g", "g.pl"]).args(&args[1..]).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn feed(&self, args: &[&str], input: impl AsRef<[u8]>) -> Ended {
        let mut child = self.command(args).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        std::thread::spawn(move || stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ended { status: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
    }

    fn run(&self, args: &[&str]) -> Ended {
        self.feed(args, "")
    }
}
