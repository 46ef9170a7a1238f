//! Running the operations of one frame.

use super::LoweredPredicate;
use crate::prolog::PrologMachine;
use ale_core::machine::Flow;
use ale_core::store::{Label, Ref};
use ale_ir::lower::{BlockId, End, Op, Reg, Test};
use ale_syntax::Span;

/// What follows a block.
pub(super) enum Next {
    Block(BlockId),
    /// The machine is to go on with this.
    HandBack(Flow),
    /// The operation that was written here has failed.
    FailAt(Span),
}

/// The state while one frame runs.
pub(super) struct Activation<'a, 'm> {
    pub(super) machine: PrologMachine<'m>,
    pub(super) unit: &'a LoweredPredicate,
    pub(super) registers: &'a mut [Ref],
    pub(super) arguments: &'a mut Vec<Ref>,
}

impl Activation<'_, '_> {
    fn get(&self, reg: Reg) -> Ref {
        self.registers[reg.0 as usize]
    }

    fn set(&mut self, reg: Reg, value: Ref) {
        self.registers[reg.0 as usize] = value;
    }

    fn frame(&mut self, label: Label, regs: &[Reg]) -> Ref {
        self.machine.frame_of(label, regs.iter().map(|reg| self.registers[reg.0 as usize]))
    }

    fn block_frame(&mut self, block: BlockId) -> Ref {
        self.frame(Label(self.unit.base + block as u32), &self.unit.code.blocks[block].parameters)
    }

    fn gather(&mut self, regs: &[Reg]) {
        self.arguments.clear();
        self.arguments.extend(regs.iter().map(|reg| self.registers[reg.0 as usize]));
    }

    /// Fills the registers that `block` needs from its frame.
    pub(super) fn take_parameters(&mut self, block: BlockId, frame: Ref) {
        for (index, &parameter) in (0..).zip(&self.unit.code.blocks[block].parameters) {
            self.set(parameter, self.machine.variable(frame, index));
        }
    }

    pub(super) fn run_block(&mut self, block: BlockId) -> Next {
        let block = &self.unit.code.blocks[block];
        for (op, span) in &block.ops {
            if let Op::Require(test, otherwise) = *op {
                if !self.holds(test) {
                    return Next::Block(otherwise);
                }
            } else if self.perform(op).is_none() {
                return Next::FailAt(*span);
            }
        }
        self.end(&block.end)
    }

    fn holds(&mut self, test: Test) -> bool {
        match test {
            Test::Type(node, ty) => {
                let node = self.get(node);
                self.machine.observe_type(node, ty)
            }
            Test::Identity(a, b) => {
                let (a, b) = (self.get(a), self.get(b));
                self.machine.observe_identity(a, b)
            }
        }
    }

    fn perform(&mut self, op: &Op) -> Option<()> {
        let (machine, registers) = (&mut *self.machine, &mut *self.registers);
        let at = |reg: Reg| reg.0 as usize;
        match *op {
            Op::New(reg, cell) => registers[at(reg)] = machine.build([cell]),
            Op::Number(reg, cells) => registers[at(reg)] = machine.build(cells),
            Op::Level(reg) => registers[at(reg)] = machine.level(),
            Op::Daughter(reg) => registers[at(reg)] = machine.daughter(registers[at(Reg::CONTINUATION)]),
            Op::Feature(reg, node, feature) => {
                let info = &machine.signature()[feature];
                let (introducer, slot) = (info.introducer, info.slot);
                registers[at(reg)] = machine.open(registers[at(node)], introducer)?.slot(slot);
            }
            Op::AddType(node, ty) => machine.add_type(registers[at(node)], ty)?,
            Op::Unify(a, b) | Op::Equate(a, b) => machine.unify(registers[at(a)], registers[at(b)])?,
            Op::Constant(term, cell) => machine.match_constant(registers[at(term)], cell)?,
            Op::Pair([head, tail], term) => {
                let pair = machine.match_pair(registers[at(term)])?;
                registers[at(head)] = pair.slot(0);
                registers[at(tail)] = pair.slot(1);
            }
            Op::Compound(ref args, term, name) => {
                let compound = machine.match_compound(registers[at(term)], name, args.len() as u32)?;
                for (slot, &arg) in (1..).zip(args) {
                    registers[at(arg)] = compound.slot(slot);
                }
            }
            Op::Inequate(a, b) => machine.inequate(registers[at(a)], registers[at(b)])?,
            Op::Identical(a, b) => machine.identical(registers[at(a)], registers[at(b)]).then_some(())?,
            Op::Cut(level) => machine.cut(registers[at(level)]),
            Op::Record(..) | Op::Save(..) | Op::Fetch(..) => {
                unreachable!("only the optimiser keeps registers in records")
            }
            Op::BeginCondition => machine.begin_condition(),
            Op::Frame(reg, block) => {
                let frame = self.block_frame(block);
                self.set(reg, frame);
            }
            Op::Builtin(index, ref args) => {
                self.gather(args);
                self.machine.call(index, self.arguments)?;
            }
            Op::Suspend(predicate, ref args) => {
                self.gather(args);
                self.machine.suspend(predicate, self.arguments);
            }
            // It chooses the next block, so `run_block` does it.
            Op::Require(..) => {}
        }
        Some(())
    }

    fn end(&mut self, end: &End) -> Next {
        let continuation = self.get(Reg::CONTINUATION);
        Next::HandBack(match *end {
            End::Jump(block) => return Next::Block(block),
            End::Wake(block) if !self.machine.has_woken() => return Next::Block(block),
            End::Wake(block) => Some(self.block_frame(block)),
            End::Try(first, second) => {
                let frame = self.block_frame(second);
                self.machine.push_choice(frame);
                return Next::Block(first);
            }
            End::Proceed => Some(continuation),
            End::Fail => None,
            End::Call(predicate, ref args) => Some(self.frame(predicate, args)),
            End::Await(predicate, ref args) => {
                let stage = self.frame(predicate, args);
                self.machine.await_daughter(stage)
            }
            End::Complete(mother) => {
                let mother = self.get(mother);
                self.machine.complete(continuation, mother)
            }
            End::NotAList(value) => {
                let value = self.get(value);
                self.machine.not_a_list(value)
            }
        })
    }
}
