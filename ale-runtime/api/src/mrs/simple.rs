//! SimpleMRS, written and read.

use super::{Mrs, MrsConstraint, MrsVariable, Predication, RoleValue};
use crate::error::Error;
use std::collections::HashMap;
use std::fmt::{self, Write};
use std::iter::Peekable;
use std::str::{Chars, FromStr};

/// Whether a character ends a word that is not in quotes.
fn is_delimiter(character: char) -> bool {
    character.is_whitespace() || "[]<>:\"".contains(character)
}

fn write_text(f: &mut fmt::Formatter<'_>, text: &str, is_quoted: bool) -> fmt::Result {
    if !is_quoted && !text.is_empty() && !text.contains(|next: char| is_delimiter(next) || next.is_control()) {
        return f.write_str(text);
    }
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            // A meaning is one line.
            _ if character.is_control() => write!(f, "{}", character.escape_default())?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

impl fmt::Display for Mrs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut unshown: HashMap<&str, &MrsVariable> = self.variables.iter().map(|it| (&*it.name, it)).collect();
        // A variable has its properties where it first occurs.
        let mut variable = |f: &mut fmt::Formatter<'_>, before: &str, name: &String| {
            write!(f, "{before} {name}")?;
            let Some(variable) = unshown.remove(&**name).filter(|it| !it.properties.is_empty()) else { return Ok(()) };
            write!(f, " [ {}", variable.sort())?;
            for (property, value) in &variable.properties {
                write!(f, " {property}: ")?;
                write_text(f, value, false)?;
            }
            f.write_str(" ]")
        };
        let [part_break, relation_break] = if f.alternate() { ["\n ", "\n         "] } else { [""; 2] };
        f.write_str("[")?;
        self.top.iter().try_for_each(|top| variable(f, " LTOP:", top))?;
        self.index.iter().try_for_each(|index| variable(f, &format!("{part_break} INDEX:"), index))?;
        write!(f, "{part_break} RELS: <")?;
        for (position, relation) in self.relations.iter().enumerate() {
            write!(f, "{} [ ", if position > 0 { relation_break } else { "" })?;
            write_text(f, &relation.predicate, relation.is_string)?;
            variable(f, " LBL:", &relation.label)?;
            for (role, value) in &relation.arguments {
                write!(f, " {role}:")?;
                match value {
                    RoleValue::Variable(name) => variable(f, "", name)?,
                    RoleValue::Constant(text) => f.write_char(' ').and_then(|()| write_text(f, text, true))?,
                }
            }
            f.write_str(" ]")?;
        }
        for (heading, constraints) in [("HCONS", &self.handle_constraints), ("ICONS", &self.individual_constraints)] {
            write!(f, " >{part_break} {heading}: <")?;
            for MrsConstraint { left, relation, right } in constraints {
                variable(f, "", left)?;
                write!(f, " {relation}")?;
                variable(f, "", right)?;
            }
        }
        f.write_str(" > ]")
    }
}

/// Reads SimpleMRS. Its methods give `None` at the first mistake.
struct SimpleReader<'a> {
    characters: Peekable<Chars<'a>>,
    mrs: Mrs,
    /// The position of each variable in it.
    positions: HashMap<String, usize>,
}

impl SimpleReader<'_> {
    fn peek(&mut self) -> Option<char> {
        while self.characters.next_if(|next| next.is_whitespace()).is_some() {}
        self.characters.peek().copied()
    }

    fn take(&mut self, mark: char) -> bool {
        self.peek() == Some(mark) && self.characters.next().is_some()
    }

    fn expect(&mut self, mark: char) -> Option<()> {
        self.take(mark).then_some(())
    }

    /// A word, or a string in quotes.
    fn text(&mut self) -> Option<String> {
        if !self.take('"') {
            let word: String = std::iter::from_fn(|| self.characters.next_if(|&next| !is_delimiter(next))).collect();
            return Some(word).filter(|word| !word.is_empty());
        }
        let mut text = String::new();
        loop {
            match self.characters.next()? {
                '"' => return Some(text),
                '\\' => text.push(self.characters.next()?),
                other => text.push(other),
            }
        }
    }

    /// A name and its colon.
    fn heading(&mut self) -> Option<String> {
        let name = self.text()?.to_uppercase();
        self.expect(':').map(|()| name)
    }

    /// Passes over a link to the input, such as `<0:3>`, and over the words that it covers.
    fn skip_link(&mut self) -> Option<()> {
        if self.take('<') {
            self.characters.find(|&next| next == '>')?;
        }
        if self.peek() == Some('"') { self.text().map(drop) } else { Some(()) }
    }

    fn variable(&mut self) -> Option<String> {
        let name = self.text()?.to_lowercase();
        let position = *self.positions.entry(name.clone()).or_insert(self.mrs.variables.len());
        if position == self.mrs.variables.len() {
            self.mrs.variables.push(MrsVariable { name: name.clone(), properties: Vec::new() });
        }
        if self.take('[') {
            self.text()?;
            let properties =
                std::iter::from_fn(|| (!self.take(']')).then(|| Some((self.heading()?, self.text()?.to_lowercase()))));
            self.mrs.variables[position].properties = properties.collect::<Option<_>>()?;
        }
        Some(name)
    }

    fn predication(&mut self) -> Option<Predication> {
        self.expect('[')?;
        let is_string = self.peek() == Some('"');
        let predicate = self.text()?;
        self.skip_link()?;
        self.heading().filter(|heading| heading == "LBL")?;
        let (label, mut arguments) = (self.variable()?, Vec::new());
        while !self.take(']') {
            let role = self.heading()?;
            let is_constant = self.peek() == Some('"');
            arguments.push((
                role,
                if is_constant { RoleValue::Constant(self.text()?) } else { RoleValue::Variable(self.variable()?) },
            ));
        }
        Some(Predication::new(predicate, is_string, label, arguments))
    }

    fn constraint(&mut self) -> Option<MrsConstraint> {
        Some(MrsConstraint { left: self.variable()?, relation: self.text()?.to_lowercase(), right: self.variable()? })
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.expect('<')?;
        std::iter::from_fn(|| (!self.take('>')).then(|| item(self))).collect()
    }

    fn whole(&mut self) -> Option<()> {
        self.expect('[')?;
        self.skip_link()?;
        while !self.take(']') {
            match &*self.heading()? {
                "LTOP" | "TOP" => self.mrs.top = Some(self.variable()?),
                "INDEX" => self.mrs.index = Some(self.variable()?),
                "RELS" => self.mrs.relations = self.list(Self::predication)?,
                "HCONS" => self.mrs.handle_constraints = self.list(Self::constraint)?,
                "ICONS" => self.mrs.individual_constraints = self.list(Self::constraint)?,
                _ => return None,
            }
        }
        self.peek().is_none().then_some(())
    }
}

impl FromStr for Mrs {
    type Err = Error;

    /// Reads SimpleMRS. Links to the input are dropped.
    fn from_str(text: &str) -> Result<Self, Error> {
        let mut reader =
            SimpleReader { characters: text.chars().peekable(), mrs: Self::default(), positions: HashMap::new() };
        if reader.whole().is_some() {
            return Ok(reader.mrs);
        }
        let position = text.chars().count() - reader.characters.count();
        Err(Error::unsupported(format!("this is not SimpleMRS: it goes wrong at character {position}")))
    }
}
