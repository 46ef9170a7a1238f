//! Rewriting a program so that it reports each call, where it was made, and which call it is part of.
//!
//! ```text
//! p(X)                  :- p_reporting(X, none, none).                 for callers that are not rewritten
//! p_reporting(X, Site, Caller) :- notice(Site, Caller, Call, X), p_clauses(Call, X).
//! p_clauses(Call, X)    :- ..., q_reporting(Y, 17, Call), ...          the clauses of p
//! ```

use crate::grammar::Grammar;
use ale_core::store::Label;
use ale_eval::SCRATCH;
use ale_eval::prolog::Linker;
use ale_ir::program::{
    Clause, Desc, DescKind, Fold, Goal, GoalKind, Origin, Pattern, Predicate, Program, Var, Variable,
};
use ale_syntax::{Name, Span};

/// In place of the number of a site or a call.
const NO_NUMBER: i64 = -1;

/// The goal that tells the observer of `site` and the values of `args`.
pub fn notice(site: usize, args: &[Var]) -> Goal {
    let builtin = ale_eval::prolog::find("$observe", 1).expect("the built-in is in the table");
    let marks = [site as i64, 0].map(|number| Pattern::Int(number).desc());
    GoalKind::Builtin(builtin, marks.into_iter().chain(args.iter().map(|var| var.term())).collect()).at(Span::default())
}

/// Adds a variable to those of a clause.
pub fn fresh(variables: &mut Vec<Variable>, in_term: bool) -> Var {
    variables.push(Variable { name: "".into(), in_term });
    Var(variables.len() as u32 - 1)
}

/// The grammar's program with an input's predicates at its end, and the label of the first of those.
pub(super) fn with_scratch(grammar: &Grammar, scratch: &[Predicate]) -> (Program, Label) {
    let mut program = grammar.program().clone();
    let first = Label(program.predicates.len() as u32);
    for mut predicate in scratch.iter().cloned() {
        predicate.clauses.iter_mut().for_each(|clause| clause.fold(&mut ScratchRelabelling { first }));
        program.predicates.push(predicate);
    }
    Linker::default().link(&mut program.predicates, grammar.context(grammar.tables().settings.limits.nesting));
    (program, first)
}

/// A place in a clause where a predicate is called.
pub(super) struct CallSite {
    pub(super) caller: Label,
    pub(super) clause: usize,
    pub(super) span: Span,
    /// For each argument, the name of the variable that is passed, if it is one.
    pub(super) variables: Vec<Option<Name>>,
}

/// What is needed to make sense of the reports.
pub(super) struct TracedProgram {
    /// The program as it was, with the input's predicates at its end.
    pub(super) plain: Program,
    /// The label of the first of those.
    pub(super) scratch: Label,
    pub(super) sites: Vec<CallSite>,
}

impl TracedProgram {
    /// The program that reports, and what explains its reports.
    pub(super) fn new(grammar: &Grammar, scratch: &[Predicate]) -> (Program, Self) {
        let (plain, first) = with_scratch(grammar, scratch);
        let mut program = plain.clone();
        let mut sites = Vec::new();
        let mut added = Vec::new();
        for (label, predicate) in (0..).map(Label).zip(&mut program.predicates) {
            let reporting = reporting_label(&plain, label);
            for (index, clause) in predicate.clauses.iter_mut().enumerate() {
                let call = reporting.map(|_| fresh(&mut clause.variables, true));
                let variables = clause.variables.clone();
                clause.fold(&mut CallMarker { plain: &plain, label, index, call, variables, sites: &mut sites });
                // It comes first, as the other arguments can call functions.
                clause.head.splice(..0, call.map(Var::term));
            }
            added.extend(split(predicate, label, reporting));
        }
        program.predicates.append(&mut added);
        (program, Self { plain, scratch: first, sites })
    }
}

/// The label of the predicate that reports calls of `label`, if they are reported. Its clauses have the next label.
fn reporting_label(plain: &Program, label: Label) -> Option<Label> {
    use Origin::{Function, Generator, Library, Prolog, Relation};
    let is_called =
        matches!(plain.predicates.get(label.index())?.origin, Relation | Function | Prolog | Library | Generator);
    is_called.then(|| Label(plain.predicates.len() as u32 + 2 * label.0))
}

/// Makes `predicate` call `reporting`, and gives that predicate and the one that has the clauses now.
fn split(predicate: &mut Predicate, label: Label, reporting: Option<Label>) -> [Predicate; 2] {
    let clauses = std::mem::take(&mut predicate.clauses);
    let [mut reporter, mut worker] = [predicate.clone(), predicate.clone()];
    let Some(reporting) = reporting else {
        predicate.clauses = clauses;
        return [reporter, worker];
    };
    let mut variables = Vec::new();
    let args: Vec<Var> = (0..predicate.arity).map(|_| fresh(&mut variables, false)).collect();
    let [site, caller, call] = [(); 3].map(|()| fresh(&mut variables, true));
    let with = |more: Vec<Desc>| args.iter().map(|arg| arg.desc()).chain(more).collect::<Vec<_>>();
    let clause = |head, body| Clause { head, body, variables: variables.clone(), span: Span::default() };

    let unknown = vec![Pattern::Int(NO_NUMBER).desc(); 2];
    predicate.clauses = vec![clause(with(Vec::new()), Goal::call(reporting, with(unknown)))];
    let report = notice(label.index(), &[&[site, caller, call], &args[..]].concat());
    let body = Goal::all([report, Goal::call(Label(reporting.0 + 1), [vec![call.term()], with(Vec::new())].concat())]);
    reporter.clauses = vec![clause(with(vec![site.term(), caller.term()]), body)];
    reporter.arity += 2;
    worker.clauses = clauses;
    worker.arity += 1;
    [reporter, worker]
}

/// Moves the labels from [`SCRATCH`] on to those from `first` on.
struct ScratchRelabelling {
    first: Label,
}

impl ScratchRelabelling {
    fn label(&self, label: &mut Label) {
        if let Some(offset) = label.0.checked_sub(SCRATCH.0) {
            label.0 = self.first.0 + offset;
        }
    }
}

impl Fold for ScratchRelabelling {
    fn goal(&mut self, goal: &mut Goal) {
        if let GoalKind::Call(label, _) | GoalKind::Suspend(label, _) = &mut goal.kind {
            self.label(label);
        }
        goal.fold_inside(self);
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        if let Pattern::Label(label) = pattern {
            self.label(label);
        }
        pattern.fold_inside(self);
    }
}

/// Sends the calls in the clause `index` of `label` to the predicates that report them.
struct CallMarker<'a> {
    plain: &'a Program,
    label: Label,
    index: usize,
    /// The number of the call that the clause is answering.
    call: Option<Var>,
    variables: Vec<Variable>,
    sites: &'a mut Vec<CallSite>,
}

impl CallMarker<'_> {
    /// A function's `result` is an argument that `args` lacks.
    fn mark(&mut self, callee: &mut Label, args: &mut Vec<Desc>, result: Option<usize>, span: Span) {
        let Some(reporting) = reporting_label(self.plain, *callee) else { return };
        let name = |arg: &Desc| match arg.kind {
            DescKind::Var(var) | DescKind::Term(Pattern::Var(var)) => {
                Some(self.variables[var.0 as usize].name.clone()).filter(|name| !name.is_empty())
            }
            _ => None,
        };
        let mut variables: Vec<_> = args.iter().map(name).collect();
        if let Some(result) = result {
            variables.insert(result, None);
        }
        *callee = reporting;
        args.push(Pattern::Int(self.sites.len() as i64).desc());
        args.push(self.call.map_or(Pattern::Int(NO_NUMBER), Pattern::Var).desc());
        self.sites.push(CallSite { caller: self.label, clause: self.index, span, variables });
    }
}

impl Fold for CallMarker<'_> {
    fn goal(&mut self, goal: &mut Goal) {
        goal.fold_inside(self);
        if let GoalKind::Call(callee, args) = &mut goal.kind {
            self.mark(callee, args, None, goal.span);
        }
    }

    fn desc(&mut self, desc: &mut Desc) {
        desc.fold_inside(self);
        if let DescKind::Function(callee, args, result) = &mut desc.kind {
            self.mark(callee, args, Some(*result), desc.span);
        }
    }
}
