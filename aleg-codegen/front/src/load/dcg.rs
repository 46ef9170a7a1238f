//! Translates Prolog's `-->` clauses to plain clauses.

use ale_syntax::{Code, Diagnostic, Span, Term, TermKind};

/// The clause that `head --> body` stands for.
pub(super) fn translate(head: &Term, body: &Term, span: Span) -> Result<Term, Diagnostic> {
    let mut lists = Threading { span, count: 0 };
    let (before, after) = (lists.fresh(), lists.fresh());
    let (head, body) = match head.args(",") {
        Some([head, pushed_back]) => {
            let rest = lists.fresh();
            let parts = vec![lists.body(body, &before, &rest)?, terminals(pushed_back, &after, &rest)?];
            (head, Term::compound(",", parts, span))
        }
        None => (head, lists.body(body, &before, &after)?),
    };
    Ok(Term::compound(":-", vec![nonterminal(head, &before, &after)?, body], span))
}

/// Makes the variables that stand for the input between two parts of a body.
struct Threading {
    span: Span,
    count: usize,
}

impl Threading {
    fn fresh(&mut self) -> Term {
        self.count += 1;
        Term::numbered_var(self.count, self.span)
    }

    fn body(&mut self, body: &Term, before: &Term, after: &Term) -> Result<Term, Diagnostic> {
        let (name, parts) = match body.functor() {
            Some((name @ ("," | "->" | ";"), [first, second])) => {
                let middle = self.fresh();
                let (end, start) = if name == ";" { (after, before) } else { (&middle, &middle) };
                (name, vec![self.body(first, before, end)?, self.body(second, start, after)?])
            }
            Some(("\\+", [inner])) => {
                let unused = self.fresh();
                let negation = Term::compound("\\+", vec![self.body(inner, before, &unused)?], body.span);
                return Ok(consuming_nothing(negation, before, after));
            }
            _ => return element(body, before, after),
        };
        Ok(Term::compound(name, parts, body.span))
    }
}

fn element(term: &Term, before: &Term, after: &Term) -> Result<Term, Diagnostic> {
    match (&term.kind, term.functor()) {
        (_, Some(("{}", [goal]))) => Ok(consuming_nothing(goal.clone(), before, after)),
        (_, Some(("!", []))) => Ok(consuming_nothing(term.clone(), before, after)),
        (TermKind::List(..) | TermKind::Text(_), _) | (_, Some(("[]", []))) => terminals(term, before, after),
        (TermKind::Var(_), _) => {
            Ok(Term::compound("phrase", vec![term.clone(), before.clone(), after.clone()], term.span))
        }
        _ => nonterminal(term, before, after),
    }
}

fn consuming_nothing(goal: Term, before: &Term, after: &Term) -> Term {
    let span = goal.span;
    Term::compound(",", vec![goal, Term::compound("=", vec![before.clone(), after.clone()], span)], span)
}

fn terminals(list: &Term, before: &Term, after: &Term) -> Result<Term, Diagnostic> {
    let span = list.span;
    let items = match (&list.kind, list.items()) {
        (TermKind::Text(text), _) => text.chars().map(|c| Term { kind: TermKind::Int(c as i64), span }).collect(),
        (_, Some(items)) => items.to_vec(),
        _ => return Err(ill_formed(span, "expected a closed list of terminals")),
    };
    Ok(Term::compound("=", vec![before.clone(), Term::list(items, Some(after.clone()), span)], span))
}

fn nonterminal(term: &Term, before: &Term, after: &Term) -> Result<Term, Diagnostic> {
    let (name, args) = term.functor().ok_or_else(|| ill_formed(term.span, "expected a nonterminal"))?;
    Ok(Term::compound(name, args.iter().chain([before, after]).cloned().collect(), term.span))
}

fn ill_formed(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Code::IllFormedGrammarRule, span, message)
        .help("`-->` makes a Prolog grammar rule; a lexical entry is written with `--->`")
}
