//! The names in clauses with syntax errors, each guessed from the tokens next to it.

use super::terms::TermWalker;
use super::tokens::{RoughKind, RoughToken, tokens};
use super::vocabulary::Vocabulary;
use crate::index::symbol::{Symbol, SymbolKind, span_of};
use std::ops::Range;

/// How far the end of a name's arguments is looked for.
const MOST_TOKENS: usize = 1000;

/// An atom with its arguments.
pub(super) struct RoughCall<'a> {
    pub name: &'a str,
    pub arity: usize,
    /// The text of the token after them.
    follower: &'a str,
}

impl<'a> RoughCall<'a> {
    /// Reads the call that `tokens` start with.
    pub fn read(tokens: &[RoughToken<'a>]) -> Self {
        let (mut arity, mut length) = (0, 1);
        if tokens[0].is_applied_to(tokens.get(1)) {
            let mut depth = 0;
            arity = 1;
            for token in tokens[1..].iter().take(MOST_TOKENS) {
                length += 1;
                match token.text {
                    "(" | "[" | "{" => depth += 1,
                    ")" | "]" | "}" if depth == 1 => break,
                    ")" | "]" | "}" => depth -= 1,
                    "," if depth == 1 => arity += 1,
                    _ => {}
                }
            }
        }
        Self { name: tokens[0].name(), arity, follower: tokens.get(length).map_or("", |token| token.text) }
    }

    /// What it defines, if it is the head of a declaration.
    fn defined(&self, vocabulary: &Vocabulary) -> Option<Symbol> {
        let kind = match self.follower {
            "--->" | "~~>" => SymbolKind::Word,
            "macro" | ":=" => SymbolKind::Macro,
            "rule" | "##" => SymbolKind::Rule,
            "lex_rule" => SymbolKind::LexicalRule,
            "sub" | "intro" => SymbolKind::Type,
            "if" => SymbolKind::Relation,
            ":-" => SymbolKind::Prolog,
            "+++>" => return Some(vocabulary.function(self.name, self.arity)),
            _ => return None,
        };
        Some(Symbol::new(kind, self.name, self.arity))
    }

    fn used(&self, previous: &str, vocabulary: &Vocabulary) -> Option<Symbol> {
        let Self { name, arity, follower } = *self;
        match (previous, follower) {
            ("@", _) => Some(Symbol::new(SymbolKind::Macro, name, arity)),
            ("a_" | "becomes", _) | (_, ">" | "becomes") => None,
            (_, ":") if arity == 0 => Some(Symbol::new(SymbolKind::Feature, name, 0)),
            _ => {
                let described =
                    if arity == 0 { vocabulary.type_or_function(name) } else { vocabulary.function(name, arity) };
                let called = [SymbolKind::Relation, SymbolKind::Prolog].map(|kind| Symbol::new(kind, name, arity));
                [described].into_iter().chain(called).find(|symbol| vocabulary.defined.contains(symbol))
            }
        }
    }
}

pub(super) fn scan(walker: &mut TermWalker, file: u32, stretch: Range<usize>) {
    let TermWalker { text, vocabulary, scan, .. } = walker;
    let all: Vec<RoughToken> = tokens(text, stretch).filter(|token| token.kind != RoughKind::Comment).collect();
    for clause in all.split(|token| token.kind == RoughKind::Stop) {
        for (position, token) in clause.iter().enumerate().filter(|(_, token)| token.kind == RoughKind::Atom) {
            let (call, span) = (RoughCall::read(&clause[position..]), span_of(file, token.range()));
            // After a missing full stop, a clause shows only by starting its line.
            let is_head = position == 0 || text[..token.start].ends_with('\n');
            let previous = position.checked_sub(1).map_or("", |previous| clause[previous].text);
            if let Some(symbol) = call.defined(vocabulary).filter(|_| is_head) {
                scan.define(symbol, span, span_of(file, token.start..clause[clause.len() - 1].range().end));
            } else if let Some(symbol) = call.used(previous, vocabulary) {
                scan.mention(symbol, span);
            }
        }
    }
}
