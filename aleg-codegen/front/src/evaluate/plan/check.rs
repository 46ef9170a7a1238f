//! The quick check and the static filter of prepared rules, whose frames hold their daughters and their mother.

use crate::common::check_paths;
use ale_api::Grammar;
use ale_core::machine::Machine;
use ale_core::store::{Cells, Image, Label, Ref};
use ale_core::tables::Active;
use ale_forest::{RuleNodes, StagePlan};
use ale_ir::program::{Desc, DescKind, GoalKind, Part, Program, Var};

/// The filter compares every pair of cases, so beyond this many the quick check does without it.
const MOST_FILTERED_CASES: usize = 500;

/// What a part of a prepared rule does with its variables.
struct RuleStage {
    label: Label,
    /// Those that its frames hold, after the cursor.
    parameters: Vec<Var>,
    daughter: Var,
    mother: Option<Var>,
    next: Option<Label>,
}

impl RuleStage {
    fn of(program: &Program, label: Label) -> Option<Self> {
        let clause = program.predicates.get(label.index())?.clauses.first()?;
        let variable = |desc: &Desc| if let DescKind::Var(var) = desc.kind { Some(var) } else { None };
        let (mut daughter, mut mother, mut next) = (None, None, None);
        clause.walk(&mut |part| {
            let Part::Goal(goal) = part else { return };
            match &goal.kind {
                GoalKind::Daughter(desc) => daughter = variable(desc),
                GoalKind::Complete(desc) => mother = variable(desc),
                GoalKind::Await(stage, _) => next = Some(*stage),
                _ => {}
            }
        });
        let parameters = clause.head.iter().flat_map(|arg| Part::Desc(arg).variables()).collect();
        Some(Self { label, parameters, daughter: daughter?, mother, next })
    }

    /// Where its frames hold a variable. The parts of a rule number their variables alike.
    fn position(&self, var: Var) -> Option<u32> {
        self.parameters.iter().position(|&parameter| parameter == var).map(|position| position as u32 + 1)
    }
}

/// One way in which a prepared rule gets to its first daughter.
struct PreparedCase {
    rule: u32,
    stages: Vec<RuleStage>,
    nodes: RuleNodes,
    /// The mother of another copy, which can be tried as a daughter of this one.
    spare_mother: Ref,
}

impl PreparedCase {
    fn load(machine: &mut Machine, program: &Program, active: &Active) -> Option<Self> {
        let [frame, spare] = [(); 2].map(|()| {
            let root = machine.load(&active.image);
            machine.follow(root).address
        });
        let first = RuleStage::of(program, machine.label(frame));
        let stages: Vec<RuleStage> =
            std::iter::successors(first, |stage| RuleStage::of(program, stage.next?)).collect();
        let node = |frame: Ref, var: Var| Some(machine.variable(frame, stages[0].position(var)?));
        let mother = stages.last()?.mother?;
        let daughters = stages.iter().map(|stage| node(frame, stage.daughter)).collect::<Option<_>>()?;
        let (nodes, spare_mother) = (RuleNodes { mother: node(frame, mother)?, daughters }, node(spare, mother)?);
        Some(Self { rule: active.rule, stages, nodes, spare_mother })
    }
}

/// A grammar's prepared rules, in a store.
pub(super) struct PreparedRules {
    machine: Machine,
    /// Those of one rule are side by side.
    cases: Vec<PreparedCase>,
}

impl PreparedRules {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let mut machine = grammar.machine();
        machine.reset();
        let unstarted = grammar.tables().closure(false).actives.iter().filter(|active| active.daughters.is_empty());
        let cases =
            unstarted.filter_map(|active| PreparedCase::load(&mut machine, grammar.program(), active)).collect();
        Self { machine, cases }
    }

    /// The best paths for the edges of a corpus or, without any, for the grammar alone.
    pub(super) fn choose_paths(&mut self, corpus: &[Image]) -> Vec<Vec<u32>> {
        let rules: Vec<RuleNodes> = self.cases.iter().map(|case| case.nodes.clone()).collect();
        if rules.is_empty() {
            return Vec::new();
        }
        check_paths::choose(&mut self.machine, &rules, corpus, |machine, entry| Some(machine.load_entry(entry)), &[])
    }

    /// The plan of each part of each rule.
    pub(super) fn stages(&mut self) -> Vec<StagePlan> {
        let mut plans = Vec::new();
        for rule in self.cases.chunk_by(|a, b| a.rule == b.rule) {
            for (position, stage) in rule[0].stages.iter().enumerate() {
                let daughters: Vec<Ref> = rule.iter().map(|case| case.nodes.daughters[position]).collect();
                let makers = makers(&mut self.machine, &self.cases, &daughters);
                let plan = |daughter| StagePlan { label: stage.label, daughter, makers };
                plans.extend(stage.position(stage.daughter).map(plan));
            }
        }
        plans
    }
}

/// For each rule, whether its mother can be one of `daughters`. That of a rule which is not prepared always can.
fn makers(machine: &mut Machine, cases: &[PreparedCase], daughters: &[Ref]) -> Vec<bool> {
    if cases.len() > MOST_FILTERED_CASES {
        return Vec::new();
    }
    let mut makers = vec![true; machine.tables().rules.len()];
    let mut unifies = |daughter: Ref, mother: Ref| {
        let outcome = machine.tentatively(|machine| machine.unify(daughter, mother));
        // A limit says nothing about the match.
        !matches!(machine.checked(outcome), Ok(None))
    };
    for rule in cases.chunk_by(|a, b| a.rule == b.rule) {
        makers[rule[0].rule as usize] =
            rule.iter().any(|case| daughters.iter().any(|&daughter| unifies(daughter, case.spare_mother)));
    }
    makers
}
