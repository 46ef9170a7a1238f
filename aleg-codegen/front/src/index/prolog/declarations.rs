//! What each kind of clause defines.

use super::terms::{TermWalker, name_and_arguments};
use super::usage::{self, Usage};
use crate::index::scan::{FeatureDeclaration, TypeLink};
use crate::index::symbol::{DefinitionSite, Symbol, SymbolKind};
use ale_syntax::{Dialect, Name, SourceTerm, SourceTermKind, Span};

impl TermWalker<'_> {
    pub(super) fn clause(&mut self, clause: &SourceTerm) {
        match clause.functor() {
            Some((":-" | "?-", [goal])) => self.walk(goal, Usage::Hook(0)),
            Some(("-->", [head, body])) => {
                self.prolog_head(head.operands(",")[0], 2, clause.span);
                self.walk(body, Usage::Hook(2));
            }
            _ => {
                let (head, body) = clause.split_optional(":-");
                if !self.declaration(head) && !self.fact(head) {
                    self.prolog_head(head, 0, clause.span);
                }
                self.walk_all(body, Usage::Hook(0));
            }
        }
    }

    /// Defines the name of `head`, for a symbol with `arity`.
    fn define(&mut self, kind: SymbolKind, head: &SourceTerm, arity: usize, whole: Span) {
        if let Some((name, _)) = name_and_arguments(head) {
            self.scan.define(Symbol::new(kind, name, arity), self.name_span(head), whole);
        }
    }

    fn prolog_head(&mut self, head: &SourceTerm, extra: usize, whole: Span) {
        let head = head.args(":").map_or(head, |[_module, inner]| inner);
        let Some((_, args)) = head.functor() else { return };
        self.define(SymbolKind::Prolog, head, args.len() + extra, whole);
        self.walk_all(args, Usage::Data);
    }

    /// Takes a fact that aleg or TRALE reads, or gives false.
    fn fact(&mut self, fact: &SourceTerm) -> bool {
        let Some((name, args)) = fact.functor() else { return false };
        let usages = match (name, args) {
            ("t", [_, text, _] | [_, text, _, _, _]) if matches!(text.kind, SourceTermKind::Text(_)) => {
                Some(usage::of_test_item(args.len()))
            }
            _ => usage::of_fact(name, args.len()),
        };
        usages.map(|usages| self.walk_each(args, usages, Usage::Data)).is_some()
    }

    /// Takes a declaration of the grammar, or gives false.
    pub(super) fn declaration(&mut self, term: &SourceTerm) -> bool {
        let is_trale = self.vocabulary.operators.dialect() == Dialect::Trale;
        let whole = term.span;
        match term.functor().unwrap_or_default() {
            ("sub" | "intro", [_, _]) => self.type_declaration(term),
            ("ext", [types]) => self.walk(types, Usage::Description),
            ("empty", [description]) => self.walk(description, Usage::Description),
            ("semantics", [predicate]) => self.mention(SymbolKind::Relation, predicate, 2),
            ("cons" | "*>", [subject, body]) => self.constraint(subject, body, whole),
            (operator @ ("macro" | ":="), [head, body]) => self.macro_definition(head, body, operator == ":=", whole),
            ("if", [head, body]) => {
                let args = head.functor().unwrap_or_default().1;
                self.define(SymbolKind::Relation, head, args.len(), whole);
                self.walk_all(args, Usage::Description);
                self.walk(body, Usage::Goal);
            }
            ("+++>", [head, body]) => {
                let (name, args) = head.functor().unwrap_or_default();
                let Symbol { kind, arity, .. } = self.vocabulary.function(name, args.len());
                self.define(kind, head, arity, whole);
                self.walk_all(args.iter().chain([body]), Usage::Description);
            }
            (operator @ ("--->" | "~~>" | "rule" | "lex_rule" | "##"), [name, body]) => {
                self.define(named_kind(operator, body), name, 0, whole);
                self.walk(body, Usage::Description);
            }
            ("fun", [specs]) if is_trale && crate::load::is_trale_declaration(term) => {
                for spec in specs.operands(",") {
                    self.mention(SymbolKind::Relation, spec, 0);
                }
            }
            ("forall" | "forall_hook", [_, body]) => return self.universal(body),
            _ => return false,
        }
        true
    }

    fn constraint(&mut self, subject: &SourceTerm, body: &SourceTerm, whole: Span) {
        self.walk_all([subject, body], Usage::Description);
        if let Some(name) = subject.operands(",")[0].constant() {
            let symbol = Symbol::new(SymbolKind::Type, name, 0).into();
            self.scan.constraints.push(DefinitionSite { symbol, name: subject.operands(",")[0].span, whole });
        }
    }

    fn macro_definition(&mut self, head: &SourceTerm, body: &SourceTerm, has_guards: bool, whole: Span) {
        let parameters = head.functor().unwrap_or_default().1;
        self.define(SymbolKind::Macro, head, parameters.len(), whole);
        self.macro_arguments(head, |parameter| if has_guards { parameter.split_optional("-").0 } else { parameter });
        let guards = parameters.iter().filter(|_| has_guards).filter_map(|it| it.split_optional("-").1);
        self.walk_all(guards.chain([body]), Usage::Description);
    }

    /// What follows `forall`, or false if it is no pattern with a goal.
    fn universal(&mut self, body: &SourceTerm) -> bool {
        let Some([pattern, goal]) = body.args("do") else { return false };
        if let Some((operator, [key, described])) = pattern.functor() {
            if key.constant().is_some() {
                self.mention(named_kind(operator, described), key, 0);
            }
            self.walk(described, Usage::Description);
        }
        self.walk(goal, Usage::Goal);
        true
    }

    /// `Type sub Subtypes intro Features`, in any of its groupings and with either part left out.
    fn type_declaration(&mut self, declaration: &SourceTerm) {
        let mut lists = Vec::new();
        let mut name = declaration;
        while let Some((keyword @ ("sub" | "intro"), [left, right])) = name.functor() {
            match right.args("intro") {
                Some([subtypes, features]) => lists.extend([("sub", subtypes), ("intro", features)]),
                None => lists.push((keyword, right)),
            }
            name = left;
        }
        self.define(SymbolKind::Type, name, 0, declaration.span);
        let owner = name.constant().unwrap_or_default();
        for (keyword, list) in lists {
            for item in list.items().unwrap_or_default() {
                match item.args(":") {
                    Some([feature, value]) if keyword == "intro" => self.restriction(&owner, feature, value, item.span),
                    _ => self.subtype(&owner, item),
                }
            }
        }
    }

    fn subtype(&mut self, supertype: &Name, item: &SourceTerm) {
        let Some(subtype) = item.constant() else { return };
        let site = self.scan.site(Symbol::new(SymbolKind::Type, subtype.clone(), 0), item.span, item.span);
        self.scan.listings.push(site);
        self.scan.links.push(TypeLink { subtype, supertype: supertype.clone() });
    }

    fn restriction(&mut self, owner: &Name, feature: &SourceTerm, value: &SourceTerm, whole: Span) {
        if let Some(name) = feature.constant() {
            let site = self.scan.site(Symbol::new(SymbolKind::Feature, name, 0), feature.span, whole);
            self.scan.features.push(FeatureDeclaration { owner: owner.clone(), site });
        }
        if let Some(name) = value.constant() {
            let site = self.scan.site(Symbol::new(SymbolKind::Type, name, 0), value.span, value.span);
            self.scan.values.push(site);
        }
    }
}

/// What stands before the `operator` of an entry or a rule.
fn named_kind(operator: &str, body: &SourceTerm) -> SymbolKind {
    match operator {
        "--->" | "~~>" => SymbolKind::Word,
        "rule" => SymbolKind::Rule,
        "##" if body.args::<2>("===>").is_some() => SymbolKind::Rule,
        _ => SymbolKind::LexicalRule,
    }
}
