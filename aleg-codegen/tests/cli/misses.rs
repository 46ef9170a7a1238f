//! The ways to ask for an explanation, and the shell's page.

use crate::{GRAMMAR, Project};
use ale_tools::explain::explain_sentence;
use ale_tools::format::{Notation, Renderer};

const MEANINGS: &str = "
bot sub [sign, number, meaning]. number sub [one, many]. meaning sub [dog, cat].
sign intro [num:number, sem:meaning].
dog ---> num:one, sem:dog.
semantics meaning. meaning(sem:S, S) if true.
";

#[test]
fn misses_implies_explain_and_bounds_the_list() {
    let project = Project::new(GRAMMAR);
    let confirmed = |most| -> Vec<bool> {
        let answer = &project.run(&["parse", "-f", "json", "--misses", most, "dog bark"]).json()[0];
        answer["explanation"]["misses"].as_array().unwrap().iter().map(|miss| miss["confirmed"] == true).collect()
    };
    assert_eq!((confirmed("1"), confirmed("2")), (vec![true], vec![true, false]));
    assert_eq!(project.run(&["parse", "--misses", "0", "dog"]).status, 2);
    assert_eq!(project.run(&["parse", "--misses", "1", "-f", "count", "dog"]).status, 2);
}

#[test]
fn generate_explains_only_when_it_says_no() {
    let project = Project::new(MEANINGS);
    for format in ["text", "json", "html"] {
        let out = |description| project.run(&["generate", "--explain", "-f", format, description]).out;
        assert!(out("num:many, sem:dog").contains("needs NUM many, but the grammar gives one"), "{format}");
        assert!(!out("sem:dog").contains("needs NUM"));
    }
    assert!(project.run(&["generate", "--misses", "1", "num:(one, many)"]).out.contains("nothing satisfies it"));
    let barren = Project::new(&MEANINGS.replace("if true", "if fail"));
    assert!(barren.run(&["generate", "--explain", "sem:dog"]).out.contains("the `semantics` predicate"));
}

#[test]
fn the_shell_explains_under_the_root_symbol_or_the_description_of_rec() {
    let project = Project::new(&format!("{GRAMMAR} decl_symbol(num:many). que_symbol(num:one)."));
    let rejects =
        |queries: &str| project.feed(&["shell", "--dialect", "trale"], queries).out.contains("root description");
    assert!(rejects("explain \"dog barks.\".\n") && !rejects("explain \"dog barks?\".\n"));
    assert!(rejects("rec([dog,barks], num:many).\nexplain.\n"));
}

#[test]
fn an_explanation_follows_a_rule_past_a_token() {
    let rule = "pair rule (noun, num:N) ===> cat> (noun, num:N), token> and, cat> (noun, num:N).";
    let ended =
        Project::new(&format!("{GRAMMAR} {rule}")).run(&["parse", "--dialect", "trale", "--explain", "dog and dogs"]);
    assert!(ended.out.contains("confirmed: ") && ended.out.contains("they meet in rule pair"), "{ended:?}");
}

#[test]
fn the_shell_writes_the_page_of_the_latest_parse() {
    let project = Project::new(GRAMMAR);
    project.write("kept.html", "old");
    let queries = "write_html('kept.html').\nrec [dog,bark].\nwrite_html('no.html').\nwrite_html('.').\n\
                   rec [dog,barks].\nn.\nwrite_html(\"pages/yes.html\").\n";
    let ended = project.feed(&["shell"], queries);
    let read = |name| std::fs::read_to_string(project.path(name)).unwrap();
    let said = ended.out + &ended.errors;
    assert!(said.contains("there is no chart") && said.contains("it is a folder"), "{said}");
    assert_eq!(read("kept.html"), "old");
    assert_eq!(read("no.html"), project.run(&["parse", "-f", "html", "--explain", "dog bark"]).out);
    assert_eq!(read("pages/yes.html"), project.run(&["parse", "-f", "html", "dog barks"]).out);
}

#[test]
fn a_renderer_writes_the_page_that_the_command_does() {
    let mut session = aleg_codegen::Builder::new().source("g.pl", GRAMMAR).load().unwrap().session();
    let mut chart = session.parse(&["dog", "bark"]).unwrap();
    let explanation = explain_sentence(&mut chart, None).unwrap();
    let mut written = |notation| Renderer::default().explanation(&mut chart, None, &explanation, notation);
    let command = Project::new(GRAMMAR).run(&["parse", "-f", "html", "--explain", "dog bark"]);
    assert_eq!(written(Notation::Html).unwrap(), command.out);
    assert!(written(Notation::Latex).is_err());
}
