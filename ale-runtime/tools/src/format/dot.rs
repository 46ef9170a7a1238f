//! The type hierarchy in Graphviz's DOT.

use ale_api::Grammar;
use ale_api::order::sort_by_number;
use ale_api::text::Style;
use ale_core::store::TypeId;
use std::fmt::Write;

/// Appends `text` inside a quoted label, where Graphviz reads both backslashes and HTML's entities.
fn escape(out: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '&' => out.push_str("&amp;"),
            _ => out.push(if ale_api::text::is_steering(c) { ' ' } else { c }),
        }
    }
}

/// The graph of `top` and its subtypes, each with the features that it introduces or restricts further.
pub fn hierarchy(grammar: &Grammar, top: TypeId, style: &Style) -> String {
    let signature = &grammar.tables().signature;
    let is_shown = |ty: &TypeId| *ty != TypeId::ATOM && signature.subsumes(top, *ty);
    let mut out = String::from("digraph types {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for ty in signature.type_ids().filter(is_shown) {
        let info = &signature[ty];
        _ = write!(out, "  t{} [label=\"", ty.index());
        escape(&mut out, &info.name);
        let mut features = info.features.clone();
        features.retain(|&(feature, value)| {
            let inherited =
                |parent: &TypeId| is_shown(parent) && signature.restriction(*parent, feature) == Some(value);
            !style.hidden_features.contains(&feature) && !info.parents.iter().any(inherited)
        });
        sort_by_number(&mut features, |(feature, _)| style.ranks.get(feature.index()).map_or(0, |&rank| rank as u64));
        for (feature, value) in features {
            out.push_str("\\n");
            escape(&mut out, &format!("{}: {}", signature[feature].name.to_uppercase(), signature[value].name));
        }
        out.push_str("\"];\n");
        for child in info.children.iter().copied().filter(is_shown) {
            _ = writeln!(out, "  t{} -> t{};", ty.index(), child.index());
        }
    }
    out + "}\n"
}
