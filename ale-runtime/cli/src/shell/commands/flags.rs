//! TRALE's flags, and its switches for meanings.

use super::Invocation;
use crate::shell::answers::{Response, Successes};
use crate::shell::state::ShellSettings;
use crate::shell::terms::{atom, variable};
use crate::shell::{Interruption, Shell};
use ale_api::interface::trale_flags;
use ale_api::mrs::MeaningCode;
use ale_api::text::Scoping;
use ale_syntax::{Name, SourceTerm, SourceTermKind, nearest};

/// A flag that is one of the shell's switches, with its values for off and on.
fn switch<'a>(settings: &'a mut ShellSettings, name: &str) -> Option<(&'a mut bool, [&'static str; 2])> {
    match name {
        "residue" => Some((&mut settings.style.residue, ["hide", "show"])),
        "sparseoutput" => Some((&mut settings.style.sparse, ["off", "on"])),
        "subtest" => Some((&mut settings.subsumption, ["off", "on"])),
        "interp" => Some((&mut settings.interp, ["off", "on"])),
        _ => None,
    }
}

fn set(shell: &Shell, name: Name, value: Name) -> Result<(), Interruption> {
    let wrong = |values: &str| Err(Interruption::Mistake(format!("the flag `{name}` is {values}")));
    match &*name {
        "another" if !matches!(&*value, "query" | "autoconfirm" | "inf") && value.parse::<u64>().is_err() => {
            return wrong("`query`, `autoconfirm`, `inf` or a number");
        }
        "subtypecover" => shell.console.say("\nnote: this flag has its effect only as a directive of the grammar\n"),
        "edgelimit" if &*value != "inf" => shell.console.say("\nnote: this flag is ignored; use --max-edges\n"),
        _ => {}
    }
    shell.settings.with(|settings| {
        match switch(settings, &name) {
            Some((flag, [off, on])) if [off, on].contains(&&*value) => *flag = *value == *on,
            Some((_, [off, on])) => return wrong(&format!("`{off}` or `{on}`")),
            None => settings.flags.push((name.clone(), value)),
        }
        Ok(())
    })
}

/// The value of a flag that is not known. Each release of TRALE adds some, so one can be set, as by a directive.
fn unknown_flag(shell: &Shell, call: &Invocation, name: &str) -> Result<Name, Interruption> {
    let known = || trale_flags().map(|(known, _)| known);
    if call.args.len() == 2 || nearest(name, known()).is_some() {
        return Err(Interruption::unknown("flag", name, known()));
    }
    shell.console.say(&format!("\nnote: the unknown flag `{name}` has no effect\n"));
    Ok("off".into())
}

/// `ale_flag/2` and `ale_flag/3`.
pub(super) fn ale_flag(shell: &Shell, call: &Invocation) -> Response {
    let name = call.constant(0)?;
    let switched =
        shell.settings.with(|settings| switch(settings, &name).map(|(flag, values)| values[usize::from(*flag)].into()));
    let old: Name = switched.or_else(|| shell.flag(&name)).map_or_else(|| unknown_flag(shell, call, &name), Ok)?;
    let old_variable = variable(&call.args[1]);
    if old_variable.is_none() && call.args[1].constant().as_ref() != Some(&old) {
        return Ok(Successes::None);
    }
    if call.args.get(2).is_some_and(|new| old_variable.is_none() || old_variable != variable(new)) {
        set(shell, name, call.constant(2)?)?;
    }
    let number = |number| SourceTerm { kind: SourceTermKind::Int(number), span: call.args[1].span };
    Ok(Successes::binding(1, [old.parse().map_or_else(|_| atom(&old), number)]))
}

/// `mrs`, `display_mrs`, `scope_mrs` and their opposites.
pub(super) fn meanings(shell: &Shell, call: &Invocation) -> Response {
    let is_on = !call.name.starts_with("no");
    if is_on {
        MeaningCode::of(&shell.grammar())?;
    }
    shell.settings.with(|settings| {
        let style = &mut settings.style.meanings;
        if call.name.ends_with("scope_mrs") {
            style.scoping = if is_on { Scoping::Scopable } else { Scoping::Off };
        } else {
            style.shows_mrs = is_on;
        }
    });
    Ok(Successes::yes())
}
