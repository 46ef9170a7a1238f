//! The semantic-head-driven generator, as predicates made from the rules.
//!
//! Words are threaded as a difference list of entries' numbers. `Fuel` is a list as long as `chain_length`, of which each
//! chain rule takes an element; `Bound` is all of it, for the daughters to start from.
//!
//! ```text
//! generate(Root, Bound, W0, W)                   the pivot shares the root's semantics
//! pivot(Semantics, Pivot, Root, Bound, W0, W)    an empty category, an entry, or the mother of a non-chain rule
//! linked(Fuel, Node, Root)                       the pivot check: heads and mothers alone can lead to the root
//! chain(Fuel, Node, Root, Bound, H0, H, W0, W)   chain rules lead from a node with the words H0-H to the root
//! ```
//!
//! After it the generator needs no rule and no `semantics` declaration, only these predicates.

use super::declarations::{Declarations, PhraseRule, TokenEntry};
use super::rules::{self, Keyword, RuleLine};
use crate::common::{CompileUnit, Mode};
use ale_core::store::{Atom, Label};
use ale_ir::program::{Desc, DescKind, Goal, GoalKind, Origin, Pattern, Space, Symbols, Var};
use ale_ir::resolve::Resolver;
use ale_syntax::{Code, Diagnostic, SourceTerm, Span};

/// The predicate that a `semantics` declaration names.
pub(crate) fn semantics(symbols: &Symbols, declaration: &SourceTerm) -> Option<Label> {
    symbols.predicate(Space::Relation, &declaration.constant()?, 2)
}

struct Generator<'a, 'b> {
    resolver: &'a mut Resolver<'b>,
    tokens: &'a [TokenEntry],
    generate: Label,
    generate_list: Option<Label>,
    pivot: Label,
    linked: Label,
    chain: Label,
}

fn call(predicate: Label, args: &[Var]) -> Goal {
    Goal::call(predicate, args.iter().map(|var| var.term()))
}

fn head(args: &[Var]) -> Vec<Desc> {
    args.iter().map(|var| var.term()).collect()
}

fn cons(first: Var, rest: Var) -> Desc {
    Pattern::List(vec![Pattern::Var(first)], Box::new(Pattern::Var(rest))).desc()
}

fn same(a: Var, b: Var) -> Goal {
    GoalKind::Unify(a.term(), b.term()).at(Span::default())
}

impl Generator<'_, '_> {
    fn structures<const N: usize>(&mut self) -> [Var; N] {
        [(); N].map(|()| self.resolver.fresh(false))
    }

    fn terms<const N: usize>(&mut self) -> [Var; N] {
        [(); N].map(|()| self.resolver.fresh(true))
    }

    fn check(&self, fuel: Var, node: Var, root: Var) -> Goal {
        call(self.linked, &[fuel, node, root]).negated().negated()
    }

    /// Generates daughters from left to right into the words from `start`, and gives the variable for what follows.
    fn daughters(&mut self, lines: &[RuleLine], bound: Var, mut words: Var, goals: &mut Vec<Goal>) -> Var {
        for line in lines {
            let word = TokenEntry::word_in(&line.term);
            if let Some(entry) = self.tokens.iter().position(|token| Some(&token.word) == word.as_ref()) {
                let [rest] = self.terms();
                let emitted = Pattern::List(vec![Pattern::Int(entry as i64)], Box::new(Pattern::Var(rest))).desc();
                goals.push(GoalKind::Unify(words.term(), emitted).at(line.term.span));
                words = rest;
                continue;
            }
            let predicate = match line.keyword {
                Keyword::Cats => self.generate_list.unwrap_or(self.generate),
                Keyword::Cat | Keyword::SemHead => self.generate,
                Keyword::Goal | Keyword::SemGoal => {
                    goals.push(self.resolver.goal(&line.term));
                    continue;
                }
            };
            let [rest] = self.terms();
            let args = vec![self.resolver.desc(&line.term), bound.term(), words.term(), rest.term()];
            goals.push(GoalKind::Call(predicate, args).at(line.term.span));
            words = rest;
        }
        words
    }

    fn define_generate(&mut self, semantics: Label) {
        self.resolver.begin(self.generate);
        let [root, index, pivot] = self.structures();
        let [bound, start, end] = self.terms();
        let body = [
            call(semantics, &[root, index]),
            call(semantics, &[pivot, index]),
            call(self.pivot, &[index, pivot, root, bound, start, end]),
        ];
        self.resolver.finish(head(&[root, bound, start, end]), Goal::all(body), Span::default());
    }

    fn define_generate_list(&mut self, label: Label, span: Span) {
        self.resolver.begin(label);
        let [list] = self.structures();
        let [bound, start, middle, end] = self.terms();
        let (split, first, rest) = rules::split_list(self.resolver, list, span);
        let more = Goal::all([
            split,
            call(self.generate, &[first, bound, start, middle]),
            call(label, &[rest, bound, middle, end]),
        ]);
        let body = rules::list_cases(self.resolver, list, same(start, end), more, span);
        self.resolver.finish(head(&[list, bound, start, end]), body, span);
    }

    /// A pivot that `mother` describes, with the daughters `lines`; or with no `mother`, a lexical entry.
    fn define_pivot(&mut self, mother: Option<&SourceTerm>, lines: &[RuleLine], span: Span) {
        self.resolver.begin(self.pivot);
        let [index, pivot, root] = self.structures();
        let [bound, start, end, own, entry] = self.terms();
        let mut args = head(&[index, pivot, root, bound, start, end]);
        let mut goals = vec![self.check(bound, pivot, root)];
        let mut first = own.term();
        if let Some(mother) = mother {
            args[1] = DescKind::And(vec![pivot.desc(), self.resolver.desc(mother)]).at(mother.span);
        } else {
            goals.insert(0, call(Label::LEXICAL_PIVOT, &[index, pivot, entry]));
            first = cons(entry, own);
        }
        let last = self.daughters(lines, bound, own, &mut goals);
        let rest = head(&[last, start, end]);
        goals.push(Goal::call(self.chain, head(&[bound, pivot, root, bound]).into_iter().chain([first]).chain(rest)));
        self.resolver.finish(args, Goal::all(goals), span);
    }

    fn define_chain_ends(&mut self) {
        self.resolver.begin(self.linked);
        let [node] = self.structures();
        let [fuel] = self.terms();
        self.resolver.finish(vec![fuel.term(), node.desc(), node.desc()], Goal::succeed(), Span::default());
        self.resolver.begin(self.chain);
        let [node] = self.structures();
        let [fuel, bound, start, end] = self.terms();
        let args = [vec![fuel.term(), node.desc(), node.desc()], head(&[bound, start, end, start, end])].concat();
        self.resolver.finish(args, Goal::succeed(), Span::default());
    }

    fn define_chain_rule(&mut self, rule: &PhraseRule, lines: &[RuleLine], at: usize) {
        self.resolver.begin(self.linked);
        let [root] = self.structures();
        let [step, fuel] = self.terms();
        let args = vec![cons(step, fuel), self.resolver.desc(&lines[at].term), root.term()];
        let body = Goal::call(self.linked, [fuel.term(), self.resolver.desc(&rule.mother), root.term()]);
        self.resolver.finish(args, body, rule.span);

        self.resolver.begin(self.chain);
        let [node, mother, root] = self.structures();
        let [step, fuel, bound, head_start, head_end, start, end, own] = self.terms();
        let is_sem_goal = |index: usize| lines.get(index).is_some_and(|line| line.keyword == Keyword::SemGoal);
        let first = at - usize::from(is_sem_goal(at.wrapping_sub(1)));
        let last = at + usize::from(is_sem_goal(at + 1));
        let semantic = |line: &RuleLine| match line.keyword {
            Keyword::SemGoal => self.resolver.goal(&line.term),
            _ => Goal::satisfy(node, self.resolver.desc(&line.term)),
        };
        let mut goals: Vec<Goal> = lines[first..=last].iter().map(semantic).collect();
        goals.extend([Goal::satisfy(mother, self.resolver.desc(&rule.mother)), self.check(fuel, mother, root)]);
        let before_head = self.daughters(&lines[..first], bound, own, &mut goals);
        goals.push(same(before_head, head_start));
        let own_end = self.daughters(&lines[last + 1..], bound, head_end, &mut goals);
        goals.push(call(self.chain, &[fuel, mother, root, bound, own, own_end, start, end]));
        let args = [vec![cons(step, fuel)], head(&[node, root, bound, head_start, head_end, start, end])].concat();
        self.resolver.finish(args, Goal::all(goals), rule.span);
    }

    /// The predicate that a session calls, on a root and a difference list.
    fn define_entry(&mut self, chain_length: usize) -> Label {
        let entry = self.resolver.declare("start".into(), 3, Origin::Generator);
        self.resolver.begin(entry);
        let [root] = self.structures();
        let [start, end] = self.terms();
        let nil = Pattern::Atom(Atom::NIL);
        let bound = Pattern::List(vec![nil.clone(); chain_length], Box::new(nil)).desc();
        let body = Goal::call(self.generate, [root.term(), bound, start.term(), end.term()]);
        self.resolver.finish(head(&[root, start, end]), body, Span::default());
        entry
    }
}

/// Defines the generator, if it is wanted and the grammar has what it needs.
pub(crate) fn define(resolver: &mut Resolver, declarations: &Declarations, unit: &CompileUnit) -> Option<Label> {
    let required = matches!(unit.options.mode, Some(Mode::Generate | Mode::Both));
    let declaration = declarations.semantics.as_ref().filter(|_| unit.options.mode != Some(Mode::Parse));
    let Some(semantics) = declaration.and_then(|name| semantics(resolver.context.symbols, name)) else {
        let code = if required { Code::CannotGenerate } else { Code::UndefinedSemantics };
        let problem = match declaration {
            Some(name) => {
                Diagnostic::new(code, name.span, "the semantics predicate has no definite clause with two arguments")
            }
            None => Diagnostic::new(code, Span::default(), "generation needs a `semantics` declaration"),
        };
        let problem = problem.help("for example: `semantics meaning.` and `meaning(sem:S, S) if true.`");
        if required || declaration.is_some() {
            resolver.diagnostics.push(problem);
        }
        return None;
    };
    let rules: Vec<_> =
        declarations.rules.iter().map(|rule| (rule, rules::lines(rule, &mut resolver.diagnostics))).collect();
    let cats = rules.iter().flat_map(|(_, lines)| lines).find(|line| line.keyword == Keyword::Cats);
    let mut declare = |name: &str| resolver.declare(name.into(), 0, Origin::Generator);
    let [generate, pivot, linked, chain] = ["generate", "pivot", "linked", "chain"].map(&mut declare);
    let generate_list = cats.map(|_| declare("generate_list"));
    let mut generator =
        Generator { resolver, tokens: &declarations.tokens, generate, generate_list, pivot, linked, chain };
    generator.define_generate(semantics);
    if let Some((label, line)) = generate_list.zip(cats) {
        generator.define_generate_list(label, line.term.span);
    }
    for empty in &declarations.empties {
        generator.define_pivot(Some(empty), &[], empty.span);
    }
    generator.define_pivot(None, &[], Span::default());
    generator.define_chain_ends();
    for (rule, lines) in &rules {
        match lines.iter().position(|line| line.keyword == Keyword::SemHead) {
            Some(at) => generator.define_chain_rule(rule, lines, at),
            None => generator.define_pivot(Some(&rule.mother), lines, rule.span),
        }
    }
    Some(generator.define_entry(unit.directives.chain_length))
}
