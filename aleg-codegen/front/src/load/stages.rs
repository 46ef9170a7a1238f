//! Grammars that drive ALE themselves: they consult its source, and then call `compile_sig(File)` and the like.

use super::directives::{file_name, goals_in};
use super::{Loader, is_declaration};
use crate::signature::declares_type;
use ale_syntax::{Code, Diagnostic, Name, SourceTerm, Span};
use std::collections::HashMap;
use std::path::PathBuf;

/// What can follow `compile_` in the name of one of ALE's commands.
const STAGES: &str = "gram sig sub_type unify_type approp extensional fun cons logic mgsat add_to_type featval u \
                      subsume dcs grammar lex_rules lex rules generate";
/// Predicates that ALE defines and a grammar has no reason to.
const ALE_PREDICATES: &[&str] = &["compile_gram", "compile_sig", "compile_lex", "compile_rules", "compile_dcs"];

/// The arguments of a call of one of the stages: none, or a file.
pub(super) fn stage_arguments(goal: &SourceTerm) -> Option<&[SourceTerm]> {
    let (name, args) = goal.functor().filter(|(_, args)| args.len() <= 1)?;
    let stage = name.strip_prefix('d').unwrap_or(name).strip_prefix("compile_")?;
    STAGES.split(' ').any(|known| known == stage).then_some(args)
}

/// Whether `text` is the source of ALE: it defines several of the stages, or one under ALE's own title.
pub(super) fn is_ale_source(text: &str) -> bool {
    let defines = |name: &&&str| {
        let starts = text.match_indices(**name).filter(|&(at, _)| at == 0 || text[..at].ends_with('\n'));
        let mut rests = starts.filter_map(|(at, _)| text[at + name.len()..].lines().next());
        rests.any(|rest| rest.starts_with(['(', ' ', ':']) && rest.contains(":-"))
    };
    let defined = if text.contains("compile_") { ALE_PREDICATES.iter().filter(defines).count() } else { 0 };
    defined > 1 || (defined == 1 && text.contains("Attribute Logic Engine"))
}

/// A consulted file that does not exist.
pub(super) struct AbsentFile {
    pub path: PathBuf,
    /// The index of its error among the loader's diagnostics.
    pub error: usize,
}

/// What has been seen of ALE and its stages.
#[derive(Default)]
pub(super) struct Staging {
    pub has_read_ale: bool,
    pub absent: Vec<AbsentFile>,
    has_run: bool,
    /// The file that each stage was first given.
    files: HashMap<String, SourceTerm>,
}

fn is_named_like_ale(file: &AbsentFile) -> bool {
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    stem.split(|c: char| !c.is_alphabetic()).any(|word| word == "ale" || word == "trale")
}

impl Loader<'_> {
    /// Notes a call of a stage, and warns if ALE would forget what an earlier call loaded.
    pub(super) fn note_stage(&mut self, goal: &SourceTerm) {
        self.staging.has_run = true;
        let Some((stage, [file])) = goal.functor() else { return };
        let first = self.staging.files.entry(stage.into()).or_insert_with(|| file.clone());
        let stem = |file| file_name(file).map(|path| path.with_extension(""));
        if stem(first) != stem(file) {
            let message = format!("`{stage}` is given a second file, and the grammar is made of both");
            let warning = Diagnostic::new(Code::IgnoredDirective, file.span, message);
            self.diagnostics.push(warning.also(first.span, "ALE would forget this one"));
        }
    }

    /// When all is read: runs the clause that a user of ALE would now call, and forgives the absence of ALE itself.
    pub(super) fn finish_stages(&mut self) {
        let expects_ale = self.staging.has_read_ale || self.staging.absent.iter().any(is_named_like_ale);
        if self.staging.files.is_empty() && (expects_ale || !self.has_types()) {
            self.run_loading_clause();
        }
        if self.staging.has_run && !self.staging.has_read_ale {
            self.forgive_absent_ale();
        }
    }

    /// Whether the grammar has types, or will get them from a signature file. A clause that compiles is then a shortcut.
    fn has_types(&self) -> bool {
        let clauses = &self.loaded.clauses;
        self.loaded.signature_file.is_some()
            || clauses.iter().any(|clause| declares_type(clause) || clause.args::<1>("signature").is_some())
            || (clauses.iter().any(is_declaration) && self.default_signature().is_some())
    }

    fn run_loading_clause(&mut self) {
        let rules = || self.loaded.clauses.iter().filter_map(|clause| clause.args::<2>(":-"));
        let names_file = |goal: &SourceTerm| matches!(stage_arguments(goal), Some([file]) if file_name(file).is_some());
        let loaders = rules().filter(|[head, _]| head.constant().is_some() && self.leads_to(head, &names_file));
        let loaders: Vec<_> = loaders.collect();
        let called: Vec<Name> =
            loaders.iter().flat_map(|[_, body]| goals_in(body)).filter_map(SourceTerm::constant).collect();
        let mut outermost = loaders.iter().filter(|[head, _]| !called.iter().any(|name| head.is_atom(name)));
        let Some([head, body]) = outermost.next() else { return };
        let message = format!("the grammar is loaded as by calling `{}`", head.constant().unwrap_or_default());
        let others: Vec<Span> = outermost.map(|[head, _]| head.span).collect();
        let code = if others.is_empty() { Code::LoadedInStages } else { Code::IgnoredDirective };
        let mut report = Diagnostic::new(code, head.span, message);
        if let Some(&other) = others.first() {
            report = report.also(other, "this compiles files too, and is not called");
            report = report.help("call the one that is meant in a directive");
        }
        let body = body.clone();
        self.diagnostics.push(report);
        self.directive(&body);
    }

    /// The stages come from ALE, so a file that is missing before them is taken for it.
    fn forgive_absent_ale(&mut self) {
        let absent = &self.staging.absent;
        let by_name = absent.iter().find(|file| is_named_like_ale(file));
        // An error with help has found a file of a similar name.
        let unexplained = absent.first().filter(|file| self.diagnostics[file.error].help.is_empty());
        let Some(file) = by_name.or(unexplained) else { return };
        let error = &mut self.diagnostics[file.error];
        error.code = if by_name.is_some() { Code::LoadedInStages } else { Code::MissingHelperFile };
        error.help = vec!["it is taken to be ALE itself, which is not needed".into()];
    }
}
