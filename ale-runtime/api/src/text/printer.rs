//! ALE's layout: a type, then a line for each feature, with values indented past their features.

use super::tags::{Tagging, Tags};
use super::{Content, Style, content, feature_name, push_number, write_prolog};
use crate::structure::{Node, Structure};
use ale_core::signature::FeatureId;
use std::fmt;

/// Further right than this, a line states its column. Indenting a long list would take quadratic space.
const WIDEST: usize = 1000;

/// Writes nodes of one structure in ALE's layout, with tags that they share.
///
/// A `column` is where the output stands when the method is called, which is where further lines start.
pub struct Printer<'a> {
    style: &'a Style,
    tags: Tags,
}

/// A node that is yet to be written.
struct PendingNode<'a> {
    node: Node<'a>,
    /// The feature whose name comes first.
    feature: Option<FeatureId>,
    starts_line: bool,
    column: usize,
}

fn indent(out: &mut String, column: usize) {
    if column > WIDEST {
        out.push_str("(column ");
        push_number(out, column);
        out.push_str(") ");
    } else {
        out.extend(std::iter::repeat_n("        ", column / 8).chain([&"        "[..column % 8]]));
    }
}

fn new_line(out: &mut String, column: usize) {
    out.push('\n');
    indent(out, column);
}

impl<'a> Printer<'a> {
    /// A printer for each root of `structure` once and in order, then its inequations and residue.
    pub fn new(style: &'a Style, structure: &Structure) -> Self {
        Self::of_nodes(style, &style.starts(structure))
    }

    /// A printer for these nodes of one structure, each listed as often as it will be written, in that order.
    pub fn of_nodes(style: &'a Style, nodes: &[Node]) -> Self {
        Self { style, tags: Tags::new(style, nodes) }
    }

    /// Writes a node, with no line end after it.
    pub fn node(&mut self, out: &mut String, node: Node, column: usize) {
        let mut pending = vec![PendingNode { node, feature: None, starts_line: false, column }];
        let mut features = Vec::new();
        while let Some(next) = pending.pop().filter(|_| !self.style.is_full(out)) {
            let PendingNode { node, feature, starts_line, mut column } = next;
            if starts_line {
                new_line(out, column);
            }
            if let Some(feature) = feature {
                let start = out.len();
                out.extend(feature_name(node, feature).chars().flat_map(char::to_uppercase).chain([' ']));
                column += out[start..].chars().count();
            }
            let tag = self.tags.meet(node);
            if let Tagging::First(number) | Tagging::Again(number) = tag {
                out.push('[');
                push_number(out, number);
                out.push_str(if matches!(tag, Tagging::First(_)) { "] " } else { "]" });
            }
            match content(node) {
                _ if matches!(tag, Tagging::Again(_)) => {}
                Content::Term(at) => write_prolog(out, node.structure(), at, self.style),
                Content::Atom(at) => {
                    out.push_str("a_ ");
                    write_prolog(out, node.structure(), at, self.style);
                }
                Content::Typed(ty) => {
                    let named = !self.style.hidden_types.contains(&ty);
                    out.push_str(if named { node.type_name() } else { "" });
                    let line_is_taken = named || matches!(tag, Tagging::First(_));
                    self.tags.features(self.style, node, &mut features);
                    for (index, &(feature, value)) in features.iter().enumerate().rev() {
                        let starts_line = line_is_taken || index > 0;
                        pending.push(PendingNode { node: value, feature: Some(feature), starts_line, column });
                    }
                }
            }
        }
    }

    /// Writes `name(A,` and so on with one argument under the other, and no line end after the bracket.
    pub fn call(&mut self, out: &mut String, name: &str, args: &[Node], column: usize) {
        out.push_str(name);
        let column = column + name.chars().count() + 1;
        for (index, &arg) in args.iter().enumerate() {
            out.push(if index == 0 { '(' } else { ',' });
            if index > 0 {
                new_line(out, column);
            }
            self.node(out, arg, column);
        }
        if !args.is_empty() {
            out.push(')');
        }
    }

    /// From the start of a line, writes whole lines with the inequations and, if the style says so, the residue.
    pub fn conditions(&mut self, out: &mut String, structure: &Structure, column: usize) {
        for pairs in structure.inequations() {
            let bracketed = pairs.len() > 1;
            for (index, &(left, right)) in pairs.iter().enumerate() {
                indent(out, column);
                if bracketed {
                    out.push(if index == 0 { '(' } else { ';' });
                }
                self.node(out, left, column + usize::from(bracketed));
                out.push_str("  =\\=  ");
                let reached = out.chars().rev().take_while(|&c| c != '\n').count();
                self.node(out, right, reached);
                out.push('\n');
            }
            if bracketed {
                indent(out, column);
                out.push(')');
            }
            out.push('\n');
        }
        for goal in self.style.goals(structure) {
            const HEADING: &str = "RESIDUE: ";
            indent(out, column);
            out.push_str(HEADING);
            self.call(out, goal.name, &goal.args, column + HEADING.len());
            if let Some(line) = goal.line() {
                new_line(out, column + HEADING.len());
                out.push_str(&format!("waits at {line}"));
            }
            out.push('\n');
        }
    }

    /// From the start of a line, writes whole lines with the roots of `structure` and its conditions.
    pub fn structure(style: &Style, out: &mut String, structure: &Structure, column: usize) {
        let mut printer = Printer::new(style, structure);
        for (index, root) in structure.roots().enumerate() {
            indent(out, column);
            printer.node(out, root, column);
            out.push_str(if index + 1 < structure.roots().len() { ",\n" } else { "\n" });
        }
        printer.conditions(out, structure, column);
    }
}

fn finish(f: &mut fmt::Formatter<'_>, style: &Style, text: &str) -> fmt::Result {
    f.write_str(text.trim_end_matches('\n'))?;
    f.write_str(if style.is_full(text) { "..." } else { "" })
}

/// ALE's layout, with the inequations. Text beyond the grammar's limit on memory is cut short with `...`.
impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = Style::new(self.grammar());
        let mut text = String::new();
        Printer::structure(&style, &mut text, self, 0);
        finish(f, &style, &text)
    }
}

/// ALE's layout of all that the node reaches.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = Style::new(self.structure().grammar());
        let mut text = String::new();
        Printer::of_nodes(&style, &[*self]).node(&mut text, *self, 0);
        finish(f, &style, &text)
    }
}
