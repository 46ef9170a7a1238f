//! What a rule demands of its first daughter when its second is a given empty category.
//!
//! Every edge meets every empty category, so these pairs are most of the work in a grammar with traces, and they tend to
//! fail deep in the rule's goals. Each pair is run here on a most general first daughter, in the relaxed program. What all
//! its solutions have in common is a necessary condition that hides no effect.

use super::guards::{Guard, PathStep, Requirement};
use super::relax::{Relax, relax};
use ale_core::machine::Machine;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Image, Label, TypeId};
use ale_eval::SCRATCH;
use ale_ir::lower::Reg;
use ale_ir::program::{Clause, Fold, Goal, GoalKind, Origin, Predicate, Program, Var, Variable};
use ale_runtime::{Grammar, Node, Structure};
use std::collections::VecDeque;

// Bounds on the analysis, which gives up on whatever passes them.
const MOST_PAIRS: usize = 300;
const MOST_SOLUTIONS: usize = 16;
const MOST_GOALS: usize = 8;
const INFERENCES: u64 = 100_000;
const MOST_PATHS: usize = 200;
const MOST_GUARDS: usize = 3;
/// How many lexical entries the guards are chosen by.
const SAMPLE: usize = 100;

/// One rule with one empty category as its second daughter.
pub(crate) struct Pairing {
    /// The part of the rule that takes the second daughter.
    pub stage: Label,
    pub empty: usize,
    /// What the first daughter must allow; `None` if none will do.
    pub guards: Option<Vec<Guard>>,
}

/// The conjuncts of a part of a rule, with `daughter` as the daughter that it describes.
fn conjuncts(goal: &Goal, daughter: Var) -> Vec<Goal> {
    match &goal.kind {
        GoalKind::And(goals) => goals.iter().flat_map(|goal| conjuncts(goal, daughter)).collect(),
        GoalKind::Daughter(desc) => vec![Goal::satisfy(daughter, desc.clone())],
        _ => vec![goal.clone()],
    }
}

/// A rule's second part, and relaxed predicates over its first two daughters that run ever more of it.
fn probes(program: &Program, start: Label) -> Option<(Label, Vec<Predicate>)> {
    let clause = program.predicates[start.index()].clauses.first()?;
    let mut variables = clause.variables.clone();
    let [first, second] = [0, 1].map(|offset| Var(variables.len() as u32 + offset));
    variables.resize(variables.len() + 2, Variable { name: "".into(), in_term: false });
    let mut goals = conjuncts(&clause.body, first);
    let GoalKind::Await(stage, _) = goals.pop()?.kind else { return None };
    let before = goals.len();
    // The parts of a rule number their variables alike.
    goals.extend(
        conjuncts(&program.predicates[stage.index()].clauses.first()?.body, second).into_iter().take(MOST_GOALS),
    );
    for goal in &mut goals {
        Relax.goal(goal);
    }
    let probe = |length: usize| {
        let head = vec![first.desc(), second.desc()];
        let body = Goal::all(goals[..length].to_vec());
        let clause = Clause { head, body, variables: variables.clone(), span: clause.span };
        Predicate { name: "".into(), arity: 2, origin: Origin::Rule, clauses: vec![clause] }
    };
    Some((stage, (before + 1..=goals.len()).map(probe).collect()))
}

/// Every first daughter that a probe allows beside `empty`, if there are few.
fn first_daughters(machine: &mut Machine, probe: Label, empty: &Image) -> Option<Vec<Structure>> {
    machine.reset();
    let first = machine.build([Cell::BOT]);
    let second = machine.load(empty);
    let mut found = Vec::new();
    let outcome = machine.solve(probe, &[first, second], |machine| {
        found.push(Structure::take(machine, &[first])?);
        Ok(found.len() <= MOST_SOLUTIONS)
    });
    (outcome.is_ok() && found.len() <= MOST_SOLUTIONS).then_some(found)
}

fn type_at(structure: &Structure, path: &[FeatureId], signature: &Signature) -> Option<TypeId> {
    let step =
        |node: Node, &feature: &FeatureId| signature.restriction(node.ty(), feature).map(|_| signature[feature].slot);
    path.iter().try_fold(structure.root(), |node, feature| Some(node.slot(step(node, feature)?))).map(Node::ty)
}

/// A type at the end of a path.
struct TypeAtPath {
    path: Vec<FeatureId>,
    ty: TypeId,
}

/// The few paths and types that all `solutions` have and that rule out most of `sample`.
fn common_guards(solutions: &[Structure], sample: &[Structure], signature: &Signature) -> Vec<Guard> {
    let mut candidates = Vec::new();
    let mut pending = VecDeque::from([(Vec::new(), solutions[0].root(), TypeId::BOT)]);
    for _ in 0..MOST_PATHS {
        let Some((path, node, restriction)) = pending.pop_front() else { break };
        for &(feature, restriction) in
            signature[node.ty()].features.iter().filter(|(feature, _)| *feature != FeatureId::TERM)
        {
            pending.push_back(([&path[..], &[feature]].concat(), node.slot(signature[feature].slot), restriction));
        }
        let has_it = |solution| type_at(solution, &path, signature).is_some_and(|ty| signature.subsumes(node.ty(), ty));
        if node.ty() != restriction && solutions.iter().all(has_it) {
            candidates.push(TypeAtPath { path, ty: node.ty() });
        }
    }
    let clashes = |entry: &Structure, TypeAtPath { path, ty }: &TypeAtPath| {
        type_at(entry, path, signature).is_some_and(|own| signature.join(own, *ty).is_none())
    };
    // The root's own type is the rule's business, and says more of words than of the phrases made from them.
    candidates.retain(|candidate| !candidate.path.is_empty());
    let mut left: Vec<&Structure> = sample.iter().collect();
    let mut guards = Vec::new();
    while guards.len() < MOST_GUARDS {
        let ruled_out = |candidate: &&TypeAtPath| left.iter().filter(|entry| clashes(entry, candidate)).count();
        let Some(best) = candidates.iter().rev().max_by_key(ruled_out).filter(|best| ruled_out(best) > 0) else {
            break;
        };
        left.retain(|entry| !clashes(entry, best));
        let path = best.path.iter().map(|&feature| PathStep::Feature(feature)).collect();
        guards.push(Guard { root: Reg::CONTINUATION, path, requirement: Requirement::Type(best.ty), is_stated: true });
    }
    guards
}

/// The pairs of which something is known. No constraint may lead to a hook.
pub(super) fn pairings(grammar: &Grammar) -> Vec<Pairing> {
    let tables = grammar.tables();
    let program = grammar.program();
    let empties = &tables.closure(false).empties;
    if program.suspends || empties.is_empty() || empties.len() * tables.rules.len() > MOST_PAIRS {
        return Vec::new();
    }
    let mut machine = grammar.with_program(relax(program)).machine();
    machine.limits.inferences = INFERENCES;
    // The output must not depend on the speed of the computer.
    machine.limits.time = std::time::Duration::MAX;
    let count = tables.lexicon.entry_count();
    let entry = |entry: usize| {
        machine.reset();
        let root = machine.load_entry(entry as u32);
        Structure::take(&mut machine, &[root]).ok()
    };
    let sample: Vec<Structure> = (0..count).step_by(count.div_ceil(SAMPLE).max(1)).filter_map(entry).collect();

    let mut pairings = Vec::new();
    let prepared = &tables.closure(false).prepared;
    let rules = (0..).zip(&tables.rules).filter(|(number, rule)| rule.starts_at_daughter && !prepared.contains(number));
    for (stage, probes) in rules.filter_map(|(_, rule)| probes(program, rule.start)) {
        if ale_eval::install(&mut machine, &probes).is_err() {
            continue;
        }
        for (empty, category) in empties.iter().enumerate() {
            let labels = (SCRATCH.0..).map(Label).take(probes.len());
            let Some(solutions) =
                labels.map_while(|probe| first_daughters(&mut machine, probe, &category.image)).last()
            else {
                continue;
            };
            let guards = (!solutions.is_empty()).then(|| common_guards(&solutions, &sample, &tables.signature));
            if guards.as_ref().is_none_or(|guards| !guards.is_empty()) {
                pairings.push(Pairing { stage, empty, guards });
            }
        }
    }
    pairings
}
