//! Indexing: cheap looks at the arguments that rule an alternative out, so that no choice point is made for it.
//!
//! A guard comes only from the operations before an alternative's first call, cut or hook. So when it fails, the
//! alternative would have failed with no effect.

use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, TypeId};
use ale_ir::lower::{BlockId, Code, End, Op, Reg};
use std::collections::HashMap;

/// The most guards before one alternative.
const MOST_GUARDS: usize = 3;
/// The most steps from a guard's root to what it looks at.
const LONGEST_PATH: usize = 8;

/// A step from a node or term to one of its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PathStep {
    Feature(FeatureId),
    Slot(u32),
}

/// What must be possible at the end of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Requirement {
    Type(TypeId),
    /// A term that is a variable or starts with this cell.
    Term(Cell),
}

/// One necessary condition for an alternative to succeed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guard {
    /// A register that is set before the alternative, or a rule's daughter.
    pub root: Reg,
    pub path: Vec<PathStep>,
    pub requirement: Requirement,
    /// Whether the grammar states it, rather than implying it by a feature.
    pub is_stated: bool,
}

/// How a register's value is reached, and the type that this alone gives it.
#[derive(Clone)]
struct Access {
    root: Reg,
    path: Vec<PathStep>,
    known: TypeId,
}

impl Access {
    fn root(root: Reg) -> Self {
        Self { root, path: Vec::new(), known: TypeId::BOT }
    }
}

/// Every necessary condition that the operations from a block on show. With `quiet_wakes`, no woken goal has an effect.
pub(crate) fn of_block(code: &Code, block: BlockId, signature: &Signature, quiet_wakes: bool) -> Vec<Guard> {
    let block = &code.blocks[block];
    let blocks = std::iter::successors(Some(block), |block| match block.end {
        End::Wake(next) if quiet_wakes => Some(&code.blocks[next]),
        _ => None,
    });
    let mut places: HashMap<Reg, Access> = block.parameters.iter().map(|&reg| (reg, Access::root(reg))).collect();
    let mut guards: Vec<Guard> = Vec::new();
    for (op, _) in blocks.flat_map(|block| &block.ops) {
        let (subject, requirement, parts) = match op {
            Op::AddType(node, ty) => (node, Requirement::Type(*ty), Vec::new()),
            Op::Feature(value, node, feature) => {
                let introducer = signature[*feature].introducer;
                let restriction = signature.restriction(introducer, *feature).unwrap_or(TypeId::BOT);
                (node, Requirement::Type(introducer), vec![(*value, PathStep::Feature(*feature), restriction)])
            }
            Op::Constant(term, cell) => (term, Requirement::Term(*cell), Vec::new()),
            Op::Pair(parts, term) => (
                term,
                Requirement::Term(Cell::PAIR),
                (0..).zip(parts).map(|(slot, &reg)| (reg, PathStep::Slot(slot), TypeId::VAR)).collect(),
            ),
            Op::Compound(args, term, _) => {
                let parts = (1..).zip(args).map(|(slot, &reg)| (reg, PathStep::Slot(slot), TypeId::VAR));
                (term, Requirement::Term(Cell::compound(args.len() as u32)), parts.collect())
            }
            Op::Daughter(daughter) => {
                places.insert(*daughter, Access::root(*daughter));
                continue;
            }
            Op::Builtin(..) | Op::Cut(_) | Op::BeginCondition | Op::Require(..) | Op::Suspend(..) => break,
            _ => continue,
        };
        // A register that is first made a structure here may hold an unbound Prolog variable, which has no type to test.
        if requirement == Requirement::Type(TypeId::BOT) {
            places.remove(subject);
        }
        let Some(Access { root, path, known }) =
            places.get(subject).filter(|place| place.path.len() < LONGEST_PATH).cloned()
        else {
            continue;
        };
        let extended = |step: PathStep| [&path[..], &[step]].concat();
        places.extend(parts.into_iter().map(|(reg, step, known)| (reg, Access { root, path: extended(step), known })));
        let is_implied =
            matches!(requirement, Requirement::Type(ty) if known.is_structure() && signature.subsumes(ty, known));
        let guard = Guard { root, path: path.clone(), requirement, is_stated: !matches!(op, Op::Feature(..)) };
        if !is_implied && !guards.iter().any(|old| (old.root, &old.path, old.requirement) == (root, &path, requirement))
        {
            guards.push(guard);
        }
        if let Op::Compound(_, _, name) = op {
            guards.push(Guard {
                root,
                path: extended(PathStep::Slot(0)),
                requirement: Requirement::Term(Cell::atom(*name)),
                is_stated: true,
            });
        }
    }
    guards
}

/// Whether no node passes both guards.
pub(crate) fn exclude_each_other(a: &Guard, b: &Guard, signature: &Signature) -> bool {
    (a.root, &a.path) == (b.root, &b.path)
        && match (a.requirement, b.requirement) {
            (Requirement::Type(a), Requirement::Type(b)) => signature.join(a, b).is_none(),
            (a, b) => a != b,
        }
}

/// For each alternative, the few guards most worth making: first those that tell it from the others.
pub(crate) fn choose(alternatives: &[Vec<Guard>], signature: &Signature) -> Vec<Vec<Guard>> {
    let choose = |own: &Vec<Guard>| {
        let mut rivals: Vec<&Vec<Guard>> = alternatives.iter().collect();
        let mut chosen: Vec<Guard> = Vec::new();
        for guard in own {
            let before = rivals.len();
            rivals.retain(|rival| !rival.iter().any(|other| exclude_each_other(guard, other, signature)));
            if rivals.len() < before {
                chosen.push(guard.clone());
            }
        }
        // One rival is the alternative itself.
        if rivals.len() > 1 {
            let stated: Vec<Guard> =
                own.iter().filter(|guard| guard.is_stated && !chosen.contains(guard)).cloned().collect();
            chosen.extend(stated);
        }
        chosen.truncate(MOST_GUARDS);
        chosen
    };
    alternatives.iter().map(choose).collect()
}
