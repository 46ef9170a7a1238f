use super::*;
use ale_syntax::write_term;
use std::fs;

/// An engine under which every goal fails.
struct NothingHolds;

impl ReadingEngine for NothingHolds {
    fn solve(&mut self, _: &Loaded, _: &SourceTerm, _: &SourceTerm) -> Result<Option<SourceTerm>, Diagnostic> {
        Ok(None)
    }
}

/// Saves `files` in a new folder and loads the first. The report has the folder's name taken out.
fn load_files(files: &[(&str, &str)]) -> (Loaded, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let mut diagnostics = Vec::new();
    let mut loaded = load(
        &[Input::File(folder.path().join(files[0].0))],
        &crate::files::Disk,
        &|| Box::new(NothingHolds),
        None,
        10,
        &mut diagnostics,
    );
    for file in &mut loaded.files {
        *file = file.strip_prefix(folder.path()).unwrap().into();
    }
    let report: String =
        diagnostics.iter().map(|one| crate::report::render(one, &loaded.sources, false) + "\n\n").collect();
    (loaded, report.replace(&format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR), ""))
}

fn written(terms: &[SourceTerm]) -> Vec<String> {
    terms.iter().map(|term| write_term(term, &Operators::default(), false)).collect()
}

#[test]
fn files_load_once_in_place_and_relative_to_their_loader() {
    let (loaded, report) = load_files(&[
        ("main.pl", "first. :- [parts/a], consult('parts/b.pl'). x & y. end_of_file. never."),
        ("parts/a.pl", "a. :- ensure_loaded([b, '../main']), op(200, xfy, [&])."),
        ("parts/b.pl", "\u{feff}b.\r\n"),
        ("parts/b", "not this one"),
    ]);
    assert_eq!(report, "");
    assert_eq!(written(&loaded.clauses), ["first", "a", "b", "&(x,y)"]);
    assert_eq!(loaded.files, ["main.pl", "parts/a.pl", "parts/b.pl"].map(PathBuf::from));
}

#[test]
fn other_directives_are_kept_in_order() {
    let main = ":- multifile if/2. :- lex_rule_depth(3), dynamic(p/1).
        :- [trale_home(tree_extensions), library(lists)]. :- version(2) -> [absent] ; [old]. :- test ; abort.";
    let (loaded, report) = load_files(&[("main.pl", main), ("old.pl", ":- old.")]);
    assert_eq!(report, "");
    let expected =
        ["lex_rule_depth(3)", "dynamic p/1", "tree_extensions", "ensure_loaded(library(lists))", "old", "test;abort"];
    assert_eq!(written(&loaded.directives), expected);
}

#[test]
fn goals_that_share_a_variable_stay_one_directive() {
    let (loaded, _) = load_files(&[("main.pl", ":- first(_), find(X), keep(X).")]);
    assert_eq!(written(&loaded.directives), ["first(_)", "find(X),keep(X)"]);
}

#[test]
fn the_dialect_follows_from_any_file() {
    let dialect = |text| load_files(&[("main.pl", "bot sub [a]. :- [more]."), ("more.pl", text)]).0.dialect;
    for text in ["a *> b.", "m := a.", "fun p(+,-).", "p(X) if q, when(X = a, r).", ":- ale_flag(a,_,b).", ">>> f."] {
        assert_eq!(dialect(text), Dialect::Trale, "{text}");
    }
    let plain = [
        "fun ---> a.",
        "fun(x).",
        "signature(x).",
        "r lex_rule a **> b morphs X becomes X when p.",
        "p if prolog(when(a,b)).",
    ];
    for text in plain {
        assert_eq!(dialect(text), Dialect::Ale, "{text}");
    }
}

#[test]
fn a_signature_file_is_read_unless_clauses_declare_types() {
    let hierarchy = "% types\ntype_hierarchy\nbot\n.";
    let found = |main| {
        let (loaded, _) = load_files(&[("main.pl", main), ("signature", hierarchy), ("types", hierarchy)]);
        (loaded.dialect, loaded.signature_file.map(|index| loaded.files[index as usize].clone()))
    };
    assert_eq!(found("w ---> bot."), (Dialect::Trale, Some("signature".into())));
    assert_eq!(found("signature(types)."), (Dialect::Trale, Some("types".into())));
    assert_eq!(found("bot sub []."), (Dialect::Ale, None));
}

#[test]
fn grammar_rules_become_clauses() {
    let (loaded, _) = load_files(&[("main.pl", "s(X) --> [a], t, {p(X)}. t --> \"b\" ; \\+ u.")]);
    let expected =
        ["s(X,_#1,_#2):-_#1=[a|_#3],t(_#3,_#4),p(X),_#4=_#2", "t(_#1,_#2):-_#1=[98|_#2];\\+u(_#1,_#4),_#1=_#2"];
    assert_eq!(written(&loaded.clauses), expected);
}

#[test]
fn mistakes_in_loading() {
    let main = ":- [lexcon, loop, parts].\n:- ensure_loaded(site).\n:- op(1300, xfx, a), op(1, xxx, a), [Rules].\nw --> 1.\nsignature(absent).";
    let files = [("main.pl", main), ("lexicon.pl", ""), ("loop.pl", ":- [main]."), ("parts/a.pl", "")];
    insta::assert_snapshot!(load_files(&files).1);
}

#[test]
fn mistakes_in_syntax() {
    let main = "a ---> b\nc ---> (d, [e).\ndon't ---> f.\n“g” ---> h.\ni if j if k.\nl ---> f:@m.\nn ---> (f:o\n  g:p).
q ---> [[[[[[[[[[[r]]]]]]]]]]].\ns ---> t, .\nu ---> v.w ---> x.\n/* y";
    insta::assert_snapshot!(load_files(&[("main.pl", main)]).1);
}
