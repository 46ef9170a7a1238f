//! Where a node's type came from, in a form that can be shown as labels.

use ale_core::signature::{FeatureId, Signature};
use ale_core::store::TypeId;
use ale_syntax::{Name, Span};
use std::rc::Rc;

/// How many labels one side of a clash gets. A longer chain is shown by its ends.
const LONGEST_CHAIN: usize = 4;

/// One step in the explanation of a type.
pub(super) enum Why {
    /// The type was written.
    Written(TypeId),
    /// The feature was written, and needs the type that introduces it.
    Feature(FeatureId),
    /// The node is the value of this feature at this type.
    Restriction(TypeId, FeatureId),
    /// A Prolog term was written.
    SourceTerm,
    /// What comes before is in the expansion of this macro.
    Macro(Name),
    /// What comes before is in the constraint on this type.
    Constraint(TypeId),
}

/// A step, and the step that led to it.
pub(super) struct Reason {
    why: Why,
    span: Span,
    outer: Provenance,
}

/// A chain of steps, the most immediate first.
#[derive(Clone, Default)]
pub(super) struct Provenance(Option<Rc<Reason>>);

pub(super) fn type_name(signature: &Signature, ty: TypeId) -> &str {
    if ty == TypeId::ATOM { "a_ _" } else { &signature[ty].name }
}

/// The most general type, at or above `ty`, that restricts `feature` as `ty` does.
fn restrictor(signature: &Signature, mut ty: TypeId, feature: FeatureId) -> TypeId {
    let value = signature.restriction(ty, feature);
    while let Some(&parent) = signature[ty].parents.iter().find(|&&up| signature.restriction(up, feature) == value) {
        ty = parent;
    }
    ty
}

impl Provenance {
    /// This chain with a more immediate step.
    pub(super) fn then(&self, why: Why, span: Span) -> Self {
        Self(Some(Rc::new(Reason { why, span, outer: self.clone() })))
    }

    /// A label for each step that was written somewhere. `term` names what a [`Why::Term`] stands for.
    pub(super) fn labels(&self, signature: &Signature, term: &str) -> Vec<(Span, String)> {
        let name = |ty| type_name(signature, ty);
        let mut labels: Vec<(Span, String)> = Vec::new();
        for Reason { why, span, .. } in std::iter::successors(self.0.as_deref(), |step| step.outer.0.as_deref()) {
            let encloses = |inner: Span| inner.file == span.file && span.start <= inner.start && inner.end <= span.end;
            let label = match *why {
                Why::Written(ty) => (*span, format!("`{}` comes from here", name(ty))),
                Why::SourceTerm => (*span, format!("`{term}` comes from here")),
                Why::Feature(FeatureId::TERM) => (*span, "this is an atom".into()),
                Why::Feature(feature) => {
                    let info = &signature[feature];
                    (*span, format!("`{}` is a feature of `{}`", info.name, name(info.introducer)))
                }
                Why::Restriction(owner, feature) => {
                    let owner = restrictor(signature, owner, feature);
                    let info = &signature[feature];
                    let value = name(signature.restriction(owner, feature).unwrap_or(TypeId::BOT));
                    let text = format!("the signature restricts `{}` of `{}` to `{value}`", info.name, name(owner));
                    (if owner == info.introducer { info.span } else { signature[owner].span }, text)
                }
                // The mistake is in an argument, so the macro adds nothing to the explanation.
                Why::Macro(_) if labels.last().is_some_and(|&(last, _)| encloses(last)) => continue,
                Why::Macro(ref name) => (*span, format!("through this call of the macro `{name}`")),
                Why::Constraint(ty) => {
                    if let Some((span, text)) = labels.last_mut()
                        && span.is_known()
                    {
                        *text += &format!(", in the constraint on `{}`", name(ty));
                    }
                    continue;
                }
            };
            labels.push(label);
        }
        labels.retain(|(span, _)| span.is_known());
        if labels.len() > LONGEST_CHAIN {
            labels.drain(LONGEST_CHAIN - 1..labels.len() - 1);
        }
        labels
    }
}
