//! Replacing the calls of small predicates that have one clause by that clause.

use ale_ir::program::{Case, Clause, Desc, DescKind, Goal, GoalKind, Origin, Part, Pattern, Program, Var, Variable};

/// The most parts that a clause may have to be inlined, and that one may grow to by inlining.
const SMALL: usize = 100;
const LARGE: usize = 1500;
/// How many levels of calls are inlined, which also ends recursion.
const DEEPEST: usize = 3;

fn size(clause: &Clause) -> usize {
    let mut size = 0;
    clause.walk(&mut |_| size += 1);
    size
}

/// Whether a clause means the same in its caller's place, and gains by being there.
fn is_movable(clause: &Clause, own: usize) -> bool {
    let mut movable = true;
    clause.walk(&mut |part| {
        let is_tied = matches!(part, Part::Goal(goal) if matches!(goal.kind, GoalKind::Cut | GoalKind::Observe(..)));
        movable &= !is_tied && part.callee().is_none_or(|(callee, _)| callee.index() != own);
    });
    movable && size(clause) <= SMALL
}

/// Adds `offset` to every variable.
struct Shift(u32);

impl Shift {
    fn pattern(&self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Var(var) => var.0 += self.0,
            Pattern::Compound(_, args) => args.iter_mut().for_each(|arg| self.pattern(arg)),
            Pattern::List(items, tail) => items.iter_mut().chain([&mut **tail]).for_each(|item| self.pattern(item)),
            Pattern::Atom(_) | Pattern::Int(_) | Pattern::Float(_) | Pattern::Label(_) => {}
        }
    }

    fn desc(&self, desc: &mut Desc) {
        match &mut desc.kind {
            DescKind::Type(_) | DescKind::Paths(..) => {}
            DescKind::Var(var) => var.0 += self.0,
            DescKind::Feature(_, inner) | DescKind::Unequal(inner) | DescKind::Macro(_, inner) => self.desc(inner),
            DescKind::And(parts) | DescKind::Or(parts) | DescKind::Function(_, parts, _) => {
                parts.iter_mut().for_each(|part| self.desc(part));
            }
            DescKind::List(_, items, tail) => items.iter_mut().chain([&mut **tail]).for_each(|item| self.desc(item)),
            DescKind::Term(pattern) => self.pattern(pattern),
            DescKind::Goal(goal) => self.goal(goal),
        }
    }

    fn goal(&self, goal: &mut Goal) {
        match &mut goal.kind {
            GoalKind::Call(_, args) | GoalKind::Builtin(_, args) => args.iter_mut().for_each(|arg| self.desc(arg)),
            GoalKind::Unify(a, b) | GoalKind::Identical(a, b) => [a, b].into_iter().for_each(|side| self.desc(side)),
            // The other goals with variables of their own belong to rules and suspensions, which are never moved.
            _ => subgoals(goal).into_iter().for_each(|goal| self.goal(goal)),
        }
    }
}

pub(super) fn subgoals(goal: &mut Goal) -> Vec<&mut Goal> {
    match &mut goal.kind {
        GoalKind::And(goals) | GoalKind::Or(goals) => goals.iter_mut().collect(),
        GoalKind::If(condition, then, otherwise) => vec![condition, then, otherwise],
        GoalKind::Observe(cases, otherwise) => {
            cases.iter_mut().map(|Case { then, .. }| then).chain([&mut **otherwise]).collect()
        }
        _ => Vec::new(),
    }
}

struct Inliner<'a> {
    /// For each predicate, its clause if it can be inlined.
    movable: &'a [Option<&'a Clause>],
    variables: &'a mut Vec<Variable>,
    size: usize,
}

impl Inliner<'_> {
    fn goal(&mut self, goal: &mut Goal, depth: usize) {
        let GoalKind::Call(callee, args) = &mut goal.kind else {
            return subgoals(goal).into_iter().for_each(|goal| self.goal(goal, depth));
        };
        let Some(clause) = self.movable[callee.index()].filter(|_| depth < DEEPEST && self.size < LARGE) else {
            return;
        };
        self.size += size(clause);
        let Clause { mut head, mut body, variables, span } = clause.clone();
        let shift = Shift(self.variables.len() as u32);
        head.iter_mut().for_each(|parameter| shift.desc(parameter));
        shift.goal(&mut body);
        self.variables.extend(variables);
        self.goal(&mut body, depth + 1);
        // As in a call, every argument is built before the head is matched.
        let (mut built, mut matched) = (Vec::new(), Vec::new());
        for (arg, parameter) in std::mem::take(args).into_iter().zip(head) {
            let value = Var(self.variables.len() as u32);
            self.variables.push(Variable { name: "".into(), in_term: false });
            built.push(GoalKind::Unify(DescKind::And(vec![arg]).at(goal.span), value.desc()).at(goal.span));
            matched.push(GoalKind::Unify(value.term(), parameter).at(span));
        }
        goal.kind = GoalKind::And(built.into_iter().chain(matched).chain([body]).collect());
    }
}

/// The program with small predicates inlined. Answers and their order stay the same.
pub(super) fn inline(program: &Program) -> Program {
    let movable = program.predicates.iter().enumerate().map(|(index, predicate)| {
        match (&predicate.clauses[..], predicate.origin) {
            ([clause], Origin::Relation | Origin::Prolog | Origin::Library) => {
                is_movable(clause, index).then_some(clause)
            }
            _ => None,
        }
    });
    let movable: Vec<Option<&Clause>> = movable.collect();
    let mut inlined = program.clone();
    for clause in inlined.predicates.iter_mut().flat_map(|predicate| &mut predicate.clauses) {
        let size = size(clause);
        Inliner { movable: &movable, variables: &mut clause.variables, size }.goal(&mut clause.body, 0);
    }
    inlined
}
