//! A bounded search for a structure that satisfies the descriptions that a clause needs on every way to succeed.
//!
//! Goals, functions and all but the plainest inequations are taken to hold, so a failure here is a real one.

use super::graph::{Clash, NodeId, Promotion, TopFunctor, TracedGraph};
use super::provenance::{Provenance, Why};
use ale_api::Grammar;
use ale_core::signature::Signature;
use ale_ir::program::{Clause, Desc, DescKind, Goal, GoalKind, Origin, Pattern, Program};
use ale_syntax::Span;
use std::collections::VecDeque;

/// The most steps for one clause.
pub(super) const FUEL: usize = 20_000;
/// The steps that all the clauses of one lint share.
pub(super) const SHARED_FUEL: usize = 100 * FUEL;

/// What a node that a clause starts from is to it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Argument(usize),
    Daughter(usize),
    Mother,
    /// An argument of a goal or a function.
    Passed,
}

/// A node that a clause starts from, and where it is described.
#[derive(Clone, Copy)]
pub(super) struct ClauseRoot {
    pub role: Role,
    pub node: NodeId,
    pub span: Span,
}

/// Why there is no structure.
pub(super) enum Conflict {
    Clash(Clash),
    /// The inequation at this place has the one node on both sides.
    Identical(NodeId, Span),
}

/// The first conflict, in a search where every alternative has one.
pub(super) struct Refutation<'a> {
    pub conflict: Conflict,
    pub state: SearchBranch<'a>,
    pub has_alternatives: bool,
}

/// A description to add to a node.
#[derive(Clone)]
struct PendingDesc<'a> {
    desc: &'a Desc,
    node: NodeId,
    /// The node of the first variable of the clause that the description is in. The others follow it.
    variables: NodeId,
    cause: Provenance,
}

/// One branch of the search.
#[derive(Clone)]
pub(super) struct SearchBranch<'a> {
    signature: &'a Signature,
    program: &'a Program,
    pub graph: TracedGraph<'a>,
    pub roots: Vec<ClauseRoot>,
    /// How many daughters there are so far, with `cats>` counting as one.
    daughters: usize,
    /// The clause's descriptions, then the constraints in the order in which they came to apply.
    tasks: VecDeque<PendingDesc<'a>>,
    disjunctions: VecDeque<PendingDesc<'a>>,
    inequations: Vec<(NodeId, NodeId, Span)>,
}

impl<'a> SearchBranch<'a> {
    /// The state before any of a clause's descriptions is added.
    pub(super) fn new(grammar: &'a Grammar, clause: &'a Clause) -> Self {
        let signature = &*grammar.tables().signature;
        let program = grammar.program();
        let graph = TracedGraph::new(signature, clause.variables.len());
        let mut state = Self {
            signature,
            program,
            graph,
            roots: Vec::new(),
            daughters: 0,
            tasks: VecDeque::new(),
            disjunctions: VecDeque::new(),
            inequations: Vec::new(),
        };
        for (index, arg) in clause.head.iter().enumerate() {
            state.start(Role::Argument(index), &[arg]);
        }
        state.require(&clause.body);
        state
    }

    fn root(&mut self, role: Role, span: Span) -> NodeId {
        let node = self.graph.add();
        self.roots.push(ClauseRoot { role, node, span });
        node
    }

    fn start(&mut self, role: Role, descs: &[&'a Desc]) {
        let node = self.root(role, descs[0].span);
        self.tasks.extend(descs.iter().map(|desc| PendingDesc {
            desc,
            node,
            variables: 0,
            cause: Provenance::default(),
        }));
    }

    /// Takes on the descriptions that `goal` cannot succeed without. The pieces of a rule all share its variables.
    fn require(&mut self, goal: &'a Goal) {
        let program = self.program;
        let piece = |label: ale_core::store::Label| {
            program.predicates.get(label.index()).filter(|it| it.origin == Origin::Rule)?.clauses.first()
        };
        match &goal.kind {
            GoalKind::And(goals) => {
                for goal in goals {
                    self.require(goal);
                }
            }
            GoalKind::Unify(a, b) => self.start(Role::Passed, &[a, b]),
            GoalKind::Daughter(desc) => {
                self.start(Role::Daughter(self.daughters), &[desc]);
                self.daughters += 1;
            }
            GoalKind::Complete(desc) => self.start(Role::Mother, &[desc]),
            GoalKind::Await(label, _) => {
                if let Some(rest) = piece(*label) {
                    self.require(&rest.body);
                }
            }
            GoalKind::Call(label, args) => match piece(*label).map(|clause| &clause.body.kind) {
                // After `cats>`, the rule goes on in the case of the empty list.
                Some(GoalKind::Observe(cases, _)) => {
                    self.daughters += 1;
                    if let Some(case) = cases.first() {
                        self.require(&case.then);
                    }
                }
                _ => {
                    let described = args.iter().filter(|arg| !matches!(arg.kind, DescKind::Term(_)));
                    for arg in described {
                        self.start(Role::Passed, &[arg]);
                    }
                }
            },
            _ => {}
        }
    }

    fn describe(&mut self, task: &PendingDesc<'a>, fuel: &mut usize) -> Result<(), Clash> {
        let Some(rest) = fuel.checked_sub(1) else { return Ok(()) };
        *fuel = rest;
        let &PendingDesc { desc: &Desc { ref kind, span }, node, variables, ref cause } = task;
        let mut inner = |this: &mut Self, desc: &'a Desc, node: NodeId| {
            this.describe(&PendingDesc { desc, node, variables, cause: cause.clone() }, fuel)
        };
        match kind {
            DescKind::Type(ty) => self.graph.add_type(node, *ty, cause.then(Why::Written(*ty), span)),
            DescKind::Var(var) => self.graph.unify(variables + var.0 as usize, node),
            DescKind::Feature(feature, value) => {
                let node = self.graph.open(node, *feature, name_part(span, value.span), cause)?;
                inner(self, value, node)
            }
            DescKind::And(parts) => parts.iter().try_for_each(|part| inner(self, part, node)),
            DescKind::Or(_) => {
                self.disjunctions.push_back(task.clone());
                Ok(())
            }
            DescKind::List((head, tail), items, end) => {
                let mut rest = node;
                for item in items.iter().take(FUEL) {
                    let element = self.graph.open(rest, *head, span, cause)?;
                    inner(self, item, element)?;
                    rest = self.graph.open(rest, *tail, span, cause)?;
                }
                if items.len() > FUEL { Ok(()) } else { inner(self, end, rest) }
            }
            DescKind::Paths(left, right) => {
                let [left, right] = [left, right]
                    .map(|path| path.iter().try_fold(node, |at, &step| self.graph.open(at, step, span, cause)));
                self.graph.unify(left?, right?)
            }
            DescKind::Unequal(other) => {
                let rival = self.root(Role::Passed, other.span);
                self.inequations.push((node, rival, span));
                inner(self, other, rival)
            }
            DescKind::Function(_, args, _) => args.iter().try_for_each(|arg| {
                let node = self.root(Role::Passed, arg.span);
                inner(self, arg, node)
            }),
            DescKind::Macro(name, body) => {
                let cause = cause.then(Why::Macro(name.clone()), span);
                self.describe(&PendingDesc { desc: body, node, variables, cause }, fuel)
            }
            DescKind::Term(pattern) => self.term(pattern, node, variables, &cause.then(Why::SourceTerm, span)),
            DescKind::Goal(_) => Ok(()),
        }
    }

    fn term(&mut self, pattern: &Pattern, node: NodeId, variables: NodeId, cause: &Provenance) -> Result<(), Clash> {
        let (functor, args) = match pattern {
            Pattern::Var(var) => return self.graph.unify(variables + var.0 as usize, node),
            Pattern::Atom(atom) => (TopFunctor::Named(*atom, 0), &[][..]),
            Pattern::Int(value) => (TopFunctor::Int(*value), &[][..]),
            Pattern::Compound(name, args) => (TopFunctor::Named(*name, args.len()), &args[..]),
            Pattern::List(items, tail) => {
                let mut rest = node;
                for item in items {
                    let pair = self.graph.open_term(rest, TopFunctor::Pair, cause.clone())?;
                    self.term(item, pair[0], variables, cause)?;
                    rest = pair[1];
                }
                return self.term(tail, rest, variables, cause);
            }
            Pattern::Float(_) | Pattern::Label(_) => return Ok(()),
        };
        let nodes = self.graph.open_term(node, functor, cause.clone())?;
        args.iter().zip(nodes).try_for_each(|(arg, node)| self.term(arg, node, variables, cause))
    }

    /// Queues the constraints that promotions have brought in.
    fn wake_constraints(&mut self, fuel: &mut usize) {
        let signature = self.signature;
        for Promotion { node, old, new, cause } in std::mem::take(&mut self.graph.promotions) {
            for &(ty, label) in signature.constraints_on(new).iter().filter(|&&(ty, _)| !signature.subsumes(ty, old)) {
                let [clause] = &self.program.predicates[label.index()].clauses[..] else { continue };
                let (Some(desc), Some(rest)) = (clause.head.first(), fuel.checked_sub(clause.variables.len() + 1))
                else {
                    continue;
                };
                *fuel = rest;
                let variables = self.graph.len();
                for _ in &clause.variables {
                    self.graph.add();
                }
                self.tasks.push_back(PendingDesc {
                    desc,
                    node,
                    variables,
                    cause: cause.then(Why::Constraint(ty), clause.span),
                });
            }
        }
    }

    /// Adds all that needs no choice, for as long as the fuel lasts.
    pub(super) fn settle(&mut self, fuel: &mut usize) -> Result<(), Conflict> {
        while let Some(task) = self.tasks.pop_front() {
            self.describe(&task, fuel).map_err(Conflict::Clash)?;
            self.wake_constraints(fuel);
        }
        let identical = self.inequations.iter().find(|(a, b, _)| self.graph.find(*a) == self.graph.find(*b));
        identical.map_or(Ok(()), |&(node, _, span)| Err(Conflict::Identical(node, span)))
    }

    /// Shows that there is no structure, if the fuel suffices and that is so.
    pub(super) fn refute(self, fuel: &mut usize) -> Option<Refutation<'a>> {
        // Each choice point is a state that has settled, its disjunction, and the alternatives that are left.
        let mut choices = Vec::new();
        let mut first = None;
        let mut state = self;
        loop {
            match state.settle(fuel) {
                Ok(()) => {
                    let task = state.disjunctions.pop_front()?;
                    let DescKind::Or(parts) = &task.desc.kind else { return None };
                    choices.push((state, task, parts.iter()));
                }
                Err(conflict) => {
                    _ = first.get_or_insert(Refutation { conflict, state, has_alternatives: !choices.is_empty() })
                }
            }
            state = loop {
                let Some((settled, task, parts)) = choices.last_mut() else { return first };
                if let Some(desc) = parts.next() {
                    *fuel = fuel.checked_sub(settled.graph.len() + settled.disjunctions.len())?;
                    break Self { tasks: [PendingDesc { desc, ..task.clone() }].into(), ..settled.clone() };
                }
                choices.pop();
            };
        }
    }
}

/// The `feature:` of `feature:value`, if the two were written together.
fn name_part(whole: Span, value: Span) -> Span {
    let is_inside = whole.file == value.file && whole.start < value.start && value.end <= whole.end;
    Span { end: if is_inside { value.start } else { whole.end }, ..whole }
}
