//! Writes terms as Prolog's `write/1` and `writeq/1` do.

use super::{Operators, SourceTerm, SourceTermKind};
use crate::text::characters::{is_symbol, is_word, starts_variable};
use std::borrow::Cow;

/// The text of `term`. With `quoted`, it reads back as the same term.
pub fn write_term(term: &SourceTerm, operators: &Operators, quoted: bool) -> String {
    let mut writer = TermWriter { out: String::new(), pending: vec![Unwritten::Term(term, 1200)], operators, quoted };
    while let Some(piece) = writer.pending.pop() {
        match piece {
            Unwritten::Term(term, limit) => writer.term(term, limit),
            Unwritten::Operand(term, limit) => writer.operand(term, limit),
            Unwritten::Atom(name) => writer.atom(name),
            Unwritten::Mark(mark) => writer.out.push_str(mark),
        }
    }
    writer.out
}

/// The atom `name` as it must be typed: in quotes unless it reads back without them.
pub fn quote_atom(name: &str) -> Cow<'_, str> {
    let bare = match name.chars().next() {
        None => false,
        Some(first) if is_symbol(first) => name.chars().all(is_symbol) && name != "." && !name.contains("/*"),
        Some(first) if is_word(first) => {
            !starts_variable(first) && !first.is_ascii_digit() && name.chars().all(is_word)
        }
        Some(_) => matches!(name, "[]" | "{}" | "!" | ";"),
    };
    if bare { name.into() } else { enclose(name, '\'').into() }
}

fn enclose(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if c.is_control() => out.push_str(&format!("\\x{:x}\\", u32::from(c))),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

/// Work left to do, kept on the heap so that depth costs no stack.
enum Unwritten<'a> {
    Term(&'a SourceTerm, u16),
    Operand(&'a SourceTerm, u16),
    Atom(&'a str),
    Mark(&'static str),
}

struct TermWriter<'a> {
    out: String,
    pending: Vec<Unwritten<'a>>,
    operators: &'a Operators,
    quoted: bool,
}

impl<'a> TermWriter<'a> {
    /// Appends a token, after a space if it would otherwise fuse with the last one.
    fn token(&mut self, text: &str) {
        if let (Some(last), Some(first)) = (self.out.chars().next_back(), text.chars().next())
            && ((is_symbol(last) && is_symbol(first)) || (is_word(last) && (is_word(first) || first == '\'')))
        {
            self.out.push(' ');
        }
        self.out.push_str(text);
    }

    fn atom(&mut self, name: &str) {
        self.token(&if self.quoted { quote_atom(name) } else { name.into() });
    }

    fn open(&mut self, open: &str, close: &'static str) {
        self.out.push_str(open);
        self.pending.push(Unwritten::Mark(close));
    }

    fn sequence(&mut self, items: &'a [SourceTerm]) {
        for (index, item) in items.iter().enumerate().rev() {
            self.pending.push(Unwritten::Term(item, 999));
            if index > 0 {
                self.pending.push(Unwritten::Mark(","));
            }
        }
    }

    fn operand(&mut self, term: &'a SourceTerm, limit: u16) {
        if self.is_operator_atom(term) {
            self.open("(", ")");
        }
        self.term(term, limit);
    }

    fn is_operator_atom(&self, term: &SourceTerm) -> bool {
        matches!(&term.kind, SourceTermKind::Atom(name) if self.operators.contains(name))
    }

    fn term(&mut self, term: &'a SourceTerm, limit: u16) {
        match &term.kind {
            SourceTermKind::Var(name) => self.token(name),
            SourceTermKind::Atom(name) => self.atom(name),
            SourceTermKind::Int(value) => self.token(&value.to_string()),
            SourceTermKind::Float(value) => {
                let text = format!("{value:?}");
                self.token(&if text.contains('.') { text } else { text.replacen('e', ".0e", 1) });
            }
            SourceTermKind::Text(text) if self.quoted => self.token(&enclose(text, '"')),
            SourceTermKind::Text(text) => self.token(text),
            SourceTermKind::List(items, tail) => {
                self.open("[", "]");
                if let Some(tail) = tail {
                    self.pending.extend([Unwritten::Term(tail, 999), Unwritten::Mark("|")]);
                }
                self.sequence(items);
            }
            SourceTermKind::Compound(name, args) => self.compound(name, args, limit),
        }
    }

    fn compound(&mut self, name: &'a str, args: &'a [SourceTerm], limit: u16) {
        if let ("{}", [inner]) = (name, args) {
            self.open("{", "}");
            return self.pending.push(Unwritten::Term(inner, 1200));
        }
        let prefix = self.operators.prefix(name);
        let operator = match args {
            [_, _] => self.operators.infix(name),
            [_] => prefix.or_else(|| self.operators.postfix(name)),
            _ => None,
        };
        let Some(operator) = operator else {
            self.atom(name);
            self.open("(", ")");
            return self.sequence(args);
        };
        if operator.priority > limit {
            self.open("(", ")");
        }
        if let [left, right] = args {
            let space = Some(" ").filter(|_| name.starts_with(is_word)).unwrap_or("");
            let middle = if name == "," { Unwritten::Mark(",") } else { Unwritten::Atom(name) };
            // The reader ends a feature's value at `goal`.
            let right_limit = if name == ":" && right.args::<2>("goal").is_some() { 0 } else { operator.right() };
            let (left, right) = (Unwritten::Operand(left, operator.left()), Unwritten::Operand(right, right_limit));
            self.pending.extend([right, Unwritten::Mark(space), middle, Unwritten::Mark(space), left]);
        } else if prefix.is_some() {
            self.prefixed(name, &args[0], operator.right());
        } else {
            self.pending.extend([Unwritten::Atom(name), Unwritten::Operand(&args[0], operator.left())]);
        }
    }

    fn prefixed(&mut self, name: &str, operand: &'a SourceTerm, limit: u16) {
        self.atom(name);
        let first = self.leftmost(operand, limit);
        // Without a space, a bracket would make the operator a functor and a digit would make it a sign.
        let fuses = first.is_none_or(|first| matches!(first.kind, SourceTermKind::Int(_) | SourceTermKind::Float(_)));
        if fuses || name.starts_with(is_word) {
            self.out.push(' ');
        }
        // `lex -a` would read back as a subtraction.
        if name.starts_with(is_word)
            && first.and_then(SourceTerm::functor).is_some_and(|(next, _)| self.operators.infix(next).is_some())
        {
            self.open("(", ")");
        }
        self.pending.push(Unwritten::Operand(operand, limit));
    }

    /// The subterm whose own token starts `operand`, or `None` if a bracket does.
    fn leftmost(&self, mut operand: &'a SourceTerm, mut limit: u16) -> Option<&'a SourceTerm> {
        loop {
            let (operator, first) = match operand.functor() {
                Some((name, [left, _])) => (self.operators.infix(name), Some(left)),
                Some((name, [_])) if self.operators.prefix(name).is_some() => (self.operators.prefix(name), None),
                Some((name, [only])) => (self.operators.postfix(name), Some(only)),
                _ => return Some(operand).filter(|operand| !self.is_operator_atom(operand)),
            };
            match (operator, first) {
                (Some(operator), _) if operator.priority > limit => return None,
                (Some(operator), Some(first)) => (operand, limit) = (first, operator.left()),
                _ => return Some(operand),
            }
        }
    }
}
