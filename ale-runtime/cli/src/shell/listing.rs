//! Showing clauses, rules and macros, with each description as its most general satisfier.

use super::bindings::{Bindings, letter, substitute, variable};
use super::layout::Layout;
use super::signature::any;
use super::solve::{Call, atom, compound, list, unknown};
use super::{Flow, Shell, Stop};
use ale_api::Description;
use ale_ir::program::{Goal, Part, Pattern};
use ale_syntax::{Span, Term};
use std::collections::HashMap;

/// The keyword and the rest of a line of a rule. Under ALE's priorities `cat> f:d` is `(cat> f):d`.
fn rule_line(term: &Term) -> Option<(&str, Term)> {
    if let Some([left, right]) = term.args(":") {
        return rule_line(left).map(|(keyword, feature)| (keyword, compound(":", [feature, right.clone()])));
    }
    let [keyword, rest] = term.args(">")?;
    Some((keyword.functor()?.0, rest.clone()))
}

impl Shell {
    /// Offers a layout with each way to satisfy its descriptions together.
    fn offer_layout(&mut self, call: &Call, layout: &Layout) -> Flow {
        let description = Description::resolve(&self.grammar, self.limits.nesting, |resolver| {
            (layout.descriptions.iter().map(|term| resolver.desc(term)).collect(), Goal::succeed())
        })?;
        self.offer_each(call, layout, &description)
    }

    /// The declarations that `parts` takes apart into a name that matches `wanted`, and the rest.
    fn declared(
        &self,
        kind: &str,
        wanted: &Term,
        parts: impl Fn(&Term) -> Option<(Term, Term)>,
    ) -> Result<Vec<(String, Term)>, Stop> {
        let all: Vec<_> = self.grammar.archive().declarations.iter().filter_map(parts).collect();
        let matching = all.iter().filter(|(name, _)| Bindings::default().unify(wanted, name));
        let found: Vec<_> = matching.map(|(name, rest)| (self.write(name, false), rest.clone())).collect();
        if found.is_empty() && variable(wanted).is_none() {
            let names: Vec<String> = all.iter().map(|(name, _)| self.write(name, false)).collect();
            return Err(unknown(kind, &self.write(wanted, false), names.iter().map(String::as_str)));
        }
        Ok(found)
    }

    /// The rules whose bodies have one of `arrows`, under `keyword` or TRALE's `##`.
    fn rules(&self, call: &Call, kind: &str, arrow: &str) -> Result<Vec<(String, Term)>, Stop> {
        self.declared(kind, &call.args[0], |clause| {
            let [name, body] = clause.args(call.name).or_else(|| clause.args("##"))?;
            body.args::<2>(arrow).map(|_| (name.clone(), body.clone()))
        })
    }

    pub(super) fn show_clause(&mut self, call: &Call) -> Flow {
        let has_arity = call.args[0].args::<2>("/").is_some();
        let clauses = self.declared("predicate", &call.args[0], |clause| {
            let (name, args) = clause.args::<2>("if")?[0].functor()?;
            let name = if has_arity { compound("/", [atom(name), atom(&args.len().to_string())]) } else { atom(name) };
            Some((name, clause.clone()))
        })?;
        any(clauses.iter().filter_map(|clause| clause.1.args("if")), |[head, body]| {
            let (mut layout, (name, args)) = (Layout::default(), head.functor().unwrap_or_default());
            layout.text("\nHEAD: ").literal(name, args).text("\nBODY: ").goal(body, self.grammar.operators());
            self.offer_layout(call, &layout)
        })
    }

    pub(super) fn show_rule(&mut self, call: &Call) -> Flow {
        any(self.rules(call, "rule", "===>")?, |(name, rule)| {
            let (mut layout, (mother, body)) = (Layout::default(), rule.split_optional("===>"));
            layout.text(&format!("\nRULE: {name}\n\nMOTHER: \n\n  ")).node(mother).text("\n\nDAUGHTERS/GOALS: ");
            for (keyword, term) in body.iter().flat_map(|body| body.operands(",")).filter_map(rule_line) {
                layout.text(&if keyword == "cats" {
                    "\n\nCATs ".into()
                } else {
                    format!("\n\n{}  ", keyword.to_uppercase())
                });
                match keyword {
                    "goal" | "sem_goal" => layout.goal(&term, self.grammar.operators()),
                    _ => layout.node(&term),
                };
            }
            self.offer_layout(call, &layout)
        })
    }

    pub(super) fn show_lex_rule(&mut self, call: &Call) -> Flow {
        any(self.rules(call, "lexical rule", "morphs")?, |(name, rule)| {
            let (rewrite, morphs) = rule.split_optional("morphs");
            let (rewrite, condition) = rewrite.split_optional("if");
            let (Some([input, output]), mut layout) = (rewrite.args("**>"), Layout::default()) else {
                return Ok(false);
            };
            layout.text(&format!("\nLEX RULE: {name}\nINPUT CATEGORY: \n    ")).node(input);
            layout.text("\nOUTPUT CATEGORY: \n    ").node(output);
            if let Some(condition) = condition {
                layout.text("\nCONDITION: \n    ").goal(condition, self.grammar.operators());
            }
            layout.text("\nMORPHS: ");
            morphs.iter().flat_map(|morphs| morphs.operands(",")).for_each(|morph| _ = layout.text(&self.morph(morph)));
            self.offer_layout(call, &layout)
        })
    }

    /// A production on a new line, with atoms spelt out and variables lettered.
    fn morph(&self, morph: &Term) -> String {
        let mut letters = HashMap::new();
        let morph = substitute(morph, &mut |name| {
            let next = Term::var(&letter(letters.len()), Span::default());
            Some(letters.entry(name.clone()).or_insert(next).clone())
        });
        let spelt = |part: &Term| match part.constant().filter(|_| !part.is_atom("[]")) {
            Some(text) => self.write(&list(text.chars().map(|c| atom(&c.to_string()))), false),
            None => self.write(part, false),
        };
        let pattern = |term: &Term| term.operands(",").into_iter().map(spelt).collect::<Vec<_>>().join(",");
        let (rewrite, condition) = morph.split_optional("when");
        let (from, to) = rewrite.split_optional("becomes");
        let condition = condition.map(|goal| format!("\n        when {}", self.write(goal, false)));
        format!(
            "\n    {} becomes {}{}",
            pattern(from),
            to.map(pattern).unwrap_or_default(),
            condition.unwrap_or_default()
        )
    }

    /// The calls that `macro` is to show: the one given, or the most general one of each macro of that name.
    fn macro_calls(&mut self, wanted: &Term) -> Vec<Term> {
        let grammar = self.grammar.clone();
        let heads = grammar.program().macros.iter().filter_map(|definition| definition.head.functor());
        let mut names: Vec<_> = heads.map(|(name, args)| (name, args.len())).collect();
        names.retain(|(name, _)| variable(wanted).is_some() || wanted.is_atom(name));
        names.dedup();
        let call = |(name, arity)| Term::compound(name, (0..arity).map(|_| self.new_variable()).collect(), wanted.span);
        let calls: Vec<Term> = names.into_iter().map(call).collect();
        if calls.is_empty() && variable(wanted).is_none() { vec![wanted.clone()] } else { calls }
    }

    pub(super) fn show_macro(&mut self, call: &Call) -> Flow {
        any(self.macro_calls(&call.args[0]), |head| {
            let (name, args) = (head.constant().unwrap_or_default(), head.functor().unwrap_or_default());
            let (mut layout, body) = (Layout::default(), compound("@", [head.clone()]));
            layout.text("\nMACRO: \n    ").literal(if args.1.is_empty() { &name } else { args.0 }, args.1);
            layout.text("\nABBREVIATES:\n    ").node(&body);
            let description = Description::resolve(&self.grammar, self.limits.nesting, |resolver| {
                let (body, mut in_terms) = (resolver.desc(&body), Vec::new());
                Part::Desc(&body).walk(&mut |part| {
                    if let Part::Pattern(Pattern::Var(var)) = part {
                        in_terms.push(*var);
                    }
                });
                // An argument that ends up inside an atom, or names a feature, is shown as the term that it is.
                let argument = |arg: &Term| {
                    let (mistakes, desc) = (resolver.diagnostics.len(), resolver.desc(arg));
                    let is_term = matches!(desc.kind, ale_ir::program::DescKind::Var(var) if in_terms.contains(&var));
                    let is_wrong = resolver.diagnostics.drain(mistakes..).count() > 0;
                    if is_term || is_wrong { resolver.term(arg) } else { desc }
                };
                (args.1.iter().map(argument).chain([body]).collect(), Goal::succeed())
            })?;
            self.offer_each(call, &layout, &description)
        })
    }
}
