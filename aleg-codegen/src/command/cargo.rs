//! Runs Cargo.
//!
//! A build runs in the current folder, not in the cache, so that it has the configuration and the toolchain of the user's
//! project.

use super::arguments::BinaryOptions;
use super::target::Target;
use super::{Result, ToolFailure, cannot};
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

/// A panic aborts, so the tables for unwinding would be a tenth of the binary for nothing. Only Linux is known to do without.
const NO_UNWIND_TABLES: &str = "-Cforce-unwind-tables=no";

/// The table of relocations would be another tenth, and would be gone through at each start. Calls are direct, too.
const FIXED_ADDRESS: &str = "-Crelocation-model=static";

/// Half of the functions keep their unwinding tables all the same. GNU's linker and LLVM's can drop those by a script.
const DISCARDING_FILE: &str = "discard-unwind-tables.ld";
const DISCARDING_SCRIPT: &str = "SECTIONS { /DISCARD/ : { *(.eh_frame) *(.eh_frame_hdr) } } INSERT AFTER .text;\n";

pub struct Cargo {
    program: PathBuf,
    /// What `cargo -vV` says, which identifies the toolchain.
    pub version: String,
}

impl Cargo {
    /// The Cargo in `CARGO`, else on the path, else where rustup puts it.
    pub fn find() -> Result<Self> {
        let candidates = match env::var_os("CARGO").filter(|program| !program.is_empty()).map(PathBuf::from) {
            // A bare name is for the path. Any other must hold in another folder too.
            Some(program) if program.components().count() > 1 => vec![std::path::absolute(&program).unwrap_or(program)],
            Some(program) => vec![program],
            None => {
                ["cargo".into()].into_iter().chain(env::home_dir().map(|home| home.join(".cargo/bin/cargo"))).collect()
            }
        };
        let mut complaint = String::new();
        for program in candidates {
            match Command::new(&program).arg("-vV").output() {
                Ok(output) if output.status.success() => {
                    return Ok(Self { program, version: String::from_utf8_lossy(&output.stdout).into() });
                }
                Ok(output) => complaint = format!("\n\n{}", String::from_utf8_lossy(&output.stderr).trim_end()),
                Err(_) => {}
            }
        }
        Err(ToolFailure::Message(format!("{MISSING}{complaint}")))
    }

    /// The triple of the platform that Cargo runs on.
    pub fn host(&self) -> &str {
        self.version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap_or_default()
    }

    /// Makes the lock file fit the crate in `folder`, keeping the versions that it has. The error is Cargo's complaint.
    pub fn lock(&self, folder: &Path) -> std::result::Result<(), String> {
        let update = |options: &[&str]| {
            let output = self.command(folder, "update").arg("--workspace").args(options).current_dir(folder).output();
            let output = output.map_err(|cause| cause.to_string())?;
            if output.status.success() { Ok(()) } else { Err(format!("\n{}", complaint(&output.stderr))) }
        };
        update(&["--offline"]).or_else(|_| update(&[]))
    }

    /// Builds the crate in `folder`, and gives the path of its binary.
    pub fn build(
        &self,
        folder: &Path,
        target: &Target,
        options: &BinaryOptions,
        progress: &ProgressBar,
    ) -> Result<PathBuf> {
        let has_dependencies = succeeds(self.command(folder, "fetch").arg("--offline").arg(target.option()));
        let command = || self.compile_command(folder, target, options, has_dependencies);
        let log = folder.join("cargo.log");
        // The tables serve backtraces, which need symbols. A cross linker may not take the script.
        if has_fixed_address(target, options) && !keeps_symbols(options) && !target.is_chosen {
            let script = folder.join(DISCARDING_FILE);
            fs::write(&script, DISCARDING_SCRIPT).map_err(cannot("write", &script))?;
            let flags = ["-Clink-arg=-Wl,--no-eh-frame-hdr".into(), format!("-Clink-arg=-T{}", script.display())];
            match self.run(command().args(flags), &log, progress)? {
                Some(binary) => return Ok(binary),
                // The linker has failed, perhaps on the script.
                None if fs::read_to_string(&log).is_ok_and(|log| log.contains(DISCARDING_FILE)) => {}
                None => return Err(failure(&log, target, has_dependencies)),
            }
        }
        self.run(&mut command(), &log, progress)?.ok_or_else(|| failure(&log, target, has_dependencies))
    }

    /// The command that builds the binary. Further arguments go to rustc, for the grammar's crate alone.
    fn compile_command(&self, folder: &Path, target: &Target, options: &BinaryOptions, is_offline: bool) -> Command {
        let mut command = self.command(folder, "rustc");
        command.args(["--message-format=json-render-diagnostics", "--color=never", "--target-dir"]);
        command.arg(folder.join("target"));
        let fixed_address = has_fixed_address(target, options).then_some(FIXED_ADDRESS);
        if !options.debug && target.is_linux() {
            let flags: Vec<&str> = [NO_UNWIND_TABLES].into_iter().chain(fixed_address).collect();
            let setting = ["--config".into(), format!("build.rustflags={flags:?}")];
            // Cargo adds a list of flags to the user's list, but refuses to add it to a string.
            if succeeds(self.command(folder, "locate-project").args(&setting)) {
                command.args(setting);
            }
        }
        command.args(is_offline.then_some("--offline")).args((!options.debug).then_some("--release"));
        // Naming the target keeps the flags from the procedural macros, which cannot have a fixed address.
        command.args((target.is_chosen || fixed_address.is_some()).then(|| target.option()));
        // Stripping is left out of the profile so that keeping the symbols does not recompile the runtime.
        command.arg("--").args((!keeps_symbols(options)).then_some("-Cstrip=symbols")).args(fixed_address);
        command
    }

    /// Runs such a command, and gives the path of the binary if it succeeds. Its complaints go to `log`.
    fn run(&self, command: &mut Command, log: &Path, progress: &ProgressBar) -> Result<Option<PathBuf>> {
        progress.set_message("compiling the runtime (only the first build does)");
        command.stderr(File::create(log).map_err(cannot("write", log))?).stdout(Stdio::piped());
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
        Ok(binary.filter(|_| status.success()))
    }

    fn command(&self, folder: &Path, name: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.arg(name).arg("--manifest-path").arg(folder.join("Cargo.toml")).stdin(Stdio::null());
        command
    }
}

fn has_fixed_address(target: &Target, options: &BinaryOptions) -> bool {
    !options.debug && target.name.ends_with("-linux-gnu")
}

fn keeps_symbols(options: &BinaryOptions) -> bool {
    options.keep_symbols || env::var_os("ALEG_KEEP_SYMBOLS").is_some_and(|on| !on.is_empty() && on != "0")
}

fn succeeds(command: &mut Command) -> bool {
    command.output().is_ok_and(|output| output.status.success())
}

/// The part of Cargo's standard error that is worth showing.
fn complaint(log: &[u8]) -> String {
    let text = String::from_utf8_lossy(log);
    let lines = text.lines().skip_while(|line| !line.starts_with("error")).take(MOST_LINES);
    lines.flat_map(|line| line.chars().take(MOST_COLUMNS).chain(['\n'])).collect()
}

fn failure(log: &Path, target: &Target, has_dependencies: bool) -> ToolFailure {
    let shown = complaint(&fs::read(log).unwrap_or_default());
    let help = if shown.contains("target may not be installed") {
        format!("install the target with `rustup target add {}`\nhelp: ", target.name)
    } else if shown.contains("which is replacing registry") {
        "Cargo's configuration here replaces crates.io; add the missing crate there, or build from another folder\nhelp: ".into()
    } else if !has_dependencies && !target.is_chosen {
        "the first build downloads the runtime's dependencies\nhelp: ".into()
    } else {
        String::new()
    };
    ToolFailure::Message(format!(
        "Cargo could not build the binary\n\n{shown}\nhelp: {help}the whole log is `{}`",
        log.display()
    ))
}
