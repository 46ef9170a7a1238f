//! Structures as graphs in JSON, with no line ends.

use ale_api::chart::Derivation;
use ale_api::text::{Content, Style, TermNotation, content, feature_name, push_number, write_in_notation};
use ale_api::{Node, Structure};
use ale_core::chart::EdgeId;
use std::fmt::Write;

const TERMS: TermNotation = TermNotation {
    name: write_string,
    variable: ["{\"var\":", "}"],
    compound: ["{\"functor\":", ",\"args\":[", "]}"],
    has_partial_lists: false,
};

/// Appends `text` in quotes. Whatever some reader takes for a line end is escaped.
pub fn write_string(out: &mut String, text: &str) {
    out.push('"');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        out.push_str(text);
    } else {
        for c in text.chars() {
            match c {
                '"' | '\\' => out.extend(['\\', c]),
                _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => {
                    _ = write!(out, "\\u{:04x}", u32::from(c))
                }
                _ => out.push(c),
            }
        }
    }
    out.push('"');
}

/// Appends an array, with `write` for each item.
pub fn write_array<T>(out: &mut String, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut String, T)) {
    out.push('[');
    for (index, item) in items.into_iter().enumerate() {
        out.extend((index > 0).then_some(','));
        write(out, item);
    }
    out.push(']');
}

/// Numbers nodes in the order in which they are first mentioned.
struct Numbering<'a> {
    numbers: Vec<u32>,
    nodes: Vec<Node<'a>>,
}

impl<'a> Numbering<'a> {
    const NONE: u32 = u32::MAX;

    fn mention(&mut self, out: &mut String, node: Node<'a>) {
        let number = &mut self.numbers[node.address().index()];
        if *number == Self::NONE {
            *number = self.nodes.len() as u32;
            self.nodes.push(node);
        }
        push_number(out, *number as usize);
    }
}

/// Appends an object with `roots`, `inequations` and `nodes`; with `residue` if the style says so; and with any `tree`.
pub fn write_structure(out: &mut String, structure: &Structure, tree: Option<&Derivation>, style: &Style) {
    let mut numbering = Numbering { numbers: vec![Numbering::NONE; structure.size()], nodes: Vec::new() };
    out.push_str("{\"roots\":");
    write_array(out, structure.roots(), |out, root| numbering.mention(out, root));
    out.push_str(",\"inequations\":");
    write_array(out, structure.inequations(), |out, pairs| {
        write_array(out, pairs, |out, (a, b)| write_array(out, [a, b], |out, side| numbering.mention(out, side)));
    });
    if style.residue {
        out.push_str(",\"residue\":");
        write_array(out, style.goals(structure), |out, goal| {
            out.push_str("{\"goal\":");
            write_string(out, goal.name);
            if let Some((file, number, text)) = goal.line() {
                out.push_str(",\"file\":");
                write_string(out, file);
                _ = write!(out, ",\"line\":{number},\"text\":");
                write_string(out, text);
            }
            out.push_str(",\"args\":");
            write_array(out, goal.args, |out, arg| numbering.mention(out, arg));
            out.push('}');
        });
    }
    out.push_str(",\"nodes\":[");
    let (mut written, mut features) = (0, Vec::new());
    while let Some(&node) = numbering.nodes.get(written).filter(|_| !style.is_full(out)) {
        out.extend((written > 0).then_some(','));
        written += 1;
        if let Content::Atom(at) | Content::Term(at) = content(node) {
            out.push_str("{\"atom\":");
            write_in_notation(out, structure, at, style, &TERMS);
            out.push('}');
            continue;
        }
        out.push_str("{\"type\":");
        write_string(out, node.type_name());
        out.push_str(",\"features\":{");
        style.features(node, &mut features);
        for (index, &(feature, value)) in features.iter().enumerate() {
            out.extend((index > 0).then_some(','));
            write_string(out, feature_name(node, feature));
            out.push(':');
            numbering.mention(out, value);
        }
        out.push_str("}}");
    }
    out.push(']');
    if let Some(tree) = tree {
        out.push_str(",\"tree\":");
        write_tree(out, tree);
    }
    out.push('}');
}

/// Appends the member that numbers an edge, or an empty category.
pub(super) fn write_edge_key(out: &mut String, edge: EdgeId) {
    out.push_str(if edge.index().is_some() { "\"edge\":" } else { "\"empty\":" });
    push_number(out, edge.index().or(edge.empty()).unwrap_or_default());
}

fn write_tree(out: &mut String, tree: &Derivation) {
    for (index, step) in tree.steps.iter().enumerate() {
        out.push('{');
        write_edge_key(out, step.edge);
        out.push_str(",\"span\":");
        write_array(out, [step.span.start, step.span.end], push_number);
        for (key, value) in [(",\"type\":", Some(step.type_name)), (",\"rule\":", step.rule), (",\"word\":", step.word)]
        {
            if let Some(value) = value {
                out.push_str(key);
                write_string(out, value);
            }
        }
        out.push_str(",\"children\":[");
        let closed = tree.closed_by(index);
        out.extend(std::iter::repeat_n("]}", closed));
        out.extend((closed > 0 && index + 1 < tree.steps.len()).then_some(','));
    }
}
