//! The order of the passes. The header of each says what is gone after it.

mod results;
mod stack;
#[cfg(test)]
mod tests;

pub use results::{Analysis, Compilation};
pub use stack::with_deep_stack;

use crate::ale::declarations::{self, Declarations};
use crate::ale::{blocks, hiding};
use crate::common::{CompileUnit, Directives, Options, Repairs};
use crate::evaluate::entries::EvaluatedLexicon;
use crate::evaluate::reading::Follower;
use crate::evaluate::{computed, directives, entries, plan, semantic_index};
use crate::files::{Disk, FileProvider};
use crate::load::{self, Input, Loaded};
use crate::tdl::{self, TdlUnit};
use crate::trale::{self, Extensions};
use crate::{lints, program, report, signature};
use ale_api::Grammar;
use ale_api::grammar::Archive;
use ale_core::data::Opaque;
use ale_core::signature::Hierarchy;
use ale_core::tables::{Lexicon, Tables};
use ale_syntax::{Diagnostic, Dialect, Severity, SourceTerm};
use std::collections::HashSet;
use std::sync::Arc;

/// Checks a grammar without running its lexicon, and gives what could be built even if there are errors.
///
/// Directives and Prolog run only in a grammar with computed declarations, which need them. So the diagnostics lack
/// what only running shows, such as an unsatisfiable entry or a rule that nothing feeds.
pub fn analyse(inputs: &[Input], options: &Options, files: &dyn FileProvider) -> Analysis {
    with_deep_stack(options, || {
        if tdl::is_tdl(inputs, options.dialect) {
            let Compilation { grammar: open, diagnostics, sources, files, .. } = compile_tdl(inputs, options, files);
            return Analysis { diagnostics, sources, files, dialect: Dialect::Tdl, clauses: Vec::new(), open };
        }
        let ((clauses, open), loaded, diagnostics) = on_clauses(inputs, options, files, |unit, clauses| {
            let open = resolve(unit, clauses.clone()).map(|resolved| check(unit, resolved));
            (clauses, open)
        });
        Analysis { diagnostics, sources: loaded.sources, files: loaded.files, dialect: loaded.dialect, clauses, open }
    })
}

/// Runs every pass, and gives a grammar for the evaluator or the code generator unless there are errors.
///
/// ```
/// use aleg_front::{Input, Options, Overlay, compile_from};
///
/// let mut files = Overlay::default();
/// files.insert("g.pl", "bot sub [s, np, vp]. dogs ---> np. bark ---> vp. clause rule s ===> cat> np, cat> vp.");
/// let grammar = compile_from(&[Input::File("g.pl".into())], &Options::default(), &files).grammar.unwrap();
/// assert_eq!(grammar.session().parse(&["dogs", "bark"])?.parses().count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compile_from(inputs: &[Input], options: &Options, files: &dyn FileProvider) -> Compilation {
    with_deep_stack(options, || {
        if tdl::is_tdl(inputs, options.dialect) {
            let mut compiled = compile_tdl(inputs, options, files);
            compiled.grammar.take_if(|_| compiled.diagnostics.iter().any(Diagnostic::is_error));
            return compiled;
        }
        let (grammar, loaded, diagnostics) = on_clauses(inputs, options, files, |unit, clauses| {
            let resolved = resolve(unit, clauses)?;
            evaluate(unit, resolved).filter(|_| !unit.has_errors())
        });
        Compilation {
            grammar,
            diagnostics,
            sources: loaded.sources,
            files: loaded.files,
            missing_files: loaded.missing_files,
        }
    })
}

/// [`compile_from`] the files on disk.
pub fn compile(inputs: &[Input], options: &Options) -> Compilation {
    compile_from(inputs, options, &Disk)
}

/// TDL has nothing to run, so both phases are one. There may be a grammar even if there are errors.
fn compile_tdl(inputs: &[Input], options: &Options, files: &dyn FileProvider) -> Compilation {
    let mut unit = TdlUnit::new(options, files);
    let grammar = tdl::compile(&mut unit, inputs);
    put_in_order(&mut unit.diagnostics);
    Compilation {
        grammar,
        diagnostics: unit.diagnostics,
        sources: unit.sources,
        files: unit.files,
        missing_files: unit.missing_files,
    }
}

/// Sorts diagnostics, and drops those that repeat another.
fn put_in_order(diagnostics: &mut Vec<Diagnostic>) {
    let mut seen = HashSet::new();
    diagnostics.retain(|diagnostic| seen.insert((diagnostic.code, diagnostic.span, diagnostic.message.clone())));
    diagnostics.sort_by_key(report::rank);
}

/// Loads a grammar, runs `passes` on its clauses, and puts the diagnostics in order.
fn on_clauses<T>(
    inputs: &[Input],
    options: &Options,
    files: &dyn FileProvider,
    passes: impl Fn(&mut CompileUnit, Vec<SourceTerm>) -> T,
) -> (T, Loaded, Vec<Diagnostic>) {
    let new_engine: load::NewEngine = &|| Box::new(Follower::new(options));
    let read = || {
        let mut diagnostics = Vec::new();
        (load::load(inputs, files, new_engine, options.dialect, options.limits.nesting, &mut diagnostics), diagnostics)
    };
    let (mut loaded, diagnostics) = read();
    // A declaration that could not be read would leave its types looking misspelt.
    let is_whole = loaded.tdl_signature.is_none()
        && diagnostics.iter().all(|diagnostic| diagnostic.code.severity() != Severity::Error);
    let misspellings = if is_whole && !options.skips_suspects {
        signature::misspellings(&loaded.clauses, loaded.signature_source())
    } else {
        Vec::new()
    };
    let (outcome, mut diagnostics) = attempt(&mut loaded, diagnostics, options, &Repairs::default(), &passes);
    lints::fold_effects(&mut diagnostics, &misspellings, &|repairs| {
        let (mut loaded, diagnostics) = read();
        attempt(&mut loaded, diagnostics, options, repairs, &passes).1
    });
    lints::blame_unused_types(&mut diagnostics, &loaded.sources);
    diagnostics.sort_by_key(report::rank);
    (outcome, loaded, diagnostics)
}

/// Runs `passes` on the clauses of `loaded`, and adds their diagnostics to the loader's.
fn attempt<T>(
    loaded: &mut Loaded,
    mut diagnostics: Vec<Diagnostic>,
    options: &Options,
    repairs: &Repairs,
    passes: impl Fn(&mut CompileUnit, Vec<SourceTerm>) -> T,
) -> (T, Vec<Diagnostic>) {
    let mut clauses = std::mem::take(&mut loaded.clauses);
    clauses.retain(|clause| !repairs.leaves_out(clause.span));
    let unread = lints::Unread::new(&diagnostics, &clauses, &loaded.sources);
    let mut directives = Directives::default();
    diagnostics.extend(loaded.directives.iter().filter_map(|goal| trale::directives::add(&mut directives, goal).err()));
    let mut unit = CompileUnit { options, loaded, repairs, directives, diagnostics };
    let outcome = passes(&mut unit, clauses);

    let mut diagnostics = unit.diagnostics;
    diagnostics.retain(|diagnostic| !unread.may_explain(diagnostic));
    put_in_order(&mut diagnostics);
    (outcome, diagnostics)
}

/// What both phases go on from.
struct Resolved {
    declarations: Declarations,
    extensions: Extensions,
    /// The grammar with all its logic, but no lexicon or empty categories yet.
    open: Grammar,
}

/// From clauses to the program. `None` if the signature has errors.
fn resolve(unit: &mut CompileUnit, clauses: Vec<SourceTerm>) -> Option<Resolved> {
    let loaded = unit.loaded;
    lints::written(unit, &clauses);
    let mut clauses = computed::expand(unit, clauses, signature::is_declaration, &Hierarchy::default());
    if let Some(files) = &loaded.tdl_signature {
        let types = tdl::type_declarations(files, &loaded.sources, unit.options.limits.nesting, &mut unit.diagnostics)?;
        signature::replace_types(&mut clauses, types, &mut unit.diagnostics);
    }
    let signature =
        signature::build(&clauses, loaded.signature_source(), &unit.repairs.spellings, &mut unit.diagnostics)?;
    let clauses = computed::expand(unit, clauses, declarations::is_declaration, &signature.hierarchy);
    let (mut declarations, extensions) = match loaded.dialect {
        Dialect::Trale => trale::sort(clauses, &mut unit.diagnostics),
        _ => (Declarations::sort(clauses, &mut unit.diagnostics), Extensions::default()),
    };
    blocks::apply(&mut unit.directives, &mut declarations);
    let open = program::build(unit, &declarations, &extensions, signature);
    Some(Resolved { declarations, extensions, open })
}

/// The rest of the static phase.
fn check(unit: &mut CompileUnit, Resolved { declarations, extensions, open }: Resolved) -> Grammar {
    program::descriptions::check(unit, &declarations, &open);
    lints::resolved(unit, &declarations, &extensions, &open);
    open
}

/// The evaluating phase. After an error it only checks.
fn evaluate(unit: &mut CompileUnit, Resolved { mut declarations, extensions, open }: Resolved) -> Option<Grammar> {
    let mut machine = open.machine();
    if unit.repairs.is_trial() {
        machine.host.output = Box::new(|_| ());
    }
    let mut settings = open.tables().settings.clone();
    hiding::apply(unit, &open.tables().signature, &mut settings);
    directives::run(unit, &declarations, &mut machine);
    let EvaluatedLexicon { entries, applied, history, unsatisfiable } =
        entries::lexicon(unit, &declarations, &mut machine);
    let empties = entries::empty_categories(unit, &declarations, &mut machine);
    lints::resolved(unit, &declarations, &extensions, &open);
    if unit.has_errors() {
        return None;
    }
    lints::dead_rules(unit, &open, &entries, &applied, &empties);
    let closures = entries::close_empties(unit, &declarations, &empties, &mut machine)?;
    let database = ale_eval::database(&mut machine);
    let labels = entries::node_labels(unit, &declarations, &mut machine);
    let keys = semantic_index::keys(&declarations, &entries, &mut machine);
    let lexicon = Arc::new(Lexicon::new(&entries, &keys));
    let archive = Opaque::new(Archive {
        sources: unit.loaded.sources.clone(),
        declarations: std::mem::take(&mut declarations.written),
        unsatisfiable,
        labels,
        history,
        lacks_source: false,
    });
    let grammar = Grammar::new(Tables { settings, lexicon, closures, database, archive, ..open.tables().clone() });
    Some(plan::add(unit, &declarations, &grammar))
}
