//! Follows an unfinished clause up to the cursor.

use super::broken::RoughCall;
use super::hierarchy_file::is_separator;
use super::tokens::{RoughKind, RoughToken, tokens};
use crate::index::cursor::{CursorContext, NodeStep, return_to};
use crate::index::symbol::SymbolKind;

/// What the text at some point is.
#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Description,
    Goal,
    Prolog,
    /// The list after `sub`, or a value in that after `intro`.
    Types,
    /// The list after `intro`.
    Features,
    /// An `a_` term, or the morphs.
    Inert,
}

/// A bracket that is open, or the clause itself.
struct OpenBracket<'a> {
    /// What each of its elements starts as.
    syntax: Syntax,
    is_list: bool,
    /// Whether its commas separate arguments, and so different nodes.
    has_arguments: bool,
    /// The number of steps before it, and before its present element.
    start: usize,
    element: usize,
    /// The syntax and the way to the node outside it.
    outer_syntax: Syntax,
    outer_steps: Option<Vec<NodeStep<'a>>>,
}

struct ClauseFollower<'a> {
    syntax: Syntax,
    steps: Vec<NodeStep<'a>>,
    brackets: Vec<OpenBracket<'a>>,
    /// What a comma outside all brackets goes back to.
    outermost: Syntax,
}

impl<'a> ClauseFollower<'a> {
    /// Begins another part of the clause, which describes another node.
    fn begin(&mut self, syntax: Syntax) {
        (self.syntax, self.outermost) = (syntax, syntax);
        self.steps.clear();
        self.brackets.clear();
    }

    /// Takes an operator that separates the parts of a declaration, or gives false.
    fn keyword(&mut self, text: &str, follower: &str) -> bool {
        match (text, follower) {
            ("goal" | "sem_goal", ">") | ("goal" | "if" | "do", _) => self.begin(Syntax::Goal),
            ("cats", ">") => {
                self.begin(Syntax::Description);
                self.steps.push(NodeStep::Is("list"));
            }
            ("cat" | "sem_head", ">")
            | ("--->" | "~~>" | "macro" | ":=" | "rule" | "lex_rule" | "##" | "===>" | "**>" | "+++>", _) => {
                self.begin(Syntax::Description);
            }
            // The constraint is on the node that has just been described.
            ("cons" | "*>", _) => return_to(&mut self.steps, 0),
            ("sub", _) => self.begin(Syntax::Types),
            ("intro", _) => self.begin(Syntax::Features),
            (":-" | "?-" | "-->", _) => self.begin(Syntax::Prolog),
            ("morphs", _) => self.begin(Syntax::Inert),
            _ => return false,
        }
        true
    }

    fn open(&mut self, bracket: &str, functor: Option<&str>) {
        let syntax = match (self.syntax, functor) {
            (Syntax::Goal, Some("prolog")) => Syntax::Prolog,
            (Syntax::Goal, Some("when")) | (_, None) => self.syntax,
            (Syntax::Goal | Syntax::Description, Some(_)) => Syntax::Description,
            (other, Some(_)) => other,
        };
        let outer_steps = functor.map(|_| std::mem::take(&mut self.steps));
        let (is_list, start) = (bracket == "[" && syntax == Syntax::Description, self.steps.len());
        let has_arguments = functor.is_some();
        let outer_syntax = std::mem::replace(&mut self.syntax, syntax);
        self.brackets.push(OpenBracket {
            syntax,
            is_list,
            has_arguments,
            start,
            element: start,
            outer_syntax,
            outer_steps,
        });
        self.steps.extend(is_list.then_some(NodeStep::Into("hd")));
    }

    fn close(&mut self) {
        let Some(bracket) = self.brackets.pop() else { return };
        self.syntax = bracket.outer_syntax;
        match bracket.outer_steps {
            Some(steps) => self.steps = steps,
            // What one alternative says need not hold.
            None if !bracket.is_list => self.steps.truncate(bracket.start),
            None => return_to(&mut self.steps, bracket.start),
        }
    }

    /// Takes a comma, a semicolon or a bar.
    fn separate(&mut self, mark: &str) {
        let Some(bracket) = self.brackets.last_mut() else {
            self.syntax = self.outermost;
            return if mark == "," { return_to(&mut self.steps, 0) } else { self.steps.clear() };
        };
        self.syntax = bracket.syntax;
        if bracket.is_list {
            self.steps.truncate(bracket.element);
            self.steps.extend((mark != ";").then_some(NodeStep::Into("tl")));
            bracket.element = self.steps.len();
            self.steps.extend((mark != "|").then_some(NodeStep::Into("hd")));
        } else if mark == "," && !bracket.has_arguments {
            return_to(&mut self.steps, bracket.start);
        } else {
            self.steps.truncate(bracket.start);
        }
    }

    /// Takes the first token of `rest`.
    fn take(&mut self, previous: Option<&RoughToken<'a>>, rest: &[RoughToken<'a>]) {
        let (token, next) = (&rest[0], rest.get(1));
        let [before, follower] = [previous, next].map(|other| other.map_or("", |other| other.text));
        // Many keywords are also likely names of types and features.
        let is_name =
            follower == ":" || matches!(before, ":" | "@" | "a_" | "(" | "[") || (before == "," && follower != ">");
        let is_operator = token.kind == RoughKind::Mark || (previous.is_some() && !is_name);
        if is_operator && self.keyword(token.text, follower) {
            return;
        }
        match (token.text, self.syntax) {
            ("(" | "[" | "{", _) => {
                let is_functor = |it: &&RoughToken| it.kind == RoughKind::Atom && it.is_applied_to(Some(token));
                let is_keyword = |name: &&str| ["if", "goal", "cons", "macro", "rule", "empty", "do"].contains(name);
                self.open(token.text, previous.filter(is_functor).map(RoughToken::name).filter(|it| !is_keyword(it)));
            }
            (")" | "]" | "}", _) => self.close(),
            ("," | ";" | "|" | "->", _) => self.separate(token.text),
            ("=" | "=@", Syntax::Goal) => {
                self.syntax = Syntax::Description;
                self.steps.clear();
            }
            ("a_", _) => self.syntax = Syntax::Inert,
            (":", Syntax::Features) => self.syntax = Syntax::Types,
            (_, Syntax::Description) if token.kind == RoughKind::Atom && before == "@" => {
                let RoughCall { name, arity, .. } = RoughCall::read(rest);
                self.steps.push(NodeStep::Calls(name, arity));
            }
            (_, Syntax::Description) if token.kind == RoughKind::Atom && !token.is_applied_to(next) => {
                self.steps.push(if follower == ":" {
                    NodeStep::Into(token.name())
                } else {
                    NodeStep::Is(token.name())
                });
            }
            _ => {}
        }
    }
}

/// What can be written after `before`, which is a file up to the cursor. `None` within a comment or a text.
pub(in crate::index) fn context(before: &str, is_hierarchy_file: bool) -> Option<CursorContext<'_>> {
    if is_hierarchy_file {
        return in_hierarchy_file(before);
    }
    let mut clause: Vec<RoughToken> = Vec::new();
    let mut start = before.len();
    for token in tokens(before, 0..before.len()) {
        let is_at_cursor = token.range().end == before.len();
        match token.kind {
            RoughKind::Atom if is_at_cursor => start = token.start,
            RoughKind::Comment | RoughKind::Literal | RoughKind::Variable | RoughKind::Stop if is_at_cursor => {
                return None;
            }
            RoughKind::Comment => {}
            RoughKind::Stop => clause.clear(),
            _ => clause.push(token),
        }
    }
    let syntax = Syntax::Description;
    let mut follower = ClauseFollower { syntax, outermost: syntax, steps: Vec::new(), brackets: Vec::new() };
    for position in 0..clause.len() {
        follower.take(clause[..position].last(), &clause[position..]);
    }
    let kinds: &[SymbolKind] = match follower.syntax {
        Syntax::Inert => return None,
        _ if clause.last().is_some_and(|token| token.text == "@") => &[SymbolKind::Macro],
        Syntax::Description => &[SymbolKind::Type, SymbolKind::Feature, SymbolKind::Function],
        Syntax::Goal => &[SymbolKind::Relation],
        Syntax::Prolog => &[SymbolKind::Prolog],
        Syntax::Types => &[SymbolKind::Type],
        Syntax::Features => &[SymbolKind::Feature],
    };
    Some(CursorContext { start, kinds, steps: follower.steps })
}

fn in_hierarchy_file(before: &str) -> Option<CursorContext<'_>> {
    let line = before.rsplit('\n').next().filter(|line| !line.contains('%'))?;
    let finished = line.trim_end_matches(|next| !is_separator(next) && next != '&');
    let is_type = matches!(finished.trim(), "" | "&") || finished.trim_end().ends_with(':');
    let kinds: &[SymbolKind] = if is_type { &[SymbolKind::Type] } else { &[SymbolKind::Feature] };
    Some(CursorContext { start: before.len() - line.len() + finished.len(), kinds, steps: Vec::new() })
}
