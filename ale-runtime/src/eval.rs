//! The evaluator: runs any predicate that has no generated code, one operation at a time and with no shortcuts.

use crate::error::Error;
use crate::label::Label;
use crate::lower::{BlockId, Code, End, Op, Reg, Test, lower};
use crate::machine::{Flow, Machine};
use crate::program::Predicate;
use crate::store::Ref;
use crate::syntax::Span;

/// Labels of blocks inside the program's predicates.
const BLOCKS: u32 = 1 << 27;
/// Labels of blocks inside the predicates made for the present input.
const SCRATCH_BLOCKS: u32 = 2 << 27;
/// The label of the first predicate made for the present input.
pub const SCRATCH: Label = Label(3 << 27);

/// A predicate's code and the label of its first block.
struct Unit {
    code: Code,
    base: u32,
    predicate: Label,
}

/// Predicates that have been lowered.
#[derive(Default)]
struct Area {
    units: Vec<Unit>,
    /// For each block, its unit.
    owners: Vec<u32>,
}

impl Area {
    fn add(&mut self, code: Code, predicate: Label, first_label: u32) -> Label {
        let base = first_label + self.owners.len() as u32;
        self.owners.resize(self.owners.len() + code.blocks.len(), self.units.len() as u32);
        self.units.push(Unit { code, base, predicate });
        Label(base)
    }
}

/// The evaluator's part of a machine.
#[derive(Default)]
pub(crate) struct Evaluator {
    program: Area,
    scratch: Area,
    /// For each of the program's predicates that has been called, the label of its entry block.
    entries: Vec<Option<Label>>,
    registers: Vec<Ref>,
    arguments: Vec<Ref>,
    /// Where the latest operation that failed was written.
    failure: Option<Span>,
}

fn unit<'a>(program: &'a Area, scratch: &'a Area, label: Label) -> Option<(&'a Unit, BlockId)> {
    if label >= SCRATCH {
        return scratch.units.get(label.index() - SCRATCH.index()).map(|unit| (unit, 0));
    }
    let (area, first) = if label.0 >= SCRATCH_BLOCKS { (scratch, SCRATCH_BLOCKS) } else { (program, BLOCKS) };
    let unit = &area.units[*area.owners.get(label.0.checked_sub(first)? as usize)? as usize];
    Some((unit, (label.0 - unit.base) as usize))
}

impl Evaluator {
    /// The predicate and clause that a block of the evaluator's belongs to.
    pub(crate) fn owner(&self, label: Label) -> Option<(Label, usize)> {
        unit(&self.program, &self.scratch, label).map(|(unit, block)| (unit.predicate, unit.code.blocks[block].clause))
    }

    /// The entry of one of the program's predicates, which is lowered at its first call.
    fn entry(&mut self, machine: &mut Machine, label: Label) -> Option<Label> {
        if let Some(&Some(entry)) = self.entries.get(label.index()) {
            return Some(entry);
        }
        let grammar = machine.grammar.clone();
        let predicates = &grammar.program().predicates;
        let code = machine.lower(predicates.get(label.index())?);
        let code = code.map_or_else(|error| machine.abort(error), Some)?;
        self.entries.resize(predicates.len(), None);
        Some(*self.entries[label.index()].insert(self.program.add(code, label, BLOCKS)))
    }

    fn run(&mut self, machine: &mut Machine, label: Label, frame: Ref) -> Flow {
        let label = if label.0 < BLOCKS { self.entry(machine, label)? } else { label };
        let Some((unit, mut block)) = unit(&self.program, &self.scratch, label) else {
            let message = "a goal that an earlier query suspended cannot run in a later one".into();
            return machine.abort(Error::Unsupported { message });
        };
        if self.registers.len() < unit.code.names.len() {
            self.registers.resize(unit.code.names.len(), Ref::default());
        }
        let mut step = Step { machine, unit, registers: &mut self.registers, arguments: &mut self.arguments };
        for (index, &parameter) in (0..).zip(&unit.code.blocks[block].parameters) {
            step.set(parameter, step.machine.variable(frame, index));
        }
        'blocks: loop {
            for (op, span) in &unit.code.blocks[block].ops {
                match step.op(op) {
                    Some(None) => {}
                    Some(Some(otherwise)) => {
                        block = otherwise;
                        continue 'blocks;
                    }
                    None => {
                        self.failure = Some(*span);
                        return None;
                    }
                }
            }
            match step.end(&unit.code.blocks[block].end) {
                Ok(next) => block = next,
                Err(flow) => return flow,
            }
        }
    }
}

/// The state while one frame runs.
struct Step<'a> {
    machine: &'a mut Machine,
    unit: &'a Unit,
    registers: &'a mut [Ref],
    arguments: &'a mut Vec<Ref>,
}

impl Step<'_> {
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

    /// Does an operation, and gives the block to go to if it is not the present one.
    fn op(&mut self, op: &Op) -> Option<Option<BlockId>> {
        let (reg, value) = match *op {
            Op::New(reg, cell) => (reg, self.machine.build([cell])),
            Op::Number(reg, cells) => (reg, self.machine.build(cells)),
            Op::Level(reg) => (reg, self.machine.level()),
            Op::Frame(reg, block) => (reg, self.block_frame(block)),
            Op::Daughter(reg) => (reg, self.machine.daughter(self.get(Reg::CONTINUATION))),
            Op::Feature(reg, node, feature) => {
                let info = &self.machine.signature[feature];
                let (introducer, slot) = (info.introducer, info.slot);
                (reg, self.machine.open(self.get(node), introducer)?.slot(slot))
            }
            Op::Require(test, otherwise) => {
                let holds = match test {
                    Test::Type(node, ty) => self.machine.observe_type(self.get(node), ty),
                    Test::Identity(a, b) => self.machine.observe_identity(self.get(a), self.get(b)),
                };
                return Some((!holds).then_some(otherwise));
            }
            _ => return self.effect(op).map(|()| None),
        };
        self.set(reg, value);
        Some(None)
    }

    /// Does an operation that does not make just one value.
    fn effect(&mut self, op: &Op) -> Option<()> {
        match *op {
            Op::AddType(node, ty) => self.machine.add_type(self.get(node), ty)?,
            Op::Unify(a, b) | Op::Equate(a, b) => self.machine.unify(self.get(a), self.get(b))?,
            Op::Constant(term, cell) => self.machine.match_constant(self.get(term), cell)?,
            Op::Pair(parts, term) => {
                let pair = self.machine.match_pair(self.get(term))?;
                (0..).zip(parts).for_each(|(slot, reg)| self.set(reg, pair.slot(slot)));
            }
            Op::Compound(ref args, term, name) => {
                let compound = self.machine.match_compound(self.get(term), name, args.len() as u32)?;
                (1..).zip(args).for_each(|(slot, &reg)| self.set(reg, compound.slot(slot)));
            }
            Op::Inequate(a, b) => self.machine.inequate(self.get(a), self.get(b))?,
            Op::Identical(a, b) => self.machine.identical(self.get(a), self.get(b)).then_some(())?,
            Op::Builtin(index, ref args) => {
                self.gather(args);
                crate::prolog::call(self.machine, index, self.arguments)?;
            }
            Op::Cut(level) => self.machine.cut(self.get(level)),
            Op::BeginCondition => self.machine.begin_condition(),
            Op::Suspend(predicate, ref args) => {
                self.gather(args);
                self.machine.suspend(predicate, self.arguments);
            }
            Op::New(..)
            | Op::Number(..)
            | Op::Level(_)
            | Op::Frame(..)
            | Op::Daughter(_)
            | Op::Feature(..)
            | Op::Require(..) => {}
        }
        Some(())
    }

    /// The block to go on with, or else what to hand back to the machine.
    fn end(&mut self, end: &End) -> Result<BlockId, Flow> {
        Err(match *end {
            End::Jump(block) => return Ok(block),
            End::Wake(block) if !self.machine.has_woken() => return Ok(block),
            End::Wake(block) => Some(self.block_frame(block)),
            End::Try(first, second) => {
                let frame = self.block_frame(second);
                self.machine.push_choice(frame);
                return Ok(first);
            }
            End::Proceed => Some(self.get(Reg::CONTINUATION)),
            End::Fail => None,
            End::Call(predicate, ref args) => Some(self.frame(predicate, args)),
            End::Await(predicate, ref args) => {
                let stage = self.frame(predicate, args);
                self.machine.await_daughter(stage)
            }
            End::Complete(mother) => self.machine.complete(self.get(Reg::CONTINUATION), self.get(mother)),
            End::NotAList(value) => self.machine.not_a_list(self.get(value)),
        })
    }
}

impl Machine {
    pub(crate) fn evaluate(&mut self, label: Label, frame: Ref) -> Flow {
        self.charge(1);
        let mut evaluator = self.evaluator.take().unwrap_or_default();
        let flow = evaluator.run(self, label, frame);
        self.evaluator = Some(evaluator);
        flow
    }

    fn lower(&self, predicate: &Predicate) -> Result<Code, Error> {
        let message = || format!("{predicate} needs more than the limit of 1,000 variables at once");
        lower(predicate, &self.signature, self.grammar.program())
            .ok_or_else(|| Error::Unsupported { message: message() })
    }

    /// Makes these the predicates with the labels from [`SCRATCH`] on, in place of any before.
    pub fn install(&mut self, predicates: &[Predicate]) -> Result<(), Error> {
        let mut scratch = Area::default();
        for (label, predicate) in (SCRATCH.0..).map(Label).zip(predicates) {
            scratch.add(self.lower(predicate)?, label, SCRATCH_BLOCKS);
        }
        self.evaluator.get_or_insert_default().scratch = scratch;
        Ok(())
    }

    /// Where the evaluator's latest failed operation was written, once.
    pub fn take_failure(&mut self) -> Option<Span> {
        self.evaluator.as_mut()?.failure.take()
    }
}
