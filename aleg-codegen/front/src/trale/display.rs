//! `hidden_feat`, `<<<` and `>>>`: which features are shown, and in what order.

use super::Extensions;
use ale_core::signature::{FeatureId, Signature};
use ale_syntax::{Code, Diagnostic, Name, SourceTerm, nearest};

/// Lists `feature` after all that must come before it. In a cycle, the demand that closes it is ignored.
fn place(feature: FeatureId, before: &mut [Option<Vec<FeatureId>>], order: &mut Vec<FeatureId>) {
    if let Some(earlier) = before[feature.index()].take() {
        for earlier in earlier {
            place(earlier, before, order);
        }
        order.push(feature);
    }
}

/// The hidden features, and all the features in order unless nothing is said about that.
pub(crate) fn read(
    extensions: &Extensions,
    signature: &Signature,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Name>, Vec<Name>) {
    let mut feature = |term: &SourceTerm| {
        let name = term.constant().unwrap_or_else(|| "_".into());
        signature.feature_named(&name).or_else(|| {
            let message = format!("`{name}` is not a feature, so this has no effect");
            let mut note = Diagnostic::new(Code::UnknownDisplayFeature, term.span, message);
            let near = nearest(&name, signature.features[1..].iter().map(|info| &*info.name));
            note.help.extend(near.map(|near| format!("did you mean `{near}`?")));
            diagnostics.push(note);
            None
        })
    };
    let mut hidden = Vec::new();
    let mut first = Vec::new();
    let mut last = Vec::new();
    let mut pairs = Vec::new();
    for declaration in &extensions.display {
        match declaration.functor() {
            Some(("hidden_feat", [name])) => hidden.extend(feature(name)),
            Some((">>>", [name])) => first.extend(feature(name)),
            Some((_, [name])) => last.extend(feature(name)),
            Some((_, [earlier, later])) => pairs.extend(feature(earlier).zip(feature(later))),
            _ => {}
        }
    }
    let mut order = Vec::new();
    if first.len() + last.len() + pairs.len() > 0 {
        let mut before = vec![Some(Vec::new()); signature.features.len()];
        for (earlier, later) in pairs {
            before[later.index()].get_or_insert_default().push(earlier);
        }
        let mut rest: Vec<_> = (1..signature.features.len() as u32).map(FeatureId).collect();
        rest.retain(|feature| !last.contains(feature));
        rest.sort_by_key(|&feature| &signature[feature].name);
        for feature in [first, rest, last].concat() {
            place(feature, &mut before, &mut order);
        }
    }
    let names = |features: Vec<FeatureId>| features.into_iter().map(|it| signature[it].name.clone()).collect();
    (names(hidden), names(order))
}
