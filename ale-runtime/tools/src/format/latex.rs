//! LaTeX: matrices for `langsci-avm` and trees for `forest`, each on a page of its own size.

use ale_api::chart::Derivation;
use ale_api::text::{Content, SourceLine, Style, Tagging, Tags, content, feature_name};
use ale_api::{Node, Structure};
use ale_core::signature::FeatureId;
use std::collections::VecDeque;
use std::fmt::Write;

/// What a document starts with.
pub const DOCUMENT_START: &str = r"\documentclass[multi=result,border=8pt]{standalone}
\usepackage{iftex}
\iftutex \usepackage{fontspec} \else \usepackage[T1]{fontenc} \usepackage{lmodern} \fi
\usepackage{langsci-avm}
\usepackage[linguistics]{forest}
\newenvironment{result}{}{}
\begin{document}
";

/// What a document ends with.
pub const DOCUMENT_END: &str = "\\end{document}\n";

/// TeX allows few nested groups, so a value deeper than this gets a tag and a matrix of its own.
const DEEPEST_MATRIX: usize = 9;

/// The source of a tree is indented no further than this, which keeps it linear in size.
const DEEPEST_INDENT: usize = 40;

/// Appends `text` so that nothing in it means anything to TeX, `langsci-avm` or `forest`.
pub fn write_text(out: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '_' | '%' | '#' | '$' => out.extend(['\\', c]),
            '.' | ':' | '/' => out.push(c),
            _ if c.is_ascii_punctuation() => _ = write!(out, "{{\\symbol{{{}}}}}", u32::from(c)),
            _ => out.push(if ale_api::text::is_steering(c) { ' ' } else { c }),
        }
    }
}

fn write_command(out: &mut String, command: &str, text: &str) {
    out.extend([command, "{"]);
    write_text(out, text);
    out.push('}');
}

/// Appends a page with `caption` over the rows that `write_rows` appends, each of which starts with `\\`.
pub fn write_page(out: &mut String, caption: &str, write_rows: impl FnOnce(&mut String)) {
    out.push_str("\\begin{result}\\begin{tabular}{l}\n");
    write_command(out, "\\textbf", caption);
    write_rows(out);
    out.push_str("\n\\end{tabular}\\end{result}\n");
}

const ROW: &str = "\\\\[1ex]\n";

/// Appends a row with a derivation.
pub fn write_tree(out: &mut String, tree: &Derivation) {
    out.extend([ROW, "\\begin{forest}"]);
    for (index, step) in tree.steps.iter().enumerate() {
        out.push('\n');
        out.extend(std::iter::repeat_n("  ", step.depth.min(DEEPEST_INDENT)));
        match &step.label {
            Some(label) => write_command(out, "[{\\textup", label),
            None => write_command(out, "[{\\textit", step.type_name),
        }
        for rule in step.rule.iter().chain(step.lexical_rules.iter().rev()) {
            write_command(out, "\\\\ \\textsf", rule);
        }
        out.push('}');
        match step.word.as_deref() {
            Some(word) => {
                write_command(out, " [", word);
                out.push(']');
            }
            None if step.rule.is_none() && tree.numbers_empties => {
                _ = write!(out, " [{{$\\emptyset_{{{}}}$}}]", step.edge.empty().unwrap_or_default());
            }
            None if step.rule.is_none() => out.push_str(" [{$\\emptyset$}]"),
            None => {}
        }
        out.extend(std::iter::repeat_n(']', tree.closed_by(index)));
    }
    out.push_str("\n\\end{forest}");
}

/// Appends rows with a structure's roots, inequations and residue.
pub fn write_structure(out: &mut String, structure: &Structure, style: &Style) {
    let tags = Tags::for_picture(style, &style.starts(structure));
    let is_shown = |features: &[FeatureId; 2]| !features.iter().any(|feature| style.hidden_features.contains(feature));
    let list_features = structure.grammar().list_features().filter(is_shown);
    let mut writer = MatrixWriter { out, style, tags, list_features, deferred: VecDeque::new() };
    for root in structure.roots() {
        writer.out.push_str(ROW);
        writer.matrix(root);
    }
    for pairs in structure.inequations() {
        for (index, (left, right)) in pairs.into_iter().enumerate() {
            writer.out.push_str(if index == 0 { ROW } else { " $\\lor$ " });
            writer.matrix(left);
            writer.out.push_str(" $\\neq$ ");
            writer.matrix(right);
        }
    }
    for goal in style.goals(structure) {
        writer.out.push_str(ROW);
        write_command(writer.out, "residue: \\textsf", goal.name);
        if let Some(SourceLine { file, number, .. }) = goal.line() {
            write_command(writer.out, " \\textsf", &format!("({file}:{number})"));
        }
        for arg in goal.args {
            writer.out.push(' ');
            writer.matrix(arg);
        }
    }
    while let Some((number, node)) = writer.deferred.pop_front().filter(|_| !style.is_full(writer.out)) {
        _ = write!(writer.out, "{ROW}\\avm{{\\tag{{{number}}} ");
        writer.content(node, 0);
        writer.out.push('}');
    }
}

struct MatrixWriter<'a> {
    out: &'a mut String,
    style: &'a Style,
    tags: Tags,
    /// `hd` and `tl`, if both are shown.
    list_features: Option<[FeatureId; 2]>,
    /// The values that were too deep, with their tags.
    deferred: VecDeque<(usize, Node<'a>)>,
}

fn is_empty_list(node: Node) -> bool {
    let is_empty_list = Some(node.ty()) == node.structure().grammar().empty_list();
    matches!(content(node), Content::Typed(_)) && is_empty_list && node.features().next().is_none()
}

impl<'a> MatrixWriter<'a> {
    fn matrix(&mut self, node: Node<'a>) {
        self.out.push_str("\\avm{");
        self.value(node, 0);
        self.out.push('}');
    }

    fn value(&mut self, node: Node<'a>, depth: usize) {
        if is_empty_list(node) {
            return self.out.push_str("< >");
        }
        let is_deep =
            depth >= DEEPEST_MATRIX && matches!(content(node), Content::Typed(_)) && node.features().next().is_some();
        let number = match self.tags.meet(node) {
            Tagging::Again(number) => return write_command(self.out, "\\tag", &number.to_string()),
            Tagging::First(number) => Some(number),
            Tagging::None => is_deep.then(|| self.tags.spare()),
        };
        if let Some(number) = number {
            _ = write!(self.out, "\\tag{{{number}}} ");
        }
        match number {
            Some(number) if is_deep => self.deferred.push_back((number, node)),
            _ => self.content(node, depth),
        }
    }

    /// The head and tail of a node that has no other features.
    fn pair(&self, node: Node<'a>) -> Option<(Node<'a>, Node<'a>)> {
        let (Content::Typed(ty), [head, tail]) = (content(node), self.list_features?) else { return None };
        let signature = &node.structure().grammar().tables().signature;
        let is_pair = signature[ty].features.iter().map(|&(feature, _)| feature).eq([head, tail]);
        is_pair.then(|| (node.slot(signature[head].slot), node.slot(signature[tail].slot)))
    }

    fn content(&mut self, node: Node<'a>, depth: usize) {
        if let Content::Atom(at) | Content::Term(at) = content(node) {
            let mut text = String::new();
            ale_api::text::write_prolog(&mut text, node.structure(), at, self.style);
            return write_command(self.out, "\\textup", &text);
        } else if let Some(pair) = self.pair(node) {
            return self.list(pair, depth);
        }
        let mut features = Vec::new();
        self.tags.features(self.style, node, &mut features);
        if features.is_empty() {
            return write_command(self.out, "\\textit", node.type_name());
        }
        write_command(self.out, "[\\type*", node.type_name());
        for (index, (feature, value)) in features.into_iter().enumerate() {
            if self.style.is_full(self.out) {
                return;
            }
            self.out.push_str(if index == 0 { "\n" } else { " \\\\\n" });
            self.out.extend(std::iter::repeat_n("  ", depth + 1));
            write_text(self.out, feature_name(node, feature));
            self.out.push_str(" & ");
            self.value(value, depth + 1);
        }
        self.out.push_str(" ]");
    }

    fn list(&mut self, (mut head, mut tail): (Node<'a>, Node<'a>), depth: usize) {
        self.out.push_str("< ");
        self.value(head, depth + 1);
        while let Some(pair) = self.pair(tail).filter(|_| !self.tags.is_shared(tail) && !self.style.is_full(self.out)) {
            (head, tail) = pair;
            self.out.push_str(",\n");
            self.value(head, depth + 1);
        }
        if !is_empty_list(tail) {
            self.out.push_str(" \\textup{\\symbol{124}} ");
            self.value(tail, depth + 1);
        }
        self.out.push_str(" >");
    }
}
