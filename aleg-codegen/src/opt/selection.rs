//! Which predicates get generated code, and whether what remains needs the evaluator.

use super::spill::spill;
use ale_core::signature::Signature;
use ale_core::store::Label;
use ale_core::tables::Tables;
use ale_ir::lower::{Code, Op, lower};
use ale_ir::program::{Origin, Predicate, Program};
use aleg_front::{callees, reachable};
use std::collections::HashMap;

/// A clause with more operations than this is bulk data that would only slow rustc, and is left to the evaluator.
const LONGEST_CLAUSE: usize = 4000;
/// Likewise a predicate with more clauses than this, which is a table.
const MOST_CLAUSES: usize = 1000;

/// How a predicate runs.
pub(crate) enum Treatment {
    /// As generated code.
    Compiled(Code),
    /// On the evaluator, for this reason.
    Evaluated(String),
    /// Only if something at run time names it, as `call/N` can.
    Unreached,
}

impl Treatment {
    /// The code to generate, if any.
    pub(crate) fn code(&self) -> Option<&Code> {
        match self {
            Self::Compiled(code) => Some(code),
            Self::Evaluated(_) | Self::Unreached => None,
        }
    }

    fn of(predicate: &Predicate, signature: &Signature, program: &Program) -> Self {
        if predicate.clauses.len() > MOST_CLAUSES {
            return Self::Evaluated(format!("has more than {MOST_CLAUSES} clauses"));
        }
        let Some(code) = lower(predicate, signature, program) else {
            return Self::Evaluated("has too many variables".into());
        };
        let mut lengths: HashMap<usize, usize> = HashMap::new();
        for block in &code.blocks {
            *lengths.entry(block.clause).or_default() += block.ops.len() + 1;
        }
        if lengths.values().any(|&length| length > LONGEST_CLAUSE) {
            return Self::Evaluated(format!("has a clause of more than {LONGEST_CLAUSE} operations"));
        }
        Self::Compiled(spill(code))
    }

    /// What a predicate that is treated so does that generated code alone cannot.
    fn need(&self) -> Option<String> {
        match self {
            Self::Compiled(code) => code.blocks.iter().flat_map(|block| &block.ops).find_map(|(op, _)| {
                let Op::Builtin(index, _) = op else { return None };
                let builtin = &ale_eval::prolog::BUILTINS[*index as usize];
                Some(format!("calls the built-in `{}/{}`", builtin.name, builtin.arity))
            }),
            Self::Evaluated(reason) => Some(format!("{reason} and is left to the evaluator")),
            Self::Unreached => None,
        }
    }
}

/// The parts of the rule that starts at `start`.
fn stages(program: &Program, start: Label) -> Vec<Label> {
    let mut stages = vec![start];
    let mut next = 0;
    while let Some(stage) = stages.get(next) {
        for callee in callees(&program.predicates[stage.index()]) {
            if program.predicates[callee.index()].origin == Origin::Rule && !stages.contains(&callee) {
                stages.push(callee);
            }
        }
        next += 1;
    }
    stages
}

/// The parts of rules that no parse runs: the form that a rule is not started in, and what preparing it has run already.
fn idle_stages(program: &Program, tables: &Tables) -> Vec<Label> {
    let mut idle = Vec::new();
    for (number, rule) in (0..).zip(&tables.rules) {
        let Some(prepared) = rule.prepared else { continue };
        match [false, true].map(|subsumption| tables.closure(subsumption).prepared.contains(&number)) {
            [true, true] => idle.extend(stages(program, rule.start).into_iter().chain([prepared])),
            [false, false] => idle.extend(stages(program, prepared)),
            _ => idle.push(prepared),
        }
    }
    idle
}

/// The treatment of each predicate. Lexical rules have done their work by run time, so they get no code.
pub(crate) fn select(program: &Program, tables: &Tables) -> Vec<Treatment> {
    let signature = &*tables.signature;
    let mut reached = reachable(program, |predicate| {
        !matches!(predicate.origin, Origin::Prolog | Origin::Library | Origin::LexicalRule | Origin::Runtime)
    });
    for stage in idle_stages(program, tables) {
        reached[stage.index()] = false;
    }
    let treat = |(predicate, is_reached): (&Predicate, bool)| {
        if is_reached && predicate.origin != Origin::Runtime {
            Treatment::of(predicate, signature, program)
        } else {
            Treatment::Unreached
        }
    };
    program.predicates.iter().zip(reached).map(treat).collect()
}

/// A predicate that makes parsing or generating need the evaluator or its built-ins, and why, as a sentence.
///
/// What only a query or the lexicon calls does not count: a query needs the evaluator anyway, and the lexicon is built.
pub(crate) fn need_of_evaluator(program: &Program, treatments: &[Treatment]) -> Option<String> {
    let reached = reachable(program, |predicate| {
        matches!(predicate.origin, Origin::Rule | Origin::Constraint | Origin::Suspension | Origin::Generator)
    });
    let running = program.predicates.iter().zip(treatments).zip(reached).filter(|&(_, is_reached)| is_reached);
    let needs = running.filter_map(|((predicate, treatment), _)| Some((predicate, treatment.need()?)));
    // The grammar's author knows its own predicates better than the library's.
    let (predicate, need) = needs.min_by_key(|(predicate, _)| predicate.origin == Origin::Library)?;
    Some(format!("{predicate} {need}"))
}
