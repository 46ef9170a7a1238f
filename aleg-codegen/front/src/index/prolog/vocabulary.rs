//! What must be known of the whole grammar to tell what a name in one clause stands for.

use super::terms::TermWalker;
use super::usage::Usage;
use crate::index::symbol::{Symbol, SymbolKind};
use ale_syntax::{Dialect, Operators, SourceTerm, SourceTermKind};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Vocabulary {
    pub operators: Operators,
    pub defined: HashSet<Arc<Symbol>>,
    /// How each macro uses its arguments, which are put in as text.
    pub parameters: HashMap<Symbol, Vec<Usage>>,
    /// The relations whose computed clauses take the term of an `a_` argument for a type or a feature.
    pub unquoting: HashMap<Symbol, Usage>,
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

    /// Notes if `clause` is like `(p(a_ Type, X) if X = Type) :- type(Type)`, where Prolog fills in both places.
    pub fn learn_unquoting(&mut self, text: &str, clause: &SourceTerm) {
        let Some([declaration, _]) = clause.args(":-") else { return };
        let Some((operator @ ("if" | "+++>"), [head, _])) = declaration.functor() else { return };
        let (name, args) = head.functor().unwrap_or_default();
        let mut walker = TermWalker::new(text, self);
        walker.clause(clause);
        let usage_of = |argument: &SourceTerm| match &argument.args::<1>("a_")?[0].kind {
            SourceTermKind::Var(name) => walker.variables.get(name).copied(),
            _ => None,
        };
        if let Some(usage) =
            args.iter().filter_map(usage_of).find(|it| matches!(it, Usage::Description | Usage::Feature))
        {
            let relation = Symbol::new(SymbolKind::Relation, name, args.len());
            self.unquoting.insert(if operator == "if" { relation } else { self.function(name, args.len()) }, usage);
        }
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
