//! The MRSs of a TRALE grammar and their scoped readings, in each format.

use super::Project;
use serde_json::json;

const GRAMMAR: &str = include_str!("../grammars/trale/meanings.pl");
const AMBIGUOUS: &str = "each owl sees some vole";

fn project(grammar: &str) -> Project {
    let project = Project::new(grammar);
    project.write("meanings.tdl", include_str!("../grammars/trale/meanings.tdl"));
    project.write("equivalences.xml", include_str!("../grammars/trale/equivalences.xml"));
    project
}

#[test]
fn variables_are_numbered_as_they_are_met() {
    let project = project(GRAMMAR);
    assert_eq!(
        project.run(&["parse", "-f", "mrs", "ada sees each owl"]).out,
        "[ LTOP: h1 INDEX: e2 RELS: < [ name_q LBL: h3 ARG0: x4 RSTR: h5 BODY: h6 ] [ person LBL: h7 ARG0: x4 CARG: \"Ada\" ] \
         [ \"see\" LBL: h8 ARG0: e2 ARG1: x4 ARG2: x9 [ x NUM: one ] ] [ each_q LBL: h10 ARG0: x9 RSTR: h11 BODY: h12 ] \
         [ \"owl\" LBL: h13 ARG0: x9 ] > HCONS: < h1 qeq h8 h5 qeq h7 h11 qeq h13 > ICONS: < > ]\n\n"
    );
    assert_eq!(
        project.run(&["parse", "-f", "utool", "owl"]).out,
        "psoa(h1, x2, [rel('owl', h3, [attrval('ARG0',x2)])], hcons([qeq(h1,h3)]))\n\n"
    );
}

#[test]
fn the_top_is_fresh_implicit_or_at_a_path() {
    for (top, start, end) in [("none", "LBL: h3", "HCONS: < >"), ("[ltop]", "LBL: h1", "HCONS: < >")] {
        let mrs = project(&GRAMMAR.replace("implicit", top)).run(&["parse", "-f", "mrs", "owl"]).out;
        assert!(mrs.starts_with("[ LTOP: h1 ") && mrs.contains(start) && mrs.contains(end), "{mrs}");
    }
}

#[test]
fn readings_are_counted_listed_and_merged() {
    let project = project(GRAMMAR);
    let scopes =
        project.run(&["parse", "-f", "scopes", "--readings", "1", AMBIGUOUS, "some owl sees some vole", "ada"]);
    assert_eq!(
        scopes.out,
        "2 scoped readings\n  each_q(x4, owl(x4), some_q(x9, vole(x9), see(e2, x4, x9)))\n  and 1 more\n\n\
         1 scoped reading (2 before equivalent ones are merged)\n  some_q(x4, owl(x4), some_q(x9, vole(x9), see(e2, x4, x9)))\n\n\
         not scoped: in `h1 qeq h7`, h7 is the label of no relation\n\n"
    );
    let result = |args: &[&str]| project.run(args).json()[0]["results"][0].clone();
    assert_eq!(result(&["parse", "-f", "json", AMBIGUOUS]).get("scopes"), None);
    let scoped = result(&["parse", "-f", "json", "--scopes", "--readings", "0", AMBIGUOUS]);
    assert_eq!(
        (&scoped["mrs"]["top"], &scoped["scopes"]),
        (&json!("h1"), &json!({"count": 2, "unmerged": 2, "readings": []}))
    );
    assert!(project.run(&["parse", "-f", "html", AMBIGUOUS]).out.contains(r#""scopes":{"count":2,"#));
}

#[test]
fn directives_and_commands_choose_what_follows_a_parse() {
    let shown = |text: String| (text.contains("\nMRS: \n[ LTOP: h1\n  INDEX"), text.contains("\nSCOPES: "));
    let asked = project(GRAMMAR);
    assert_eq!(shown(asked.run(&["parse", AMBIGUOUS]).out), (true, true));
    assert_eq!(shown(asked.run(&["parse", "owl"]).out), (true, false), "only a clause is scopable");
    assert_eq!(shown(asked.run(&["parse", "--scopes", "owl"]).out), (true, true));
    assert_eq!(shown(asked.feed(&["shell"], "nomrs, c, rec [ada,sees,ada].").out), (false, true));
    let silent = project(&GRAMMAR.replace(":- mrs.", "").replace(":- scope_mrs.", ""));
    assert_eq!(shown(silent.run(&["parse", AMBIGUOUS]).out), (false, false));
    assert_eq!(shown(silent.feed(&["shell"], "mrs, rec [ada,sees,ada].").out), (true, false));
}

#[test]
fn an_item_fails_with_the_wrong_scopings() {
    let suite = format!(
        "ts(1, \"{AMBIGUOUS}\", _, 1, [3], _, _, '').\nts(2, \"owl\", _, 1, x, _, _, '').\nts(3, \"owl\", _, 1, [_], _, _, '')."
    );
    assert_eq!(
        project(GRAMMAR).feed(&["test", "-"], suite).out,
        "FAIL item 1: each owl sees some vole: 1 parse; expected [3] scopings, found [2]\n\
         FAIL item 2: owl: the scopings must be a list of whole numbers\n1 passed, 2 failed\n"
    );
}

#[test]
fn an_item_can_expect_no_scoping_or_an_ill_formed_meaning() {
    let items = [("ada", "[]"), (AMBIGUOUS, "[]"), ("ada", "[utool_error(x)]"), (AMBIGUOUS, "[utool_error(x)]")];
    let suite = items.map(|(sentence, scopes)| format!("ts(1, \"{sentence}\", _, 1, {scopes}, _, _, '').\n")).concat();
    assert_eq!(
        project(GRAMMAR).feed(&["test", "-"], suite).out,
        "FAIL item 1: each owl sees some vole: 1 parse; expected [0] scopings, found [2]\n3 passed, 1 failed\n"
    );
}

/// A grammar whose one word has this many quantifiers, which can come in any order.
fn crowded(quantifiers: usize) -> Project {
    let each = |text: &str| (0..quantifiers).map(|n| text.replace('#', &n.to_string())).collect::<Vec<_>>().join(", ");
    Project::new(&format!(
        "bot sub [list, handle, index, rel, qeq, sign].  list sub [e_list, ne_list].  ne_list intro [hd:bot, tl:list].
        rel sub [q, n] intro [lbl:handle].  q intro [rstr:handle, body:handle].
        qeq intro [harg:handle, larg:handle].  sign intro [rels:list, hcons:list].  hidden_feat(rels).
        liszt_path([rels]).  hcons_path([hcons]).
        crowd ---> rels:[n, {}], hcons:[{}].
        ts(1, \"crowd\", _, 1, [1], _, _, '').",
        each("(q, rstr:R#), (n, lbl:N#)"),
        each("(harg:R#, larg:N#)")
    ))
}

#[test]
fn scoping_obeys_the_limits() {
    let project = crowded(14);
    for format in ["scopes", "text", "json", "html"] {
        let ended = project.run(&["parse", "--scopes", "-f", format, "--max-memory", "1", "crowd"]);
        assert!(ended.status == 1 && (ended.out + &ended.errors).contains("--max-memory"), "{format}");
    }
    assert!(project.run(&["test", "--max-memory", "1"]).out.contains("memory"));
    assert!(project.feed(&["shell", "--scopes", "--max-memory", "1"], "rec [crowd].").errors.contains("memory"));
    let few = crowded(6);
    let listed =
        |most: &str| few.run(&["lex", "-f", "scopes", "--readings", most, "--max-memory", "1", "crowd"]).status;
    assert_eq!(["1", "1000000000000"].map(listed), [0, 1]);
}

#[test]
fn mistakes_in_facts_equivalences_types_and_items_are_shown() {
    let checked = |project: &Project| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_aleg"));
        String::from_utf8(command.args(["check", "g.pl"]).current_dir(project.0.path()).output().unwrap().stderr)
            .unwrap()
    };
    let grammar =
        GRAMMAR.replace("[hcons]", "[hcon]").replace("[clause]", "[@whole]").replace("ts(6, \"owl\",", "ts(6, \"owl\"");
    let project = project(&grammar);
    project.write(
        "equivalences.xml",
        "<quantifier label='a' hole='1'/>\n<permutesWithEverything label='a'/>\n<group>\n<!-- ",
    );
    let warnings = checked(&project);
    project.write("meanings.tdl", "a := bott.\nb := a & [ f c ].\nd := a & [ g.h a ].\na := bot.\ne := bot.\n");
    insta::assert_snapshot!(warnings + &checked(&project));
}

/// Points at a variable, and leaves in the title how many readings there are and what has lit up.
const READER: &str = r#"<script>
window.addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  all(".variable").find((it) => it.textContent === "x4").dispatchEvent(new MouseEvent("mouseenter"));
  document.title = [all(".meaning li").length, all(".matrix .lit").length, all("li .lit").length].join(" ");
});
</script></body>"#;

#[test]
fn in_a_browser_the_occurrences_of_a_variable_light_up_together() {
    let project = project(GRAMMAR);
    let page = project.run(&["parse", "-f", "html", AMBIGUOUS]).out.replace("</body>", READER);
    if let Some(title) = super::pictures::title_in_a_browser(&project, &page) {
        assert_eq!(title, "<title>2 3 6</title>");
    }
}

#[test]
fn a_tdl_grammar_is_scoped_too() {
    let garden = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/language/grammars/tdl/garden/config.tdl");
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_aleg"));
    let out = command.args(["parse", "-g", garden, "-f", "scopes", "moles dug"]).output().unwrap().stdout;
    assert_eq!(
        String::from_utf8_lossy(&out),
        "1 scoped reading\n  udef_q_rel(x4, _mole_n_rel(x4), _dig_v_rel(e2, x4))\n\n"
    );
}
