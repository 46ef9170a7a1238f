//! Help for descriptions that are written as on paper.

use ale_core::signature::{FeatureId, Signature};
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, nearest, quote_atom};

/// Help for a term that stands for one of the `known` names, but has capitals or hyphens.
pub(super) fn name_help<'a>(term: &SourceTerm, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let capitals = "a name that starts with a capital letter is a variable";
    let (written, why) = match &term.kind {
        SourceTermKind::Var(name) => (name.to_string(), capitals),
        _ => (term.hyphenated()?, "a hyphen is an operator unless the name is in quotes"),
    };
    let known: Vec<&str> = known.collect();
    Some(match known.iter().copied().find(|name| *name == written).or_else(|| nearest(&written, known)) {
        Some(meant) => format!("did you mean `{}`? {why}", quote_atom(meant)),
        None => why.into(),
    })
}

/// Replaces the help of `mistakes`, which were found in the value of `feature`, if they come from a forgotten `a_`.
pub(super) fn suggest_atom(signature: &Signature, feature: FeatureId, mistakes: &mut [Diagnostic]) {
    let info = &signature[feature];
    if let [mistake] = mistakes
        && matches!(mistake.code, Code::UndefinedType | Code::IllFormedDescription)
        && signature.restriction(info.introducer, feature) == Some(TypeId::ATOM)
    {
        let quoted = mistake.message.split('`').nth(1).filter(|_| mistake.code == Code::UndefinedType);
        let value = quoted.map_or("...".into(), quote_atom);
        mistake.help = vec![format!("the value of `{0}` is an atom: write `{0}:(a_ {value})`", info.name)];
    }
}
