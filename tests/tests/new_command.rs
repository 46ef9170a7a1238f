//! Where `aleg new` puts a crate, and what Cargo makes of it. `.ci/trials` compiles one.

use aleg_tests::{Folder, Outcome, run};
use std::fs;
use std::process::Command;

/// Makes a crate with no Cargo at hand.
fn new(folder: &Folder, name: &str) -> Outcome {
    run(folder.command(&["new", name]).env("CARGO", folder.path("none")), "")
}

/// The packages of the workspace that Cargo finds from the crate `name`.
fn members(folder: &Folder, name: &str) -> Vec<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--format-version=1", "--no-deps", "--offline"]).current_dir(folder.path(name));
    let metadata = run(&mut cargo, "").expect(0).json();
    let packages = metadata[0]["packages"].as_array().unwrap();
    packages.iter().map(|package| package["name"].as_str().unwrap().into()).collect()
}

fn entries(folder: &Folder, name: &str) -> usize {
    fs::read_dir(folder.path(name)).unwrap().count()
}

#[test]
fn crates_join_the_workspace_around_them() {
    let folder = Folder::with(&[("Cargo.toml", "# Mine.\n[workspace]\nresolver = \"3\"\n")]);
    new(&folder, "a").expect(0).says("Added `a`");
    new(&folder, "nowhere/../deep/[b]").expect(0);
    let members = members(&folder, "a");
    for name in ["a", "b", "a-ale-core", "b-ale-core"] {
        assert!(members.contains(&name.into()), "{members:?}");
    }
    assert!(folder.read("Cargo.toml").starts_with("# Mine.\n"));
    assert!(!folder.read("a/Cargo.toml").contains("[profile") && !folder.path("a/Cargo.lock").exists());
}

#[test]
fn a_workspace_that_lists_or_excludes_the_crate_is_left_alone() {
    for (setting, is_member) in
        [("members = ['in/*']", true), ("members = ['./in/a/']", true), ("exclude = ['in']", false)]
    {
        let manifest = format!("[workspace]\n{setting}\n");
        let folder = Folder::with(&[("Cargo.toml", &manifest)]);
        new(&folder, "in/a").expect(0);
        assert_eq!(folder.read("Cargo.toml"), manifest);
        assert_eq!(members(&folder, "in/a").len() > 1, is_member, "{setting}");
        assert_eq!(folder.path("in/a/Cargo.lock").exists(), !is_member);
    }
}

#[test]
fn a_failure_leaves_nothing_behind() {
    for (manifest, cause) in [("[workspace]\nmembers = 1", "is not a list"), ("[workspace", "cannot read")] {
        let folder = Folder::with(&[("Cargo.toml", manifest)]);
        fs::create_dir(folder.path("empty")).unwrap();
        for name in ["deep/down/a", "empty"] {
            new(&folder, name).expect(2).says(cause);
        }
        assert_eq!([entries(&folder, ""), entries(&folder, "empty")], [2, 0]);
        assert_eq!(folder.read("Cargo.toml"), manifest);
    }
}

#[test]
fn a_repository_or_a_killed_runs_draft_is_no_obstacle() {
    let folder = Folder::with(&[("a/.git/HEAD", "kept"), ("a/.aleg-x/Cargo.toml", "[pack")]);
    new(&folder, "a").expect(0).says("without --locked");
    assert_eq!(members(&folder, "a"), ["a"]);
    assert_eq!(folder.read("a/.git/HEAD"), "kept");
}
