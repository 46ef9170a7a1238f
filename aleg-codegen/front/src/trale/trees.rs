//! TRALE's `tree_extensions`: rules that fill in `phon` and `dtrs` themselves.
//!
//! After it no `##` is left.

use super::template::{both, fill};
use super::{Sorting, add_plain, ill_formed};
use crate::ale::declarations::{LexicalRule, PhraseRule};
use ale_syntax::{Diagnostic, SourceTerm, Span};

/// Both wait for their lists, as the generator builds a mother before its daughters.
const APPEND: &[&str] = &[
    "fun '$append'(+,+,-)",
    "'$append'(Front, Back, All) if when(Front = (e_list ; ne_list), '$append_now'(Front, Back, All))",
    "'$append_now'([], All, All) if true",
    "'$append_now'([First|Front], Back, [First|All]) if '$append'(Front, Back, All)",
];
const PHONOLOGY: &[&str] = &[
    "fun '$phonology'(+,-)",
    "'$phonology'(Signs, All) if when(Signs = (e_list ; ne_list), '$phonology_now'(Signs, All))",
    "'$phonology_now'([], []) if true",
    "'$phonology_now'([phon:Front|Signs], All) if '$phonology'(Signs, Back), '$append'(Front, Back, All)",
];

fn conjoin(desc: &mut SourceTerm, more: SourceTerm) {
    *desc = both(desc.clone(), more);
}

/// `Name ## Rule`, for either kind of rule.
pub(super) fn add_rule(to: &mut Sorting, name: &SourceTerm, body: &SourceTerm, span: Span) -> Result<(), Diagnostic> {
    let keyword = match body.functor() {
        Some(("===>", [_, _])) => "rule",
        Some(("**>" | "if" | "morphs", [_, _])) => "lex_rule",
        _ => return Err(ill_formed(body.span, "a rule after `##` needs `===>` or `**>`")),
    };
    add_plain(to, &SourceTerm::compound(keyword, vec![name.clone(), body.clone()], span))?;
    if let Some(rule) = to.ale.rules.last_mut().filter(|_| keyword == "rule") {
        let daughters = name_daughters(rule, &mut to.trale.appends);
        conjoin(&mut rule.mother, fill("dtrs:(All, List), phon:'$phonology'(All)", &[("List", &daughters)], name.span));
        to.trale.tree_rule.get_or_insert(name.span);
    } else if let Some(rule) = to.ale.lexical_rules.last_mut() {
        let spell = ale_ir::resolve::library_goal(fill("'$spelled'(Spelling, Word)", &[], name.span));
        afterwards(rule, fill("prolog(Spell), Output = phon:[a_ Word]", &[("Spell", &spell)], name.span));
    }
    Ok(())
}

/// Adds a goal that runs after a lexical rule's morphs. It can use the hidden variables `Input`, `Output` and `Spelling`.
pub(super) fn afterwards(rule: &mut LexicalRule, goal: SourceTerm) {
    if rule.afterwards.is_empty() {
        conjoin(&mut rule.input, SourceTerm::hidden_var("Input", goal.span));
        conjoin(&mut rule.output, SourceTerm::hidden_var("Output", goal.span));
    }
    rule.afterwards.push(goal);
}

/// Gives each daughter of a rule a variable, and describes the list of them all. `appends` notes a need for `$append`.
pub(super) fn name_daughters(rule: &mut PhraseRule, appends: &mut Option<Span>) -> SourceTerm {
    let mut lines: Vec<SourceTerm> = rule.body.operands(",").into_iter().cloned().collect();
    let mut list = SourceTerm::atom("[]", rule.name.span);
    for (index, line) in lines.iter_mut().enumerate().rev() {
        let Some([keyword, desc]) = line.args(">") else { continue };
        let daughter = SourceTerm::hidden_var(&format!("Daughter{index}"), desc.span);
        list = match keyword.functor() {
            Some(("cat" | "sem_head", [])) => SourceTerm::list(vec![daughter.clone()], Some(list), rule.name.span),
            Some(("cats", [])) => {
                appends.get_or_insert(line.span);
                SourceTerm::compound("$append", vec![daughter.clone(), list], line.span)
            }
            _ => continue,
        };
        *line = SourceTerm::compound(">", vec![keyword.clone(), both(desc.clone(), daughter)], line.span);
    }
    rule.body = lines.into_iter().rev().reduce(|rest, line| both(line, rest)).unwrap_or_else(|| rule.body.clone());
    list
}

/// Adds the relations that the rewritten rules call. Any mistake in them is shown at the first such rule.
pub(super) fn add_support(to: &mut Sorting) {
    for (clauses, needed) in [(APPEND, to.trale.tree_rule.or(to.trale.appends)), (PHONOLOGY, to.trale.tree_rule)] {
        for (clause, span) in clauses.iter().filter_map(|clause| Some((clause, needed?))) {
            super::add(to, &fill(clause, &[], span)).expect("the support is valid");
        }
    }
}
