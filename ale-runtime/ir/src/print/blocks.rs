//! Lowered code as text. A register is its name, or `r`, and its number.

use super::{ProgramPrinter, applied, joined};
use crate::lower::{BlockId, Code, End, Op, Reg, Test};
use ale_core::store::{Cell, Cells, Label, Ref, Value};

impl ProgramPrinter<'_> {
    /// The code of the predicate `label`: the blocks that can run, with a line for each operation.
    pub fn code(&self, label: Label, code: &Code) -> String {
        let printer = BlockPrinter { names: self, code };
        let mut blocks = code.postorder();
        blocks.sort_unstable();
        let blocks: String = blocks.into_iter().map(|block| printer.block(block)).collect();
        format!("{}:\n{blocks}", self.label(label))
    }
}

struct BlockPrinter<'a> {
    names: &'a ProgramPrinter<'a>,
    code: &'a Code,
}

impl BlockPrinter<'_> {
    fn reg(&self, reg: Reg) -> String {
        let name = self.code.names[reg.0 as usize].as_deref().filter(|name| !name.is_empty());
        format!("{}.{}", name.unwrap_or("r"), reg.0)
    }

    fn regs(&self, regs: &[Reg]) -> Vec<String> {
        regs.iter().map(|&reg| self.reg(reg)).collect()
    }

    /// A number, an atom or a node with no slots.
    fn constant(&self, cells: &[Cell]) -> String {
        match cells.value(Ref::at(0)) {
            Value::Atom(atom) => self.names.atom_name(atom),
            Value::Int(value) => value.to_string(),
            Value::Float(value) => format!("{value:?}"),
            _ if cells[0].ty().is_structure() => self.names.type_name(cells[0].ty()),
            _ => "_".into(),
        }
    }

    fn block(&self, id: BlockId) -> String {
        let block = &self.code.blocks[id];
        let lines = block.ops.iter().map(|(op, _)| self.op(op)).chain([self.end(&block.end)]);
        format!("  {}\n    {}\n", applied(&format!("b{id}"), self.regs(&block.parameters)), joined(lines, "\n    "))
    }

    fn op(&self, op: &Op) -> String {
        let name = match op {
            Op::New(_, cell) => format!("new {}", self.constant(&[*cell])),
            Op::Number(_, cells) => format!("new {}", self.constant(cells)),
            Op::AddType(_, ty) => format!("add_to {}", self.names.type_name(*ty)),
            Op::Feature(_, _, feature) => format!("featval {}", self.names.feature_name(*feature)),
            Op::Unify(..) => "unify".into(),
            Op::Equate(..) => "equate".into(),
            Op::Constant(_, cell) => format!("match {}", self.constant(&[*cell])),
            Op::Pair(..) => "match [_|_]".into(),
            Op::Compound(_, _, name) => format!("match {}", self.names.atom_name(*name)),
            Op::Inequate(..) => "inequate".into(),
            Op::Identical(..) => "identical".into(),
            Op::Builtin(index, _) => format!("builtin {}", (self.names.builtin_name)(*index)),
            Op::Level(_) => "level".into(),
            Op::Cut(_) => "cut".into(),
            Op::Record(_, size) => format!("record {size}"),
            Op::Save(_, position, _) => format!("save {position}"),
            Op::Fetch(_, _, position) => format!("fetch {position}"),
            Op::Frame(_, block) => format!("frame b{block}"),
            Op::Daughter(_) => "daughter".into(),
            Op::BeginCondition => "begin_condition".into(),
            Op::Require(Test::Type(_, ty), block) => format!("go b{block} unless {}", self.names.type_name(*ty)),
            Op::Require(Test::Identity(..), block) => format!("go b{block} unless identical"),
            Op::Suspend(label, _) => format!("suspend {}", self.names.label(*label)),
        };
        let action = applied(&name, self.regs(&op.inputs()));
        match op.outputs() {
            [] => action,
            outputs => format!("{} = {action}", joined(self.regs(outputs), ", ")),
        }
    }

    fn end(&self, end: &End) -> String {
        let name = match end {
            End::Proceed => "proceed".into(),
            End::Fail => "fail".into(),
            End::Call(label, _) => format!("call {}", self.names.label(*label)),
            End::Jump(block) => format!("go b{block}"),
            End::Wake(block) => format!("wake, go b{block}"),
            End::Try(first, second) => format!("try b{first} else b{second}"),
            End::Await(label, _) => format!("await {}", self.names.label(*label)),
            End::Complete(_) => "complete".into(),
            End::NotAList(_) => "not_a_list".into(),
        };
        applied(&name, self.regs(&end.inputs()))
    }
}
