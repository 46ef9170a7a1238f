use super::GRAMMARS;
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, and all that a command on the grammar `garden` writes.
fn run(args: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_aleg"));
    command.args([args[0], "-g", "garden/config.tdl"]).args(&args[1..]).current_dir(GRAMMARS);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let ended = child.wait_with_output().unwrap();
    (ended.status.code().unwrap(), String::from_utf8(ended.stdout).unwrap(), String::from_utf8(ended.stderr).unwrap())
}

#[test]
fn each_input_ends_in_an_empty_line_whatever_became_of_it() {
    let (status, out, errors) = run(&["parse", "--format", "mrs"], "moles dug\ndug moles\nvoles dug\n\nmice hopped\n");
    let shape: Vec<bool> = out.lines().map(|line| line.parse::<ale_runtime::Mrs>().is_ok()).collect();
    assert_eq!(shape, [true, false, false, false, false, true, false]);
    assert!(status == 1 && errors.contains("line 3: unknown word `voles`"), "{errors}");
}

#[test]
fn json_has_the_meaning_beside_the_tree() {
    let answer: Value = serde_json::from_str(&run(&["parse", "-f", "json", "stag beetles dug"], "").1).unwrap();
    let parse = &answer["results"][0];
    assert_eq!(parse["tree"]["children"][0]["children"][0]["word"], "stag beetles");
    assert_eq!(
        parse["mrs"]["relations"][2],
        json!({"label": "h1", "predicate": "_dig_v_rel", "arguments": {"ARG0": "e2", "ARG1": "x4"}})
    );
    assert_eq!(parse["mrs"]["constraints"][2], json!({"relation": "topic", "left": "e2", "right": "x4"}));
    assert_eq!(parse["mrs"]["variables"]["e2"], json!({"type": "e", "properties": {"TENSE": "past"}}));
}

#[test]
fn every_other_format_and_command_works() {
    for (args, expected) in [
        (&["parse", "moles dug"][..], "PRED a_ _mole_n_rel"),
        (&["parse", "-f", "tree", "moles dug"], "plural: inflection 0-1"),
        (&["parse", "-f", "html", "moles dug"], "clause-rule"),
        (&["parse", "-f", "latex", "moles dug"], "\\_dig\\_v\\_rel"),
        (&["parse", "-f", "count", "--root", "cont:hook:index:tense:past", "moles dug"], "1"),
        (&["lex", "-f", "mrs", "Rose"], "CARG: \"Rose\""),
        (&["mgsat", "'noun-stem'"], "ref-ind"),
        (&["query", "-f", "count", "prolog(append(_, _, [a]))"], "2"),
        (&["hierarchy"], "ref-ind"),
    ] {
        let (status, out, errors) = run(args, "");
        assert!(status == 0 && out.contains(expected), "{args:?}: {out}{errors}");
    }
}

#[test]
fn explanations_name_the_clash_and_the_start_symbol() {
    let explain = |sentence| run(&["parse", "--explain", sentence], "").1;
    insta::assert_snapshot!(explain("moles daisies") + &explain("moles"));
}

#[test]
fn the_shell_parses_and_shows_entries_and_rules() {
    let (_, out, errors) = run(&["shell"], "rec [stag, beetles, dug].\nlex mole.\nrule clause.\ndrec [moles].\n");
    for expected in ["_stag+beetle_n_rel", "WORD: mole", "RULE: clause", "no steps to watch"] {
        assert!(out.contains(expected) || errors.contains(expected), "{expected}: {out}{errors}");
    }
}

#[test]
fn a_profile_is_compared_by_readings_and_meanings() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let test = || run(&["test", folder.path().to_str().unwrap()], "");
    write(
        "relations",
        "item:\n  i-id :integer :key\n  i-input :string # text\n  i-wf :integer\n\nparse:\n  parse-id :integer\n  i-id :integer\n  readings :integer\n\nresult:\n  parse-id :integer\n  mrs :string\n",
    );
    write("item", "1@moles dug@1\n2@mice dug@1\n3@dug@0\n4@moles hopped@1\n5@moles@2\n");
    assert_eq!(test().1, "4 passed, 0 failed\n");

    let moles = run(&["parse", "-f", "mrs", "moles dug"], "").1.trim().replace("x4", "x40");
    write("parse", "11@1@1\n12@2@1\n13@3@-1\n14@4@2\n");
    write("result", &format!("11@{moles}\n12@{moles}\n"));
    let (status, out, _) = test();
    assert!(status == 1 && out.ends_with("2 passed, 2 failed\n"), "{out}");
    assert!(out.contains("item 2: mice dug: 1 parse; 1 of 1 expected MRSs not found, such as [ LTOP"), "{out}");
    assert!(out.contains("item 4: moles hopped: expected 2 parses, found 1"), "{out}");

    // This is `printf '1@dug@0\n' | gzip -n`.
    std::fs::remove_file(folder.path().join("item")).unwrap();
    std::fs::write(folder.path().join("item.gz"), b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x33\x74\x48\x29\x4d\x77\x30\xe0\x02\x00\x97\x46\xe1\x23\x08\x00\x00\x00").unwrap();
    write("parse", "");
    assert_eq!(test().1, "1 passed, 0 failed\n");
    write("item", "1@too few\n");
    assert!(test().2.contains("item:1: expected 3 fields, found 2"));
}
