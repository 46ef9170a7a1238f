use crate::Code;
use crate::*;
use ale_core::data::Codec;

/// The term with no operators, so that its structure shows.
fn shape(term: &SourceTerm) -> String {
    let all = |terms: &[SourceTerm]| terms.iter().map(shape).collect::<Vec<_>>().join(" ");
    match &term.kind {
        SourceTermKind::Compound(name, args) => format!("({name} {})", all(args)),
        SourceTermKind::List(items, None) => format!("[{}]", all(items)),
        SourceTermKind::List(items, Some(tail)) => format!("[{} | {}]", all(items), shape(tail)),
        _ => write_term(term, &Operators::default(), false),
    }
}

fn assert_shapes(dialect: Dialect, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let term = read_term(text, &Operators::new(dialect), 100).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        assert_eq!(shape(&term), *expected, "{text}");
    }
}

fn outcomes(text: &str) -> Vec<Result<String, Code>> {
    let mut reader = Reader::new(text, 0, 100);
    let operators = Operators::new(Dialect::Ale);
    let clauses = std::iter::from_fn(|| reader.next_clause(&operators));
    clauses.map(|clause| clause.map(|term| shape(&term)).map_err(|error| error.code)).collect()
}

/// A seeded source of numbers below a bound.
fn random(mut state: u64) -> impl FnMut(usize) -> usize {
    move |bound| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    }
}

#[test]
fn tokens() {
    let cases = [
        (r"['it''s', 'a\x41\\101\\u00e9\\', '']", r"[it's aAAé\ ]"),
        ("[0'a, 0''', 0'\\n, 0' , 0xff, 0b11, 8'17]", "[97 39 10 32 255 3 15]"),
        ("[1.5, -2.0e3, 1e2, -9223372036854775808]", "[1.5 -2000.0 100.0 -9223372036854775808]"),
        ("[- 1, a-1, a - -1, -(1)]", "[(- 1) (- a 1) (- a -1) (- 1)]"),
        ("{a | b} % rest", "({} (; a b))"),
        ("[a|[b|T]] =/* between */ '.'(c, []).", "(= [a b | T] [c])"),
        ("f('two\nlines', 'one\\\nline')", "(f two\nlines oneline)"),
        ("[süß,\u{a0}ძაღლი,\u{3000}犬, कुत्ता, e\u{301}]", "[süß ძაღლი 犬 कुत्ता e\u{301}]"),
    ];
    assert_shapes(Dialect::Ale, &cases);
    assert_eq!(read_term("Übel", &Operators::default(), 1).unwrap().kind, SourceTermKind::Var("Übel".into()));
}

#[test]
fn operators_are_atoms_where_they_must_be() {
    let cases = [
        ("mod:none", "(: mod none)"),
        ("is ---> lex:(a,b)", "(---> is (: lex (, a b)))"),
        ("public ---> gen:mod:rec", "(---> public (: gen (: mod rec)))"),
        ("dynamic--->(@ np(X), @np, @ mod(X))", "(---> dynamic (, (@ (np X)) (, (@ np) (@ (mod X)))))"),
        ("[a_[x], a_ is, a_ -1, a_ mod(x), a_ lex]", "[(a_ [x]) (a_ is) (a_ -1) (a_ (mod x)) (a_ lex)]"),
        ("f: =\\= X, g: a_ x, h", "(, (: f (=\\= X)) (, (: g (a_ x)) h))"),
        ("r rule(M,p) ===> cat> a, goal> \\+ b, c", "(rule r (===> (, M p) (, (> cat a) (, (> goal (\\+ b)) c))))"),
        ("gen rule(m) ===> goal> X =@ Y", "(rule gen (===> m (> goal (=@ X Y))))"),
        ("empty mod:none", "(empty (: mod none))"),
        ("empty macro lex", "(macro empty lex)"),
        ("empty sub [lex, rule]", "(sub empty [lex rule])"),
        (":- multifile rule/2, if/2, '*>'/2", "(:- (multifile (, (/ rule 2) (, (/ if 2) (/ *> 2)))))"),
        ("t cons f:g:x goal p", "(cons t (goal (: f (: g x)) p))"),
        ("f(a :- b, c ; d)", "(f (:- a b) (; c d))"),
    ];
    assert_shapes(Dialect::Ale, &cases);
    assert_shapes(Dialect::Trale, &cases);
}

#[test]
fn dialects_group_differently() {
    assert_shapes(Dialect::Ale, &[("cat> f:d", "(: (> cat f) d)")]);
    let cases = [
        ("cat> f:d", "(> cat (: f d))"),
        ("lex <<< gen", "(<<< lex gen)"),
        ("<<< lex", "(<<< lex)"),
        ("fun mod(+,-)", "(fun (mod + -))"),
        ("do ~~> a_ do", "(~~> do (a_ do))"),
        ("n forall W ---> D do g", "(forall n (do (---> W D) g))"),
    ];
    assert_shapes(Dialect::Trale, &cases);
}

#[test]
fn declared_operators_override_and_survive_encoding() {
    let mut operators = Operators::new(Dialect::Ale);
    operators.add(200, OperatorKind::Yf, "?");
    operators.add(600, OperatorKind::Xfy, "&");
    operators.add(0, OperatorKind::Xfx, "is");
    let operators = Operators::decode(&mut &operators.to_bytes()[..]).unwrap();
    assert_eq!(shape(&read_term("a ? ? & b & c", &operators, 9).unwrap()), "(& (? (? a)) (& b c))");
    assert_eq!(read_term("a is b", &operators, 9).unwrap_err().code, Code::Syntax);
}

#[test]
fn spans_cover_brackets_of_operands() {
    let term = read_term(" (a,b):f(-1).", &Operators::default(), 9).unwrap();
    let spans: Vec<_> = term.subterms().map(|term| (term.span.start, term.span.end)).collect();
    assert_eq!(spans, [(1, 12), (2, 5), (2, 3), (4, 5), (7, 12), (9, 11)]);
}

#[test]
fn reading_recovers_at_the_next_clause() {
    let mistakes = [
        ("a ---> b", Code::MissingFullStop),
        ("a ---> (b.", Code::UnbalancedBracket),
        ("a ---> b].", Code::UnbalancedBracket),
        ("don't ---> b.", Code::UnclosedQuote),
        ("‘a’ ---> b.", Code::CurlyQuote),
        ("a = b = c.", Code::PriorityClash),
        ("a ---> b\nf:c.", Code::Syntax),
        ("a ---> 3sg.", Code::Syntax),
        ("a ---> 9223372036854775808.", Code::Syntax),
        ("a ---> '\\q'.", Code::Syntax),
        ("[a|b,c].", Code::Syntax),
    ];
    for (text, code) in mistakes {
        assert_eq!(outcomes(&format!("{text}\n'x' ---> y.")), [Err(code), Ok("(---> x y)".into())], "{text}");
    }
    assert_eq!(outcomes("a sub [b]\n  b sub [].")[0], Err(Code::MissingFullStop));
    assert_eq!(outcomes("a. b"), [Ok("a".into()), Err(Code::MissingFullStop)]);
    assert_eq!(outcomes("a. /* b."), [Ok("a".into()), Err(Code::UnclosedComment)]);
    for text in ["", "a. b", "a,"] {
        assert_eq!(read_term(text, &Operators::default(), 9).unwrap_err().code, Code::Syntax);
    }
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let read = |text: String| read_term(&text, &Operators::default(), 500).map(|_| ()).map_err(|error| error.code);
    for (open, close) in [("(", ")"), ("f(", ")"), ("[", "]"), ("a,", ""), ("a-", ""), ("- ", "")] {
        let nested = |depth: usize| format!("{}x{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(read(nested(500)), Ok(()), "{open}");
        assert_eq!([501, 10_000].map(|depth| read(nested(depth))), [Err(Code::NestingLimit); 2], "{open}");
    }
    assert_eq!(read(format!("[{}x]", "a,".repeat(50_000))), Ok(()));
}

#[test]
fn writing_follows_prolog() {
    let operators = Operators::default();
    let texts = ["1-(2-3)-4", "a- -1", "- 1", "-a", "\\+ (a,b)", "a:-b,c;d", "X is 1 mod 2", "f(+,(a,b),'A b',[1|T])"];
    for text in texts {
        assert_eq!(write_term(&read_term(text, &operators, 9).unwrap(), &operators, true), text);
    }
    assert_eq!(
        ["a1", "[]", "=>", "1a", "", ".", "it's\n"].map(quote_atom),
        ["a1", "[]", "=>", "'1a'", "''", "'.'", r"'it\'s\n'"]
    );
}

#[test]
fn written_terms_read_back() {
    fn term(pick: &mut impl FnMut(usize) -> usize, depth: usize) -> SourceTerm {
        let names = [
            "a", "-", ":", ",", "lex", "rule", "a_", "\\+", "mod", "goal", ">", "[]", "{}", "|", "B c", "<<<", ";", "=",
        ];
        let name = names[pick(names.len())];
        let span = Span::default();
        let form = pick(8);
        let count = if depth == 0 { 0 } else { pick(3) };
        let args = (0..count).map(|_| term(pick, depth - 1)).collect();
        match form {
            0 => SourceTerm { kind: SourceTermKind::Int(pick(3) as i64 - 1), span },
            1 => SourceTerm::list(args, None, span),
            _ => SourceTerm::compound(name, args, span),
        }
    }
    let mut pick = random(1);
    for operators in [Operators::new(Dialect::Ale), Operators::new(Dialect::Trale)] {
        for _ in 0..10_000 {
            let term = term(&mut pick, 4);
            let text = write_term(&term, &operators, true);
            assert_eq!(read_term(&text, &operators, 20).map(|read| shape(&read)), Ok(shape(&term)), "{text}");
        }
    }
}

#[test]
fn errors_in_random_text_point_into_it() {
    let pieces: Vec<&str> =
        "a X ( ) [ ] { } , | . ' \" \\ 0' 1 e - : lex ---> /* */ % ‘ é \0 x u".split(' ').chain([" ", "\n"]).collect();
    let mut pick = random(2);
    let operators = Operators::new(Dialect::Trale);
    for _ in 0..20_000 {
        let text: String = (0..pick(14)).map(|_| pieces[pick(pieces.len())]).collect();
        let mut reader = Reader::new(&text, 0, 4);
        let clauses = std::iter::from_fn(|| reader.next_clause(&operators));
        for result in clauses.chain([read_term(&text, &operators, 4)]) {
            let span = result.map_or_else(|error| error.span, |term| term.span);
            assert!(text.get(span.start as usize..span.end as usize).is_some(), "{text:?}");
        }
    }
}
