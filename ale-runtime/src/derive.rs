//! Closing a lexical entry under the lexical rules.

use crate::error::Error;
use crate::label::Label;
use crate::limits::Limit;
use crate::machine::{Image, Machine};
use crate::program::{Pattern, Predicate};
use crate::store::{Cell, Cells, Ref, Value};
use crate::syntax::Name;
use std::collections::HashSet;

impl crate::atoms::Atoms {
    /// A character as morphs see it: a one-character atom, or an integer for a digit.
    pub fn character(&self, character: char) -> Pattern {
        match character.to_digit(10) {
            Some(digit) => Pattern::Int(digit.into()),
            None => Pattern::Atom(self.intern(character.encode_utf8(&mut [0; 4]))),
        }
    }
}

/// Makes the error for a limit name the lexical rule that was at work.
fn under(mut error: Error, rule: &Predicate) -> Error {
    if let Error::Limit { culprit, .. } = &mut error
        && *culprit != rule.to_string()
    {
        *culprit = if culprit.is_empty() { rule.to_string() } else { format!("{culprit}, under {rule}") };
    }
    error
}

impl Machine {
    /// The structures that satisfy the unary predicate `description`.
    pub fn satisfiers(&mut self, description: Label) -> Result<Vec<Image>, Error> {
        let (root, mut found) = (self.build([Cell::BOT]), Vec::new());
        self.solve(description, &[root], |machine| {
            found.push(machine.kept(root, found.len())?);
            Ok(true)
        })?;
        Ok(found)
    }

    /// The image of one more result after `count` others, within the limits.
    fn kept(&mut self, root: Ref, count: usize) -> Result<Image, Error> {
        let image = self.capture(&[root]);
        self.hold(image.0.len() * size_of::<Cell>());
        let outcome = if count < self.limits.results { self.room_for(0) } else { self.exceed(Limit::Results) };
        self.checked(outcome).map(|_| image)
    }

    /// An entry, then depth first all that the lexical rules derive from it.
    pub fn derive(&mut self, word: Name, structure: Image) -> Result<Vec<(Name, Image)>, Error> {
        self.derive_noting(word, structure, &mut HashSet::new())
    }

    /// [`Machine::derive`], which also adds the rules that derived something to `applied`.
    pub fn derive_noting(
        &mut self,
        word: Name,
        structure: Image,
        applied: &mut HashSet<Label>,
    ) -> Result<Vec<(Name, Image)>, Error> {
        let grammar = self.grammar.clone();
        let program = grammar.program();
        let (mut closed, mut pending) = (Vec::new(), vec![(word, structure, 0)]);
        while let Some((word, structure, depth)) = pending.pop() {
            let waiting = pending.len();
            if depth < program.lex_rule_depth && !program.lexical_rules.is_empty() {
                let mark = self.mark();
                let characters = word.chars().map(|character| match grammar.tables().atoms.character(character) {
                    Pattern::Atom(atom) => Cell::atom(atom),
                    _ => Cell::int(character as i32 - '0' as i32),
                });
                let (input, output) = (self.load(&structure), self.build([Cell::BOT]));
                let (spelling, respelling) = (self.list(characters, Cell::NIL), self.build([Cell::VAR]));
                for &rule in &program.lexical_rules {
                    let outcome = self.solve(rule, &[input, output, spelling, respelling], |machine| {
                        machine.blame(rule);
                        applied.insert(rule);
                        let structure = machine.kept(output, closed.len() + pending.len())?;
                        pending.push((machine.spelled(respelling, rule)?, structure, depth + 1));
                        Ok(true)
                    });
                    outcome.map_err(|error| under(error, &program.predicates[rule.index()]))?;
                }
                self.restore(mark);
            }
            pending[waiting..].reverse();
            closed.push((word, structure));
        }
        Ok(closed)
    }

    /// The word that a list of characters spells.
    fn spelled(&mut self, characters: Ref, rule: Label) -> Result<Name, Error> {
        let (mut word, mut rest) = (String::new(), characters);
        // A cyclic list has more elements than the store has cells.
        for _ in 0..self.top().index() {
            let Value::Pair(pair) = self.value(rest) else { break };
            match self.value(pair.slot(0)) {
                Value::Atom(atom) => word.push_str(self.grammar.tables().atoms.name(atom)),
                Value::Int(number) => word.push_str(&number.to_string()),
                _ => break,
            }
            rest = pair.slot(1);
        }
        self.hold(word.len());
        self.charge(word.len());
        if self.follow(rest).1 == Cell::NIL {
            return Ok(word.into());
        }
        let given = crate::structure::term_text(self, &self.grammar, characters, true);
        let rule = &self.grammar.program().predicates[rule.index()];
        Err(Error::Unsupported {
            message: format!("the morphs of {rule} give `{given}`, which is not a list of characters"),
        })
    }
}
