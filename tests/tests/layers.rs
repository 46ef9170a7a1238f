//! The invariants that docs/architecture.md states of the crates.

use aleg_tests::workspace;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each crate's name and folder, after all that it may depend on.
const LAYERS: &[(&str, &str)] = &[
    ("ale-core", "ale-runtime/core"),
    ("ale-graph", "ale-runtime/graph"),
    ("ale-forest", "ale-runtime/forest"),
    ("ale-syntax", "ale-runtime/syntax"),
    ("ale-ir", "ale-runtime/ir"),
    ("ale-eval", "ale-runtime/eval"),
    ("ale-api", "ale-runtime/api"),
    ("ale-tools", "ale-runtime/tools"),
    ("ale-cli", "ale-runtime/cli"),
    ("ale-runtime", "ale-runtime"),
    ("aleg-front", "aleg-codegen/front"),
    ("aleg-lsp", "aleg-codegen/lsp"),
    ("aleg-codegen", "aleg-codegen"),
    ("aleg-python", "aleg-codegen/python"),
    ("ale-macros", "ale-macros"),
];

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// Each line of a crate that is neither a comment nor a test, with its file's path under `src`.
fn code_lines(folder: &str) -> Vec<(PathBuf, String)> {
    let root = workspace().join(folder).join("src");
    let mut lines = Vec::new();
    for path in rust_files(&root).into_iter().filter(|path| !path.ends_with("tests.rs")) {
        let text = fs::read_to_string(&path).unwrap();
        let code = text.lines().take_while(|line| *line != "mod tests {").filter(|line| !line.trim().starts_with("//"));
        lines.extend(code.map(|line| (path.strip_prefix(&root).unwrap().to_owned(), line.to_owned())));
    }
    lines
}

fn dependencies(folder: &str) -> Vec<String> {
    let manifest = fs::read_to_string(workspace().join(folder).join("Cargo.toml")).unwrap();
    let section = manifest.lines().skip_while(|line| *line != "[dependencies]").skip(1);
    let entries =
        section.take_while(|line| !line.starts_with('[')).filter(|line| line.starts_with(char::is_alphabetic));
    entries.map(|line| line.split([' ', '.']).next().unwrap().to_owned()).collect()
}

#[track_caller]
fn assert_absent(folder: &str, words: &[&str]) {
    for (path, line) in code_lines(folder) {
        assert!(!words.iter().any(|word| line.contains(word)), "{folder}/src/{}: {line}", path.display());
    }
}

#[test]
fn crates_depend_only_on_earlier_ones() {
    for (position, (name, folder)) in LAYERS.iter().enumerate() {
        for dependency in dependencies(folder) {
            assert!(LAYERS[position..].iter().all(|(later, _)| *later != dependency), "{name} uses {dependency}");
            let is_for_terminals = ["clap", "rustyline", "ctrlc"].contains(&&*dependency);
            assert!(!is_for_terminals || ["ale-cli", "aleg-codegen"].contains(name), "{name} uses {dependency}");
            assert!(dependency != "syn" || *name != "aleg-front");
        }
    }
}

#[test]
fn the_core_is_small_and_closed() {
    let files = rust_files(&workspace().join("ale-runtime/core"));
    let lines: usize = files.iter().map(|path| fs::read_to_string(path).unwrap().lines().count()).sum();
    assert!(lines <= 5000, "the core has {lines} lines");
    assert_eq!(dependencies("ale-runtime/core"), [""; 0]);
    let outside = ["std::io", "std::fs", "std::env", "println!", "Instant", "SystemTime", "feature =", "Dialect"];
    assert_absent("ale-runtime/core", &outside);
    for (_, folder) in &LAYERS[1..] {
        assert_absent(folder, &["unsafe_code"]);
    }
}

#[test]
fn syntax_knows_no_grammars_and_tools_no_terminal() {
    assert_absent("ale-runtime/syntax", &["ale_core::signature", "ale_core::tables", "ale_core::machine"]);
    assert_absent("ale-runtime/tools", &["stdout", "stderr", "stdin", "println!"]);
}

#[test]
fn the_language_server_uses_only_documented_crates() {
    let own = dependencies("aleg-codegen/lsp").into_iter().filter(|name| name.starts_with("ale"));
    assert_eq!(own.collect::<Vec<_>>(), ["ale-runtime", "aleg-front"]);
    assert_absent("aleg-codegen/lsp", &["__private", ".tables()", ".machine()", "println!"]);
}

#[test]
fn the_python_package_uses_only_documented_crates() {
    let own = dependencies("aleg-codegen/python").into_iter().filter(|name| name.starts_with("ale"));
    assert_eq!(own.collect::<Vec<_>>(), ["ale-runtime", "aleg-codegen", "aleg-front"]);
    assert_absent("aleg-codegen/python", &["__private", ".tables()", ".machine", "println!"]);
}

#[test]
fn the_folders_of_a_crate_form_no_cycle() {
    for (name, folder) in LAYERS {
        let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (path, line) in code_lines(folder) {
            let own = Path::new(path.iter().next().unwrap()).file_stem().unwrap().to_string_lossy().into_owned();
            let named = line
                .split("crate::")
                .skip(1)
                .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next());
            uses.entry(own.clone()).or_default().extend(named.filter(|used| *used != own).map(str::to_owned));
        }
        while let Some(leaf) = uses.iter().find(|(_, used)| used.iter().all(|other| !uses.contains_key(other))) {
            uses.remove(&leaf.0.clone());
        }
        assert!(uses.is_empty(), "{name} has a cycle among {uses:?}");
    }
}

#[test]
fn no_two_types_share_a_name() {
    let mut places: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (_, folder) in LAYERS {
        for (path, line) in code_lines(folder).into_iter().filter(|(_, line)| !line.starts_with(' ')) {
            let mut words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            let kind = words.find(|word| !["pub", "crate", "super"].contains(word));
            if let (Some("struct" | "enum" | "trait"), Some(name)) = (kind, words.next()) {
                places.entry(name.into()).or_default().push(format!("{folder}/src/{}", path.display()));
            }
        }
    }
    places.retain(|_, places| places.len() > 1);
    assert!(places.is_empty(), "{places:#?}");
}
