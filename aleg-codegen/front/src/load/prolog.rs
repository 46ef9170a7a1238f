//! What the loader asks of a Prolog engine, which a later pass supplies.

use super::{Loaded, Loader};
use ale_syntax::{Code, Diagnostic, SourceTerm};

/// Runs goals against the part of a grammar that has been read so far.
pub(crate) trait ReadingEngine {
    /// `template` as the first solution of `goal` leaves it, if there is a solution.
    fn solve(
        &mut self,
        loaded: &Loaded,
        template: &SourceTerm,
        goal: &SourceTerm,
    ) -> Result<Option<SourceTerm>, Diagnostic>;
}

/// Makes an engine that has seen no clause yet.
pub(crate) type NewEngine<'a> = &'a dyn Fn() -> Box<dyn ReadingEngine + 'a>;

pub(super) fn has_effects(code: &SourceTerm) -> bool {
    let mut names = code.subterms().filter_map(SourceTerm::functor).map(|(name, _)| name);
    names.any(|name| name.starts_with("assert") || name.starts_with("retract") || name == "abolish")
}

impl Loader<'_> {
    /// Runs `goal`. Once a goal has reached a limit all others fail, since each might take as long.
    pub(super) fn solve(&mut self, template: &SourceTerm, goal: &SourceTerm) -> Result<Option<SourceTerm>, Diagnostic> {
        let Some(engine) = &mut self.engine else { return Ok(None) };
        let outcome = engine.solve(&self.loaded, template, goal);
        if outcome.as_ref().is_err_and(|error| error.code == Code::LimitReached) {
            self.engine = None;
        }
        if outcome.is_ok() && (self.has_effects || has_effects(goal)) {
            self.replay_later(goal);
        }
        outcome
    }

    /// The engine is thrown away after reading, so what `goal` asserts must be asserted again with the directives.
    fn replay_later(&mut self, goal: &SourceTerm) {
        let span = goal.span;
        let attempt = SourceTerm::compound("ignore", vec![goal.clone()], span);
        let guarded = vec![attempt, SourceTerm::var("_", span), SourceTerm::atom("true", span)];
        self.loaded.replays.insert(self.loaded.directives.len());
        self.loaded.positions.insert(span, self.loaded.clauses.len());
        self.loaded.directives.push(SourceTerm::compound("catch", guarded, span));
    }

    /// Whether `goal` has a solution.
    pub(super) fn succeeds(&mut self, goal: &SourceTerm) -> Result<bool, Diagnostic> {
        Ok(self.solve(&SourceTerm::atom("true", goal.span), goal)?.is_some())
    }
}
