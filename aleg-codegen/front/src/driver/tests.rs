use super::*;
use crate::files::Overlay;
use ale_ir::program::Space;
use ale_syntax::Code;
use std::path::PathBuf;

fn in_memory(texts: &[(&str, &str)]) -> Overlay {
    let mut files = Overlay::default();
    for (path, text) in texts {
        files.insert(path, *text);
    }
    files
}

fn main_file() -> [Input; 1] {
    [Input::File("main.pl".into())]
}

fn analysed(texts: &[(&str, &str)]) -> Analysis {
    analyse(&main_file(), &Options::default(), &in_memory(texts))
}

fn errors(analysis: &Analysis) -> Vec<String> {
    analysis.errors().map(|error| format!("{} {}", error.code.id(), analysis.locate(error.span).unwrap())).collect()
}

#[test]
fn a_grammar_of_several_files_compiles_from_memory() {
    let files = in_memory(&[
        ("main.pl", ":- [parts/words]. clause rule s ===> cat> np, cat> vp."),
        ("parts/words.pl", ":- ensure_loaded('../main'). dogs ---> np. bark ---> vp."),
        ("signature", "type_hierarchy\nbot\n s\n np\n vp\n."),
    ]);
    let compiled = compile_from(&main_file(), &Options::default(), &files);
    assert_eq!(compiled.files, ["main.pl", "parts/words.pl", "signature"].map(PathBuf::from));
    assert_eq!(compiled.grammar.unwrap().session().parse(&["dogs", "bark"]).unwrap().parses().count(), 1);
}

#[test]
fn errors_leave_the_signature_and_the_program() {
    let analysis = analysed(&[
        ("main.pl", "bot sub [a].\n:- [more].\np(a) if true.\nq(b) if true."),
        ("more.pl", "m macro a.\nw ---> (a.\nv ---> @n."),
    ]);
    let codes: Vec<Code> = analysis.errors().map(|error| error.code).collect();
    assert_eq!((codes.len(), codes[0], codes[2]), (3, Code::UndefinedType, Code::UndefinedMacro));
    assert_eq!(errors(&analysis)[0], "E0301 main.pl:4:3");
    assert_eq!((analysis.sources.len(), analysis.clauses.len()), (2, 5));
    assert!(analysis.signature().unwrap().type_named("a").is_some());
    let symbols = &analysis.program().unwrap().symbols;
    assert!(symbols.predicate(Space::Relation, "q", 1).is_some() && symbols.find(Space::Macro, "m", 0).count() == 1);
}

#[test]
fn a_broken_signature_leaves_the_clauses() {
    let analysis = analysed(&[("main.pl", "a sub [b]. b sub [a]. w ---> a.")]);
    assert_eq!(analysis.errors().next().unwrap().code, Code::SubtypingCycle);
    assert!(analysis.signature().is_none() && analysis.program().is_none());
    assert_eq!(analysis.clauses.len(), 3);
}

#[test]
fn the_static_phase_runs_no_directive_and_no_entry() {
    for text in [":- throw(oops).", "w ---> a. a cons bot goal prolog(throw(oops))."] {
        let files = in_memory(&[("main.pl", &format!("bot sub [a]. {text}"))]);
        assert_eq!(errors(&analyse(&main_file(), &Options::default(), &files)), [""; 0], "{text}");
        let compiled = compile_from(&main_file(), &Options::default(), &files);
        assert!(compiled.diagnostics.iter().any(|error| error.code == Code::Evaluation), "{text}");
    }
}

#[test]
fn the_static_phase_computes_declarations() {
    let analysis = analysed(&[("main.pl", "(bot sub Types) :- Types = [a, b].")]);
    assert!(analysis.signature().unwrap().type_named("b").is_some());
}

#[test]
fn an_overlay_hides_and_adds_to_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let main = folder.path().join("main.pl");
    std::fs::write(&main, "saved, and wrong").unwrap();
    std::fs::write(folder.path().join("types.pl"), "bot sub [a].").unwrap();
    let mut files = Overlay::over(Disk);
    files.insert(&main, ":- [types, new, lexcon].");
    files.insert(folder.path().join("new.pl"), "w ---> a.");
    files.insert(folder.path().join("lexicon.pl"), "");
    let analysis = analyse(&[Input::File(main)], &Options::default(), &files);
    assert_eq!(analysis.clauses.len(), 2);
    let helps: Vec<&String> = analysis.errors().flat_map(|error| &error.help).collect();
    assert_eq!(helps, ["did you mean `lexicon.pl`?"]);
}
