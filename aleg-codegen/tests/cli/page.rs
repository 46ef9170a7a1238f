//! The page in a browser: labels, wide trees, comparisons and clashes.

use crate::Project;
use crate::labels::LABELLED;
use crate::pictures::title_in_a_browser;

/// Runs `script` on the page for some arguments of `parse`, and compares what it has `seen`.
fn assert_seen(arguments: &[&str], script: &str, expected: &str) {
    let project = Project::new(LABELLED);
    let reader = format!(
        r#"<script>addEventListener("load", () => {{
            const all = (selector, within = document) => [...within.querySelectorAll(selector)];
            const texts = (selector, within) => all(selector, within).map((it) => it.textContent);
            const press = (text) => all("button").find((it) => it.textContent === text).click();
            const seen = [];
            {script}
            document.title = seen.join(" ");
        }});</script></body>"#
    );
    let page = project.run(&[&["parse", "-f", "html"], arguments].concat()).out.replace("</body>", &reader);
    if let Some(title) = title_in_a_browser(&project, &page) {
        assert_eq!(title, format!("<title>{expected}</title>"));
    }
}

#[test]
fn leaves_say_what_they_are_and_equal_atoms_have_no_tags() {
    let script = r#"
        seen.push(texts(".tree .label"), texts(".lexical"), texts(".tree .word"));
        press("rule names");
        seen.push(all(".lexical")[0].offsetWidth);
        all(".step", all("section")[1])[1].click();
        seen.push(texts(".term"), all(".tag").length);"#;
    assert_seen(
        &["dogies bark", "dog barks"],
        script,
        "S,NPs,S,S,NP,S plural,small dogies,∅e0,bark,∅e1,dog,∅e0,barks,∅e1 0 rex,rex 0",
    );
}

#[test]
fn a_wide_tree_stays_beside_its_matrix_and_can_be_fitted() {
    let script = r#"
        const [tree, matrix] = all(".panes > *").map((pane) => pane.getBoundingClientRect()), box = all(".tree")[0].parentNode;
        const overflows = () => box.scrollWidth > box.clientWidth;
        seen.push(tree.top === matrix.top, matrix.width > 400, matrix.right <= innerWidth);
        for (const text of ["fit", "+", "−"]) press(text), seen.push(overflows());"#;
    assert_seen(&["--first", "1", "--pack", &"dogies ".repeat(16)], script, "true true true false true false");
}

#[test]
fn types_can_be_hidden_and_their_nodes_still_clicked() {
    let script = r#"
        document.body.append(treePane({ span: [0, 1], type: "t", word: "w", children: [] }, () => {}));
        const step = all(".step").at(-1);
        for (let turn = 0; turn < 2; turn++) press("types"), seen.push(step.firstChild.offsetWidth > 0, step.offsetHeight > 10);"#;
    assert_seen(&["dog"], script, "false true true true");
}

#[test]
fn a_large_sign_opens_at_its_category_and_a_tag_unfolds_the_way_to_its_value() {
    let script = r#"
        const nodes = [
            { type: "sign", features: { args: 1, rest: 3, synsem: 2 } },
            { type: "daughters", features: { first: 4 } },
            { type: "synsem", features: { index: 5 } },
            { type: "other", features: { same: 6 } },
            { type: "word", features: { index: 5, own: 6 } },
            { type: "index" },
            { type: "far" },
            ...Array(SMALL_SIGN_NODES).fill({ type: "unused" }),
        ];
        const { view } = new Drawing({ roots: [0], inequations: [], nodes });
        seen.push(texts(".type", view));
        all(".type", view)[2].click();
        all(".tag", view)[0].click();
        seen.push(texts(".type", view));"#;
    assert_seen(&["dog"], script, "sign,daughters,other,synsem,index sign,daughters,word,far,other,synsem,index");
}

#[test]
fn the_chart_shows_an_edge_and_lights_up_its_daughters() {
    let script = r#"
        const chart = all("details").at(-1);
        all("summary", chart)[0].click();
        chart.dispatchEvent(new Event("toggle"));
        const bar = all(".edge", chart).at(-1);
        bar.dispatchEvent(new MouseEvent("mouseenter"));
        bar.click();
        seen.push(all(".edge.lit").length, texts(".matrix > .type", chart));"#;
    assert_seen(&["dog barks"], script, "2 clause");
}

#[test]
fn a_comparison_marks_what_differs() {
    let script = r#"
        const details = all("details")[0];
        all("summary", details)[0].click();
        details.dispatchEvent(new Event("toggle"));
        seen.push(all(".step.marked", details).length, texts(".note", details));
        const chooser = all("select")[1];
        chooser.selectedIndex = 0;
        chooser.dispatchEvent(new Event("change"));
        seen.push(all(".step.marked", details).length);
        const graph = (left, right) => ({ roots: [0], inequations: [], nodes: [{ type: "t", features: { left, right } }, { type: "a" }, { type: "a" }, { type: "b" }] });
        seen.push(differences(graph(1, 2), graph(3, 2)), differences(graph(1, 2), graph(1, 1)));
        const tree = { span: [0, 1], type: "t", word: "w", children: [] };
        seen.push(texts(".value.marked", comparison([{ ...graph(1, 2), tree }, { ...graph(3, 2), tree }])));"#;
    assert_seen(&["dog dog dog"], script, "4 Their structures are alike. 0 0:left 0:right a,b");
}

#[test]
fn a_clash_is_marked_in_both_matrices() {
    let script = r#"
        seen.push(texts(".cause"), ...all(".miss").map((miss) => texts(".value.marked", miss).sort()));
        all(".miss .matrix > .type")[0].click();
        seen.push(all(".value.marked")[0].offsetWidth);"#;
    let expected = "dog needs NUM one, but bark is many; without that, the sentence parses. many,one 0";
    assert_seen(&["--explain", "dog bark"], script, expected);
    assert_seen(
        &["--rule", "compound", "--edges", "0,0", "bark"],
        r#"seen.push(texts(".value.marked .type").slice(0, 1));"#,
        "verb",
    );
}
