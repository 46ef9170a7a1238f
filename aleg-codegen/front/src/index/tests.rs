use super::rename::apply;
use super::*;
use crate::{Overlay, analyse, compile_from};
use proptest::prelude::*;

const SIGNATURE: &str = "bot sub [sign, head, case, list].
sign sub [word, phrase] intro [head:head, comps:list, form:(a_ _)].
head sub [noun, verb]. noun intro [case:case]. verb intro [aux:bot]. case sub [nom, acc].
list sub [e_list, ne_list]. ne_list intro [hd:sign, tl:list].
";

const TYPES: &str = "list := *top*. null := list. cons := list & [ FIRST *top*, REST list ]. string := *top*.
case := *top*. nom := case. acc := case.
head := *top*. noun := head & [ CASE case ]. verb := head & [ AUX *top* ].
word := sign & [ HEAD head ].
sign := *top* & [ STEM list, HEAD head ].
";

/// A grammar in memory, whose first file is its entry.
struct Sample {
    files: Overlay,
    index: Index,
}

fn sample(texts: &[(&str, &str)]) -> Sample {
    let mut files = Overlay::default();
    texts.iter().for_each(|(name, text)| files.insert(name, *text));
    Sample { index: Index::new(&[texts[0].0.into()], &Options::default(), &files), files }
}

fn ale(text: &str) -> Sample {
    sample(&[("g.pl", &format!("{SIGNATURE}{text}"))])
}

fn tdl(entries: &str) -> Sample {
    sample(&[("g.tdl", &format!("{TYPES}:begin :instance :status lex-entry.\n{entries}\n:end :instance."))])
}

impl Sample {
    /// The files after a rename, one after another.
    fn renamed(&self, kind: SymbolKind, name: &str, arity: usize, wanted: &str) -> Result<String, String> {
        let rename = self.index.rename(&Symbol::new(kind, name, arity), wanted)?;
        self.index.check_rename(&rename, &self.files)?;
        let changed = (0..).zip(self.index.sources()).map(|(file, source)| {
            let own: Vec<_> = rename.replacements.iter().filter(|it| it.span.file == file).cloned().collect();
            apply(&source.text, &own)
        });
        Ok(changed.collect())
    }

    /// The suggestions after the last occurrence of `before`, by the signature of `sound`.
    fn offered(&self, before: &str, sound: &Sample) -> String {
        let analysis = analyse(&sound.index.inputs(), &Options::default(), &sound.files);
        let offset = self.index.sources()[0].text.rfind(before).unwrap() + before.len();
        let found = self.index.complete(0, offset as u32, Some(&analysis)).map(|it| it.suggestions);
        found.unwrap_or_default().into_iter().map(|it| it.text).collect::<Vec<_>>().join(" ")
    }
}

/// In `marked`, `§` stands for the places that the rename must change, and `name` itself for those that it must not.
#[track_caller]
fn assert_renames(kind: SymbolKind, name: &str, arity: usize, marked: &str) {
    let renamed = ale(&marked.replace('§', name)).renamed(kind, name, arity, "new").unwrap();
    assert_eq!(renamed.splitn(5, '\n').last().unwrap(), marked.replace('§', "new"));
}

#[test]
fn a_name_is_told_from_its_namesakes() {
    assert_renames(SymbolKind::Type, "case", 0, "case ---> case:§, @case. case macro noun. case(§) if case(§). % case");
    assert_renames(
        SymbolKind::Feature,
        "case",
        0,
        "w ---> §:case, [head, §] == [head, §]. r rule sign ===> cat> §:nom.",
    );
    assert_renames(SymbolKind::Macro, "m", 1, "§(X) macro X. m macro word. w ---> @ §(@m), form:(a_ m(m)).");
    assert_renames(SymbolKind::Function, "f", 1, "§(X) +++> X. f(_) if f(§(nom)), prolog(f(a)). f(_).");
    assert_renames(
        SymbolKind::Rule,
        "r",
        0,
        "§ rule sign ===> cat> sign. r lex_rule word **> word morphs X becomes X.",
    );
}

#[test]
fn a_macros_argument_is_what_the_macro_makes_of_it() {
    let macros = "outer(F, V, W) macro @inner(F, V, W). inner(F, V, W) macro (head:F:V, form:(a_ W)). ";
    assert_renames(SymbolKind::Feature, "case", 0, &format!("{macros}w ---> @outer(§, case, case)."));
    assert_renames(SymbolKind::Type, "case", 0, &format!("{macros}w ---> @outer(case, §, case)."));
    assert_renames(SymbolKind::Macro, "m", 0, "§ macro word. call(M) macro @M. w ---> @call(§).");
    assert_renames(SymbolKind::Type, "nom", 0, "m(§) macro word. n(X-§) := case:X. w ---> @m(§), head: @n(§).");
}

#[test]
fn an_atom_that_a_computed_clause_takes_for_a_type_is_one() {
    let negation =
        "not(T) macro other(a_ T). fun other(+,-). (other(a_ T, X) if when(X = T, prolog(fail))) :- type(T). ";
    assert_renames(
        SymbolKind::Type,
        "verb",
        0,
        &format!("{negation}w ---> head: @not(§), form:(a_ verb). p(cons(verb, x))."),
    );
}

#[test]
fn trales_declarations_are_indexed() {
    let join = "fun §(+,-). §(X, X) if when(X = word, §(X, _)). w ---> §(word). phrase *> X goal §(X, _).";
    assert_renames(SymbolKind::Relation, "same", 2, join);
    assert_renames(
        SymbolKind::Feature,
        "head",
        0,
        "hidden_feat(§). § <<< comps. X^(§:X) *> word. t(1, \"a\", §:noun, 1, head).",
    );
    let exceptions =
        "§ ---> word. s lex_rule word **> word morphs § becomes men. n forall § ---> X do X = word. t(1, \"a §.\", 1).";
    assert_renames(SymbolKind::Word, "man", 0, exceptions);
}

#[test]
fn prolog_is_followed_through_its_meta_predicates() {
    let calls =
        ":- dynamic §/1. §(a). q(L) :- findall(X, §(X), L), maplist(§, L), assert(§(b)), \\+ user:§(c). p(_, _).";
    assert_renames(SymbolKind::Prolog, "p", 1, calls);
    assert_renames(SymbolKind::Type, "noun", 0, "term_expansion(n(W), (W ---> head:§)). n(dog).");
}

#[test]
fn text_that_the_loader_drops_is_indexed() {
    assert_renames(
        SymbolKind::Type,
        "nom",
        0,
        ":- if(fail). a ---> §. :- endif. b ---> (case:§, a_ nom. c ---> §. d ---> [§",
    );
    assert_renames(SymbolKind::Macro, "m", 2, "§(X, Y) macro (X, . w ---> @ §(word, [word, word]) nom.");
}

#[test]
fn a_hierarchy_file_is_indexed() {
    let hierarchy = "type_hierarchy\nbot\n  a % a\n    &c f:a\n  b f:bot g:(a_ a)\n    &c\n.\na";
    let grammar = sample(&[("g.pl", "signature(signature). w ---> f:a."), ("signature", hierarchy)]);
    let expected = "signature(signature). w ---> f:'A'.type_hierarchy\nbot\n  'A' % a\n    &c f:'A'\n  b f:bot g:(a_ a)\n    &c\n.\na";
    assert_eq!(grammar.renamed(SymbolKind::Type, "a", 0, "A").unwrap(), expected);
    let feature = Symbol::new(SymbolKind::Feature, "f", 0);
    assert_eq!(
        grammar.index.definitions(&feature).next().unwrap().name.start as usize,
        hierarchy.find("f:bot").unwrap()
    );
}

#[test]
fn trales_files_in_tdl_and_xml_are_indexed() {
    let grammar = sample(&[
        ("g.pl", "signature(tdl([types])). liszt_path([]). w ---> all."),
        ("types.tdl", "all := bot."),
        ("equivalences.xml", "<all label=\"all\"/>"),
    ]);
    let expected = "signature(tdl([types])). liszt_path([]). w ---> 'a-q'.a-q := bot.<all label=\"a-q\"/>";
    assert_eq!(grammar.renamed(SymbolKind::Type, "all", 0, "a-q").unwrap(), expected);
    assert!(grammar.renamed(SymbolKind::Type, "all", 0, "A").is_err());
    assert_eq!(find_entry("types.tdl".as_ref(), &Options::default(), &grammar.files), Path::new("g.pl"));
}

#[test]
fn harmful_renames_are_refused() {
    let grammar =
        ale("(W ---> head:T) :- member(W-T, [dog-noun]). p :- append([], [], _). q(_, _, _). w ---> case:nom.");
    let refusal = |kind, name, arity, wanted| grammar.renamed(kind, name, arity, wanted).unwrap_err();
    assert_eq!(refusal(SymbolKind::Type, "nom", 0, "acc"), "the type `acc` exists already");
    assert_eq!(refusal(SymbolKind::Feature, "hd", 0, "first"), "aleg knows the feature `hd` by its name");
    assert_eq!(refusal(SymbolKind::Prolog, "q", 3, "append"), "the Prolog predicate `append/3` exists already");
    assert_eq!(refusal(SymbolKind::Type, "nom", 0, " "), "`` is not a name");
    assert!(refusal(SymbolKind::Type, "noun", 0, "n").ends_with("undefined type `noun`"));
}

#[test]
fn prologs_data_is_reported_and_left() {
    let grammar = ale("is_case(nom). w ---> case:nom.");
    let rename = grammar.index.rename(&Symbol::new(SymbolKind::Type, "nom", 0), "'+'").unwrap();
    assert_eq!((rename.replacements.len(), &*rename.replacements[0].text, rename.untouched.len()), (2, "'+'", 1));
}

#[test]
fn completion_follows_the_path() {
    let macros = "n macro noun. v macro (aux:bot). w macro (@s). s macro word. p(_) if true. twice(X) +++> X.
        object(Comps) macro @s, head:(@n, case:acc), comps:Comps. ";
    for (typed, expected) in [
        ("x ---> head:", "head noun verb aux case"),
        ("x ---> head:(noun, ", "noun case"),
        ("x ---> head:(case:nom, ca", "noun case"),
        ("x ---> head:(noun ; ", "head noun verb aux case"),
        ("x ---> head:case:nom, % case:\n ", "phrase sign word comps form head"),
        ("x ---> comps:[word, head:case:", "acc case nom"),
        ("x ---> comps:[word|", "e_list list ne_list hd tl"),
        ("x ---> head: @", "n v"),
        ("x ---> word, @", "object s w"),
        ("x ---> head:(@n, ", "noun case"),
        ("x ---> @object(_), head:case:", "acc"),
        ("x ---> @object(_), comps:[head:", "head noun verb aux case"),
        ("x ---> case:tw", "acc case nom twice"),
        ("verb cons (", "verb aux"),
        ("r rule word ===> cat> (head:verb), cat> case:", "acc case nom"),
        ("r rule word ===> cat> word, goal> ", "p"),
        ("q if p(word), p(case:", "acc case nom"),
        ("x ---> form:a_ ", ""),
        ("x ---> head: % ", ""),
    ] {
        assert_eq!(ale(&format!("{macros}{typed}")).offered(typed, &ale(macros)), expected, "{typed}");
    }
}

#[test]
fn completion_follows_the_path_in_tdl() {
    for (typed, expected) in [
        ("x := word & [ ", "HEAD STEM"),
        ("x := word & [ HEAD.", "AUX CASE"),
        ("x := word & [ STEM < \"a\" >, head noun & [ C", "CASE"),
        ("x := word & [ HEAD [ AUX null ], HEAD.CASE ", "acc case nom"),
        ("x := word & [ STEM < \"a\" . ", "cons list null"),
        ("x := word & [ STEM < \"a", ""),
        ("x := word. ", ""),
    ] {
        assert_eq!(tdl(typed).offered(typed, &tdl("")), expected, "{typed}");
    }
}

#[test]
fn completion_in_tdl_knows_the_constraints_of_the_types_above() {
    let types = format!("{TYPES}pronoun := word & [ HEAD.CASE acc ]. pair := cons & [ REST.FIRST pronoun ].\n");
    let sound = sample(&[("g.tdl", &types)]);
    for (typed, expected) in [("x := pronoun & [ HEAD.CASE ", "acc"), ("x := pair & [ REST < [ HEAD.", "CASE")] {
        assert_eq!(sample(&[("g.tdl", &format!("{types}{typed}"))]).offered(typed, &sound), expected, "{typed}");
    }
}

#[test]
fn the_names_by_which_meanings_are_read_stay() {
    let is_free = |grammar: Sample, kind, name| grammar.index.check_renamable(&Symbol::new(kind, name, 0)).is_ok();
    for (facts, expected) in [("", true), ("liszt_path([comps]).", false)] {
        let grammar = || ale(&format!("event sub [] intro [lbl:bot]. {facts}"));
        assert_eq!(is_free(grammar(), SymbolKind::Type, "event"), expected);
        assert_eq!(is_free(grammar(), SymbolKind::Feature, "lbl"), expected);
    }
    for (mapping, expected) in [("event <> e\nHEAD : HEAD", true), ("HEAD : HEAD\n event <> e", false)] {
        let config = "grammar-top := top. variable-property-mapping := a.vpm.";
        let grammar = sample(&[("config.tdl", config), ("top.tdl", "event := *top*."), ("a.vpm", mapping)]);
        assert_eq!(is_free(grammar, SymbolKind::Type, "event"), expected);
    }
}

#[test]
fn tdl_is_renamed_in_its_settings_and_tables() {
    let rules = ":begin :instance :status lex-rule. plural := %suffix (!s noun) word. :end :instance.
:begin :instance :status lex-entry. noun := word & [ STEM < \"mouse\" >, HEAD Noun & [ CASE #case ] ]. :end :instance. ; noun";
    let grammar = sample(&[
        (
            "config.tdl",
            "grammar-top := \"top.tdl\". parsing-packing-restrictor := CASE. irregular-forms := irregs.tab.\nvariable-property-mapping := a.vpm.",
        ),
        ("top.tdl", &format!("{TYPES}{rules}")),
        ("irregs.tab", "mice PLURAL mouse\n"),
        ("a.vpm", "HEAD.CASE : CASE\n nom <> nom\n"),
    ]);
    let count = |kind, name| grammar.renamed(kind, name, 0, "NEW").unwrap().matches("NEW").count();
    assert_eq!([count(SymbolKind::Feature, "case"), count(SymbolKind::Type, "nom")], [4, 2]);
    assert_eq!([count(SymbolKind::Type, "noun"), count(SymbolKind::Entry, "noun")], [2, 1]);
    assert_eq!([count(SymbolKind::LexicalRule, "plural"), count(SymbolKind::Word, "mouse")], [2, 2]);
    assert!(grammar.renamed(SymbolKind::Feature, "stem", 0, "ORTH").is_err());
    assert!(grammar.renamed(SymbolKind::Type, "nom", 0, "a.b").is_err());
    let head = grammar.index.definitions(&Symbol::new(SymbolKind::Feature, "head", 0)).next().unwrap().name;
    assert_eq!(head.start as usize, TYPES.rfind("HEAD").unwrap());
}

#[test]
fn each_suggested_spelling_mends_its_mistake() {
    let prolog = [
        "w ---> wrod.",
        "w ---> haed:noun.",
        "w ---> HEAD:noun.",
        "'my macro'(_) macro word. w ---> @'my marco'(nom).",
        "proper macro word. w ---> @ porper.",
        "proper macro word. w ---> proper.",
        "twice(X) +++> X. w ---> twcie(word).",
        "agree(_) if true. r rule word ===> cat> word, goal> agere(word).",
        "p(Head) if p(Haed), p(Head).",
        "w ----> word.",
        "w ---> word\nv ---> word.",
        ":- [wrods].",
        ":- ['./wrods.pl'].",
    ];
    let prolog = prolog.map(|text| ("g.pl", format!("{SIGNATURE}{text}")));
    let tdl = ["x := wrod.", "x := word & [ HEAD.CSAE nom ].", "x := word y := word.", ":include \"wrods\"."];
    for (entry, text) in prolog.into_iter().chain(tdl.map(|text| ("g.tdl", format!("{TYPES}root := sign. {text}")))) {
        let Sample { mut files, index } = sample(&[(entry, &text), ("words.pl", ""), ("words.tdl", "")]);
        let mistakes = |files: &Overlay| {
            let mut analysis = analyse(&index.inputs(), &Options::default(), files);
            analysis.diagnostics.retain(|it| it.span.is_known() && it.code.severity() != ale_syntax::Severity::Note);
            analysis
        };
        let before = mistakes(&files);
        let fixes: Vec<_> =
            before.diagnostics.iter().flat_map(|it| corrections(it, &before.sources, before.dialect)).collect();
        assert_eq!(fixes.len(), 1, "{text} {:?}", before.diagnostics);
        files.insert(entry, apply(&text, &fixes));
        assert_eq!(mistakes(&files).diagnostics, [], "{text}");
    }
}

#[test]
fn the_entry_is_found_from_any_file() {
    let Sample { files, .. } = sample(&[
        ("/a/theory.pl", ":- [lexicon]."),
        ("/a/lexicon.pl", "m := a."),
        ("/a/signature", "type_hierarchy\nbot\n a\n."),
        ("/a/stray.pl", "% lexicon"),
        ("/loop/one.pl", ":- [two]."),
        ("/loop/two.pl", ":- [one]."),
        ("/t/ace/config.tdl", "grammar-top := \"../top.tdl\"."),
        ("/t/top.tdl", ":include \"parts/types\"."),
        ("/t/parts/types.tdl", ""),
        ("/u/ace/config.tdl", "grammar-top := \"../top.tdl\". preprocessor := gone.rpp."),
        ("/u/top.tdl", ":include \"types\"."),
        ("/u/types.tdl", ""),
    ]);
    let entry = |file: &str| find_entry(file.as_ref(), &Options::default(), &files).display().to_string();
    for file in ["/a/theory.pl", "/a/lexicon.pl", "/a/signature"] {
        assert_eq!(entry(file), "/a/theory.pl");
    }
    assert_eq!(["/a/stray.pl", "/loop/one.pl"].map(entry), ["/a/stray.pl", "/loop/two.pl"]);
    assert_eq!(["/t/parts/types.tdl", "/u/types.tdl"].map(entry), ["/t/ace/config.tdl", "/u/top.tdl"]);
}

#[test]
fn a_broken_definition_of_tdl_keeps_its_supertypes() {
    let Sample { files, index } = sample(&[("g.tdl", &format!("{TYPES}pronoun := word & [ HEAD.\nother := pronoun."))]);
    let broken = compile_from(&index.inputs(), &Options::default(), &files);
    let rest = without_errors(&files, &broken.diagnostics, &broken.sources, Dialect::Tdl).unwrap();
    let facts = analyse(&index.inputs(), &Options::default(), &rest).type_facts("pronoun").unwrap();
    assert_eq!((facts.supertypes, facts.subtypes), (vec!["word".into()], vec!["other".into()]));
}

fn scraps(pieces: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(pieces), 0..30).prop_map(|pieces| pieces.concat())
}

const TDL_SCRAPS: &[&str] = &[
    "a", "ß", " ", "\n", ":=", ".", "[", "]", "<", ">", "<!", ",", "\"", ";", "#|", "|#", "%(", "(", "\\", "STEM ",
    ":end",
];
const PROLOG_SCRAPS: &[&str] = &[
    "a", "ß", "X", " ", "\n", ". ", "(", ")", "[", "]", "|", ",", ":", "@", "'", "\"", "0'", "%", "/*", "\\", "--->",
    " macro ", " if ", " sub ", "-", ":-",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_indexed_and_completed(prolog in scraps(PROLOG_SCRAPS), tdl in scraps(TDL_SCRAPS)) {
        let (hierarchy, settings) = (format!("type_hierarchy\n{prolog}"), format!("grammar-top := x. orth-path := {tdl}"));
        for (name, text) in [("g.pl", &prolog), ("g.pl", &hierarchy), ("g.tdl", &tdl), ("g.tdl", &settings)] {
            let index = sample(&[(name, text)]).index;
            for offset in 0..=text.len() as u32 {
                prop_assert!(index.mention_at(0, offset).is_none_or(|it| !index.text(it.span).is_empty()));
                prop_assert!(index.complete(0, offset, None).is_none_or(|it| it.typed.end == offset));
            }
        }
    }

    #[test]
    fn a_lexicon_is_rescanned_as_it_would_be_scanned(typed in scraps(TDL_SCRAPS), start in 0..600usize, length in 0..40usize) {
        let mut lexicon: String = (0..20).map(|n| format!("w{n} := word & [ STEM < \"w{n}\" > ].\n")).collect();
        let top = ":begin :instance :status lex-entry. :include \"words\". :end :instance.";
        let Sample { mut files, index } = sample(&[("g.tdl", top), ("words.tdl", &lexicon)]);
        lexicon.replace_range(start..start + length, &typed);
        files.insert("words.tdl", lexicon);
        let fresh = Index::new(&index.entries, &index.options, &files);
        prop_assert_eq!(format!("{:?}", index.refreshed(&files).scans), format!("{:?}", fresh.scans));
    }
}
