//! `format/1,2,3`.

use super::PrologMachine;
use super::arithmetic::evaluate;
use super::errors::raise;
use super::output::{Quoting, column_after, emit, show, stream};
use super::text::{Spelling, any_text, atomic_text, character, give_spelled};
use ale_core::store::{Cell, Cells, Ref, Value};
use std::iter::{Peekable, repeat_n};
use std::str::Chars;

/// Beyond this a float has only zeros to show, and Rust's formatter has a bound of its own.
const MOST_DECIMALS: usize = 1100;

struct TemplateFiller<'a, 'm> {
    machine: &'a mut PrologMachine<'m>,
    args: std::vec::IntoIter<Ref>,
    /// The text up to the last column stop.
    done: String,
    /// The column at which `field` starts.
    column: usize,
    field: String,
    fills: Vec<FillPoint>,
}

/// A place in a field that `~t` has marked for padding.
struct FillPoint {
    place: usize,
    padding: char,
}

/// What stands between `~` and a directive's letter.
struct DirectivePrefix {
    count: Option<usize>,
}

impl TemplateFiller<'_, '_> {
    fn mistake<T>(&mut self, message: &str) -> Option<T> {
        raise(self.machine, "format", &[message], None)
    }

    fn argument(&mut self) -> Option<Ref> {
        self.args.next().or_else(|| self.mistake("not enough arguments"))
    }

    fn prefix(&mut self, template: &mut Peekable<Chars>) -> Option<DirectivePrefix> {
        let mut count = None;
        if template.next_if_eq(&'*').is_some() {
            let arg = self.argument()?;
            count = Some(self.machine.need_natural(arg)?);
        } else if template.next_if_eq(&'`').is_some() {
            count = template.next().map(|c| c as usize);
        } else {
            while let Some(digit) = template.next_if(char::is_ascii_digit).and_then(|c| c.to_digit(10)) {
                count = Some(count.unwrap_or(0usize).saturating_mul(10).saturating_add(digit as usize));
            }
        }
        Some(DirectivePrefix { count })
    }

    fn room_for(&mut self, characters: usize) -> Option<()> {
        self.machine.room_for(characters.saturating_add((self.done.len() + self.field.len()) / 2))
    }

    fn repeat(&mut self, c: char, count: usize) -> Option<()> {
        self.room_for(count)?;
        self.field.extend(repeat_n(c, count));
        Some(())
    }

    /// Ends the field, padded to reach the column that `target` makes of the one in which it starts.
    fn stop(&mut self, target: impl Fn(usize) -> usize) -> Option<()> {
        let line = self.field.rfind('\n').map_or(0, |newline| newline + 1);
        let start = if line == 0 { self.column } else { 0 };
        let end = column_after(self.column, &self.field);
        let padding = target(start).saturating_sub(end);
        self.room_for(padding)?;
        self.fills.retain(|fill| fill.place >= line);
        if self.fills.is_empty() {
            self.fills.push(FillPoint { place: self.field.len(), padding: ' ' });
        }
        let places = self.fills.len();
        let mut copied = 0;
        for (index, FillPoint { place, padding: c }) in self.fills.drain(..).enumerate() {
            self.done.push_str(&self.field[copied..place]);
            self.done.extend(repeat_n(c, padding / places + if index + 1 == places { padding % places } else { 0 }));
            copied = place;
        }
        self.done.push_str(&self.field[copied..]);
        self.field.clear();
        self.column = end + padding;
        Some(())
    }

    fn directive(&mut self, letter: char, count: Option<usize>) -> Option<()> {
        match letter {
            '~' => self.repeat('~', 1),
            'n' => self.repeat('\n', count.unwrap_or(1)),
            'N' => self.repeat('\n', column_after(self.column, &self.field).min(1)),
            'i' => self.argument().map(drop),
            'c' => {
                let arg = self.argument()?;
                let c = character(self.machine, arg)?;
                self.repeat(c, count.unwrap_or(1))
            }
            't' => {
                let c = count.and_then(|code| char::from_u32(code.try_into().ok()?));
                self.fills.push(FillPoint { place: self.field.len(), padding: c.unwrap_or(' ') });
                Some(())
            }
            '|' => self.stop(|_| count.unwrap_or(0)),
            '+' => self.stop(|start| start.saturating_add(count.unwrap_or(8))),
            'w' | 'p' | 'q' | 'k' | 'a' | 's' | 'd' | 'D' | 'e' | 'f' | 'g' => {
                let arg = self.argument()?;
                let text = self.convert(letter, count.map(|count| count.min(MOST_DECIMALS)), arg)?;
                self.field.push_str(&text);
                self.room_for(0)
            }
            _ => self.mistake(&format!("unknown directive ~{letter}")),
        }
    }

    fn convert(&mut self, letter: char, count: Option<usize>, arg: Ref) -> Option<String> {
        let machine = &mut *self.machine;
        let decimals = count.unwrap_or(6);
        match letter {
            'w' => show(machine, arg, Quoting::Plain),
            'p' | 'q' => show(machine, arg, Quoting::Quoted),
            'k' => show(machine, arg, Quoting::Canonical),
            'a' => atomic_text(machine, arg),
            's' => any_text(machine, arg),
            'd' | 'D' => Some(decimal(machine.need_integer(arg)?, count.unwrap_or(0), letter == 'D')),
            'e' => Some(scientific(evaluate(machine, arg)?.as_float(), decimals)),
            'g' => Some(general(evaluate(machine, arg)?.as_float(), decimals.max(1))),
            _ => Some(format!("{:.decimals$}", evaluate(machine, arg)?.as_float())),
        }
    }
}

/// An integer with a point before its last `decimals` digits.
fn decimal(value: i64, decimals: usize, groups: bool) -> String {
    let mut text = format!("{:0width$}", value.unsigned_abs(), width = decimals + 1);
    let point = text.len() - decimals;
    if decimals > 0 {
        text.insert(point, '.');
    }
    if groups {
        for place in (1..point).rev().skip(2).step_by(3) {
            text.insert(place, ',');
        }
    }
    if value < 0 { format!("-{text}") } else { text }
}

/// C's `%e`.
fn scientific(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}

/// C's `%g`.
fn general(value: f64, significant: usize) -> String {
    let trim = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    let text = scientific(value, significant - 1);
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    match exponent.parse::<isize>() {
        Ok(exponent @ -4..) if exponent < significant as isize => {
            trim(&format!("{value:.*}", (significant as isize - 1 - exponent) as usize))
        }
        _ => format!("{}e{exponent}", trim(digits)),
    }
}

/// The text for a template and its arguments, when it starts in `column`.
fn render(machine: &mut PrologMachine, template: Ref, args: Option<Ref>, column: usize) -> Option<String> {
    let template = any_text(machine, template)?;
    let args = match args.map(|list| (list, machine.skip_list(list).end)) {
        Some((list, end)) if machine.get(end) == Cell::NIL => machine.need_list(list)?,
        _ => args.into_iter().collect(),
    };
    let mut formatter = TemplateFiller {
        machine,
        args: args.into_iter(),
        done: String::new(),
        column,
        field: String::new(),
        fills: Vec::new(),
    };
    let mut template = template.chars().peekable();
    while let Some(c) = template.next() {
        if c == '~' {
            let count = formatter.prefix(&mut template)?.count;
            let letter = template.next().or_else(|| formatter.mistake("the template ends inside a directive"))?;
            formatter.directive(letter, count)?;
        } else {
            formatter.field.push(c);
        }
    }
    if formatter.args.len() > 0 {
        return formatter.mistake("too many arguments");
    }
    Some(formatter.done + &formatter.field)
}

/// `format/1,2`.
pub(super) fn format(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let text = render(machine, args[0], args.get(1).copied(), machine.state.column)?;
    emit(machine, &text)
}

/// `format/3`, to a stream, `atom(A)`, `codes(Cs)` or `chars(Cs)`.
pub(super) fn format_to(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let Value::Compound(name, 1, sink) = machine.value(args[0]) else {
        return stream(machine, args[0]).and_then(|()| format(machine, &args[1..]));
    };
    let text = render(machine, args[1], Some(args[2]), 0)?;
    match machine.atom_name(name) {
        "atom" => machine.give_atom(sink.slot(1), &text),
        "codes" => give_spelled(machine, sink.slot(1), &text, Spelling::Codes),
        "chars" => give_spelled(machine, sink.slot(1), &text, Spelling::Chars),
        _ => stream(machine, args[0]),
    }
}
