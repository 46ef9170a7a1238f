//! What a build script writes, and what it tells Cargo.

use aleg_codegen::{Builder, Limits};
use aleg_tests::{Folder, Outcome, run};
use std::process::Command;
use std::time::SystemTime;

const TYPES: &str = "bot sub [noun, verb].";

fn script(folder: &Folder, arguments: &[&str]) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_build_script"));
    run(command.args(arguments).current_dir(folder.path("")).env("OUT_DIR", folder.path("out")), "")
}

#[test]
fn exactly_the_files_read_are_watched_even_on_failure() {
    let folder =
        Folder::with(&[("g.pl", ":- [sub/types]. dogs ---> noun."), ("sub/types.pl", TYPES), ("other.pl", "")]);
    let watched = "cargo:rerun-if-changed=g.pl\ncargo:rerun-if-changed=sub/types.pl\n";
    assert_eq!(script(&folder, &["g.pl"]).expect(0).stdout, watched);
    let before = folder.read("out/g.rs");
    folder.write("sub/types.pl", "bot sub [verb].");
    assert_eq!(script(&folder, &["g.pl"]).expect(1).says("--> g.pl:1:27").stdout, watched);
    assert_eq!(folder.read("out/g.rs"), before);
}

#[test]
fn the_output_is_rewritten_only_on_change() {
    let folder = Folder::with(&[("g.pl", TYPES)]);
    script(&folder, &["g.pl"]).expect(0);
    let output = || std::fs::File::options().write(true).open(folder.path("out/g.rs")).unwrap();
    let is_untouched = || output().metadata().unwrap().modified().unwrap() == SystemTime::UNIX_EPOCH;
    output().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    script(&folder, &["g.pl"]).expect(0);
    assert!(is_untouched());
    folder.write("g.pl", "bot sub [noun].");
    script(&folder, &["g.pl"]).expect(0);
    assert!(!is_untouched());
}

#[test]
fn several_grammars_need_distinct_and_plain_names() {
    let folder = Folder::with(&[("a/g.pl", TYPES), ("b/g.pl", "bot sub [x, y].")]);
    script(&folder, &["a/g.pl", "b/g.pl=second"]).expect(0);
    assert_ne!(folder.read("out/g.rs"), folder.read("out/second.rs"));
    script(&folder, &["a/g.pl", "b/g.pl"]).expect(1).says("another grammar's module");
    script(&folder, &["a/g.pl=../outside"]).expect(1).says("cannot be the name of a module");
    assert!(!folder.path("outside.rs").exists());
}

#[test]
#[cfg(unix)]
fn warnings_reach_cargo_and_no_name_becomes_a_directive() {
    let folder = Folder::with(&[
        ("g.pl", ":- ['sub/a\\ncargo:rustc-cfg=file']. p if 'q\\ncargo:rustc-cfg=name'."),
        ("sub/a\ncargo:rustc-cfg=file.pl", "bot sub [noun, verb]. r if s."),
    ]);
    let said = script(&folder, &["g.pl"]).expect(0).stdout;
    let (warnings, rest): (Vec<_>, Vec<_>) = said.lines().partition(|line| line.starts_with("cargo:warning="));
    assert_eq!(rest, ["cargo:rerun-if-changed=g.pl", "cargo:rerun-if-changed=sub"]);
    assert!(warnings[0].contains("W0401"), "{said}");
}

#[test]
fn warnings_can_be_denied_and_allowed() {
    let builder = Builder::new().source("g.pl", "bot sub [a, b]. p if q.").deny_warnings(true);
    assert!(builder.load().unwrap_err().to_string().contains("warnings are denied"));
    assert!(builder.clone().allow("W0401").load().is_ok());
    assert!(builder.allow("W9999").load().unwrap_err().to_string().contains("not the code of a warning"));
}

#[test]
fn files_nest_deeper_than_sessions_unless_a_limit_is_set() {
    let text = format!("{TYPES} dogs ---> {}noun{}.", "(".repeat(3000), ")".repeat(3000));
    let builder = Builder::new().source("g.pl", &text);
    assert_eq!(builder.load().unwrap().session().limits_mut().nesting, 500);
    let mut limits = Limits::default();
    limits.nesting = 100;
    assert!(builder.clone().limits(limits).load().unwrap_err().to_string().contains("E0108"));
    limits.nesting = 5000;
    assert_eq!(builder.limits(limits).load().unwrap().session().limits_mut().nesting, 5000);
}
