//! The Prolog that runs while files are still being read: conditions and `term_expansion/2`.
//!
//! Clauses are asserted as they arrive, so that each goal sees those before it and the work stays linear.

use super::computed::{plain_prolog, solutions};
use super::directives::{add_clause, declare_dynamic, run_once};
use super::passed_over::undefined_call;
use crate::ale::declarations::{Declarations, Definition};
use crate::common::{CompileUnit, Directives, Options, Repairs};
use crate::load::{Loaded, ReadingEngine};
use crate::{program, trale};
use ale_api::Error;
use ale_core::machine::Machine;
use ale_eval::prolog::public_predicates;
use ale_syntax::{Code, Diagnostic, SourceTerm};

/// A result with fewer parts than this cannot have been cut short for its depth.
const SURELY_WHOLE: usize = 400;

/// A machine that follows the loader.
pub(crate) struct Follower<'a> {
    options: &'a Options,
    machine: Option<Machine>,
    directives: Directives,
    clauses_taken: usize,
    directives_taken: usize,
    /// Whether a directive has reached a limit, after which no more are run.
    has_given_up: bool,
}

impl<'a> Follower<'a> {
    pub fn new(options: &'a Options) -> Self {
        let directives = Directives::default();
        Self { options, machine: None, directives, clauses_taken: 0, directives_taken: 0, has_given_up: false }
    }

    /// A machine that has all that has been loaded. Mistakes are left to the later passes, which see all this again.
    fn catch_up(&mut self, unit: &mut CompileUnit) -> &mut Machine {
        let loaded = unit.loaded;
        let mut new = plain_prolog(&loaded.clauses[self.clauses_taken..]);
        let is_in_library =
            |(name, args): (&str, &[SourceTerm])| public_predicates().any(|known| known == (name, args.len()));
        if self.machine.is_some() && new.iter().map(Definition::literal).any(is_in_library) {
            // Only a program that is built anew can do without one of the library's predicates.
            self.machine = None;
            self.directives_taken = 0;
            new = plain_prolog(&loaded.clauses);
        }
        let mut arrived = Directives::default();
        let has_run = |index: &usize| self.machine.is_some() && loaded.replays.contains(index);
        for index in (self.directives_taken..loaded.directives.len()).filter(|index| !has_run(index)) {
            _ = trale::directives::add(&mut arrived, &loaded.directives[index]);
        }
        arrived.dynamic.extend(new.iter().map(Definition::literal).map(|(name, args)| (name.into(), args.len())));
        unit.directives.dynamic.extend(arrived.dynamic.iter().cloned());
        self.clauses_taken = loaded.clauses.len();
        self.directives_taken = loaded.directives.len();
        let machine = self.machine.get_or_insert_with(|| {
            let mut machine =
                program::build(unit, &Declarations::default(), &Default::default(), Default::default()).machine();
            machine.host.output = Box::new(|_| ());
            machine
        });
        for (name, arity) in &arrived.dynamic {
            declare_dynamic(unit, name, *arity, machine);
        }
        let mut new = new.iter().peekable();
        for goal in arrived.goals.iter().filter(|_| !self.has_given_up) {
            while let Some(definition) = new.next_if(|definition| loaded.precedes(definition.span, goal.span)) {
                add_clause(unit, definition, machine);
            }
            run_once(unit, goal, machine);
        }
        self.has_given_up |= unit.has_reached_limit();
        unit.diagnostics.clear();
        new.for_each(|definition| add_clause(unit, definition, machine));
        unit.diagnostics.clear();
        machine
    }
}

impl ReadingEngine for Follower<'_> {
    fn solve(
        &mut self,
        loaded: &Loaded,
        template: &SourceTerm,
        goal: &SourceTerm,
    ) -> Result<Option<SourceTerm>, Diagnostic> {
        let directives = std::mem::take(&mut self.directives);
        let repairs = &Repairs::default();
        let mut unit = CompileUnit { options: self.options, loaded, repairs, directives, diagnostics: Vec::new() };
        let machine = self.catch_up(&mut unit);
        let span = goal.span;
        let once = SourceTerm::compound("->", vec![goal.clone(), SourceTerm::atom("true", span)], span);
        let found = solutions(&mut unit, template, &once, machine);
        let found = if let Err(Error::Exception { thrown, .. }) = &found
            && let Some((name, arity)) = thrown.unknown_predicate()
        {
            let warning = undefined_call(name, arity, goal, &plain_prolog(&loaded.clauses));
            unit.diagnostics.push(warning.help("only the clauses that come earlier can be called here"));
            None
        } else {
            unit.ran(found, span, "running this").and_then(|mut all| all.pop())
        };
        self.directives = unit.directives;
        let has_ellipsis = |term: &SourceTerm| term.subterms().any(|part| part.is_atom("..."));
        if found.as_ref().is_some_and(|it| it.subterms().count() > SURELY_WHOLE && has_ellipsis(it)) {
            return Err(Diagnostic::new(Code::Evaluation, span, "the result is cyclic, or too deep to be a clause"));
        }
        unit.diagnostics.into_iter().next().map_or(Ok(found), Err)
    }
}
