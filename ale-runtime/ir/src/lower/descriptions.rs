//! Lowering descriptions and terms: adding them to a node, building them, and observing them.

use super::{BlockId, End, Lowering, Op, Reg, Test};
use crate::program::{Desc, DescKind, Part, Pattern, Var};
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, TypeId};
use ale_syntax::Span;

/// The cell of an atom or a small integer.
fn constant(pattern: &Pattern) -> Option<Cell> {
    match *pattern {
        Pattern::Atom(atom) => Some(Cell::atom(atom)),
        Pattern::Int(value) if Cell::holds(value) => Some(Cell::int(value as i32)),
        Pattern::Label(label) => Some(Cell::count(label.0)),
        _ => None,
    }
}

impl<'a> Lowering<'a> {
    /// Adds a description to a node.
    pub(super) fn desc(&mut self, desc: &'a Desc, node: Reg, last: bool) {
        let span = desc.span;
        match &desc.kind {
            DescKind::Type(TypeId::BOT) => {}
            DescKind::Type(ty) => self.emit(Op::AddType(node, *ty), span),
            DescKind::Var(var) if self.bound[var.0 as usize].is_none() => self.bind(*var, node),
            DescKind::Var(var) => {
                let value = self.structure(*var, span);
                self.emit(Op::Unify(value, node), span);
            }
            DescKind::Feature(feature, inner) => {
                let value = self.feature(node, *feature, span);
                self.desc(inner, value, last);
            }
            DescKind::And(parts) => self.conjuncts(parts, node, last),
            DescKind::Or(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| (Part::Desc(part), part.span)).collect();
                self.disjunction(&parts, last, span, |this, part| {
                    if let Part::Desc(part) = part {
                        this.desc(part, node, last);
                    }
                });
            }
            DescKind::List((head, tail), items, end) => {
                let mut rest = node;
                for item in items {
                    let element = self.feature(rest, *head, span);
                    self.desc(item, element, false);
                    rest = self.feature(rest, *tail, span);
                }
                self.desc(end, rest, last);
            }
            DescKind::Paths(left, right) => {
                let [left, right] =
                    [left, right].map(|path| path.iter().fold(node, |at, &step| self.feature(at, step, span)));
                self.emit(Op::Unify(left, right), span);
            }
            DescKind::Unequal(other) => {
                let other = self.build(other);
                self.emit(Op::Inequate(node, other), span);
            }
            DescKind::Function(predicate, args, result) => {
                let mut args = self.arguments(args);
                args.insert(*result, node);
                self.call(*predicate, args, last, span);
            }
            DescKind::Macro(_, body) => self.desc(body, node, last),
            DescKind::Term(pattern) => self.pattern(pattern, node, span),
            DescKind::Goal(goal) => self.goal(goal, last),
        }
    }

    fn conjuncts(&mut self, parts: &'a [Desc], node: Reg, last: bool) {
        for (index, part) in parts.iter().enumerate() {
            self.desc(part, node, last && index + 1 == parts.len());
        }
    }

    /// A variable's value as a feature structure: one that a hook left unbound becomes `bot`.
    fn structure(&mut self, var: Var, span: Span) -> Reg {
        let value = self.variable(var, span);
        if self.clause.variables[var.0 as usize].in_term {
            self.emit(Op::AddType(value, TypeId::BOT), span);
        }
        value
    }

    /// The most general satisfier of a description.
    pub(super) fn build(&mut self, desc: &'a Desc) -> Reg {
        match &desc.kind {
            DescKind::Var(var) => self.structure(*var, desc.span),
            DescKind::Term(pattern) => self.build_pattern(pattern, desc.span),
            DescKind::And(parts) if !parts.is_empty() => {
                let node = self.build(&parts[0]);
                self.conjuncts(&parts[1..], node, false);
                node
            }
            _ => {
                let node = self.new_cell(Cell::BOT, desc.span);
                self.desc(desc, node, false);
                node
            }
        }
    }

    pub(super) fn arguments(&mut self, args: &'a [Desc]) -> Vec<Reg> {
        args.iter().map(|arg| self.build(arg)).collect()
    }

    /// Unifies a term with a pattern.
    fn pattern(&mut self, pattern: &Pattern, term: Reg, span: Span) {
        match pattern {
            Pattern::Var(var) if self.bound[var.0 as usize].is_none() => self.bind(*var, term),
            Pattern::Compound(name, args) => {
                let values: Vec<Reg> = args.iter().map(|_| self.register(None)).collect();
                self.emit(Op::Compound(values.clone(), term, *name), span);
                for (arg, value) in args.iter().zip(values) {
                    self.pattern(arg, value, span);
                }
            }
            Pattern::List(items, end) => {
                let mut rest = term;
                for item in items {
                    let [head, tail] = ["head", "tail"].map(|name| self.register(Some(name.into())));
                    self.emit(Op::Pair([head, tail], rest), span);
                    self.pattern(item, head, span);
                    rest = tail;
                }
                self.pattern(end, rest, span);
            }
            _ => {
                let op = match constant(pattern) {
                    Some(cell) => Op::Constant(term, cell),
                    None => Op::Equate(self.build_pattern(pattern, span), term),
                };
                self.emit(op, span);
            }
        }
    }

    fn build_pattern(&mut self, pattern: &Pattern, span: Span) -> Reg {
        let cells = match (pattern, constant(pattern)) {
            (_, Some(cell)) => return self.new_cell(cell, span),
            (Pattern::Var(var), _) => return self.variable(*var, span),
            (Pattern::Int(value), _) => Cell::boxed(TypeId::LONG, *value as u64),
            (Pattern::Float(value), _) => Cell::boxed(TypeId::FLOAT, value.to_bits()),
            _ => {
                let term = self.new_cell(Cell::VAR, span);
                self.pattern(pattern, term, span);
                return term;
            }
        };
        let number = self.register(None);
        self.emit(Op::Number(number, cells), span);
        number
    }

    /// Goes to `otherwise` unless a description subsumes a node already.
    pub(super) fn observe(&mut self, desc: &'a Desc, node: Reg, otherwise: BlockId) {
        let span = desc.span;
        let test = match &desc.kind {
            DescKind::Type(ty) => Test::Type(node, *ty),
            DescKind::Var(var) | DescKind::Term(Pattern::Var(var)) => match self.bound[var.0 as usize] {
                Some(value) => Test::Identity(value, node),
                None => return self.bind(*var, node),
            },
            DescKind::Term(pattern) => Test::Identity(self.build_pattern(pattern, span), node),
            DescKind::Paths(left, right) => {
                let [left, right] = [left, right]
                    .map(|path| path.iter().fold(node, |at, &step| self.observe_feature(at, step, otherwise, span)));
                Test::Identity(left, right)
            }
            DescKind::Feature(feature, inner) => {
                let value = self.observe_feature(node, *feature, otherwise, span);
                return self.observe(inner, value, otherwise);
            }
            DescKind::And(parts) => {
                for part in parts {
                    self.observe(part, node, otherwise);
                }
                return;
            }
            DescKind::List((head, tail), items, end) => {
                let mut rest = node;
                for item in items {
                    let element = self.observe_feature(rest, *head, otherwise, span);
                    self.observe(item, element, otherwise);
                    rest = self.observe_feature(rest, *tail, otherwise, span);
                }
                return self.observe(end, rest, otherwise);
            }
            DescKind::Macro(_, body) => return self.observe(body, node, otherwise),
            // `cats>` tests for `e_list` and `ne_list`, which a grammar may define as functions. No node has one already.
            DescKind::Function(..) => return self.end(End::Jump(otherwise)),
            DescKind::Or(meanings) if meanings.iter().all(|it| matches!(it.kind, DescKind::Function(..))) => {
                return self.end(End::Jump(otherwise));
            }
            DescKind::Or(_) | DescKind::Unequal(_) | DescKind::Goal(_) => {
                unreachable!("the resolver multiplies out a condition's disjunctions and refuses what does not observe")
            }
        };
        self.emit(Op::Require(test, otherwise), span);
        self.woken = super::Woken::Nothing;
    }

    fn observe_feature(&mut self, node: Reg, feature: FeatureId, otherwise: BlockId, span: Span) -> Reg {
        self.emit(Op::Require(Test::Type(node, self.signature[feature].introducer), otherwise), span);
        let value = self.register(Some(self.signature[feature].name.clone()));
        self.emit(Op::Feature(value, node, feature), span);
        // The node had the feature already, so it has not changed.
        self.woken = super::Woken::Nothing;
        value
    }
}
