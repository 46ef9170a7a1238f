//! Atoms and numbers as text.

use super::PrologMachine;
use super::arithmetic::Numeric;
use super::errors::{expected, outside, raise, unbound, unrepresentable};
use super::support::BYTES_PER_UNIT;
use ale_core::store::{Cell, Cells, Ref, Value};
use ale_syntax::{Operators, SourceTerm, SourceTermKind, Span, read_term, write_term};

/// How a list spells a character.
#[derive(Clone, Copy)]
pub(super) enum Spelling {
    Codes,
    Chars,
    /// As `Chars`, but a digit is an integer.
    Letters,
}

/// What text is turned into.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Atom,
    Number,
    NumberOrAtom,
}

/// Appends the text of an atom or a number.
fn append(machine: &mut PrologMachine, text: &mut String, term: Ref) -> Option<()> {
    match machine.value(term) {
        Value::Atom(atom) => text.push_str(machine.atom_name(atom)),
        Value::Int(value) => text.push_str(&value.to_string()),
        Value::Float(value) => {
            let term = SourceTerm { kind: SourceTermKind::Float(value), span: Span::default() };
            text.push_str(&write_term(&term, &Operators::default(), false));
        }
        _ => return expected(machine, "atomic", term),
    }
    machine.room_for(text.len() / 2)
}

/// The text of an atom or a number.
pub(super) fn atomic_text(machine: &mut PrologMachine, term: Ref) -> Option<String> {
    if !matches!(machine.value(term), Value::Atom(_) | Value::Int(_) | Value::Float(_)) {
        return expected(machine, "atom", term);
    }
    let mut text = String::new();
    append(machine, &mut text, term)?;
    machine.charge(text.len() / BYTES_PER_UNIT);
    Some(text)
}

/// The character that a code or a one-character atom stands for.
pub(super) fn character(machine: &mut PrologMachine, term: Ref) -> Option<char> {
    match machine.value(term) {
        Value::Int(code) => {
            u32::try_from(code).ok().and_then(char::from_u32).or_else(|| unrepresentable(machine, "character_code"))
        }
        Value::Atom(atom) => machine.atom_name(atom).parse().ok().or_else(|| expected(machine, "character", term)),
        _ => expected(machine, "character", term),
    }
}

/// The text of a list of codes or of characters. Either is taken for the other, but a mixture is blamed on the elements
/// that `spelling` does not ask for.
fn spelled_text(machine: &mut PrologMachine, list: Ref, spelling: Spelling) -> Option<String> {
    let items = machine.need_list(list)?;
    let first = |is_kind: fn(Value) -> bool| items.iter().copied().find(|&item| is_kind(machine.value(item)));
    let code = first(|value| matches!(value, Value::Int(_)));
    let letter = first(|value| matches!(value, Value::Atom(_)));
    match (spelling, code.zip(letter)) {
        (Spelling::Chars, Some((code, _))) => expected(machine, "character", code),
        (Spelling::Codes, Some((_, letter))) => expected(machine, "integer", letter),
        _ => items.into_iter().map(|item| character(machine, item)).collect(),
    }
}

/// Whether a term is a list whose end and elements are all bound.
fn is_complete(machine: &mut PrologMachine, list: Ref) -> bool {
    let end = machine.skip_list(list).end;
    machine.get(end) == Cell::NIL
        && machine.need_list(list).is_some_and(|items| !items.into_iter().any(|item| machine.is_unbound(item)))
}

/// The text of an atom, a number, or a list of codes or characters.
pub(super) fn any_text(machine: &mut PrologMachine, term: Ref) -> Option<String> {
    let is_list = matches!(machine.follow(term).cell, Cell::PAIR | Cell::NIL);
    if is_list { spelled_text(machine, term, Spelling::Letters) } else { atomic_text(machine, term) }
}

pub(super) fn give_spelled(machine: &mut PrologMachine, list: Ref, text: &str, spelling: Spelling) -> Option<()> {
    machine.room_for(text.len() * 4)?;
    let cell = |c: char| match (spelling, c.to_digit(10)) {
        (Spelling::Codes, _) => Some(Cell::count(c.into())),
        (Spelling::Letters, Some(digit)) => Some(Cell::count(digit)),
        _ => machine.intern(c.encode_utf8(&mut [0; 4])).map(Cell::atom),
    };
    let items: Vec<Cell> = text.chars().map(cell).collect::<Option<_>>()?;
    machine.give_list(list, &items)
}

/// The code of the character that follows `0'`.
fn quoted_code(quoted: &str) -> Option<u64> {
    if let Ok(plain) = quoted.parse::<char>() {
        return Some(plain.into());
    }
    let literal = format!("0'{quoted}");
    let term = read_term(&literal, &Operators::default(), 1).ok()?;
    let SourceTermKind::Int(code) = term.kind else { return None };
    u64::try_from(code).ok().filter(|_| term.span.end as usize == literal.len())
}

/// The number that `text` spells in Prolog's syntax, with any sign.
fn parse_number(text: &str) -> Option<Numeric> {
    let body = text.strip_prefix(['-', '+']).unwrap_or(text);
    let signed = |value: u64| i64::try_from(i128::from(value) * if text.starts_with('-') { -1 } else { 1 }).ok();
    let in_radix = |digits: &str, radix| {
        digits.chars().all(|c| c.is_digit(radix)).then(|| signed(u64::from_str_radix(digits, radix).ok()?))?
    };
    let value = match (body.split_at_checked(2), body.split_once('\'')) {
        (Some(("0x", digits)), _) => in_radix(digits, 16),
        (Some(("0o", digits)), _) => in_radix(digits, 8),
        (Some(("0b", digits)), _) => in_radix(digits, 2),
        (Some(("0'", quoted)), _) => signed(quoted_code(quoted)?),
        (_, Some((radix, digits))) => in_radix(digits, radix.parse().ok().filter(|radix| (2..=36).contains(radix))?),
        _ if body.contains(['.', 'e', 'E']) => {
            let is_plain = body.split('.').all(|part| part.starts_with(|c: char| c.is_ascii_digit()));
            return text.parse().ok().filter(|value: &f64| is_plain && value.is_finite()).map(Numeric::Float);
        }
        _ => in_radix(body, 10),
    };
    value.map(Numeric::Int)
}

/// `atom_codes/2` and its relatives: relates the constant `args[0]` to the list `args[1]`.
pub(super) fn spell(machine: &mut PrologMachine, args: &[Ref], reading: Reading, spelling: Spelling) -> Option<()> {
    match machine.value(args[0]) {
        Value::Var(_) => {}
        Value::Int(_) | Value::Float(_) if reading == Reading::Number && is_complete(machine, args[1]) => {}
        Value::Atom(_) | Value::Compound(..) | Value::Pair(_) | Value::Structure(..) if reading == Reading::Number => {
            return expected(machine, "number", args[0]);
        }
        _ => {
            let text = atomic_text(machine, args[0])?;
            return give_spelled(machine, args[1], &text, spelling);
        }
    }
    let text = spelled_text(machine, args[1], spelling)?;
    let digits = if reading == Reading::Number { text.trim_start() } else { &text };
    match (reading, parse_number(digits)) {
        (Reading::Atom, _) | (Reading::NumberOrAtom, None) => machine.give_atom(args[0], &text),
        (_, Some(number)) => number.give(machine, args[0]),
        (_, None) => raise(machine, "syntax_error", &["illegal_number"], None),
    }
}

fn joined(machine: &mut PrologMachine, items: &[Ref], separator: &str) -> Option<String> {
    let mut text = String::new();
    for (index, &item) in items.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { separator });
        append(machine, &mut text, item)?;
    }
    Some(text)
}

/// Unifies `term` with an atom, or compares the text if it is a constant already.
fn give_text(machine: &mut PrologMachine, term: Ref, text: &str) -> Option<()> {
    if machine.is_unbound(term) {
        machine.give_atom(term, text)
    } else {
        (atomic_text(machine, term)? == text).then_some(())
    }
}

/// `'$word_chars'(Word, Chars)`, by which the morphs of lexical rules take words apart and join them.
pub(super) fn word_chars(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if machine.is_unbound(args[0]) {
        return concatenate(machine, args[1], args[0]);
    }
    spell(machine, args, Reading::Atom, Spelling::Letters)
}

/// `atomic_list_concat/2`.
pub(super) fn concatenate(machine: &mut PrologMachine, list: Ref, whole: Ref) -> Option<()> {
    let items = machine.need_list(list)?;
    let text = joined(machine, &items, "")?;
    give_text(machine, whole, &text)
}

/// `atomic_list_concat/3`, which splits if the list is not yet known.
pub(super) fn join_or_split(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let separator = atomic_text(machine, args[1])?;
    let end = machine.skip_list(args[0]).end;
    if !machine.is_unbound(end) {
        let items = machine.need_list(args[0])?;
        if !items.iter().any(|&item| machine.is_unbound(item)) {
            let text = joined(machine, &items, &separator)?;
            return give_text(machine, args[2], &text);
        }
    }
    let text = atomic_text(machine, args[2])?;
    if separator.is_empty() {
        return outside(machine, "non_empty_atom", args[1]);
    }
    machine.room_for(text.matches(&separator).count() * 4)?;
    let parts = text.split(&separator).map(|part| machine.intern(part).map(Cell::atom)).collect::<Option<Vec<_>>>()?;
    machine.give_list(args[0], &parts)
}

pub(super) fn char_code(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    if machine.is_unbound(args[0]) {
        machine.need_integer(args[1])?;
        let c = character(machine, args[1])?;
        return machine.give_atom(args[0], c.encode_utf8(&mut [0; 4]));
    }
    machine.need_atom(args[0])?;
    let c = character(machine, args[0])?;
    if !machine.is_unbound(args[1]) {
        machine.need_integer(args[1])?;
    }
    machine.match_constant(args[1], Cell::count(c.into()))
}

pub(super) fn atom_length(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let length = atomic_text(machine, args[0])?.chars().count();
    if !machine.is_unbound(args[1]) {
        machine.need_natural(args[1])?;
    }
    machine.give_integer(args[1], length as i64)
}

pub(super) fn atom_number(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    match (machine.value(args[0]), machine.value(args[1])) {
        (Value::Var(_), Value::Int(_) | Value::Float(_)) => convert(machine, &[args[1], args[0]], str::to_owned),
        (Value::Var(_), _) => unbound(machine),
        _ => {
            let atom = machine.need_atom(args[0])?;
            parse_number(machine.atom_name(atom))?.give(machine, args[1])
        }
    }
}

/// Unifies `args[1]` with the atom that `change` makes of the text of `args[0]`.
pub(super) fn convert(machine: &mut PrologMachine, args: &[Ref], change: fn(&str) -> String) -> Option<()> {
    let text = change(&atomic_text(machine, args[0])?);
    machine.give_atom(args[1], &text)
}

/// `'$sub_atom'(Atom, Before, Length, Part)`, for a known place inside the atom.
pub(super) fn sub_atom(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let before = machine.need_natural(args[1])?;
    let length = machine.need_natural(args[2])?;
    let part: String = atomic_text(machine, args[0])?.chars().skip(before).take(length).collect();
    give_text(machine, args[3], &part)
}

#[cfg(test)]
mod tests {
    use super::parse_number;

    #[test]
    fn reads_numbers_as_prolog_writes_them() {
        let read = |text| parse_number(text).map(|number| format!("{number:?}"));
        let numbers = [("-12", "Int(-12)"), ("0xff", "Int(255)"), ("0'a", "Int(97)"), ("2'101", "Int(5)")];
        let more = [("+1.5e3", "Float(1500.0)"), ("-9223372036854775808", "Int(-9223372036854775808)")];
        for (text, number) in numbers.into_iter().chain(more) {
            assert_eq!(read(text).as_deref(), Some(number));
        }
        for text in ["", "-", "--1", "1.", ".5", "1e", "inf", "e", "0x", "1e999", "9223372036854775808", "99'1", "é"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
