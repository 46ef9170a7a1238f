//! Reading terms back from a query's machine as the user wrote them: with the query's variables and quoted text.

use crate::shell::Interruption;
use ale_api::order::sort_by_number;
use ale_core::machine::Machine;
use ale_core::store::{Cells, Ref, Value};
use ale_syntax::{Name, SourceTerm, SourceTermKind, to_term};
use std::collections::{HashMap, HashSet};

/// Beyond these a term is cut short with `...`. The depth allows for the deepest structure that `rec/4` binds.
const MOST_LEVELS: usize = 2000;
const MOST_SUBTERMS: usize = 4_000_000;

/// What is known of how a query was written.
pub(super) struct Readback<'a> {
    query: &'a SourceTerm,
    names: &'a [Name],
    /// The variable with each name. They are older than any choice point, so they do not move.
    variables: &'a [Ref],
}

impl<'a> Readback<'a> {
    pub(super) fn new(query: &'a SourceTerm, names: &'a [Name], variables: &'a [Ref]) -> Self {
        Self { query, names, variables }
    }

    /// The values of the query's variables. Where a cycle closes they have a variable's name, or else `...`.
    pub(super) fn values(&self, machine: &Machine) -> Vec<SourceTerm> {
        let mut reader = self.reader(machine, Vec::new());
        self.variables.iter().map(|&variable| reader.term(variable, 0)).collect()
    }

    /// The call of a command.
    pub(super) fn goal(&self, machine: &Machine, goal: Ref) -> Result<SourceTerm, Interruption> {
        let text = |term: &'a SourceTerm| if let SourceTermKind::Text(text) = &term.kind { Some(text) } else { None };
        let mut reader = self.reader(machine, self.query.subterms().filter_map(text).collect());
        let goal = reader.term(goal, 0);
        if !reader.is_whole {
            let (name, _) = goal.functor().unwrap_or_default();
            return Err(Interruption::Mistake(format!("an argument of `{name}` is cyclic or too large")));
        }
        Ok(goal)
    }

    fn reader<'m>(&'m self, machine: &'m Machine, texts: Vec<&'m Name>) -> StoreReader<'m> {
        let mut named: Vec<_> = self.variables.iter().zip(self.names).collect();
        // Of several names for one thing the last counts, so those that answers leave out come first.
        sort_by_number(&mut named, |(_, name)| (!name.starts_with('_')).into());
        StoreReader {
            machine,
            query: self.query,
            names: named.into_iter().map(|(&variable, name)| (machine.follow(variable).address, name)).collect(),
            texts,
            numbers: HashMap::new(),
            open: HashSet::new(),
            allowance: MOST_SUBTERMS,
            is_whole: true,
        }
    }
}

struct StoreReader<'a> {
    machine: &'a Machine,
    query: &'a SourceTerm,
    names: HashMap<Ref, &'a Name>,
    /// The variables that the query has no name for, numbered as they are met.
    numbers: HashMap<Ref, usize>,
    /// What is to be text again, though the store has it as a list of codes.
    texts: Vec<&'a Name>,
    /// The terms that the present one is inside.
    open: HashSet<Ref>,
    allowance: usize,
    /// Whether nothing has been cut short.
    is_whole: bool,
}

impl StoreReader<'_> {
    fn term(&mut self, at: Ref, depth: usize) -> SourceTerm {
        let span = self.query.span;
        let at = self.machine.follow(at).address;
        if self.open.contains(&at) || depth > MOST_LEVELS || self.allowance == 0 {
            self.is_whole = false;
            let name = self.names.get(&at).filter(|_| self.open.contains(&at));
            return name.map_or_else(|| SourceTerm::atom("...", span), |name| SourceTerm::var(name, span));
        }
        self.allowance -= 1;
        match self.machine.value(at) {
            Value::Var(_) => match self.names.get(&at) {
                Some(name) => SourceTerm::var(name, span),
                None => SourceTerm::var(&self.made_up_name(at), span),
            },
            Value::Compound(name, arity, _) => {
                self.open.insert(at);
                let args = (1..=arity).map(|slot| self.term(at.slot(slot), depth + 1)).collect();
                self.open.remove(&at);
                SourceTerm::compound(self.machine.tables().atoms.name(name), args, span)
            }
            Value::Pair(_) => self.list(at, depth),
            _ => to_term(self.machine, &**self.machine.tables(), at, span),
        }
    }

    fn made_up_name(&mut self, variable: Ref) -> String {
        let next = self.numbers.len() + 1;
        let mut name = format!("_G{}", self.numbers.entry(variable).or_insert(next));
        while self.names.values().any(|taken| ***taken == *name) {
            name.push('_');
        }
        name
    }

    fn list(&mut self, mut rest: Ref, depth: usize) -> SourceTerm {
        let mut pairs = Vec::new();
        let mut items = Vec::new();
        while self.allowance > 0
            && let Value::Pair(pair) = self.machine.value(rest)
            && self.open.insert(pair)
        {
            pairs.push(pair);
            items.push(self.term(pair.slot(0), depth + 1));
            rest = pair.slot(1);
        }
        let tail = self.term(rest, depth + 1);
        for pair in pairs {
            self.open.remove(&pair);
        }
        let is_spelt = |text: &Name| {
            let codes = text.chars().map(|c| SourceTermKind::Int(c as i64));
            tail.is_atom("[]") && codes.eq(items.iter().map(|item| item.kind.clone()))
        };
        match self.texts.iter().find(|text| is_spelt(text)) {
            Some(&text) => SourceTerm { kind: SourceTermKind::Text(text.clone()), span: self.query.span },
            None => SourceTerm::list(items, Some(tail), self.query.span),
        }
    }
}
