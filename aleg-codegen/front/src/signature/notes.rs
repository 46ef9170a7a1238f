//! Notes on what a signature leaves to defaults, one for each kind.

use super::declared::{ATOM, Declared, DeclaredType};
use super::listed;
use ale_syntax::{Code, Diagnostic, Span};

pub(super) fn report(declared: &Declared, diagnostics: &mut Vec<Diagnostic>) {
    let types = &declared.types[ATOM + 1..];
    let mut fold = |code, message: &str, applies: fn(&DeclaredType) -> bool| {
        let found = || types.iter().filter(|ty| applies(ty));
        let names = listed(found().map(|ty| &*ty.name));
        if let Some(first) = found().next() {
            diagnostics.push(Diagnostic::new(code, first.span(), format!("{message}: {names}")));
        }
    };
    fold(Code::AssumedMaximal, "assumed to have no subtypes", |ty| ty.sub_at.is_none());
    fold(Code::AssumedUnderBot, "assumed to be directly under `bot`", |ty| ty.parents.is_empty());
    fold(Code::UnaryBranch, "only one immediate subtype", |ty| ty.children.len() == 1);
    if types.is_empty() {
        diagnostics.push(Diagnostic::new(Code::NoTypes, Span::default(), "no types are declared"));
    } else if types.iter().all(|ty| ty.restrictions.is_empty()) {
        diagnostics.push(Diagnostic::new(Code::NoFeatures, Span::default(), "no features are introduced"));
    }
}
