//! Replacing the calls of small predicates that have one clause by that clause.
//!
//! After this pass no goal calls such a predicate, except where a bound below stopped it. The predicates themselves stay,
//! for queries.

use ale_ir::program::{Clause, Desc, DescKind, Fold, Goal, GoalKind, Origin, Part, Program, Var, Variable};

/// The most parts that a clause may have to be inlined.
const LARGEST_CALLEE: usize = 100;
/// The size past which nothing more is inlined into a clause.
const LARGEST_CALLER: usize = 1500;
/// How many levels of calls are inlined, which also ends recursion.
const MOST_LEVELS: usize = 3;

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
    movable && size(clause) <= LARGEST_CALLEE
}

/// Adds `offset` to every variable.
struct Shift {
    offset: u32,
}

impl Fold for Shift {
    fn var(&mut self, var: &mut Var) {
        var.0 += self.offset;
    }
}

struct Inliner<'a> {
    /// For each predicate, its clause if it can be inlined.
    movable: &'a [Option<&'a Clause>],
    /// The variables and the size of the clause that is growing.
    variables: &'a mut Vec<Variable>,
    size: usize,
    /// How many inlined calls enclose the present goal.
    level: usize,
}

impl Fold for Inliner<'_> {
    /// Goals inside descriptions stay as they are.
    fn desc(&mut self, _: &mut Desc) {}

    fn goal(&mut self, goal: &mut Goal) {
        let GoalKind::Call(callee, args) = &mut goal.kind else { return goal.fold_inside(self) };
        let has_room = self.level < MOST_LEVELS && self.size < LARGEST_CALLER;
        let Some(clause) = self.movable[callee.index()].filter(|_| has_room) else { return };
        self.size += size(clause);
        let mut clause = clause.clone();
        clause.fold(&mut Shift { offset: self.variables.len() as u32 });
        let Clause { head, mut body, variables, span } = clause;
        self.variables.extend(variables);
        self.level += 1;
        self.goal(&mut body);
        self.level -= 1;
        // As in a call, every argument is built before the head is matched.
        let mut built = Vec::new();
        let mut matched = Vec::new();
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
pub(crate) fn inline(program: &Program) -> Program {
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
        Inliner { movable: &movable, variables: &mut clause.variables, size, level: 0 }.goal(&mut clause.body);
    }
    inlined
}
