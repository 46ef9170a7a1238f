//! Translates Prolog's `-->` clauses to plain clauses.

use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, Span};

/// The clause that `head --> body` stands for.
pub(super) fn translate(head: &SourceTerm, body: &SourceTerm, span: Span) -> Result<SourceTerm, Diagnostic> {
    let mut lists = Threading { span, count: 0 };
    let (before, after) = (lists.fresh(), lists.fresh());
    let (head, body) = match head.args(",") {
        Some([head, pushed_back]) => {
            let rest = lists.fresh();
            let parts = vec![lists.body(body, &before, &rest)?, terminals(pushed_back, &after, &rest)?];
            (head, SourceTerm::compound(",", parts, span))
        }
        None => (head, lists.body(body, &before, &after)?),
    };
    Ok(SourceTerm::compound(":-", vec![nonterminal(head, &before, &after)?, body], span))
}

/// Makes the variables that stand for the input between two parts of a body.
struct Threading {
    span: Span,
    count: usize,
}

impl Threading {
    fn fresh(&mut self) -> SourceTerm {
        self.count += 1;
        SourceTerm::numbered_var(self.count, self.span)
    }

    fn body(&mut self, body: &SourceTerm, before: &SourceTerm, after: &SourceTerm) -> Result<SourceTerm, Diagnostic> {
        let (name, parts) = match body.functor() {
            Some((name @ ("," | "->" | ";"), [first, second])) => {
                let middle = self.fresh();
                let (end, start) = if name == ";" { (after, before) } else { (&middle, &middle) };
                (name, vec![self.body(first, before, end)?, self.body(second, start, after)?])
            }
            Some(("\\+", [inner])) => {
                let unused = self.fresh();
                let negation = SourceTerm::compound("\\+", vec![self.body(inner, before, &unused)?], body.span);
                return Ok(consuming_nothing(negation, before, after));
            }
            _ => return element(body, before, after),
        };
        Ok(SourceTerm::compound(name, parts, body.span))
    }
}

fn element(term: &SourceTerm, before: &SourceTerm, after: &SourceTerm) -> Result<SourceTerm, Diagnostic> {
    match (&term.kind, term.functor()) {
        (_, Some(("{}", [goal]))) => Ok(consuming_nothing(goal.clone(), before, after)),
        (_, Some(("!", []))) => Ok(consuming_nothing(term.clone(), before, after)),
        (SourceTermKind::List(..) | SourceTermKind::Text(_), _) | (_, Some(("[]", []))) => {
            terminals(term, before, after)
        }
        (SourceTermKind::Var(_), _) => {
            Ok(SourceTerm::compound("phrase", vec![term.clone(), before.clone(), after.clone()], term.span))
        }
        _ => nonterminal(term, before, after),
    }
}

fn consuming_nothing(goal: SourceTerm, before: &SourceTerm, after: &SourceTerm) -> SourceTerm {
    let span = goal.span;
    SourceTerm::compound(",", vec![goal, SourceTerm::compound("=", vec![before.clone(), after.clone()], span)], span)
}

fn terminals(list: &SourceTerm, before: &SourceTerm, after: &SourceTerm) -> Result<SourceTerm, Diagnostic> {
    let span = list.span;
    let items = match (&list.kind, list.items()) {
        (SourceTermKind::Text(text), _) => {
            text.chars().map(|c| SourceTerm { kind: SourceTermKind::Int(c as i64), span }).collect()
        }
        (_, Some(items)) => items.to_vec(),
        _ => return Err(ill_formed(span, "expected a closed list of terminals")),
    };
    Ok(SourceTerm::compound("=", vec![before.clone(), SourceTerm::list(items, Some(after.clone()), span)], span))
}

fn nonterminal(term: &SourceTerm, before: &SourceTerm, after: &SourceTerm) -> Result<SourceTerm, Diagnostic> {
    let (name, args) = term.functor().ok_or_else(|| ill_formed(term.span, "expected a nonterminal"))?;
    Ok(SourceTerm::compound(name, args.iter().chain([before, after]).cloned().collect(), term.span))
}

fn ill_formed(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Code::IllFormedGrammarRule, span, message)
        .help("`-->` makes a Prolog grammar rule; a lexical entry is written with `--->`")
}
