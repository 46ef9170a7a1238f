use super::*;

/// Each definition as `name: gestures`, and each diagnostic as its code and the text that it marks.
fn read(text: &str) -> Vec<String> {
    let mut reader = TdlReader::new(text, 0, 20);
    let gesture = |(gesture, _): &(Gesture, Span)| match gesture {
        Gesture::Type(name) => name.to_string(),
        Gesture::List(kind) => format!("{kind:?}"),
        Gesture::Text(text) => format!("{text:?}"),
        Gesture::Tag(number) => format!("#{number}"),
        Gesture::Enter(name) => format!("({name}"),
        Gesture::Leave => ")".into(),
    };
    let statement = |statement| match statement {
        Statement::Definition(it) => {
            let affixes = it.affixes.iter().map(|affix| format!("{}>{}", affix.stem, affix.inflected));
            format!("{}: {}", it.name, affixes.chain(it.body.iter().map(gesture)).collect::<Vec<_>>().join(" "))
        }
        Statement::Letters(set) => format!("{:?} {}", set.name, set.letters),
        Statement::Begin(environment, _) => format!("begin {environment:?}"),
        Statement::End(..) => "end".into(),
        Statement::Include(file, _) => format!("include {file}"),
    };
    let mut lines: Vec<String> = reader.by_ref().map(statement).collect();
    let marked = |span: Span| &text[span.start as usize..span.end as usize];
    lines.extend(reader.diagnostics.iter().map(|it| format!("{} {}", it.code.id(), marked(it.span))));
    lines
}

#[test]
fn paths_strings_and_coreferences() {
    let text = r#"Verb := sign & """a "doc" string""" [ A.B #X & 'x, C #x, D "a\"b" ] """more""". ; comment"#;
    assert_eq!(read(text), [r#"verb: sign (a (b #0 "x" ) ) (c #0 ) (d "a\"b" )"#]);
    assert_eq!(read("a :< b. #| a := c. |# a :+ \"\"\"doc\"\"\"."), ["a: b", "a: "]);
}

#[test]
fn lists_become_features() {
    assert_eq!(read("a := < >. b := < ... >."), ["a: Null", "b: Any"]);
    assert_eq!(read("a := < x, ... >."), ["a: Cons (first x ) (rest Any )"]);
    assert_eq!(read("a := < x . y >."), ["a: Cons (first x ) (rest y )"]);
    assert_eq!(read("a := <! x !>."), ["a: Difference (list Cons (first x ) (rest #0 ) ) (last #0 )"]);
}

#[test]
fn affixes_and_environments() {
    let text = ":begin :instance :status lex-rule. %(letter-set (!v a\\)e)) :include \"x\".
                r := %suffix (* s) (!v (!v\\)) t. :end :instance.";
    let expected = ["begin Instances(Some(\"lex-rule\"))", "['!', 'v'] a)e", "include x", "r: *>s !v>(!v\\) t", "end"];
    assert_eq!(read(text), expected);
}

#[test]
fn reading_goes_on_after_each_mistake() {
    let found = read("a := b & [ F c .\nd := e\nf := g & [ F #one ].\nh := [ F \"x ].\ni := j.");
    assert_eq!(found[..5], ["a: b (f c )", "d: e", "f: g (f #0 )", "h: (f", "i: j"]);
    assert_eq!(found[5..], ["E0105 .", "E0102 e", "W0301 #one", "E0103 \""]);
}

#[test]
fn depth_is_bounded_and_length_is_not() {
    assert!(read(&format!("a := {}.", "<".repeat(100_000))).last().unwrap().starts_with("E0108"));
    assert_eq!(read(&format!("a := < {} x >.", "x, ".repeat(100_000))).len(), 1);
}
