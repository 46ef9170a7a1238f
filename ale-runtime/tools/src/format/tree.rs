//! A derivation drawn for the terminal.

use ale_api::chart::Derivation;
use ale_api::text::{Style, write_visible};
use std::fmt::Write;

/// Appends a line for each step: its rule or word, its type, the positions that it spans, and any label and lexical rules.
pub fn write(out: &mut String, tree: &Derivation, style: &Style) {
    // For each step above the current one but the root, whether it is a last daughter.
    let mut above: Vec<bool> = Vec::new();
    for step in &tree.steps {
        if style.is_full(out) {
            return;
        }
        if let Some(depth) = step.depth.checked_sub(1) {
            above.truncate(depth);
            out.extend(above.iter().map(|&is_last| if is_last { "   " } else { "│  " }));
            out.push_str(if step.is_last { "└─ " } else { "├─ " });
            above.push(step.is_last);
        }
        if step.word.as_deref().is_some() {
            out.push('"');
        }
        match (step.word.as_deref().or(step.rule), step.edge.empty()) {
            (None, Some(number)) if tree.numbers_empties => _ = write!(out, "(empty e{number})"),
            (name, _) => write_visible(out, name.unwrap_or("(empty)")),
        }
        out.push_str(if step.word.as_deref().is_some() { "\": " } else { ": " });
        write_visible(out, step.type_name);
        _ = write!(out, " {}-{}", step.span.start, step.span.end);
        if let Some(label) = &step.label {
            out.push_str(" [");
            write_visible(out, label);
            out.push(']');
        }
        for (index, rule) in step.lexical_rules.iter().enumerate() {
            out.push_str(if index == 0 { " by " } else { ", " });
            write_visible(out, rule);
        }
        out.push('\n');
    }
}
