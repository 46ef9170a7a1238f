//! Running the start of a rule at compile time, on daughters of which little or nothing is known.
//!
//! Rules tend to fail deep in their goals. The goals run here in the relaxed program, so what all the solutions have in
//! common is a necessary condition that hides no effect.

use super::flow::may_have_effect;
use super::relax::{Relax, relax};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Image, Label};
use ale_eval::SCRATCH;
use ale_ir::program::{Clause, Fold, Goal, GoalKind, Origin, Predicate, Program, Var, Variable};
use ale_runtime::{Grammar, Node, Structure};

// Bounds on the analysis, which gives up on whatever passes them.
const MOST_RULES: usize = 100;
const MOST_SOLUTIONS: usize = 16;
const MOST_GOALS: usize = 9;
const INFERENCES: u64 = 100_000;

/// A rule that starts with a daughter and has a second.
pub(super) struct ProbedRule {
    /// The parts that take those two.
    pub stages: [Label; 2],
    /// Relaxed predicates over the two, which run ever more of the rule.
    probes: Vec<Predicate>,
}

/// The conjuncts of a part of a rule, with `daughter` as the daughter that it describes.
fn conjuncts(goal: &Goal, daughter: Var) -> Vec<Goal> {
    match &goal.kind {
        GoalKind::And(goals) => goals.iter().flat_map(|goal| conjuncts(goal, daughter)).collect(),
        GoalKind::Daughter(desc) => vec![Goal::satisfy(daughter, desc.clone())],
        _ => vec![goal.clone()],
    }
}

impl ProbedRule {
    fn new(program: &Program, start: Label) -> Option<Self> {
        let clause = program.predicates[start.index()].clauses.first()?;
        let mut variables = clause.variables.clone();
        let [first, second, mother] = [0, 1, 2].map(|offset| Var(variables.len() as u32 + offset));
        variables.resize(variables.len() + 3, Variable { name: "".into(), in_term: false });
        let mut goals = conjuncts(&clause.body, first);
        let GoalKind::Await(stage, _) = goals.pop()?.kind else { return None };
        let before = goals.len();
        let rest = &program.predicates[stage.index()];
        // The parts of a rule number their variables alike.
        let mut later = conjuncts(&rest.clauses.first()?.body, second);
        // ALE describes the mother last, but that description often keeps the goals from having endless solutions.
        if let Some(GoalKind::Complete(desc)) = later.last().map(|goal| &goal.kind)
            && !may_have_effect(program, rest)
        {
            later.insert(1, Goal::satisfy(mother, desc.clone()));
        }
        goals.extend(later.into_iter().take(MOST_GOALS));
        for goal in &mut goals {
            Relax.goal(goal);
        }
        let probe = |length: usize| {
            let head = vec![first.desc(), second.desc()];
            let body = Goal::all(goals[..length].to_vec());
            let clause = Clause { head, body, variables: variables.clone(), span: clause.span };
            Predicate { name: "".into(), arity: 2, origin: Origin::Rule, clauses: vec![clause] }
        };
        Some(Self { stages: [start, stage], probes: (before + 1..=goals.len()).map(probe).collect() })
    }

    /// Those of a grammar's rules that have generated code of their own.
    pub(super) fn all(grammar: &Grammar) -> Vec<Self> {
        let (tables, program) = (grammar.tables(), grammar.program());
        let prepared = &tables.closure(false).prepared;
        let rules = (0..).zip(&tables.rules).filter(|(number, _)| !program.suspends && !prepared.contains(number));
        let starts = rules.filter(|(_, rule)| rule.starts_at_daughter).map(|(_, rule)| rule.start);
        starts.filter_map(|start| Self::new(program, start)).take(MOST_RULES).collect()
    }
}

/// A machine for the relaxed program.
pub(super) struct RuleProber(Machine);

impl RuleProber {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut machine = grammar.with_program(relax(grammar.program())).machine();
        machine.limits.inferences = INFERENCES;
        // The output must not depend on the speed of the computer.
        machine.limits.time = std::time::Duration::MAX;
        Self(machine)
    }

    /// Every pair of daughters, as two roots, that the longest probe with few solutions allows. The second can be given.
    pub(super) fn daughters(&mut self, rule: &ProbedRule, second: Option<&Image>) -> Option<Vec<Structure>> {
        ale_eval::install(&mut self.0, &rule.probes).ok()?;
        (SCRATCH.0..).map(Label).take(rule.probes.len()).map_while(|probe| self.solutions(probe, second)).last()
    }

    fn solutions(&mut self, probe: Label, second: Option<&Image>) -> Option<Vec<Structure>> {
        let machine = &mut self.0;
        machine.reset();
        let first = machine.build([Cell::BOT]);
        let daughters =
            [first, if let Some(image) = second { machine.load(image) } else { machine.build([Cell::BOT]) }];
        let mut found = Vec::new();
        let outcome = machine.solve(probe, &daughters, |machine| {
            found.push(Structure::take(machine, &daughters)?);
            Ok(found.len() <= MOST_SOLUTIONS)
        });
        (outcome.is_ok() && found.len() <= MOST_SOLUTIONS).then_some(found)
    }
}

/// A rule's first or second daughter in one of [`RuleProber::daughters`].
pub(super) fn daughter(solution: &Structure, position: usize) -> Node<'_> {
    solution.roots().nth(position).expect("a solution has both daughters")
}
