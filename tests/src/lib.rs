//! Runs the `aleg` binary as a user would, for the tests beside this library.
//!
//! ```no_run
//! let folder = aleg_tests::Folder::with(&[("g.pl", "bot sub [noun]. dogs ---> noun.")]);
//! assert_eq!(folder.aleg(&["lex", "-g", "g.pl", "--format", "count", "dogs"]).expect(0).stdout, "1\n");
//! ```

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// The workspace's folder.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are inside the workspace")
}

/// The binary that the variable `ALEG` names, or else an up-to-date debug build.
pub fn aleg_path() -> &'static Path {
    static PATH: OnceLock<PathBuf> = OnceLock::new();
    PATH.get_or_init(|| std::env::var_os("ALEG").map_or_else(build_aleg, |path| workspace().join(path)))
}

/// Cargo gives a test only the binaries of its own package.
fn build_aleg() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--package=aleg-codegen", "--bin=aleg", "--message-format=json-render-diagnostics"]);
    // Cargo sets these for a test, and would rebuild whatever watches them.
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CARGO_PKG_")) {
        cargo.env_remove(name);
    }
    let messages = run(cargo.env_remove("CARGO_MANIFEST_DIR").current_dir(workspace()), "").expect(0).json();
    messages.iter().find_map(|message| message["executable"].as_str()).expect("Cargo names the binary").into()
}

/// What a finished process did.
#[derive(Debug)]
pub struct Outcome {
    /// The exit status, unless a signal ended it.
    pub status: Option<i32>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Outcome {
    /// Asserts the exit status.
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error has `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "expected {text:?} in:\n{}", self.stderr);
        self
    }

    /// Each line of standard output as JSON.
    pub fn json(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect("each line is JSON")).collect()
    }
}

/// Runs `command` to its end with `input` on its standard input.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("the program starts");
    let (mut stdin, input) = (child.stdin.take().expect("standard input is piped"), input.as_ref());
    let output = std::thread::scope(|scope| {
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().expect("the program ends")
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Outcome { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// A temporary folder to run commands in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder with these names and contents.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().expect("a temporary folder can be made"));
        files.iter().for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    /// The full path of `name`.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, with any missing folders.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, contents)).expect(name);
    }

    /// Reads a file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    /// A call of `aleg` in this folder, with a cache of its own, to adjust and give to [`run`].
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(aleg_path());
        command.args(arguments).current_dir(self.0.path()).env("ALEG_CACHE", self.path("cache"));
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// Runs `aleg` in this folder, with no input.
    pub fn aleg(&self, arguments: &[&str]) -> Outcome {
        run(&mut self.command(arguments), "")
    }
}
