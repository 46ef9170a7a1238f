//! Closing a lexical entry under the lexical rules.

use ale_core::machine::{Cause, Fault, Machine};
use ale_core::store::{Atoms, Cell, Cells, Image, Label, Ref, Value};
use ale_core::tables::Limit;
use ale_ir::program::{Pattern, Program};
use ale_syntax::{Name, Span, to_term, write_term};

/// How an entry of a closure came about.
#[derive(Clone, Copy, Debug, Default)]
pub struct LexicalStep {
    /// How many lexical rules have applied. The input of the last is the latest entry before it whose depth is one less.
    pub depth: usize,
    /// The last of them.
    pub rule: Option<Label>,
}

/// A character as morphs see it: a one-character atom, or an integer for a digit.
pub fn character(atoms: &Atoms, character: char) -> Pattern {
    match character.to_digit(10) {
        Some(digit) => Pattern::Int(digit.into()),
        None => Pattern::Atom(atoms.intern(character.encode_utf8(&mut [0; 4]))),
    }
}

/// Makes the fault for a limit name the lexical rule that was at work.
fn under(mut fault: Fault, rule: Label) -> Fault {
    if let Cause::Limit(excess) = &mut *fault.cause {
        excess.under = Some(rule);
    }
    fault
}

/// The structures that satisfy the unary predicate `description`.
pub fn satisfiers(machine: &mut Machine, description: Label) -> Result<Vec<Image>, Fault> {
    let root = machine.build([Cell::BOT]);
    let mut found = Vec::new();
    machine.solve(description, &[root], |machine| {
        found.push(keep(machine, root, found.len())?);
        Ok(true)
    })?;
    Ok(found)
}

/// The image of one more result after `count` others, within the limits.
fn keep(machine: &mut Machine, root: Ref, count: usize) -> Result<Image, Fault> {
    let image = machine.capture(&[root]);
    machine.hold(image.bytes());
    let outcome = if count < machine.limits.results { machine.room_for(0) } else { machine.exceed(Limit::Results) };
    machine.checked(outcome).map(|_| image)
}

/// An entry, then depth first all that the lexical rules derive from it.
pub fn derive(machine: &mut Machine, word: Name, structure: Image) -> Result<Vec<(Name, Image)>, Fault> {
    derive_noting(machine, word, structure, &mut Vec::new())
}

/// [`derive()`], which also adds to `steps` how each entry came about.
pub fn derive_noting(
    machine: &mut Machine,
    word: Name,
    structure: Image,
    steps: &mut Vec<LexicalStep>,
) -> Result<Vec<(Name, Image)>, Fault> {
    let tables = machine.tables().clone();
    let program = Program::of(&tables);
    let mut closed = Vec::new();
    let mut pending = vec![(word, structure, LexicalStep::default())];
    while let Some((word, structure, step)) = pending.pop() {
        let waiting = pending.len();
        if step.depth < program.lex_rule_depth && !program.lexical_rules.is_empty() {
            let mark = machine.mark();
            let characters = word.chars().map(|letter| match character(&tables.atoms, letter) {
                Pattern::Atom(atom) => Cell::atom(atom),
                _ => Cell::int(letter as i32 - '0' as i32),
            });
            let (input, output) = (machine.load(&structure), machine.build([Cell::BOT]));
            let (spelling, respelling) = (machine.list(characters, Cell::NIL), machine.build([Cell::VAR]));
            for &rule in &program.lexical_rules {
                let outcome = machine.solve(rule, &[input, output, spelling, respelling], |machine| {
                    machine.blame(rule);
                    let next = LexicalStep { depth: step.depth + 1, rule: Some(rule) };
                    let structure = keep(machine, output, closed.len() + pending.len())?;
                    pending.push((spelled(machine, respelling, rule)?, structure, next));
                    Ok(true)
                });
                outcome.map_err(|fault| under(fault, rule))?;
            }
            machine.restore(mark);
        }
        pending[waiting..].reverse();
        closed.push((word, structure));
        steps.push(step);
    }
    Ok(closed)
}

/// The word that a list of characters spells.
fn spelled(machine: &mut Machine, characters: Ref, rule: Label) -> Result<Name, Fault> {
    let mut word = String::new();
    let mut rest = characters;
    // A cyclic list has more elements than the store has cells.
    for _ in 0..machine.top().index() {
        let Value::Pair(pair) = machine.value(rest) else { break };
        match machine.value(pair.slot(0)) {
            Value::Atom(atom) => word.push_str(machine.tables().atoms.name(atom)),
            Value::Int(number) => word.push_str(&number.to_string()),
            _ => break,
        }
        rest = pair.slot(1);
    }
    machine.hold(word.len());
    machine.charge(word.len());
    if machine.follow(rest).cell == Cell::NIL {
        return Ok(word.into());
    }
    let tables = &**machine.tables();
    let given = write_term(&to_term(machine, tables, characters, Span::default()), tables.operators.get(), true);
    let rule = &Program::of(tables).predicates[rule.index()];
    let message = format!("the morphs of {rule} give `{given}`, which is not a list of characters");
    Err(machine.fault(Cause::Unsupported(message)))
}
