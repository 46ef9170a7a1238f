//! `token> Word`: a daughter that is just that word of the input.
//!
//! Each such word gets a hidden entry, the atom `a_ '$token'(Word)`, which the line asks for and every other daughter
//! refuses. So the parser needs nothing new. After it no `token>` is left.

use super::template::{both, fill};
use super::{Sorting, define_function};
use crate::ale::declarations::{PhraseRule, TokenEntry};
use ale_syntax::{Code, Diagnostic, SourceTerm, Span};

const REFUSAL_IN_LIST: &[&str] = &[
    "fun '$no_tokens'(-)",
    "'$no_tokens'(List) if when(First^(Rest^(List = [First|Rest])), (First = Refusal, '$no_tokens'(Rest)))",
];

fn token_word(line: &SourceTerm) -> Option<&SourceTerm> {
    line.args(">").filter(|[keyword, _]| keyword.is_atom("token")).map(|[_, word]| word)
}

fn line(keyword: &SourceTerm, desc: SourceTerm, span: Span) -> SourceTerm {
    SourceTerm::compound(">", vec![keyword.clone(), desc], span)
}

/// Rewrites the lines of every rule, if any rule has a `token>`.
pub(super) fn apply(to: &mut Sorting, diagnostics: &mut Vec<Diagnostic>) {
    let has_keyword = |rule: &PhraseRule, name: &str| {
        let is_it = |line: &&SourceTerm| line.args(">").is_some_and(|[keyword, _]| keyword.is_atom(name));
        rule.body.operands(",").into_iter().find(is_it).map(|line| line.span)
    };
    let Some(span) = to.ale.rules.iter().find_map(|rule| has_keyword(rule, "token")) else { return };
    for word in to.ale.rules.iter().flat_map(|rule| rule.body.operands(",")).filter_map(token_word) {
        match word.constant() {
            Some(name) if to.ale.tokens.iter().any(|token| token.word == name) => {}
            Some(name) => to.ale.tokens.push(TokenEntry { word: name, desc: token_desc(word) }),
            None => {
                let error = Diagnostic::new(Code::InvalidRuleLine, word.span, "`token>` needs one word");
                diagnostics.push(error.help("put it in single quotes if it has a capital or punctuation"));
            }
        }
    }
    // Waiting, rather than negation, lets the rules still be prepared.
    let refuse = |token: &TokenEntry| fill("when(Node = Token, fail)", &[("Token", &token.desc)], span);
    let body = to.ale.tokens.iter().map(refuse).reduce(both).unwrap_or_else(|| fill("true", &[], span));
    let refusal = define_function(to, "refusal", vec![fill("Node", &[], span)], body, span);
    if to.ale.rules.iter().any(|rule| has_keyword(rule, "cats").is_some()) {
        for clause in REFUSAL_IN_LIST {
            let clause = fill(clause, &[("Refusal", &SourceTerm::atom(&refusal, span))], span);
            super::add(to, &clause).expect("the support is valid");
        }
    }
    for rule in &mut to.ale.rules {
        let rewrite = |written: &SourceTerm| {
            if let Some(word) = token_word(written) {
                return line(&SourceTerm::atom("cat", written.span), token_desc(word), written.span);
            }
            let Some([keyword, desc]) = written.args(">") else { return written.clone() };
            let function = match keyword.functor() {
                Some(("cat" | "sem_head", [])) => &refusal,
                Some(("cats", [])) => "$no_tokens",
                _ => return written.clone(),
            };
            line(keyword, both(desc.clone(), SourceTerm::atom(function, desc.span)), written.span)
        };
        let lines: Vec<_> = rule.body.operands(",").into_iter().map(rewrite).collect();
        rule.body = lines.into_iter().rev().reduce(|rest, line| both(line, rest)).unwrap_or_else(|| rule.body.clone());
    }
}

/// The description of a word's hidden entry. A word that is a number is an atom there.
fn token_desc(word: &SourceTerm) -> SourceTerm {
    let atom = SourceTerm::atom(&word.constant().unwrap_or_default(), word.span);
    fill("a_ '$token'(Word)", &[("Word", &atom)], word.span)
}
