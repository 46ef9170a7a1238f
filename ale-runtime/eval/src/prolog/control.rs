//! What the library needs to run goals that are terms.

use super::errors::{expected, unbound, unknown_procedure};
use super::support::{Callable, Meter, arguments};
use super::terms::construct;
use super::{CALL_HOST, Indicator, PrologMachine, context};
use ale_core::store::{Atom, Cell, Cells, Label, Ref, Value};
use ale_ir::program::Space;
use ale_ir::resolve::PrologCallee;

/// What a goal calls, unless a dynamic predicate has its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum GoalMeaning {
    Control,
    Compiled(Label),
    Builtin(u32),
    /// A predicate of the host.
    Hosted,
    Nothing,
}

pub(super) fn definition(machine: &mut PrologMachine, predicate: Indicator) -> GoalMeaning {
    let tables = machine.core.tables();
    let host_defines = machine.state.host_defines;
    *machine.state.definitions.entry(predicate).or_insert_with(|| {
        let name = tables.atoms.name(predicate.name);
        let arity = predicate.arity as usize;
        if matches!((name, arity), ("," | ";" | "->" | "*->", 2) | ("\\+", 1) | ("!", 0)) {
            return GoalMeaning::Control;
        }
        match context(tables).prolog_callee(Space::Prolog, name, arity) {
            Some(PrologCallee::Predicate(label)) => GoalMeaning::Compiled(label),
            Some(PrologCallee::Builtin(index)) => GoalMeaning::Builtin(index),
            None if host_defines.is_some_and(|defines| defines(name, arity)) => GoalMeaning::Hosted,
            None => GoalMeaning::Nothing,
        }
    })
}

/// A copy of a body's control constructs in which each variable goal is inside `call/1`, so that a cut which it later
/// becomes stays local.
pub(super) fn as_body(machine: &mut PrologMachine, body: Ref) -> Option<Ref> {
    let copy = machine.build([body.cell()]);
    let mut meter = Meter::default();
    // The references made here are the goals still to look at.
    let mut scan = copy;
    while scan < machine.top() {
        meter.step(machine, 0)?;
        if machine.get(scan).is_ref() {
            match machine.value(scan) {
                Value::Compound(name @ (Atom::AND | Atom::OR | Atom::IF | Atom::SOFT_IF), 2, at) => {
                    let construct = machine.compound(name, &[at.slot(1), at.slot(2)]);
                    machine.overwrite(scan, construct.cell());
                }
                Value::Var(goal) => {
                    let call = machine.compound(Atom::CALL, &[goal]);
                    machine.overwrite(scan, call.cell());
                }
                Value::Atom(_) | Value::Compound(..) => {}
                _ => return expected(machine, "callable", body),
            }
        }
        let is_call = machine.get(scan) == Cell::compound(1);
        scan = scan.plus(if is_call { 3 } else { 1 });
    }
    Some(copy)
}

/// `'$body'(+Goal, -Body)`.
pub(super) fn body(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let goal = machine.need_callable(args[0])?.term;
    let body = as_body(machine, goal)?;
    machine.unify(args[1], body)
}

/// `'$plain_goal'(?Goal)`: as a part of another, the goal means the same as it does inside `call/1`.
pub(super) fn plain_goal(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let goal = machine.unqualified(args[0])?;
    let predicate = match machine.value(goal) {
        Value::Var(_) => return Some(()),
        Value::Atom(name) => Indicator { name, arity: 0 },
        Value::Compound(name, arity, _) => Indicator { name, arity },
        _ => return None,
    };
    let is_quantified = predicate.arity == 2 && machine.atom_name(predicate.name) == "^";
    (!is_quantified && definition(machine, predicate) != GoalMeaning::Control).then_some(())
}

/// `'$begin_goal'(+Goal, -Next, -Plain)`: runs a built-in, and then `Next` is `done`. Otherwise `Next` says what to do
/// with `Plain`: it is a label to dispatch to, `control` or `asserted`.
pub(super) fn begin_goal(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let Callable { term: mut goal, predicate, first } = machine.need_callable(args[0])?;
    if predicate == (Indicator { name: Atom::PRIVATE, arity: 2 }) {
        machine.unify(args[1], first)?;
        return machine.unify(args[2], first.plus(1));
    }
    let is_dynamic = machine.clauses().procedure(predicate).is_some();
    let next = match if is_dynamic { GoalMeaning::Nothing } else { definition(machine, predicate) } {
        GoalMeaning::Control => Cell::atom(Atom::CONTROL),
        GoalMeaning::Compiled(label) => Cell::count(label.0),
        GoalMeaning::Hosted => {
            // Dispatching passes on only the arguments, and the host needs the whole goal.
            goal = machine.compound(Atom::CALL, &[goal]);
            Cell::count(CALL_HOST.0)
        }
        GoalMeaning::Nothing => Cell::atom(Atom::ASSERTED),
        GoalMeaning::Builtin(index) => {
            let operands: [Ref; 8] = std::array::from_fn(|index| first.plus(index as u32));
            machine.call(index, &operands[..predicate.arity as usize])?;
            Cell::atom(Atom::DONE)
        }
    };
    machine.match_constant(args[1], next)?;
    machine.unify(args[2], goal)
}

/// `'$extend'(+Goal, +Extra, -Longer)`: adds the arguments of `Extra` to those of `Goal`.
pub(super) fn extend(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let Callable { predicate: Indicator { name, arity }, first, .. } = machine.need_callable(args[0])?;
    let Callable { predicate: Indicator { arity: more, .. }, first: extra, .. } = machine.need_callable(args[1])?;
    let all = (0..arity + more).map(|index| if index < arity { first.plus(index) } else { extra.plus(index - arity) });
    let longer = construct(machine, name, all.map(Ref::cell))?;
    machine.unify(args[2], longer)
}

/// `'$level'(-Level)`, for `'$cut'/1`.
pub(super) fn level(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    machine.give_integer(args[0], machine.choice_count() as i64)
}

pub(super) fn cut(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    machine.cut(args[0]);
    Some(())
}

/// `'$exit_catch'(+Level, -Exited)`: drops the handler made at `Level` if it is the newest choice point, and otherwise
/// disables it until backtracking goes into the goal again.
pub(super) fn exit_catch(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if machine.need_natural(args[0])? + 1 == machine.choice_count() {
        return cut(machine, args);
    }
    machine.match_constant(args[1], Cell::NIL)
}

pub(super) fn throw(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if machine.is_unbound(args[0]) { unbound(machine) } else { machine.throw(args[0]) }
}

/// `'$undefined'(+Name, +Arity)`.
pub(super) fn undefined(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let predicate = machine.need_indicator(args[0], args[1])?;
    unknown_procedure(machine, predicate)
}

/// `'$latch'(-Latch)`: a term that remembers across backtracking whether the condition of `*->` has succeeded.
pub(super) fn latch(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let latch = machine.build([Cell::compound(1), Cell::atom(Atom::DONE), Cell::NIL]);
    machine.unify(args[0], latch)
}

/// `'$trip'(+Latch)`: fails if the latch has been tripped before, which it is afterwards.
pub(super) fn trip(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let Callable { predicate, first, .. } = machine.need_callable(args[0])?;
    let state = arguments(first, predicate.arity).next().filter(|&state| machine.get(state) == Cell::NIL)?;
    machine.overwrite(state, Cell::atom(Atom::TRUE));
    Some(())
}
