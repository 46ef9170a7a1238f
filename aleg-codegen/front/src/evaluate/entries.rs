//! Evaluating the lexicon and the empty categories, and closing them under their rules.
//!
//! After it no description is left: entries and empty categories are images, and no lexical rule has to run again.

use crate::ale::declarations::Declarations;
use crate::common::{CompileUnit, MOST_DIAGNOSTICS, scratch_resolver};
use crate::lints;
use ale_api::grammar::{LexicalHistory, NodeLabel, NodeLabels, UnsatisfiableEntry};
use ale_api::loops::{diagnose, diagnose_goal};
use ale_api::{Error, Grammar, Structure};
use ale_core::machine::Machine;
use ale_core::store::{Image, Label};
use ale_core::tables::Closure;
use ale_eval::SCRATCH;
use ale_ir::program::Goal;
use ale_syntax::{Code, Diagnostic, Name, SourceTerm, Span};
use std::collections::HashSet;

/// What each entry or directive adds to the inferences they share, so that there may be many, but not many slow ones.
pub(crate) const INFERENCES_EACH: u64 = 200_000;
/// What an entry takes beside its word and its cells, here and in the lexicon's tables.
const ENTRY_BYTES: usize = 128;
/// What expanding and lowering one part of a description counts as.
const INFERENCES_PER_PART: usize = 16;
const MOST_EMPTIES_COMPARED: usize = 500;

/// Evaluates descriptions one after another. After any error it only checks the rest.
struct Evaluation<'a, 'b> {
    unit: &'a mut CompileUnit<'b>,
    machine: &'a mut Machine,
    stopped: bool,
    /// Whether even checking the rest would take too long.
    abandoned: bool,
    /// How many diagnostics there were at the start.
    earlier: usize,
}

impl<'a, 'b> Evaluation<'a, 'b> {
    fn new(unit: &'a mut CompileUnit<'b>, machine: &'a mut Machine) -> Self {
        machine.reset();
        let abandoned = unit.diagnostics.iter().any(|known| known.code == Code::TooLarge);
        Self { stopped: unit.has_errors(), abandoned, earlier: unit.diagnostics.len(), unit, machine }
    }

    /// Reports an error in running, after which nothing more is run.
    fn ran<T: Default>(&mut self, outcome: Result<T, impl Into<Error>>, span: Span, doing: impl Fn() -> String) -> T {
        outcome.map_err(Into::into).unwrap_or_else(|error: Error| {
            self.stopped = true;
            self.abandoned = matches!(error, Error::Limit { .. });
            self.unit.ran(Err(error), span, &doing()).unwrap_or_default()
        })
    }

    /// The structures that satisfy `desc`, which is that of `what`.
    fn satisfiers(&mut self, desc: &SourceTerm, what: impl Fn() -> String) -> Vec<Image> {
        let is_flooded = self.unit.diagnostics.len() - self.earlier > MOST_DIAGNOSTICS;
        if self.abandoned || (self.stopped && is_flooded) {
            return Vec::new();
        }
        let grammar = Grammar::of(self.machine);
        let mut resolver = scratch_resolver(&grammar, self.unit);
        let head = vec![resolver.desc(desc)];
        resolver.finish(head, Goal::succeed(), desc.span);
        self.stopped |= !resolver.diagnostics.is_empty();
        self.abandoned |= resolver.diagnostics.iter().any(|mistake| mistake.code == Code::TooLarge);
        self.unit.diagnostics.append(&mut resolver.diagnostics);
        let within_limits = self.machine.reset_sharing(INFERENCES_EACH);
        self.ran(within_limits, desc.span, || format!("evaluating the descriptions up to {}", what()));
        if self.stopped {
            return Vec::new();
        }
        self.machine.charge(resolver.size() * INFERENCES_PER_PART);
        ale_eval::take_failure(self.machine);
        let found = ale_eval::install(self.machine, &resolver.predicates)
            .and_then(|()| ale_eval::satisfiers(self.machine, SCRATCH));
        if found.as_ref().is_ok_and(Vec::is_empty) {
            let warning = Diagnostic::new(Code::UnsatisfiableEntry, desc.span, format!("{} is unsatisfiable", what()));
            let clause = &resolver.predicates[0].clauses[0];
            let failure = ale_eval::take_failure(self.machine);
            let warning = if is_flooded { warning } else { lints::explain_entry(&grammar, clause, warning, failure) };
            self.unit.diagnostics.push(warning);
        }
        let found = found.map_err(|fault| diagnose_goal(self.machine, fault.into(), &resolver.predicates));
        self.ran(found, desc.span, || format!("evaluating {}", what()))
    }
}

/// What evaluating the lexical entries comes to.
pub(crate) struct EvaluatedLexicon {
    /// Every entry, derived ones included.
    pub entries: Vec<(Name, Image)>,
    /// The lexical rules that applied.
    pub applied: HashSet<Label>,
    pub history: LexicalHistory,
    pub unsatisfiable: Vec<UnsatisfiableEntry>,
}

/// Evaluates the entries, and closes them under the lexical rules.
pub(crate) fn lexicon(unit: &mut CompileUnit, declarations: &Declarations, machine: &mut Machine) -> EvaluatedLexicon {
    let mut evaluation = Evaluation::new(unit, machine);
    let mut closed = Vec::new();
    let mut bytes = 0;
    let mut steps = Vec::new();
    let mut unsatisfiable = Vec::new();
    for token in &declarations.tokens {
        let structures = evaluation.satisfiers(&token.desc, || format!("the token `{}`", token.word));
        closed.extend(structures.into_iter().map(|structure| (token.word.clone(), structure)));
    }
    let token_count = closed.len();
    for entry in &declarations.entries {
        let structures = evaluation.satisfiers(&entry.desc, || format!("the entry for `{}`", entry.word));
        if structures.is_empty() {
            unsatisfiable.push(UnsatisfiableEntry { word: entry.word.clone(), span: entry.span });
        }
        for structure in structures {
            let machine = &mut *evaluation.machine;
            let derived = machine.reset_sharing(0).and_then(|()| {
                // The whole lexicon counts against the limit on memory.
                machine.hold(bytes);
                ale_eval::derive_noting(machine, entry.word.clone(), structure.clone(), &mut steps)
            });
            let again = |machine: &mut Machine, _| ale_eval::derive(machine, entry.word.clone(), structure).map(drop);
            let derived = derived.map_err(|fault| diagnose(machine, fault.into(), &[], again));
            let derived = evaluation.ran(derived, entry.span, || "adding this entry and what it derives".into());
            if evaluation.stopped {
                break;
            }
            let size = |(word, image): &(Name, Image)| ENTRY_BYTES + word.len() + image.bytes();
            bytes += derived.iter().map(size).sum::<usize>();
            closed.extend(derived);
        }
    }
    let mut history = LexicalHistory::default();
    history.add(token_count, &steps, Grammar::of(machine).program());
    let applied = steps.iter().filter_map(|step| step.rule).collect();
    EvaluatedLexicon { entries: closed, applied, history, unsatisfiable }
}

/// The facts `node_label(Name, Description)`. To ALE they are only Prolog, so a wrong one is no error.
pub(crate) fn node_labels(unit: &mut CompileUnit, declarations: &Declarations, machine: &mut Machine) -> NodeLabels {
    let mut labels = NodeLabels::default();
    for [name, desc] in declarations.written.iter().filter_map(|fact| fact.args("node_label")) {
        let ignored =
            |span, why: &str| Diagnostic::new(Code::IdleSetting, span, format!("this label is ignored: {why}"));
        let Some(text) = name.constant() else {
            unit.diagnostics.push(ignored(name.span, "its name is no atom").help("put a name with capitals in quotes"));
            continue;
        };
        let earlier = unit.diagnostics.len();
        let patterns = Evaluation::new(unit, machine).satisfiers(desc, || format!("the label `{text}`"));
        for mistake in &mut unit.diagnostics[earlier..] {
            *mistake =
                Diagnostic { help: std::mem::take(&mut mistake.help), ..ignored(mistake.span, &mistake.message) };
        }
        let label = |pattern| NodeLabel { text: text.clone(), suffix: "".into(), pattern };
        labels.plain.extend(patterns.into_iter().map(label));
    }
    labels
}

/// The empty categories as declared.
pub(crate) fn empty_categories(
    unit: &mut CompileUnit,
    declarations: &Declarations,
    machine: &mut Machine,
) -> Vec<Image> {
    let mut evaluation = Evaluation::new(unit, machine);
    declarations
        .empties
        .iter()
        .flat_map(|empty| evaluation.satisfiers(empty, || "this empty category".into()))
        .collect()
}

/// The closure of the rules under the empty categories, without edge subsumption and then with it if that differs.
pub(crate) fn close_empties(
    unit: &mut CompileUnit,
    declarations: &Declarations,
    empties: &[Image],
    machine: &mut Machine,
) -> Option<(Closure, Option<Closure>)> {
    let span = declarations.empties.first().map(|first| first.span).unwrap_or_default();
    let always_subsumes = machine.tables().settings.subsumption;
    let mut close = |subsumption: bool, machine: &mut Machine| {
        unit.ran(
            ale_eval::close_empties(machine, empties, subsumption),
            span,
            "closing the rules under the empty categories",
        )
    };
    let closure = close(always_subsumes, machine)?;
    // Comparing every pair is outside the limits, so it is left to the closure itself if there are many.
    let is_few = closure.empties.len() <= MOST_EMPTIES_COMPARED;
    let compared = closure.empties.iter().filter(|_| is_few && !always_subsumes && closure.empties.len() > 1);
    let structures: Vec<_> = compared.map_while(|empty| Structure::of_image(machine, &empty.image).ok()).collect();
    let is_subsumed = |index: usize| {
        (0..structures.len()).any(|other| other != index && structures[other].subsumes(&structures[index]))
    };
    let differs = !always_subsumes && (!is_few || (0..structures.len()).any(is_subsumed));
    Some((closure, if differs { Some(close(true, machine)?) } else { None }))
}
