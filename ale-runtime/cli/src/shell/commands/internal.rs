//! ALE's own form of a feature structure, in which `rec/4` gives a parse and `gen/3` takes one.
//!
//! A node is `Ref-SVs`: a variable that identifies it, and its type applied to its values in alphabetical order.

use crate::shell::terms::{atom, compound, list, var, variable};
use crate::shell::{Interruption, Shell};
use ale_api::{Description, Node, Structure};
use ale_core::signature::Signature;
use ale_core::store::TypeId;
use ale_ir::program::{Goal, GoalKind};
use ale_syntax::{Name, SourceTerm, Span, to_term};
use std::collections::{HashMap, HashSet};

/// After so many nodes, a shared node is written in full only once, as the term would grow exponentially.
const MOST_NODES: usize = 20_000;
const MOST_FEATURES_DEEP: usize = 400;

#[derive(Default)]
struct InternalWriter {
    /// For each node met, by address, whether it is still being written.
    is_open: HashMap<usize, bool>,
    written: usize,
}

impl InternalWriter {
    fn node(&mut self, node: Node, depth: usize) -> Result<[SourceTerm; 2], Interruption> {
        let address = node.address().index();
        let span = Span::default();
        let tag = var(&format!("Ref{address}"));
        if depth > MOST_FEATURES_DEEP {
            return Err(Interruption::Mistake(format!(
                "a structure more than {MOST_FEATURES_DEEP} features deep cannot be bound to variables"
            )));
        } else if self.is_open.get(&address).is_some_and(|&is_open| is_open || self.written > MOST_NODES) {
            return Ok([tag, var("_")]);
        }
        self.written += 1;
        self.is_open.insert(address, true);
        let mut values = Vec::new();
        for (_, value) in node.features() {
            values.push(compound("-", self.node(value, depth + 1)?));
        }
        if node.ty() == TypeId::ATOM {
            values.push(to_term(node.structure(), node.structure().grammar().tables(), node.address().slot(0), span));
        }
        self.is_open.insert(address, false);
        Ok([tag, SourceTerm::compound(node.type_name(), values, span)])
    }
}

/// `Ref`, `SVs` and `Iqs`.
pub(super) fn internal_form(structure: &Structure) -> Result<[SourceTerm; 3], Interruption> {
    let mut writer = InternalWriter::default();
    let [tag, values] = writer.node(structure.root(), 0)?;
    let mut inequations = Vec::new();
    for pairs in structure.inequations() {
        let mut chain = atom("done");
        for &(left, right) in pairs.iter().rev() {
            let [a, b] = writer.node(left, 0)?;
            let [c, d] = writer.node(right, 0)?;
            chain = compound("ineq", [a, b, c, d, chain]);
        }
        inequations.push(chain);
    }
    Ok([tag, values, list(inequations)])
}

/// A node in ALE's form as a description. Nodes in `seen` have been described already.
fn node_description(
    signature: &Signature,
    tag: &SourceTerm,
    values: &SourceTerm,
    seen: &mut HashSet<Name>,
) -> Option<SourceTerm> {
    if variable(values).is_some() || !seen.insert(variable(tag)?.clone()) {
        return Some(tag.clone());
    } else if values.args::<1>("a_").is_some() {
        return Some(compound(",", [tag.clone(), values.clone()]));
    }
    let (name, args) = values.functor()?;
    let features = &signature[signature.type_named(name)?].features;
    let mut description = Some(compound(",", [tag.clone(), atom(name)])).filter(|_| features.len() == args.len())?;
    for (&(feature, _), arg) in features.iter().zip(args) {
        let [tag, values] = arg.args("-")?;
        let value = compound(":", [atom(&signature[feature].name), node_description(signature, tag, values, seen)?]);
        description = compound(",", [description, value]);
    }
    Some(description)
}

/// The description of the structure `Ref`, `SVs`, `Iqs`.
pub(super) fn internal_description(shell: &Shell, parts: &[SourceTerm]) -> Result<Description, Interruption> {
    let wrong = || Interruption::Mistake("expected `Ref`, `SVs` and `Iqs` as `rec/4` binds them".into());
    let grammar = shell.grammar();
    let signature = &*grammar.tables().signature;
    let mut seen = HashSet::new();
    let root = node_description(signature, &parts[0], &parts[1], &mut seen).ok_or_else(wrong)?;
    // Each inequation's sides are described once and for all, so only the choice among them is left to a disjunction.
    let mut sides = Vec::new();
    let mut disjunctions = Vec::new();
    for mut chain in parts[2].items().ok_or_else(wrong)? {
        let mut pairs = Vec::new();
        while let Some([a, b, c, d, rest]) = chain.args("ineq") {
            for (tag, values) in [(a, b), (c, d)] {
                sides.push(node_description(signature, tag, values, &mut seen).ok_or_else(wrong)?);
            }
            pairs.push((a, compound("=\\=", [c.clone()])));
            chain = rest;
        }
        disjunctions.push(pairs);
    }
    Ok(Description::resolve(&grammar, 2 * MOST_FEATURES_DEEP, |resolver| {
        let head = vec![resolver.desc(&root)];
        let span = Span::default();
        let mut goals: Vec<Goal> =
            sides.iter().map(|side| Goal::satisfy(resolver.fresh(false), resolver.desc(side))).collect();
        for pairs in &disjunctions {
            let unequal = pairs.iter().map(|(a, b)| GoalKind::Unify(resolver.desc(a), resolver.desc(b)).at(span));
            goals.push(GoalKind::Or(unequal.collect()).at(span));
        }
        (head, Goal::all(goals))
    })?)
}
