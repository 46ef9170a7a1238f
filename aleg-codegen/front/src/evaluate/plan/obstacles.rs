//! What in a grammar could make packing change its answers.
//!
//! Packing runs a rule once for all edges with equal structures, and again when it unpacks. So what a rule does must depend
//! on nothing but its daughters' structures, and leave no trace. A restrictor also runs it on less than those structures,
//! so it must not fail for lack of information.

use ale_api::Grammar;
use ale_core::data::Name;
use ale_core::store::{Cell, Label, TypeId};
use ale_eval::prolog::BUILTINS;
use ale_forest::PackingPlan;
use ale_ir::program::{Case, Clause, Goal, GoalKind, Origin, Part, Predicate};
use ale_syntax::{Source, Span};
use std::collections::VecDeque;

/// The built-ins that more information can only make fail.
const MONOTONIC: &str = "true otherwise fail false = extensionalise";
/// The other built-ins whose outcome depends on their arguments alone.
const FUNCTIONAL: &str = r"throw == \== var nonvar atom integer float number atomic compound callable is_list ground
    acyclic_term is =:= =\= < =< > >= succ plus functor =.. copy_term term_variables atom_codes atom_chars number_codes
    number_chars name char_code atom_length atom_number atomic_list_concat atom_to_term upcase_atom downcase_atom get_type
    get_feat $undefined $word_chars $level $cut $exit_catch $latch $trip $open_bag $add_to_bag $close_bag $integer $arg
    $length $sub_atom $partial_list $types $join $features $restriction";
/// Those that put variables and structures in the order of their addresses.
const ORDERING: &str = "@< @=< @> @>= compare sort msort keysort";

/// What a goal stands in the way of, and why.
enum Hindrance {
    Packing(&'static str),
    Restricting(&'static str),
}

fn is_among(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|listed| listed == name)
}

/// Whether a case of a condition names a node for its goal, which another case that holds sooner could name otherwise.
fn names_a_node(case: &Case, clause: &Clause) -> bool {
    let given: Vec<_> = clause.head.iter().flat_map(|arg| Part::Desc(arg).variables()).collect();
    let used = Part::Goal(&case.then).variables();
    let mut tested = case.tests.iter().flat_map(|(_, test)| Part::Desc(test).variables());
    tested.any(|var| !given.contains(&var) && used.contains(&var))
}

fn hindrance(goal: &Goal, clause: &Clause) -> Option<Hindrance> {
    Some(match &goal.kind {
        GoalKind::Builtin(index, _) => match BUILTINS[*index as usize].name {
            name if is_among(MONOTONIC, name) => return None,
            name if is_among(FUNCTIONAL, name) => Hindrance::Restricting("can tell that a value is missing"),
            name if is_among(ORDERING, name) => Hindrance::Packing("can tell equal structures apart by their age"),
            _ => Hindrance::Packing("can have an effect, or depend on one"),
        },
        GoalKind::Cut => {
            Hindrance::Restricting("has a cut, which can drop the answer that a missing value would lead to")
        }
        GoalKind::If(..) => Hindrance::Restricting("has `\\+` or `->`, which can fail because a value is missing"),
        GoalKind::Identical(..) => Hindrance::Restricting("has `=@`, which can fail because a value is missing"),
        GoalKind::Observe(cases, _) if cases.len() > 1 && cases.iter().any(|case| names_a_node(case, clause)) => {
            Hindrance::Restricting("has a condition whose alternatives give a variable different values")
        }
        _ => return None,
    })
}

/// A predicate that parsing can run, and the place in the grammar's own text that leads to it.
#[derive(Clone, Copy)]
struct Runnable<'a> {
    predicate: &'a Predicate,
    /// For one of the library's: the grammar's predicate that calls it, the call, and the predicate that this names.
    call: Option<LibraryCall<'a>>,
}

#[derive(Clone, Copy)]
struct LibraryCall<'a> {
    caller: &'a Predicate,
    span: Span,
    callee: &'a Predicate,
}

impl Runnable<'_> {
    /// Says that `goal`, which is in this predicate, hinders for a reason.
    fn sentence(&self, goal: &Goal, reason: &str, sources: &[Source]) -> Name {
        let (subject, span, called) = match (self.call, &goal.kind) {
            (Some(LibraryCall { caller, span, callee }), _) => (caller, span, Some((&*callee.name, callee.arity))),
            (None, &GoalKind::Builtin(index, ref args)) => {
                (self.predicate, goal.span, Some((BUILTINS[index as usize].name, args.len())))
            }
            (None, _) => (self.predicate, goal.span, None),
        };
        let span = if span.is_known() { span } else { subject.caption().span };
        let place =
            Source::of(sources, span).map(|source| format!(", at {}:{},", source.path, source.line_number(span.start)));
        let call = called.map(|(name, arity)| format!(" calls `{name}/{arity}`, which"));
        format!("{subject}{}{} {reason}", place.unwrap_or_default(), call.unwrap_or_default()).into()
    }
}

/// Whether some cells hold a goal that Prolog has suspended. No clause names what it calls.
fn has_prolog_goal(cells: &[Cell], predicates: &[Predicate]) -> bool {
    let is_prolog = |label: Label| predicates.get(label.index()).is_none_or(|it| it.origin != Origin::Suspension);
    let mut frames = cells.windows(2).filter(|pair| pair[0].is_node() && pair[0].ty() == TypeId::FRAME);
    frames.any(|frame| is_prolog(Label(frame[1].as_count())))
}

/// The obstacle that an entry or an empty category carries, if any.
fn carried_obstacle(grammar: &Grammar) -> Option<Name> {
    let (tables, program) = (grammar.tables(), grammar.program());
    let carries = |cells: &[Cell]| has_prolog_goal(cells, &program.predicates);
    let mut entries = (0..tables.lexicon.entry_count() as u32).filter(|_| program.suspends);
    let carrier = match entries.find(|&entry| carries(&tables.lexicon.cells_of(entry).collect::<Vec<_>>())) {
        Some(entry) => format!("an entry of `{}`", tables.lexicon.word_of(entry)),
        None if tables.closure(false).empties.iter().any(|it| carries(&it.image.cells)) => "an empty category".into(),
        None => return None,
    };
    Some(format!("{carrier} carries a suspended Prolog goal, which can have an effect").into())
}

/// The plan of a grammar that does not pack until it is asked to. Each obstacle is the one nearest to a rule.
pub(super) fn packing_plan(grammar: &Grammar) -> PackingPlan {
    let (predicates, sources) = (&grammar.program().predicates, &grammar.archive().sources);
    let runs =
        |predicate: &Predicate| matches!(predicate.origin, Origin::Rule | Origin::Constraint | Origin::Suspension);
    let mut is_seen: Vec<bool> = predicates.iter().map(runs).collect();
    let mut pending: VecDeque<Runnable> =
        predicates.iter().filter(|it| runs(it)).map(|predicate| Runnable { predicate, call: None }).collect();
    let mut plan = PackingPlan::default();
    while let Some(reached) = pending.pop_front() {
        for clause in &reached.predicate.clauses {
            clause.walk(&mut |part| {
                if let Some((label, span)) = part.callee()
                    && !std::mem::replace(&mut is_seen[label.index()], true)
                {
                    let callee = &predicates[label.index()];
                    let call = reached.call.unwrap_or(LibraryCall { caller: reached.predicate, span, callee });
                    pending.push_back(Runnable {
                        predicate: callee,
                        call: (callee.origin == Origin::Library).then_some(call),
                    });
                }
                let Part::Goal(goal) = part else { return };
                let (obstacle, reason) = match hindrance(goal, clause) {
                    Some(Hindrance::Packing(reason)) => (&mut plan.obstacle, reason),
                    Some(Hindrance::Restricting(reason)) => (&mut plan.obstacle_to_restricting, reason),
                    None => return,
                };
                obstacle.get_or_insert_with(|| reached.sentence(goal, reason, sources));
            });
        }
    }
    plan.obstacle = plan.obstacle.or_else(|| carried_obstacle(grammar));
    plan
}
