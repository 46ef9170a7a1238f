//! Indexing: cheap looks at the arguments that rule an alternative out, so that no choice point is made for it.
//!
//! A guard comes only from the operations before an alternative's first call, cut or hook. So when it fails, the
//! alternative would have failed with no effect.

use super::logic::Logic;
use super::names::number;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, TypeId};
use ale_ir::lower::{BlockId, Code, End, Op, Reg};
use proc_macro2::TokenStream;
use std::collections::HashMap;

/// The most tests in one guard, and the longest path of one.
const MOST_TESTS: usize = 3;
const LONGEST_PATH: usize = 8;

/// A step from a node or term to one of its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Feature(FeatureId),
    Slot(u32),
}

impl Step {
    /// The expression for its slot.
    pub(super) fn slot(self, logic: &mut Logic) -> TokenStream {
        match self {
            Step::Feature(feature) => logic.slot(feature),
            Step::Slot(slot) => number(slot),
        }
    }
}

/// What must be possible at the end of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Demand {
    Type(TypeId),
    /// A term that is a variable or starts with this cell.
    Term(Cell),
}

/// One necessary condition for an alternative to succeed.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Test {
    /// A register that is set before the alternative, or a rule's daughter.
    pub root: Reg,
    pub path: Vec<Step>,
    pub demand: Demand,
    /// Whether the grammar states it, rather than implying it by a feature.
    pub is_stated: bool,
}

/// Every necessary condition that the operations from a block on show. With `quiet_wakes`, no woken goal has an effect.
pub(super) fn tests(code: &Code, block: BlockId, signature: &Signature, quiet_wakes: bool) -> Vec<Test> {
    let block = &code.blocks[block];
    let blocks = std::iter::successors(Some(block), |block| match block.end {
        End::Wake(next) if quiet_wakes => Some(&code.blocks[next]),
        _ => None,
    });
    let mut places: HashMap<Reg, (Reg, Vec<Step>, TypeId)> =
        block.parameters.iter().map(|&reg| (reg, (reg, Vec::new(), TypeId::BOT))).collect();
    let mut tests: Vec<Test> = Vec::new();
    for (op, _) in blocks.flat_map(|block| &block.ops) {
        let (subject, demand, parts) = match op {
            Op::AddType(node, ty) => (node, Demand::Type(*ty), Vec::new()),
            Op::Feature(value, node, feature) => {
                let introducer = signature[*feature].introducer;
                let restriction = signature.restriction(introducer, *feature).unwrap_or(TypeId::BOT);
                (node, Demand::Type(introducer), vec![(*value, Step::Feature(*feature), restriction)])
            }
            Op::Constant(term, cell) => (term, Demand::Term(*cell), Vec::new()),
            Op::Pair(parts, term) => (
                term,
                Demand::Term(Cell::PAIR),
                (0..).zip(parts).map(|(slot, &reg)| (reg, Step::Slot(slot), TypeId::VAR)).collect(),
            ),
            Op::Compound(args, term, _) => {
                let parts = (1..).zip(args).map(|(slot, &reg)| (reg, Step::Slot(slot), TypeId::VAR));
                (term, Demand::Term(Cell::compound(args.len() as u32)), parts.collect())
            }
            Op::Daughter(daughter) => {
                places.insert(*daughter, (*daughter, Vec::new(), TypeId::BOT));
                continue;
            }
            Op::Builtin(..) | Op::Cut(_) | Op::BeginCondition | Op::Require(..) | Op::Suspend(..) => break,
            _ => continue,
        };
        // A register that is first made a structure here may hold an unbound Prolog variable, which has no type to test.
        if demand == Demand::Type(TypeId::BOT) {
            places.remove(subject);
        }
        let Some((root, path, known)) = places.get(subject).filter(|place| place.1.len() < LONGEST_PATH).cloned()
        else {
            continue;
        };
        let extended = |step: Step| [&path[..], &[step]].concat();
        places.extend(parts.into_iter().map(|(reg, step, ty)| (reg, (root, extended(step), ty))));
        let is_implied = matches!(demand, Demand::Type(ty) if known.is_structure() && signature.subsumes(ty, known));
        let test = Test { root, path: path.clone(), demand, is_stated: !matches!(op, Op::Feature(..)) };
        if !is_implied && !tests.iter().any(|old| (old.root, &old.path, old.demand) == (root, &path, demand)) {
            tests.push(test);
        }
        if let Op::Compound(_, _, name) = op {
            tests.push(Test {
                root,
                path: extended(Step::Slot(0)),
                demand: Demand::Term(Cell::atom(*name)),
                is_stated: true,
            });
        }
    }
    tests
}

fn exclude_each_other(a: &Test, b: &Test, signature: &Signature) -> bool {
    (a.root, &a.path) == (b.root, &b.path)
        && match (a.demand, b.demand) {
            (Demand::Type(a), Demand::Type(b)) => signature.join(a, b).is_none(),
            (a, b) => a != b,
        }
}

/// For each alternative, the few tests most worth making: first those that tell it from the others.
pub(super) fn choose(alternatives: &[Vec<Test>], signature: &Signature) -> Vec<Vec<Test>> {
    let choose = |own: &Vec<Test>| {
        let mut rivals: Vec<&Vec<Test>> = alternatives.iter().collect();
        let mut chosen: Vec<Test> = Vec::new();
        for test in own {
            let before = rivals.len();
            rivals.retain(|rival| !rival.iter().any(|other| exclude_each_other(test, other, signature)));
            chosen.extend((rivals.len() < before).then(|| test.clone()));
        }
        // One rival is the alternative itself.
        if rivals.len() > 1 {
            let stated: Vec<Test> =
                own.iter().filter(|test| test.is_stated && !chosen.contains(test)).cloned().collect();
            chosen.extend(stated);
        }
        chosen.truncate(MOST_TESTS);
        chosen
    };
    alternatives.iter().map(choose).collect()
}
