//! `Name forall Pattern do Goal`: a function that each entry or rule of the pattern's kind is made to call.
//!
//! After it no `forall` is left.

use super::template::{both, fill, when};
use super::{Extensions, Sorting, define_function, trees};
use crate::ale::declarations::LexicalRule;
use ale_ir::program::{Space, Symbols};
use ale_ir::resolve::LexicalEntry;
use ale_syntax::{Code, Diagnostic, Name, SourceTerm, SourceTermKind, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum UniversalKind {
    Entry,
    Rule,
    LexicalRule,
}

#[derive(Debug)]
pub(super) struct Universal {
    kind: UniversalKind,
    name: SourceTerm,
    /// The word, or the name of the rule, that it is for.
    key: SourceTerm,
    function: String,
}

impl Universal {
    /// Whether it may be for the word or the rule with this name. If not, a call would do nothing.
    fn may_apply(&self, name: Option<Name>) -> bool {
        self.key.constant().zip(name).is_none_or(|(own, other)| own == other)
    }

    /// The call for a rule with this name.
    fn call(&self, name: &SourceTerm, args: &[SourceTerm]) -> SourceTerm {
        let atom = SourceTerm::compound("a_", vec![name.clone()], name.span);
        SourceTerm::compound(&self.function, [&[atom], args].concat(), self.name.span)
    }
}

impl UniversalKind {
    /// The parameters of a universal's function after the key, the result last.
    fn parameters(self) -> &'static [&'static str] {
        match self {
            UniversalKind::Entry => &["Entry"],
            UniversalKind::Rule => &["Daughters", "Mother"],
            UniversalKind::LexicalRule => &["Morph", "Input", "Output"],
        }
    }
}

/// What the pattern of a `forall` says.
struct Quantified<'a> {
    kind: UniversalKind,
    key: &'a SourceTerm,
    /// The condition on the parameters.
    condition: SourceTerm,
    /// What to do before the goal.
    first: Option<SourceTerm>,
}

fn read(pattern: &SourceTerm) -> Option<Quantified<'_>> {
    let span = pattern.span;
    Some(match pattern.functor()? {
        ("--->", [word, desc]) => Quantified {
            kind: UniversalKind::Entry,
            key: word,
            condition: fill("Entry = D", &[("D", desc)], span),
            first: None,
        },
        ("rule", [name, rewrite]) => {
            let [mother, daughters] = rewrite.args("===>")?;
            let condition = fill("Mother = M, Daughters = D", &[("M", mother), ("D", daughters)], span);
            Quantified { kind: UniversalKind::Rule, key: name, condition, first: None }
        }
        ("lex_rule", [name, body]) => {
            let (rewrite, morph) = body.split_optional("morphs");
            let [input, output] = rewrite.args("**>")?;
            let condition = fill("Input = I, Output = O", &[("I", input), ("O", output)], span);
            let patterns = match morph {
                Some(morph) => {
                    let [from, to] = morph.args("became")?;
                    Some(fill("Morph = (a_ (F - T))", &[("F", from), ("T", to)], span))
                }
                None => None,
            };
            Quantified { kind: UniversalKind::LexicalRule, key: name, condition, first: patterns }
        }
        _ => return None,
    })
}

pub(super) fn add(to: &mut Sorting, name: &SourceTerm, body: &SourceTerm, span: Span) -> Result<(), Diagnostic> {
    let (pattern, goal) = body.split_optional("do");
    let (Some(Quantified { kind, key, condition, first }), Some(goal)) = (read(pattern), goal) else {
        let help = "write `Word ---> Entry`, `Name rule Mother ===> Daughters` or \
                    `Name lex_rule (Input **> Output morphs Old became New)`";
        return Err(Diagnostic::new(Code::IllFormedUniversal, pattern.span, "`forall` cannot match this").help(help));
    };
    let is_twin =
        |other: &&Universal| other.kind == kind && other.name.constant().is_some_and(|it| Some(it) == name.constant());
    if let Some(twin) = to.trale.universals.iter().find(is_twin) {
        let error = Diagnostic::new(Code::IllFormedUniversal, name.span, "another `forall` of this kind has this name");
        return Err(error.also(twin.name.span, "the other one").help("rename one of them"));
    }
    let then = first.into_iter().fold(goal.clone(), |goal, first| both(first, goal));
    let waiting = when(condition, then, &[body], Some(key));
    let body = fill("(prolog(Key = K) -> W ; true)", &[("K", key), ("W", &waiting)], span);
    let args = [fill("a_ Key", &[], span)]
        .into_iter()
        .chain(kind.parameters().iter().map(|name| SourceTerm::hidden_var(name, span)));
    let function = define_function(to, "forall", args.collect(), body, span);
    to.trale.universals.push(Universal { kind, name: name.clone(), key: key.clone(), function });
    Ok(())
}

/// Names each `_`, so that a copy of a pattern has the values that the pattern matched.
fn name_anonymous(term: &mut SourceTerm) {
    if matches!(&term.kind, SourceTermKind::Var(name) if &**name == "_") {
        *term = SourceTerm::hidden_var(&format!("At{}", term.span.start), term.span);
    }
    for part in term.parts_mut() {
        name_anonymous(part);
    }
}

/// Makes each morph of a rule leave its two patterns in the hidden variable `Morph`.
fn record_morphs(rule: &mut LexicalRule) {
    let span = rule.name.span;
    let record = |morph: &SourceTerm| {
        let (rewrite, condition) = morph.split_optional("when");
        let mut rewrite = rewrite.clone();
        name_anonymous(&mut rewrite);
        let Some([from, to]) = rewrite.args("becomes") else { return morph.clone() };
        let note = fill("Patterns = F - T", &[("F", from), ("T", to)], span);
        let condition = condition.into_iter().fold(note, |note, condition| both(condition.clone(), note));
        SourceTerm::compound("when", vec![rewrite, condition], morph.span)
    };
    let morphs = rule.morphs.operands(",").into_iter().map(record).rev().reduce(|rest, morph| both(morph, rest));
    rule.morphs = morphs.unwrap_or_else(|| rule.morphs.clone());
    let join = ale_ir::resolve::library_goal(fill("'$morph_atoms'(Patterns, Morph)", &[], span));
    trees::afterwards(rule, fill("prolog(Join)", &[("Join", &join)], span));
}

/// Adds the calls to every entry and rule.
pub(super) fn apply(to: &mut Sorting) {
    if to.ale.lexical_rules.is_empty() {
        // As in TRALE these are then not compiled, so they can name what the grammar lacks.
        for unused in to.trale.universals.iter().filter(|universal| universal.kind == UniversalKind::LexicalRule) {
            to.ale.relations.retain(|clause| clause.literal().0 != unused.function);
            to.trale.funs.retain(|fun| *fun.name != *unused.function);
        }
    }
    let of_kind = |kind: UniversalKind| to.trale.universals.iter().filter(move |universal| universal.kind == kind);
    let calls = |kind: UniversalKind, name: &SourceTerm, args: &[SourceTerm]| -> Vec<SourceTerm> {
        of_kind(kind).filter(|it| it.may_apply(name.constant())).map(|it| it.call(name, args)).collect()
    };
    for universal in of_kind(UniversalKind::Entry) {
        for entry in to.ale.entries.iter_mut().filter(|entry| universal.may_apply(Some(entry.word.clone()))) {
            entry.desc = both(entry.desc.clone(), entry.universal(&universal.function, universal.name.span));
        }
    }
    for rule in &mut to.ale.rules {
        if !calls(UniversalKind::Rule, &rule.name, &[]).is_empty() {
            let daughters = trees::name_daughters(rule, &mut to.trale.appends);
            rule.mother =
                calls(UniversalKind::Rule, &rule.name, &[daughters]).into_iter().fold(rule.mother.clone(), both);
        }
    }
    for rule in &mut to.ale.lexical_rules {
        let args = ["a_ Morph", "Input", "Output"].map(|arg| fill(arg, &[], rule.name.span));
        let calls = calls(UniversalKind::LexicalRule, &rule.name, &args);
        if !calls.is_empty() {
            record_morphs(rule);
        }
        rule.afterwards.extend(calls);
    }
}

/// Records which functions are for entries, so that an entry that is added later calls them too.
pub(crate) fn declare(extensions: &Extensions, symbols: &mut Symbols) {
    for universal in extensions.universals.iter().filter(|universal| universal.kind == UniversalKind::Entry) {
        if let Some(label) = symbols.predicate(Space::Function, &universal.function, 1) {
            LexicalEntry::declare_universal(symbols, label);
        }
    }
}
