//! From clauses to blocks of machine operations, in the order in which ALE does things.
//!
//! After lowering there are no descriptions, goals or variables, only operations on registers. Every choice, cut and look
//! at the woken goals is explicit, and each block lists the registers that it needs.

mod code;
mod descriptions;
mod goals;

pub use code::{Block, BlockId, Code, End, Op, Reg, Test};

use crate::program::{Clause, Desc, DescKind, GoalKind, Part, Pattern, Predicate, Program, Var};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Label, TypeId};
use ale_syntax::{Name, Span};

/// What the operations since the last look at the queue of woken goals may have put there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Woken {
    Nothing,
    /// Goals that must run before anything that observes or chooses.
    Goals,
    /// Constraints that must run before the next step of any kind.
    Constraints,
}

struct Lowering<'a> {
    signature: &'a Signature,
    program: &'a Program,
    code: Code,
    /// The block being filled; none after an end, until the next alternative.
    current: Option<BlockId>,
    woken: Woken,
    clause: &'a Clause,
    clause_index: usize,
    bound: Vec<Option<Reg>>,
    /// How often each variable occurs in the clause.
    occurrences: Vec<usize>,
    /// The level that `!` cuts to.
    barrier: Option<Reg>,
}

/// The code of a predicate, or `None` if it needs more variables at once than a frame can hold.
pub fn lower(predicate: &Predicate, signature: &Signature, program: &Program) -> Option<Code> {
    let parameters: Vec<Reg> = (0..=predicate.arity as u32).map(Reg).collect();
    let span = predicate.clauses.first().map_or_else(Span::default, |clause| clause.span);
    let arguments = (0..predicate.arity).map(|position| argument_name(predicate, position));
    let names = std::iter::once(None).chain(arguments).collect();
    let mut code = Code { blocks: vec![Block { parameters, ops: Vec::new(), end: End::Fail, span, clause: 0 }], names };
    if let Some(clause) = predicate.clauses.first() {
        let mut lowering = Lowering {
            signature,
            program,
            code,
            current: Some(0),
            woken: Woken::Nothing,
            clause,
            clause_index: 0,
            bound: Vec::new(),
            occurrences: Vec::new(),
            barrier: None,
        };
        lowering.clauses(&predicate.clauses);
        code = lowering.code;
    }
    code.assign_parameters().map(|()| code)
}

/// A variable's name, unless it is anonymous or the compiler made it.
fn written_name(clause: &Clause, var: Var) -> Option<&Name> {
    Some(&clause.variables[var.0 as usize].name).filter(|name| name.contains(char::is_alphanumeric))
}

/// The variable that a description starts with.
fn leading_variable(desc: &Desc) -> Option<Var> {
    match &desc.kind {
        DescKind::Var(var) | DescKind::Term(Pattern::Var(var)) => Some(*var),
        DescKind::And(parts) => leading_variable(parts.first()?),
        _ => None,
    }
}

/// The name that every clause gives an argument, if they agree on one.
fn argument_name(predicate: &Predicate, position: usize) -> Option<Name> {
    let clauses = predicate.clauses.iter();
    let mut names = clauses.map(|clause| written_name(clause, leading_variable(clause.head.get(position)?)?));
    let first = names.next()??;
    names.all(|name| name == Some(first)).then(|| first.clone())
}

/// Whether a cut occurs in `part`.
fn has_cut(part: Part) -> bool {
    let mut found = false;
    part.walk(&mut |part| found |= matches!(part, Part::Goal(goal) if matches!(goal.kind, GoalKind::Cut)));
    found
}

/// Whether adding `ty` to a structure can wake a type constraint.
fn adding_wakes(signature: &Signature, ty: TypeId) -> bool {
    !signature.is_pure(ty) || (signature.unification_wakes() && ty != TypeId::BOT && ty != TypeId::ATOM)
}

impl<'a> Lowering<'a> {
    fn clauses(&mut self, clauses: &'a [Clause]) {
        if clauses.iter().any(|clause| has_cut(Part::Goal(&clause.body))) {
            self.barrier = Some(self.level(clauses[0].span));
        }
        for (index, clause) in clauses.iter().enumerate() {
            self.clause = clause;
            self.clause_index = index;
            self.bound = vec![None; clause.variables.len()];
            self.occurrences = vec![0; clause.variables.len()];
            clause.walk(&mut |part| {
                if let Part::Var(var) = part {
                    self.occurrences[var.0 as usize] += 1;
                }
            });
            let next = clauses.get(index + 1).map(|next| self.branch(clause.span, next.span));
            if let Some(next) = next {
                self.code.blocks[next].clause = index + 1;
            }
            let is_fact = matches!(&clause.body.kind, GoalKind::And(goals) if goals.is_empty());
            for (position, arg) in (1..).zip(&clause.head) {
                self.desc(arg, Reg(position), is_fact && position as usize == clause.head.len());
            }
            self.goal(&clause.body, true);
            self.end(End::Proceed);
            self.current = next;
        }
    }

    fn register(&mut self, name: Option<Name>) -> Reg {
        self.code.names.push(name);
        Reg(self.code.names.len() as u32 - 1)
    }

    fn block(&mut self, span: Span) -> BlockId {
        self.code.blocks.push(Block {
            parameters: Vec::new(),
            ops: Vec::new(),
            end: End::Fail,
            span,
            clause: self.clause_index,
        });
        self.code.blocks.len() - 1
    }

    /// Ends the present block. Every end either runs the woken goals or comes after [`Lowering::settle`].
    fn end(&mut self, end: End) {
        if let Some(block) = self.current.take() {
            self.code.blocks[block].end = end;
        }
        self.woken = Woken::Nothing;
    }

    /// Ends the present block and goes on in `next`, unless the code here can never run.
    fn end_into(&mut self, end: End, next: BlockId) {
        let reachable = self.current.is_some();
        self.end(end);
        self.current = reachable.then_some(next);
    }

    /// Runs the woken goals here if there may be some at least as urgent as `urgency`.
    fn settle(&mut self, urgency: Woken, span: Span) {
        if self.woken >= urgency {
            let next = self.block(span);
            self.end_into(End::Wake(next), next);
        }
    }

    /// Starts the first of two alternatives, and gives the block of the second.
    fn branch(&mut self, first: Span, second: Span) -> BlockId {
        self.settle(Woken::Goals, first);
        let (first, second) = (self.block(first), self.block(second));
        self.end_into(End::Try(first, second), first);
        second
    }

    fn emit(&mut self, op: Op, span: Span) {
        let signature = self.signature;
        let (waits_for, wakes_constraint) = match op {
            Op::New(..) | Op::Number(..) | Op::Frame(..) | Op::Daughter(_) | Op::Require(..) | Op::Suspend(..) => {
                (None, None)
            }
            Op::Record(..) | Op::Save(..) | Op::Fetch(..) => (None, None),
            Op::Level(_) | Op::Cut(_) | Op::Identical(..) | Op::BeginCondition => (Some(Woken::Goals), None),
            Op::Builtin(..) => (Some(Woken::Goals), Some(signature.unification_wakes())),
            Op::Inequate(..) => (Some(Woken::Constraints), None),
            Op::AddType(_, ty) => (Some(Woken::Constraints), Some(adding_wakes(signature, ty))),
            Op::Unify(..) | Op::Equate(..) => (Some(Woken::Constraints), Some(signature.unification_wakes())),
            Op::Feature(..) | Op::Constant(..) | Op::Pair(..) | Op::Compound(..) => {
                (Some(Woken::Constraints), Some(false))
            }
        };
        if let Some(urgency) = waits_for {
            self.settle(urgency, span);
        }
        if let Some(block) = self.current {
            self.code.blocks[block].ops.push((op, span));
        }
        self.woken = self.woken.max(match wakes_constraint {
            Some(true) if self.program.eager_constraints => Woken::Constraints,
            Some(constraint) if constraint || self.program.suspends => Woken::Goals,
            _ => Woken::Nothing,
        });
    }

    fn new_cell(&mut self, cell: Cell, span: Span) -> Reg {
        let reg = self.register(None);
        self.emit(Op::New(reg, cell), span);
        reg
    }

    fn level(&mut self, span: Span) -> Reg {
        let level = self.register(Some("barrier".into()));
        self.emit(Op::Level(level), span);
        level
    }

    /// The value of a feature. The introducer's constraints run before the value is looked at.
    fn feature(&mut self, node: Reg, feature: FeatureId, span: Span) -> Reg {
        let introducer: TypeId = self.signature[feature].introducer;
        if adding_wakes(self.signature, introducer) {
            self.emit(Op::AddType(node, introducer), span);
        }
        let value = self.register(Some(self.signature[feature].name.clone()));
        self.emit(Op::Feature(value, node, feature), span);
        value
    }

    fn bind(&mut self, var: Var, reg: Reg) {
        self.bound[var.0 as usize] = Some(reg);
        let is_argument = self.code.blocks[0].parameters.len() > reg.0 as usize;
        if !is_argument && let Some(name) = written_name(self.clause, var) {
            self.code.names[reg.0 as usize] = Some(name.clone());
        }
    }

    /// A variable's register. If this is its first occurrence, it starts as `bot` or as a Prolog variable.
    fn variable(&mut self, var: Var, span: Span) -> Reg {
        self.bound[var.0 as usize].unwrap_or_else(|| {
            let reg =
                self.new_cell(if self.clause.variables[var.0 as usize].in_term { Cell::VAR } else { Cell::BOT }, span);
            self.bind(var, reg);
            reg
        })
    }

    /// Calls a predicate. If this is the `last` thing that the clause does, the callee gets the clause's continuation.
    fn call(&mut self, predicate: Label, mut args: Vec<Reg>, last: bool, span: Span) {
        if last {
            args.insert(0, Reg::CONTINUATION);
            return self.end(End::Call(predicate, args));
        }
        let rest = self.block(span);
        let frame = self.register(Some("then".into()));
        self.emit(Op::Frame(frame, rest), span);
        args.insert(0, frame);
        self.end_into(End::Call(predicate, args), rest);
    }

    /// Before alternatives, makes the variables that first occur in `parts` and are needed afterwards too.
    fn share_variables(&mut self, parts: &[Part], span: Span) {
        let mut inside: Vec<Var> = parts.iter().flat_map(|part| part.variables()).collect();
        inside.sort_unstable();
        for uses in inside.chunk_by(|a, b| a == b) {
            if uses.len() < self.occurrences[uses[0].0 as usize] {
                self.variable(uses[0], span);
            }
        }
    }

    /// Lowers one alternative, whose variables are its own, and then goes to `join` or succeeds.
    fn alternative(&mut self, join: Option<BlockId>, lower: impl FnOnce(&mut Self)) {
        let bound = self.bound.clone();
        lower(self);
        self.end(match join {
            Some(join) if self.woken == Woken::Nothing => End::Jump(join),
            Some(join) => End::Wake(join),
            None => End::Proceed,
        });
        self.bound = bound;
    }

    /// Lowers a disjunction of `parts`, each by `lower`.
    fn disjunction(&mut self, parts: &[(Part<'a>, Span)], last: bool, span: Span, lower: impl Fn(&mut Self, Part<'a>)) {
        self.share_variables(&parts.iter().map(|&(part, _)| part).collect::<Vec<_>>(), span);
        let join = (!last).then(|| self.block(span));
        for (index, &(part, span)) in parts.iter().enumerate() {
            let next = parts.get(index + 1).map(|&(_, next_span)| self.branch(span, next_span));
            self.alternative(join, |this| lower(this, part));
            self.current = next;
        }
        if parts.is_empty() {
            self.settle(Woken::Constraints, span);
            self.end(End::Fail);
        } else {
            self.current = join;
        }
    }
}
