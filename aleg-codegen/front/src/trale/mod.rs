//! The declarations that TRALE adds to ALE. Most are rewritten to ALE's; the rest become predicates of their own.
//!
//! After [`sort`] no `:=`, `~~>`, `##`, `forall` or `token>` is left, and no entry has a `goal`.

pub(crate) mod covering;
pub(crate) mod directives;
pub(crate) mod display;
pub(crate) mod functions;
pub(crate) mod meanings;
pub(crate) mod preparation;
pub(crate) mod principles;
pub(crate) mod tables;
mod template;
mod tokens;
mod trees;
pub(crate) mod universals;

use crate::ale::declarations::{Declarations, Definition, ill_formed};
use crate::load::is_trale_declaration;
use ale_ir::program::Macro;
use ale_ir::resolve::LexicalEntry;
use ale_syntax::{Code, Diagnostic, Dialect, SourceTerm, SourceTermKind, Span};
use functions::Fun;
use principles::Principle;
use universals::Universal;

/// What TRALE's declarations say beyond ALE's.
#[derive(Debug, Default)]
pub(crate) struct Extensions {
    pub principles: Vec<Principle>,
    pub funs: Vec<Fun>,
    /// `hidden_feat`, `<<<` and `>>>`.
    display: Vec<SourceTerm>,
    universals: Vec<Universal>,
    /// The first rule with `##`.
    tree_rule: Option<Span>,
    /// The first rule whose daughters, some under `cats>`, are collected in a list.
    appends: Option<Span>,
}

/// Where the clauses of a TRALE grammar go.
struct Sorting<'a> {
    ale: &'a mut Declarations,
    trale: &'a mut Extensions,
}

/// Whether a fact is a test item, which only `test` reads.
fn is_test_item(fact: &SourceTerm) -> bool {
    matches!(fact.functor(), Some(("t", [_, text, _] | [_, text, _, _, _]) | ("ts", [_, text, _, _, _, _, _, _])) if matches!(text.kind, SourceTermKind::Text(_)))
}

fn unsupported(span: Span, construct: &str, help: &str) -> Diagnostic {
    Diagnostic::new(Code::Unsupported, span, format!("{construct} is not supported")).help(help)
}

/// Takes a clause of a TRALE grammar.
fn add(to: &mut Sorting, clause: &SourceTerm) -> Result<(), Diagnostic> {
    let span = clause.span;
    if let Some(("--->" | "~~>", [_, _])) = clause.functor() {
        return add_entry(to, clause);
    }
    if !is_trale_declaration(clause) {
        return if is_test_item(clause) { Ok(()) } else { add_plain(to, clause) };
    }
    match clause.functor() {
        Some(("*>", [antecedent, consequent])) => {
            to.trale.principles.push(Principle::new(antecedent, consequent, span))
        }
        Some((":=", [head, body])) if head.functor().is_some() || head.constant().is_some() => {
            to.ale.macros.push(Macro { head: head.clone(), body: body.clone(), shares_parameters: true });
        }
        Some((":=", [head, _])) => return Err(ill_formed(head.span, "a macro needs a name")),
        Some(("fun", [specs])) => {
            for spec in specs.operands(",") {
                to.trale.funs.push(Fun::read(spec)?);
            }
        }
        Some(("forall" | "forall_hook", [name, body])) => universals::add(to, name, body, span)?,
        Some(("##", [name, body])) => trees::add_rule(to, name, body, span)?,
        Some((":==", _)) => {
            return Err(unsupported(span, "an access macro (`:==`)", "write the path out in a macro with `:=`"));
        }
        Some(("===", _)) => {
            let help = "write `Name lex_rule Input **> Output morphs ...`, and share by variables what carries over";
            return Err(unsupported(span, "the lexical rule compiler (`===`)", help));
        }
        _ => to.trale.display.push(clause.clone()),
    }
    Ok(())
}

fn add_entry(to: &mut Sorting, clause: &SourceTerm) -> Result<(), Diagnostic> {
    let mut entry = LexicalEntry::read(clause, Dialect::Trale)?;
    if let Some(goal) = entry.goal.take() {
        // What the goal suspends outlives the entry's evaluation, so it needs a predicate of the program.
        let function = define_function(to, "entry", vec![entry.desc], goal, entry.span);
        entry.desc = SourceTerm::atom(&function, entry.body_span);
    }
    to.ale.entries.push(entry);
    Ok(())
}

/// Takes a clause that ALE has too.
fn add_plain(to: &mut Sorting, clause: &SourceTerm) -> Result<(), Diagnostic> {
    let lexical_rules = to.ale.lexical_rules.len();
    to.ale.add(clause)?;
    let sides = to.ale.lexical_rules[lexical_rules..].iter().flat_map(|rule| [&rule.input, &rule.output]);
    match sides.filter_map(|side| side.args::<2>("goal")).next() {
        Some([_, goal]) => {
            Err(unsupported(goal.span, "`goal` on a side of a lexical rule", "put the goal after `if` instead"))
        }
        None => Ok(()),
    }
}

/// Defines a relation of one clause, which is also a function whose result is the last argument, and gives its name.
fn define_function(to: &mut Sorting, purpose: &str, args: Vec<SourceTerm>, body: SourceTerm, span: Span) -> String {
    let name = format!("${purpose}_{}", to.trale.funs.len());
    to.trale.funs.push(Fun { name: name.as_str().into(), arity: args.len(), result: args.len() - 1, span });
    to.ale.relations.push(Definition { head: SourceTerm::compound(&name, args, span), body, span });
    name
}

/// A warning for each kind of fact by which a recent TRALE rejects parses, though here it is only Prolog.
fn weighted_constraints(clauses: &[SourceTerm]) -> impl Iterator<Item = Diagnostic> {
    [("lp_rule", 2), ("lp_rule", 4), ("soft_constraint", 4)].into_iter().filter_map(|(name, arity)| {
        let is_it =
            |clause: &&SourceTerm| clause.functor().is_some_and(|(own, args)| own == name && args.len() == arity);
        let message = format!("the facts `{name}/{arity}` have no effect, so there may be more parses than in TRALE");
        let warning = Diagnostic::new(Code::IgnoredDirective, clauses.iter().find(is_it)?.span, message);
        Some(warning.help("say what must always hold in a principle, with `*>`"))
    })
}

/// Sorts the clauses of a TRALE grammar.
pub(crate) fn sort(clauses: Vec<SourceTerm>, diagnostics: &mut Vec<Diagnostic>) -> (Declarations, Extensions) {
    diagnostics.extend(weighted_constraints(&clauses));
    let mut extensions = Extensions::default();
    let mut declarations = Declarations::sort_with(clauses, diagnostics, |ale, clause| {
        add(&mut Sorting { ale, trale: &mut extensions }, clause)
    });
    let mut sorting = Sorting { ale: &mut declarations, trale: &mut extensions };
    universals::apply(&mut sorting);
    trees::add_support(&mut sorting);
    tokens::apply(&mut sorting, diagnostics);
    (declarations, extensions)
}
