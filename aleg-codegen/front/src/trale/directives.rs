//! TRALE's directives: `ale_flag(Name, Old, New)` and `tree_extensions`.

use crate::common::Directives;
use ale_api::interface::{flag_default, trale_flags};
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, nearest};

/// Takes one directive, of either dialect.
pub(crate) fn add(to: &mut Directives, directive: &SourceTerm) -> Result<(), Diagnostic> {
    match directive.functor() {
        Some(("ale_flag", [flag, _, value])) => set_flag(to, flag, value)?,
        Some(("tree_extensions", [])) => to.tree_extensions = true,
        _ => crate::ale::directives::add(to, directive)?,
    }
    Ok(())
}

fn set_flag(directives: &mut Directives, flag: &SourceTerm, value: &SourceTerm) -> Result<(), Diagnostic> {
    let name = flag.constant().unwrap_or_else(|| "_".into());
    let ignored = |term: &SourceTerm, why: String| Diagnostic::new(Code::IgnoredFlag, term.span, why);
    let switch = || match value.functor() {
        Some((state @ ("on" | "off"), [])) => Ok(state == "on"),
        _ => Err(ignored(value, format!("this value is ignored, as `{name}` is either `on` or `off`"))),
    };
    match &*name {
        _ if matches!(value.kind, SourceTermKind::Var(_)) => return Ok(()),
        "subtypecover" => directives.subtype_covering = Some(switch()?),
        "subtest" => directives.subsumption = switch()?,
        "sparseoutput" => _ = switch()?,
        "edgelimit" if value.is_atom("inf") => {}
        "edgelimit" => return Err(ignored(flag, "`edgelimit` is ignored".into()).help("set it with --max-edges")),
        // The others affect only the shell, or TRALE's speed and way of compiling.
        name if flag_default(name).is_some() => {}
        name => {
            let mut warning = ignored(flag, format!("the unknown flag `{name}` is ignored"));
            let near = nearest(name, trale_flags().map(|(known, _)| known));
            warning.help.extend(near.map(|near| format!("did you mean `{near}`?")));
            return Err(warning);
        }
    }
    directives.flags.extend(value.constant().map(|value| (name, value)));
    Ok(())
}
