//! What users type is shown as text, and read as they mean it.

use crate::{GRAMMAR, Project};

#[test]
fn nothing_steers_the_terminal() {
    for mark in ['\x1b', '\u{7}', '\u{9b}', '\u{202e}', '\u{2066}'] {
        let atom = format!("'z\\x{:x}\\z'", u32::from(mark));
        let project = Project::new(&format!("{GRAMMAR} {atom} ---> noun. say if prolog(write({atom}))."));
        let (known, unknown) = (format!("z{mark}z"), format!("q{mark}q"));
        let mut runs = vec![
            project.run(&["query", "say", &format!("prolog(throw({atom}))"), &unknown]),
            project.run(&["mgsat", &format!("a_ {atom}")]),
            project.run(&["lex", &known]),
            project.run(&["lex", "--lexicon", &unknown, "dog"]),
            project.run(&["lex", "-g", &unknown, "dog"]),
            project.run(&["lex", "--format", &unknown]),
            project.run(&["test", &unknown]),
            project.feed(&["test", "-", "-v"], format!("{known}\n{unknown}\n")),
            project.feed(&["shell"], format!("lex {atom}.\nwrite({atom}).\nX = {atom}.\nrec ['{unknown}'].\n")),
        ];
        for format in ["text", "tree", "json", "html", "latex"] {
            runs.push(project.run(&["parse", "--exact", "-f", format, &known, &unknown]));
        }
        for ended in runs {
            let all = format!("{}{}", ended.out, ended.errors);
            assert!(!all.is_empty() && !all.contains(mark), "{ended:?}");
        }
        assert_eq!(project.run(&["lex", "-f", "json", &known]).json()[0]["input"], *known);
    }
}

#[test]
fn zero_bytes_spoil_only_their_own_lines() {
    let project = Project::new(GRAMMAR);
    let lines = "dog barks\ndog\0 barks\ndog\0\ndog barks\n";
    assert_eq!(project.feed(&["parse", "-f", "count"], lines).out, "1\n0\n0\n1\n");
    assert!(project.feed(&["test", "-"], lines).out.ends_with("2 passed, 2 failed\n"));
    assert!(project.feed(&["shell"], "s\0.\ntype(noun).\n").out.contains("?- type(noun).\n\nyes"));
}

#[test]
fn a_sentence_without_quotes_gets_a_note() {
    let project = Project::new(GRAMMAR);
    assert!(project.run(&["parse", "dog", "barks"]).errors.contains("in quotes: \"dog barks\""));
    assert_eq!(project.run(&["parse", "dog", "dog barks"]).errors, "");
}

#[test]
fn lex_finds_a_word_as_parse_does() {
    let project = Project::new(&format!("{GRAMMAR} 'Bark' ---> noun. 'Bark' ---> clause."));
    assert_eq!(project.run(&["lex", "-f", "count", "Dog", "Bark", "'Dog'"]).out, "1\n2\n0\n");
    for query in ["lex Dogs.", "lex 'Dogs'."] {
        let out = project.feed(&["shell"], query).out;
        assert!(out.contains("WORD: dogs") && out.matches("WORD").count() == 1, "{out}");
    }
}

#[test]
fn an_added_entry_is_read_as_the_compiler_reads_it() {
    let project = Project::new(GRAMMAR);
    project.write("more.pl", "cat ---> noun goal true.");
    for how in ["--lexicon", "-g"] {
        let ended = project.run(&["lex", how, "more.pl", "cat"]);
        assert!(ended.status == 2 && ended.errors.contains("`goal/2` is not a description"), "{ended:?}");
    }
}
