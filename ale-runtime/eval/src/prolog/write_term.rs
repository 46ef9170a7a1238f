//! `write_term/2,3`.

use super::PrologMachine;
use super::errors::{outside, unbound};
use super::output::{emit, name_variables, stream, written};
use ale_core::store::{Atom, Cell, Cells, Ref, Value};
use ale_syntax::{OperatorKind, Operators, SourceTerm, SourceTermKind, Span, to_term};

#[derive(Default)]
struct WriteOptions {
    quoted: bool,
    ignore_ops: bool,
    numbervars: bool,
    /// Zero is no bound.
    max_depth: usize,
    /// The list of `Name = Variable`.
    variable_names: Vec<Ref>,
}

impl WriteOptions {
    fn read(machine: &mut PrologMachine, list: Ref) -> Option<Self> {
        let mut options = Self::default();
        for option in machine.need_list(list)? {
            let (name, value) = match machine.value(option) {
                Value::Var(_) => return unbound(machine),
                Value::Compound(name, 1, at) => (name, at.slot(1)),
                _ => return outside(machine, "write_option", option),
            };
            let switch = match machine.value(value) {
                Value::Var(_) => return unbound(machine),
                Value::Atom(atom) => machine.atom_name(atom).parse::<bool>().ok(),
                _ => None,
            };
            match (machine.atom_name(name), switch) {
                ("quoted", Some(on)) => options.quoted = on,
                ("ignore_ops", Some(on)) => options.ignore_ops = on,
                ("numbervars", Some(on)) => options.numbervars = on,
                // Nothing is portrayed, and a cycle is always cut short.
                ("portray" | "portrayed" | "cycles", Some(_)) => {}
                ("max_depth", _) => options.max_depth = machine.need_natural(value)?,
                ("variable_names", _) => options.variable_names = machine.need_list(value)?,
                _ => return outside(machine, "write_option", option),
            }
        }
        Some(options)
    }
}

/// Replaces by `...` what lies below `depth` levels, counting each element of a list as one.
fn shorten(term: &mut SourceTerm, depth: usize) {
    let dots = SourceTerm::atom("...", Span::default());
    let mut pending = vec![(term, depth)];
    while let Some((term, depth)) = pending.pop() {
        if depth == 0 {
            *term = dots.clone();
            continue;
        }
        if let SourceTermKind::List(items, tail) = &mut term.kind
            && items.len() > depth
        {
            items.truncate(depth);
            *tail = Some(Box::new(dots.clone()));
        }
        let inner = if matches!(term.kind, SourceTermKind::List(..)) { (depth - 1).max(1) } else { depth - 1 };
        pending.extend(term.parts_mut().map(|part| (part, inner)));
    }
}

/// Gives the variables of `term` the names that `Name = Variable` pairs have for them.
fn rename(machine: &mut PrologMachine, term: &mut SourceTerm, pairs: &SourceTerm, list: Ref) -> Option<()> {
    let mut names = std::collections::HashMap::new();
    for pair in pairs.items().unwrap_or_default().iter().rev() {
        match pair.args("=").map(|[name, variable]| (&name.kind, &variable.kind)) {
            Some((SourceTermKind::Atom(name), SourceTermKind::Var(variable))) => _ = names.insert(variable, name),
            Some((SourceTermKind::Atom(_), _)) => {}
            _ => return outside(machine, "write_option", list),
        }
    }
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if let SourceTermKind::Var(variable) = &mut term.kind
            && let Some(&name) = names.get(variable)
        {
            *variable = name.clone();
        }
        pending.extend(term.parts_mut());
    }
    Some(())
}

pub(super) fn write_term(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let (streams, &[subject, list]) = args.split_last_chunk()?;
    streams.iter().try_for_each(|&name| stream(machine, name))?;
    let options = WriteOptions::read(machine, list)?;
    let tables = machine.tables().clone();
    // Converted together, the term and the pairs call each variable the same.
    let pairs = machine.list(options.variable_names.iter().map(|pair| pair.cell()), Cell::NIL);
    let both = machine.compound(Atom::MINUS, &[pairs, subject]);
    let mut both = to_term(machine, &*tables, both, Span::default());
    let mut parts = both.parts_mut();
    let (pairs, term) = (parts.next()?, parts.next()?);
    rename(machine, term, pairs, list)?;
    if options.numbervars {
        name_variables(term);
    }
    if options.max_depth > 0 {
        shorten(term, options.max_depth);
    }
    let mut operators = tables.operators.get::<Operators>().clone();
    if options.ignore_ops {
        for (name, _) in term.subterms().filter_map(SourceTerm::functor) {
            if operators.contains(name) {
                for kind in [OperatorKind::Fx, OperatorKind::Xfx, OperatorKind::Xf] {
                    operators.add(0, kind, name);
                }
            }
        }
    }
    let text = written(machine, term, &operators, options.quoted)?;
    emit(machine, &text)
}
