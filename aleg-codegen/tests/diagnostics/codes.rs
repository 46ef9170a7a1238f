//! Every code is shown in a snapshot and explained in the docs.

use ale_syntax::Code;
use std::fs;
use std::path::Path;

fn snapshots(folder: &Path) -> String {
    let text = |path: &Path| match path.extension() {
        _ if path.is_dir() => snapshots(path),
        Some(extension) if extension == "snap" => fs::read_to_string(path).unwrap(),
        _ => String::new(),
    };
    fs::read_dir(folder).unwrap().map(|entry| text(&entry.unwrap().path())).collect()
}

#[test]
fn every_code_has_a_snapshot_and_a_row_in_the_docs() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let shown = snapshots(&root.join("front/src")) + &snapshots(&root.join("tests"));
    let docs = fs::read_to_string(root.join("../docs/diagnostics.md")).unwrap();
    let missing = |text: &str, form: fn(&str) -> String| -> Vec<&str> {
        Code::ALL.iter().map(|code| code.id()).filter(|id| !text.contains(&form(id))).collect()
    };
    assert_eq!(missing(&shown, |id| format!("[{id}]: ")), [""; 0], "these have no snapshot");
    assert_eq!(missing(&docs, |id| format!("\n| {id} | ")), [""; 0], "these are not in docs/diagnostics.md");
}

#[test]
fn no_two_codes_share_an_identifier() {
    let ids: std::collections::BTreeSet<_> = Code::ALL.iter().map(|code| code.id()).collect();
    assert_eq!(ids.len(), Code::ALL.len());
}
