//! `no_write_feat`, `no_write_type` and their opposites, as directives.

use crate::common::CompileUnit;
use ale_core::signature::Signature;
use ale_core::tables::Settings;
use ale_syntax::{Code, Diagnostic, Name, SourceTermKind, nearest};

/// Changes what `settings` hides by each such directive in turn.
pub(crate) fn apply(unit: &mut CompileUnit, signature: &Signature, settings: &mut Settings) {
    for directive in &unit.directives.hiding {
        let Some((command, args)) = directive.functor() else { continue };
        let (kind, hidden, all): (_, _, Vec<&Name>) = if command.contains("feat") {
            ("feature", &mut settings.hidden_features, signature.features[1..].iter().map(|it| &it.name).collect())
        } else {
            ("type", &mut settings.hidden_types, signature.types.iter().map(|it| &it.name).collect())
        };
        let named = args.first().filter(|arg| !matches!(arg.kind, SourceTermKind::Var(_)));
        let name = named.map(|arg| arg.constant().unwrap_or_else(|| arg.functor().unwrap_or_default().0.into()));
        let is_meant = |other: &Name| name.as_ref().is_none_or(|name| name == other);
        if let Some((arg, name)) = named.zip(name.as_ref()).filter(|(_, name)| !all.contains(name)) {
            let message = format!("`{name}` is not a {kind}, so this has no effect");
            let mut warning = Diagnostic::new(Code::IgnoredDirective, arg.span, message);
            let near = nearest(name, all.iter().map(|known| &***known));
            warning.help.extend(near.map(|near| format!("did you mean `{near}`?")));
            unit.diagnostics.push(warning);
        }
        hidden.retain(|other| !is_meant(other));
        if command.starts_with("no_") {
            hidden.extend(all.into_iter().filter(|other| is_meant(other)).cloned());
        }
    }
}
