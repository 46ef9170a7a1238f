//! From Prolog terms in cells back to syntax.

use crate::{SourceTerm, SourceTermKind, Span};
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
    fn convert(&mut self, at: Ref, depth: usize) -> SourceTerm {
        let names = self.names;
        let span = self.span;
        if depth > MOST_DEPTH || self.allowance == 0 {
            return SourceTerm::atom("...", span);
        }
        self.allowance -= 1;
        match self.cells.value(at) {
            Value::Var(at) => SourceTerm::var(&format!("_{}", at.index()), span),
            Value::Atom(atom) => SourceTerm::atom(names.atom_name(atom), span),
            Value::Int(value) => SourceTerm { kind: SourceTermKind::Int(value), span },
            Value::Float(value) => SourceTerm { kind: SourceTermKind::Float(value), span },
            Value::Compound(name, arity, at) => {
                let args = (1..=arity).map(|slot| self.convert(at.slot(slot), depth + 1)).collect();
                SourceTerm::compound(names.atom_name(name), args, span)
            }
            Value::Pair(mut rest) => {
                let mut items = Vec::new();
                while self.allowance > 0
                    && let Value::Pair(pair) = self.cells.value(rest)
                {
                    items.push(self.convert(pair.slot(0), depth + 1));
                    rest = pair.slot(1);
                }
                SourceTerm::list(items, Some(self.convert(rest, depth)), span)
            }
            Value::Structure(ty, _) => {
                SourceTerm::compound("$fs", vec![SourceTerm::atom(names.type_name(ty), span)], span)
            }
        }
    }
}

/// The term at `at`, with every part placed at `span`. A feature structure inside it shows as `'$fs'(Type)`.
pub fn to_term<C: Cells + ?Sized>(cells: &C, names: &dyn Naming, at: Ref, span: Span) -> SourceTerm {
    Conversion { cells, names, span, allowance: MOST_SUBTERMS }.convert(at, 0)
}

/// As much of the term at `at` as a message has room for.
pub fn start_of_term<C: Cells + ?Sized>(cells: &C, names: &dyn Naming, at: Ref) -> SourceTerm {
    Conversion { cells, names, span: Span::default(), allowance: MOST_SUBTERMS_IN_A_MESSAGE }.convert(at, 0)
}
