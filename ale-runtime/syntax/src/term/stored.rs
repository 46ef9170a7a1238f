//! From Prolog terms in cells back to syntax.

use crate::{Span, Term, TermKind};
use ale_core::store::{Cells, Naming, Ref, Value};

/// Beyond these a term, which may be cyclic, is cut short with `...`.
const MOST_DEPTH: usize = 400;
const MOST_SUBTERMS: usize = 4_000_000;
const MOST_SUBTERMS_IN_A_MESSAGE: usize = 200;

struct Conversion<'a, C: ?Sized> {
    cells: &'a C,
    names: &'a dyn Naming,
    span: Span,
    allowance: usize,
}

impl<C: Cells + ?Sized> Conversion<'_, C> {
    fn convert(&mut self, at: Ref, depth: usize) -> Term {
        let names = self.names;
        let span = self.span;
        if depth > MOST_DEPTH || self.allowance == 0 {
            return Term::atom("...", span);
        }
        self.allowance -= 1;
        match self.cells.value(at) {
            Value::Var(at) => Term::var(&format!("_{}", at.index()), span),
            Value::Atom(atom) => Term::atom(names.atom_name(atom), span),
            Value::Int(value) => Term { kind: TermKind::Int(value), span },
            Value::Float(value) => Term { kind: TermKind::Float(value), span },
            Value::Compound(name, arity, at) => {
                let args = (1..=arity).map(|slot| self.convert(at.slot(slot), depth + 1)).collect();
                Term::compound(names.atom_name(name), args, span)
            }
            Value::Pair(mut rest) => {
                let mut items = Vec::new();
                while self.allowance > 0
                    && let Value::Pair(pair) = self.cells.value(rest)
                {
                    items.push(self.convert(pair.slot(0), depth + 1));
                    rest = pair.slot(1);
                }
                Term::list(items, Some(self.convert(rest, depth)), span)
            }
            Value::Structure(ty, _) => Term::compound("$fs", vec![Term::atom(names.type_name(ty), span)], span),
        }
    }
}

/// The term at `at`, with every part placed at `span`. A feature structure inside it shows as `'$fs'(Type)`.
pub fn to_term<C: Cells + ?Sized>(cells: &C, names: &dyn Naming, at: Ref, span: Span) -> Term {
    Conversion { cells, names, span, allowance: MOST_SUBTERMS }.convert(at, 0)
}

/// As much of the term at `at` as a message has room for.
pub fn start_of_term<C: Cells + ?Sized>(cells: &C, names: &dyn Naming, at: Ref) -> Term {
    Conversion { cells, names, span: Span::default(), allowance: MOST_SUBTERMS_IN_A_MESSAGE }.convert(at, 0)
}
