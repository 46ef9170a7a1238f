//! The part of a grammar that has no errors.

use super::rename::apply;
use super::symbol::{Replacement, span_of};
use super::text::dialect_of;
use super::{prolog, tdl};
use crate::files::Overlay;
use ale_syntax::{Code, Diagnostic, Dialect, Source};
use std::ops::Range;

/// `files` without the declarations that have errors, or `None` if there is none to leave out.
///
/// An editor can show what the rest compiles to. That may have errors in turn, where it needs what is gone. A definition
/// of TDL first keeps its supertypes. Spans of the result do not fit the original.
///
/// ```
/// use aleg_front::{Dialect, Input, Options, Overlay, compile_from, without_errors};
///
/// let mut files = Overlay::default();
/// files.insert("g.pl", "bot sub [noun].  cat ---> (noun.  dog ---> noun.");
/// let compile = |files: &Overlay| compile_from(&[Input::File("g.pl".into())], &Options::default(), files);
/// let broken = compile(&files);
/// let rest = without_errors(&files, &broken.diagnostics, &broken.sources, Dialect::Ale).unwrap();
/// assert!(compile(&rest).grammar.unwrap().words().eq(["dog"]));
/// ```
pub fn without_errors(
    files: &Overlay,
    diagnostics: &[Diagnostic],
    sources: &[Source],
    dialect: Dialect,
) -> Option<Overlay> {
    let mut rest = None;
    for (file, source) in (0..).zip(sources) {
        let errors = diagnostics.iter().filter(|it| it.is_error() && it.span.is_known() && it.span.file == file);
        let errors: Vec<&Diagnostic> = errors.collect();
        if errors.is_empty() || crate::signature::is_signature_file(&source.text) {
            continue;
        }
        let dialect = dialect_of(source, dialect);
        let is_tdl = dialect == Dialect::Tdl;
        let statements = if is_tdl { tdl::statements(&source.text) } else { prolog::statements(&source.text) };
        let mut wrong: Vec<usize> =
            errors.iter().map(|error| culprit(error, &source.text, &statements, dialect)).collect();
        wrong.sort_unstable();
        wrong.dedup();
        let cut = |position: usize| {
            let written = &source.text[statements[position].clone()];
            let head = is_tdl.then(|| tdl::head_alone(written)).filter(|head| head != written);
            Replacement { span: span_of(file, statements[position].clone()), text: head.unwrap_or_default() }
        };
        let cuts: Vec<Replacement> = wrong.into_iter().map(cut).collect();
        rest.get_or_insert_with(|| files.clone()).insert(&*source.path, apply(&source.text, &cuts));
    }
    rest
}

/// The position of the statement that has caused an error.
fn culprit(error: &Diagnostic, text: &str, statements: &[Range<usize>], dialect: Dialect) -> usize {
    let offset = error.span.start as usize;
    let position = statements.partition_point(|statement| statement.end <= offset).min(statements.len() - 1);
    // The reader of TDL notices an unfinished definition only at the head of the next.
    let is_operator = |rest: &str| [":=", ":<", ":+"].iter().any(|operator| rest.starts_with(operator));
    let is_at_head = offset == statements[position].start || text.get(offset..).is_some_and(is_operator);
    let is_late = dialect == Dialect::Tdl && is_at_head && matches!(error.code, Code::Syntax | Code::UnbalancedBracket);
    position.saturating_sub(usize::from(is_late))
}
