//! `aleg build` around a stand-in for Cargo. `.ci/trials` runs it with the real one.
#![cfg(unix)]

use aleg_tests::{Folder, run};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

/// Its "binary" is an executable's first bytes and the generated source, taken after the shell command in `STEP`.
const CARGO: &str = r#"#!/bin/sh
case $1 in
-vV) echo "host: ${HOST_TRIPLE:-somewhere}" ;;
rustc)
    echo "$@" > "$ALEG_CACHE/arguments"; eval "$STEP"; cd "${3%/*}"
    { printf '\177ELF\0'; cat src/grammar.rs; } > made; echo "{\"executable\":\"$PWD/made\"}" ;;
esac
"#;

/// An earlier build's output.
const PREVIOUS: &str = "\x7fELF\0previous";

fn folder() -> Folder {
    let folder = Folder::with(&[("a.pl", "bot sub [a, b]."), ("b.pl", "bot sub [c, d]."), ("cargo.txt", CARGO)]);
    // Copied by another process, since a file that this one has open for writing cannot be run.
    run(Command::new("cp").arg(folder.path("cargo.txt")).arg(folder.path("cargo")), "").expect(0);
    fs::set_permissions(folder.path("cargo"), fs::Permissions::from_mode(0o755)).unwrap();
    folder.write("old", PREVIOUS);
    folder
}

fn build(folder: &Folder, arguments: &[&str], step: &str) -> Command {
    let mut command = folder.command(&["build"]);
    command.args(arguments).env("CARGO", folder.path("cargo")).env("STEP", step).env_remove("ALEG_KEEP_SYMBOLS");
    command.env("CARGO_HOME", folder.path("home")).env_remove("CARGO_BUILD_TARGET");
    command
}

#[test]
fn a_missing_cargo_is_explained() {
    let folder = folder();
    let mut command = folder.command(&["build", "a.pl", "-o", "old"]);
    command.env_remove("CARGO").env("PATH", folder.path("none")).env("HOME", folder.path("none"));
    run(&mut command, "").expect(2).says("needs Cargo").says("aleg parse -g FILE");
}

#[test]
fn flags_reach_cargo() {
    let folder = folder();
    run(&mut build(&folder, &["a.pl", "-o", "new/a", "--target", "wasm32-wasip1"], ""), "").expect(0);
    assert!(
        folder.read("cache/arguments").ends_with("--offline --release --target=wasm32-wasip1 -- -Cstrip=symbols\n")
    );
    run(&mut build(&folder, &["a.pl", "-o", "new/a", "--debug", "--keep-symbols"], ""), "").expect(0);
    assert!(folder.read("cache/arguments").ends_with("--offline --\n"));
}

#[test]
fn a_linker_that_refuses_the_script_is_run_without_it() {
    let folder = folder();
    let attempt = |step| run(build(&folder, &["a.pl"], step).env("HOST_TRIPLE", "x86_64-unknown-linux-gnu"), "");
    attempt("").expect(0);
    assert!(folder.read("cache/arguments").ends_with(".ld\n"));
    attempt(r#"case "$*" in *.ld) echo "error: $*" >&2; exit 101 ;; esac"#).expect(0);
    assert!(folder.read("cache/arguments").ends_with("-Crelocation-model=static\n"));
}

#[test]
fn a_failed_build_leaves_the_previous_output() {
    let folder = folder();
    let mut command = build(&folder, &["a.pl", "-o", "old"], "echo 'error: no linker' >&2; exit 101");
    run(&mut command, "").expect(2).says("no linker");
    assert_eq!(folder.read("old"), PREVIOUS);
}

#[test]
fn an_interrupted_build_leaves_the_previous_output_and_frees_the_cache() {
    let folder = folder();
    // As Ctrl-C does, this signals the whole process group, which is the build's own.
    let status = build(&folder, &["a.pl", "-o", "old"], "kill -INT 0").process_group(0).status().unwrap();
    assert_eq!((status.signal(), &*folder.read("old")), (Some(2), PREVIOUS));
    run(&mut build(&folder, &["a.pl", "-o", "old"], ""), "").expect(0);
    assert!(folder.read("old").contains("pub fn grammar()"));
}

#[test]
fn two_builds_at_once_get_their_own_binaries() {
    let folder = folder();
    let start = |file, output| build(&folder, &[file, "-o", output], "sleep 0.3").spawn().unwrap();
    for mut child in [start("a.pl", "a"), start("b.pl", "b")] {
        assert!(child.wait().unwrap().success());
    }
    for (file, output) in [("a.pl", "a"), ("b.pl", "b")] {
        assert!(build(&folder, &[file, "-o", "alone"], "true").status().unwrap().success());
        assert!(folder.read(output) == folder.read("alone"));
    }
    assert!(folder.read("a") != folder.read("b"));
}

#[test]
fn the_binary_is_named_after_the_grammar_and_for_its_platform() {
    let folder = folder();
    folder.write("far/c.v2.pl", "bot sub [e, f].");
    let windows = "--target=x86_64-pc-windows-gnu";
    for (arguments, made) in [
        (&["a.pl"][..], "a"),
        (&["-g", "far/c.v2.pl"], "c.v2"),
        (&["far/c.v2.pl", windows], "c.v2.exe"),
        (&["a.pl", windows, "-o", "x"], "x.exe"),
        (&["a.pl", windows, "-o", "y.EXE"], "y.EXE"),
    ] {
        run(&mut build(&folder, arguments, ""), "").expect(0);
        assert!(folder.read(made).contains("pub fn grammar()"));
    }
}

#[test]
fn files_keep_their_order_with_and_without_the_flag() {
    let folder = folder();
    folder.write("x.pl", "x ---> a.");
    folder.write("y.pl", "x ---> b.");
    let emit = |arguments: &[&str]| folder.aleg(&[&["emit", "a.pl"], arguments].concat()).expect(0).stdout;
    assert!(emit(&["-g", "x.pl", "y.pl"]) == emit(&["x.pl", "y.pl"]));
    assert!(emit(&["y.pl", "--grammar", "x.pl"]) != emit(&["x.pl", "y.pl"]));
    folder.aleg(&["check", "-g", "a.pl", "-g", "x.pl"]).expect(0);
    folder.aleg(&["check"]).expect(2).says("<FILE>");
}

#[test]
fn only_an_executable_or_an_empty_file_is_replaced() {
    let folder = folder();
    for text in ["notes", "#!/bin/sh\n", "MZ is a text too", "\0\0 data"] {
        folder.write("a", text);
        run(&mut build(&folder, &["a.pl"], ""), "").expect(2).says("is not an executable");
        assert_eq!(folder.read("a"), text);
    }
    run(&mut build(&folder, &["b.pl"], "echo notes > b"), "").expect(2).says("is not an executable");
    for text in ["", "MZ\0", PREVIOUS] {
        folder.write("a", text);
        run(&mut build(&folder, &["a.pl"], ""), "").expect(0);
    }
}

#[test]
fn cargo_is_found_from_the_current_folder_and_runs_there() {
    let folder = folder();
    run(build(&folder, &["a.pl"], "test -f a.pl || exit 1").env("CARGO", "./cargo"), "").expect(0);
}

#[test]
fn a_configured_target_is_announced_and_yields_to_the_flag() {
    let folder = folder();
    folder.write("cache/.cargo/config.toml", "build.target = 'above-the-cache'");
    assert_eq!(run(&mut build(&folder, &["a.pl"], ""), "").expect(0).stderr, "");
    folder.write("home/config.toml", "build.target = 'from-home'");
    run(&mut build(&folder, &["a.pl"], ""), "").expect(0).says("building for from-home");
    folder.write(".cargo/config.toml", "[build]\ntarget = ['i686-pc-windows-gnu']");
    run(&mut build(&folder, &["a.pl"], ""), "").expect(0).says(".cargo/config.toml` says");
    assert!(folder.path("a.exe").exists());
    run(build(&folder, &["a.pl"], "").env("CARGO_BUILD_TARGET", "other"), "").expect(0).says("building for other");
    folder.write(".cargo/config.toml", "build.target = ['one', 'two']");
    run(&mut build(&folder, &["a.pl"], ""), "").expect(2).says("several targets");
    run(&mut build(&folder, &["a.pl", "--target=two"], ""), "").expect(0);
    assert!(folder.read("cache/arguments").contains("--target=two"));
}

#[test]
fn a_damaged_cache_is_mended() {
    let folder = folder();
    let sources = "\"${3%/*}\"/ale-runtime-*/src";
    run(&mut build(&folder, &["a.pl"], &format!("cp {sources}/lib.rs whole; echo half | tee {sources}/lib.rs")), "")
        .expect(0);
    run(&mut build(&folder, &["a.pl"], &format!("cmp {sources}/lib.rs whole || exit 1")), "").expect(0);
}
