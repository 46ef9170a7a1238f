//! Folding diagnostics under their cause. What a cause explains is found by compiling again with it repaired.

use super::fold;
use super::follow_on::words;
use crate::common::Repairs;
use crate::report::Location;
use crate::signature::Misspelling;
use ale_syntax::{Code, Diagnostic, Severity, Source, Span};
use std::collections::{BTreeMap, HashSet};

/// Each trial is a whole compilation.
const MOST_TRIALS: usize = 6;
/// Each search is a pass over all the text.
const MOST_SEARCHES: usize = 20;
/// What an unsatisfiable constraint can bring about.
const FAILURES: &[Code] = &[
    Code::UnsatisfiableEntry,
    Code::UnsatisfiableRule,
    Code::UnsatisfiableClause,
    Code::UnsatisfiableConstraint,
    Code::DeadRule,
    Code::UnusedLexicalRule,
];

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.code.severity() == Severity::Error
}

fn breaks_signature(diagnostic: &Diagnostic) -> bool {
    diagnostic.code.id().starts_with("E02")
}

/// `cause` with a label for each of the first few `effects`, and their number.
fn with_effects(cause: Diagnostic, effects: &[Diagnostic]) -> Diagnostic {
    let labels = effects.iter().map(|effect| (effect.span, format!("as a result, {}", effect.message)));
    let earlier = cause.secondary.len();
    let cause = fold(cause, labels);
    match effects.len() - (cause.secondary.len() - earlier) {
        0 => cause,
        more => cause.also(Span::default(), format!("{more} more problem(s) follow from this")),
    }
}

fn misspelt(slip: &Misspelling, label: &str, effects: &[Diagnostic]) -> Diagnostic {
    let code = if effects.iter().any(is_error) { Code::MisspeltType } else { Code::DoubtfulType };
    let message = format!("`{}` in the signature looks like a misspelling of `{}`", slip.written, slip.meant);
    let cause = Diagnostic::new(code, slip.span, message).label(label);
    with_effects(cause.help(format!("did you mean `{}`?", slip.meant)), effects)
}

/// The diagnostics that no cause has claimed yet, and the repairs that have proved right.
struct CauseSearch<'a> {
    rest: &'a mut Vec<Diagnostic>,
    compile: &'a dyn Fn(&Repairs) -> Vec<Diagnostic>,
    repairs: Repairs,
    trials: usize,
}

impl CauseSearch<'_> {
    /// Takes out the `eligible` diagnostics that go away with one more repair.
    fn effects(&mut self, repair: impl FnOnce(&mut Repairs), eligible: fn(&Diagnostic) -> bool) -> Vec<Diagnostic> {
        if self.trials == MOST_TRIALS || !self.rest.iter().any(eligible) {
            return Vec::new();
        }
        self.trials += 1;
        let mut repairs = self.repairs.clone();
        repair(&mut repairs);
        let after = (self.compile)(&repairs);
        // An error keeps later checks from running, so their silence would prove nothing.
        let stage = |all: &[Diagnostic]| (all.iter().any(breaks_signature), all.iter().any(is_error));
        if stage(&after) > stage(self.rest) {
            return Vec::new();
        }
        self.repairs = repairs;
        let remaining: HashSet<_> = after.iter().map(|it| (it.code, it.span)).collect();
        self.rest.extract_if(.., |it| eligible(it) && !remaining.contains(&(it.code, it.span))).collect()
    }
}

/// Reports misspelt types, and folds under them and under unsatisfiable constraints what follows from each.
pub(crate) fn fold_effects(
    diagnostics: &mut Vec<Diagnostic>,
    misspellings: &[Misspelling],
    compile: &dyn Fn(&Repairs) -> Vec<Diagnostic>,
) {
    let mut search = CauseSearch { rest: diagnostics, compile, repairs: Repairs::default(), trials: 0 };
    let mut causes = Vec::new();
    for slip in misspellings {
        let respell = |repairs: &mut Repairs| _ = repairs.spellings.insert(slip.written.clone(), slip.meant.clone());
        let effects = search.effects(respell, |it| it.code.severity() != Severity::Note);
        if slip.is_evident || !effects.is_empty() {
            causes.push(misspelt(slip, "this makes it a type of its own", &effects));
        }
    }
    while let Some(index) = search.rest.iter().position(|it| it.code == Code::UnsatisfiableConstraint) {
        let cause = search.rest.remove(index);
        let effects = search.effects(|repairs| repairs.left_out.push(cause.span), |it| FAILURES.contains(&it.code));
        causes.push(with_effects(cause, &effects));
    }
    diagnostics.append(&mut causes);
}

/// Blames the signature where a name that is used again and again is undefined, and the one like it is never used.
pub(crate) fn blame_unused_types(diagnostics: &mut Vec<Diagnostic>, sources: &[Source]) {
    let quoted = |text: &str| text.split('`').nth(1).map(str::to_owned);
    let names = |it: &Diagnostic| {
        let help = it.help.first().filter(|help| it.code == Code::UndefinedType && help.starts_with("did you mean"))?;
        Some([quoted(&it.message)?, quoted(help)?])
    };
    let mut uses = BTreeMap::<_, usize>::new();
    for pair in diagnostics.iter().filter_map(names) {
        *uses.entry(pair).or_default() += 1;
    }
    for (pair, count) in uses.into_iter().take(MOST_SEARCHES) {
        let [used, declared] = &pair;
        let mut mentions = (0..).zip(sources).flat_map(|(file, source)| {
            words(&source.text).filter(|word| word == declared).map(move |word| {
                let start = (word.as_ptr().addr() - source.text.as_ptr().addr()) as u32;
                Span { file, start, end: start + word.len() as u32 }
            })
        });
        let (Some(span), None) = (mentions.next(), mentions.next()) else { continue };
        if count == 1 {
            // One use against one declaration: either may be the slip.
            let help = Location::of(sources, span)
                .map(|at| format!("`{declared}` occurs only at {at}, so the slip may be there"));
            diagnostics
                .iter_mut()
                .filter(|it| names(it).as_ref() == Some(&pair))
                .for_each(|it| it.help.extend(help.clone()));
            continue;
        }
        let effects: Vec<_> = diagnostics.extract_if(.., |it| names(it).as_ref() == Some(&pair)).collect();
        let slip = Misspelling { written: (**declared).into(), meant: (**used).into(), span, is_evident: true };
        let cause = misspelt(&slip, "nothing uses this name", &effects);
        diagnostics.push(cause.help(format!("if `{declared}` is right, write that wherever `{used}` stands")));
    }
}
