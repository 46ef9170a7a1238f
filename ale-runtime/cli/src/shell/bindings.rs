//! Unification of the terms of a query.

use ale_syntax::{Name, Term, TermKind};
use std::collections::HashMap;

/// The values of variables, which are known by their names.
#[derive(Default)]
pub(super) struct Bindings(HashMap<Name, Term>);

/// Replaces each variable for which `value` gives a term.
pub(super) fn substitute(term: &Term, value: &mut dyn FnMut(&Name) -> Option<Term>) -> Term {
    match &term.kind {
        TermKind::Var(name) => value(name).unwrap_or_else(|| term.clone()),
        TermKind::Compound(name, args) => {
            Term::compound(name, args.iter().map(|arg| substitute(arg, value)).collect(), term.span)
        }
        TermKind::List(items, tail) => {
            let items = items.iter().map(|item| substitute(item, value)).collect();
            Term::list(items, tail.as_ref().map(|tail| substitute(tail, value)), term.span)
        }
        _ => term.clone(),
    }
}

/// The name of a variable.
pub(super) fn variable(term: &Term) -> Option<&Name> {
    if let TermKind::Var(name) = &term.kind { Some(name) } else { None }
}

/// `A`, `B` and so on, then `A1`.
pub(super) fn letter(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
}

impl Bindings {
    pub(super) fn apply(&self, term: &Term) -> Term {
        substitute(term, &mut |name| self.0.get(name).map(|value| self.apply(value)))
    }

    /// Unifies two terms, with the occurs check. Of two variables, the one in `b` is bound.
    pub(super) fn unify(&mut self, a: &Term, b: &Term) -> bool {
        if let Some(value) = variable(a).and_then(|name| self.0.get(name)) {
            return self.unify(&value.clone(), b);
        } else if let Some(value) = variable(b).and_then(|name| self.0.get(name)) {
            return self.unify(a, &value.clone());
        }
        match (&a.kind, &b.kind) {
            (TermKind::Var(x), TermKind::Var(y)) if x == y => true,
            (_, TermKind::Var(name)) => self.bind(name, a),
            (TermKind::Var(name), _) => self.bind(name, b),
            (TermKind::Compound(f, left), TermKind::Compound(g, right)) => {
                f == g && left.len() == right.len() && left.iter().zip(right).all(|(a, b)| self.unify(a, b))
            }
            (TermKind::List(left, left_tail), TermKind::List(right, right_tail)) => {
                let common = left.len().min(right.len());
                let rest =
                    |items: &[Term], tail: Option<&Term>| Term::list(items[common..].into(), tail.cloned(), a.span);
                left.iter().zip(right).all(|(a, b)| self.unify(a, b))
                    && self.unify(&rest(left, left_tail.as_deref()), &rest(right, right_tail.as_deref()))
            }
            // A type or a word can be written as a number.
            _ => a.constant().is_some_and(|name| Some(name) == b.constant()) || a.kind == b.kind,
        }
    }

    fn bind(&mut self, name: &Name, value: &Term) -> bool {
        let value = self.apply(value);
        let occurs = value.subterms().any(|part| variable(part) == Some(name));
        !occurs && self.0.insert(name.clone(), value).is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ale_syntax::Operators;
    use ale_syntax::read_term;
    use ale_syntax::write_term;

    fn unified(text: &str) -> Option<String> {
        let (operators, mut bindings) = (Operators::default(), Bindings::default());
        let term = read_term(text, &operators, 50).unwrap();
        let [a, b] = term.args("=").unwrap();
        bindings.unify(a, b).then(|| write_term(&bindings.apply(a), &operators, true))
    }

    #[test]
    fn lists_unify_across_their_tails_and_cycles_fail() {
        assert_eq!(unified("f([a|T],T,X) = f([X,b,c],U,Y)").as_deref(), Some("f([a,b,c],[b,c],a)"));
        assert_eq!(unified("[a,b] = [a]"), None);
        assert_eq!(unified("f(X,Y) = f(Y,g(X))"), None);
    }
}
