//! Putting a probe before each step of a rule, and of all that it calls, that can fail.
//!
//! The rules become plain predicates, which ask the observer for their daughters.

use crate::observe::{Postponement, fresh, is_fail, node_named, notice, take, take_goal, waking_point};
use ale_api::{Description, Error, Grammar};
use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Label, TypeId};
use ale_eval::SCRATCH;
use ale_ir::program::{Desc, DescKind, Fold, Goal, GoalKind, Origin, Predicate, Var, Variable};
use ale_syntax::Span;
use std::sync::Arc;

/// A longer list is not probed inside, as that takes recursion.
const LONGEST_LIST: usize = 50;

/// What a probe tells the observer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Probe {
    /// The rule takes its next daughter.
    Daughter,
    /// The rule goes on to one of its own goals.
    Goal,
    /// The rule goes on to its mother.
    Mother,
    /// The rule has applied, and has this mother.
    Done,
    /// The type is about to be added to a node.
    Add(TypeId),
    /// Two nodes are about to be unified.
    Unify,
    /// Something is about to run that fails or not with no clash to show for it.
    Test,
    /// A condition starts or ends. Its failures are no cause, as they only choose a branch.
    Mute(bool),
}

/// A probe and where it stands.
pub(super) struct Site {
    pub(super) probe: Probe,
    pub(super) span: Span,
    pub(super) predicate: Label,
    /// The predicate that it is in, in words, unless that is the rule.
    pub(super) owner: Option<Arc<str>>,
}

/// What gets a probe.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Probing {
    /// Only the daughters, goals and mothers of rules.
    Stages,
    /// Every step that can fail.
    Steps,
}

/// A machine for a copy of a grammar with probes.
pub(super) struct ProbedMachine {
    pub(super) machine: Machine,
    pub(super) sites: Arc<[Site]>,
    /// Whether there is a root description, which is the rule [`SCRATCH`].
    pub(super) has_root: bool,
}

impl ProbedMachine {
    pub(super) fn new(grammar: &Grammar, root: Option<&Description>, probing: Probing) -> Result<Self, Error> {
        let mut program = grammar.program().clone();
        let mut prober = Prober::new(grammar, probing);
        for (label, predicate) in (0..).zip(&mut program.predicates) {
            prober.predicate(Label(label), predicate);
        }
        let mut scratch = root.map(|root| root.predicates().to_vec()).unwrap_or_default();
        if let Some(predicate) = scratch.first_mut() {
            prober.root(predicate);
        }
        let own = program.predicates.len();
        if probing == Probing::Steps
            && let Some(postponement) = Postponement::add_to(&mut program, own)
        {
            scratch.iter_mut().for_each(|predicate| postponement.rewrite(predicate));
        }
        let mut machine = grammar.with_program(program).machine();
        ale_eval::install(&mut machine, &scratch)?;
        Ok(Self { machine, sites: prober.sites.into(), has_root: root.is_some() })
    }
}

/// Rewrites clauses so that they have probes.
struct Prober<'a> {
    grammar: &'a Grammar,
    probing: Probing,
    sites: Vec<Site>,
    predicate: Label,
    variables: Vec<Variable>,
    owner: Option<Arc<str>>,
    /// Whether the clause is in the grammar's files.
    is_placed: bool,
    /// Whether the present goal is in a rule itself, and not in a description or in something that the rule calls.
    in_rule: bool,
}

fn along(path: &[FeatureId], value: Desc) -> Desc {
    let span = value.span;
    path.iter().rev().fold(value, |value, &feature| DescKind::Feature(feature, Box::new(value)).at(span))
}

impl<'a> Prober<'a> {
    fn new(grammar: &'a Grammar, probing: Probing) -> Self {
        Self {
            grammar,
            probing,
            predicate: SCRATCH,
            sites: Vec::new(),
            variables: Vec::new(),
            owner: None,
            is_placed: true,
            in_rule: false,
        }
    }

    fn probe(&mut self, probe: Probe, span: Span, args: &[Var]) -> Goal {
        let span = if self.is_placed { span } else { Span::default() };
        self.sites.push(Site { probe, span, predicate: self.predicate, owner: self.owner.clone() });
        notice(self.sites.len() - 1, args)
    }

    fn predicate(&mut self, label: Label, predicate: &mut Predicate) {
        use Origin::{Constraint, Function, Relation, Rule, Suspension};
        let is_called = matches!(predicate.origin, Relation | Function | Constraint | Suspension);
        if predicate.origin == Rule || (is_called && self.probing == Probing::Steps) {
            self.predicate = label;
            self.owner = (predicate.origin != Rule).then(|| predicate.to_string().into());
            for clause in &mut predicate.clauses {
                self.variables = std::mem::take(&mut clause.variables);
                self.in_rule = predicate.origin == Rule;
                clause.fold(self);
                clause.variables = std::mem::take(&mut self.variables);
            }
        }
    }

    /// Makes the predicate of a root description a rule with one daughter.
    fn root(&mut self, predicate: &mut Predicate) {
        let clause = &mut predicate.clauses[0];
        let daughters = clause.head.drain(..).map(|desc| GoalKind::Daughter(desc).at(Span::default()));
        let mother = GoalKind::Complete(DescKind::Type(TypeId::BOT).at(Span::default())).at(Span::default());
        clause.body = Goal::all(daughters.chain([mother]));
        predicate.origin = Origin::Rule;
        predicate.arity = 0;
        self.is_placed = false;
        self.predicate(SCRATCH, predicate);
    }
}

impl Fold for Prober<'_> {
    fn desc(&mut self, desc: &mut Desc) {
        let span = desc.span;
        let (probe, other) = match &mut desc.kind {
            _ if self.probing == Probing::Stages => return,
            DescKind::Term(_) | DescKind::Type(TypeId::BOT) => return,
            DescKind::Goal(goal) => {
                let in_rule = std::mem::replace(&mut self.in_rule, false);
                self.goal(goal);
                self.in_rule = in_rule;
                return;
            }
            DescKind::Macro(..) | DescKind::And(_) | DescKind::Or(_) | DescKind::Function(..) => {
                return desc.fold_inside(self);
            }
            DescKind::List((head, tail), items, end) if items.len() <= LONGEST_LIST => {
                let link = |rest, item| DescKind::And(vec![along(&[*head], item), along(&[*tail], rest)]).at(span);
                *desc = items.drain(..).rev().fold(take(end), link);
                return self.desc(desc);
            }
            DescKind::Paths(left, right) => {
                let value = DescKind::Var(fresh(&mut self.variables, false)).at(span);
                desc.kind = DescKind::And(vec![along(left, value.clone()), along(right, value)]);
                return self.desc(desc);
            }
            // The atom is built first, so that its term can be shown.
            DescKind::Feature(FeatureId::TERM, _) => {
                let atom = fresh(&mut self.variables, false);
                let built = DescKind::Goal(Box::new(Goal::satisfy(atom, take(desc)))).at(span);
                let mut unified = DescKind::Var(atom).at(span);
                self.desc(&mut unified);
                desc.kind = DescKind::And(vec![DescKind::Type(TypeId::BOT).at(span), built, unified]);
                return;
            }
            DescKind::Feature(feature, value) => {
                self.desc(value);
                (Probe::Add(self.grammar.tables().signature[*feature].introducer), None)
            }
            DescKind::Type(ty) => (Probe::Add(*ty), None),
            DescKind::Var(var) => (Probe::Unify, Some(*var)),
            DescKind::List(..) | DescKind::Unequal(_) => (Probe::Test, None),
        };
        let node = fresh(&mut self.variables, false);
        let probe = self.probe(probe, span, &[node].into_iter().chain(other).collect::<Vec<_>>());
        node_named(desc, node, probe, Goal::succeed());
    }

    fn goal(&mut self, goal: &mut Goal) {
        let span = goal.span;
        let mut goals = Vec::new();
        let mut after = None;
        // Whether it can fail with no clash, and whether it is one of the rule's own goals.
        let mut is_test = false;
        let mut is_stage = self.in_rule && span.is_known();
        match &mut goal.kind {
            GoalKind::Or(choices) if choices.is_empty() => is_test = span.is_known(),
            GoalKind::And(_) | GoalKind::Or(_) => return goal.fold_inside(self),
            GoalKind::Cut | GoalKind::Suspend(..) => return,
            // The tests only look at their nodes, so they can hold no probes.
            GoalKind::Observe(cases, otherwise) => {
                for case in cases {
                    self.goal(&mut case.then);
                }
                return self.goal(otherwise);
            }
            GoalKind::Await(stage, args) => {
                goal.kind = Goal::call(*stage, args.iter().map(|var| var.term())).kind;
                return;
            }
            GoalKind::If(condition, then, otherwise) => {
                let [mute, unmute] = [true, false].map(|on| self.probe(Probe::Mute(on), span, &[]));
                **condition = Goal::all([mute, take_goal(condition), unmute]);
                for branch in [then, otherwise] {
                    if !is_fail(branch) {
                        self.goal(branch);
                    }
                }
                is_test = span.is_known();
            }
            GoalKind::Call(label, _) => {
                let origin = self.grammar.program().predicates.get(label.index()).map(|callee| callee.origin);
                is_test = matches!(origin, Some(Origin::Prolog | Origin::Library));
                is_stage &= origin != Some(Origin::Rule);
                goal.fold_inside(self);
            }
            GoalKind::Unify(left, right) => {
                is_test = matches!((&left.kind, &right.kind), (DescKind::Term(_), DescKind::Term(_)));
                goal.fold_inside(self);
            }
            GoalKind::Builtin(..) | GoalKind::Identical(..) | GoalKind::NotAList(_) => is_test = true,
            GoalKind::Daughter(desc) => {
                let daughter = fresh(&mut self.variables, true);
                self.desc(desc);
                goals.push(self.probe(Probe::Daughter, span, &[daughter]));
                goal.kind = Goal::satisfy(daughter, take(desc)).kind;
                is_stage = false;
            }
            GoalKind::Complete(desc) => {
                self.desc(desc);
                goals.push(self.probe(Probe::Mother, span, &[]));
                let mother = fresh(&mut self.variables, false);
                after = Some(Goal::all([waking_point(), self.probe(Probe::Done, span, &[mother])]));
                goal.kind = Goal::satisfy(mother, take(desc)).kind;
                is_stage = false;
            }
        }
        if (is_stage || is_test) && !matches!(goal.kind, GoalKind::Unify(..)) {
            // What the steps before have woken is not this goal's doing.
            goals.push(waking_point());
        }
        if is_stage {
            goals.push(self.probe(Probe::Goal, span, &[]));
        }
        if is_test {
            goals.push(self.probe(Probe::Test, span, &[]));
        }
        goals.push(take_goal(goal));
        *goal = Goal::all(goals.into_iter().chain(after));
    }
}
