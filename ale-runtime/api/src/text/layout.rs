//! ALE's layout: a type, then a line for each feature, with values indented past their features.

use super::tags::{Tag, Tags};
use super::{Content, Style, content, feature_name, push_number, term};
use crate::structure::{Node, Structure};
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
        // Each has the feature to write first, and whether that starts a line.
        let mut pending = vec![(None, node, column)];
        let mut features = Vec::new();
        while let Some((feature, node, mut column)) = pending.pop().filter(|_| !self.style.is_full(out)) {
            if let Some((feature, starts_line)) = feature {
                if starts_line {
                    new_line(out, column);
                }
                let start = out.len();
                out.extend(feature_name(node, feature).chars().flat_map(char::to_uppercase).chain([' ']));
                column += out[start..].chars().count();
            }
            let tag = self.tags.meet(node);
            if let Tag::First(number) | Tag::Again(number) = tag {
                out.push('[');
                push_number(out, number);
                out.push_str(if matches!(tag, Tag::First(_)) { "] " } else { "]" });
            }
            match content(node) {
                _ if matches!(tag, Tag::Again(_)) => {}
                Content::Term(at) => term::write_prolog(out, node.structure(), at, self.style),
                Content::Atom(at) => {
                    out.push_str("a_ ");
                    term::write_prolog(out, node.structure(), at, self.style);
                }
                Content::Typed(ty) => {
                    let named = !self.style.hidden_types.contains(&ty);
                    out.push_str(if named { node.type_name() } else { "" });
                    let line_is_taken = named || matches!(tag, Tag::First(_));
                    self.style.features(node, &mut features);
                    for (index, &(feature, value)) in features.iter().enumerate().rev() {
                        pending.push((Some((feature, line_is_taken || index > 0)), value, column));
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
        out.extend(args.first().map(|_| ')'));
    }

    /// From the start of a line, writes whole lines with the inequations and, if the style says so, the residue.
    pub fn conditions(&mut self, out: &mut String, structure: &Structure, column: usize) {
        for pairs in structure.inequations() {
            let bracketed = pairs.len() > 1;
            for (index, &(left, right)) in pairs.iter().enumerate() {
                indent(out, column);
                out.extend(bracketed.then_some(if index == 0 { '(' } else { ';' }));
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
            if let Some((file, number, text)) = goal.line() {
                new_line(out, column + HEADING.len());
                out.push_str(&format!("waits at {file}:{number}: {text}"));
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
        let (style, mut text) = (Style::new(self.grammar()), String::new());
        Printer::structure(&style, &mut text, self, 0);
        finish(f, &style, &text)
    }
}

/// ALE's layout of all that the node reaches.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (style, mut text) = (Style::new(self.structure().grammar()), String::new());
        Printer::of_nodes(&style, &[*self]).node(&mut text, *self, 0);
        finish(f, &style, &text)
    }
}
