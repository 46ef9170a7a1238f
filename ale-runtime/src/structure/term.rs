//! From Prolog terms in cells back to syntax.

use crate::grammar::Grammar;
use crate::store::{Cells, Ref, Value};
use crate::syntax::{Span, Term, TermKind, write_term};

/// Beyond these a term, which may be cyclic, is cut short with `...`.
const DEEPEST: usize = 400;
const MOST_SUBTERMS: usize = 4_000_000;

struct Conversion<'a, C: ?Sized> {
    cells: &'a C,
    grammar: &'a Grammar,
    span: Span,
    allowance: usize,
}

impl<C: Cells + ?Sized> Conversion<'_, C> {
    fn convert(&mut self, at: Ref, depth: usize) -> Term {
        let (tables, span) = (self.grammar.tables(), self.span);
        if depth > DEEPEST || self.allowance == 0 {
            return Term::atom("...", span);
        }
        self.allowance -= 1;
        match self.cells.value(at) {
            Value::Var(at) => Term::var(&format!("_{}", at.index()), span),
            Value::Atom(atom) => Term::atom(tables.atoms.name(atom), span),
            Value::Int(value) => Term { kind: TermKind::Int(value), span },
            Value::Float(value) => Term { kind: TermKind::Float(value), span },
            Value::Compound(name, arity, at) => {
                let args = (1..=arity).map(|slot| self.convert(at.slot(slot), depth + 1)).collect();
                Term::compound(tables.atoms.name(name), args, span)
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
            Value::Structure(ty, _) => Term::compound("$fs", vec![Term::atom(&tables.signature[ty].name, span)], span),
        }
    }
}

/// The term at `at`, with every part placed at `span`. A feature structure inside it shows as `'$fs'(Type)`.
pub fn to_term<C: Cells + ?Sized>(cells: &C, grammar: &Grammar, at: Ref, span: Span) -> Term {
    Conversion { cells, grammar, span, allowance: MOST_SUBTERMS }.convert(at, 0)
}

/// The term at `at` as `write/1` shows it, or `writeq/1` if `quoted`.
pub fn term_text<C: Cells + ?Sized>(cells: &C, grammar: &Grammar, at: Ref, quoted: bool) -> String {
    write_term(&to_term(cells, grammar, at, Span::default()), &grammar.program().operators, quoted)
}

/// The start of the term at `at`, as `writeq/1` shows it, for a message.
pub(crate) fn term_summary<C: Cells + ?Sized>(cells: &C, grammar: &Grammar, at: Ref) -> String {
    let term = Conversion { cells, grammar, span: Span::default(), allowance: 200 }.convert(at, 0);
    write_term(&term, &grammar.program().operators, true)
}
