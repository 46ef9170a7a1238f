//! Keeping the long-lived registers of a large clause in one record.
//!
//! Each block that a frame can resume lists all the registers that it and its successors need. A wide rule has hundreds of
//! both, so its code would grow with their product. After this pass a register that many blocks would pass on is saved
//! once and fetched where it is used, and the code grows with the number of operations.

use ale_core::store::MAX_WIDTH;
use ale_ir::lower::{Code, Op, Reg};
use std::collections::{BTreeMap, BTreeSet};

/// Code is left as it is unless a block needs more registers than this, and blocks need so many for each operation.
const MOST_PARAMETERS: usize = 24;
const MOST_PARAMETERS_PER_OP: usize = 4;
/// A register is saved if more blocks than this need it.
const MOST_PASSINGS: usize = 3;
/// The most registers in one record, which is a frame.
const RECORD_SIZE: usize = MAX_WIDTH - 1;

/// Where a register is saved.
#[derive(Clone, Copy)]
struct SavedAt {
    record: Reg,
    position: u32,
}

fn is_unwieldy(code: &Code) -> bool {
    let parameters = || code.blocks[1..].iter().map(|block| block.parameters.len());
    let ops: usize = code.blocks.iter().map(|block| block.ops.len() + 1).sum();
    parameters().any(|count| count > MOST_PARAMETERS) && parameters().sum::<usize>() > MOST_PARAMETERS_PER_OP * ops
}

fn long_lived(code: &Code) -> Vec<Reg> {
    let mut passings: BTreeMap<Reg, usize> = BTreeMap::new();
    for &reg in code.blocks[1..].iter().flat_map(|block| &block.parameters) {
        *passings.entry(reg).or_default() += 1;
    }
    passings.remove(&Reg::CONTINUATION);
    passings.into_iter().filter(|&(_, count)| count > MOST_PASSINGS).map(|(reg, _)| reg).collect()
}

/// Code that does the same, and whose size is linear in its operations.
pub(super) fn spill(code: Code) -> Code {
    if !is_unwieldy(&code) {
        return code;
    }
    let mut spilt = code.clone();
    let mut places: BTreeMap<Reg, SavedAt> = BTreeMap::new();
    let mut opening = Vec::new();
    for regs in long_lived(&code).chunks(RECORD_SIZE) {
        let record = Reg(spilt.names.len() as u32);
        spilt.names.push(Some("saved".into()));
        opening.push(Op::Record(record, regs.len() as u32));
        places.extend(regs.iter().zip(0..).map(|(&reg, position)| (reg, SavedAt { record, position })));
    }
    let save = |reg: &Reg| places.get(reg).map(|at| Op::Save(at.record, at.position, *reg));
    opening.extend(code.blocks[0].parameters.iter().filter_map(save));
    for (id, block) in spilt.blocks.iter_mut().enumerate() {
        let mut at_hand: BTreeSet<Reg> =
            if id == 0 { block.parameters.iter().copied().collect() } else { BTreeSet::new() };
        let mut fetches = |inputs: Vec<Reg>, outputs: &[Reg]| {
            let missing = inputs.into_iter().filter(|&reg| at_hand.insert(reg));
            let fetches: Vec<Op> =
                missing.filter_map(|reg| places.get(&reg).map(|at| Op::Fetch(reg, at.record, at.position))).collect();
            at_hand.extend(outputs);
            fetches
        };
        let mut ops: Vec<_> = opening.drain(..).map(|op| (op, block.span)).collect();
        for (op, span) in std::mem::take(&mut block.ops) {
            let saves: Vec<Op> = op.outputs().iter().filter_map(save).collect();
            ops.extend(fetches(op.inputs(), op.outputs()).into_iter().chain([op]).chain(saves).map(|op| (op, span)));
        }
        ops.extend(fetches(block.end.inputs(), &[]).into_iter().map(|op| (op, block.span)));
        block.ops = ops;
    }
    if spilt.assign_parameters().is_some() { spilt } else { code }
}
