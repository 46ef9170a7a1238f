//! What each command answers, in text, JSON and counts.

use crate::{GRAMMAR, Project};
use serde_json::json;

#[test]
fn text_is_laid_out_as_at_the_top_level() {
    let project = Project::new(GRAMMAR);
    let parses = "STRING: \n0 dog 1 barks 2\n\nCATEGORY: \n\nclause\nNUM one\n\nSTRING: \n0 dog 1 bark 2\n\nno\n\n";
    assert_eq!(project.run(&["parse", "Dog barks.", "dog bark"]).out, parses);
    assert_eq!(project.run(&["lex", "'dog'", "cat"]).out, "WORD: dog\nENTRY: \nnoun\nNUM one\n\nno\n\n");
    assert_eq!(project.run(&["mgsat", "one;many"]).out, "MOST GENERAL SATISFIER OF: one;many\n\none\n\nmany\n\n");
    assert_eq!(project.run(&["query", "append([],one,X)"]).out, "append(e_list,\n       [0] one,\n       [0])\n\n");
}

#[test]
fn json_has_the_derivation_and_each_error_in_its_line() {
    let ended = Project::new(GRAMMAR).feed(&["parse", "--format", "json"], "dog barks\ndgo \"x\n\n");
    let lines = ended.json();
    let leaf =
        |edge, at, ty, word| json!({ "edge": edge, "span": [at, at + 1], "type": ty, "word": word, "children": [] });
    let children = [leaf(1, 0, "noun", "dog"), leaf(0, 1, "verb", "barks")];
    let tree = json!({ "edge": 2, "span": [0, 2], "type": "clause", "rule": "subject", "children": children });
    assert_eq!((&lines[0]["results"][0]["tree"], &lines[0]["edges"]), (&tree, &json!(3)));
    assert_eq!((&lines[1]["input"], &lines[1]["error"]["kind"]), (&json!("dgo \"x"), &json!("unknown_word")));
    assert_eq!(lines[1]["error"]["words"], json!(["dgo", "x"]));
    assert_eq!(lines[2], json!({ "input": "", "results": [], "edges": 0 }));
    assert_eq!((ended.status, &*ended.errors), (1, ""));
}

#[test]
fn count_has_a_line_for_every_input() {
    let project = Project::new(GRAMMAR);
    let ended = project.feed(&["parse", "--format", "count"], "dog dog dog barks\ncat\n \ndogs bark");
    assert_eq!((ended.status, &*ended.out, &*ended.errors), (1, "2\n0\n0\n1\n", "error: line 2: unknown word `cat`\n"));
    for (command, input, count) in [("query", "append(_,_,[one,many])", 3), ("mgsat", "one;many", 2), ("lex", "dog", 1)]
    {
        let ended = project.run(&[command, "-f", "count", input, ""]);
        assert_eq!((ended.status, ended.out), (0, format!("{count}\n0\n")));
    }
}

#[test]
fn generation_gives_words() {
    let grammar = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/english/grammar");
    let meanings = std::fs::read_to_string(format!("{grammar}/meanings.txt")).unwrap();
    let project = Project::new(&format!(":- ['{}/english.pl'].", grammar.replace('\\', "/")));
    let meaning = meanings.lines().next().unwrap();
    let results = project.run(&["generate", "-f", "json", meaning]).json().remove(0)["results"].take();
    let sentences: Vec<Vec<String>> = results
        .as_array()
        .unwrap()
        .iter()
        .map(|result| serde_json::from_value(result["words"].clone()).unwrap())
        .collect();
    assert!(!sentences.is_empty());
    let text: String = sentences.iter().map(|words| format!("STRING: \n{} \n\n", words.join(" "))).collect();
    assert_eq!(project.run(&["generate", meaning]).out, text);
    assert_eq!(project.run(&["generate", "-f", "count", meaning]).out, format!("{}\n", sentences.len()));
}

#[test]
fn options_change_what_counts_as_a_parse() {
    let project = Project::new(GRAMMAR);
    let count = |args: &[&str]| project.run(&[&["parse", "-f", "count"], args].concat()).out;
    assert_eq!(count(&["--root", "clause;sign,num:one", "dog barks", "dog", "dogs"]), "1\n1\n0\n");
    assert_eq!(project.run(&["parse", "--root", "clause;sign", "dog barks"]).out.matches("CATEGORY").count(), 1);
    assert_eq!(count(&["--subsumption", "dog dog dog"]), "1\n");
    assert_eq!(count(&["--exact", "dog barks", "Dog barks."]), "1\n0\n");
}

#[test]
fn the_last_mark_picks_a_trale_root_symbol() {
    let project = Project::new(&format!("{GRAMMAR} root_symbol(noun). decl_symbol(clause). que_symbol(nothing)."));
    let count = |args: &[&str]| project.run(&[&["parse", "--dialect", "trale", "-f", "count"], args].concat());
    assert_eq!(count(&["dog", "dog.", "dog barks", "Dog barks.", "barks!"]).out, "1\n0\n0\n1\n1\n");
    assert_eq!(count(&["--root", "bot", "dog.", "dog?"]).out, "1\n1\n");
    assert!(count(&["dog?"]).errors.contains("que_symbol"));
}

#[test]
fn display_declarations_apply_in_every_format() {
    let project =
        Project::new("bot sub [t]. t sub [] intro [aaa:bot, mmm:bot, zzz:bot]. hidden_feat(mmm). zzz <<< aaa.");
    for format in ["text", "json", "html", "latex"] {
        let out = project.run(&["mgsat", "-f", format, "t"]).out.to_lowercase();
        assert!(!out.contains("mmm") && out.find("zzz").unwrap() < out.find("aaa").unwrap(), "{out}");
        assert!(project.run(&["mgsat", "-f", format, "--show-hidden", "t"]).out.to_lowercase().contains("mmm"));
    }
    assert!(project.run(&["hierarchy"]).out.contains(r#""t\nZZZ: bot\nAAA: bot""#));
}

#[test]
fn a_wrong_call_has_status_two() {
    let project = Project::new(GRAMMAR);
    let calls: [&[&str]; 7] = [
        &["parse", "--root", "claus", "dog"],
        &["parse", "--jobs", "0", "dog"],
        &["parse", "--max-time", "soon", "dog"],
        &["lex", "--format", "tree", "dog"],
        &["hierarchy", "sing"],
        &["test"],
        &["bench"],
    ];
    for call in calls {
        let ended = project.run(call);
        assert!(
            ended.status == 2 && ended.out.is_empty() && ended.errors.starts_with("error: "),
            "{call:?}: {ended:?}"
        );
    }
}

#[test]
fn a_limit_is_named_and_the_next_input_is_answered() {
    let project = Project::new(GRAMMAR);
    let (open, closed, deep) =
        ("append(X,Y,Z)", "append([],one,X)", format!("{}one{}", "[".repeat(99), "]".repeat(99)));
    let cases = [
        ("parse", "--max-edges", "4", "dog dog dog dog", "dog", "compound"),
        ("query", "--max-inferences", "10000", "loop", closed, "loop/0"),
        ("query", "--max-time", "20ms", "loop", closed, "loop/0"),
        ("query", "--max-results", "3", open, closed, "append/3"),
        ("query", "--max-memory", "1", open, closed, "append/3"),
        ("mgsat", "--max-nesting", "50", &deep, "one", "50"),
    ];
    for (command, flag, value, endless, fine, culprit) in cases {
        let ended = project.run(&[command, flag, value, "-f", "json", endless, fine]);
        let (lines, message) = (ended.json(), ended.json()[0]["error"]["message"].to_string());
        assert!(message.contains(flag.trim_start_matches("--max-")) && message.contains(culprit), "{message}");
        assert_eq!((ended.status, lines[1]["results"].as_array().map(Vec::len)), (1, Some(1)));
    }
}

#[test]
fn endless_output_is_bounded_in_every_format() {
    let project = Project::new(GRAMMAR);
    for format in ["text", "html", "latex"] {
        let ended = project.run(&["query", "--max-memory", "1", "-f", format, "append(X,Y,Z)"]);
        assert!(ended.errors.contains("1 MiB of memory in predicate `append/3`"), "{ended:?}");
        assert!(ended.status == 1 && ended.out.len() < 100_000);
    }
    assert_eq!(project.run(&["query", "--max-results", "3", "append(X,Y,Z)"]).out.matches("append(").count(), 3);
}

#[test]
fn raising_the_nesting_raises_every_threads_stack() {
    let deep = format!("{}one{}\n", "[".repeat(5000), "]".repeat(5000));
    let ended =
        Project::new(GRAMMAR).feed(&["mgsat", "-j", "2", "-f", "count", "--max-nesting", "20000"], deep.repeat(4));
    assert_eq!(ended.out, "1\n".repeat(4), "{}", ended.errors);
}
