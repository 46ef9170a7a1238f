//! Reading terms at run time.

use super::PrologMachine;
use super::errors::{raise, unrepresentable};
use super::flags::flag;
use super::support::MOST_ARGUMENTS;
use super::text::any_text;
use ale_core::machine::Machine;
use ale_core::store::{Atom, Cell, Ref};
use ale_syntax::{Name, SourceTerm, SourceTermKind, read_term};
use std::collections::HashMap;

/// Puts terms into a machine's store. Their variables are new, and shared by name.
#[derive(Default)]
pub struct TermBuilder {
    variables: HashMap<Name, Ref>,
}

impl TermBuilder {
    /// The term's address in the store.
    pub fn build(&mut self, machine: &mut Machine, term: &SourceTerm) -> Ref {
        match &term.kind {
            SourceTermKind::Var(name) if &**name == "_" => machine.build([Cell::VAR]),
            SourceTermKind::Var(name) => {
                *self.variables.entry(name.clone()).or_insert_with(|| machine.build([Cell::VAR]))
            }
            SourceTermKind::Atom(name) => machine.compound(machine.tables().atoms.intern(name), &[]),
            SourceTermKind::Int(value) => machine.int(*value),
            SourceTermKind::Float(value) => machine.float(*value),
            SourceTermKind::Text(text) => machine.list(text.chars().map(|c| Cell::count(c.into())), Cell::NIL),
            SourceTermKind::Compound(name, args) => {
                let args: Vec<Ref> = args.iter().map(|arg| self.build(machine, arg)).collect();
                machine.compound(machine.tables().atoms.intern(name), &args)
            }
            SourceTermKind::List(items, tail) => {
                let items: Vec<Cell> = items.iter().map(|item| self.build(machine, item).cell()).collect();
                let tail = tail.as_ref().map_or(Cell::NIL, |tail| self.build(machine, tail).cell());
                machine.list(items.into_iter(), tail)
            }
        }
    }
}

/// Gives text in double quotes the meaning that the flag `double_quotes` has, unless that is `codes`.
fn requote(term: &mut SourceTerm, meaning: &str) {
    let span = term.span;
    match (&term.kind, meaning) {
        (SourceTermKind::Text(text), "atom") => *term = SourceTerm::atom(text, span),
        (SourceTermKind::Text(text), "chars") => {
            let chars = text.chars().map(|c| SourceTerm::atom(c.encode_utf8(&mut [0; 4]), span));
            *term = SourceTerm::list(chars.collect(), None, span);
        }
        _ => term.parts_mut().for_each(|part| requote(part, meaning)),
    }
}

/// `atom_to_term(+Text, ?Term, -Bindings)`.
pub(super) fn atom_to_term(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    /// What a character can come to in tokens and terms, counted in cells.
    const CELLS_PER_BYTE: usize = 32;
    let text = any_text(machine, args[0])?;
    machine.room_for(text.len() * CELLS_PER_BYTE)?;
    machine.charge(text.len());
    let mut term = match read_term(&text, machine.tables().operators.get(), machine.limits.nesting) {
        Ok(term) => term,
        Err(mistake) => return raise(machine, "syntax_error", &[&mistake.message], None),
    };
    if let Some(meaning) = flag(machine, "double_quotes") {
        requote(&mut term, machine.atom_name(meaning));
    }
    let mut builder = TermBuilder::default();
    let mut bindings = Vec::new();
    for part in term.subterms() {
        match (&part.kind, part.functor()) {
            (_, Some((_, args))) if args.len() > MOST_ARGUMENTS => return unrepresentable(machine, "max_arity"),
            // This counts a new atom against the limit on memory.
            (_, Some((name, _))) => _ = machine.intern(name)?,
            (SourceTermKind::Var(name), _) if &**name != "_" && !builder.variables.contains_key(name) => {
                let name = machine.intern(name)?;
                let sides = [machine.build([Cell::atom(name)]), builder.build(machine, part)];
                bindings.push(machine.compound(Atom::EQUAL, &sides));
            }
            _ => {}
        }
    }
    let term = builder.build(machine, &term);
    machine.unify(args[1], term)?;
    machine.give_terms(args[2], &bindings)
}
