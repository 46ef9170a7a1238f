//! The shell's answers to mistakes.

use crate::{GRAMMAR, Project};

#[test]
fn common_mistakes_get_a_hint() {
    let ended = Project::new(GRAMMAR).feed(&["shell"], "quit.\nrec [dog,Barks].\n");
    assert!(
        ended.errors.contains("`halt.` leaves") && ended.errors.contains("write `barks` or `'Barks'`"),
        "{ended:?}"
    );
}

#[test]
fn an_unknown_word_does_not_stop_a_list_of_sentences() {
    for command in ["rec_best", "rec_list"] {
        let ended = Project::new(GRAMMAR).feed(&["shell"], format!("{command}([[zzz],[dog,barks]], bot).\n"));
        assert!(ended.errors.contains("unknown word `zzz`") && ended.out.contains("clause"), "{ended:?}");
    }
}

#[test]
fn a_cyclic_term_unifies_as_it_does_in_a_hook() {
    let project = Project::new(GRAMMAR);
    assert!(project.feed(&["shell"], "_X = f(_X).\n").out.contains("yes"));
    assert_eq!(project.run(&["query", "-f", "count", "prolog(X = f(X))"]).out, "1\n");
}

#[test]
fn a_stage_reads_its_file() {
    let project = Project::new(GRAMMAR);
    project.write("types.pl", "bot sub [fruit].");
    project.write("words.pl", "fig ---> fruit.");
    let stages = "compile_sig(types), compile_lex(words), compile_rules(words), export_words(user_error, ' ').\n";
    assert_eq!(project.feed(&["shell"], stages).errors, "fig ");
    let ended = project.feed(&["shell"], "compile_lex(absent).\n");
    assert!(ended.status == 1 && ended.errors.contains("absent"), "{ended:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_a_failure() {
    let project = Project::new(GRAMMAR);
    project.write("queries", "true.\n");
    let queries = std::fs::File::open(project.path("queries")).unwrap();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = project.command(&["shell"]).stdin(queries).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output"));
}
