//! Evaluating the lexicon and the empty categories, and closing them under their rules.

use super::Unit;
use super::declarations::Declarations;
use ale_runtime::Grammar;
use ale_runtime::chart::Closure;
use ale_runtime::diagnostic::{Code, Diagnostic};
use ale_runtime::eval::SCRATCH;
use ale_runtime::machine::{Image, Machine};
use ale_runtime::program::{Goal, Origin};
use ale_runtime::resolve::Resolver;
use ale_runtime::store::Cell;
use ale_runtime::syntax::{Name, Term};

/// A resolver that has begun a clause of the predicate [`SCRATCH`].
pub(super) fn scratch_resolver<'a>(grammar: &'a Grammar, unit: &Unit) -> Resolver<'a> {
    let mut resolver = Resolver::new(grammar.context(unit.options.limits.nesting), SCRATCH, Vec::new());
    resolver.declare("".into(), 0, Origin::Relation);
    resolver.begin(SCRATCH);
    resolver
}

/// Evaluates descriptions one after another. After any error it only checks the rest.
struct Evaluation<'a, 'b> {
    unit: &'a mut Unit<'b>,
    machine: &'a mut Machine,
    stopped: bool,
}

impl<'a, 'b> Evaluation<'a, 'b> {
    fn new(unit: &'a mut Unit<'b>, machine: &'a mut Machine) -> Self {
        Self { stopped: unit.has_errors(), unit, machine }
    }

    /// The structures that satisfy `desc`, which is that of `what`.
    fn satisfiers(&mut self, desc: &Term, what: impl Fn() -> String) -> Vec<Image> {
        let grammar = self.machine.grammar.clone();
        let mut resolver = scratch_resolver(&grammar, self.unit);
        let head = vec![resolver.desc(desc)];
        resolver.finish(head, Goal::succeed(), desc.span);
        self.stopped |= !resolver.diagnostics.is_empty();
        self.unit.diagnostics.append(&mut resolver.diagnostics);
        if self.stopped {
            return Vec::new();
        }
        self.machine.reset();
        let found = self.machine.install(&resolver.predicates).and_then(|()| self.machine.satisfiers(SCRATCH));
        match found {
            Ok(found) if found.is_empty() => {
                self.unit.diagnostics.push(Diagnostic::new(
                    Code::UnsatisfiableEntry,
                    desc.span,
                    format!("{} is unsatisfiable", what()),
                ));
                found
            }
            Ok(found) => found,
            Err(_) => {
                self.stopped = true;
                self.unit.ran(found, desc.span, &format!("evaluating {}", what())).unwrap_or_default()
            }
        }
    }
}

/// Every lexical entry, derived ones included.
pub(super) fn lexicon(unit: &mut Unit, declarations: &Declarations, machine: &mut Machine) -> Vec<(Name, Image)> {
    let (mut evaluation, mut closed, mut bytes) = (Evaluation::new(unit, machine), Vec::new(), 0);
    for entry in &declarations.entries {
        for structure in evaluation.satisfiers(&entry.desc, || format!("the entry for `{}`", entry.word)) {
            // The whole lexicon counts against the limit on memory.
            evaluation.machine.reset();
            evaluation.machine.hold(bytes);
            let derived = evaluation.machine.derive(entry.word.clone(), structure);
            let Some(derived) = evaluation.unit.ran(derived, entry.span, "applying the lexical rules to this entry")
            else {
                evaluation.stopped = true;
                break;
            };
            bytes += derived.iter().map(|(_, image)| image.0.len() * size_of::<Cell>()).sum::<usize>();
            closed.extend(derived);
        }
    }
    closed
}

/// The empty categories as declared.
pub(super) fn empty_categories(unit: &mut Unit, declarations: &Declarations, machine: &mut Machine) -> Vec<Image> {
    let mut evaluation = Evaluation::new(unit, machine);
    declarations
        .empties
        .iter()
        .flat_map(|empty| evaluation.satisfiers(empty, || "this empty category".into()))
        .collect()
}

/// The closure of the rules under the empty categories, without edge subsumption and then with it if that differs.
pub(super) fn close_empties(
    unit: &mut Unit,
    declarations: &Declarations,
    empties: &[Image],
    machine: &mut Machine,
) -> Option<(Closure, Option<Closure>)> {
    let span = declarations.empties.first().map(|first| first.span).unwrap_or_default();
    let always_subsumes = machine.grammar.tables().settings.subsumption;
    let mut close = |subsumption: bool, machine: &mut Machine| {
        unit.ran(machine.close_empties(empties, subsumption), span, "closing the rules under the empty categories")
    };
    let closure = close(always_subsumes, machine)?;
    let structures: Vec<_> =
        closure.empties.iter().map_while(|empty| machine.snapshot_image(&empty.image).ok()).collect();
    let is_subsumed = |index: usize| {
        (0..structures.len()).any(|other| other != index && structures[other].subsumes(&structures[index]))
    };
    let differs = !always_subsumes && (0..structures.len()).any(is_subsumed);
    Some((closure, if differs { Some(close(true, machine)?) } else { None }))
}
