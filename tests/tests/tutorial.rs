//! The tutorial's files and commands do what it says.

use aleg_tests::{Folder, workspace};

#[test]
fn the_tutorials_grammar_is_clean_and_passes_its_suite() {
    let page = std::fs::read_to_string(workspace().join("docs/tutorial.md")).unwrap();
    let block = |language| page.split("```").find_map(|block| block.strip_prefix(language)).unwrap();
    let folder = Folder::with(&[("pets.pl", block("prolog\n")), ("pets.txt", block("text\n"))]);
    assert_eq!(folder.aleg(&["check", "pets.pl"]).expect(0).stderr, "");
    let parse = ["parse", "-g", "pets.pl", "--format", "count", "The dogs sleep.", "the dogs sleeps"];
    assert_eq!(folder.aleg(&parse).expect(0).stdout, "1\n0\n");
    folder.aleg(&["test", "-g", "pets.pl", "pets.txt"]).expect(0);
}
