//! The names in descriptions, goals and Prolog's data.

use super::tokens::{RoughKind, tokens};
use super::usage::{self, Usage};
use super::vocabulary::Vocabulary;
use crate::index::scan::{DataAtom, FileScan};
use crate::index::symbol::{Mention, Symbol, SymbolKind, range_of, span_of};
use ale_syntax::{Name, SourceTerm, SourceTermKind, Span};
use std::collections::HashMap;

pub(super) struct TermWalker<'a> {
    pub text: &'a str,
    pub vocabulary: &'a Vocabulary,
    pub scan: FileScan,
    /// How the variables so far are used.
    pub variables: HashMap<Name, Usage>,
}

/// The name of an atom, a number or a compound term, and its arguments.
pub(super) fn name_and_arguments(term: &SourceTerm) -> Option<(Name, &[SourceTerm])> {
    match &term.kind {
        SourceTermKind::Compound(name, args) => Some((name.clone(), args)),
        _ => term.constant().map(|name| (name, &[][..])),
    }
}

impl<'a> TermWalker<'a> {
    pub fn new(text: &'a str, vocabulary: &'a Vocabulary) -> Self {
        Self { text, vocabulary, scan: FileScan::default(), variables: HashMap::new() }
    }

    /// Whether a term is written with its name first, rather than as an infix or postfix operator.
    fn starts_at_name(&self, term: &SourceTerm) -> bool {
        let first = term.functor().and_then(|(_, args)| args.first());
        first.is_none_or(|first| first.span.start > term.span.start && !self.text[range_of(term.span)].starts_with('('))
    }

    /// Where the name of a term is.
    pub fn name_span(&self, term: &SourceTerm) -> Span {
        let SourceTermKind::Compound(_, args) = &term.kind else { return term.span };
        let whole = range_of(term.span);
        let from = if self.starts_at_name(term) { whole.start } else { args[0].span.end as usize };
        let name = tokens(self.text, from..whole.end).find(|it| it.kind != RoughKind::Comment && it.text != ")");
        name.map_or(term.span, |name| span_of(term.span.file, name.range()))
    }

    /// Notes that a term's name is that of a symbol with `extra` more arguments than the term has.
    pub fn mention(&mut self, kind: SymbolKind, term: &SourceTerm, extra: usize) {
        if let Some((name, args)) = name_and_arguments(term) {
            self.scan.mention(Symbol::new(kind, name, args.len() + extra), self.name_span(term));
        }
    }

    pub fn walk_all<'t>(&mut self, terms: impl IntoIterator<Item = &'t SourceTerm>, usage: Usage) {
        for term in terms {
            self.walk(term, usage);
        }
    }

    /// Walks arguments by their `usages`, and any further ones as `otherwise`.
    pub fn walk_each(&mut self, args: &[SourceTerm], usages: &[Usage], otherwise: Usage) {
        for (position, arg) in args.iter().enumerate() {
            self.walk(arg, usages.get(position).copied().unwrap_or(otherwise));
        }
    }

    pub fn walk(&mut self, term: &SourceTerm, usage: Usage) {
        match (&term.kind, usage) {
            (SourceTermKind::Var(name), _) => {
                let known = self.variables.entry(name.clone()).or_default();
                *known = usage.max(*known);
            }
            (SourceTermKind::List(items, tail), _) => {
                let of_items = match usage {
                    Usage::Path => Usage::Feature,
                    // A list as a goal names files, or in a `-->` rule words.
                    Usage::Hook(_) => Usage::Inert,
                    _ => usage,
                };
                self.walk_all(items, of_items);
                self.walk_all(tail.as_deref(), usage);
            }
            (SourceTermKind::Text(_), Usage::Words) => self.sentence(term.span),
            _ if term.is_atom("[]") => {}
            (_, Usage::Unknown | Usage::Description) => self.description(term, usage),
            (_, Usage::Inert) => self.walk_all(term.functor().unwrap_or_default().1, usage),
            (_, Usage::Quoted) => self.opaque(term, usage),
            (_, Usage::Data) => self.data(term),
            (_, Usage::Feature) => self.feature(term),
            (_, Usage::Path) => {}
            (_, Usage::MacroCall) => self.macro_call(term),
            (_, Usage::Goal) => self.goal(term),
            (_, Usage::Hook(extra)) => self.hook(term, extra),
            (_, Usage::Clause) => {
                let (head, body) = term.split_optional(":-");
                self.walk_all([head].into_iter().chain(body), Usage::Hook(0));
            }
            (_, Usage::Indicators) => self.indicators(term, false),
            (_, Usage::Words) => self.word(term),
        }
    }

    /// A description, or the body of a rule or a constraint, whose operators no description has.
    fn description(&mut self, term: &SourceTerm, usage: Usage) {
        use Usage::{Description, Feature, Goal, Inert, MacroCall, Path, Quoted};
        let Some((name, args)) = name_and_arguments(term) else { return };
        let usages: &[Usage] = match (&*name, args) {
            ("," | ";", [_, _]) => &[usage, usage],
            ("===>" | "**>", [_, _]) | ("=\\=", [_]) => &[],
            (":", [_, _]) => &[Feature],
            ("==", [_, _]) => &[Path, Path],
            ("@", [_]) => &[MacroCall],
            ("a_", [_]) => &[Quoted],
            ("^", [_, _]) => &[Inert],
            (">", [keyword, _]) if keyword.is_atom("goal") || keyword.is_atom("sem_goal") => &[Inert, Goal],
            (">", [_, _]) => &[Inert],
            ("goal" | "if", [_, _]) => &[Description, Goal],
            ("morphs", [rule, morphs]) => {
                self.walk(rule, Description);
                return self.morphs(morphs);
            }
            (_, []) => {
                self.scan.mention(self.vocabulary.type_or_function(&name), term.span);
                &[]
            }
            _ => return self.call(self.vocabulary.function(&name, args.len()), term),
        };
        self.walk_each(args, usages, Description);
    }

    fn feature(&mut self, term: &SourceTerm) {
        match term.functor() {
            // `cat> f:d` and `X^f:d` are read with the colon on top.
            Some((">" | "^", [_, feature])) => self.walk(feature, Usage::Feature),
            Some((_, [_, ..])) => {}
            _ => self.mention(SymbolKind::Feature, term, 0),
        }
    }

    fn macro_call(&mut self, call: &SourceTerm) {
        self.mention(SymbolKind::Macro, call, 0);
        self.macro_arguments(call, |argument| argument);
    }

    /// Walks the `part` of each argument in a macro's head or call as the macro uses it.
    pub fn macro_arguments(&mut self, call: &SourceTerm, part: impl Fn(&SourceTerm) -> &SourceTerm) {
        let Some((name, args)) = call.functor() else { return };
        let usages = self.vocabulary.parameters.get(&Symbol::new(SymbolKind::Macro, name, args.len()));
        for (position, argument) in args.iter().enumerate() {
            self.walk(part(argument), usages.map_or(Usage::Unknown, |usages| usages[position]));
        }
    }

    fn goal(&mut self, term: &SourceTerm) {
        let Some((name, args)) = term.functor() else { return };
        let is_defined = || self.vocabulary.defined.contains(&Symbol::new(SymbolKind::Relation, name, args.len()));
        match (name, args) {
            ("true" | "fail" | "!", []) => {}
            ("," | ";" | "->", [_, _]) | ("\\+", [_]) => self.walk_all(args, Usage::Goal),
            ("prolog", [hook] | [_, hook]) if !is_defined() => self.walk(hook, Usage::Hook(0)),
            ("when", [_, _]) if !is_defined() => self.walk_all(args, Usage::Goal),
            ("^", [_, condition]) => self.walk(condition, Usage::Goal),
            ("=" | "=@", [_, _]) if !is_defined() => self.walk_all(args, Usage::Description),
            _ => self.call(Symbol::new(SymbolKind::Relation, name, args.len()), term),
        }
    }

    /// A call of a relation or a function.
    fn call(&mut self, callee: Symbol, term: &SourceTerm) {
        let unquoted = self.vocabulary.unquoting.get(&callee);
        for argument in term.functor().unwrap_or_default().1 {
            match argument.args("a_").zip(unquoted) {
                Some(([name], &usage)) => self.walk(name, usage),
                None => self.walk(argument, Usage::Description),
            }
        }
        self.scan.mention(callee, self.name_span(term));
    }

    fn hook(&mut self, term: &SourceTerm, extra: usize) {
        let Some((name, args)) = term.functor() else { return };
        let is_own = self.vocabulary.defined.contains(&Symbol::new(SymbolKind::Prolog, name, args.len() + extra));
        match (name, args) {
            // The body of a `-->` rule.
            ("," | ";" | "->" | "\\+", _) if extra > 0 => return self.walk_all(args, Usage::Hook(extra)),
            (":", [_, goal]) => return self.walk(goal, Usage::Hook(extra)),
            ("dynamic", _) => return args.iter().for_each(|declared| self.indicators(declared, true)),
            _ if is_own || name.starts_with(char::is_alphabetic) => self.mention(SymbolKind::Prolog, term, extra),
            _ => {}
        }
        let usages = if is_own { Vec::new() } else { usage::of_goal(name, args.len()) };
        self.walk_each(args, &usages, Usage::Data);
    }

    /// `name/arity`, alone or in a list or a conjunction. `dynamic` defines its predicates.
    fn indicators(&mut self, term: &SourceTerm, defines: bool) {
        for indicator in term.subterms() {
            let (extra, [name, arity]) = match indicator.functor() {
                Some(("/", [name, arity])) => (0, [name, arity]),
                Some(("//", [name, arity])) => (2, [name, arity]),
                _ => continue,
            };
            if let (Some(text), SourceTermKind::Int(arity @ 0..)) = (name.constant(), &arity.kind) {
                let symbol = Symbol::new(SymbolKind::Prolog, text, *arity as usize + extra);
                let site = self.scan.site(symbol, name.span, indicator.span);
                self.scan.definitions.extend(defines.then_some(site));
            }
        }
    }

    /// A Prolog term. It may hold a declaration or a macro call, as what `term_expansion/2` gives does.
    fn data(&mut self, term: &SourceTerm) {
        match term.functor() {
            Some(("@", [call])) => self.walk(call, Usage::MacroCall),
            // Before a bracket, a keyword such as `cons` is more likely a functor of the grammar's own.
            Some((_, [_, _])) if !self.starts_at_name(term) && self.declaration(term) => {}
            _ => self.opaque(term, Usage::Data),
        }
    }

    /// A term whose name means nothing that is known.
    fn opaque(&mut self, term: &SourceTerm, usage: Usage) {
        let Some((name, args)) = term.functor() else { return };
        self.scan.data.push(DataAtom { name: name.into(), span: self.name_span(term) });
        self.walk_all(args, usage);
    }

    /// The left side of a morph names a word if it is one atom, and the lexicon has that.
    fn morphs(&mut self, morphs: &SourceTerm) {
        for morph in morphs.operands(",") {
            let (rewrite, condition) = morph.split_optional("when");
            self.walk_all(rewrite.args::<2>("becomes").map(|[word, _]| word), Usage::Words);
            self.walk_all(condition, Usage::Hook(0));
        }
    }

    fn word(&mut self, term: &SourceTerm) {
        let word = term.constant().map(|name| Symbol::new(SymbolKind::Word, name, 0));
        if let Some(word) = word.filter(|word| self.vocabulary.defined.contains(word)) {
            self.scan.mention(word, term.span);
        }
    }

    /// The known words of a text, which the tokeniser also tries in lower case.
    fn sentence(&mut self, whole: Span) {
        let is_break = |next: char| next.is_whitespace() || "\".,;:?!()".contains(next);
        let mut start = whole.start as usize;
        for piece in self.text[range_of(whole)].split_inclusive(is_break) {
            let written = piece.trim_end_matches(is_break);
            let words = [written, &written.to_lowercase()].map(|name| Symbol::new(SymbolKind::Word, name, 0));
            if let Some(word) = words.iter().find_map(|word| self.vocabulary.defined.get(word)) {
                let span = span_of(whole.file, start..start + written.len());
                self.scan.mentions.push(Mention { symbol: word.clone(), span, is_in_text: true });
            }
            start += piece.len();
        }
    }
}
