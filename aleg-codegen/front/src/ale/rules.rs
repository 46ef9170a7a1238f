//! Phrase structure rules as predicates for the parser.
//!
//! A rule is cut before each daughter. Each piece is a predicate over the variables that it shares with the pieces before,
//! so a rule that waits for a daughter is just a frame, which can be stored with the empty categories that started it.
//!
//! After it no rule is left, and `cats>` is a loop over a list.

use super::declarations::PhraseRule;
use ale_core::store::Label;
use ale_core::tables::CompiledRule;
use ale_ir::program::{Case, Desc, DescKind, Goal, GoalKind, Origin, Part, Var};
use ale_ir::resolve::Resolver;
use ale_syntax::{Code, Diagnostic, Name, Operators, SourceTerm, Span, write_term};
use std::collections::BTreeSet;

/// The kinds of line in a rule's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Cat,
    Cats,
    Goal,
    SemHead,
    SemGoal,
}

/// A line of a rule's body.
#[derive(Clone, Debug)]
pub(crate) struct RuleLine {
    pub keyword: Keyword,
    pub term: SourceTerm,
}

/// Reads a line. Under ALE's priorities `cat> f:d` is `(cat> f):d`, which is taken as it was meant.
fn line(term: &SourceTerm) -> Option<RuleLine> {
    if let Some([left, right]) = term.args(":") {
        let RuleLine { keyword, term: feature } = line(left)?;
        let span = Span { start: feature.span.start, ..term.span };
        return Some(RuleLine { keyword, term: SourceTerm::compound(":", vec![feature, right.clone()], span) });
    }
    let [keyword, term] = term.args(">")?;
    let keyword = match keyword.functor()? {
        ("cat", []) => Keyword::Cat,
        ("cats", []) => Keyword::Cats,
        ("goal", []) => Keyword::Goal,
        ("sem_head", []) => Keyword::SemHead,
        ("sem_goal", []) => Keyword::SemGoal,
        _ => return None,
    };
    Some(RuleLine { keyword, term: term.clone() })
}

/// The lines of a rule's body, less any that are invalid.
pub(crate) fn lines(rule: &PhraseRule, diagnostics: &mut Vec<Diagnostic>) -> Vec<RuleLine> {
    let terms = rule.body.operands(",");
    let mut lines = Vec::new();
    for term in &terms {
        match line(term) {
            Some(line) => lines.push(line),
            None => diagnostics.push(
                Diagnostic::new(Code::InvalidRuleLine, term.span, "this is neither a daughter nor a goal")
                    .help("start it with `cat>`, `cats>`, `goal>`, `sem_head>` or `sem_goal>`, and bracket a conjunction after one"),
            ),
        }
    }
    let is = |index: usize, keyword: Keyword| lines.get(index).is_some_and(|line| line.keyword == keyword);
    if lines.len() == terms.len()
        && (0..lines.len()).all(|index| is(index, Keyword::Goal) || is(index, Keyword::SemGoal))
    {
        let error =
            Diagnostic::new(Code::NoDaughters, rule.name.span, "this rule has no `cat>`, `cats>` or `sem_head>`");
        diagnostics.push(error.help("declare a category with no words by `empty Description.`"));
    }
    let mut heads = lines.iter().filter(|line| line.keyword == Keyword::SemHead);
    if let (Some(first), Some(second)) = (heads.next(), heads.next()) {
        let error = Diagnostic::new(Code::SeveralHeads, second.term.span, "this rule has more than one `sem_head>`");
        diagnostics.push(error.also(first.term.span, "the first one").help("make all but one `cat>`"));
    }
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.keyword == Keyword::SemGoal) {
        if !is(index + 1, Keyword::SemHead) && !is(index.wrapping_sub(1), Keyword::SemHead) {
            let message = "`sem_goal>` must come right before or right after `sem_head>`";
            diagnostics
                .push(Diagnostic::new(Code::MisplacedSemGoal, line.term.span, message).help("use `goal>` elsewhere"));
        }
    }
    lines
}

/// The name of a rule, which can be any term.
pub(crate) fn name(term: &SourceTerm, operators: &Operators) -> Name {
    term.constant().unwrap_or_else(|| write_term(term, operators, false).into())
}

/// Looks at a list without changing it: `empty` if it is, `more` if it has an element, and otherwise a warning.
pub(crate) fn list_cases(resolver: &mut Resolver, list: Var, empty: Goal, more: Goal, span: Span) -> Goal {
    let mut case =
        |ty: &str, then: Goal| Case { tests: vec![(list, resolver.desc(&SourceTerm::atom(ty, span)))], then };
    let cases = vec![case("e_list", empty), case("ne_list", more)];
    GoalKind::Observe(cases, Box::new(GoalKind::NotAList(list).at(span))).at(span)
}

/// Names the first element and the rest of a list that has them.
pub(crate) fn split_list(resolver: &mut Resolver, list: Var, span: Span) -> (Goal, Var, Var) {
    let first = resolver.fresh(false);
    let rest = resolver.fresh(false);
    let mut desc =
        resolver.desc(&SourceTerm::list(vec![SourceTerm::var("_", span)], Some(SourceTerm::var("_", span)), span));
    if let DescKind::List(_, items, tail) = &mut desc.kind {
        (items[0], **tail) = (first.desc(), rest.desc());
    }
    (Goal::satisfy(list, desc), first, rest)
}

enum RuleStep {
    Daughter(Desc),
    Daughters(Desc),
    Goal(Goal),
}

impl RuleStep {
    fn variables(&self) -> Vec<Var> {
        match self {
            RuleStep::Daughter(desc) | RuleStep::Daughters(desc) => Part::Desc(desc).variables(),
            RuleStep::Goal(goal) => Part::Goal(goal).variables(),
        }
    }
}

/// The variables of `goal` that occur in `earlier` too.
fn shared(goal: &Goal, earlier: &BTreeSet<Var>) -> Vec<Var> {
    Part::Goal(goal).variables().into_iter().collect::<BTreeSet<_>>().intersection(earlier).copied().collect()
}

/// `cats>`: a daughter for each element of a list, then `rest`.
fn daughters(resolver: &mut Resolver, desc: Desc, rest: Goal, earlier: &BTreeSet<Var>) -> Goal {
    let span = desc.span;
    let kept = shared(&rest, earlier);
    let list = resolver.fresh(false);
    let [look, take] = [(); 2].map(|()| resolver.declare_part(Origin::Rule));
    let with = |list: Var| [&[list], &kept[..]].concat();
    let cases = list_cases(resolver, list, rest, GoalKind::Await(take, with(list)).at(span), span);
    resolver.lift(look, with(list), cases);
    let (split, first, others) = split_list(resolver, list, span);
    let daughter = GoalKind::Daughter(DescKind::Var(first).at(span)).at(span);
    resolver.lift(take, with(list), Goal::all([split, daughter, resolver.passing(look, &with(others), span)]));
    let described = GoalKind::Unify(desc, list.desc()).at(span);
    Goal::all([described, resolver.passing(look, &with(list), span)])
}

fn steps(resolver: &mut Resolver, rule: &PhraseRule) -> Vec<RuleStep> {
    let lines = lines(rule, &mut resolver.diagnostics);
    let step = |line: &RuleLine| match line.keyword {
        Keyword::Cat | Keyword::SemHead => RuleStep::Daughter(resolver.desc(&line.term)),
        Keyword::Cats => RuleStep::Daughters(resolver.desc(&line.term)),
        Keyword::Goal | Keyword::SemGoal => RuleStep::Goal(resolver.goal(&line.term)),
    };
    lines.iter().map(step).collect()
}

/// Finishes the clause that takes these steps and then hands in the mother.
fn finish(resolver: &mut Resolver, mut steps: Vec<RuleStep>, mother: Desc, span: Span) {
    let place = mother.span;
    let mut rest = vec![GoalKind::Complete(mother).at(place)];
    while let Some(step) = steps.pop() {
        let earlier = || steps.iter().flat_map(RuleStep::variables).collect::<BTreeSet<Var>>();
        match step {
            RuleStep::Goal(goal) => rest.insert(0, goal),
            RuleStep::Daughters(desc) => {
                let earlier = earlier().into_iter().chain(Part::Desc(&desc).variables()).collect();
                rest = vec![daughters(resolver, desc, Goal::all(rest), &earlier)];
            }
            RuleStep::Daughter(desc) => {
                let span = desc.span;
                rest.insert(0, GoalKind::Daughter(desc).at(span));
                if !steps.is_empty() {
                    let stage = resolver.declare_part(Origin::Rule);
                    let body = GoalKind::And(rest).at(span);
                    let kept = shared(&body, &earlier());
                    resolver.lift(stage, kept.clone(), body);
                    rest = vec![GoalKind::Await(stage, kept).at(span)];
                }
            }
        }
    }
    resolver.finish(Vec::new(), Goal::all(rest), span);
}

/// Defines the predicates of a rule.
pub(crate) fn define(resolver: &mut Resolver, rule: &PhraseRule, operators: &Operators) -> CompiledRule {
    let name = name(&rule.name, operators);
    let start = resolver.declare(name.clone(), 0, Origin::Rule);
    resolver.begin(start);
    let steps = steps(resolver, rule);
    let mother = resolver.desc(&rule.mother);
    let starts_at_daughter = matches!(steps.first(), Some(RuleStep::Daughter(_)));
    finish(resolver, steps, mother, rule.span);
    CompiledRule { name, start, starts_at_daughter, prepared: None }
}

/// Defines the form of a rule that describes its daughters and its mother before it looks for the first daughter.
pub(crate) fn define_prepared(resolver: &mut Resolver, rule: &PhraseRule, name: Name) -> Label {
    let start = resolver.declare(name, 0, Origin::Rule);
    resolver.begin(start);
    let mut steps = steps(resolver, rule);
    let mut ahead = Vec::new();
    let mut mother = resolver.desc(&rule.mother);
    let daughters =
        steps.iter_mut().filter_map(|step| if let RuleStep::Daughter(desc) = step { Some(desc) } else { None });
    for desc in daughters.chain([&mut mother]) {
        let node = resolver.fresh(false);
        ahead.push(Goal::satisfy(node, std::mem::replace(desc, DescKind::Var(node).at(desc.span))));
    }
    steps.insert(0, RuleStep::Goal(Goal::all(ahead)));
    finish(resolver, steps, mother, rule.span);
    start
}
