//! ALE's layout of clauses and rules: text with feature structures in it, which share their tags.

use ale_api::Structure;
use ale_api::text::{Printer, Style};
use ale_syntax::{Operators, SourceTerm, write_term};

enum LayoutPiece {
    Text(String),
    /// The structure of the next description.
    Node,
    /// Makes lines start in the present column, until the matching `Close`.
    Open,
    Close,
    NewLine,
}

/// Text with places for the structures of descriptions.
#[derive(Default)]
pub(super) struct ClauseLayout {
    pieces: Vec<LayoutPiece>,
    pub(super) descriptions: Vec<SourceTerm>,
}

impl ClauseLayout {
    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        self.pieces.push(LayoutPiece::Text(text.into()));
        self
    }

    pub(super) fn node(&mut self, description: &SourceTerm) -> &mut Self {
        self.pieces.push(LayoutPiece::Node);
        self.descriptions.push(description.clone());
        self
    }

    fn new_line(&mut self) -> &mut Self {
        self.pieces.push(LayoutPiece::NewLine);
        self
    }

    /// What `inside` adds, with its lines starting where it does.
    fn block(&mut self, inside: impl FnOnce(&mut Self)) -> &mut Self {
        self.pieces.push(LayoutPiece::Open);
        inside(self);
        self.pieces.push(LayoutPiece::Close);
        self
    }

    /// `items` one under the other, with commas between them.
    fn column<'a>(
        &mut self,
        items: impl IntoIterator<Item = &'a SourceTerm>,
        add: impl Fn(&mut Self, &SourceTerm),
    ) -> &mut Self {
        self.block(|this| {
            for (index, item) in items.into_iter().enumerate() {
                add(if index > 0 { this.text(",").new_line() } else { this }, item);
            }
        })
    }

    /// A name with descriptions as its arguments.
    pub(super) fn literal(&mut self, name: &str, args: &[SourceTerm]) -> &mut Self {
        if args.is_empty() {
            return self.text(name);
        }
        self.text(name).text("(").column(args, |this, arg| _ = this.node(arg)).text(")")
    }

    /// The condition of `when`. Its descriptions are tests, so they stay as they were written.
    fn condition(&mut self, condition: &SourceTerm, operators: &Operators) -> &mut Self {
        match condition.functor() {
            Some((mark @ ("," | ";"), [first, second])) => self.block(|this| {
                this.text("( ").condition(first, operators).new_line().text(mark).text(" ");
                this.condition(second, operators).new_line().text(")");
            }),
            Some(("=", [subject, test])) => {
                self.node(subject).text(&format!(" = ({})", write_term(test, operators, false)))
            }
            _ => self.text(&write_term(condition, operators, false)),
        }
    }

    /// The body of a definite clause.
    pub(super) fn goal(&mut self, goal: &SourceTerm, operators: &Operators) -> &mut Self {
        // Each part starts a line with its mark, and a bracket on a line of its own ends them.
        let mut bracketed = |parts: &[(&str, &SourceTerm)]| {
            self.block(|this| {
                for (mark, part) in parts {
                    this.text(mark).goal(part, operators).new_line();
                }
                this.text(")");
            });
        };
        match goal.functor() {
            Some((";", [first, otherwise])) => match first.args("->") {
                Some([condition, then]) => bracketed(&[("(  ", condition), ("-> ", then), (";  ", otherwise)]),
                None => bracketed(&[("( ", first), ("; ", otherwise)]),
            },
            Some(("->", [condition, then])) => bracketed(&[("(  ", condition), ("-> ", then)]),
            Some(("\\+", [negated])) => {
                self.text("\\+ ").block(|this| _ = this.text("( ").goal(negated, operators).new_line().text(")"));
            }
            Some((operator @ ("=@" | "="), [left, right])) => {
                self.block(|this| {
                    this.text("(  ").node(left).new_line().text(operator).new_line();
                    this.text("   ").node(right).new_line().text(")");
                });
            }
            Some((",", [_, _])) => _ = self.column(goal.operands(","), |this, goal| _ = this.goal(goal, operators)),
            Some(("when", [condition, then])) => {
                self.text("when(")
                    .block(|this| _ = this.condition(condition, operators).text(",").new_line().goal(then, operators))
                    .text(")");
            }
            Some(("prolog", [_])) | None => _ = self.text(&write_term(goal, operators, false)),
            Some((name, args)) => _ = self.literal(name, args),
        }
        self
    }

    /// Whole lines, with the roots of `structure` in their places and its inequations at the end.
    pub(super) fn fill(&self, structure: &Structure, style: &Style) -> String {
        let mut printer = Printer::new(style, structure);
        let mut roots = structure.roots();
        let mut out = String::new();
        let mut margins = Vec::new();
        let column = |out: &str| out.chars().rev().take_while(|&c| c != '\n').count();
        for piece in &self.pieces {
            match piece {
                LayoutPiece::Text(text) => out.push_str(text),
                LayoutPiece::Node => {
                    let column = column(&out);
                    if let Some(root) = roots.next() {
                        printer.node(&mut out, root, column);
                    }
                }
                LayoutPiece::Open => margins.push(column(&out)),
                LayoutPiece::Close => _ = margins.pop(),
                LayoutPiece::NewLine => out.extend(["\n", &" ".repeat(margins.last().copied().unwrap_or(0))]),
            }
        }
        out.push('\n');
        printer.conditions(&mut out, structure, 0);
        out
    }
}
