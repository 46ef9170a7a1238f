//! Making an observed TRALE program wake its goals just where the plain one does.
//!
//! The machine runs woken goals before any goal or choice, and so before each probe or port, even in the middle of a
//! description. So in the copy a woken goal only joins a queue, which each of the grammar's own goals and choices runs first:
//!
//! ```text
//! constraint(Node) :- (the observer queues it -> true ; constraint_itself(Node)).
//! p(f:X, g:Y)      :- run_queue, q(X), Y = h:a, run_queue.
//! ```

use super::{fresh, notice, take, take_goal};
use ale_core::machine::Machine;
use ale_core::store::{Atom, Cell, Cells, Label, Ref};
use ale_ir::program::{
    Clause, Desc, DescKind, Fold, Goal, GoalKind, Origin, Pattern, Predicate, Program, Var, Variable,
};
use ale_syntax::Span;
use std::ops::Range;

/// The site that empties the queue. It is beyond those of any observer, and each site after it queues one predicate.
const TAKE_QUEUE: usize = 1 << 28;

/// The store's first cell, which is a hole unless it refers to the queue: a list of `[Label|Arguments]`, the newest first.
/// Backtracking restores it like any other.
const QUEUE: Ref = Ref::at(0);

/// Whether `site` is one for [`pass_waking`].
pub fn is_waking_site(site: usize) -> bool {
    site >= TAKE_QUEUE
}

/// What an observer must do at the sites of the queue. The first of `args` tells the program that it has been done.
pub fn pass_waking(machine: &mut Machine, site: usize, args: &[Ref]) -> Option<()> {
    let queue = machine.get(QUEUE);
    if site > TAKE_QUEUE {
        let goal = machine.build([Cell::compound(args.len() as u32 - 1), Cell::NIL]);
        for arg in &args[1..] {
            machine.build([arg.cell()]);
        }
        let entry = machine.build([Cell::PAIR, Cell::count((site - TAKE_QUEUE) as u32), goal.cell()]);
        let longer = machine.build([Cell::PAIR, entry.cell(), queue]);
        machine.set(QUEUE, queue, longer.cell());
    } else if queue == Cell::HOLE {
        return Some(());
    } else {
        let (mut rest, mut oldest_first) = (machine.follow(QUEUE), machine.build([Cell::NIL]));
        while rest.cell != Cell::HOLE {
            oldest_first = machine.build([Cell::PAIR, rest.slot(0).cell(), oldest_first.cell()]);
            rest = machine.follow(rest.slot(1));
        }
        machine.set(QUEUE, queue, Cell::HOLE);
        machine.unify(args[1], oldest_first)?;
    }
    machine.match_constant(args[0], Cell::NIL)
}

/// A goal that does nothing but run the queue, in a program that gets one.
pub(crate) fn waking_point() -> Goal {
    GoalKind::Or(vec![Goal::succeed()]).at(Span::default())
}

/// A predicate of one clause, whose body `make` gives for its arguments.
fn support(arity: usize, make: &mut dyn FnMut(&[Var], &mut Vec<Variable>) -> Goal) -> Predicate {
    let mut variables = Vec::new();
    let args: Vec<Var> = (0..arity).map(|_| fresh(&mut variables, true)).collect();
    let body = make(&args, &mut variables);
    let clause = Clause { head: args.iter().map(|arg| arg.term()).collect(), body, variables, span: Span::default() };
    Predicate { name: "$queue".into(), arity, origin: Origin::Library, clauses: vec![clause] }
}

/// Passes `site`, and goes on with `then` if the observer has acted on it.
fn if_observed(site: usize, args: &[Var], variables: &mut Vec<Variable>, then: Goal, otherwise: Goal) -> Goal {
    let flag = fresh(variables, true);
    let is_done = GoalKind::Identical(flag.term(), Pattern::Atom(Atom::NIL).desc()).at(Span::default());
    Goal::all([notice(site, &[&[flag], args].concat()), is_done.then_else(then, otherwise)])
}

/// `run_queue/0`, which is to have this label, and the predicate after it that runs a list.
fn queue_runners(run_queue: Label) -> [Predicate; 2] {
    let run_list = |list: Var| Goal::call(Label(run_queue.0 + 1), [list.term()]);
    let pair = |head: Pattern, tail: Var| Pattern::List(vec![head], Box::new(Pattern::Var(tail)));
    let taker = support(0, &mut |_, variables| {
        let list = fresh(variables, true);
        if_observed(TAKE_QUEUE, &[list], variables, run_list(list), Goal::succeed())
    });
    let runner = support(1, &mut |args, variables| {
        let [label, goal, rest] = [(); 3].map(|()| fresh(variables, true));
        let split = GoalKind::Unify(args[0].term(), pair(pair(Pattern::Var(label), goal), rest).desc());
        let run = Goal::all([Goal::call(Label::DISPATCH, [label.term(), goal.term()]), run_list(rest)]);
        split.at(Span::default()).then_else(run, Goal::succeed())
    });
    [taker, runner]
}

/// What has been done to a program.
#[derive(Clone)]
pub(crate) struct Postponement {
    /// The predicates that observing has added, whose calls are to wake nothing. `run_queue` comes next.
    added: Range<Label>,
    /// For each of the grammar's predicates that can be woken, where its clauses have gone.
    moved: Vec<Option<Label>>,
}

impl Postponement {
    /// Rewrites an observed program whose grammar has so many predicates of its `own`, unless its dialect is ALE, where
    /// constraints run before every step anyway, or it has nothing to wake.
    pub(crate) fn add_to(program: &mut Program, own: usize) -> Option<Self> {
        let can_wake = |predicate: &Predicate| matches!(predicate.origin, Origin::Constraint | Origin::Suspension);
        if program.eager_constraints || !program.predicates.iter().any(can_wake) {
            return None;
        }
        let predicates = &mut program.predicates;
        let mut postponement =
            Self { added: Label(own as u32)..Label(predicates.len() as u32), moved: vec![None; own] };
        predicates.extend(queue_runners(postponement.added.end));
        for label in 0..own {
            if can_wake(&predicates[label]) {
                let itself = *postponement.moved[label].insert(Label(predicates.len() as u32));
                predicates.push(predicates[label].clone());
                let stub = support(predicates[label].arity, &mut |args, variables| {
                    let at_once = Goal::call(itself, args.iter().map(|arg| arg.term()));
                    if_observed(TAKE_QUEUE + itself.index(), args, variables, Goal::succeed(), at_once)
                });
                predicates[label].clauses = stub.clauses;
            }
        }
        for label in 0..own {
            postponement.rewrite(&mut predicates[postponement.moved[label].map_or(label, Label::index)]);
        }
        Some(postponement)
    }

    /// Makes a predicate run the queue wherever it would have run woken goals before it was observed.
    pub(crate) fn rewrite(&self, predicate: &mut Predicate) {
        for clause in &mut predicate.clauses {
            let mut rewriter = QueueRunning { labels: self, variables: std::mem::take(&mut clause.variables) };
            clause.fold(&mut rewriter);
            rewriter.finish(&mut clause.body);
            clause.variables = rewriter.variables;
        }
    }
}

/// Puts the calls of `run_queue` into a clause.
struct QueueRunning<'a> {
    labels: &'a Postponement,
    variables: Vec<Variable>,
}

impl QueueRunning<'_> {
    fn run(&self) -> Goal {
        Goal::call(self.labels.added.end, [])
    }

    /// Whether the queue is empty after a rewritten goal, if anything comes after it.
    fn leaves_nothing(&self, goal: &Goal) -> bool {
        match &goal.kind {
            GoalKind::And(goals) => goals.last().is_some_and(|last| self.leaves_nothing(last)),
            GoalKind::Call(label, _) => !self.labels.added.contains(label),
            GoalKind::Unify(..) | GoalKind::Builtin(..) | GoalKind::Daughter(_) => false,
            _ => true,
        }
    }

    /// Makes a rewritten clause or alternative end with an empty queue.
    fn finish(&self, goal: &mut Goal) {
        if !self.leaves_nothing(goal) {
            *goal = Goal::all([take_goal(goal), self.run()]);
        }
    }

    fn alternative(&mut self, goal: &mut Goal) {
        self.goal(goal);
        self.finish(goal);
    }

    /// The goals that build some arguments, which become variables, and then run the queue.
    fn before(&mut self, args: Vec<&mut Desc>) -> Goal {
        let mut goals = Vec::new();
        for arg in args.into_iter().filter(|arg| !matches!(arg.kind, DescKind::Var(_) | DescKind::Term(_))) {
            self.desc(arg);
            let var = fresh(&mut self.variables, false);
            goals.push(Goal::satisfy(var, std::mem::replace(arg, var.desc())));
        }
        goals.push(self.run());
        Goal::all(goals)
    }
}

impl Fold for QueueRunning<'_> {
    fn desc(&mut self, desc: &mut Desc) {
        let goal = |goal: Goal| DescKind::Goal(Box::new(goal)).at(Span::default());
        let before = match &mut desc.kind {
            DescKind::Function(_, args, _) => self.before(args.iter_mut().collect()),
            DescKind::Or(_) => {
                desc.fold_inside(self);
                self.run()
            }
            _ => return desc.fold_inside(self),
        };
        desc.kind = DescKind::And(vec![goal(before), take(desc), goal(self.run())]);
    }

    fn goal(&mut self, goal: &mut Goal) {
        let mut args = Vec::new();
        match &mut goal.kind {
            GoalKind::And(_) | GoalKind::Unify(..) | GoalKind::Daughter(_) => return goal.fold_inside(self),
            GoalKind::Suspend(..) => return,
            GoalKind::Call(label, _) if self.labels.added.contains(label) => return,
            GoalKind::Builtin(index, _) if Some(*index) == ale_eval::prolog::find("$observe", 1) => return,
            GoalKind::Call(label, own) => {
                *label = self.labels.moved.get(label.index()).copied().flatten().unwrap_or(*label);
                args.extend(own);
            }
            GoalKind::Builtin(_, own) => args.extend(own),
            GoalKind::Identical(left, right) => args.extend([left, right]),
            GoalKind::Complete(mother) => args.push(mother),
            GoalKind::Or(choices) => choices.iter_mut().for_each(|choice| self.alternative(choice)),
            GoalKind::If(condition, then, otherwise) => {
                for part in [condition, then, otherwise].into_iter().filter(|part| !super::is_fail(part)) {
                    self.alternative(part);
                }
            }
            // The tests only look at their nodes, so they can hold no goals.
            GoalKind::Observe(cases, otherwise) => {
                cases.iter_mut().for_each(|case| self.alternative(&mut case.then));
                self.alternative(otherwise);
            }
            GoalKind::Cut | GoalKind::Await(..) | GoalKind::NotAList(_) => {}
        }
        let before = self.before(args);
        *goal = Goal::all([before, take_goal(goal)]);
    }
}
