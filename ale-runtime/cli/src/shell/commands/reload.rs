//! Loading the grammar again.

use super::Invocation;
use crate::shell::answers::{Response, Successes};
use crate::shell::state::Reload;
use crate::shell::terms::atom;
use crate::shell::{Interruption, Shell};
use ale_api::Grammar;
use ale_api::text::Style;
use ale_eval::SharedDatabase;
use std::path::{Path, PathBuf};

/// The style for the grammar `new`, in which what the user hid or unhid under `old` stays so.
fn carried_over(style: &Style, old: &Grammar, new: &Grammar) -> Style {
    let (declared_style, has_meanings) = (Style::new(old), new.has_meanings());
    let declared = &declared_style.hidden_features;
    let mut carried = Style::new(new);
    let [old, new] = [old, new].map(|grammar| &grammar.tables().signature);
    let was_unhidden = |feature| declared.contains(&feature) && !style.hidden_features.contains(&feature);
    carried.hidden_features.retain(|&feature| !old.feature_named(&new[feature].name).is_some_and(was_unhidden));
    let hidden = style.hidden_features.iter().filter(|feature| !declared.contains(feature));
    carried.hidden_features.extend(hidden.filter_map(|&feature| new.feature_named(&old[feature].name)));
    carried.hidden_types.extend(style.hidden_types.iter().filter_map(|&ty| new.type_named(&old[ty].name)));
    if style.residue != declared_style.residue {
        carried.residue = style.residue;
    }
    if style.sparse != declared_style.sparse {
        carried.sparse = style.sparse;
    }
    if has_meanings && style.meanings != declared_style.meanings {
        carried.meanings = style.meanings;
    }
    carried.most_bytes = style.most_bytes;
    carried
}

/// Whether `file`, whose name can lack `.pl`, is one of the grammar's.
fn is_part_of(grammar: &Grammar, file: &Path) -> bool {
    let found = [file.to_owned(), file.with_extension("pl")].into_iter().find(|path| path.is_file());
    let Some(file) = found.and_then(|path| path.canonicalize().ok()) else { return false };
    grammar
        .archive()
        .sources
        .iter()
        .any(|source| Path::new(&*source.path).canonicalize().is_ok_and(|path| path == file))
}

/// TRALE's `c`. A grammar that has a `theory.pl` of its own is reloaded, wherever that is.
pub(super) fn compile_theory(shell: &Shell, _: &Invocation) -> Response {
    const THEORY: &str = "theory.pl";
    let has_own = shell.grammar().archive().sources.iter().any(|source| Path::new(&*source.path).ends_with(THEORY));
    let file = (!has_own && Path::new(THEORY).is_file()).then(|| atom(THEORY));
    compile_gram(shell, &Invocation { name: "compile_gram", args: file.as_slice(), structure: None })
}

/// Replaces the grammar, unless the new one has errors.
pub(super) fn compile_gram(shell: &Shell, call: &Invocation) -> Response {
    shell.require_top_level(call.name)?;
    let before = shell.loaded.with(|loaded| loaded.reload.clone());
    let mut reload = Reload { subsumption: shell.settings.with(|settings| settings.subsumption), ..before.clone() };
    if !call.args.is_empty() {
        let files: Vec<PathBuf> = call.constants(0)?.iter().map(|name| PathBuf::from(&**name)).collect();
        let grammar = shell.grammar();
        let new_files = files.iter().filter(|file| !is_part_of(&grammar, file));
        // A new signature leaves nothing of the old grammar standing; a later stage builds on what there is.
        if call.name.ends_with("compile_gram") || (call.name == "compile_sig" && new_files.clone().next().is_some()) {
            reload.files = files;
            reload.added.clear();
        } else {
            reload.added.extend(new_files.cloned());
        }
    }
    let compiled = shell.loaded.with(|loaded| match &loaded.reloader {
        Some(reloader) => reloader(&reload).ok_or("the grammar is left as it was"),
        None => Err("this program's grammar is compiled in; `aleg shell -g FILE` can reload one"),
    });
    let grammar = compiled.map_err(|message| Interruption::Mistake(message.into()))?;
    let old = shell.grammar();
    shell.settings.with(|settings| {
        settings.style = carried_over(&settings.style, &old, &grammar);
        settings.subsumption |= grammar.tables().settings.subsumption;
        if reload.files != before.files {
            settings.controls.breakpoints.clear();
        }
    });
    shell.latest.with(|latest| latest.machine = None);
    shell.loaded.with(|loaded| {
        loaded.reload = reload;
        loaded.database = SharedDatabase::default();
    });
    shell.set_grammar(grammar);
    Ok(Successes::yes())
}
