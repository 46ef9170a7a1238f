//! Trees, web pages, LaTeX and DOT.

use crate::{GRAMMAR, Project};
use std::process::{Command, Stdio};

/// Every name has characters that mean something in one of the formats.
const AWKWARD: &str = r#"
bot sub ['<b>{%}"\\&lt;', list].
'<b>{%}"\\&lt;' sub [] intro ['f_]':bot, g:list].
list sub [e_list, ne_list]. e_list sub []. ne_list sub [] intro [hd:bot, tl:list].
'</script><i>]' ---> 'f_]':X, g:[X, a_ '<!--$'|_].
empty e_list.
'r\e,=' rule X ===> cat> (X, g:ne_list), cat> e_list, cat> g:ne_list.
"#;
const SENTENCE: &str = "</script><i>] </script><i>]";

/// Whether a program is there to check a format with.
fn has(program: &str, flag: &str) -> bool {
    let found =
        Command::new(program).arg(flag).stdin(Stdio::null()).output().is_ok_and(|output| output.status.success());
    if !found {
        // Unlike `eprintln!`, this is seen when the test passes.
        _ = std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("skipped: `{program} {flag}` fails\n").as_bytes(),
        );
    }
    found
}

#[test]
fn a_tree_has_a_line_for_each_edge() {
    let expected = "\
subject: clause 0-3
├─ compound: noun 0-2
│  ├─ \"dog\": noun 0-1
│  └─ \"dogs\": noun 1-2
└─ \"bark\": verb 2-3
";
    assert!(Project::new(GRAMMAR).run(&["parse", "-f", "tree", "dog dogs bark"]).out.contains(expected));
    let out = Project::new(AWKWARD).run(&["parse", "-f", "tree", SENTENCE]).out;
    assert!(out.contains("\nr\\u{1b},=: ") && out.contains("\n├─ (empty): e_list 1-1\n"), "{out}");
}

#[test]
fn the_hierarchy_shows_where_features_come_in() {
    let out = Project::new(GRAMMAR).run(&["hierarchy", "sign"]).out;
    assert!(out.contains(r#"[label="sign\nNUM: number"]"#) && out.contains(r#"[label="noun"]"#), "{out}");
    assert_eq!((out.matches("label").count(), out.matches(" -> ").count()), (4, 3));
    let out = Project::new(AWKWARD).run(&["hierarchy"]).out;
    assert!(out.contains(r#"[label="<b>{%}\"\\&amp;lt;\nF_]: bot\nG: list"]"#), "{out}");
}

#[test]
fn latex_keeps_names_as_text_and_typesets() {
    let project = Project::new(AWKWARD);
    let out = project.run(&["parse", "-f", "latex", SENTENCE, "unknown_}"]).out;
    assert!(out.contains("  f\\_{\\symbol{93}} & \\tag{0} \\textit{bot} \\\\\n  g & < \\tag{0},\n"), "{out}");
    assert!(!out.contains("<b>") && !out.contains("{%") && out.ends_with("\\end{document}\n"));
    let deep = project.run(&["mgsat", "-f", "latex", &format!("{}[]", "'f_]':".repeat(40))]).out;
    assert_eq!((deep.matches("\\avm{").count(), deep.matches("\\type*").count()), (5, 40));
    if has("kpsewhich", "langsci-avm.sty") {
        let pages = &deep[deep.find("\\begin{result}").unwrap()..];
        project.write("out.tex", out.replace("\\end{document}\n", pages));
        let arguments = ["-interaction=nonstopmode", "-halt-on-error", "out.tex"];
        let output = Command::new("pdflatex").args(arguments).current_dir(project.path("")).output().unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && log.contains("(3 pages"), "{log}");
    }
}

#[test]
fn names_cannot_end_the_data_of_a_page() {
    let out = Project::new(AWKWARD).run(&["parse", "-f", "html", SENTENCE, "<!--<script>"]).out;
    let body = &out[out.find("<body>").unwrap()..];
    assert_eq!((body.matches("<script").count(), body.matches("</script>").count()), (2, 2));
    assert!(!body.contains("<!--") && !body.contains("<b>") && !out.contains("://"));
}

/// Uses the page as a reader would, and leaves what it saw in the title.
const READER: &str = r#"<script>
window.addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const seen = [all("b, i").length, all(".tree .word").map((word) => word.textContent.length), all(".list").length];
  all(".tag")[0].dispatchEvent(new MouseEvent("mouseenter"));
  seen.push(all(".tag.lit").length, all(".feature")[0].offsetWidth > 0);
  all(".matrix > .type")[0].click();
  seen.push(all(".feature")[0].offsetWidth > 0);
  all(".step")[2].click();
  seen.push(all(".matrix").length);
  all("details").at(-1).dispatchEvent(new Event("toggle"));
  seen.push(all(".chart .edge").length);
  document.title = seen.join(" ");
});
</script></body>"#;

/// The line with the title that a page has once its scripts have run, or else the browser's errors. `None` without one.
pub(super) fn title_in_a_browser(project: &Project, page: &str) -> Option<String> {
    if !has("chromium", "--version") {
        assert!(
            std::env::var_os("ALEG_REQUIRE_BROWSER").is_none(),
            "ALEG_REQUIRE_BROWSER is set, but there is no Chromium"
        );
        return None;
    }
    project.write("page.html", page);
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let output = Command::new("chromium")
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--dump-dom"])
        .args(["--disable-background-networking", "--disable-component-update", "--disable-sync"])
        // With its sandbox, Chromium refuses to run as root.
        .args(is_root.then_some("--no-sandbox"))
        .arg("--window-size=1366,768")
        .arg(format!("--user-data-dir={}", project.path("profile").display()))
        .arg(project.path("page.html"))
        .output()
        .unwrap();
    let [page, errors] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    Some(page.lines().find(|line| line.contains("<title>")).unwrap_or(&errors).into())
}

#[test]
fn in_a_browser_tags_light_up_and_matrices_fold() {
    let project = Project::new(AWKWARD);
    let page = project.run(&["parse", "-f", "html", SENTENCE]).out.replace("</body>", READER);
    if let Some(title) = title_in_a_browser(&project, &page) {
        assert_eq!(title, "<title>0 13,3,13 1 2 true false 0 3</title>");
    }
}
