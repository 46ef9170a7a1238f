//! Writing. Every stream is the machine's output.

use super::PrologMachine;
use super::errors::{outside, raise};
use super::text::{Spelling, character, give_spelled};
use ale_core::store::{Cells, Ref, Value};
use ale_syntax::{Operators, SourceTerm, SourceTermKind, Span, to_term, write_term};

/// How a term is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quoting {
    Plain,
    Quoted,
    /// Quoted, and with `'$VAR'(N)` as it is.
    Canonical,
}

/// Replaces each `'$VAR'(N)` by a variable called `A`, `B` and so on.
pub(super) fn name_variables(term: &mut SourceTerm) {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if let Some(&[SourceTerm { kind: SourceTermKind::Int(number @ 0..), .. }]) = term.args("$VAR") {
            let letter = char::from(b'A' + (number % 26) as u8);
            let name = if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) };
            term.kind = SourceTermKind::Var(name.into());
        }
        match &mut term.kind {
            SourceTermKind::Compound(_, args) => pending.extend(args),
            SourceTermKind::List(items, tail) => pending.extend(items.iter_mut().chain(tail.as_deref_mut())),
            _ => {}
        }
    }
}

pub(super) fn show(machine: &mut PrologMachine, term: Ref, style: Quoting) -> Option<String> {
    match machine.value(term) {
        Value::Atom(atom) if style == Quoting::Plain => return Some(machine.atom_name(atom).to_owned()),
        Value::Int(value) => return Some(value.to_string()),
        _ => {}
    }
    let mut term = to_term(machine, &**machine.tables(), term, Span::default());
    if style != Quoting::Canonical {
        name_variables(&mut term);
    }
    let tables = machine.tables().clone();
    written(machine, &term, tables.operators.get(), style != Quoting::Plain)
}

/// A term's text, within the limits.
pub(super) fn written(
    machine: &mut PrologMachine,
    term: &SourceTerm,
    operators: &Operators,
    quoted: bool,
) -> Option<String> {
    // A long atom that occurs many times is small in the store but not on the page.
    let bytes: usize = term.subterms().map(|part| part.functor().map_or(0, |(name, _)| name.len()) + 2).sum();
    machine.room_for(bytes / 2)?;
    machine.charge(bytes);
    Some(write_term(term, operators, quoted))
}

/// The column after `text`, when it starts in `column`.
pub(super) fn column_after(column: usize, text: &str) -> usize {
    text.rsplit_once('\n').map_or_else(|| column + text.chars().count(), |(_, last)| last.chars().count())
}

pub(super) fn emit(machine: &mut PrologMachine, text: &str) -> Option<()> {
    /// What a write costs in inferences, so that an endless loop that writes ends about as soon as any other.
    const UNITS_PER_WRITE: usize = 64;
    machine.state.column = column_after(machine.state.column, text);
    machine.charge(UNITS_PER_WRITE + text.len());
    let Some(capture) = machine.state.captures.last_mut() else {
        (machine.host.output)(text);
        return Some(());
    };
    capture.text.push_str(text);
    machine.hold(text.len());
    machine.room_for(0)
}

/// Output that goes to a term.
pub(super) struct CapturedText {
    text: String,
    /// The column of the output that it interrupts.
    outer_column: usize,
}

/// `'$begin_capture'`.
pub(super) fn begin_capture(machine: &mut PrologMachine, _: &[Ref]) -> Option<()> {
    let outer_column = std::mem::take(&mut machine.state.column);
    machine.state.captures.push(CapturedText { text: String::new(), outer_column });
    Some(())
}

/// `'$end_capture'(-Codes)`.
pub(super) fn end_capture(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let CapturedText { text, outer_column } = machine.state.captures.pop()?;
    machine.state.column = outer_column;
    machine.release(text.len());
    give_spelled(machine, args[0], &text, Spelling::Codes)
}

/// Checks the name of a stream.
pub(super) fn stream(machine: &mut PrologMachine, term: Ref) -> Option<()> {
    match machine.value(term) {
        Value::Atom(name) if matches!(machine.atom_name(name), "user_output" | "user_error" | "user") => Some(()),
        Value::Var(_) | Value::Atom(_) => {
            machine.need_atom(term)?;
            raise(machine, "existence_error", &["stream"], Some(term))
        }
        _ => outside(machine, "stream_or_alias", term),
    }
}

/// The last argument, after checking the stream if one comes before it.
fn subject(machine: &mut PrologMachine, args: &[Ref]) -> Option<Ref> {
    match *args {
        [name, subject] => stream(machine, name).map(|()| subject),
        _ => Some(args[0]),
    }
}

pub(super) fn write(machine: &mut PrologMachine, args: &[Ref], style: Quoting, end: &str) -> Option<()> {
    let term = subject(machine, args)?;
    let text = show(machine, term, style)? + end;
    emit(machine, &text)
}

pub(super) fn put(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let term = subject(machine, args)?;
    let c = character(machine, term)?;
    emit(machine, c.encode_utf8(&mut [0; 4]))
}

pub(super) fn tab(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let term = subject(machine, args)?;
    let count = super::arithmetic::evaluate(machine, term)?.build(machine);
    let count = usize::try_from(machine.need_integer(count)?).unwrap_or(0);
    machine.room_for(count / 4)?;
    emit(machine, &" ".repeat(count))
}
