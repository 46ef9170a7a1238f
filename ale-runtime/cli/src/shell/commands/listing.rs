//! Showing clauses, rules and macros, with each description as its most general satisfier.

use super::layout::ClauseLayout;
use super::queries::offer_each;
use super::{Invocation, structure_rules};
use crate::shell::answers::{Response, Successes};
use crate::shell::terms::{atom, compound, letter, list, matches_argument, rename, var, variable};
use crate::shell::{Interruption, Shell};
use ale_api::Description;
use ale_forest::Rulebook;
use ale_ir::program::{DescKind, Goal, Part, Pattern};
use ale_syntax::SourceTerm;
use std::collections::HashMap;

/// A declaration, or its body, with the name that it is asked for by.
struct NamedDeclaration {
    name: SourceTerm,
    body: SourceTerm,
}

/// The keyword and the rest of a line of a rule. Under ALE's priorities `cat> f:d` is `(cat> f):d`.
fn rule_line(term: &SourceTerm) -> Option<(&str, SourceTerm)> {
    if let Some([left, right]) = term.args(":") {
        return rule_line(left).map(|(keyword, feature)| (keyword, compound(":", [feature, right.clone()])));
    }
    let [keyword, rest] = term.args(">")?;
    Some((keyword.functor()?.0, rest.clone()))
}

/// Offers a layout with each way to satisfy its descriptions together.
fn offer_layout(shell: &Shell, layout: ClauseLayout) -> Response {
    let description = Description::resolve(&shell.grammar(), shell.limits.nesting, |resolver| {
        (layout.descriptions.iter().map(|term| resolver.desc(term)).collect(), Goal::succeed())
    })?;
    offer_each(shell, layout, &description, None)
}

/// The declarations that `take_apart` accepts and whose names match `wanted`.
fn declared(
    shell: &Shell,
    kind: &str,
    wanted: &SourceTerm,
    take_apart: impl Fn(&SourceTerm) -> Option<NamedDeclaration>,
) -> Result<Vec<NamedDeclaration>, Interruption> {
    shell.require_source(&format!("a {kind}"))?;
    let mut machine = shell.machine(None);
    let (found, others): (Vec<_>, Vec<_>) = shell
        .grammar()
        .archive()
        .declarations
        .iter()
        .filter_map(take_apart)
        .partition(|declaration| matches_argument(&mut machine, declaration.name.clone(), wanted));
    if found.is_empty() && variable(wanted).is_none() {
        let names: Vec<String> = others.iter().map(|declaration| shell.write(&declaration.name, false)).collect();
        return Err(Interruption::unknown(kind, &shell.write(wanted, false), names.iter().map(String::as_str)));
    }
    Ok(found)
}

/// The rules whose bodies have `arrow`, under the command's name or TRALE's `##`.
fn rules(shell: &Shell, call: &Invocation, kind: &str, arrow: &str) -> Result<Vec<NamedDeclaration>, Interruption> {
    declared(shell, kind, &call.args[0], |clause| {
        let [name, body] = clause.args(call.name).or_else(|| clause.args("##"))?;
        body.args::<2>(arrow).map(|_| NamedDeclaration { name: name.clone(), body: body.clone() })
    })
}

pub(super) fn show_clause(shell: &Shell, call: &Invocation) -> Response {
    let has_arity = call.args[0].args::<2>("/").is_some();
    let clauses = declared(shell, "predicate", &call.args[0], |clause| {
        let (name, args) = clause.args::<2>("if")?[0].functor()?;
        let name = if has_arity { compound("/", [atom(name), atom(&args.len().to_string())]) } else { atom(name) };
        Some(NamedDeclaration { name, body: clause.clone() })
    })?;
    Ok(Successes::for_each(clauses, |shell, clause| {
        let Some([head, body]) = clause.body.args("if") else { return Ok(Successes::None) };
        let (name, args) = head.functor().unwrap_or_default();
        let mut layout = ClauseLayout::default();
        layout.text("\nHEAD: ").literal(name, args).text("\nBODY: ").goal(body, shell.grammar().operators());
        offer_layout(shell, layout)
    }))
}

pub(super) fn show_rule(shell: &Shell, call: &Invocation) -> Response {
    if let Some(book) = Rulebook::of(shell.grammar().tables()) {
        return structure_rules::show(shell, call, book);
    }
    Ok(Successes::for_each(rules(shell, call, "rule", "===>")?, |shell, NamedDeclaration { name, body: rule }| {
        let name = shell.write(&name, false);
        let (mother, body) = rule.split_optional("===>");
        let mut layout = ClauseLayout::default();
        layout.text(&format!("\nRULE: {name}\n\nMOTHER: \n\n  ")).node(mother).text("\n\nDAUGHTERS/GOALS: ");
        for (keyword, term) in body.iter().flat_map(|body| body.operands(",")).filter_map(rule_line) {
            layout.text(&if keyword == "cats" {
                "\n\nCATs ".into()
            } else {
                format!("\n\n{}  ", keyword.to_uppercase())
            });
            match keyword {
                "goal" | "sem_goal" => layout.goal(&term, shell.grammar().operators()),
                "token" => layout.text(&shell.write(&term, false)),
                _ => layout.node(&term),
            };
        }
        offer_layout(shell, layout)
    }))
}

pub(super) fn show_lex_rule(shell: &Shell, call: &Invocation) -> Response {
    if let Some(book) = Rulebook::of(shell.grammar().tables()) {
        return structure_rules::show(shell, call, book);
    }
    Ok(Successes::for_each(
        rules(shell, call, "lexical rule", "morphs")?,
        |shell, NamedDeclaration { name, body: rule }| {
            let name = shell.write(&name, false);
            let (rewrite, morphs) = rule.split_optional("morphs");
            let (rewrite, condition) = rewrite.split_optional("if");
            let Some([input, output]) = rewrite.args("**>") else { return Ok(Successes::None) };
            let mut layout = ClauseLayout::default();
            layout.text(&format!("\nLEX RULE: {name}\nINPUT CATEGORY: \n    ")).node(input);
            layout.text("\nOUTPUT CATEGORY: \n    ").node(output);
            if let Some(condition) = condition {
                layout.text("\nCONDITION: \n    ").goal(condition, shell.grammar().operators());
            }
            layout.text("\nMORPHS: ");
            for production in morphs.iter().flat_map(|morphs| morphs.operands(",")) {
                layout.text(&morph(shell, production));
            }
            offer_layout(shell, layout)
        },
    ))
}

/// A production on a new line, with atoms spelt out and variables lettered.
fn morph(shell: &Shell, morph: &SourceTerm) -> String {
    let mut letters = HashMap::new();
    let morph = rename(morph, &mut |name| {
        let next = letter(letters.len());
        letters.entry(name.clone()).or_insert(next).clone()
    });
    let spelt = |part: &SourceTerm| match part.constant().filter(|_| !part.is_atom("[]")) {
        Some(text) => shell.write(&list(text.chars().map(|c| atom(&c.to_string()))), false),
        None => shell.write(part, false),
    };
    let pattern = |term: &SourceTerm| term.operands(",").into_iter().map(spelt).collect::<Vec<_>>().join(",");
    let (rewrite, condition) = morph.split_optional("when");
    let (from, to) = rewrite.split_optional("becomes");
    let condition = condition.map(|goal| format!("\n        when {}", shell.write(goal, false)));
    format!("\n    {} becomes {}{}", pattern(from), to.map(pattern).unwrap_or_default(), condition.unwrap_or_default())
}

/// The calls that `macro` is to show: the one given, or the most general one of each macro of that name.
fn macro_calls(shell: &Shell, wanted: &SourceTerm) -> Vec<SourceTerm> {
    let grammar = shell.grammar();
    let heads = grammar.program().macros.iter().filter_map(|definition| definition.head.functor());
    let mut names: Vec<_> = heads.map(|(name, args)| (name, args.len())).collect();
    names.retain(|(name, _)| variable(wanted).is_some() || wanted.is_atom(name));
    names.dedup();
    let call = |(name, arity)| {
        SourceTerm::compound(name, (0..arity).map(|index| var(&format!("_G{index}"))).collect(), wanted.span)
    };
    let calls: Vec<SourceTerm> = names.into_iter().map(call).collect();
    if calls.is_empty() && variable(wanted).is_none() { vec![wanted.clone()] } else { calls }
}

pub(super) fn show_macro(shell: &Shell, call: &Invocation) -> Response {
    Ok(Successes::for_each(macro_calls(shell, &call.args[0]), |shell, head| {
        let constant = head.constant().unwrap_or_default();
        let (name, args) = head.functor().unwrap_or((&constant, &[]));
        let body = compound("@", [head.clone()]);
        let mut layout = ClauseLayout::default();
        layout.text("\nMACRO: \n    ").literal(name, args);
        layout.text("\nABBREVIATES:\n    ").node(&body);
        let description = Description::resolve(&shell.grammar(), shell.limits.nesting, |resolver| {
            let body = resolver.desc(&body);
            let mut in_terms = Vec::new();
            Part::Desc(&body).walk(&mut |part| {
                if let Part::Pattern(Pattern::Var(var)) = part {
                    in_terms.push(*var);
                }
            });
            // An argument that ends up inside an atom, or names a feature, is shown as the term that it is.
            let argument = |arg: &SourceTerm| {
                let mistakes = resolver.diagnostics.len();
                let desc = resolver.desc(arg);
                let is_term = matches!(desc.kind, DescKind::Var(var) if in_terms.contains(&var));
                let is_wrong = resolver.diagnostics.drain(mistakes..).count() > 0;
                if is_term || is_wrong { resolver.term(arg) } else { desc }
            };
            (args.iter().map(argument).chain([body]).collect(), Goal::succeed())
        })?;
        offer_each(shell, layout, &description, None)
    }))
}
