//! Lexical rules as predicates over an input and an output structure, and the characters of their words.
//!
//! After it no lexical rule is left, and morphs are calls of the library.

use super::declarations::{LexicalRule, SPELLING};
use ale_core::store::{Atom, Label};
use ale_ir::program::{Goal, GoalKind, Origin, Pattern, Var};
use ale_ir::resolve::Resolver;
use ale_syntax::{Code, Diagnostic, Operators, SourceTerm, SourceTermKind};

fn list(items: Vec<Pattern>) -> Pattern {
    Pattern::List(items, Box::new(Pattern::Atom(Atom::NIL)))
}

/// The goal that a sequence of atoms, lists and variables spells `characters`.
fn spells(resolver: &mut Resolver, pattern: &SourceTerm, characters: Var) -> Goal {
    let part = |part: &SourceTerm| match (&part.kind, part.constant()) {
        (_, Some(text)) if !part.is_atom("[]") => {
            list(text.chars().map(|c| ale_eval::character(resolver.context.atoms, c)).collect())
        }
        (SourceTermKind::Compound(..) | SourceTermKind::Text(_), _) => {
            let message = "a morph's pattern is made of atoms, variables and lists of characters";
            resolver.diagnostics.push(Diagnostic::new(Code::IllFormedDeclaration, part.span, message));
            list(Vec::new())
        }
        _ => resolver.pattern(part),
    };
    let parts = list(pattern.operands(",").into_iter().map(part).collect());
    resolver.library_call("$morph", vec![parts.desc(), characters.term()], pattern.span)
}

/// The first production that applies. As in ALE, the last one can apply in more than one way.
fn morphs(resolver: &mut Resolver, morphs: &SourceTerm, input: Var, output: Var) -> Goal {
    let production = |morph: &SourceTerm| {
        let (rewrite, condition) = morph.split_optional("when");
        let Some([from, to]) = rewrite.args("becomes") else {
            let error = Diagnostic::new(
                Code::IllFormedDeclaration,
                morph.span,
                "a morph has the form `Pattern becomes Pattern`",
            );
            resolver
                .diagnostics
                .push(error.help("a sequence in a pattern, or a conjunction after `when`, needs brackets"));
            return Goal::fail();
        };
        let matched = spells(resolver, from, input);
        let condition = condition.map(|condition| resolver.hook(condition));
        Goal::all([matched].into_iter().chain(condition).chain([spells(resolver, to, output)]))
    };
    let productions: Vec<Goal> = morphs.operands(",").into_iter().map(production).collect();
    productions
        .into_iter()
        .rev()
        .reduce(|later, first| first.then_else(Goal::succeed(), later))
        .unwrap_or_else(Goal::fail)
}

/// Defines the predicate of a lexical rule.
pub(crate) fn define(resolver: &mut Resolver, rule: &LexicalRule, operators: &Operators) -> Label {
    let label = resolver.declare(super::rules::name(&rule.name, operators), 4, Origin::LexicalRule);
    resolver.begin(label);
    let output = resolver.fresh(false);
    let word = resolver.fresh(true);
    let derived = resolver.fresh(true);
    let input = resolver.desc(&rule.input);
    let condition = rule.goal.as_ref().map(|goal| resolver.goal(goal));
    let mut rest =
        vec![Goal::satisfy(output, resolver.desc(&rule.output)), morphs(resolver, &rule.morphs, word, derived)];
    if !rule.afterwards.is_empty() {
        rest.push(
            GoalKind::Unify(resolver.term(&SourceTerm::hidden_var(SPELLING, rule.span)), derived.term()).at(rule.span),
        );
        rest.extend(rule.afterwards.iter().map(|goal| resolver.goal(goal)));
    }
    let head = vec![input, output.desc(), word.term(), derived.term()];
    resolver.finish(head, Goal::all(condition.into_iter().chain(rest)), rule.span);
    label
}
