//! The names in descriptions, goals and Prolog's data.

use super::tokens::{RoughKind, tokens};
use super::usage::{self, Usage};
use crate::index::scan::{DataAtom, FileScan};
use crate::index::symbol::{Mention, Symbol, SymbolKind, range_of, span_of};
use ale_syntax::{Dialect, Name, Operators, SourceTerm, SourceTermKind, Span};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// What is known of the whole grammar.
#[derive(Default)]
pub(super) struct Vocabulary {
    pub operators: Operators,
    pub defined: HashSet<Arc<Symbol>>,
    /// How each macro uses its arguments, which are put in as text.
    pub parameters: HashMap<Symbol, Vec<Usage>>,
}

impl Vocabulary {
    /// The function that a description with this many arguments calls.
    pub fn function(&self, name: &str, arity: usize) -> Symbol {
        match self.operators.dialect() {
            Dialect::Trale => Symbol::new(SymbolKind::Relation, name, arity + 1),
            _ => Symbol::new(SymbolKind::Function, name, arity),
        }
    }

    /// What a name without arguments stands for in a description.
    pub fn type_or_function(&self, name: &str) -> Symbol {
        let (ty, function) = (Symbol::new(SymbolKind::Type, name, 0), self.function(name, 0));
        if self.defined.contains(&function) && !self.defined.contains(&ty) { function } else { ty }
    }

    /// If `clause` defines a macro, notes how it uses its parameters. Gives whether that is news.
    pub fn learn_parameters(&mut self, text: &str, clause: &SourceTerm) -> bool {
        let Some([head, body]) = clause.args("macro").or(clause.args(":=")) else { return false };
        let Some((name, parameters @ [_, ..])) = head.functor() else { return false };
        let mut walker = TermWalker::new(text, self);
        walker.walk(body, Usage::Description);
        let variables = walker.variables;
        let known = self.parameters.entry(Symbol::new(SymbolKind::Macro, name, parameters.len())).or_default();
        known.resize(parameters.len(), Usage::Unknown);
        let before = known.clone();
        for (usage, parameter) in known.iter_mut().zip(parameters) {
            let uses = parameter.subterms().filter_map(|part| match &part.kind {
                SourceTermKind::Var(name) => variables.get(name).copied(),
                _ => None,
            });
            *usage = uses.fold(*usage, Usage::max);
        }
        *known != before
    }
}

pub(super) struct TermWalker<'a> {
    pub text: &'a str,
    pub vocabulary: &'a Vocabulary,
    pub scan: FileScan,
    /// How the variables so far are used.
    variables: HashMap<Name, Usage>,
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

    /// Where the name of a term is, which may be written as an operator.
    pub fn name_span(&self, term: &SourceTerm) -> Span {
        let SourceTermKind::Compound(_, args) = &term.kind else { return term.span };
        let whole = range_of(term.span);
        let starts_at_name = args[0].span.start > term.span.start && !self.text[whole.clone()].starts_with('(');
        let from = if starts_at_name { whole.start } else { args[0].span.end as usize };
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
        use Usage::{Description, Feature, Goal, Inert, MacroCall, Path};
        let Some((name, args)) = name_and_arguments(term) else { return };
        let usages: &[Usage] = match (&*name, args) {
            ("," | ";", [_, _]) => &[usage, usage],
            ("===>" | "**>", [_, _]) | ("=\\=", [_]) => &[],
            (":", [_, _]) => &[Feature],
            ("==", [_, _]) => &[Path, Path],
            ("@", [_]) => &[MacroCall],
            ("a_", [_]) | ("^", [_, _]) => &[Inert],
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
            _ => {
                self.scan.mention(self.vocabulary.function(&name, args.len()), self.name_span(term));
                &[]
            }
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
            _ => {
                self.mention(SymbolKind::Relation, term, 0);
                self.walk_all(args, Usage::Description);
            }
        }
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
        let Some((name, args)) = term.functor() else { return };
        match (name, args) {
            ("@", [call]) => self.walk(call, Usage::MacroCall),
            ("a_", _) => {}
            // With one argument, a keyword such as `empty` is more likely a functor of the grammar's own.
            (_, [_, _]) if self.declaration(term) => {}
            _ => {
                self.scan.data.push(DataAtom { name: name.into(), span: self.name_span(term) });
                self.walk_all(args, Usage::Data);
            }
        }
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
