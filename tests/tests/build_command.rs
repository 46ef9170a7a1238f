//! `aleg build` around a stand-in for Cargo. `.ci/trials` runs it with the real one.
#![cfg(unix)]

use aleg_tests::{Folder, run};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

/// Its "binary" is the generated source, taken after the shell command in `STEP`.
const CARGO: &str = r#"#!/bin/sh
case $1 in
-vV) echo "host: somewhere" ;;
rustc) echo "$@" > "$ALEG_CACHE/arguments"; eval "$STEP"; cp src/grammar.rs made; echo "{\"executable\":\"$PWD/made\"}" ;;
esac
"#;

fn folder() -> Folder {
    let folder = Folder::with(&[("a.pl", "bot sub [a, b]."), ("b.pl", "bot sub [c, d]."), ("cargo.txt", CARGO)]);
    // Copied by another process, since a file that this one has open for writing cannot be run.
    run(Command::new("cp").arg(folder.path("cargo.txt")).arg(folder.path("cargo")), "").expect(0);
    fs::set_permissions(folder.path("cargo"), fs::Permissions::from_mode(0o755)).unwrap();
    folder.write("old", "previous");
    folder
}

fn build(folder: &Folder, arguments: &[&str], step: &str) -> Command {
    let mut command = folder.command(&["build"]);
    command.args(arguments).env("CARGO", folder.path("cargo")).env("STEP", step).env_remove("ALEG_KEEP_SYMBOLS");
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
fn a_failed_build_leaves_the_previous_output() {
    let folder = folder();
    let mut command = build(&folder, &["a.pl", "-o", "old"], "echo 'error: no linker' >&2; exit 101");
    run(&mut command, "").expect(2).says("no linker");
    assert_eq!(folder.read("old"), "previous");
}

#[test]
fn an_interrupted_build_leaves_the_previous_output_and_frees_the_cache() {
    let folder = folder();
    // As Ctrl-C does, this signals the whole process group, which is the build's own.
    let status = build(&folder, &["a.pl", "-o", "old"], "kill -INT 0").process_group(0).status().unwrap();
    assert_eq!((status.signal(), &*folder.read("old")), (Some(2), "previous"));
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
