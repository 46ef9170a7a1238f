use super::*;
use ale_syntax::Code;

fn source(path: &str, text: &str) -> Source {
    Source::new(path, text)
}

fn example() -> (Diagnostic, [Source; 2]) {
    let diagnostic =
        Diagnostic::new(Code::UndefinedType, Span { file: 1, start: 16, end: 20 }, "undefined type `nuon`")
            .label("not declared")
            .also(Span { file: 0, start: 10, end: 12 }, "in this call")
            .also(Span::default(), "a note with\nno place")
            .help("did you mean `noun`?");
    (diagnostic, [source("words.pl", "bär ---> @n.\n"), source("macros.pl", "% nouns\nn macro nuon.\n")])
}

#[test]
fn text_shows_every_file() {
    let (diagnostic, sources) = example();
    insta::assert_snapshot!(render(&diagnostic, &sources, false));
    assert!(render(&diagnostic, &sources, true).contains('\u{1b}'));
}

#[test]
fn json_has_lines_and_columns() {
    let (diagnostic, sources) = example();
    let value = to_json(&diagnostic, &sources);
    let head = ["code", "severity", "file", "line", "column", "help"].map(|key| &value[key]);
    assert_eq!(json!(head), json!(["E0301", "error", "macros.pl", 2, 9, ["did you mean `noun`?"]]));
    let columns = [0, 1, 2].map(|index| &value["labels"][index]["end_column"]);
    assert_eq!(json!(columns), json!([13, 12, null]));
}

#[test]
fn a_long_line_is_cut() {
    let sources = [source("g.pl", &"wörd, ".repeat(20_000))];
    for end in [70_005, 73_000, 140_000] {
        let text =
            render(&Diagnostic::new(Code::Syntax, Span { file: 0, start: 70_000, end }, "here"), &sources, false);
        assert!(text.contains("g.pl:1:60001") && text.len() < 1000, "{text}");
    }
}

#[test]
fn any_span_can_be_shown() {
    let sources = [source("g.pl", "\tü犬e\u{301}\u{1b}\r\n\n.\n"), source("empty.pl", "")];
    for (file, start, end) in
        (0..3).flat_map(|file| (0..18).flat_map(move |start| (0..18).map(move |end| (file, start, end))))
    {
        let text = render(&Diagnostic::new(Code::Syntax, Span { file, start, end }, "here"), &sources, false);
        assert!(text.starts_with("error[E0101]: here") && !text.contains('\u{1b}'), "{text}");
    }
}
