//! The evaluator: runs any predicate that has no generated code, one operation at a time and with no shortcuts.

mod activation;

use crate::prolog::{LibraryUnit, PrologMachine, context};
use activation::{Activation, Next};
use ale_core::machine::{Cause, Flow, Machine};
use ale_core::store::{Label, Ref};
use ale_core::tables::Tables;
use ale_ir::lower::{BlockId, Code, lower};
use ale_ir::program::{Predicate, Program};
use ale_syntax::Span;
use std::collections::HashMap;

/// Labels of blocks inside the program's predicates.
const BLOCKS: u32 = 1 << 27;
/// Labels of blocks inside the predicates made for the present input.
const SCRATCH_BLOCKS: u32 = 2 << 27;
/// The label of the first predicate made for the present input.
pub const SCRATCH: Label = Label(3 << 27);

/// A predicate's code and the label of its first block.
struct LoweredPredicate {
    code: Code,
    base: u32,
    predicate: Label,
}

/// Predicates that have been lowered.
#[derive(Default)]
struct Area {
    units: Vec<LoweredPredicate>,
    /// For each block, its unit.
    owners: Vec<u32>,
}

impl Area {
    fn add(&mut self, code: Code, predicate: Label, first_label: u32) -> Label {
        let base = first_label + self.owners.len() as u32;
        self.owners.resize(self.owners.len() + code.blocks.len(), self.units.len() as u32);
        self.units.push(LoweredPredicate { code, base, predicate });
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
    /// The same for the library's predicates that the program has no copy of.
    library_entries: HashMap<Label, Label>,
    registers: Vec<Ref>,
    arguments: Vec<Ref>,
    /// Where the latest operation that failed was written.
    failure: Option<Span>,
}

fn unit<'a>(program: &'a Area, scratch: &'a Area, label: Label) -> Option<(&'a LoweredPredicate, BlockId)> {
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
        if let Some(&entry) = self.library_entries.get(&label) {
            return Some(entry);
        }
        let tables = machine.tables().clone();
        let predicates = &Program::of(&tables).predicates;
        let Some(predicate) = predicates.get(label.index()) else { return self.library_entry(machine, label) };
        let code = match lowered(predicate, &tables) {
            Ok(code) => code,
            Err(cause) => return machine.abort(cause),
        };
        self.entries.resize(predicates.len(), None);
        Some(*self.entries[label.index()].insert(self.program.add(code, label, BLOCKS)))
    }

    /// Resolves and lowers a predicate of the library, and gives its entry.
    #[cold]
    fn library_entry(&mut self, machine: &mut Machine, label: Label) -> Option<Label> {
        let tables = machine.tables().clone();
        let LibraryUnit { first, predicates } = LibraryUnit::containing(label, context(&tables))?;
        for (part, predicate) in (first.0..).map(Label).zip(&predicates) {
            match lowered(predicate, &tables) {
                Ok(code) => self.library_entries.insert(part, self.program.add(code, part, BLOCKS)),
                Err(cause) => return machine.abort(cause),
            };
        }
        self.library_entries.get(&label).copied()
    }

    /// Makes these the predicates with the labels from [`SCRATCH`] on.
    pub(crate) fn install(&mut self, tables: &Tables, predicates: &[Predicate]) -> Result<(), Cause> {
        let mut scratch = Area::default();
        for (label, predicate) in (SCRATCH.0..).map(Label).zip(predicates) {
            scratch.add(lowered(predicate, tables)?, label, SCRATCH_BLOCKS);
        }
        self.scratch = scratch;
        Ok(())
    }

    pub(crate) fn take_failure(&mut self) -> Option<Span> {
        self.failure.take()
    }

    /// Runs a frame until it fails or has another to hand back.
    pub(crate) fn run(&mut self, mut machine: PrologMachine, label: Label, frame: Ref) -> Flow {
        let label = if label.0 < BLOCKS { self.entry(&mut machine, label)? } else { label };
        let Some((unit, mut block)) = unit(&self.program, &self.scratch, label) else {
            let message = "a goal that an earlier query suspended cannot run in a later one".into();
            return machine.abort(Cause::Unsupported(message));
        };
        if self.registers.len() < unit.code.names.len() {
            self.registers.resize(unit.code.names.len(), Ref::default());
        }
        let mut activation =
            Activation { machine, unit, registers: &mut self.registers, arguments: &mut self.arguments };
        activation.take_parameters(block, frame);
        loop {
            match activation.run_block(block) {
                Next::Block(next) => block = next,
                Next::HandBack(flow) => return flow,
                Next::FailAt(span) => {
                    self.failure = Some(span);
                    return None;
                }
            }
        }
    }
}

fn lowered(predicate: &Predicate, tables: &Tables) -> Result<Code, Cause> {
    lower(predicate, &tables.signature, Program::of(tables))
        .ok_or_else(|| Cause::Unsupported(format!("{predicate} needs more than the limit of 1,000 variables at once")))
}
