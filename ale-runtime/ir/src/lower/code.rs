//! Predicates as blocks of machine operations: what the evaluator runs and the code generator translates.

use ale_core::signature::FeatureId;
use ale_core::store::{Atom, Cell, Label, MAX_WIDTH, TypeId};
use ale_syntax::{Name, Span};
use std::collections::BTreeSet;

/// A register, which holds an address and is set once on any path. The arguments follow [`Reg::CONTINUATION`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(pub u32);

impl Reg {
    /// The frame to go on with on success; in a rule, the cursor.
    pub const CONTINUATION: Self = Self(0);
}

/// A block's index in its [`Code`]. The first is the entry.
pub type BlockId = usize;

/// What [`Op::Require`] observes.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// The node has the type already.
    Type(Reg, TypeId),
    /// The two are identical already.
    Identity(Reg, Reg),
}

/// A deterministic operation, which may fail. Registers that it sets come first.
#[derive(Clone, Debug)]
pub enum Op {
    /// A new node, variable or constant of one cell.
    New(Reg, Cell),
    /// A new float or large integer.
    Number(Reg, [Cell; 4]),
    /// Adds a type to a node.
    AddType(Reg, TypeId),
    /// A node's value for a feature.
    Feature(Reg, Reg, FeatureId),
    /// Unifies two feature structures.
    Unify(Reg, Reg),
    /// Unifies two terms, which may be or hold feature structures.
    Equate(Reg, Reg),
    /// Unifies a term with a constant.
    Constant(Reg, Cell),
    /// The head and tail of a term, unified with a list cell.
    Pair([Reg; 2], Reg),
    /// The arguments of a term, unified with a compound term of this name.
    Compound(Vec<Reg>, Reg, Atom),
    /// `=\=`.
    Inequate(Reg, Reg),
    /// `=@`.
    Identical(Reg, Reg),
    /// Calls a built-in.
    Builtin(u32, Vec<Reg>),
    /// The number of choice points.
    Level(Reg),
    /// Cuts back to a level.
    Cut(Reg),
    /// A frame for a block.
    Frame(Reg, BlockId),
    /// A rule's latest daughter.
    Daughter(Reg),
    /// Starts a series of tests.
    BeginCondition,
    /// Goes to the block unless the test holds.
    Require(Test, BlockId),
    /// Suspends a call on the nodes that those tests wait for.
    Suspend(Label, Vec<Reg>),
    /// A record with room for so many registers. Only the optimiser makes this and the next two.
    Record(Reg, u32),
    /// Puts a register in a record, at a position.
    Save(Reg, u32, Reg),
    /// Sets a register again, from a record and a position.
    Fetch(Reg, Reg, u32),
}

/// How a block ends.
#[derive(Clone, Debug)]
pub enum End {
    /// Succeeds.
    Proceed,
    /// Fails.
    Fail,
    /// Calls a predicate; the first register is its continuation.
    Call(Label, Vec<Reg>),
    /// Goes to a block.
    Jump(BlockId),
    /// Runs any goals that have woken, then goes to a block.
    Wake(BlockId),
    /// Goes to the first block, and on backtracking to the second.
    Try(BlockId, BlockId),
    /// Calls a predicate with each possible next daughter; the first register is the cursor.
    Await(Label, Vec<Reg>),
    /// Hands in a rule's mother.
    Complete(Reg),
    /// Warns of a bad value of `cats>`, and fails.
    NotAList(Reg),
}

/// Operations that run one after another.
#[derive(Clone, Debug)]
pub struct Block {
    /// The registers that it needs, as they are kept in its frame.
    pub parameters: Vec<Reg>,
    /// The operations, each with the place that it comes from.
    pub ops: Vec<(Op, Span)>,
    /// What follows them.
    pub end: End,
    /// Where its code starts in the grammar.
    pub span: Span,
    /// Which clause it belongs to.
    pub clause: usize,
}

/// One predicate.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The blocks. None leads back to itself but through a call.
    pub blocks: Vec<Block>,
    /// For each register, the variable or feature that it holds, if any.
    pub names: Vec<Option<Name>>,
}

impl Op {
    /// The registers that it sets.
    pub fn outputs(&self) -> &[Reg] {
        match self {
            Op::New(reg, _)
            | Op::Number(reg, _)
            | Op::Feature(reg, ..)
            | Op::Level(reg)
            | Op::Frame(reg, _)
            | Op::Record(reg, _)
            | Op::Fetch(reg, ..)
            | Op::Daughter(reg) => std::slice::from_ref(reg),
            Op::Pair(regs, _) => regs,
            Op::Compound(regs, ..) => regs,
            _ => &[],
        }
    }

    /// The registers that it reads, apart from those that a block it names needs.
    pub fn inputs(&self) -> Vec<Reg> {
        match self {
            Op::AddType(reg, _)
            | Op::Feature(_, reg, _)
            | Op::Constant(reg, _)
            | Op::Pair(_, reg)
            | Op::Fetch(_, reg, _)
            | Op::Compound(_, reg, _) => vec![*reg],
            Op::Cut(reg) | Op::Require(Test::Type(reg, _), _) => vec![*reg],
            Op::Unify(a, b)
            | Op::Equate(a, b)
            | Op::Inequate(a, b)
            | Op::Identical(a, b)
            | Op::Save(a, _, b)
            | Op::Require(Test::Identity(a, b), _) => {
                vec![*a, *b]
            }
            Op::Builtin(_, args) | Op::Suspend(_, args) => args.clone(),
            Op::Daughter(_) => vec![Reg::CONTINUATION],
            Op::New(..) | Op::Number(..) | Op::Level(_) | Op::Frame(..) | Op::Record(..) | Op::BeginCondition => {
                Vec::new()
            }
        }
    }

    /// The block that it names.
    pub fn target(&self) -> Option<BlockId> {
        match self {
            Op::Frame(_, block) | Op::Require(_, block) => Some(*block),
            _ => None,
        }
    }
}

impl End {
    /// The registers that it reads, apart from those that a block it names needs.
    pub fn inputs(&self) -> Vec<Reg> {
        match self {
            End::Proceed => vec![Reg::CONTINUATION],
            End::Call(_, args) | End::Await(_, args) => args.clone(),
            End::Complete(mother) => vec![Reg::CONTINUATION, *mother],
            End::NotAList(value) => vec![*value],
            End::Fail | End::Jump(_) | End::Wake(_) | End::Try(..) => Vec::new(),
        }
    }

    /// The blocks that it names.
    pub fn targets(&self) -> Vec<BlockId> {
        match *self {
            End::Jump(block) | End::Wake(block) => vec![block],
            End::Try(first, second) => vec![first, second],
            _ => Vec::new(),
        }
    }
}

impl Block {
    /// The blocks that it names.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        self.ops.iter().filter_map(|(op, _)| op.target()).chain(self.end.targets())
    }
}

impl Code {
    /// The blocks that the entry leads to, each after all that it leads to.
    pub fn postorder(&self) -> Vec<BlockId> {
        let mut order = Vec::new();
        let mut seen = vec![false; self.blocks.len()];
        let mut pending = vec![(0, false)];
        while let Some((block, returning)) = pending.pop() {
            if returning {
                order.push(block);
            } else if !std::mem::replace(&mut seen[block], true) {
                pending.push((block, true));
                pending.extend(self.blocks[block].successors().map(|next| (next, false)));
            }
        }
        order
    }

    /// Works out the parameters of every block but the entry. Fails if a frame could not hold them.
    pub fn assign_parameters(&mut self) -> Option<()> {
        for id in self.postorder().into_iter().filter(|&id| id != 0) {
            let block = &self.blocks[id];
            let needs = |target: BlockId| self.blocks[target].parameters.iter().copied();
            let mut live: BTreeSet<Reg> =
                block.end.targets().into_iter().flat_map(needs).chain(block.end.inputs()).collect();
            for (op, _) in block.ops.iter().rev() {
                for reg in op.outputs() {
                    live.remove(reg);
                }
                live.extend(op.target().into_iter().flat_map(needs).chain(op.inputs()));
            }
            if live.len() >= MAX_WIDTH {
                return None;
            }
            self.blocks[id].parameters = live.into_iter().collect();
        }
        (self.blocks[0].parameters.len() < MAX_WIDTH - 1).then_some(())
    }
}
