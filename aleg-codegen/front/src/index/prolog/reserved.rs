//! The names that mean something to aleg itself in ALE and TRALE.

use super::ReadFile;
use crate::index::symbol::{Symbol, SymbolKind};
use SymbolKind::{Feature, Type};

/// Those that count in a grammar with these files.
pub(super) fn names(files: &[ReadFile]) -> Vec<Symbol> {
    let clauses = || files.iter().flat_map(|file| &file.clauses);
    let has = |wanted: &str| clauses().any(|clause| clause.functor().is_some_and(|(name, _)| name == wanted));
    let has_meanings = has("liszt_path");
    let groups = [
        (Type, "bot e_list ne_list a_", true),
        (Feature, "hd tl", true),
        (Feature, "phon", has("~~>") || has("##")),
        (Feature, "dtrs", has("##")),
        (Feature, "lbl pred predicate relname carg arg0 rstr body", has_meanings),
        (Type, "handle event index individual ref_ind ref ind qeq geq", has_meanings),
        (Feature, "harg", has_meanings && !has("sc_arg_feat")),
        (Feature, "larg", has_meanings && !has("outscoped_feat")),
    ];
    let in_force = groups.into_iter().filter(|(.., is_used)| *is_used);
    let symbols = in_force.flat_map(|(kind, names, _)| names.split(' ').map(move |name| Symbol::new(kind, name, 0)));
    symbols.chain([Symbol::new(SymbolKind::Prolog, "term_expansion", 2)]).collect()
}
