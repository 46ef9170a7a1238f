//! Runs Cargo.

use crate::arguments::BinaryOptions;
use crate::{Result, ToolFailure, cannot};
use indicatif::ProgressBar;
use serde_json::Value;
use std::env;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const MISSING: &str = "`aleg build` needs Cargo and the Rust compiler, and found no `cargo` that runs
help: install Rust with rustup or your system's package manager, or name the program in CARGO
help: every command also works without Rust, as in `aleg parse -g FILE`";

/// How much of Cargo's complaint is shown. An error in generated code can quote a very long line.
const MOST_LINES: usize = 60;
const MOST_COLUMNS: usize = 200;

pub struct Cargo {
    program: PathBuf,
    /// What `cargo -vV` says, which identifies the toolchain.
    pub version: String,
}

impl Cargo {
    /// The Cargo that runs in `folder`: the one in `CARGO`, else on the path, else where rustup puts it.
    pub fn find(folder: &Path) -> Result<Self> {
        let candidates = match env::var_os("CARGO") {
            Some(program) => vec![program.into()],
            None => {
                ["cargo".into()].into_iter().chain(env::home_dir().map(|home| home.join(".cargo/bin/cargo"))).collect()
            }
        };
        let mut complaint = String::new();
        for program in candidates {
            match Command::new(&program).arg("-vV").current_dir(folder).output() {
                Ok(output) if output.status.success() => {
                    return Ok(Self { program, version: String::from_utf8_lossy(&output.stdout).into() });
                }
                Ok(output) => complaint = format!("\n\n{}", String::from_utf8_lossy(&output.stderr).trim_end()),
                Err(_) => {}
            }
        }
        Err(ToolFailure::Message(format!("{MISSING}{complaint}")))
    }

    /// Builds the crate in `folder`, and gives the path of its binary.
    pub fn build(&self, folder: &Path, options: &BinaryOptions, progress: &ProgressBar) -> Result<PathBuf> {
        let host = self.version.lines().find_map(|line| line.strip_prefix("host: "));
        let target = |triple: Option<&str>| triple.map(|triple| format!("--target={triple}"));
        let mut fetch = self.command(folder, "fetch");
        fetch.arg("--offline").args(target(options.target.as_deref().or(host)));
        let has_dependencies = fetch.output().is_ok_and(|output| output.status.success());

        let mut command = self.command(folder, "rustc");
        command.args(["--message-format=json-render-diagnostics", "--color=never", "--target-dir=target"]);
        command.args(has_dependencies.then_some("--offline")).args((!options.debug).then_some("--release"));
        // A panic aborts, so the tables for unwinding would be a tenth of the binary for nothing. Some systems require them.
        if !options.debug && options.target.as_deref().or(host).is_some_and(|triple| triple.contains("-linux-")) {
            command.args(["--config", "build.rustflags=['-Cforce-unwind-tables=no']"]);
        }
        // Stripping is left out of the profile so that keeping the symbols does not recompile the runtime.
        let keep =
            options.keep_symbols || env::var_os("ALEG_KEEP_SYMBOLS").is_some_and(|on| !on.is_empty() && on != "0");
        command.args(target(options.target.as_deref())).arg("--").args((!keep).then_some("-Cstrip=symbols"));

        progress.set_message("compiling the runtime (only the first build does)");
        let log = folder.join("cargo.log");
        command.stderr(File::create(&log).map_err(cannot("write", &log))?).stdout(Stdio::piped());
        let mut child = command.spawn().map_err(cannot("run", &self.program))?;
        let mut binary = None;
        let lines = child
            .stdout
            .take()
            .into_iter()
            .flat_map(|output| BufReader::new(output).lines().map_while(|line| line.ok()));
        for message in lines.filter_map(|line| serde_json::from_str::<Value>(&line).ok()) {
            if message["target"]["name"] == "ale_runtime" {
                progress.set_message("compiling the grammar");
            }
            binary = message["executable"].as_str().map(PathBuf::from).or(binary);
        }
        let status = child.wait().map_err(cannot("run", &self.program))?;
        binary.filter(|_| status.success()).ok_or_else(|| failure(&log, options, has_dependencies))
    }

    fn command(&self, folder: &Path, name: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.arg(name).current_dir(folder).stdin(Stdio::null());
        command
    }
}

fn failure(log: &Path, options: &BinaryOptions, has_dependencies: bool) -> ToolFailure {
    let text = String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned();
    let lines = text.lines().skip_while(|line| !line.starts_with("error")).take(MOST_LINES);
    let shown: String = lines.flat_map(|line| line.chars().take(MOST_COLUMNS).chain(['\n'])).collect();
    let help = match &options.target {
        Some(target) if text.contains("target may not be installed") => {
            format!("install the target with `rustup target add {target}`\nhelp: ")
        }
        None if !has_dependencies => "the first build downloads the runtime's dependencies\nhelp: ".into(),
        _ => String::new(),
    };
    ToolFailure::Message(format!(
        "Cargo could not build the binary\n\n{shown}\nhelp: {help}the whole log is `{}`",
        log.display()
    ))
}
